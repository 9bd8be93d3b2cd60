"""The site as it is now: the diagram, the locomotives, devices, networks and versions (VSTR 8.1.3.3)."""

from collections.abc import Callable
from typing import NamedTuple

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from app.ground.office import alarms
from app.ground.office.view import HostState, OfficeView, Plant
from app.network.claims import Claim
from app.network.versions import Versions
from app.site.maintenance.start import RunningTerminal
from app.station.station import Station
from ui import theme
from ui.controls import ACROSS, DOWN, split
from ui.folding import Folding, Tabs
from ui.language import later, said, tr
from ui.maintenance import plant_rows
from ui.maintenance.marked_diagram import Marks, YardPane
from ui.maintenance.page import Page, pane
from ui.operator.alarm_list import MARKS
from ui.operator.locomotive_card import SIZE, LocomotiveCard
from ui.operator.picture import Picture, gone_stale
from ui.operator.terminal import Terminal
from ui.table import Row, Table, time_text

WIDE_PX = 1350


class Watch(NamedTuple):
    station: Station
    link: Terminal
    poll: Callable[[], None]  # lets the link take its turn
    terminal: RunningTerminal | None = None  # with none there is no log-in, record or collection


class LivePage(Page):
    def __init__(self, watch: Watch) -> None:
        super().__init__()
        self._watch, self._picture, self._last = watch, Picture(watch.station), OfficeView(claim=Claim())
        self._hosts: list[str] = []  # as last heard
        self.cards: dict[str, LocomotiveCard] = {}
        self.yard = YardPane(later("Yard"))
        self.devices = Table(plant_rows.DEVICE_HEADINGS, stretched=0)
        self.links = Table(plant_rows.LINK_HEADINGS, stretched=1)
        self.versions = Table(plant_rows.VERSION_HEADINGS, stretched=0)
        self.alarms = Table((later("Time"), later("Alarm")), stretched=1)
        self._list, scroll = QVBoxLayout(listed := QWidget()), QScrollArea(widgetResizable=True)
        self._list.setContentsMargins(0, 0, 0, 0)
        self._list.addStretch(1)
        scroll.setWidget(listed)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        left = split(DOWN, {pane(later("Locomotives"), scroll): 260, pane(later("Alarms"), self.alarms): 260})
        left.setFixedWidth(round(SIZE.width()) + 32)
        tables = {
            later("Devices"): self.devices,
            later("Networks"): self.links,
            later("Versions"): self.versions,
        }
        panes = {title: pane(title, table) for title, table in tables.items()}
        devices, networks, versions = panes.values()
        lower = Folding(
            lambda: split(
                ACROSS, {left: 404, devices: 420, split(DOWN, {networks: 310, versions: 210}): 750}
            ),
            lambda: split(ACROSS, {left: 404, Tabs(panes): 600}),
            WIDE_PX,
        )
        self.column.addWidget(split(DOWN, {self.yard: 370, lower: 570}))

    def hear(self, fresh: OfficeView | None) -> None:
        """Also while another page is in front, so that this one knows what has been lost."""
        self._last = fresh or gone_stale(self._last)
        self._hosts = [host.name for host in fresh.plant.hosts] if fresh else self._hosts

    def show_view(self, fresh: OfficeView | None) -> None:
        self.hear(fresh)
        view = self._last
        station, link = self._watch.station, self._watch.link
        self.yard.show_yard(station, self._picture.overlay(view, ()), Marks())
        self._show_cards(view)
        unheard = Plant(hosts=tuple(HostState(name=name, role="down") for name in self._hosts))
        self.devices.show_rows(plant_rows.device_rows(fresh or replace(view, plant=unheard)))
        self.links.show_rows(plant_rows.link_rows(plant_rows.live_links(view)))
        self.versions.show_rows(plant_rows.version_rows(fresh, Versions.of(station), link.other_versions))
        standing = (
            [alarm for alarm in alarms.in_order(fresh.alarms) if alarm.cleared_s is None] if fresh else []
        )
        rows = [
            Row(
                a.serial,
                (time_text(a.raised_s), f"{MARKS[a.priority][0]} {said(a.text)}"),
                MARKS[a.priority][2],
            )
            for a in standing
        ]
        self.alarms.show_rows(rows or ([Row(None, ("", tr("None")), theme.MUTED)] if fresh else []))

    def _show_cards(self, view: OfficeView) -> None:
        for number in self.cards.keys() - {card.number for card in view.cards}:
            self.cards.pop(number).deleteLater()
        for index, card in enumerate(view.cards):
            if card.number not in self.cards:
                self.cards[card.number] = LocomotiveCard(self, card, self._watch.station)
                self._list.insertWidget(index, self.cards[card.number])
            signal, yard = card.report.signal if card.report else None, self._picture.yard
            self.cards[card.number].show_card(
                card, yard.aspects.get(signal[0]) if yard and signal else None, False, view.time_s
            )
