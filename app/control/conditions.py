"""The conditions of automatic control that the yard and the equipment must meet (VSTR 7.4.4c to g)."""

from collections import defaultdict

from app.control.distances import antenna_in
from app.control.hump import HumpView
from app.control.picture import Condition, Picture
from app.control.rules import DrivingRules
from app.protocols.hump import PUSHING, SHUNTING, HumpAspect
from app.station.features import leg_towards
from app.station.station import Station
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.supervision.situation import Verdict
from app.supervision.targets import Kind
from app.supervision.unlocks import Unlock

TO_THE_CREST = (HumpAspect.YELLOW, *PUSHING)
TURNOUT_STOPS = (Kind.TURNOUT_AGAINST, Kind.TURNOUT_UNKNOWN)
NO_ROOM_M = 1.0
# One source is set aside and the others serve (VSTR 7.5.6). A place in doubt fails its own condition.
DRIVEN_ON_WITH = frozenset(
    {
        Notice.RECEIVER_PLACE_FAULT,
        Notice.RECEIVER_SPEED_FAULT,
        Notice.RECEIVER_CLOCK_FAULT,
        Notice.TAX_SPEED_FAULT,
        Notice.OCCUPANCY_FAULT,
    }
)


class Conditions:
    def __init__(self, station: Station, rules: DrivingRules) -> None:
        self._rules = rules
        self._turnouts_in: dict[str, set[str]] = defaultdict(set)
        for name, turnout in station.turnouts.items():
            self._turnouts_in[station.section_of.get(leg_towards(turnout.toe[0]).track, "")].add(name)
        self._clear: str | None = None
        self._closed_in_face = False

    def review(
        self, picture: Picture, room_m: float, stop_m: float | None, moving: bool, humping: bool
    ) -> dict[Condition, bool]:
        """With no move ordered, they are judged for one as far as the route goes."""
        verdict = picture.verdict
        supervised = (
            verdict.mode is Mode.SIGNALS and verdict.level < Level.SERVICE and picture.consist is not None
        )
        return {
            Condition.ROUTE: self._route_is_locked(
                picture, room_m if stop_m is None else stop_m, room_m, humping
            ),
            Condition.SIGNAL: self._signal_is_open(picture, room_m, moving, humping)
            and Unlock.PASS_SIGNAL not in verdict.granted,
            Condition.PLAN: self._plan_agrees(picture, humping),
            Condition.POSITION: self._position_agrees(picture, humping),
            Condition.SYSTEM: supervised and not self.is_faulty(picture),
        }

    def _route_is_locked(self, picture: Picture, within_m: float, room_m: float, humping: bool) -> bool:
        """Every turnout still to be passed. One that the consist stands on is held by its own track circuit."""
        way, yard, stop = picture.way, picture.yard, picture.verdict.stop
        if way is None or yard is None or (stop and stop.kind in TURNOUT_STOPS and room_m < NO_ROOM_M):
            return False
        if (
            humping
            and (hump := picture.hump)
            and hump.aspect not in SHUNTING
            and hump.signal_m is not None
            and picture.verdict.leading is hump.pushing_end
        ):
            # Beyond its signal, the hump system holds the turnouts.
            within_m = min(within_m, hump.signal_m - NO_ROOM_M)
        if way.forks_within(within_m):  # hand points, until the crew has confirmed how they lie
            return False
        lead_m, until_m = way.extent.furthest_m, way.extent.lead_m + within_m
        held = {name for from_m, to_m, name in way.outlook.sections if from_m <= lead_m <= to_m}
        for from_m, _, name in way.outlook.sections:
            if from_m > until_m:
                break
            turnouts = self._turnouts_in.get(name) if from_m > lead_m and name not in held else None
            if turnouts and (
                turnouts & yard.blocked_turnouts
                or not (name in yard.locked or turnouts <= yard.locked_turnouts)
            ):
                return False
        return True

    def _signal_is_open(self, picture: Picture, room_m: float, moving: bool, humping: bool) -> bool:
        """Every route ends at a closed signal. It counts once it leaves no room, or if it closes in the face."""
        closed, signal, hump = _closed_signal(picture.verdict), picture.verdict.signal, picture.hump
        self._closed_in_face = moving and (
            self._closed_in_face or (closed is not None and closed == self._clear)
        )
        self._clear = signal[0] if signal and signal[0] != closed else None
        if humping and hump and hump.aspect in TO_THE_CREST:  # VSTR 7.4.6.5
            all_the_way = closed in (None, hump.signal) and (hump.open or hump.aspect is HumpAspect.YELLOW)
            return all_the_way and not self._closed_in_face
        return (
            picture.yard is not None
            and not self._closed_in_face
            and not (closed and room_m < NO_ROOM_M and not moving)
        )

    @staticmethod
    def leads_off(picture: Picture, hump: HumpView) -> bool:
        """Whether a shunting route is set beyond the push track, and the plan's next road may lie along it."""
        verdict = picture.verdict
        closed = _closed_signal(verdict)
        shut_in = closed == hump.signal or (verdict.signal is not None and closed == verdict.signal[0])
        return verdict.leading is hump.pushing_end and not (picture.astray or shut_in)

    def _plan_agrees(self, picture: Picture, humping: bool) -> bool:
        if humping:  # its steps come from the plan, so it cannot do without one
            return picture.has_plan and (picture.hump is None or picture.hump.agrees_with_the_plan)
        return (picture.has_plan or not self._rules.needs_plan) and not picture.astray

    def _position_agrees(self, picture: Picture, humping: bool) -> bool:
        estimate, hump = picture.estimate, picture.hump
        if antenna_in(estimate) is None or estimate.intervals[0].error_m > self._rules.position_error_m:
            return False
        if not humping:
            return True
        return (
            hump is not None
            and not hump.hanging
            and (hump.crest_m is not None or hump.aspect not in TO_THE_CREST)
        )

    @staticmethod
    def is_faulty(picture: Picture) -> bool:
        """The yard radio lets supervision go on without the ground, but not automatic control (VSTR 7.5.3)."""
        verdict = picture.verdict
        alarmed = not DRIVEN_ON_WITH.issuperset(verdict.faults) or Notice.YARD_BY_RADIO in verdict.notices
        return alarmed or picture.desk is None or picture.status is None or picture.yard is None


def _closed_signal(verdict: Verdict) -> str | None:
    return verdict.stop.name if verdict.stop and verdict.stop.kind is Kind.SIGNAL else None
