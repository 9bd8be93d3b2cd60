"""A log with a row for each fix."""

import re
from collections.abc import Iterable
from datetime import timedelta

from app.files.angles import OFFSET_DATUM, PACKED, degrees_in
from app.files.tables import Row
from app.files.tally import Tally
from app.protocols.fix import Fix, Quality
from app.protocols.logs.logged_fix import IN_SATELLITE_DEGREES, LoggedFix
from app.protocols.logs.qualities import quality_in
from app.protocols.logs.times import PARTS, moment_in

HEADINGS = {
    "timestamp": (
        *("time", "utc", "时间", "datetime", "utc_time", "日期时间"),
        *("UTC时间", "北京时间", "定位时间", "采集时间", "记录时间", "时刻"),
    ),
    "date": ("utc_date", "日期", "UTC日期"),
    **PARTS,
    "latitude": ("lat", "纬度", "北纬", "latitude N/S"),
    "longitude": ("lon", "lng", "long", "经度", "东经", "longitude E/W"),
    "north_south": ("N/S", "ns", "lat_dir", "纬度方向"),
    "east_west": ("E/W", "ew", "lon_dir", "经度方向"),
    "position_type": ("quality", "定位类型", "fix_quality", "gps_quality", "定位质量", "解类型"),
    "solution_status": ("定位状态", "解状态"),
    "validity": ("valid", "status", "fix_status", "有效性"),
    "datum": ("crs", "坐标系", "坐标系统", "基准"),
}
REQUIRED = [("timestamp", "latitude", "longitude"), ("hour", "minute", "second", "latitude", "longitude")]
NOTHING = ("", "-", "--", "nan", "null", "none", "n/a", "无")
DAY = timedelta(days=1)

_SATELLITE_DATUM = re.compile(r"wgs|2000|etrs|4326|4490|^$", re.IGNORECASE)
_OLD_DATUM = re.compile(r"西安|北京.?(?:19)?54|xi.?an|(?:beijing|bj).?(?:19)?54|54坐标|80坐标", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?[\d.,]+(?:[eE][+-]?\d+)?")


def from_rows(rows: Iterable[Row], left: Tally) -> list[LoggedFix]:
    log: list[LoggedFix] = []
    first = last = None
    for row in rows:
        if _is_a_note(row):
            left.leave("rows have no time, and were not read", row.place)
            continue
        utc, has_a_day, text = moment_in(row)
        if last and not has_a_day:
            utc += DAY * round((last - utc) / DAY)
        if last and utc < last:
            raise row.error("timestamp", f"{text} is earlier than the row before; sort by time")
        first, last = first or utc, utc
        lat, lon, quality = _place(row, left)
        fix = Fix(
            day=utc.date() if has_a_day else None,
            second=utc.hour * 3600 + utc.minute * 60 + utc.second + utc.microsecond / 1e6,
            lat=lat,
            lon=lon,
            quality=quality,
        )
        log.append(LoggedFix((utc - first).total_seconds(), text, fix))
    return log


def _is_a_note(row: Row) -> bool:
    """As a signature or a total under the table."""
    when = "".join(row.cells.get(column, "") for column in ("date", "timestamp", "year", "hour"))
    where = row.cells.get("latitude", "") + row.cells.get("longitude", "")
    return not any(map(str.isdigit, when or where)) or not (
        when[:1].isdigit() or any(map(str.isdigit, where))
    )


def _place(row: Row, left: Tally) -> tuple[float, float, Quality]:
    """In an outage, a logger leaves the position empty or writes zeros."""
    if (quality := quality_in(row)) is None:
        left.leave_named("statuses that were taken as no fix", [row.text("solution_status")], row.place)
        quality = Quality.INVALID
    if not _SATELLITE_DATUM.search(datum := row.text("datum")):
        raise row.error("datum", f"is {datum[:40]}; {IN_SATELLITE_DEGREES}")
    if (validity := row.text("validity")) and quality:
        left.leave_named("statuses that were taken as a fix", [validity], row.place)
    missing = [row.text(column).casefold() in NOTHING for column in ("latitude", "longitude")]
    if all(missing) or (any(missing) and quality is Quality.INVALID):
        lat = lon = 0.0
    else:
        lat, lon = _degrees(row, "latitude", "north_south"), _degrees(row, "longitude", "east_west")
    if quality is Quality.INVALID or lat == lon == 0:
        left.leave("rows have no fix", row.place)
        return lat, lon, Quality.INVALID
    return lat, lon, quality


def _degrees(row: Row, column: str, side_column: str) -> float:
    limit, sides = (90, "NS") if column == "latitude" else (180, "EW")
    text, heading = row.text(column), row.headings.get(column, "")
    if _OLD_DATUM.search(heading):
        raise row.error(column, f"is headed {heading}; {IN_SATELLITE_DEGREES}")
    is_plain = _NUMBER.fullmatch(text) or not any(map(str.isdigit, text))
    if is_plain and not (PACKED.search(heading) or OFFSET_DATUM.search(heading)):
        angle = row.number(column)
    else:
        angle = degrees_in(row, column, sides)
    if abs(angle) > limit:
        doubt = "is it in degrees?" if abs(angle) > 180 else "are latitude and longitude swapped?"
        raise row.error(column, f"{angle:g} is beyond ±{limit}°; {doubt}")
    side = row.text(side_column)[:1].upper().translate(str.maketrans("北南东西", "NSEW"))
    if side not in sides:
        raise row.error(side_column, f"must be {sides[0]} or {sides[1]}")
    return -abs(angle) if side == sides[1] else angle
