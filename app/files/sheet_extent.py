"""How far a sheet of an xlsx file reaches. Loading one takes memory for every cell from A1 to there."""

import re
from functools import reduce
from xml.etree import ElementTree
from zipfile import ZipFile

_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,10})"[^<>]*+(?<!/)><(?!/)')


def reach_of(archive: ZipFile, sheet: str) -> tuple[int, int]:
    """Its rows and its columns. Zeros, where the file is not written as spreadsheets usually write it."""
    try:
        cells = _FILLED_CELL.findall(archive.read(_member_of(archive, sheet)))
    except (KeyError, ElementTree.ParseError):
        return 0, 0
    columns = (
        reduce(lambda sum_, letter: 26 * sum_ + letter - 64, name, 0) for name in {c for c, _ in cells}
    )
    return max((int(row) for _, row in cells), default=0), max(columns, default=0)


def _member_of(archive: ZipFile, sheet: str) -> str:
    book, links = (
        ElementTree.fromstring(archive.read(f"xl/{name}"))
        for name in ("workbook.xml", "_rels/workbook.xml.rels")
    )
    ids = {
        one.get("name"): value
        for one in book.iterfind(".//{*}sheet")
        for key, value in one.items()
        if key.endswith("}id")
    }
    target = {link.get("Id"): link.get("Target", "") for link in links}[ids[sheet]]
    return target[1:] if target.startswith("/") else f"xl/{target}"
