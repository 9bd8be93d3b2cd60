"""Shift, day and month statistics, and the places where things happen most (VSTR 7.2.12)."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import NamedTuple

import msgspec

from app.analysis.history import Found, History, Progress
from app.analysis.interventions import Episode, episodes
from app.recording.host_rows import HookFacts
from app.recording.periods import USUAL_SHIFTS, By, ClockTime, Period, period_at
from app.recording.schema import Event, EventKind, Tally
from app.supervision.ladder import Level
from app.supervision.notices import Notice

STRETCH_M = 50.0  # what counts as one place

COUNTED = (EventKind.INTERVENTION, EventKind.UNLOCK, EventKind.ALARM, EventKind.OFFICE_ALARM, EventKind.HOOK)


class Topic(StrEnum):
    INTERVENTIONS = auto()
    UNLOCKS = auto()
    ALARMS = auto()
    HOOKS = auto()  # in minutes
    RADIO = auto()  # in seconds without it
    SATELLITES = auto()  # in seconds without RTK


class Spot(NamedTuple):
    track: str
    offset_m: float
    amount: float
    share: float | None = None  # of the time that was spent there


@dataclass
class Figures:
    working_s: float = 0.0
    protected_s: float = 0.0
    distance_m: float = 0.0
    interventions: Counter[Level] = field(default_factory=Counter)  # by the hardest rung of each
    unlocks: int = 0
    alarms: int = 0
    office_alarms: int = 0
    hooks: int = 0
    hook_times_s: list[int] = field(default_factory=list)
    signals_passed: int = 0  # while closed, with no unlock

    @property
    def availability(self) -> float | None:
        return self.protected_s / self.working_s if self.working_s else None

    @property
    def mean_hook_s(self) -> float | None:
        return sum(self.hook_times_s) / len(self.hook_times_s) if self.hook_times_s else None


class Statistics:
    def __init__(
        self,
        history: History,
        by: By,
        shifts: Sequence[ClockTime] = USUAL_SHIFTS,
        progress: Progress = lambda _: None,
    ) -> None:
        self.by, self._shifts = by, shifts
        self._period = Period(0, 0)
        self._figures: dict[Period, Figures] = defaultdict(Figures)
        self._amounts: dict[Topic, dict[tuple[str, int], list[float]]] = {topic: {} for topic in Topic}
        self._spent_s: dict[tuple[str, int], float] = defaultdict(float)
        self.total = Figures()
        events = history.events(*COUNTED, progress=lambda share: progress(share / 3))
        self.episodes: list[Episode] = sorted(episodes(events), key=lambda episode: episode.first.time_s)
        for episode in self.episodes:
            for figures in self._at(episode.first.time_s):
                figures.interventions[episode.level] += 1
            self._mark(Topic.INTERVENTIONS, episode.hardest.row, 1)
        for found in events:
            self._count(found)
        for tally in history.rows(Tally, progress=lambda share: progress((1 + 2 * share) / 3)):
            self._add(tally.time_s, tally.row)
        self.periods = sorted(self._figures.items(), key=lambda item: item[0])

    def spots(self, topic: Topic) -> list[Spot]:
        """The worst first. Each lies at the middle of what happened within its stretch."""
        timed = topic in (Topic.RADIO, Topic.SATELLITES)
        spots = (
            Spot(place[0], moment / amount, amount, amount / self._spent_s[place] if timed else None)
            for place, (amount, moment) in self._amounts[topic].items()
        )
        return sorted(spots, key=lambda spot: -spot.amount)

    def _at(self, time_s: float) -> tuple[Figures, Figures]:
        if not self._period.holds(time_s):
            self._period = period_at(time_s, self.by, self._shifts)
        return self.total, self._figures[self._period]

    def _count(self, found: Found[Event]) -> None:
        event = found.row
        seconds = hook_seconds(event) if event.kind == EventKind.HOOK else None
        for figures in self._at(found.time_s):
            figures.unlocks += event.kind == EventKind.UNLOCK
            figures.alarms += event.kind == EventKind.ALARM
            figures.signals_passed += (event.kind, event.name) == (EventKind.ALARM, Notice.SIGNAL_PASSED)
            figures.office_alarms += event.kind == EventKind.OFFICE_ALARM
            figures.hooks += event.kind == EventKind.HOOK
            figures.hook_times_s += [] if seconds is None else [seconds]
        if seconds:
            self._mark(Topic.HOOKS, event, seconds / 60)
        elif event.kind in (EventKind.UNLOCK, EventKind.ALARM):
            self._mark(Topic.UNLOCKS if event.kind == EventKind.UNLOCK else Topic.ALARMS, event, 1)

    def _add(self, time_s: float, tally: Tally) -> None:
        for figures in self._at(time_s - 0.001):  # it is written at the end of its ten seconds
            figures.working_s += tally.working_ms / 1000
            figures.protected_s += tally.protected_ms / 1000
            figures.distance_m += tally.distance_m
        if place := _place_of(tally):
            self._spent_s[place] += tally.working_ms / 1000
            self._mark(Topic.RADIO, tally, tally.without_radio_ms / 1000)
            self._mark(Topic.SATELLITES, tally, tally.without_rtk_ms / 1000)

    def _mark(self, topic: Topic, row: Event | Tally, amount: float) -> None:
        if amount and (place := _place_of(row)):
            sums = self._amounts[topic].setdefault(place, [0.0, 0.0])
            sums[0] += amount
            sums[1] += amount * (row.offset_m or 0.0)


def hook_seconds(event: Event) -> int | None:
    """Version 1 did not keep them."""
    with suppress(msgspec.DecodeError):
        return msgspec.json.decode(event.facts or "", type=HookFacts).seconds
    return None


def _place_of(row: Event | Tally) -> tuple[str, int] | None:
    return None if row.track is None or row.offset_m is None else (row.track, int(row.offset_m // STRETCH_M))
