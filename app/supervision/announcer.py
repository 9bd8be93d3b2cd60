"""Decides what the driver is told. Conditions show while they last; news shows for a few seconds."""

from collections.abc import Sequence

from app.station.yard_state import Aspect, YardState
from app.supervision.envelope import Envelope
from app.supervision.ladder import Level
from app.supervision.notices import PRIORITY, Notice
from app.supervision.targets import Kind, Restriction
from app.supervision.unlocks import Unlock

NEWS_S = 4.0
ANNOUNCE_S = 15.0  # before the service brake would act
ANNOUNCE_M = 50.0

AHEAD = {
    Kind.SIGNAL: Notice.SIGNAL_AHEAD,
    Kind.STOP_SIGN: Notice.STOP_SIGN_AHEAD,
    Kind.STATION_LIMIT: Notice.STATION_LIMIT_AHEAD,
    Kind.DEAD_END: Notice.DEAD_END_AHEAD,
    Kind.CATENARY_END: Notice.CATENARY_END_AHEAD,
    Kind.TURNOUT_AGAINST: Notice.TURNOUT_AGAINST,
    Kind.TURNOUT_UNKNOWN: Notice.TURNOUT_UNKNOWN,
    Kind.DERAILER: Notice.DERAILER_AHEAD,
    Kind.LEVEL_CROSSING: Notice.LEVEL_CROSSING_AHEAD,
    Kind.FOUL_WAGONS: Notice.WAGONS_FOUL,
    Kind.CONSIST: Notice.CONSIST_AHEAD,
    Kind.FOUL_CONSIST: Notice.CONSIST_AHEAD,
    Kind.UNHEARD_CONSIST: Notice.UNHEARD_CONSIST_AHEAD,
    Kind.RELEASED: Notice.ROUTE_RELEASED,
    Kind.HOOK_NOTE: Notice.LIMIT_AHEAD,
    Kind.OTHER_ROAD: Notice.LIMIT_AHEAD,
    Kind.WORK_POINT: Notice.WORK_POINT_AHEAD,
    Kind.PROTECTION: Notice.WORK_POINT_AHEAD,
    Kind.FOLLOWING_LIMIT: Notice.FOLLOWING_LIMIT_AHEAD,
    Kind.TEMPORARY_LIMIT: Notice.LIMIT_AHEAD,
    Kind.CREST: Notice.CREST_AHEAD,
    Kind.MAP_EDGE: Notice.MAP_EDGE_AHEAD,
    Kind.WAGONS: Notice.WAGONS_AHEAD,
    Kind.TURNOUT_SPEED: Notice.LIMIT_AHEAD,
    Kind.FIXED_LIMIT: Notice.LIMIT_AHEAD,
}
FOR_LEVEL = {
    Level.WARNING: Notice.SLOW_DOWN,
    Level.TRACTION_CUT: Notice.TRACTION_CUT,
    Level.SERVICE: Notice.SERVICE_BRAKE,
    Level.EMERGENCY: Notice.EMERGENCY_BRAKE,
}


class Announcer:
    def __init__(self) -> None:
        self._news_until_s: dict[Notice, float] = {}
        self._announced: tuple[Kind, str] | None = None
        self._yard: YardState | None = None
        self._stop: Restriction | None = None
        self._offered: Sequence[Unlock] = ()

    def post(self, now_s: float, notice: Notice) -> None:
        self._news_until_s[notice] = now_s + NEWS_S

    def follow(
        self,
        now_s: float,
        envelope: Envelope,
        stop: Restriction | None,
        yard: YardState | None,
        speed_mps: float,
        to_braking_s: float | None,
        offered: Sequence[Unlock],
    ) -> None:
        governing = envelope.governing
        near = governing.distance_m < ANNOUNCE_M or (to_braking_s is not None and to_braking_s < ANNOUNCE_S)
        # Once announced, a target stays on the message line: a driver who brakes for it still wants to see it.
        if self._announced != (governing.kind, governing.name):
            ahead = governing.distance_m > 0 or not governing.speed_mps
            self._announced = (governing.kind, governing.name) if near and ahead else None
        if yard and self._yard:
            if self._shows(self._stop, yard):
                self.post(now_s, Notice.SIGNAL_OPENED)
            if self._shows(stop, self._yard) and stop is governing and speed_mps > envelope.ladder.permitted:
                self.post(now_s, Notice.SIGNAL_CLOSED_IN_FACE)  # VSTR 7.3.4
        if offered and not self._offered:
            self.post(now_s, Notice.UNLOCK_OFFERED)
        self._yard, self._stop, self._offered = yard, stop, offered

    def notices(self, now_s: float, level: Level, conditions: set[Notice]) -> tuple[Notice, ...]:
        if news := self._news_until_s:
            self._news_until_s = {notice: until_s for notice, until_s in news.items() if now_s < until_s}
        showing = conditions | self._news_until_s.keys()
        if level:
            showing.add(FOR_LEVEL[level])
        if self._announced and self._announced[0] in AHEAD:
            showing.add(AHEAD[self._announced[0]])
        return tuple(sorted(showing, key=PRIORITY.__getitem__))

    @staticmethod
    def _shows(stop: Restriction | None, yard: YardState) -> bool:
        """Whether a stop is a signal that shows white in that state of the yard."""
        return stop is not None and stop.kind is Kind.SIGNAL and yard.aspects.get(stop.name) is Aspect.WHITE
