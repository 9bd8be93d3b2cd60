"""Reads a receiver's log: raw NMEA, or a table with a row for each fix."""

import re
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from app.errors import InputError
from app.files.tables import Row, read_rows
from app.files.text import decode_text, read_bytes
from app.protocols import nmea
from app.protocols.fix import Fix, Quality

LIMIT_MB = 200

HEADINGS = {
    "timestamp": ("time", "utc", "时间"),
    "latitude": ("lat", "纬度"),
    "longitude": ("lon", "lng", "经度"),
    "position_type": ("quality", "定位类型"),
    "solution_status": (),
}
# NovAtel's names for a solution, by how they begin.
POSITION_TYPES = {
    "NONE": Quality.INVALID,
    "SINGLE": Quality.SINGLE,
    "PSRDIFF": Quality.DIFFERENTIAL,
    "WAAS": Quality.DIFFERENTIAL,
    "NARROW_INT": Quality.RTK_FIXED,
    "WIDE_INT": Quality.RTK_FIXED,
    "L1_INT": Quality.RTK_FIXED,
    "NARROW_FLOAT": Quality.RTK_FLOAT,
    "L1_FLOAT": Quality.RTK_FLOAT,
    "PROPAGATED": Quality.RECKONED,
}
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?[T ]\s*(\d\d?)(:\d\d:\d\d.*)")


class LoggedFix(NamedTuple):
    at_s: float  # since the first fix; never goes back
    time: str  # as the log gives it
    fix: Fix


def read_gnss_log(path: Path) -> list[LoggedFix]:
    data = read_bytes(path, LIMIT_MB)
    if fixes := _nmea_fixes(data):
        return _from_nmea(fixes)
    text = decode_text(data, str(path))
    log = _from_nmea(_nmea_fixes(text.encode())) or _from_table(text, str(path))
    if not log:
        raise InputError(f"{path}: holds no fix")
    return log


def _nmea_fixes(data: bytes) -> list[Fix]:
    reader = nmea.Reader()
    return reader.feed(data) + reader.finish()


def _from_nmea(fixes: list[Fix]) -> list[LoggedFix]:
    log: list[LoggedFix] = []
    for fix in fixes:
        step_s = (fix.second - log[-1].fix.second) % nmea.DAY_S if log else 0.0
        # A clock that steps back a little has not gone forward a day.
        at_s = (log[-1].at_s if log else 0.0) + (step_s if step_s < nmea.DAY_S / 2 else 0.0)
        log.append(LoggedFix(at_s, fix.time_text, fix))
    return log


def _from_table(text: str, source: str) -> list[LoggedFix]:
    log: list[LoggedFix] = []
    first = None
    for row in read_rows(text, source, HEADINGS, required=[("timestamp", "latitude", "longitude")]):
        utc = _utc(row)
        first = first or utc
        at_s = (utc - first).total_seconds()
        if log and at_s < log[-1].at_s:
            raise row.error(
                "timestamp", f"{row.text('timestamp')} is earlier than the row before; sort by time"
            )
        fix = Fix(
            day=utc.date(),
            second=utc.hour * 3600 + utc.minute * 60 + utc.second + utc.microsecond / 1e6,
            lat=_degrees(row, "latitude", 90),
            lon=_degrees(row, "longitude", 180),
            quality=_quality(row),
        )
        log.append(LoggedFix(at_s, row.text("timestamp"), fix))
    return log


def _utc(row: Row) -> datetime:
    """The year must come first: 01/02/2024 is two different days. A time with no zone is UTC."""
    text = row.text("timestamp")
    try:
        if not (parts := _YEAR_FIRST.fullmatch(text)):
            raise ValueError(text)
        moment = datetime.fromisoformat("{}-{:0>2}-{:0>2}T{:0>2}{}".format(*parts.groups()))
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError) as error:
        raise row.error("timestamp", f"{text!r} is not a time like 2026-03-01T08:00:00.400") from error


def _degrees(row: Row, column: str, limit: float) -> float:
    if abs(angle := row.number(column)) > limit:
        raise row.error(column, f"{angle:g} is beyond ±{limit}°; are latitude and longitude swapped?")
    return angle


def _quality(row: Row) -> Quality:
    text = row.text("position_type").upper()
    if row.text("solution_status").upper() not in ("", "SOL_COMPUTED"):
        return Quality.INVALID
    if not text:
        return Quality.SINGLE
    if re.fullmatch(r"[0-9]", text):
        return Quality(int(text))
    for name, quality in POSITION_TYPES.items():
        if text.startswith(name):
            return quality
    raise row.error(
        "position_type", f"{text!r} is neither a GGA number nor one of {', '.join(POSITION_TYPES)}"
    )
