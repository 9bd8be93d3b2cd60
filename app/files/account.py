"""What a reader has used of a page. Whatever it does not claim is named in its report."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from app.files.page import Mark, Page, Spot, column_letters
from app.phrases import Phrase, phrase

QUOTED = 60  # characters
ROWS_LISTED = 8


class Account:
    def __init__(self, page: Page) -> None:
        self.page = page
        self._used: dict[int, set[int]] = defaultdict(set)
        self._parts: dict[Spot, str] = {}
        self._headings: dict[int, tuple[int, str]] = {}

    def use(self, row: int, columns: Iterable[int]) -> None:
        for column in columns:
            top, _ = self.page.origin((row, column))
            self._used[top].add(column)

    def has_used(self, row: int, column: int) -> bool:
        return column in self._used.get(row, ())

    def leave(self, spot: Spot, text: str) -> None:
        """A part of a cell, whatever became of the rest."""
        self._parts[spot] = f"{self._parts.get(spot, '')} {text}".strip()

    def head(self, row: int, cells: Iterable[str], known: Iterable[int]) -> None:
        """What is left in a column under its heading is named once, and not for each row."""
        headings = {
            column: (row, " ".join(cell.split())) for column, cell in enumerate(cells) if cell.strip()
        }
        self._headings = headings | self._headings
        self.use(row, known)

    def unused(self) -> dict[Spot, str]:
        found = {}
        for row, cells in self.page.rows.items():
            used = self._used.get(row, ())
            for column, text in enumerate(cells):
                if (row, column) in self._parts or (column not in used and text.strip()):
                    found[row, column] = self._parts.get((row, column)) or " ".join(text.split())
        return found

    def report(self) -> list[Phrase]:
        page, unused = self.page, self.unused()
        loose = [
            phrase("A comment, text box or page heading was not read: {}", _quoted(t)) for t in page.loose
        ]
        if not self._used:
            begins = _quoted(" ".join(list(unused.values())[:QUOTED]))
            return [phrase("Sheet {} was not read. It begins: {}", page.name, begins)] * bool(unused) + loose
        blind = phrase(
            "This file may hide or strike out cells in a way that is not read. Compare it with the result."
        )
        return [*self._about_cells(unused), *loose, *[blind] * page.marks_unknown]

    def _about_cells(self, unused: dict[Spot, str]) -> Iterator[Phrase]:
        columns, rows = defaultdict(list), defaultdict(list)
        for (row, column), text in unused.items():
            mark, (heading_row, _) = self.page.marks.get((row, column)), self._headings.get(column, (row, ""))
            if heading_row < row and self._used.get(row) and (row, column) not in self._parts and not mark:
                columns[column].append((row, text))
            else:
                rows[row, mark].append((column, text))
        for column, cells in sorted(columns.items()):
            yield phrase(
                "Column {} ({}) was not read, in row {}: {}",
                column_letters(column),
                _quoted(self._headings[column][1]),
                _runs([row for row, _ in cells]),
                _quoted(", ".join(dict.fromkeys(text for _, text in cells))),
            )
        for (row, mark), cells in rows.items():
            # A heading has been named with its column.
            if not (
                cells := [
                    (at, text) for at, text in cells if at not in columns or text != self._headings[at][1]
                ]
            ):
                continue
            texts = (f"{column_letters(at)}: {_quoted(text)}" for at, text in cells)
            yield _about_a_row(row, mark, "; ".join(texts) if cells[-1][0] else _quoted(cells[0][1]))


def _about_a_row(row: int, mark: Mark | None, texts: str) -> Phrase:
    if mark is Mark.HIDDEN:
        return phrase("In row {}, this is hidden and was not read: {}", row, texts)
    if mark:
        return phrase("In row {}, this is struck out and was not read: {}", row, texts)
    return phrase("In row {}, this was not read: {}", row, texts)


def _runs(rows: list[int]) -> str:
    runs: list[list[int]] = []
    for row in rows:
        if runs and runs[-1][-1] == row - 1:
            runs[-1][1:] = [row]
        else:
            runs.append([row])
    listed = ", ".join("–".join(map(str, run)) for run in runs[:ROWS_LISTED])
    return listed if len(runs) <= ROWS_LISTED else f"{listed} … {rows[-1]}"


def _quoted(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= QUOTED else f"{text[:QUOTED]}…"
