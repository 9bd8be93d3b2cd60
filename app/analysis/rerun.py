"""Verifies records: the chain of each, then its inputs through a fresh on-board host, against the recorded outputs.

Another release supervises by other rules, so its records are checked but not re-run.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import msgspec

from app import __version__
from app.analysis.as_recorded import recorded_settings, recorded_station
from app.errors import InputError
from app.network.versions import release_of
from app.onboard.cycle.host import OnboardHost
from app.onboard.cycle.inputs_outputs import Inputs, Outputs
from app.onboard.record import Journal
from app.recording.database import Keyring
from app.recording.differences import first_difference
from app.recording.files import named
from app.recording.integrity import damage_outside_chain
from app.recording.reader import DamagedRecordError, Record
from app.recording.schema import VERSION_1_COLUMNS, Event, EventKind, Row, Sample
from app.recording.segments import plain
from app.recording.sequence import Heading, series_in
from app.station.station import Station

NOT_RERUN = ("ground", "depot")
SINCE_VERSION_2 = (EventKind.RECOVERY, EventKind.UNLOCK, EventKind.BRAKES)


class Verification(NamedTuple):
    cycles: int  # that were re-run, or held against the tables
    difference: str | None  # the first one


class Report(NamedTuple):
    path: Path
    verification: Verification
    not_rerun: str | None = None  # why only its chain was checked
    chained: bool = True  # version 1 has no chain
    rerun_by: str | None = None  # the version that recorded it, if its re-run is what failed

    def __str__(self) -> str:
        cycles, difference = self.verification
        checked = "its chain is whole" if self.chained else "its tables agree with its cycles"
        if self.rerun_by:
            why = f"although version {self.rerun_by} both recorded and re-ran it"
            return f"{self.path}: {checked}, but its re-run is not the same, {why}: {difference}"
        sound = f"{checked}; {self.not_rerun}" if self.not_rerun else f"identical over {cycles} cycles"
        return f"{self.path}: {difference or sound}"


class _Place(NamedTuple):
    number: int  # of its series, in its folder
    position: int
    series: Sequence[Heading]


def verify(path: Path, keyring: Keyring | None = None) -> Verification:
    with Record(path, keyring) as record:
        return _Verifier(lambda _: None).verify(record).verification


def verify_all(
    paths: Sequence[Path],
    keyring: Keyring,
    rerun: bool = True,
    cycled: Callable[[int], object] = lambda _: None,
) -> Iterator[Report]:
    """A run that passes midnight is re-run across its files. One that cannot be opened fails, unless it is alone."""
    verifier = _Verifier(cycled, rerun)
    places = {
        heading.path: _Place(number, index, series)
        for folder in {path.parent for path in paths if named(path)}
        for number, series in enumerate(series_in(folder, keyring))
        for index, heading in enumerate(series)
    }
    for path in sorted(paths, key=lambda path: (path.parent, places.get(path, ())[:2], path)):
        try:
            with Record(path, keyring) as record:
                report = verifier.verify(record)
                broken = _break_before(record, places[path], keyring) if path in places else None
            if broken:
                own = report.verification.difference
                report = Report(path, Verification(0, f"{broken}; {own}" if own else broken))
            yield report
        except InputError as error:
            if len(paths) == 1:
                raise
            yield Report(path, Verification(0, str(error).removeprefix(f"{path}: ")))


def _break_before(record: Record, place: _Place, keyring: Keyring) -> str | None:
    """The first file of a series has no file before it, because that has expired or was not copied."""
    previous, seal = record.fact("previous"), record.fact("previous_seal")
    if not previous:
        return None
    if (path := _path_before(place, Path(previous).name)) is None:
        older = any(other.previous != previous for other in place.series[: place.position])
        return (
            f"the record before it, {Path(previous).name}, is missing"
            if older or record.fact("previous_lost")
            else None
        )
    try:
        with Record(path, keyring) as before:
            return (
                None if not seal or before.reaches(seal) else f"{path.name} has been cut short or rewritten"
            )
    except InputError:
        return None  # it fails for itself


def _path_before(place: _Place, previous: str) -> Path | None:
    """An unset clock gives the same names again, so another file may have the name, and this one a new number."""
    own, name = place.series[place.position], named(Path(previous))
    earlier = [other for other in place.series if not other.serial > own.serial > 0]
    by_name = [other for other in earlier if other.path.name == previous]
    by_serial = [
        other
        for other in (*by_name, *earlier)
        if name and other.name.began == name.began and other.serial == own.serial - 1 > 0
    ]
    return next((other.path for other in (*by_serial, *by_name)), None)


class _Verifier:
    def __init__(self, cycled: Callable[[int], object], rerun: bool = True) -> None:
        self._cycled, self._rerun = cycled, rerun
        self._host: OnboardHost | None = None
        self._next: tuple[str, str] | None = None  # the run, and the cycle of it, that the host has reached
        self._differing_run: str | None = None

    def verify(self, record: Record) -> Report:
        if fault := record.first_break() or damage_outside_chain(record):
            return Report(record.path, Verification(0, fault))
        program = record.fact("program")
        other_rules = (
            f"version {program} recorded it, and this release, {__version__}, supervises differently"
        )
        is_of_another_release = bool(program) and release_of(program) != release_of(__version__)
        why = f"it was not re-run, because {other_rules}" if is_of_another_release else "it was not re-run"
        if record.version == 1:
            return Report(record.path, _check_tables(record), why, chained=False)
        if is_of_another_release or not self._rerun or record.fact("role") in NOT_RERUN or not program:
            return Report(record.path, Verification(0, None), why)
        run, first = record.fact("run"), record.fact("first_cycle") or "0"
        if first == "0":
            self._host = OnboardHost(recorded_station(record), recorded_settings(record))
        elif (run, first) != self._next:
            why = (
                "once its run has differed" if run == self._differing_run else "without the start of its run"
            )
            return Report(record.path, Verification(0, None), f"it cannot be re-run {why}")
        assert self._host
        cycles, difference = rerun = self._compare(record, self._host)
        self._next = None if difference else (run, str(int(first) + cycles))
        if not difference:
            return Report(record.path, rerun)
        self._differing_run = run
        if program == __version__:
            return Report(record.path, rerun, rerun_by=program)
        return Report(record.path, Verification(cycles, None), f"{other_rules}: {difference}")

    def _compare(self, record: Record, host: OnboardHost) -> Verification:
        cycles = 0
        try:
            for at_s, heard, shown in record.cycles():
                outputs = host.step(at_s, msgspec.convert(heard, Inputs, builtin_types=(bytes,)))
                as_stored = msgspec.msgpack.decode(msgspec.msgpack.encode(plain(outputs)))
                if (key := first_difference(shown["outputs"], as_stored)) is not None:
                    return Verification(cycles, f"at {at_s:.1f} s, outputs{key} differs")
                cycles += 1
                self._cycled(1)
        except (DamagedRecordError, msgspec.ValidationError) as error:
            return Verification(cycles, f"after {cycles} cycles: {error}")
        return Verification(cycles, None)


def _check_tables(record: Record) -> Verification:
    """Version 1 has no chain, so its tables are held against what its own cycles would write."""
    tables, cycles = _Version1Tables(record, recorded_station(record)), 0
    try:
        for at_s, heard, shown in record.cycles():
            inputs = msgspec.convert(heard, Inputs, builtin_types=(bytes,))
            outputs = msgspec.convert(shown["outputs"], Outputs, builtin_types=(bytes,))
            if table := tables.differing(tables.journal.rows(at_s, inputs, outputs)):
                return Verification(cycles, f"at {at_s:.1f} s, the {table} table differs")
            cycles += 1
    except (DamagedRecordError, msgspec.ValidationError) as error:
        return Verification(cycles, f"after {cycles} cycles: {error}")
    if not tables.are_used_up():
        return Verification(cycles, "there are rows beyond the last cycle")
    return Verification(cycles, None if cycles else "it holds no cycle")


class _Version1Tables:
    def __init__(self, record: Record, station: Station) -> None:
        self.journal = Journal(station)
        self._events, self._samples = record.events(), record.samples()

    def differing(self, rows: Sequence[Row]) -> str | None:
        for row in rows:
            if isinstance(row, Event) and row.kind not in SINCE_VERSION_2:
                if (stored := next(self._events, None)) is None or not _is_same_event(stored, row):
                    return "events"
            elif isinstance(row, Sample):
                columns = VERSION_1_COLUMNS[Sample]
                if row[:columns] != next(self._samples, ())[:columns]:
                    return "positions"
        return None

    def are_used_up(self) -> bool:
        return next(self._events, None) is None and next(self._samples, None) is None


def _is_same_event(stored: Event, written: Event) -> bool:
    """A detail in JSON may since have gained fields."""
    with suppress(msgspec.DecodeError, TypeError):
        if first_difference(msgspec.json.decode(stored.detail), msgspec.json.decode(written.detail)) is None:
            written = written._replace(detail=stored.detail)
    columns = 4 if written.kind == EventKind.YARD else VERSION_1_COLUMNS[Event]
    return stored[:columns] == written[:columns]
