"""Reads the rows of a surveyor's table (VSTR 8.4.2). docs/site-engineers/importing.md describes the table."""

import re
from collections.abc import Mapping, Sequence
from enum import Enum
from pathlib import Path
from typing import NamedTuple, TypeVar

from app.engineering.importers.coordinates import Coordinates
from app.errors import InputError
from app.files.angles import degrees_in
from app.files.tables import Row, Table, heading_key
from app.station.open_line import post_from_text

LIMIT_MB = 10
MAX_ROWS = 50_000
MAX_NAME = 40

HEADINGS = {
    "line": ("track", "线别", "线路", "线路名称", "线名", "股道", "股道号", "股道名称"),
    "type": ("kind", "object", "类型", "类别", "点类型", "设备类型", "属性"),
    "name": ("名称", "设备名称", "编号", "点名", "点号"),
    "latitude": ("lat", "b", "纬度", "纬度b", "北纬"),
    "longitude": ("lon", "lng", "long", "l", "经度", "经度l", "东经"),
    "x": (
        "northing",
        "north",
        "北坐标",
        "纵坐标",
        "x坐标",
        "坐标x",
        "北坐标x",
        "北坐标n",
        "n坐标",
        "n",
        "北",
    ),
    "y": ("easting", "east", "东坐标", "横坐标", "y坐标", "坐标y", "东坐标y", "东坐标e", "e坐标", "e", "东"),
    "height": ("elevation", "h", "z", "高程", "高程h", "标高", "轨面高程", "轨顶标高"),
    "direction": ("facing", "方向"),
    "section": ("区段", "区段名称", "轨道区段"),
    "section_length": ("区段长度",),
    "frog": ("辙叉号", "辙叉号数", "道岔号数"),
    "speed": ("speed_limit", "限速", "限制速度", "允许速度", "容许速度"),
    "kilometre": ("kilometer", "km", "chainage", "公里标", "里程", "桩号"),
}
REQUIRED = [("line", "type", "latitude", "longitude"), ("line", "type", "x", "y")]
OF_A_POINT = ("type", "latitude", "longitude", "x", "y")
NOTHING = ("-", "--", "—", "/", "无")
WRITTEN = {"frog": r"(?:1/|No\.? ?)?(\d\d?)[号#]?", "speed": r"≤?(\d{1,3}) ?km/h"}
OF_A_LIMIT = re.compile(r"速|speed|km/h", re.IGNORECASE)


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

    def given(self, column: str) -> str:
        return "" if (text := self.row.text(column)) in NOTHING else text

    def optional(self, column: str, low: float, high: float) -> float | None:
        if not (text := self.given(column)):
            return None
        written = re.fullmatch(WRITTEN.get(column, "(?!)"), text, re.IGNORECASE | re.ASCII)
        if not low <= (value := float(written[1]) if written else self.row.number(column)) <= high:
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
    return surveyed_in(Table(path, LIMIT_MB, HEADINGS, REQUIRED), path, coordinates)


def surveyed_in(table: Table, path: Path, coordinates: Coordinates) -> list[Surveyed]:
    if len(table.rows) > MAX_ROWS:
        raise InputError(f"{path}: has more than the limit of {MAX_ROWS:,} rows")
    rows: list[Surveyed] = []
    for row in (row for row in table.rows if not _is_a_footer(row)):
        # A table that was saved as text has the line's name only on its first row.
        rows.append(_surveyed(row, row.text("line") or (rows[-1].line if rows else ""), coordinates))
    if not rows:
        raise InputError(f"{path}: has no rows under its headings")
    for heading in filter(OF_A_LIMIT.search, {heading for row in rows for heading in row.row.unread}):
        raise InputError(f"{path}: the column {heading} may hold speed limits. Head it 限速, or delete it")
    for heading in {row.row.headings.get("speed", "") for row in rows}:
        if re.search(r"m/s|mph|米/秒", heading, re.IGNORECASE):
            raise InputError(f"{path}: the column {heading} must be in km/h")
    return rows


def _is_a_footer(row: Row) -> bool:
    """Signatures, a date or a remark. The table's report names it."""
    kind, *place = (row.cells.get(column, "") for column in OF_A_POINT)
    is_figure = (
        re.fullmatch(r"[^:年]{0,3}\d[^:年/]*", text) for text in (*place, row.cells.get("speed", ""))
    )
    return not (any(is_figure) or (type_in(kind)[0] and ":" not in kind))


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
    kilometre = _post(row)
    height = (row.number("height"),) if kind in ON_THE_RAILS and row.text("height") else ()
    point = (*_place(row, coordinates), *height)
    return Surveyed(
        row, line, kind, name, point, _one_of(row, "direction", DIRECTIONS) if faces else True, kilometre
    )


def _post(row: Row) -> float | None:
    """A design chainage has letters before its K, as DK12+345. A plain figure may yet prove to be in metres."""
    if (text := row.text("kilometre")) in ("", *NOTHING):
        return None
    if re.fullmatch(r"\d{1,8}(?:[.,]\d+)?", text):
        return float(text.replace(",", "."))
    bare = re.sub(r"^(?:改|[A-Z]{0,4})K", "", text.upper().replace(",", ".").replace(" ", ""))
    if (post := post_from_text(bare)) is None:
        raise row.error("kilometre", f"{text!r} is not a post like K12+345")
    return post


def _place(row: Row, coordinates: Coordinates) -> tuple[float, float]:
    if coordinates.projected:
        column, east, north = "x, y", row.number("y"), row.number("x")
    elif row.text("x") and not row.text("latitude"):
        raise row.error("x", "is a plane coordinate: name its system with --crs, such as EPSG:4549")
    else:
        column, east, north = (
            "latitude, longitude",
            degrees_in(row, "longitude", "EW"),
            degrees_in(row, "latitude", "NS"),
        )
    try:
        return coordinates.to_degrees(east, north)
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
