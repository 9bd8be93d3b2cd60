"""One sheet of a workbook, or the whole of a document or a text, as rows of cells."""

import re
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TypeAlias

from app.errors import InputError

MOST_CELLS = 4_000_000  # from A1 to the last that is filled

Spot: TypeAlias = tuple[int, int]  # the row from 1, and the column from 0

_ERROR = re.compile(r"\s*#(?:REF!|N/A|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|###+)\s*")


class Mark(Enum):
    HIDDEN = auto()
    STRUCK = auto()
    PARTLY_STRUCK = auto()


@dataclass
class Page:
    name: str = ""
    rows: dict[int, list[str]] = field(default_factory=dict)  # those that hold anything, in order
    marks: dict[Spot, Mark] = field(default_factory=dict)
    merged: dict[Spot, Spot] = field(default_factory=dict)  # each cell that one above it covers, and that one
    loose: list[str] = field(default_factory=list)  # comments, text boxes, and page headers and footers
    hidden: bool = False
    marks_unknown: bool = False  # some may be set in a way that is not read

    def text(self, spot: Spot) -> str:
        cells = self.rows.get(spot[0], ())
        return cells[spot[1]] if spot[1] < len(cells) else ""

    def origin(self, spot: Spot) -> Spot:
        """Of the text that is seen there."""
        return self.merged.get(spot, spot)

    def seen(self, row: int) -> list[str]:
        """A cell that is merged down a column stands in each of its rows."""
        cells = self.rows[row]
        return [self.text(self.origin((row, at))) for at in range(len(cells))] if self.merged else cells


class TooManyRowsError(InputError):
    def __init__(self, source: str, most_rows: int) -> None:
        super().__init__(f"{source}: has more than the limit of {most_rows:,} rows")


def is_error(text: str) -> bool:
    """A spreadsheet shows these in place of a value, and saves them so in a CSV file."""
    return "#" in text and bool(_ERROR.fullmatch(text))


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
