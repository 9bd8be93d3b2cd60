"""What is published, and how far each update has got (AUX 6.2k, 6.2l)."""

import re
from pathlib import Path

from app.centre.client.user_session import UserSession
from app.centre.messages import Catalogue, Done, Overview, Remove, Survey
from app.centre.registry_editor import overtakes, release_name
from app.files.tables import tidy
from app.network.users import Role
from ui import theme
from ui.centre import wording
from ui.centre.page import CentrePage, asking_twice, entry
from ui.controls import button
from ui.language import later, tr
from ui.maintenance.choosers import ask_which
from ui.maintenance.page import pane
from ui.maintenance.wording import ALERT
from ui.operator.pane import offer
from ui.table import Row, Table

HEADINGS = (
    later("Update serial"),
    later("Update"),
    later("Version"),
    later("Size"),
    later("For"),
    later("Progress"),
)


class UpdatesPage(CentrePage):
    def __init__(self, session: UserSession) -> None:
        super().__init__(session)
        self._catalogue = Catalogue([], [])
        self.releases, self.to = (
            Table(HEADINGS, stretched=5),
            entry(later("For these devices, or for all"), 260),
        )
        self.publish_key = button(later("Publish…"), self.publish, "primary")
        self.withdraw_key = asking_twice(later("Withdraw"), lambda: self.releases.chosen, self._withdraw)
        self.add_tools((self.to, self.publish_key), (button(later("Refresh"), self.load), self.withdraw_key))
        self.column.addWidget(pane(later("Updates"), self.releases), 1)

    def show_overview(self, overview: Overview | None) -> None:
        super().show_overview(overview)
        for key in (self.publish_key, self.withdraw_key):
            offer(
                key,
                ""
                if overview and overview.role is not Role.OPERATOR
                else tr("Only a maintainer or an administrator may"),
            )

    def load(self) -> None:
        self.ask(Survey(), Catalogue, self._show)

    def publish(self, path: Path | None = None) -> None:
        if chosen := path or ask_which(self, tr("Publish…"), "*.update"):
            to = re.findall(r"[^\s,;、]+", tidy(self.to.text()))
            self.job.start(lambda progress: self.session.publish(chosen, to, progress), lambda _: self.load())

    def write(self) -> None:
        rows = []
        for manifest, to, stages in self._catalogue.releases:
            progress = " · ".join(
                f"{tr(text)} {stages[stage]}" for stage, text in wording.STAGES.items() if stage in stages
            )
            if any(overtakes(one, its, manifest, to) for one, its, _ in self._catalogue.releases):
                progress = " · ".join(filter(None, (tr("Overtaken by a higher serial"), progress)))
            what, size = wording.slot_text(manifest.slot), f"{-(-manifest.size // 1000):,} kB"
            whom = " ".join(to) or (
                tr("Every locomotive") if manifest.target == "loco" else tr("Every base station")
            )
            cells = (
                str(manifest.serial),
                what,
                manifest.version,
                size,
                whom,
                progress,
            )
            rows.append(Row(release_name(manifest), cells, ALERT if "failed" in stages else theme.TEXT))
        self.releases.show_rows(rows)

    def _show(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self.write()

    def _withdraw(self) -> None:
        self.ask(Remove("release", str(self.releases.chosen)), Done, lambda _: self.load())
