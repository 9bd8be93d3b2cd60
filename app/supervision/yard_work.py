"""What a working yard adds to one move: other consists, setting back, kicks and partings."""

from collections.abc import Iterable

from app.rolling_stock.consist import Consist
from app.station.station import Lies, Station
from app.station.yard_state import YardState
from app.supervision.heading import Heading
from app.supervision.kick_watch import KickWatch
from app.supervision.notices import Notice
from app.supervision.other_consists import OtherConsists
from app.supervision.parting import Parting
from app.supervision.rules import Rules
from app.supervision.set_back import SetBack
from app.supervision.situation import Situation
from app.supervision.targets import OF_CONSISTS, Kind, Restriction
from app.supervision.walking_past import WalkingPast
from app.supervision.way import Way

# Nothing brakes a cut that rolls towards one of these.
BARS_A_KICK = (
    *OF_CONSISTS,
    Kind.PROTECTION,
    Kind.WORK_POINT,
    Kind.DERAILER,
    Kind.LEVEL_CROSSING,
    Kind.FOUL_WAGONS,
)


class YardWork:
    def __init__(self, station: Station, heading: Heading, rules: Rules) -> None:
        self._heading, self._speeds = heading, rules.speeds
        self._on_sight = False
        self.notices: set[Notice] = set()
        self.others = OtherConsists(station, rules.distances)
        self.set_back = SetBack(station, heading, rules.distances.turnout_safety_m)
        self.walking_past = WalkingPast(heading)
        self.kick = KickWatch(station, heading, rules.distances.safety_m)
        self.parting = Parting(heading, station.turnout_sections)

    def consist_changed(self) -> None:
        self.kick.consist_changed()
        self.parting.forget()

    def follow_others(
        self, now_s: float, situation: Situation, yard: YardState | None, claimed: Lies, looks_out: bool
    ) -> None:
        """A driver who `looks_out` has accepted working on with no word of them."""
        self._on_sight = looks_out and bool(situation.neighbours)
        if situation.neighbours or self.others.supervised:
            told, own = () if looks_out else situation.neighbours, situation.estimate.intervals
            self.others.hear(now_s, told, situation.neighbours_age_s, yard, own[0].position if own else None)
            self.others.follow_lies(yard.lies if yard else {}, claimed)

    def with_stops(self, ways: list[Way]) -> list[Way]:
        return self.others.review(self.set_back.review(self.kick.review(ways)))

    def sudden_limits(
        self, situation: Situation, consist: Consist | None, restrictions: Iterable[Restriction]
    ) -> dict[Kind, float]:
        """`restrictions` are the last cycle's."""
        limits = {Kind.HOOK_NOTE: situation.hook_limit_mps} if situation.hook_limit_mps else {}
        self.notices = set()
        if self.others.supervised and any(each.unknown for each in self.others.supervised):
            self.notices.add(Notice.UNHEARD_CONSIST_AHEAD)
        if self._on_sight or self.notices:
            limits[Kind.ON_SIGHT] = self._speeds.on_sight_mps
        parted = self.parting.noticed and consist and consist.is_propelled(self._heading.leading)
        if parted or self.kick.follows_the_cut:
            limits[Kind.LOOSE_WAGONS] = self._speeds.coupling_mps
        if self.kick.is_called and any(each.kind in BARS_A_KICK for each in restrictions):
            limits[Kind.LOOSE_WAGONS] = self._speeds.walking_mps
            self.notices.add(Notice.NO_KICKING)
        return limits
