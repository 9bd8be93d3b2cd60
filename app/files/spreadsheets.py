"""Writes a table that a spreadsheet opens with its Chinese intact, and with every text still text."""

import csv
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import TextIO

from app.errors import InputError

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")

XLSX_ROWS = 1_048_576

Cell = str | float | None


def write_table(path: Path, rows: Iterable[Sequence[Cell]]) -> None:
    """As xlsx if the name says so, and otherwise as CSV."""
    try:
        if path.suffix.lower() == ".xlsx":
            return _write_workbook(path, rows)
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            return write_csv(file, rows)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


def write_csv(file: TextIO, rows: Iterable[Sequence[Cell]]) -> None:
    csv.writer(file).writerows([_as_text(cell) for cell in row] for row in rows)


def _as_text(cell: Cell) -> Cell:
    return f"'{cell}" if isinstance(cell, str) and _needs_an_apostrophe(cell) else cell


def text_written(cell: str) -> str:
    """The text for which `write_csv` wrote this cell."""
    return cell[1:] if cell.startswith("'") and _needs_an_apostrophe(cell[1:]) else cell


def _needs_an_apostrophe(text: str) -> bool:
    """One that has its own gets another, so that it reads back the same."""
    return text.lstrip(" '").startswith(FORMULA_STARTS)


def _write_workbook(path: Path, rows: Iterable[Sequence[Cell]]) -> None:
    import xlsxwriter  # most runs write none

    if len(rows := list(islice(rows, XLSX_ROWS + 1))) > XLSX_ROWS:
        raise InputError(f"{path}: a sheet holds {XLSX_ROWS:,} rows; choose a shorter time, or CSV")
    with path.open("wb") as file, xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        page = book.add_worksheet()
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                if cell is not None:
                    (page.write_string if isinstance(cell, str) else page.write_number)(down, across, cell)
        page.autofit()
