"""Reads a delimited table as people and spreadsheets save it."""

import csv
import io
import math
import re
import unicodedata
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from app.errors import InputError
from app.files.text import MEGABYTE, decode_text, read_bytes

DELIMITERS = ",;\t|"
HEADER_WITHIN_LINES = 30
LONGEST_HEADING = 500  # the search for a bracket's end takes the square of the length
MOST_CELLS = 4_000_000  # from A1 to the last that is filled
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

Headings: TypeAlias = Mapping[str, Sequence[str]]  # each column's name, and its other spellings
Lines: TypeAlias = Iterator[tuple[int, list[str]]]


def tidy(cell: str) -> str:
    """Full-width characters become plain ones, and padding goes."""
    return unicodedata.normalize("NFKC", cell).replace("\u2212", "-").strip()


def heading_key(cell: str) -> str:
    """Without case, spacing or a unit in brackets."""
    return re.sub(r"\(.*\)|[\s_\-]+", "", tidy(cell)[:LONGEST_HEADING].casefold())


class Row:
    def __init__(self, source: str, line: int, cells: Mapping[str, str], unread: Sequence[str]) -> None:
        self.unread = unread  # the headings that mean nothing to the reader
        self._source, self.line, self._cells = source, line, cells

    def text(self, column: str) -> str:
        return self._cells.get(column, "")

    def number(self, column: str) -> float:
        """A decimal comma is read only where it cannot be a separator of thousands."""
        text = self.text(column)
        if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
            raise self.error(column, f"{text!r} may have a decimal comma or a thousands comma; use a point")
        if not re.fullmatch(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d{1,2})?", text):
            raise self.error(column, f"{text!r} is not a number" if text else "is empty")
        if not math.isfinite(number := float(text.replace(",", "."))):
            raise self.error(column, "is too large a number")
        return number

    def error(self, column: str, cause: str) -> InputError:
        return InputError(f"{self._source}: line {self.line}: {column}: {cause}")


def read_rows(text: str, source: str, headings: Headings, required: Sequence[Sequence[str]]) -> Iterator[Row]:
    """The rows under the first line that has one of the `required` sets of headings."""
    for delimiter in DELIMITERS:
        try:
            if (rows := _under_header(_split(text, delimiter), source, headings, required)) is not None:
                return rows
        except csv.Error:
            continue  # quotes that do not fit this delimiter
    raise _no_header(source, required)


def read_table(
    path: Path, limit_mb: int, headings: Headings, required: Sequence[Sequence[str]]
) -> Iterator[Row]:
    """From delimited text, or from the first sheet of a workbook that has the headings."""
    data, source = read_bytes(path, limit_mb), str(path)
    if not data.startswith(WORKBOOK_MARKS):
        return read_rows(decode_text(data, source), source, headings, required)
    for sheet in sheets_of(data, source, limit_mb):
        if (rows := _under_header(sheet, source, headings, required)) is not None:
            return rows
    raise _no_header(source, required)


def read_every_sheet(
    path: Path, limit_mb: int, headings: Headings, required: Sequence[Sequence[str]], unread: list[int]
) -> Iterator[Row]:
    """A cell that is merged down a column stands in each of its rows. `unread` gains the other sheets' numbers."""
    data, source, found = read_bytes(path, limit_mb), str(path), False
    if not data.startswith(WORKBOOK_MARKS):
        yield from read_rows(decode_text(data, source), source, headings, required)
        return
    for number, sheet in enumerate(map(list, sheets_of(data, source, limit_mb, merged=True)), 1):
        place = f"{source}: sheet {number}" if number > 1 else source
        if (rows := _under_header(iter(sheet), place, headings, required)) is not None:
            found = True
            yield from rows
        elif any(any(cells) for _, cells in sheet):
            unread.append(number)
    if not found:
        raise _no_header(source, required)


def _no_header(source: str, required: Sequence[Sequence[str]]) -> InputError:
    wanted = "; or ".join(", ".join(names) for names in required)
    return InputError(f"{source}: no line among the first {HEADER_WITHIN_LINES} has the headings {wanted}")


def _split(text: str, delimiter: str) -> Lines:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    return ((reader.line_num, cells) for cells in reader)


def sheets_of(data: bytes, source: str, limit_mb: int, merged: bool = False) -> Iterator[Lines]:
    from python_calamine import CalamineWorkbook  # most tables are text

    from app.files.sheet_extent import reach_of

    try:
        archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(WORKBOOK_MARKS[0]) else None
        if archive and sum(member.file_size for member in archive.infolist()) > 10 * limit_mb * MEGABYTE:
            raise InputError(f"{source}: unpacks to more than the limit of {10 * limit_mb} MB")
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in workbook.sheet_names:
            if archive:
                _check_reach(source, name, *reach_of(archive, name))
            sheet = workbook.get_sheet_by_name(name)
            _check_reach(source, name, *(last + 1 for last in sheet.end or (0, 0)))  # of any format
            rows = sheet.to_python(skip_empty_area=False)
            for (top, column), (bottom, _) in (merged and sheet.merged_cell_ranges) or ():
                for cells in rows[top + 1 : bottom + 1]:
                    cells[column : column + 1] = rows[top][column : column + 1]
            yield _lines_of(rows)
    except InputError:
        raise
    except Exception as error:  # zipfile has no one error for damage
        raise InputError(f"{source}: is not a workbook that can be read: {error}") from error


def _check_reach(source: str, sheet: str, rows: int, columns: int) -> None:
    if rows * columns > MOST_CELLS:
        raise InputError(
            f"{source}: sheet {sheet} reaches row {rows:,} and column {columns:,}; clear the cells beyond the table"
        )


def _lines_of(rows: Sequence[Sequence[object]]) -> Lines:
    """There may be a million empty rows above a stray cell. They count only where the headings may be."""
    for line, cells in enumerate(rows, 1):
        if line <= HEADER_WITHIN_LINES or cells.count("") < len(cells):
            yield line, [_cell_text(cell) for cell in cells]


def _cell_text(cell: object) -> str:
    """A spreadsheet keeps turnout 7 as 7.0."""
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def _under_header(
    lines: Lines, source: str, headings: Headings, required: Sequence[Sequence[str]]
) -> Iterator[Row] | None:
    for line, cells in islice(lines, HEADER_WITHIN_LINES):
        keys, columns = [heading_key(cell) for cell in cells], {}
        for name, spellings in headings.items():
            if key := next((key for key in map(heading_key, (name, *spellings)) if key in keys), None):
                columns[name] = keys.index(key)
        if any(all(name in columns for name in names) for names in required):
            if twice := [at for at in columns.values() if keys.count(keys[at]) > 1]:
                raise InputError(f"{source}: line {line}: has two columns headed {tidy(cells[twice[0]])}")
            return _body(lines, source, cells, columns)
    return None


def _body(lines: Lines, source: str, header: Sequence[str], columns: Mapping[str, int]) -> Iterator[Row]:
    line, unread = (
        0,
        [tidy(cell) for at, cell in enumerate(header) if tidy(cell) and at not in columns.values()],
    )
    try:
        for line, cells in lines:
            filled = [cell for cell in cells if cell.strip()]
            # A remark stands alone on its line; "#1" beside other cells is a name.
            if not filled or cells == header or (len(filled) == 1 and cells[0].startswith("#")):
                continue
            if any(cell.strip() for cell in cells[len(header) :]):
                raise InputError(
                    f"{source}: line {line}: has {len(cells)} cells under {len(header)} headings"
                )
            yield Row(
                source,
                line,
                {name: tidy(cells[at]) for name, at in columns.items() if at < len(cells)},
                unread,
            )
    except csv.Error as error:
        raise InputError(f"{source}: after line {line}: {error}") from error
