"""Lays a document's paragraphs and tables out as one page."""

from collections.abc import Sequence
from typing import NamedTuple

from app.errors import InputError
from app.files.looks import strike_of
from app.files.page import Mark, Page, Spot, TooManyRowsError

MOST_COLUMNS = 256


class Run(NamedTuple):
    """A piece of text that looks the same throughout."""

    text: str
    mark: Mark | None = None


class PageBuilder:
    def __init__(self, source: str, most_rows: int) -> None:
        self.page, self._source, self._most_rows = Page(), source, most_rows
        self._row = 0
        self._cells: list[str] = []
        self._merged: dict[Spot, Spot] = {}
        self._tops: dict[int, Spot] = {}

    @property
    def column(self) -> int:
        """That of the next cell."""
        return len(self._cells)

    def add_paragraph(self, runs: Sequence[Run]) -> None:
        if any(run.text.strip() for run in runs):
            self.add_cell(runs)
            self.end_row()

    def add_cell(self, runs: Sequence[Run], width: int = 1) -> None:
        spot, marks = (self._row + 1, self.column), [run.mark for run in runs if run.text.strip()]
        if mark := Mark.HIDDEN if set(marks) == {Mark.HIDDEN} else strike_of(list(map(bool, marks))):
            self.page.marks[spot] = mark
        self._tops[self.column] = spot
        self._extend(" ".join("".join(run.text for run in runs).split()), width)

    def continue_cell(self, width: int = 1) -> None:
        """The one above reaches down into this row."""
        if top := self._tops.get(self.column):
            self._merged[self._row + 1, self.column] = top
        self._extend("", width)

    def end_row(self) -> None:
        self._row += bool(self._cells)
        if any(self._cells):
            self.page.rows[self._row] = self._cells
            self.page.merged |= self._merged
        if len(self.page.rows) > self._most_rows or self._row > 10 * self._most_rows:
            raise TooManyRowsError(self._source, self._most_rows)
        self._cells, self._merged = [], {}

    def _extend(self, text: str, width: int) -> None:
        if self.column + width > MOST_COLUMNS:
            raise InputError(f"{self._source}: row {self._row + 1}: has more than {MOST_COLUMNS} columns")
        self._cells += [text, *[""] * (width - 1)]
