"""Point machines: each throw's current, phase by phase, over a reference."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QWidget

from app.errors import InputError
from app.files.spreadsheets import Cell
from app.files.state import load_kept, save_kept
from app.mss import references
from app.mss.entries import Throw
from app.mss.parts import State
from app.mss.references import References, intended
from app.mss.throws import difference, verdict_on, working_a
from app.protocols.mss.monitor import POINT_INTERVAL_S
from ui import theme
from ui.controls import ACROSS, DOWN, button, label, set_role, split
from ui.equipment import wording
from ui.equipment.page import EquipmentPage, choose
from ui.equipment.source import Source
from ui.error_wording import error_text
from ui.language import later, said, tr
from ui.maintenance.page import pane
from ui.maintenance.plots import Plots
from ui.operator.pane import offer
from ui.table import Row, Table

MOST_THROWS = 100
PHASES = {later("Phase A"): theme.YELLOW, later("Phase B"): theme.GOOD, later("Phase C"): theme.ALERT}


class PointsPage(EquipmentPage):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._throws: dict[tuple[float, int], Throw] = {}
        self._references_path = source.path.with_name(references.FILE)
        self.reference: Throw | None = None
        self.machines = Table((later("Machine"), later("Last throw")), stretched=1)
        self.throws = Table(
            (later("Time"), later("Direction"), later("Duration"), later("Current")), stretched=1
        )
        self.plot, self.finding = _CurrentPlot(), label(role="muted", wrap=True)
        self.reference_key = button(later("Make it the reference"), self.make_reference)
        self.machines.itemSelectionChanged.connect(self._list_throws)
        self.throws.itemSelectionChanged.connect(self._draw)
        self.curves = pane("", self.plot)
        self.curves.column.insertWidget(1, self.finding)
        self.add_tools((), (self.reference_key, button(later("Export"), self.export)))
        lists: dict[QWidget, int] = {
            pane(later("Point machines"), self.machines): 450,
            pane(later("Throws"), self.throws): 450,
        }
        (left := split(DOWN, lists)).setMinimumWidth(410)
        self.column.addWidget(split(ACROSS, {left: 300, self.curves: 700}), 1)

    @property
    def throw(self) -> Throw | None:
        return next((throw for key, throw in self._throws.items() if key == self.throws.chosen), None)

    def show_subject(self, name: str) -> None:
        choose(self.machines, name)

    def write(self) -> None:
        self.tick()
        self._draw()

    def tick(self) -> None:
        latest = self.asked(lambda reader: reader.latest_throws()) or []
        rows = [
            _row(
                one.machine,
                (one.machine, f"{said(verdict_on(one)[1])} · {wording.moment(one.time_s)[5:]}"),
                one,
            )
            for one in latest
        ]
        if rows != self.machines.rows:
            self.machines.show_rows(rows)
            choose(self.machines)

    def make_reference(self) -> None:
        try:
            if throw := self.throw:
                chosen = self._references().with_one(throw)
                save_kept(self._references_path, chosen, references.FORMAT_VERSION, checked=True)
                self._draw()
        except (OSError, InputError) as error:
            self.job.say(error_text(error), problem=True)

    def export(self, path: Path | None = None) -> None:
        phases = self.throw.phases_a if self.throw else ()
        rows: list[Sequence[Cell]] = [
            ["s", *(f"{tr(name)} (A)" for name, _ in zip(PHASES, phases, strict=False))]
        ]
        rows += [[round(n * POINT_INTERVAL_S, 2), *now] for n, now in enumerate(zip(*phases, strict=False))]
        self.export_table("throw", rows, path)

    def _references(self) -> References:
        return load_kept(self._references_path, References, references.FORMAT_VERSION) or References()

    def _list_throws(self) -> None:
        if not isinstance(machine := self.machines.chosen, str):
            return
        throws = self.asked(lambda reader: reader.throws(machine, MOST_THROWS)) or []
        self._throws = {(throw.time_s, throw.count): throw for throw in throws}
        self.throws.show_rows([_row(key, _throw_cells(throw), throw) for key, throw in self._throws.items()])
        choose(self.throws)
        self._draw()

    def _draw(self) -> None:
        throw = self.throw
        self.reference = throw and self._reference_for(throw)
        self.plot.show_throw(throw, self.reference)
        self.curves.title.setText(
            f"{throw.machine} · {_direction(throw)} · {wording.moment(throw.time_s)}" if throw else ""
        )
        sound = throw is not None and verdict_on(throw)[0] is State.NORMAL
        offer(
            self.reference_key,
            "" if sound and throw != self.reference else tr("Choose another throw that went well"),
        )
        self._say_finding(throw, self.reference)

    def _reference_for(self, throw: Throw) -> Throw | None:
        """The one that was chosen, or else the first that went well."""
        direction = intended(throw.direction)
        try:
            if chosen := self._references().of(throw.machine, direction):
                return chosen
        except InputError as error:
            self.job.say(error_text(error), problem=True)
        return self.asked(lambda reader: reader.first_sound_throw(throw.machine, direction))

    def _say_finding(self, throw: Throw | None, reference: Throw | None) -> None:
        if throw is None:
            return self.finding.setText(tr("No throw has been reported."))
        state, verdict = verdict_on(throw)
        lines, is_notable = (
            [said(verdict), tr("Throw number {}").format(throw.count)],
            state is not State.NORMAL,
        )
        if reference == throw:
            lines.append(tr("This is the reference"))
        elif reference:
            longer_s, harder_a, differs = difference(throw, reference)
            words = tr("{:+.2f} s and {:+.2f} A against the reference of {}")
            lines.append(words.format(longer_s, harder_a, wording.moment(reference.time_s)[:10]))
            is_notable |= differs
        set_role(self.finding, "problem" if is_notable else "muted")
        return self.finding.setText(
            wording.marked(State.WARNING if is_notable else State.PLAIN, " · ".join(lines))
        )


def _direction(throw: Throw) -> str:
    return tr(wording.DIRECTIONS.get(throw.direction, throw.direction))


def _throw_cells(throw: Throw) -> tuple[str, ...]:
    return (
        wording.moment(throw.time_s)[5:],
        _direction(throw),
        f"{throw.duration_s:.1f} s",
        f"{working_a(throw):.2f} A",
    )


def _row(key: str | tuple[float, int], cells: Sequence[str], throw: Throw) -> Row:
    state = verdict_on(throw)[0]
    mark = state if state > State.NORMAL else State.PLAIN
    return Row(key, (cells[0], wording.marked(mark, cells[1]), *cells[2:]), wording.colour(state))


class _CurrentPlot(Plots):
    def __init__(self) -> None:
        super().__init__()
        self._plot = self.add_plot("A / s", timed=False)
        self.phases = [self.add_curve(self._plot, name, colour) for name, colour in PHASES.items()]
        self.references = [
            self.add_curve(self._plot, "" if n else later("Reference"), theme.MUTED, dashed=True)
            for n in range(3)
        ]
        for curve in self.references:
            curve.setZValue(-1)

    def show_throw(self, throw: Throw | None, reference: Throw | None) -> None:
        for curves, shown in ((self.phases, throw), (self.references, reference)):
            for index, curve in enumerate(curves):
                currents_a = np.array(shown.phases_a[index] if shown and index < len(shown.phases_a) else ())
                curve.setData(np.arange(len(currents_a)) * POINT_INTERVAL_S, currents_a)
