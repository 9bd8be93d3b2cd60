"""The time of a row in a log, whether it stands in one column or in several."""

import re
from datetime import UTC, datetime, timedelta, timezone
from typing import NamedTuple

from app.files.tables import Row

PARTS = {
    "year": ("年",),
    "month": ("月",),
    "day": ("日",),
    "hour": ("时",),
    "minute": ("分",),
    "second": ("秒",),
}
NO_DAY = "2000-01-01"  # stands in where a log gives the clock alone

_DATE = r"(?P<year>\d{4})(?:[-/.年](?P<month>\d\d?)[-/.月](?P<day>\d\d?)日?|(?P<packed>\d{4}))"
_CLOCK = r"(\d\d?)[:时点](\d\d?)[:分](\d\d?)([.,]\d+)?秒?|(\d\d)(\d\d)(\d\d)(\.\d+)?"
_MOMENT = re.compile(rf"(?:{_DATE}[T_ ]?\s*)?(?:{_CLOCK})\s*(?P<zone>Z|(?:UTC|GMT)?(?:[+-][\d:]+)?)")
_TWELVE_HOURS = re.compile(r"(上午|下午)\s*(\d\d?)")
_SINCE_1970 = re.compile(r"(1\d{9})(?:\.?(\d{3})|\.(\d+))?")
_BEIJING = re.compile(r"北京|beijing|bjt|(?:utc|gmt) ?\+ ?0?8", re.IGNORECASE)


class Moment(NamedTuple):
    utc: datetime
    has_a_day: bool
    text: str


def moment_in(row: Row) -> Moment:
    """The year must come first: 01/02/2024 is two different days. With no zone, a time is UTC."""
    text = _written(row)
    try:
        if count := _SINCE_1970.fullmatch(text):
            return Moment(
                datetime.fromtimestamp(float(f"{count[1]}.{count[2] or count[3] or 0}"), UTC), True, text
            )
        if not (parts := _MOMENT.fullmatch(_TWELVE_HOURS.sub(_in_24_hours, text))):
            raise ValueError(text)
        hour, minute, second, fraction = parts.group(5, 6, 7, 8) if parts[5] else parts.group(9, 10, 11, 12)
        month, day = (packed[:2], packed[2:]) if (packed := parts["packed"]) else parts.group("month", "day")
        date = f"{parts['year']}-{month:0>2}-{day:0>2}" if parts["year"] else NO_DAY
        zone = re.sub(r"^(?:UTC|GMT)(?=[+-])", "", parts["zone"]).replace("UTC", "Z").replace("GMT", "Z")
        zone = re.sub(r"^([+-])(\d)$", r"\g<1>0\2", zone) if zone else ""
        moment = datetime.fromisoformat(f"{date}T{hour:0>2}:{minute:0>2}:{second:0>2}{fraction or ''}{zone}")
        if not moment.tzinfo:
            hours = 8 if _BEIJING.search(row.headings.get("timestamp", "")) else 0
            moment = moment.replace(tzinfo=timezone(timedelta(hours=hours)))
        return Moment(moment.astimezone(UTC), bool(parts["year"]), text)
    except (ValueError, OverflowError) as error:
        lost = (
            "; a spreadsheet may have dropped its seconds"
            if re.search(r"(^|[ T])\d\d?:\d\d(\.\d)?$", text)
            else ""
        )
        raise row.error(
            "timestamp", f"{text[:60]!r} is not a time like 2026-03-01T08:00:00.400{lost}"
        ) from error


def _in_24_hours(match: re.Match[str]) -> str:
    return str(int(match[2]) % 12 + (12 if match[1] == "下午" else 0))


def _written(row: Row) -> str:
    clock = row.text("timestamp") or (
        ":".join(map(row.text, ("hour", "minute", "second"))) if row.text("hour") else ""
    )
    if len(clock) > 9 and re.match(r"\d{4}[-/.年]\d\d?[-/.月]|\d{8}", clock):
        return clock
    date = row.text("date") or "-".join(filter(None, map(row.text, ("year", "month", "day"))))
    # A workbook drops the zeros before 080000, and gives a date with its midnight.
    clock = re.sub(r"^\d{1,5}(?=\.|$)", lambda digits: digits[0].zfill(6), clock) if date else clock
    return f"{date.removesuffix(' 00:00:00')} {clock}".strip()
