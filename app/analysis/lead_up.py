"""What one locomotive's rows say about the minutes around an intervention."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Sequence
from typing import Self, TypeVar

from app.analysis.archive import CAB, GROUND, Archive, ListedRecord
from app.analysis.history import Found
from app.errors import InputError
from app.recording.periods import Period
from app.recording.schema import Event, EventKind, Sample

LOOK_BACK_S = 300.0
APPROACH_S = 60.0  # of that time, the yard and the positions are read only for this long
NAMED_WITHIN_S = 8.0  # an alarm can follow the intervention that its fault brought about
FOUND_OUT_S = 180.0  # a false entry shows only when a joint is passed

_LASTING = (
    EventKind.DRIVING,
    EventKind.ALARM,
    EventKind.RECOVERY,
    EventKind.NOTICE,
    EventKind.BRAKES,
    EventKind.ACTION,
)
_PASSING = (EventKind.INTERVENTION, EventKind.YARD, EventKind.LAMP, EventKind.HUMP, EventKind.OFFICE)

Timed = TypeVar("Timed", Event, Sample)


class LeadUp:
    def __init__(self, events: Sequence[Found[Event]], samples: Sequence[Found[Sample]]) -> None:
        """Both in order of time."""
        self._events, self._samples = events, samples

    @classmethod
    def read(cls, archive: Archive, rise: Found[Event]) -> Self:
        """From the host whose record holds the intervention, since another's clock and view may differ.

        Only the ground knows who set a limit, so its audit trail is added.
        """
        long = Period(rise.time_s - LOOK_BACK_S, rise.time_s + FOUND_OUT_S)
        short = Period(rise.time_s - APPROACH_S, rise.time_s + NAMED_WITHIN_S)
        files = [file for file in archive.files if file.may_touch(long) or file.path == rise.path]
        own = next((file for file in files if file.path == rise.path), None)
        if own is None:
            return cls([], [])
        events: list[Found[Event]] = []
        samples: list[Found[Sample]] = []
        for file in files:
            if file is own or (own.is_of_a_site and (file.role, file.name) == (own.role, own.name)):
                events += _rows(archive, file, rise, Event, long, _LASTING)
                events += _rows(archive, file, rise, Event, short, _PASSING)
                samples += _rows(archive, file, rise, Sample, short)
            elif (own.role, file.role) == (CAB, GROUND):
                events += _rows(archive, file, rise, Event, short, [EventKind.OFFICE])
        return cls(sorted(events, key=_time), sorted(samples, key=_time))

    def events(
        self, kinds: Collection[str], from_s: float, to_s: float, names: Collection[str] | None = None
    ) -> list[Found[Event]]:
        """Both ends are included."""
        return [
            found
            for found in _between(self._events, from_s, to_s)
            if found.row.kind in kinds and (names is None or found.row.name in names)
        ]

    def samples(self, from_s: float, to_s: float) -> Sequence[Found[Sample]]:
        return _between(self._samples, from_s, to_s)

    def sample_before(self, time_s: float, within_s: float = 2.5) -> Found[Sample] | None:
        return next(reversed(self.samples(time_s - within_s, time_s - 0.01)), None)


def _rows(
    archive: Archive,
    file: ListedRecord,
    rise: Found[Event],
    kind: type[Timed],
    period: Period,
    kinds: Sequence[str] = (),
) -> list[Found[Timed]]:
    """Each plus keeps SQLite to the few rows of that time, and away from an index of the whole file."""
    where = "(+locomotive IS NULL OR +locomotive = ?)"
    where += f" AND +kind IN ({', '.join('?' * len(kinds))})" * bool(kinds)
    try:
        if record := archive.record(file.path):
            from_s, to_s = (time_s - record.origin_s for time_s in period)
            rows = record.rows(kind, from_s, to_s, where, [rise.locomotive, *kinds])
            return [Found(record.origin_s + row.at_s, rise.locomotive, row, file.path) for row in rows]
    except InputError as error:
        archive.troubles[file.path] = str(error)
    return []


def _between(rows: Sequence[Found[Timed]], from_s: float, to_s: float) -> Sequence[Found[Timed]]:
    return rows[bisect_left(rows, from_s - 1e-4, key=_time) : bisect_right(rows, to_s + 1e-4, key=_time)]


def _time(found: Found[Event] | Found[Sample]) -> float:
    return found.time_s
