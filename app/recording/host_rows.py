"""Rows that the cab's record and the ground's both have."""

from collections.abc import Iterator
from typing import NamedTuple

import msgspec

from app.plans.plan import Assignment
from app.recording.schema import Event, EventKind, Tally
from app.station.position import Position
from app.station.station import Station
from app.station.yard_state import YardState, decode_state
from app.supervision.modes import Mode
from app.supervision.notices import Notice

SAMPLE_S, TALLY_S = 1.0, 10.0
LONGEST_CYCLE_S = 2.0  # a host that was frozen for longer was not working


class Change(NamedTuple):
    """An event, before it is given its time and place."""

    kind: EventKind
    name: str
    detail: str = ""
    subject: str | None = None
    facts: object = None

    def at(
        self,
        at_s: float,
        position: Position | None = None,
        speed_kmh: float | None = None,
        locomotive: str | None = None,
        user: str | None = None,
    ) -> Event:
        track, offset_m = (position.track, rounded(position.offset_m)) if position else (None, None)
        subject, facts = self.subject or None, None if self.facts is None else as_json(self.facts)
        return Event(
            at_s,
            self.kind,
            self.name,
            self.detail,
            track,
            offset_m,
            speed_kmh,
            locomotive,
            user,
            subject,
            facts,
        )


class HookFacts(msgspec.Struct, frozen=True):
    plan: str
    hook: int
    seconds: int


class RunningTally:
    def __init__(self, locomotive: str | None = None) -> None:
        self._locomotive = locomotive
        self._last_s: float | None = None
        self._place: Position | None = None
        self._sums = [0.0] * 5

    def add(
        self, now_s: float, place: Position | None, speed_mps: float, protected: bool, rtk: bool, radio: bool
    ) -> Iterator[Tally]:
        """A stretch with no position is put down to where the position was lost."""
        spent_s = (
            0.0 if self._last_s is None or now_s - self._last_s > LONGEST_CYCLE_S else now_s - self._last_s
        )
        self._last_s, self._place = now_s, place or self._place
        for index, share in enumerate((1, protected, not rtk, not radio, abs(speed_mps))):
            self._sums[index] += spent_s * share
        if self._sums[0] >= TALLY_S - 1e-6:
            (*seconds, distance_m), self._sums, place = self._sums, [0.0] * 5, self._place
            track, offset_m = (place.track, round(place.offset_m)) if place else (None, None)
            spans_ms = (round(1000 * each) for each in seconds)
            yield Tally._make((now_s, self._locomotive, track, offset_m, *spans_ms, round(distance_m, 1)))


def is_protected(mode: Mode, faults: tuple[str, ...]) -> bool:
    """What availability counts: everything that is fitted is working. A passed signal is no fault of it."""
    return all(fault == Notice.SIGNAL_PASSED for fault in faults) and mode not in (
        Mode.DEGRADED,
        Mode.WITHDRAWN,
    )


def yard_changes(station: Station, old: bytes | None, new: bytes | None) -> Iterator[Change]:
    if old is None or new is None or old == new:
        return
    before, after = (_indications(decode_state(station, block)) for block in (old, new))
    for name in sorted(before | after):
        if before.get(name) != after.get(name):
            otherwise = "free" if name.startswith("section") else "no indication"
            yield Change(EventKind.YARD, name, after.get(name, otherwise), name.partition(" ")[2])


def hooks_ticked(before: Assignment | None, after: Assignment | None) -> Iterator[Change]:
    if before and after and before.serial == after.serial:
        progress, done = after.progress, len(before.progress.ticks)
        for index, tick in enumerate(progress.ticks[done:], done):
            facts = HookFacts(after.plan.number, index + 1, progress.duration_s(index))
            yield Change(EventKind.HOOK, str(tick.hook), tick.by, tick.hook.track, facts)


def as_json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 2)


def _indications(yard: YardState) -> dict[str, str]:
    return (
        {f"signal {name}": aspect.value for name, aspect in yard.aspects.items()}
        | {f"turnout {name}": lie.value for name, lie in yard.lies.items()}
        | {f"section {name}": "locked" for name in yard.locked}
        | {f"section {name}": "occupied" for name in yard.occupied}
    )
