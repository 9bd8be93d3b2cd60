"""The equipment tree: peers, their groups of parts, and the parts."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from app.mss.entries import PeerView
from app.mss.parts import Part, State, Subject, worst
from app.mss.readings.common import MASTER, STANDBY
from app.phrases import Phrase
from ui import theme
from ui.equipment import wording
from ui.language import Retranslate, later, said, tr

HEADINGS = (later("Equipment"), later("State"), later("Value"), later("Expected"))
WIDTHS = (0.37, 0.23, 0.26, 0.14)
KEY = Qt.ItemDataRole.UserRole


class Node(NamedTuple):
    key: str
    cells: Sequence[str]
    state: State
    children: Callable[[], list["Node"]] | None = None  # made only while they can be seen
    subject: Subject | None = None


def peer_nodes(peers: Iterable[PeerView]) -> list[Node]:
    return [_peer_node(peer) for peer in peers]


def part_nodes(parts: Iterable[Part], under: str = "") -> list[Node]:
    """`under` is the peer's name, for a list that is shown outside the tree."""
    nodes, seen = [], defaultdict[str, int](int)
    for part in parts:
        name = f"{under} · {said(part.group)} · {said(part.name)}" if under else said(part.name)
        seen[name] += 1
        cells = name, wording.says_text(part), wording.value_text(part), wording.expected_text(part)
        nodes.append(Node(f"{name}/{seen[name]}", cells, part.state, subject=part.subject))
    return nodes


def _peer_node(peer: PeerView) -> Node:
    def groups() -> list[Node]:
        by_group: dict[Phrase, list[Part]] = defaultdict(list)
        for part in peer.parts:
            by_group[part.group].append(part)
        return [_group_node(group, parts) for group, parts in by_group.items()]

    roles = [part for part in peer.parts if part.says in (MASTER, STANDBY)]
    role = " · ".join(
        f"{said(p.name)}: " * (len(roles) > 1 or bool(p.name.blanks)) + said(p.says or MASTER) for p in roles
    )
    cells = (
        " · ".join(dict.fromkeys((wording.peer_text(peer.name), wording.kind_text(peer)))),
        wording.state_text(peer.state),
        role,
        "",
    )
    return Node(f"{peer.kind}/{peer.name}", cells, peer.state, groups)


def _group_node(group: Phrase, parts: Sequence[Part]) -> Node:
    state = worst(parts)
    wrong = sum(part.state >= State.WARNING for part in parts)
    cells = (
        said(group),
        wording.state_text(state),
        tr("{} of {}").format(wrong, len(parts)) if wrong else "",
        "",
    )
    return Node(
        str(group), cells, state, lambda: part_nodes(sorted(parts, key=lambda p: p.state < State.WARNING))
    )


class EquipmentTree(QTreeWidget):
    """What is open or chosen stays so while the values change."""

    def __init__(self) -> None:
        super().__init__()
        self._nodes: Sequence[Node] = ()
        self.setColumnCount(len(HEADINGS))
        self.setUniformRowHeights(True)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.itemExpanded.connect(lambda: self.show_nodes(self._nodes))
        Retranslate(self, lambda: self.setHeaderLabels([tr(heading) for heading in HEADINGS]))

    @property
    def subject(self) -> Subject | None:
        kept = next((item.data(1, KEY) for item in self.selectedItems()), None)
        return Subject(*kept) if kept else None

    def show_nodes(self, nodes: Sequence[Node]) -> None:
        self._nodes = nodes
        self._match(self.invisibleRootItem(), nodes)

    def open_faults(self, parent: QTreeWidgetItem | None = None) -> None:
        parent = parent or self.invisibleRootItem()
        for child in filter(None, map(parent.child, range(parent.childCount()))):
            child.setExpanded(child.data(2, KEY) >= State.WARNING)
            self.open_faults(child)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.share_width()

    def share_width(self) -> None:
        widths = WIDTHS if self.rootIsDecorated() else (0.46, 0.26, 0.14, 0.14)
        for column, share in enumerate(widths[:-1]):
            self.setColumnWidth(column, round(share * self.viewport().width()))
        self.setColumnWidth(len(widths) - 1, 1)

    def _match(self, parent: QTreeWidgetItem, nodes: Sequence[Node]) -> None:
        keys = {node.key for node in nodes}
        for index in reversed(range(parent.childCount())):
            if (old := parent.child(index)) and old.data(0, KEY) not in keys:
                parent.takeChild(index)
        for index, node in enumerate(nodes):
            if (item := parent.child(index)) is None or item.data(0, KEY) != node.key:
                parent.insertChild(index, item := QTreeWidgetItem())
                item.setData(0, KEY, node.key)
                if node.children:
                    item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
            _fill(item, node)
            self._match(item, node.children() if node.children and item.isExpanded() else ())
        while parent.childCount() > len(nodes):
            parent.takeChild(len(nodes))


def _fill(item: QTreeWidgetItem, node: Node) -> None:
    item.setData(1, KEY, list(node.subject or ()))
    item.setData(2, KEY, int(node.state))
    colours = wording.colour(node.state), wording.LOOKS[node.state][1], theme.TEXT, theme.MUTED
    for column, (text, colour) in enumerate(zip(node.cells, colours, strict=True)):
        item.setText(column, text)
        item.setForeground(column, QColor(theme.ink(colour)))
