"""Shifts, days and months, by the computer's own time zone."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta
from enum import StrEnum, auto
from typing import NamedTuple

from app.errors import InputError


class ClockTime:
    """As a file gives it."""

    def __init__(self, text: str) -> None:
        parts = re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)", unicodedata.normalize("NFKC", text).strip())
        if parts is None:
            raise ValueError(f'"{text}" is not a time of day, such as "08:00"')
        self.time = time(int(parts[1]), int(parts[2]))

    def __str__(self) -> str:
        return f"{self.time:%H:%M}"


USUAL_SHIFTS = (ClockTime("08:00"), ClockTime("20:00"))


class By(StrEnum):
    SHIFT = auto()
    DAY = auto()
    MONTH = auto()


class Period(NamedTuple):
    """In seconds since 1970. The end is not part of it."""

    from_s: float
    to_s: float

    def holds(self, time_s: float) -> bool:
        return self.from_s <= time_s < self.to_s

    def label(self, by: By) -> str:
        start = local(self.from_s)
        if by is By.SHIFT:
            return f"{start:%Y-%m-%d %H:%M}–{local(self.to_s):%H:%M}"
        return f"{start:%Y-%m-%d}" if by is By.DAY else f"{start:%Y-%m}"


EVER = Period(0.0, 2.0**33)


def local(time_s: float) -> datetime:
    return datetime.fromtimestamp(time_s, UTC).astimezone()


def moment_text(time_s: float) -> str:
    return f"{local(time_s):%Y-%m-%d %H:%M:%S.%f}"[:-5]


def midnight_s(day: date) -> float:
    return datetime.combine(day, time()).timestamp()


def period_at(time_s: float, by: By, shifts: Sequence[ClockTime] = USUAL_SHIFTS) -> Period:
    day = local(time_s).date()
    if by is By.DAY:
        return Period(midnight_s(day), midnight_s(day + timedelta(1)))
    if by is By.MONTH:
        first = day.replace(day=1)
        return Period(midnight_s(first), midnight_s((first + timedelta(32)).replace(day=1)))
    starts_s = [datetime.combine(day + timedelta(n), s.time).timestamp() for n in (-1, 0, 1) for s in shifts]
    return Period(max(s for s in starts_s if s <= time_s), min(s for s in starts_s if s > time_s))


def periods_over(span: Period, by: By, shifts: Sequence[ClockTime] = USUAL_SHIFTS) -> Iterator[Period]:
    time_s = span.from_s
    while time_s < span.to_s:
        yield (period := period_at(time_s, by, shifts))
        time_s = period.to_s


def parse_moment(text: str) -> float:
    """As people type one: 2026-03-02, 2026/3/2 8:30 or 2026年3月2日 08:30:15. With no zone it is local."""
    tidy = unicodedata.normalize("NFKC", text).strip()
    parts = re.fullmatch(r"(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?(?:[ T]*(\d\d?):(\d\d)(?::(\d\d))?)?", tidy)
    try:
        if parts:
            year, month, day, hour, minute, second = (int(part or 0) for part in parts.groups())
            time_s = datetime.combine(date(year, month, day), time(hour, minute, second)).timestamp()
        else:
            time_s = datetime.fromisoformat(tidy).timestamp()
        local(time_s)  # a zone can carry it beyond the year 9999, where it cannot be shown
        return time_s
    except (ValueError, OverflowError, OSError) as error:
        raise InputError(
            f'"{text}" is not a date or a time, such as 2026-03-02 or "2026-03-02 08:30"'
        ) from error
