"""Reads the looks of an xlsx file's sheets. Libraries that give them make an object for every merged cell."""

import posixpath
import re
from collections.abc import Iterator
from functools import reduce
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from app.files.looks import Looks, shows_a_sign, shows_nothing, strike_of
from app.files.page import Mark, Spot, TooManyRowsError

LEAST_SHOWN = {"ht": 3.0, "width": 0.5}  # in points, and in characters
MOST_COLUMNS = 16_384
NO_VALUE = "#N/A"  # for a formula that was saved without its result
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,7})\$?(\d{1,10})")
_HEADER_CODES = re.compile(r'&"[^"]*"|&K[0-9A-Fa-f]{6}|&\d+|&[A-Z]')
_PAGE_NUMBER = re.compile(r"(?:[第共页/，,\s]|page|of)*", re.IGNORECASE)


class XlsxLooks:
    def __init__(self, archive: ZipFile, source: str, most_rows: int) -> None:
        self._archive, self._source, self._most_rows = archive, source, most_rows
        links = self._links_of("xl/workbook.xml")
        self._members = {
            sheet.get("name"): links[value]
            for sheet in self._xml("xl/workbook.xml").iterfind(".//{*}sheet")
            for key, value in sheet.items()
            if key.endswith("}id")
        }
        styles = self._xml("xl/styles.xml")
        fonts = [_is_struck(font) for font in styles.iterfind("{*}fonts/{*}font")]
        codes = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/{*}numFmt")}
        struck_fonts = {str(number) for number, struck in enumerate(fonts) if struck}
        kept = {str(n): style for n, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))}
        self._struck = {n for n, style in kept.items() if style.get("fontId") in struck_fonts}
        formats = {n: codes.get(style.get("numFmtId"), "") for n, style in kept.items()}
        self._formats = {n: code for n, code in formats.items() if shows_a_sign(code)}
        self._blank = {n for n, code in formats.items() if shows_nothing(code)}
        self._striking = {
            str(n) for n, rule in enumerate(styles.iterfind("{*}dxfs/{*}dxf")) if any(map(_is_struck, rule))
        }
        strings = self._read("xl/sharedStrings.xml")
        texts = fromstring(strings) if strings and (self._struck or b"strike" in strings) else ()
        self._rich = {str(n): text for n, text in enumerate(texts) if text.find("{*}r") is not None}

    def of(self, sheet: str) -> Looks:
        looks, row, filled = Looks(), 0, 0
        with self._archive.open(member := self._members[sheet]) as file:
            for _, element in iterparse(file):
                tag = element.tag.rpartition("}")[2]
                if tag == "row":
                    row = int(element.get("r", row + 1))
                    filled += self._take_row(looks, row, element)
                    if filled > self._most_rows:
                        raise TooManyRowsError(self._source, self._most_rows)
                    element.clear()
                elif tag == "col" and _is_hidden(element, "width"):
                    first, last = (int(element.get(key, 0)) for key in ("min", "max"))
                    if first - 1 not in looks.hidden_columns:
                        looks.hidden_columns.update(range(max(first - 1, 0), min(last, MOST_COLUMNS)))
                elif tag == "cfRule":
                    looks.strikes_by_rule |= element.get("dxfId") in self._striking
                elif tag.endswith(("Header", "Footer")):
                    text = _HEADER_CODES.sub(" ", element.text or "")
                    looks.loose += [] if _PAGE_NUMBER.fullmatch(text) else [text]
        looks.loose += filter(str.strip, self._comments_and_boxes(member))
        return looks

    def _take_row(self, looks: Looks, row: int, cells: Element) -> bool:
        """Returns whether it holds anything."""
        if _is_hidden(cells, "ht"):
            looks.hidden_rows.add(row)
        column, filled = -1, False
        for cell in cells:
            row, column = _spot_of(cell.get("r", "")) or (row, column + 1)
            if len(cell):
                filled, looks.reach = True, (max(looks.reach[0], row), max(looks.reach[1], column + 1))
                self._take_cell(looks, (row, column), cell)
        return filled

    def _take_cell(self, looks: Looks, spot: Spot, cell: Element) -> None:
        style, kind, last = cell.get("s", "0"), cell.get("t"), cell[-1]
        has_no_result = cell[0].tag.endswith("}f") and (len(cell) == 1 or not (last.text or kind == "str"))
        if kind == "e" or has_no_result:
            looks.errors[spot] = NO_VALUE if has_no_result else last.text or NO_VALUE
        if style in self._formats and kind in (None, "n"):
            looks.formats[spot] = self._formats[style]
        rich = self._rich.get(last.text or "") if kind == "s" else last if kind == "inlineStr" else None
        runs = [] if rich is None else [run.find("{*}rPr") for run in rich.iterfind("{*}r")]
        struck = [style in self._struck if font is None else _is_struck(font) for font in runs or [None]]
        if mark := strike_of(struck) or (Mark.HIDDEN if style in self._blank else None):
            looks.struck[spot] = mark

    def _comments_and_boxes(self, member: str) -> Iterator[str]:
        for linked in set(self._links_of(member).values()):
            if re.search(r"/(comments?\d*|drawing\d*)\.xml$", linked):
                part = self._xml(linked)
                for holder in (*part.iterfind(".//{*}comment"), *part.iterfind(".//{*}txBody")):
                    text = "".join(piece.text or "" for piece in holder.iterfind(".//{*}t"))
                    yield f"{holder.get('ref')}: {text}" if holder.get("ref") else text

    def _links_of(self, member: str) -> dict[str | None, str]:
        folder, name = posixpath.split(member)
        return {
            link.get("Id"): posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
            for link in self._xml(f"{folder}/_rels/{name}.rels")
        }

    def _read(self, member: str) -> bytes:
        try:
            return self._archive.read(member)
        except KeyError:
            return b""

    def _xml(self, member: str) -> Element:
        return fromstring(self._read(member) or b"<none/>")


def _spot_of(address: str) -> Spot | None:
    if not (parts := _ADDRESS.fullmatch(address)):
        return None
    return int(parts[2]), reduce(lambda sum_, letter: 26 * sum_ + ord(letter) - 64, parts[1].upper(), 0) - 1


def _is_hidden(element: Element, size: str) -> bool:
    """A row or a column that has been dragged shut shows no more than a hidden one."""
    return element.get("hidden") in ("1", "true") or float(element.get(size, "inf")) < LEAST_SHOWN[size]


def _is_struck(font: Element) -> bool:
    strike = font.find("{*}strike")
    return strike is not None and strike.get("val") not in ("0", "false")
