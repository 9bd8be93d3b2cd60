"""Reads a delimited table as people and spreadsheets save it."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from app.errors import InputError

DELIMITERS = ",;\t|"
HEADER_WITHIN_LINES = 30


def tidy(cell: str) -> str:
    """Full-width characters become plain ones, and padding goes."""
    return unicodedata.normalize("NFKC", cell).replace("\u2212", "-").strip()


def heading_key(cell: str) -> str:
    return re.sub(r"[\s_\-]+", "", tidy(cell).casefold())


class Row:
    def __init__(self, source: str, line: int, cells: Mapping[str, str]) -> None:
        self._source, self.line, self._cells = source, line, cells

    def text(self, column: str) -> str:
        return self._cells.get(column, "")

    def number(self, column: str) -> float:
        """A decimal comma is read only where it cannot be a separator of thousands."""
        text = self.text(column)
        if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
            raise self.error(column, f"{text!r} may have a decimal comma or a thousands comma; use a point")
        if not re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,2})?", text):
            raise self.error(column, f"{text!r} is not a number" if text else "is empty")
        return float(text.replace(",", "."))

    def error(self, column: str, cause: str) -> InputError:
        return InputError(f"{self._source}: line {self.line}: {column}: {cause}")


def read_rows(
    text: str, source: str, headings: Mapping[str, Sequence[str]], required: Sequence[str]
) -> Iterator[Row]:
    """The rows under the first line that has every required heading. `headings` gives each column's spellings."""
    for delimiter in DELIMITERS:
        rows = _numbered_rows(text, source, delimiter)
        try:
            for _, cells in islice(rows, HEADER_WITHIN_LINES):
                columns = _columns(cells, headings)
                if all(name in columns for name in required):
                    return _body(rows, source, cells, columns)
        except InputError:
            continue  # quotes that do not fit this delimiter
    wanted = ", ".join(required)
    raise InputError(f"{source}: no line among the first {HEADER_WITHIN_LINES} has the headings {wanted}")


def _numbered_rows(text: str, source: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"{source}: line {reader.line_num}: {error}") from error


def _columns(cells: Sequence[str], headings: Mapping[str, Sequence[str]]) -> dict[str, int]:
    keys = [heading_key(cell) for cell in cells]
    found = {
        name: [keys.index(key) for key in map(heading_key, spellings) if key in keys]
        for name, spellings in headings.items()
    }
    return {name: indexes[0] for name, indexes in found.items() if indexes}


def _body(
    rows: Iterator[tuple[int, list[str]]], source: str, header: Sequence[str], columns: Mapping[str, int]
) -> Iterator[Row]:
    for line, cells in rows:
        if not any(cell.strip() for cell in cells) or cells == header or cells[0].startswith("#"):
            continue
        if any(cell.strip() for cell in cells[len(header) :]):
            raise InputError(f"{source}: line {line}: has {len(cells)} cells under {len(header)} headings")
        yield Row(source, line, {name: tidy(cells[at]) for name, at in columns.items() if at < len(cells)})
