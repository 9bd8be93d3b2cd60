"""Why the protection acted."""

from collections.abc import Callable, Sequence

from app.analysis.history import Found
from app.network.intervention_reason import InterventionReason
from app.recording.schema import Sample
from ui import theme
from ui.controls import button, label, set_role
from ui.language import Retranslate, later, tr
from ui.maintenance import explanation
from ui.maintenance.run_plots import ApproachPlot
from ui.operator.pane import Pane
from ui.table import Row, Table, time_text


class ReasonPane(Pane):
    def __init__(self, report: Callable[[], object]) -> None:
        super().__init__(later("Why it acted"))
        self.grounds: InterventionReason | None = None
        self._time_s = 0.0
        self.headline, self.table, self.plot = label(wrap=True), Table(("", ""), stretched=1), ApproachPlot()
        self.table.horizontalHeader().hide()
        self.report_key = button(later("Incident report"), report)
        self.add_keys(self.report_key)
        self.column.addWidget(self.headline)
        self.column.addWidget(self.table, 1)
        Retranslate(self, self._write)

    def show_grounds(
        self, time_s: float, grounds: InterventionReason | None, samples: Sequence[Found[Sample]]
    ) -> None:
        self._time_s, self.grounds = time_s, grounds
        self._write()
        if grounds:
            self.plot.show_approach(time_s, grounds, samples)

    def _write(self) -> None:
        reason = self.grounds
        idle = tr("Nothing has intervened in the last minute. Choose an intervention in the search.")
        self.headline.setText(
            f"{time_text(int(self._time_s))}  {explanation.headline(reason)}" if reason else idle
        )
        set_role(self.headline, "lead" if reason else "muted")
        self.table.show_rows(
            [Row(fact[0], fact, theme.TEXT) for fact in explanation.facts(reason)] if reason else []
        )
