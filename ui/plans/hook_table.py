"""A plan's hooks: those done with their times, the present one, and what a revision has changed (VSTR 7.2.2)."""

from PySide6.QtWidgets import QScroller

from app.plans.plan import Assignment
from app.plans.revisions import Line, lines_of
from app.units import clock_text
from ui import theme
from ui.plans import wording
from ui.table import Row, Table, time_text

NOTE_COLUMN = 4


def cells_of(assignment: Assignment, line: Line) -> list[str]:
    progress, hook, index = assignment.progress, line.hook, (line.number or 0) - 1
    done = 0 <= index < len(progress.ticks) and progress.ticks[index].hook == hook
    times = (
        [time_text(progress.ticks[index].time_s), clock_text(progress.duration_s(index))]
        if done
        else ["", ""]
    )
    return [str(line.number or ""), hook.track, wording.method_text(hook), hook.count_text, hook.note, *times]


class HookTable(Table):
    def __init__(self) -> None:
        super().__init__((*wording.COLUMNS, *wording.TIMES), NOTE_COLUMN)
        self.setSelectionMode(Table.SelectionMode.NoSelection)
        QScroller.grabGesture(self.viewport(), QScroller.ScrollerGestureType.LeftMouseButtonGesture)
        self._present: int | None = None

    def show_assignment(self, assignment: Assignment | None) -> None:
        lines = lines_of(assignment) if assignment else []
        self.show_rows([self._row(assignment, at, line) for at, line in enumerate(lines) if assignment])
        present = next((at for at, row in enumerate(self.rows) if row.colour != theme.MUTED), None)
        if present is not None and present != self._present:
            self.scrollTo(self.model().index(present, 0), Table.ScrollHint.PositionAtCenter)
        self._present = present

    def _row(self, assignment: Assignment, key: int, line: Line) -> Row:
        """Each state has a mark as well as a colour."""
        number, *cells = cells_of(assignment, line)
        if line.change == "struck":
            return Row(key, ["×", *cells], theme.ORANGE, struck=True)
        if line.change == "added":
            return Row(key, [f"● {number}", *cells], theme.YELLOW)
        if cells[-1]:
            return Row(key, [f"✓ {number}", *cells], theme.MUTED)
        if assignment.is_signed and line.number == len(assignment.progress.ticks) + 1:
            return Row(key, [f"▶ {number}", *cells], theme.ACCENT, ground=theme.RAISED)
        return Row(key, [f"\u3000 {number}", *cells])
