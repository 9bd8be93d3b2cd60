"""The four control modes (AUX 5.3), and what brakes and what only prompts under each profile."""

import math
from collections.abc import Iterable, Set
from enum import StrEnum

from msgspec.structs import replace

from app.positioning.estimate import Estimate, State
from app.supervision.alarms import Alarms
from app.supervision.faults import YARD_FAULTS, Reaction, notices_with
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.rules import Profile, Rules
from app.supervision.targets import Kind, Restriction

FIRST_FIX_S = 3.0
SPLIT_S = 1.5  # AUX 5.3.2.3b and 5.4b give 2 s to degrade once the track is not certain


class Mode(StrEnum):
    SIGNALS = "signals"  # 有信号
    NO_SIGNALS = "no_signals"  # 无信号
    DEGRADED = "degraded"  # 故障降级
    SECTION_WORK = "section_work"  # 区间作业
    WITHDRAWN = "withdrawn"  # 退出监控: the driver has no display (VSTR 7.5.5)


# AUX 5.3.2.1 "prevents" passing the station limit and a dead end, and only "prompts" for the rest.
PROMPTED: dict[Profile, Set[Kind]] = {
    Profile.CONTROL: frozenset(),
    Profile.AUXILIARY: frozenset(
        {
            Kind.STOP_SIGN,
            Kind.LEVEL_CROSSING,
            Kind.CATENARY_END,
            Kind.SHUNTING,
            Kind.TURNOUT_SPEED,
            Kind.FIXED_LIMIT,
            Kind.TEMPORARY_LIMIT,
            Kind.WAGONS,
            Kind.HOOK_NOTE,
            Kind.UNLOCKED,
            Kind.ON_SIGHT,
        }
    ),
}
HARMLESS: dict[Profile, Set[Notice]] = {
    Profile.CONTROL: notices_with(Reaction.ALARM_ALONE),
    Profile.AUXILIARY: notices_with(Reaction.ALARM_ALONE) | notices_with(Reaction.ALARM_IN_CONTROL),
}

_ALWAYS = (Kind.SHUNTING, Kind.LAMP)
_BY_THE_MAP = (
    Kind.STATION_LIMIT,
    Kind.DEAD_END,
    Kind.MAP_EDGE,
    Kind.STOP_SIGN,
    Kind.CATENARY_END,
    Kind.TURNOUT_SPEED,
    Kind.FIXED_LIMIT,
    Kind.TEMPORARY_LIMIT,
    Kind.PROTECTION,
    Kind.DERAILER,
    Kind.LEVEL_CROSSING,
    Kind.WAGONS,
    Kind.CONSIST,
)
SUPERVISED = {
    Mode.SIGNALS: (Kind.SIGNAL, Kind.TURNOUT_AGAINST, *_BY_THE_MAP, *_ALWAYS),
    Mode.NO_SIGNALS: (*_BY_THE_MAP, *_ALWAYS),
    Mode.DEGRADED: (Kind.ON_SIGHT, *_ALWAYS),
    Mode.SECTION_WORK: (Kind.WORK_POINT, *_BY_THE_MAP, *_ALWAYS),
    Mode.WITHDRAWN: (Kind.SIGNAL, Kind.TURNOUT_AGAINST, *_BY_THE_MAP, *_ALWAYS),
}


def for_profile(restrictions: Iterable[Restriction], profile: Profile) -> list[Restriction]:
    prompted = PROMPTED[profile]
    return [replace(r, hardest=Level.WARNING) if r.kind in prompted else r for r in restrictions]


class ModeChoice:
    def __init__(self, rules: Rules, alarms: Alarms) -> None:
        self._rules, self._alarms = rules, alarms
        self._started_s = math.inf
        self._located_s = self._on_one_road_s = -math.inf
        self.degraded = True

    @property
    def withdrawn(self) -> bool:
        return self._alarms.is_raised(Notice.DISPLAY_LOST)

    def review_position(self, now_s: float, estimate: Estimate) -> bool:
        """Reckoning goes on while the way is known (AUX 5.3.2.1j, 5.3.2.2c). Returns whether to alarm."""
        self._started_s = min(self._started_s, now_s)
        if not estimate.split:
            self._on_one_road_s = now_s
        if estimate.state is State.LOCATED:
            self._located_s, self.degraded = now_s, False
            return False
        # Fixes soon settle which branch was taken. Without them, nothing will.
        lasting = now_s - max(self._located_s, self._started_s) > self._rules.times.ambiguity_s
        lasting |= now_s - max(self._on_one_road_s, self._started_s) > SPLIT_S
        in_doubt = estimate.state is State.AMBIGUOUS and (lasting or not (estimate.fix or estimate.by_beacon))
        self.degraded = estimate.state is State.UNKNOWN or in_doubt
        return self.degraded and now_s - self._started_s >= FIRST_FIX_S

    def supervises_signals(self, faults: Set[Notice]) -> bool:
        """VSTR 7.5.2 keeps the last state until the driver acknowledges its loss; AUX 5.3.2.3a drops it at once."""
        lost = faults & YARD_FAULTS
        return not lost or (
            self._rules.profile is Profile.CONTROL and not any(map(self._alarms.is_acknowledged, lost))
        )

    def supervises_position(self, estimate: Estimate) -> bool:
        """Even an interval too wide to show is protected, and driving on sight does not end that (rule 10)."""
        return bool(estimate.intervals)

    def mode(self, with_signals: bool, in_section: bool) -> Mode:
        if self.degraded:
            return Mode.DEGRADED
        if self.withdrawn:
            return Mode.WITHDRAWN
        if in_section:
            return Mode.SECTION_WORK
        return Mode.SIGNALS if with_signals else Mode.NO_SIGNALS
