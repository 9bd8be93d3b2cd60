"""What each device did over a period, on the screen, as a spreadsheet or on paper (AUX 6.2j)."""

from collections.abc import Sequence
from pathlib import Path

from app.centre.client.user_session import UserSession
from app.centre.messages import Report, Total, Totals
from app.errors import InputError
from app.files.spreadsheets import Cell
from app.files.tables import tidy
from ui import paper
from ui.centre import wording
from ui.centre.page import Between, CentrePage, entry
from ui.controls import button
from ui.equipment.wording import moment
from ui.error_wording import error_text
from ui.language import later, tr
from ui.maintenance.choosers import ask_where
from ui.maintenance.page import pane
from ui.table import Row, Table

HEADINGS = (
    *(later("Device"), later("Kind"), later("Hours heard"), later("Hours moving")),
    *(later("Kilometres"), later("Interventions"), later("Alarms")),
)
MOST_LISTED = 300


class ReportsPage(CentrePage):
    def __init__(self, session: UserSession) -> None:
        super().__init__(session)
        self._totals: list[Total] = []
        self.between, self.words = Between(self.load), entry(later("Device"), 170)
        self.words.textChanged.connect(self.write)
        self.table = Table(HEADINGS, stretched=None)
        self.add_tools(
            (*self.between.widgets, self.words),
            (button(later("Refresh"), self.load), button(later("Export"), self.export)),
        )
        self.column.addWidget(pane(later("Fleet report"), self.table), 1)

    def load(self) -> None:
        self.ask(Report(*self.between.period), Totals, self._show)

    def write(self) -> None:
        rows = self._rows()
        self.table.show_rows([Row(None, [str(cell) for cell in row]) for row in rows[:MOST_LISTED]])
        self.job.say(
            tr("The first {} of {} rows. Export has them all.").format(MOST_LISTED, len(rows))
            * (len(rows) > MOST_LISTED)
        )

    def export(self, path: Path | None = None) -> None:
        headings, title = [tr(heading) for heading in HEADINGS], tr("Fleet report")
        if not (path := path or ask_where(self, "fleet", (".xlsx", ".csv", ".pdf"))):
            return None
        if path.suffix.lower() != ".pdf":
            return self.export_table("fleet", [headings, *self._rows()], path)
        period = " – ".join(moment(time_s)[:-3] for time_s in self.between.period)
        try:
            table = paper.table(headings, ([str(cell) for cell in row] for row in self._rows()))
            paper.save_pdf(paper.page(title, period, table), path, title)
        except InputError as error:
            return self.job.say(error_text(error), problem=True)
        return self.saved(path)

    def _show(self, totals: Totals) -> None:
        self._totals = totals.totals
        self.write()

    def _rows(self) -> list[Sequence[Cell]]:
        kinds = (
            {line.name: tr(wording.KINDS[line.kind]) for line in self.overview.devices}
            if self.overview
            else {}
        )
        words = tidy(self.words.text()).casefold()
        totals = sorted(
            (t for t in self._totals if words in t.device.casefold()),
            key=lambda t: (-t.interventions, -t.distance_m),
        )
        rows: list[Sequence[Cell]] = [
            [wording.device_text(t.device), kinds.get(t.device, ""), *_figures([t])] for t in totals
        ]
        return [[tr("Total"), "", *_figures(totals)], *rows]


def _figures(totals: Sequence[Total]) -> list[Cell]:
    return [
        round(sum(total.heard_s for total in totals) / 3600, 2),
        round(sum(total.moving_s for total in totals) / 3600, 2),
        round(sum(total.distance_m for total in totals) / 1000, 2),
        sum(total.interventions for total in totals),
        sum(total.alarms for total in totals),
    ]
