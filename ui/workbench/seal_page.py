"""What has changed since the last version, and sealing it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QVBoxLayout

from app.engineering.editing.rebuild import Key
from app.station import checks
from ui import theme
from ui.controls import button, label, row, set_role
from ui.language import later, tr
from ui.operator.pane import Pane, offer
from ui.table import Row, Table
from ui.workbench.document import Document
from ui.workbench.fields import Page
from ui.workbench.wording import sentence

MOST_LISTED = 400


class SealPage(Page):
    wanted = Signal()  # what is chosen should be shown on the map

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table, self.state = Table(("", later("What has changed")), stretched=1), label(wrap=True)
        self.version, self.seal_key = QLineEdit(maxLength=60), button(later("Seal it"), self._seal, "primary")
        self.version.setFixedWidth(160)
        self.version.returnPressed.connect(self.seal_key.click)
        self.table.activated.connect(self._go_to)
        pane = Pane(later("Changes since the last version"))
        pane.column.addWidget(self.table, 1)
        pane.column.addLayout(
            keys := row(self.state, label(later("New data version"), "muted"), self.version, self.seal_key)
        )
        keys.setStretch(0, 1)
        QVBoxLayout(self).addWidget(pane)
        self.setFocusProxy(self.version)

    def refresh(self) -> None:
        session, errors = self.document.session, len(checks.error_findings(self.document.station))
        rows = [
            Row(
                ("file", n),
                (tr("Site's file"), tr("{}: {} names will follow").format(change.path.name, change.names)),
                theme.YELLOW,
            )
            for n, change in enumerate(session.site_changes())
        ]
        if session.sealed and (changes := session.changes()):
            changes = changes.placed(session.sealed, self.document.station)
            groups = (
                (tr("Added"), theme.GOOD, changes.added),
                (tr("Removed"), theme.ORANGE, changes.removed),
                (tr("Changed"), theme.TEXT, changes.changed),
            )
            for caption, colour, listed in groups:
                rows += [
                    Row((each.key, n), (caption, sentence(each.text)), colour)
                    for n, each in enumerate(listed[:MOST_LISTED])
                ]
                rows += [
                    Row(caption, (caption, tr("And {} more").format(len(listed) - MOST_LISTED)), colour)
                ] * (len(listed) > MOST_LISTED)
        self.table.show_rows(rows)
        self.version.setText(session.next_version())
        hindrance = tr("Nothing has changed since the map was sealed.") if session.is_sealed else ""
        hindrance = tr("The check finds {} errors. Mend them first.").format(errors) if errors else hindrance
        ready = tr("The version that it replaces is kept in {}.").format(session.versions.folder.name)
        self.state.setText(
            hindrance or (ready if session.sealed else tr("There is no earlier version to compare with."))
        )
        set_role(self.state, "problem" if errors else "muted")
        offer(self.seal_key, hindrance)

    def _seal(self) -> None:
        version = self.version.text().strip()
        done = tr("Sealed as version {}. Give every host and terminal this map.").format(version)
        self.document.attempt(lambda: self.document.seal(version), done)

    def _go_to(self) -> None:
        if isinstance(chosen := self.table.chosen, tuple) and isinstance(chosen[0], Key):
            self.document.choose(chosen[0])
            self.wanted.emit()
