"""Reads the rows of a surveyor's table (VSTR 8.4.2). docs/site-engineers/importing.md describes the table."""

import re
from collections.abc import Mapping, Sequence
from enum import Enum
from pathlib import Path
from typing import NamedTuple, TypeVar

from app.engineering.importers.coordinates import Coordinates, degrees_from_text
from app.errors import InputError
from app.files.tables import Row, heading_key, read_table
from app.station.open_line import post_from_text

LIMIT_MB = 10
MAX_ROWS = 50_000
MAX_NAME = 40

HEADINGS = {
    "line": ("track", "线别", "线路", "线路名称", "股道"),
    "type": ("kind", "object", "类型", "类别", "点类型"),
    "name": ("名称", "编号", "点名"),
    "latitude": ("lat", "b", "纬度"),
    "longitude": ("lon", "lng", "long", "l", "经度"),
    "x": ("northing", "north", "北坐标", "纵坐标", "x坐标"),
    "y": ("easting", "east", "东坐标", "横坐标", "y坐标"),
    "height": ("elevation", "h", "z", "高程"),
    "direction": ("facing", "方向"),
    "section": ("区段", "区段名称", "轨道区段"),
    "section_length": ("区段长度",),
    "frog": ("辙叉号",),
    "speed": ("speed_limit", "限速"),
    "kilometre": ("kilometer", "km", "公里标", "里程"),
}


class Type(Enum):
    """Each value is the type's spellings."""

    POINT = ("point", "curve", "curve_point", "测点", "曲线点", "线路点")
    JOINT = ("joint", "insulated_joint", "绝缘节")
    TURNOUT = ("turnout", "switch", "道岔")
    DIAMOND = ("diamond", "crossing", "菱形交叉", "交叉")
    BUFFER_STOP = ("buffer_stop", "车挡", "土挡", "尽头线车挡")
    OPEN_END = ("open_end", "测绘终点")
    SIGNAL = ("signal", "shunting_signal", "信号机", "调车信号机")
    STARTER = ("starter", "出站信号机", "出站兼调车信号机")
    HOME = ("home", "home_signal", "进站信号机")
    STATION_LIMIT = ("station_limit", "站界", "站界标")
    STOP_SIGN = ("stop_sign", "stop_point", "停车点", "一度停车", "一度停车点")
    CATENARY_END = ("catenary_end", "接触网终点", "接触网终点标")
    MARKER = ("marker", "boundary", "division", "分界点", "分区点")


ON_THE_RAILS = (Type.POINT, Type.JOINT, Type.TURNOUT, Type.DIAMOND, Type.BUFFER_STOP, Type.OPEN_END)
DIRECTIONS = {
    True: ("along", "forward", "顺", "顺向", "正向"),
    False: ("against", "backward", "逆", "逆向", "反向"),
}

Value = TypeVar("Value")


class Surveyed(NamedTuple):
    row: Row
    line: str
    type: Type
    name: str
    point: tuple[float, ...]
    along: bool  # for what stands beside the line: whether it faces moves in the order of the rows
    kilometre: float | None

    def optional(self, column: str, low: float, high: float) -> float | None:
        if not self.row.text(column):
            return None
        if not low <= (value := self.row.number(column)) <= high:
            raise self.row.error(column, f"{value:g} is not between {low:g} and {high:g}")
        return value


def type_in(text: str) -> tuple[Type | None, str]:
    """The type that a code or a layer's name holds, and the rest of that text."""
    spellings = sorted(((word, kind) for kind in Type for word in kind.value), key=lambda pair: -len(pair[0]))
    for word, kind in spellings:
        if found := re.search(
            word.replace("_", "[ _-]?") + ("s?" if word.isascii() else ""), text, re.IGNORECASE
        ):
            return kind, (text[: found.start()] + text[found.end() :]).strip(" _-/")
    return None, text


def read_survey(path: Path, coordinates: Coordinates) -> list[Surveyed]:
    required = [("line", "type", "latitude", "longitude"), ("line", "type", "x", "y")]
    rows: list[Surveyed] = []
    for row in read_table(path, LIMIT_MB, HEADINGS, required):
        if len(rows) == MAX_ROWS:
            raise InputError(f"{path}: has more than the limit of {MAX_ROWS:,} rows")
        # Merged cells leave the line's name only on its first row.
        rows.append(_surveyed(row, row.text("line") or (rows[-1].line if rows else ""), coordinates))
    if not rows:
        raise InputError(f"{path}: has no rows under its headings")
    return rows


def _surveyed(row: Row, line: str, coordinates: Coordinates) -> Surveyed:
    kind = _one_of(row, "type", {kind: kind.value for kind in Type})
    name = row.text("name")
    if not line:
        raise row.error("line", "is empty")
    if not name and kind not in (Type.POINT, Type.JOINT, Type.OPEN_END):
        raise row.error("name", "is empty")
    for column in ("line", "name", "section"):
        if len(row.text(column)) > MAX_NAME:
            raise row.error(column, f"is longer than {MAX_NAME} characters")
    faces = kind not in ON_THE_RAILS and (kind is not Type.MARKER or row.text("direction"))
    kilometre = post_from_text(row.text("kilometre").replace(",", "."))
    if row.text("kilometre") and kilometre is None:
        raise row.error("kilometre", f"{row.text('kilometre')!r} is not a post like K12+345")
    height = (row.number("height"),) if row.text("height") else ()
    point = (*_place(row, coordinates), *height)
    return Surveyed(
        row, line, kind, name, point, _one_of(row, "direction", DIRECTIONS) if faces else True, kilometre
    )


def _place(row: Row, coordinates: Coordinates) -> tuple[float, float]:
    if coordinates.projected:
        column, east, north = "x, y", row.number("y"), row.number("x")
    elif row.text("x") and not row.text("latitude"):
        raise row.error("x", "is a plane coordinate: name its system with --crs, such as EPSG:4549")
    else:
        column, east, north = (
            "latitude, longitude",
            _angle(row, "longitude", "EW"),
            _angle(row, "latitude", "NS"),
        )
    try:
        return coordinates.to_degrees(east, north)
    except ValueError as error:
        raise row.error(column, str(error)) from error


def _angle(row: Row, column: str, hemispheres: str) -> float:
    try:
        return degrees_from_text(row.text(column), hemispheres)
    except ValueError as error:
        raise row.error(column, str(error)) from error


def _one_of(row: Row, column: str, spellings: Mapping[Value, Sequence[str]]) -> Value:
    key = heading_key(row.text(column))
    for value, words in spellings.items():
        if key in map(heading_key, words):
            return value
    known = ", ".join(
        f"{words[0]} ({next(w for w in words if not w.isascii())})" for words in spellings.values()
    )
    raise row.error(
        column, f"{row.text(column)!r} is not one of {known}" if key else f"is empty; use one of {known}"
    )
