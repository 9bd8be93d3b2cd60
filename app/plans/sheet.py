"""Reads a plan from a workbook, delimited text or plain lines, as people save and paste them."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise
from pathlib import Path
from typing import NamedTuple, TypeAlias

from app.errors import InputError
from app.files.tables import WORKBOOK_MARKS, sheets_of
from app.files.text import decode_text, read_bytes
from app.phrases import Phrase, phrase
from app.plans.hook_text import DATE, HookError, hooks_in_line, plain
from app.plans.plan import COUPLE, DETACH, MAX_HOOKS, MAX_REMARKS, MAX_TEXT, Hook, Plan
from app.plans.sheet_columns import Columns, is_heading_row, kinds_of
from app.plans.sheet_header import Header, is_labelled

LIMIT_MB = 2
MOST_ROWS, LONGEST_ROW = 2000, 1000
DELIMITERS = "\t,;|，；"

Rows: TypeAlias = Sequence[tuple[int, Sequence[str]]]

_RULE = re.compile(r"[\s\-=_*+~.·|:─-╿]*")
_LIKE_A_HOOK = re.compile(r"第\d|\d{1,3}(?![\d:年月号])|\w{1,4}道|\w{1,4}\s*[+挂摘]\s*\d")


class Sheet(NamedTuple):
    plan: Plan
    warnings: tuple[Phrase, ...] = ()


class SheetError(InputError):
    def __init__(self, source: str, row: int | None, cause: Phrase) -> None:
        super().__init__(f"{source}: {f'row {row}: ' if row else ''}{cause}")
        self.row, self.cause = row, cause


class _Found(NamedTuple):
    row: int
    block: int
    number: int | None
    hook: Hook


def load_sheet(path: Path) -> Sheet:
    data, source = read_bytes(path, LIMIT_MB), str(path)
    if not data.startswith(WORKBOOK_MARKS):
        return read_sheet(decode_text(data, source), source)
    pages = [rows for lines in sheets_of(data, source, LIMIT_MB) if (rows := _filled(lines, source))]
    headed = [rows for rows in pages if any(is_heading_row(cells) for _, cells in rows)] or pages
    read = [sheet for rows in headed if (sheet := _Reading(source, rows).sheet()).plan.hooks]
    if len(read) > 1:
        raise SheetError(
            source, None, phrase("{} sheets of the workbook hold hooks. Keep one, or paste it.", len(read))
        )
    return _with_hooks(read[0] if read else Sheet(Plan()), source)


def read_sheet(text: str, source: str) -> Sheet:
    if len(text) > MOST_ROWS * LONGEST_ROW:
        raise SheetError(source, None, phrase("It has more than {} rows.", MOST_ROWS))
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("│", "|").replace("┃", "|")
    splits = [rows for delimiter in DELIMITERS if (rows := _split(text, delimiter, source))]
    headed = (rows for rows in splits if any(len(cells) > 1 and is_heading_row(cells) for _, cells in rows))
    lines = _filled(((row, [line]) for row, line in enumerate(text.split("\n"), 1)), source)
    rows = next(chain(headed, filter(_are_cells, splits)), lines)
    return _with_hooks(_Reading(source, rows).sheet(), source)


def _with_hooks(sheet: Sheet, source: str) -> Sheet:
    if not sheet.plan.hooks:
        raise SheetError(
            source, None, phrase("It holds no hook. One reads 5道+12, or stands under 股道, 摘挂 and 辆数.")
        )
    return sheet


def _split(text: str, delimiter: str, source: str) -> Rows:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        return _filled(((reader.line_num, cells) for cells in reader), source) if delimiter in text else ()
    except csv.Error:
        return ()  # quotes that do not fit this delimiter


def _are_cells(rows: Rows) -> bool:
    """With no headings, as when the hooks alone are copied from a spreadsheet."""
    return any(len(cells) > 1 and re.fullmatch(r"\w{1,4}", plain(cells[0]) or "?") for _, cells in rows)


def _filled(lines: Iterator[tuple[int, Sequence[str]]], source: str) -> Rows:
    rows = list(islice((line for line in lines if not _RULE.fullmatch("".join(line[1]))), MOST_ROWS + 1))
    if len(rows) > MOST_ROWS:
        raise SheetError(source, None, phrase("It has more than {} rows.", MOST_ROWS))
    if long := [row for row, cells in rows if sum(map(len, cells)) > LONGEST_ROW]:
        raise SheetError(source, long[0], phrase("It is longer than {} characters.", LONGEST_ROW))
    return rows


class _Reading:
    def __init__(self, source: str, rows: Rows) -> None:
        self._source, self._rows = source, rows
        self._header = Header()
        self._columns: Columns | None = None
        self._spaced = False  # the headings are set apart by spaces alone
        self._found: list[_Found] = []
        self._stray: int | None = None  # the row of a remark, after which no hook may come
        self._warnings: list[Phrase] = []

    def sheet(self) -> Sheet:
        first = next((at for at, (_, cells) in enumerate(self._rows) if _headings(cells)), None)
        for at, (row, cells) in enumerate(self._rows):
            try:
                if at == first:
                    self._take_headings(cells, self._rows[at + 1][1] if at + 1 < len(self._rows) else ())
                elif first is not None and at < first:
                    self._header.read(cells)
                elif not (_headings(cells) or _all_headings(cells)):
                    self._take_row(row, cells)
            except HookError as error:
                raise SheetError(self._source, row, error.cause) from error
        fields = self._header.fields
        for field, value in fields.items():
            if len(value) > (most := MAX_REMARKS if field == "remarks" else MAX_TEXT):
                raise SheetError(
                    self._source, None, phrase("{}… is longer than {} characters.", value[:12], most)
                )
        return Sheet(Plan(**fields, hooks=self._in_order()), tuple(self._warnings))

    def _take_headings(self, cells: Sequence[str], below: Sequence[str]) -> None:
        self._spaced = not is_heading_row(cells)
        self._columns = Columns(_headings(cells), below if not self._spaced and _all_headings(below) else ())
        if self._columns.unread:
            self._warnings.append(phrase("These columns were not read: {}", ", ".join(self._columns.unread)))

    def _take_row(self, row: int, cells: Sequence[str]) -> None:
        filled = [text for cell in cells if (text := plain(cell))]
        line = " ".join(filled)
        if not filled or (line.startswith("#") and len(filled) == 1):
            return
        if is_labelled(cells):
            self._header.read(cells)
        elif found := self._hooks_in(row, cells, line, len(filled)):
            if self._stray:
                raise SheetError(
                    self._source, self._stray, phrase("This row is between hooks, and is not one.")
                )
            self._found += found
        elif found is None and (self._found or self._columns):
            self._stray = self._stray or row
            self._header.remark(cells)
            self._warnings.append(phrase("Row {} is not a hook, and was added to the remarks.", row))
        elif found is None:
            self._header.read(cells)

    def _hooks_in(self, row: int, cells: Sequence[str], line: str, filled: int) -> list[_Found] | None:
        """None if the row is prose."""
        columns = self._columns
        prose = not _LIKE_A_HOOK.match(line) or bool(DATE.match(line) and not (columns or self._found))
        if columns and not self._spaced and (filled > 1 or not prose):
            return [_Found(row, *found) for found in columns.hooks(cells)]
        if columns and self._spaced and not columns.in_usual_order and not prose:
            return [_Found(row, *found) for found in _by_position(columns, line.split())]
        if prose and (DATE.match(line) or not re.match(r"\S{1,8}\s*[-+挂摘顶称代外回]", line)):
            return None
        if DATE.match(line):
            raise HookError(
                phrase("The spreadsheet has turned a hook such as 5-3 into the date {}. Type 5道-3.", line)
            )
        pieces = [] if line.isdecimal() and columns else list(hooks_in_line(line))
        if any(hook is None for _, hook in pieces):
            if prose:
                return None
            raise HookError(phrase("{} is not a hook. One reads 5道+12.", line[:30]))
        return [_Found(row, block, number, hook) for block, (number, hook) in enumerate(pieces) if hook]

    def _in_order(self) -> tuple[Hook, ...]:
        found, source = self._found, self._source
        if len(found) > MAX_HOOKS:
            raise SheetError(source, found[MAX_HOOKS].row, phrase("A plan has at most {} hooks.", MAX_HOOKS))
        numbered = [(one.number, one.row) for one in found if one.number is not None]
        if len(numbered) == len(found):
            found, numbered = sorted(found, key=lambda one: one.number or 0), sorted(numbered)
        elif len({one.block for one in found}) > 1 and len({one.row for one in found}) > 1:
            row = next(one.row for one in found if one.block)
            raise SheetError(
                source, row, phrase("Hooks stand side by side with no numbers, so their order is unclear.")
            )
        for (before, _), (number, row) in pairwise(numbered):
            if number <= before:
                raise SheetError(source, row, phrase("Hook {} comes twice, or out of order.", number))
            if number > before + 1 and len(numbered) == len(found):
                self._warnings.append(phrase("The numbers jump from {} to {}.", before, number))
        return tuple(one.hook for one in found)


def _headings(cells: Sequence[str]) -> Sequence[str]:
    spaced = cells[0].split() if len(cells) == 1 else ()
    return cells if is_heading_row(cells) else spaced if is_heading_row(spaced) else ()


def _all_headings(cells: Sequence[str]) -> bool:
    """The lower of two rows of headings, with 挂 and 摘 under 辆数."""
    kinds = [kind for cell, kind in zip(cells, kinds_of(cells), strict=True) if cell.strip()]
    return len(kinds) > 1 and all(kind in (COUPLE, DETACH) for kind in kinds)


def _by_position(columns: Columns, words: Sequence[str]) -> Iterator[tuple[int, int | None, Hook]]:
    """Between spaces a blank cell leaves no trace, so only a last one, for the note, may be missing."""
    block = columns.blocks[-1]
    if len(words) < block[-1][0] + (block[-1][1] != "note"):
        raise HookError(phrase("A cell is blank, and spaces do not show which. Save it with commas or tabs."))
    return columns.hooks(words)
