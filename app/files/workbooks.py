"""Reads a workbook's sheets as they are shown."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from io import BytesIO
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from app.errors import InputError
from app.files.looks import Looks, with_its_sign
from app.files.page import MOST_CELLS, Mark, Page, Spot, TooManyRowsError, column_letters
from app.files.xls_looks import XlsLooks
from app.files.xlsx_looks import XlsxLooks

MOST_MERGED = 500_000


def workbook_pages(data: bytes, archive: ZipFile | None, source: str, most_rows: int) -> Iterator[Page]:
    workbook, looks_of = (
        CalamineWorkbook.from_filelike(BytesIO(data)),
        _looks(data, archive, source, most_rows),
    )
    cells = 0
    for about in workbook.sheets_metadata:
        looks = looks_of(about.name) if looks_of else Looks()
        _check_reach(source, about.name, cells, *looks.reach)  # loading takes memory for every cell from A1
        sheet = workbook.get_sheet_by_name(about.name)
        rows, columns = (last + 1 for last in sheet.end or (0, 0))
        _check_reach(source, about.name, cells, rows, columns)
        cells += rows * columns
        page = Page(about.name, loose=looks.loose, marks_unknown=looks_of is None or looks.strikes_by_rule)
        page.hidden = about.visible != SheetVisibleEnum.Visible
        _fill(page, sheet.to_python(skip_empty_area=False), looks)
        if len(page.rows) > most_rows:
            raise TooManyRowsError(source, most_rows)
        _merge(page, sheet.merged_cell_ranges or (), source)
        yield page


def _looks(
    data: bytes, archive: ZipFile | None, source: str, most_rows: int
) -> Callable[[str], Looks] | None:
    if archive is None:
        return XlsLooks(data, source, most_rows).of
    return XlsxLooks(archive, source, most_rows).of if "xl/workbook.xml" in archive.namelist() else None


def _check_reach(source: str, sheet: str, cells_before: int, rows: int, columns: int) -> None:
    if cells_before + rows * columns > MOST_CELLS:
        raise InputError(
            f"{source}: sheet {sheet} reaches row {rows:,} and column {columns:,}; "
            f"clear the cells beyond the table, as far as {column_letters(columns - 1)}{rows}"
        )


def _fill(page: Page, values: Sequence[Sequence[object]], looks: Looks) -> None:
    rows = {
        row: list(map(_text, cells)) for row, cells in enumerate(values, 1) if cells.count("") < len(cells)
    }
    for (row, column), error in looks.errors.items():
        cells = rows.setdefault(row, [])
        cells += [""] * (looks.reach[1] - len(cells))
        cells[column] = error
    page.rows, page.marks = dict(sorted(rows.items())), looks.struck
    for (row, column), number_format in looks.formats.items():
        if re.fullmatch(r"-?[0-9.]+", number := page.text((row, column))):
            page.rows[row][column] = with_its_sign(number, number_format)
    for row, cells in page.rows.items() if looks.hidden_rows or looks.hidden_columns else ():
        hidden = (
            at
            for at, text in enumerate(cells)
            if text and (row in looks.hidden_rows or at in looks.hidden_columns)
        )
        page.marks.update({(row, at): Mark.HIDDEN for at in hidden})


def _merge(page: Page, ranges: Iterable[tuple[Spot, Spot]], source: str) -> None:
    rows, covered = list(page.rows), 0
    for (above, column), (last, _) in ranges:
        if page.text(top := (above + 1, column)):
            below = rows[bisect_right(rows, above + 1) : bisect_right(rows, last + 1)]
            if (covered := covered + len(below)) > MOST_MERGED:
                raise InputError(f"{source}: has more than the limit of {MOST_MERGED:,} merged cells")
            page.merged.update({(row, column): top for row in below})


def _text(value: object) -> str:
    """A spreadsheet keeps turnout 7 as 7.0."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)
