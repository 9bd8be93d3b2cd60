"""Verifies records: the chain of each, then its inputs through a fresh on-board host, against the recorded outputs."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import msgspec

from app import __version__
from app.errors import InputError
from app.hosts.as_recorded import recorded_settings, recorded_station
from app.hosts.cycle import Inputs
from app.hosts.journal import Journal
from app.hosts.onboard import OnboardHost
from app.recording.database import Keyring
from app.recording.differences import first_difference
from app.recording.files import files_of, named
from app.recording.reader import DamagedRecordError, Record
from app.recording.reels import plain
from app.recording.schema import VERSION_1_COLUMNS, Event, EventKind, Row, Sample

NOT_RERUN = ("ground", "depot")
SINCE_VERSION_2 = (EventKind.RECOVERY, EventKind.UNLOCK)


class Verification(NamedTuple):
    cycles: int  # that were re-run
    difference: str | None  # the first one


class Report(NamedTuple):
    path: Path
    verification: Verification
    not_rerun: str | None = None  # why only its chain was checked

    def __str__(self) -> str:
        cycles, difference = self.verification
        sound = (
            f"its chain is whole; {self.not_rerun}" if self.not_rerun else f"identical over {cycles} cycles"
        )
        return f"{self.path}: {difference or sound}"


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
    for path in sorted(
        paths, key=lambda path: (path.parent, name.source, name) if (name := named(path)) else (path,)
    ):
        try:
            with Record(path, keyring) as record:
                broken = _break_before(record, keyring)
                yield Report(path, Verification(0, broken)) if broken else verifier.verify(record)
        except InputError as error:
            if len(paths) == 1:
                raise
            yield Report(path, Verification(0, str(error).removeprefix(f"{path}: ")))


def _break_before(record: Record, keyring: Keyring) -> str | None:
    """The oldest file in a folder has no file before it, because that has expired or was not copied."""
    name, previous, seal = named(record.path), record.fact("previous"), record.fact("previous_seal")
    if not (name and previous):
        return None
    path = record.path.with_name(Path(previous).name)
    if not path.exists():
        older = any(other < name for other in files_of(path.parent, name.source))
        return f"the record before it, {path.name}, is missing" if older else None
    try:
        with Record(path, keyring) as before:
            return (
                None if not seal or before.reaches(seal) else f"{path.name} has been cut short or rewritten"
            )
    except InputError:
        return None  # it fails for itself


class _Verifier:
    def __init__(self, cycled: Callable[[int], object], rerun: bool = True) -> None:
        self._cycled, self._rerun = cycled, rerun
        self._host: OnboardHost | None = None
        self._next: tuple[str, str] | None = None  # the run, and the cycle of it, that the host has reached

    def verify(self, record: Record) -> Report:
        if fault := record.first_break():
            return Report(record.path, Verification(0, fault))
        if not self._rerun or record.fact("role") in NOT_RERUN:
            return Report(record.path, Verification(0, None), "it was not re-run")
        run, first = record.fact("run"), record.fact("first_cycle") or "0"
        if first == "0":
            self._host = OnboardHost(recorded_station(record), recorded_settings(record))
        elif (run, first) != self._next:
            return Report(
                record.path, Verification(0, None), "it cannot be re-run without the start of its run"
            )
        assert self._host
        cycles, difference = self._compare(record, self._host)
        self._next = None if difference else (run, str(int(first) + cycles))
        if difference and record.fact("program") != __version__:
            difference += f" (recorded by version {record.fact('program')}, re-run by {__version__})"
        return Report(record.path, Verification(cycles, difference))

    def _compare(self, record: Record, host: OnboardHost) -> Verification:
        tables, cycles = _Version1Tables(record, host) if record.version == 1 else None, 0
        try:
            for at_s, heard, shown in record.cycles():
                inputs = msgspec.convert(heard, Inputs, builtin_types=(bytes,))
                outputs = host.step(at_s, inputs)
                as_stored = msgspec.msgpack.decode(
                    msgspec.msgpack.encode(outputs if tables else plain(outputs))
                )
                if (key := first_difference(shown["outputs"], as_stored)) is not None:
                    return Verification(cycles, f"at {at_s:.1f} s, outputs{key} differs")
                if tables and (table := tables.differing(tables.journal.rows(at_s, inputs, outputs))):
                    return Verification(cycles, f"at {at_s:.1f} s, the {table} table differs")
                cycles += 1
                self._cycled(1)
        except (DamagedRecordError, msgspec.ValidationError) as error:
            return Verification(cycles, f"after {cycles} cycles: {error}")
        if tables and not tables.are_used_up():
            return Verification(cycles, "there are rows beyond the last cycle")
        return Verification(cycles, "it holds no cycle" if tables and not cycles else None)


class _Version1Tables:
    """They have no chain, so they are held against what the re-run would have written."""

    def __init__(self, record: Record, host: OnboardHost) -> None:
        self.journal = Journal(host.station)
        self._events, self._samples = record.events(), record.samples()

    def differing(self, rows: Sequence[Row]) -> str | None:
        for row in rows:
            if isinstance(row, Event) and row.kind not in SINCE_VERSION_2:
                columns = 4 if row.kind == EventKind.YARD else VERSION_1_COLUMNS[Event]
                if row[:columns] != next(self._events, ())[:columns]:
                    return "events"
            elif isinstance(row, Sample):
                columns = VERSION_1_COLUMNS[Sample]
                if row[:columns] != next(self._samples, ())[:columns]:
                    return "positions"
        return None

    def are_used_up(self) -> bool:
        return next(self._events, None) is None and next(self._samples, None) is None
