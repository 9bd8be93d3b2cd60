"""What hidden, struck-out, merged and error cells mean for a plan's hooks."""

from collections.abc import Iterable

from app.files.page import Mark, Page, column_letters, is_error
from app.phrases import phrase
from app.plans.hook_text import HookError
from app.plans.plan import COUPLE, DETACH
from app.plans.sheet_columns import OF_THE_WORK, Columns


def live_cells(page: Page, row: int, merged: bool = False) -> list[str]:
    """A hidden or struck-out cell and an error are blank."""
    cells = page.seen(row) if merged else page.rows[row]
    return [
        "" if is_error(text) or page.origin((row, at)) in page.marks else text
        for at, text in enumerate(cells)
    ]


def has_marks(page: Page, row: int) -> bool:
    return any((row, at) in page.marks for at in range(len(page.rows[row])))


def refuse_unclear_marks(page: Page, row: int, columns: Columns | None) -> None:
    """A hook is left out only if the whole of it is hidden or struck out."""
    cells = {at: text for at, text in enumerate(page.seen(row)) if text.strip()}
    marks = {at: page.marks.get(page.origin((row, at))) for at in cells}
    for at, text in cells.items():
        if marks[at] is Mark.PARTLY_STRUCK:
            raise HookError(phrase("A part of {} is struck out. Delete what no longer holds.", text[:30]))
        is_read = columns is None or columns.kinds.get(at, "time") != "time"
        if is_error(text) and is_read and not marks[at]:
            raise HookError(phrase("{} is a spreadsheet's error. Type the value in its place.", text))
    for block in map(_of_the_work, columns.blocks) if columns else [list(cells)]:
        marked = [at for at in block if marks.get(at)]
        live = [cells[at] for at in block if at in cells and not marks[at] and (row, at) not in page.merged]
        is_only_its_number = not columns and len(live) == 1 and live[0].isdecimal()
        if marked and live and not is_only_its_number:
            letters = column_letters(marked[0])
            raise HookError(
                phrase("Column {} is hidden or struck out, and the rest of the hook is not.", letters)
            )


def cells_under(columns: Columns, page: Page, row: int) -> list[str]:
    """A merged cell counts in each hook beside it. The note of a hook that is left out goes with it."""
    cells = live_cells(page, row, merged=True)
    for block in columns.blocks:
        work = [at for at in _of_the_work(block) if page.text((row, at)).strip()]
        is_numbered = any(page.text((row, at)).strip() for at, kind in block if kind == "number")
        is_left_out = bool(work) and not any(cells[at] for at in work)
        for at, kind in (each for each in block if each[0] < len(cells)):
            is_merged = (row, at) in page.merged
            if is_left_out or (is_merged and not (work or (is_numbered and kind in OF_THE_WORK[1:]))):
                cells[at] = ""
            elif is_merged and kind in ("count", COUPLE, DETACH) and cells[at]:
                raise HookError(phrase("One count is merged over several hooks. Give each its own."))
    return cells


def _of_the_work(block: Iterable[tuple[int, str]]) -> list[int]:
    return [at for at, kind in block if kind in OF_THE_WORK]
