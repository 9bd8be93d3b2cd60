"""Which record files have expired. Age is counted in the days recorded since, so that no clock can shorten it."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from datetime import date, timedelta
from itertools import pairwise, takewhile
from pathlib import Path
from typing import NamedTuple

from app.recording.database import Keyring
from app.recording.files import named
from app.recording.schema import SUFFIX
from app.recording.sequence import series_in

DAY = re.compile(r".*-(\d{8})-\d{6}([+-]\d{4})?-\d+")
LONGEST_PAUSE = timedelta(31)  # a longer one may be the clock's jump, and no new day
OTHER_CLOCK = timedelta(366)  # the days on each side of such a gap are not added up


class _Dated(NamedTuple):
    day: date
    path: Path


def expired_files(
    folder: Path, days: int, today: date, keyring: Keyring, kept: Collection[str] = ()
) -> list[Path]:
    """Only ever the start of a series, so that what stays is still one chain. `kept` are names that must stay."""
    all_series = list(_series(folder, keyring))
    outlived = [_outlived(files, days, today) for files, _ in all_series]
    last_days = [files[-1].day for files in outlived if files]
    expired: list[_Dated] = []
    for (files, is_in_order), own in zip(all_series, outlived, strict=True):
        others = (_as_old_as(files, day, today, is_in_order) for day in last_days if not own)
        old = max([own, *others], key=len)
        expired += (takewhile if is_in_order else filter)(lambda file: file.path.name not in kept, old)
    return [file.path for file in expired]


def day_of(path: Path) -> date | None:
    """None for a file that someone has renamed, which never expires."""
    with suppress(ValueError):
        return date.fromisoformat(name[1]) if (name := DAY.fullmatch(path.stem)) else None
    return None


def _series(folder: Path, keyring: Keyring) -> Iterator[tuple[list[_Dated], bool]]:
    """Each with whether its files gave their order themselves."""
    by_name = [path for path in folder.glob(f"*{SUFFIX}") if not named(path)]
    for series in series_in(folder, keyring):
        if series[0].series is None:
            by_name += (heading.path for heading in series)
        else:
            yield [_Dated(heading.name.began.date(), heading.path) for heading in series], True
    yield sorted(_Dated(day, path) for path in by_name if (day := day_of(path))), False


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
            return list(takewhile(lambda file: not 0 <= (today - file.day).days <= days, files[: index + 1]))
    return []


def _most_by_one_clock(days: Collection[date]) -> int:
    most = count = 1
    for before, after in pairwise(sorted(days)):
        count = 1 if after - before > OTHER_CLOCK else count + 1
        most = max(most, count)
    return most


def _as_old_as(files: Sequence[_Dated], day: date, today: date, is_in_order: bool) -> list[_Dated]:
    """A series that is short or has ended, such as the depot's tests, goes with the same days of another.

    A file that is dated long before them stays, since its clock may have been unset.
    """
    old = list(takewhile(lambda file: not day < file.day <= today, files))
    while old and not (old[-1].day <= day and (day - old[-1].day <= LONGEST_PAUSE or not is_in_order)):
        old.pop()
    return old
