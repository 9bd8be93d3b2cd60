"""How a sheet of a workbook is shown, which its values alone do not tell."""

import re
from dataclasses import dataclass, field

from app.files.page import Mark, Spot

_LITERALS = re.compile(r'(?:\[[^\]]*\]|[_*].|"[^"]*"|\\.|[-+ ]|[^\x00-\x7f])*(?=[0#?]|General)')
_NOT_SHOWN = re.compile(r'\[[^\]]*\]|[_*].|["\\ ¥￥$€£(]')


@dataclass
class Looks:
    reach: tuple[int, int] = (0, 0)  # the rows and the columns, from A1 to the last that is filled
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: dict[Spot, Mark] = field(default_factory=dict)  # or hidden by their format
    formats: dict[Spot, str] = field(default_factory=dict)  # of numbers that are shown with a sign
    errors: dict[Spot, str] = field(default_factory=dict)
    loose: list[str] = field(default_factory=list)
    strikes_by_rule: bool = False  # a conditional format may strike cells out


def strike_of(runs: list[bool]) -> Mark | None:
    """`runs` say for each piece of a cell's text whether it is struck out."""
    return None if not any(runs) else Mark.STRUCK if all(runs) else Mark.PARTLY_STRUCK


def shows_nothing(number_format: str) -> bool:
    return number_format.replace('""', "").replace(" ", "") == ";;;"


def shows_a_sign(number_format: str) -> bool:
    signs = [*map(_sign_of, number_format.split(";")[:2]), ""]
    return bool(signs[0]) or signs[1] not in ("", "-")


def with_its_sign(number: str, number_format: str) -> str:
    """The format `+0;-0` shows 12 as +12. No digit is rounded away."""
    if re.search(r'0["\\]*\+"?000', number_format) and not number.startswith("-"):  # a post, as K6+463
        whole, point, fraction = number.partition(".")
        return f"{whole[:-3] or 0}+{whole[-3:]:0>3}{point}{fraction}"
    above, *others = map(_sign_of, number_format.split(";"))
    if not number.startswith("-"):
        return above + number
    return others[0] + number[1:] if others and others[0] else f"-{above}{number[1:]}"


def _sign_of(section: str) -> str:
    return _NOT_SHOWN.sub("", before[0]) if (before := _LITERALS.match(section[:80])) else ""
