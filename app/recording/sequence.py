"""The order in which a host wrote its files. Their names cannot give it, because a clock can be wrong.

A file names the one before it, and carries on that one's series with the next serial. A host with no earlier file
begins a series. Release 0.1 wrote no series or serial, and named whichever file had the latest date.
A file also marks how far the other series in its folder had got, which shows that those files are older than it.
"""

import secrets
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from app.errors import InputError
from app.recording import chain
from app.recording.database import READ_ERRORS, Keyring
from app.recording.files import Named, files_of, named

_FACTS = "SELECT key, value FROM meta WHERE key IN ('previous', 'series', 'serial', 'run', 'first_cycle', 'beside')"


class Heading(NamedTuple):
    """What a file says of its place among the others."""

    name: Named
    previous: str = ""
    series: str | None = None  # None if the file cannot be read
    serial: int = 0
    run: str = ""
    first_cycle: int = 0
    beside: str = ""  # a mark to a line

    @property
    def path(self) -> Path:
        return self.name.path

    @property
    def mark(self) -> str:
        """More than its name, which an unset clock can give again."""
        return f"{self.path.name} {self.series} {self.serial}"


def series_in(folder: Path, keyring: Keyring, source: str | None = None) -> list[list[Heading]]:
    """Each in the order of writing. Files that cannot be read, and that no other names, make one by their names."""
    by_source: dict[str, list[Heading]] = {}
    for name in files_of(folder, source):
        by_source.setdefault(name.source, []).append(_heading(name, keyring))
    return [series for headings in by_source.values() for series in _sorted(headings)]


def succession(
    folder: Path, source: str, run: str, keyring: Keyring, after: Mapping[str, str] | None = None
) -> dict[str, str]:
    """For a new file's `meta`: the last file and how far it had got, so that its removal or shortening shows.

    `after` is what the writer remembers of its own last file, which the folder may have lost.
    """
    all_series = series_in(folder, keyring)
    place = _after_the_last(
        [series for series in all_series if series[0].name.source == source], run, keyring
    )
    if after and (place["series"] != after["series"] or int(place["serial"]) <= int(after["serial"])):
        place = dict(after)
    # Files that cannot be read have no order, so each of them is marked.
    ends = (end for series in all_series for end in (series if series[0].series is None else series[-1:]))
    marks = [end.mark for end in ends if (end.name.source, end.series) != (source, place["series"])]
    return {**place, "beside": "\n".join(marks)} if marks else place


def _after_the_last(own: Sequence[list[Heading]], run: str, keyring: Keyring) -> dict[str, str]:
    known = [series for series in own if series[-1].series is not None]
    if not known:
        return {"series": secrets.token_hex(8), "serial": "1"}
    series = max(known, key=lambda series: (series[-1].run == run, series[-1].name))
    last, head = series[-1], None
    with suppress(InputError, *READ_ERRORS), closing(keyring.open(last.path)[0]) as connection:
        head = chain.head_of(connection)
    return {
        "previous": last.path.name,
        "previous_seal": str(head or ""),
        "series": last.series or "",
        "serial": str(max(heading.serial for heading in series) + 1),
    }


def _heading(name: Named, keyring: Keyring) -> Heading:
    with suppress(OSError, InputError, ValueError, *READ_ERRORS):
        status = name.path.stat()
        return _read(name, keyring.keys, (status.st_ino, status.st_size, status.st_ctime_ns))
    return Heading(name)


@lru_cache(maxsize=4096)
def _read(name: Named, keys: frozenset[bytes | None], _unchanged: object) -> Heading:
    with closing(Keyring(keys).open(name.path)[0]) as connection:
        facts = {key: str(value) for key, value in connection.execute(_FACTS)}
    previous, series, run = (facts.get(key, "") for key in ("previous", "series", "run"))
    serial, first_cycle = (int(facts.get(key, 0)) for key in ("serial", "first_cycle"))
    return Heading(name, previous, series, serial, run, first_cycle, facts.get("beside", ""))


def _sorted(headings: Sequence[Heading]) -> Iterable[list[Heading]]:
    """Of one source."""
    headings = _with_unreadable_placed(headings)
    present = {heading.path.name for heading in headings}
    followers: dict[str, list[Heading]] = {}
    for heading in headings:
        if not heading.serial and heading.previous in present:
            followers.setdefault(heading.previous, []).append(heading)
    following = {heading.path for group in followers.values() for heading in group}
    starts = sorted((heading for heading in headings if heading.path not in following), key=_rank)
    by_series: dict[str | None, list[Heading]] = {}
    placed: set[Path] = set()
    for start in (*starts, *headings):  # the second time, for files that name each other in a ring
        waiting = [start]
        while waiting:
            if (heading := waiting.pop()).path not in placed:
                placed.add(heading.path)
                by_series.setdefault(start.series, []).append(heading._replace(series=start.series))
                waiting += reversed(_by_run(followers.get(heading.path.name, [])))
    return by_series.values()


def _with_unreadable_placed(headings: Sequence[Heading]) -> list[Heading]:
    next_of = {heading.previous: heading for heading in reversed(headings)}
    return [
        heading._replace(series=after.series, serial=max(after.serial - 1, 0))
        if heading.series is None and (after := next_of.get(heading.path.name))
        else heading
        for heading in headings
    ]


def _rank(heading: Heading) -> tuple[object, ...]:
    before = None if heading.serial else named(Path(heading.previous))
    return heading.serial, (before or heading.name).began, heading.name


def _by_run(headings: Sequence[Heading]) -> list[Heading]:
    """They come in the order of their names. Within a run, the cycles' numbers are surer."""
    latest = {heading.run: heading.name for heading in headings}
    return sorted(headings, key=lambda heading: (latest[heading.run], heading.first_cycle))
