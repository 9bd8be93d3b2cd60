"""Which record files have expired. Age is counted in the days recorded since, so that no clock can shorten it."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import date, timedelta
from itertools import pairwise, takewhile
from pathlib import Path
from typing import NamedTuple

from app.recording.database import Keyring
from app.recording.files import named
from app.recording.schema import SUFFIX
from app.recording.sequence import Heading, series_in

DAY = re.compile(r".*-(\d{8})-\d{6}([+-]\d{4})?-\d+")
LONGEST_PAUSE = timedelta(31)  # a longer one may be the clock's jump, and no new day
OTHER_CLOCK = timedelta(366)  # the days on each side of such a gap are not added up


class _Dated(NamedTuple):
    day: date
    path: Path
    mark: str = ""
    beside: str = ""


def expired_files(
    folder: Path,
    days: int,
    today: date,
    keyring: Keyring,
    kept: Collection[str] = (),
    sources: Collection[str] | None = None,
) -> list[Path]:
    """Only ever the start of a series, so that what stays is still one chain. `kept` are names that must stay.

    `sources` is for a folder that hosts may share. Only their series expire then, and nothing by its name alone.
    """
    found = [one for one in series_in(folder, keyring) if sources is None or one[0].name.source in sources]
    ordered = [_dated(series) for series in found if series[0].series is not None]
    outlived = [_outlived(files, days, today) for files in ordered]
    marks = {mark for files in outlived for file in files for mark in file.beside.splitlines()}
    expired: list[_Dated] = []
    for files, own in zip(ordered, outlived, strict=True):
        old = max(own, _marked(files, marks, days, today), key=len)
        expired += takewhile(lambda file: file.path.name not in kept, old)
    if sources is None:
        unread = [file for series in found if series[0].series is None for file in _dated(series)]
        by_name = [_Dated(day, p) for p in folder.glob(f"*{SUFFIX}") if not named(p) and (day := day_of(p))]
        if ordered:
            old = [file for file in unread if _marked([file], marks, days, today)]
        else:  # there is nothing but dates to go by
            old, by_name = [], by_name + unread
        old += _by_dates(sorted(by_name), [files[-1].day for files in outlived if files], days, today)
        expired += (file for file in old if file.path.name not in kept)
    return [file.path for file in expired]


def day_of(path: Path) -> date | None:
    """None for a file that someone has renamed, which never expires."""
    with suppress(ValueError):
        return date.fromisoformat(name[1]) if (name := DAY.fullmatch(path.stem)) else None
    return None


def _dated(series: Sequence[Heading]) -> list[_Dated]:
    return [_Dated(one.name.began.date(), one.path, one.mark, one.beside) for one in series]


def _outlived(files: Sequence[_Dated], days: int, today: date) -> list[_Dated]:
    """Those after which more than `days` new days have begun. Today is not yet a whole one."""
    seen: set[date] = set()
    begun: set[date] = set()
    for index in reversed(range(len(files))):
        if (day := files[index].day) > today:
            continue
        begun |= {later for later in seen - begun if timedelta(0) < later - day <= LONGEST_PAUSE}
        seen.add(day)
        if len(begun) > days and _most_by_one_clock(begun) > days:
            return _before_recent(files[: index + 1], days, today)
    return []


def _most_by_one_clock(days: Collection[date]) -> int:
    most = count = 1
    for before, after in pairwise(sorted(days)):
        count = 1 if after - before > OTHER_CLOCK else count + 1
        most = max(most, count)
    return most


def _marked(files: Sequence[_Dated], marks: Collection[str], days: int, today: date) -> list[_Dated]:
    """A series that is short or has ended, such as the depot's tests, goes with a file that was begun after it.

    Its own dates cannot say how old it is, since an unset clock may give any date.
    """
    count = max((number for number, file in enumerate(files, 1) if file.mark in marks), default=0)
    return _before_recent(files[:count], days, today)


def _by_dates(
    files: Sequence[_Dated], expired_days: Collection[date], days: int, today: date
) -> list[_Dated]:
    as_old = [file for file in files if any(file.day <= day for day in expired_days)]
    return max(_outlived(files, days, today), as_old, key=len)


def _before_recent(files: Sequence[_Dated], days: int, today: date) -> list[_Dated]:
    return list(takewhile(lambda file: not 0 <= (today - file.day).days <= days, files))
