"""Finds the cells of a plan that was saved or pasted as text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from itertools import chain, islice

from app.files.page import Page
from app.plans.hook_text import plain
from app.plans.sheet_columns import is_heading_row

DELIMITERS = "\t,;|，；"

_RULE = re.compile(r"\s*|[\s\-=_*+~.·|:`─-╿]{3,}|sep=.?")
_BARS = str.maketrans("│┃", "||")


def page_of(text: str, most_rows: int) -> Page:
    """It stops one row past the most."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    splits = [page for delimiter in DELIMITERS if (page := _split(text, delimiter, most_rows)).rows]
    headed = (p for p in splits if any(len(cells) > 1 and is_heading_row(cells) for cells in p.rows.values()))
    lines = _filled(((row, [line]) for row, line in enumerate(text.split("\n"), 1)), most_rows)
    return next(chain(headed, filter(_has_cells, splits)), lines)


def is_a_rule(cells: Sequence[str]) -> bool:
    """A line that is drawn with characters, or names the delimiter. The headings + and - are too few for one."""
    return bool(_RULE.fullmatch("".join(map(str.strip, cells))))


def _split(text: str, delimiter: str, most_rows: int) -> Page:
    text = text.translate(_BARS) if delimiter == "|" else text
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return (
            _filled(((reader.line_num, cells) for cells in reader), most_rows)
            if delimiter in text
            else Page()
        )
    except csv.Error:
        return Page()  # quotes that do not fit this delimiter


def _has_cells(page: Page) -> bool:
    """With no headings, as when the hooks alone are copied from a spreadsheet."""
    rows = page.rows.values()
    return any(len(cells) > 1 and re.fullmatch(r"\(?\w{1,4}\)?", plain(cells[0]) or "?") for cells in rows)


def _filled(lines: Iterable[tuple[int, list[str]]], most_rows: int) -> Page:
    return Page(rows=dict(islice((line for line in lines if not is_a_rule(line[1])), most_rows + 1)))
