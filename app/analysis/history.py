"""The rows of many records as one history.

The ground and a cab both record a locomotive, and both record the yard. Each is taken from its nearer witness:
a locomotive from its own cab and the yard from the ground, wherever those records are at hand.
"""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Generic, NamedTuple

from app.analysis.archive import CAB, DEPOT, GROUND, Archive, ListedRecord
from app.errors import InputError
from app.recording.periods import Period
from app.recording.reader import Kind, Record
from app.recording.schema import Event, EventKind, LinkSample, Row

OFFICE_KINDS = (EventKind.OFFICE, EventKind.OFFICE_ALARM, EventKind.OFFICE_RECOVERY)

Condition = tuple[str, Sequence[object]]  # SQL of our own, and its values
Progress = Callable[[float], object]  # the share that is done. It may raise, to call the work off.

ALL: Condition = ("1", ())


class Found(NamedTuple, Generic[Kind]):
    time_s: float
    locomotive: str | None
    row: Kind
    path: Path


class History:
    def __init__(self, archive: Archive, period: Period, locomotive: str | None = None) -> None:
        self.archive, self.period, self.locomotive = archive, period, locomotive
        touching = [file for file in archive.files if file.may_touch(period)]
        self.files = [f for f in touching if locomotive in (None, f.name) or f.role == GROUND]
        self._witnesses = [file for file in touching if file.role in (CAB, GROUND)]
        self._spans: dict[Path, Period | None] = {}

    def keep_to(self, lesson: Path | None) -> None:
        """Lessons and simulations can overlap in time. Of those, only this one is read."""
        self.files = [file for file in self.files if file.is_of_a_site or file.path == lesson]

    def rows(
        self, kind: type[Kind], condition: Condition = ALL, progress: Progress | None = None
    ) -> Iterator[Found[Kind]]:
        """File by file, and so in order of time only within each host's."""
        for done, file in enumerate(self.files):
            if progress:
                progress(done / len(self.files))
            yield from self.rows_of(file, kind, lambda _: condition)

    def events(self, *kinds: EventKind, progress: Progress | None = None) -> list[Found[Event]]:
        """In order of time."""
        found: list[Found[Event]] = []
        for done, file in enumerate(self.files):
            if progress:
                progress(done / len(self.files))
            found += self.rows_of(file, Event, lambda record: among(record, "kind", kinds))
        return sorted(found, key=lambda one: one.time_s)

    def rows_of(
        self,
        file: ListedRecord,
        kind: type[Kind],
        condition: Callable[[Record], Condition],
        backwards: bool = False,
    ) -> Iterator[Found[Kind]]:
        """A depot test's host supervised nothing, so only its test counts."""
        if file.path in self.archive.troubles or (file.role == DEPOT and kind is not Event):
            return
        covered: dict[str | None, list[Period]] = {}
        try:
            with self.archive.open(file.path) as record:
                where, values = self._narrowed(file, kind, condition(record))
                from_s, to_s = (time_s - record.origin_s - 1e-5 for time_s in self.period)
                own = record.locomotive
                for row in record.rows(kind, from_s, to_s, where, values, backwards):
                    found = Found(
                        record.origin_s + row.at_s, own or getattr(row, "locomotive", None), row, file.path
                    )
                    if not self._has_nearer_witness(file, found.time_s, row, covered):
                        yield found
        except InputError as error:
            self.archive.troubles[file.path] = str(error)

    def _narrowed(self, file: ListedRecord, kind: type[Row], condition: Condition) -> Condition:
        where, values = condition
        if file.role == DEPOT:
            return f"kind = ? AND ({where})", [EventKind.TEST, *values]
        if file.role == GROUND and self.locomotive and kind is not LinkSample:
            # The plus keeps SQLite from this column's index where there is a narrower one.
            return f"{'+' * (condition != ALL)}locomotive = ? AND ({where})", [self.locomotive, *values]
        return condition

    def _has_nearer_witness(
        self, file: ListedRecord, time_s: float, row: Row, covered: dict[str | None, list[Period]]
    ) -> bool:
        kind = row.kind if isinstance(row, Event) else None
        if file.role == GROUND and kind not in OFFICE_KINDS and (number := getattr(row, "locomotive", None)):
            role = CAB
        elif file.role == CAB and kind == EventKind.YARD and not self.locomotive:
            role, number = GROUND, None
        else:
            return False
        if number not in covered:
            same_day = Period(file.from_s, file.before_s)
            others = (
                f
                for f in self._witnesses
                if f.role == role and number in (None, f.name) and f.may_touch(same_day)
            )
            covered[number] = list(filter(None, map(self._span, others)))
        return any(span.holds(time_s) for span in covered[number])

    def _span(self, file: ListedRecord) -> Period | None:
        if file.path not in self._spans:
            self._spans[file.path] = self.archive.span(file.path)
        return self._spans[file.path]


def among(record: Record, column: str, values: Sequence[str]) -> Condition:
    """In the form that makes SQLite use the column's index, however few rows match."""
    if len(values) == 1:
        return f"{column} = ?", values
    blanks = ", ".join("?" * len(values))
    return f"id IN (SELECT id FROM {record.table(Event)} WHERE {column} IN ({blanks}))", values
