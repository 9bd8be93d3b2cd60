"""Writes a table that a spreadsheet opens with its Chinese intact, and with every text still text."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

from app.errors import InputError

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")

Cell = str | int | None


def write_table(path: Path, rows: Iterable[Sequence[Cell]]) -> None:
    """As xlsx if the name says so, and otherwise as CSV."""
    try:
        if path.suffix.lower() == ".xlsx":
            return _write_workbook(path, rows)
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            return csv.writer(file).writerows([_as_text(cell) for cell in row] for row in rows)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


def _as_text(cell: Cell) -> Cell:
    risky = isinstance(cell, str) and cell.lstrip(" ").startswith(FORMULA_STARTS)
    return f"'{cell}" if risky else cell


def _write_workbook(path: Path, rows: Iterable[Sequence[Cell]]) -> None:
    import xlsxwriter  # most runs write none

    with path.open("wb") as file, xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        page = book.add_worksheet()
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                if cell is not None:
                    (page.write_string if isinstance(cell, str) else page.write_number)(down, across, cell)
        page.autofit()
