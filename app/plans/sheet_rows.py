"""Reads one page of a plan sheet, row by row. Each cell is used, refused, or left for the page's account to name."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from app.files.account import Account
from app.files.page import column_letters
from app.phrases import Phrase, phrase
from app.plans.hook_lines import hooks_in_line, is_a_sequence, may_be_a_hook
from app.plans.hook_notes import forbidden_by
from app.plans.hook_text import (
    DATE,
    HOOK_WITHIN,
    METHODS,
    NUMERALS,
    HookError,
    as_written,
    plain,
    refuse_a_date,
)
from app.plans.plan import COUPLE, DETACH, MAX_HOOKS, MAX_REMARKS, MAX_TEXT, Hook, Plan
from app.plans.sheet_columns import OF_THE_PLAN, Columns, Entry, is_heading_row, kinds_of
from app.plans.sheet_header import Header, is_a_page_number, is_labelled, is_the_title
from app.plans.sheet_hooks import FoundHook, SheetError, in_order
from app.plans.sheet_marks import cells_under, has_marks, live_cells, refuse_unclear_marks
from app.plans.sheet_text import is_a_rule

MOST_SPACED_HEADINGS = 20
SHORTEST_REMARK = 7  # letters
UNSURE = ("wagon_numbers", "time")  # columns whose cells a plan may have no room for


class PageReading:
    def __init__(self, account: Account, source: str) -> None:
        self._account, self._page, self._source = account, account.page, source
        self._header = Header()
        self._columns: Columns | None = None
        self._spaced = False  # the headings are set apart by spaces alone
        self._found: list[FoundHook] = []
        self._stray: int | None = None  # the row of a remark, after which no hook may come
        self._title: int | None = None  # the row of a title that came after hooks
        self._date: tuple[int, str] | None = None  # in the row before, where a hook may have been
        self._continued: int | None = None  # the last row that went on with a note
        self.warnings: list[Phrase] = []

    def plan(self) -> Plan:
        rows, lower = list(self._page.rows), None
        for row, below in zip(rows, [*rows[1:], None], strict=False):
            try:
                if headings_in(self._page.rows[row]) and any(live_cells(self._page, row)):
                    lower = self._take_headings(row, below)
                elif row != lower:
                    self._take_row(row)
                self._refuse_past_the_limits()
            except HookError as error:
                raise SheetError(self._source, row, error.cause) from error
        return Plan(**self._header.fields, hooks=in_order(self._found, self._source, self.warnings))

    def _refuse_past_the_limits(self) -> None:
        if len(self._found) > MAX_HOOKS:
            raise HookError(phrase("A plan has at most {} hooks.", MAX_HOOKS))
        for field, value in self._header.fields.items():
            if len(value) > (most := MAX_REMARKS if field == "remarks" else MAX_TEXT):
                raise HookError(phrase("{}… is longer than {} characters.", value[:12], most))

    def _take_headings(self, row: int, below: int | None) -> int | None:
        """Returns the row of the lower headings, if there are two."""
        cells, under = self._page.rows[row], self._page.rows[below] if below else []
        self._spaced = not is_heading_row(cells)
        has_two = below and not self._spaced and _are_lower_headings(under)
        self._columns = Columns(headings_in(cells), under if has_two else ())
        self._header.note_a_hook()
        if self._spaced:
            self._account.use(row, [0])
            if self._columns.unread:
                self._account.leave((row, 0), " ".join(self._columns.unread))
        else:
            self._account.head(row, cells, self._columns.kinds)
            for at in (at for at in self._columns.kinds if at < len(cells)):
                if remark := re.search(r"\([^()]*[一-鿿]{3}.*", plain(cells[at])):  # and no unit
                    self._account.leave((row, at), remark[0])
        if below and has_two:
            self._account.head(below, under, self._columns.kinds)
        return below if has_two else None

    def _take_row(self, row: int) -> None:
        refuse_unclear_marks(self._page, row, None if self._spaced else self._columns)
        cells = live_cells(self._page, row)
        texts = {at: text for at, cell in enumerate(cells) if (text := plain(cell))}
        line, date, self._date = " ".join(texts.values()), self._date, None
        if is_a_page_number(line) or (texts and is_a_rule(cells)):
            self._account.use(row, texts)
        elif not texts or (line.startswith("#") and len(texts) == 1 and not HOOK_WITHIN.search(line)):
            return
        elif not is_labelled(cells) and (found := self._hooks_in(row, texts)) is not None:
            self._add(found, date)
        else:
            self._take_prose(row, cells)

    def _hooks_in(self, row: int, texts: dict[int, str]) -> list[FoundHook] | None:
        """None if the row is prose."""
        columns, line = self._columns, " ".join(texts.values())
        if self._header.awaits_values and len(texts) > 1 and METHODS.keys().isdisjoint(texts.values()):
            return None
        if columns and self._continues_a_note(row, columns, texts):
            return []
        if columns and not self._spaced and self._is_in_columns(row, columns, texts):
            return self._under_headings(row, columns)
        if DATE.match(line):
            if DATE.fullmatch(line.removesuffix("日")) or DATE.fullmatch(line):
                self._take_a_date(row, line)
            return None
        if columns and self._spaced and not columns.in_usual_order and may_be_a_hook(line):
            self._account.use(row, texts)
            return self._by_position(row, columns, line.split())
        pieces = (
            [] if line.isdecimal() and (columns or has_marks(self._page, row)) else list(hooks_in_line(line))
        )
        if any(hook is None for _, hook in pieces):
            if self._is_meant_as_a_hook(line):
                raise HookError(phrase("{} is not a hook. One reads 5道+12.", line[:30]))
            return None
        self._account.use(row, texts)
        side_by_side = not is_a_sequence(line)
        return [
            FoundHook(row, n * side_by_side, number, hook) for n, (number, hook) in enumerate(pieces) if hook
        ]

    def _is_meant_as_a_hook(self, line: str) -> bool:
        """Remarks below their label may be numbered, and speak of coupling."""
        is_a_remark = self._header.remarks_go_on and sum(map(str.isalpha, line)) >= SHORTEST_REMARK
        return bool(HOOK_WITHIN.search(line)) if is_a_remark else may_be_a_hook(line)

    def _continues_a_note(self, row: int, columns: Columns, texts: dict[int, str]) -> bool:
        (at, text), *others = texts.items()
        is_below_a_hook = bool(self._found) and row - 1 in (self._found[-1].row, self._continued)
        if (
            others
            or self._spaced
            or not is_below_a_hook
            or columns.kinds.get(at) != "note"
            or has_marks(self._page, row)
        ):
            return False
        block = next(index for index, block in enumerate(columns.blocks) if (at, "note") in block)
        if HOOK_WITHIN.search(text) or not _add_to_the_note(self._found, block, as_written(text)):
            return False
        self._account.use(row, [at])
        self._continued = row
        return True

    def _is_in_columns(self, row: int, columns: Columns, texts: dict[int, str]) -> bool:
        """A sentence that stands alone is prose, in whatever column."""
        if len(texts) > 1 or has_marks(self._page, row):
            return not all(is_a_page_number(text) or is_the_title(text) for text in texts.values())
        ((at, text),) = texts.items()
        if (kind := columns.kinds.get(at)) == "number":
            return bool(re.fullmatch(rf"\W*第?[\d{NUMERALS}十]*\W*[钩勾]?", text))
        if kind == "note":
            return False
        return (
            kind == "wagon_numbers"
            or self._is_meant_as_a_hook(text)
            or (kind != "track" and text.isdecimal())
        )

    def _take_a_date(self, row: int, line: str) -> None:
        """A spreadsheet makes one of a hook. Text keeps the year only where somebody wrote it."""
        if self._found or self._columns or not re.match(r"\d{4}", line):
            refuse_a_date(line)
        self._date = (row, line) if self._page.name or "/" in line else None

    def _under_headings(self, row: int, columns: Columns) -> list[FoundHook]:
        cells, found = cells_under(columns, self._page, row), []
        for entry in columns.entries(cells):
            hook, numbers = self._found_in(row, entry), entry.cells.get("wagon_numbers", "")
            found += [hook] if hook else []
            holders = found if hook else self._found if entry.number is None else []
            left = ("time",) if _add_to_the_note(holders, entry.block, numbers) else UNSURE
            block = columns.blocks[entry.block]
            self._account.use(row, (at for at, kind in block if kind not in left and any(cells[at : at + 1])))
        _refuse_orders_in_other_columns(columns, cells)
        return found

    def _by_position(self, row: int, columns: Columns, words: Sequence[str]) -> list[FoundHook]:
        """Between spaces a blank cell leaves no trace, so only a last one, for the note, may be missing."""
        last, kind = columns.blocks[-1][-1]
        if len(words) < last + (kind != "note"):
            raise HookError(
                phrase("A cell is blank, and spaces do not show which. Save it with commas or tabs.")
            )
        _refuse_orders_in_other_columns(columns, words)
        if left := [word for at, word in enumerate(words) if columns.kinds.get(at) in (None, *UNSURE)]:
            self._account.leave((row, 0), " ".join(left))
        return [found for entry in columns.entries(words) if (found := self._found_in(row, entry))]

    def _found_in(self, row: int, entry: Entry) -> FoundHook | None:
        for kind, field in OF_THE_PLAN.items():
            self._header.take(field, entry.cells.get(kind, ""))
        block, number, hook, cells = entry
        return FoundHook(row, block, number, hook, cells.get("yard", "")) if hook else None

    def _add(self, found: list[FoundHook], date: tuple[int, str] | None) -> None:
        if not found:
            return
        if date and not self._found:
            try:
                refuse_a_date(date[1])
            except HookError as error:
                raise SheetError(self._source, date[0], error.cause) from error
        if self._stray:
            raise SheetError(self._source, self._stray, phrase("This row is between hooks, and is not one."))
        if self._title and not (found[0].number or 0) > (self._found[-1].number or 0) > 0:
            raise SheetError(self._source, self._title, phrase("A second plan begins here. Keep one."))
        self._found += found
        self._title = None
        self._header.note_a_hook()

    def _take_prose(self, row: int, cells: Sequence[str]) -> None:
        header = self._header
        header.read(cells)
        self._account.use(row, (at for at, cell in enumerate(cells) if cell))
        for at, text in header.passed_over:
            self._account.leave((row, at), text)
        if any(is_the_title(text) for _, text in header.unlabelled) and self._found:
            self._title = row
        if notices := [text for _, text in header.unlabelled if not is_the_title(text)]:
            if hook := next(filter(HOOK_WITHIN.search, notices), None):
                raise HookError(phrase("{} is not a hook. One reads 5道+12.", hook[:30]))
            header.remark(notices)
            self._stray = self._stray or (row if self._found and not is_labelled(cells) else None)
            self.warnings.append(phrase("Row {} is not a hook, and was added to the remarks.", row))


def headings_in(cells: Sequence[str]) -> Sequence[str]:
    spaced = cells[0].split(maxsplit=MOST_SPACED_HEADINGS) if len(cells) == 1 else ()
    return cells if is_heading_row(cells) else spaced if is_heading_row(spaced) else ()


def _add_to_the_note(found: list[FoundHook], block: int, text: str) -> bool:
    """Of the last hook of that block. Returns whether it fitted."""
    for at, one in reversed(list(enumerate(found)) if text else []):
        if one.block == block:
            if fits := len(note := f"{one.hook.note} {text}".strip()) <= MAX_TEXT:
                found[at] = one._replace(hook=replace(one.hook, note=note))
            return fits
    return False


def _refuse_orders_in_other_columns(columns: Columns, cells: Sequence[str]) -> None:
    for at, text in enumerate(map(plain, cells)):
        if (
            text
            and at not in columns.kinds
            and (HOOK_WITHIN.search(text) or any(forbidden_by((), Hook("", "", note=text))))
        ):
            letters = column_letters(at)
            raise HookError(
                phrase(
                    "{} stands in column {}, which is not read. Move it under 记事 or 股道.",
                    text[:30],
                    letters,
                )
            )


def _are_lower_headings(cells: Sequence[str]) -> bool:
    """With 挂 and 摘 under 辆数."""
    kinds = [kind for cell, kind in zip(cells, kinds_of(cells), strict=True) if cell.strip()]
    return len(kinds) > 1 and all(kind in (COUPLE, DETACH) for kind in kinds)
