"""Test stops from a locomotive's records, and the figures that they support."""

from collections.abc import Callable

from PySide6.QtCore import Signal

from app.analysis.recorded_runs import runs_in
from app.engineering.calibration.proposal import FEWEST_STOPS, Proposal, proposal_from
from app.engineering.calibration.runs import Run
from app.engineering.calibration.stops import Stop
from app.engineering.site_vehicles import Fleet
from app.phrases import Phrase
from app.rolling_stock.braking import Brake
from app.service.record_keys import keyring_for
from app.units import to_kmh
from ui.controls import button, label, row
from ui.language import later, tr
from ui.maintenance.jobs import JobLine
from ui.operator.pane import Pane
from ui.table import Row, Table, time_text
from ui.workbench.document import Document
from ui.workbench.fields import PathField
from ui.workbench.stop_plot import StopPlot
from ui.workbench.wording import sentence

PROPOSED = {
    "block_force_kn": later("Block force, kN"),
    "idle_s": later("Idle time, s"),
    "loaded_block_force_kn": later("Loaded block force, kN"),
    "empty_block_force_kn": later("Empty block force, kN"),
    "latency_s": later("Receiver's latency, s"),
    "antenna_offset_m": later("Antenna from the middle, m"),
}


class BrakesPane(Pane):
    taken = Signal()

    def __init__(self, document: Document, fleet: Callable[[], Fleet | None]) -> None:
        super().__init__(later("Test stops"))
        self._document, self._fleet = document, fleet
        self._found: tuple[Run, Proposal] | None = None
        self.records, self.job, self.plot = PathField(folders=True), JobLine(), StopPlot()
        headings = (
            later("Time"),
            later("Brake"),
            "km/h",
            later("Wagons"),
            later("Ran, m"),
            later("Curve, m"),
            "kN",
            later("Idle, s"),
        )
        self.table, self.proposed = Table(headings, stretched=None), label(wrap=True)
        self.measure_key = button(later("Measure"), self._measure, "primary")
        self.take_key = button(later("Use these figures"), self._take)
        self.take_key.setEnabled(False)
        self.records.text.returnPressed.connect(self._measure)
        self.column.addLayout(row(label(later("Records"), "muted"), self.records, self.measure_key))
        self.column.addWidget(self.job)
        self.column.addWidget(self.plot, 3)
        self.column.addWidget(self.table, 2)
        self.column.addLayout(keys := row(self.proposed, self.take_key))
        keys.setStretch(0, 1)

    def _measure(self) -> None:
        def work(_: object) -> tuple[Run, Proposal]:
            runs = runs_in(paths[0], keyring_for(paths))
            return runs[-1], proposal_from(runs)

        if paths := self.records.paths:
            self.job.start(work, self._show)
        else:
            self.job.say(tr("Choose a file first."), problem=True)

    def _show(self, found: tuple[Run, Proposal]) -> None:
        run, proposal = self._found = found
        self.plot.show_stops(proposal)
        self.table.show_rows([Row(number, _cells(stop)) for number, stop in enumerate(proposal.stops)])
        values = [
            f"{tr(caption)}: {value:g}"
            for name, caption in PROPOSED.items()
            if (value := getattr(proposal, name)) is not None
        ]
        self.proposed.setText(f"{run.number} · {run.type}\n" + " · ".join(values))
        self.take_key.setEnabled(bool(values))
        if proposal.block_force_kn is None:
            self.job.say(
                tr("A proposal takes {} full stops of the locomotive with no wagons.").format(FEWEST_STOPS),
                problem=True,
            )
        elif proposal.unmeasured:
            self.job.say(tr("{} applications were not test stops.").format(len(proposal.unmeasured)))

    def _take(self) -> None:
        if (found := self._found) and (fleet := self._fleet()):
            notes: list[Phrase] = []
            saved = tr("Saved in {}. It applies when a cab's host next starts.").format(fleet.path.name)
            if self._document.attempt(lambda: notes.extend(fleet.take(*found)), saved) and notes:
                self._document.told.emit(" ".join((saved, *map(sentence, notes))), True)
            self.taken.emit()


def _cells(stop: Stop) -> tuple[str, ...]:
    return (
        time_text(int(stop.time_s)),
        tr("Emergency") if stop.brake is Brake.EMERGENCY else tr("Service"),
        f"{to_kmh(stop.speeds_mps[0]):.1f}",
        str(stop.consist.wagons),
        f"{stop.distances_m[-1]:.1f}",
        "–" if stop.curve_m is None else f"{stop.curve_m:.1f}",
        f"{stop.force_kn:.0f}",
        f"{stop.idle_s:.1f}",
    )
