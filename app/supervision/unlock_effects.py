"""Which stop an unlock is offered for, what it frees, and the speed that holds afterwards (VSTR 7.3.2)."""

from collections.abc import Sequence

from app.supervision.heading import Heading
from app.supervision.possible_consists import PossibleConsists
from app.supervision.rules import Rules
from app.supervision.situation import Situation
from app.supervision.targets import Kind, Restriction, Stop
from app.supervision.trip import Trip
from app.supervision.unlocks import Unlock, Unlocks
from app.supervision.unproved_turnouts import UnprovedTurnouts
from app.supervision.walking_past import WATCHED
from app.supervision.way import Way, stops_of
from app.supervision.yard_work import YardWork


class UnlockEffects:
    def __init__(
        self, rules: Rules, unlocks: Unlocks, trip: Trip, turnouts: UnprovedTurnouts, yard_work: YardWork
    ) -> None:
        self._speeds, self._unlocks, self._trip = rules.speeds, unlocks, trip
        self._turnouts, self._yard_work = turnouts, yard_work

    @property
    def granted(self) -> tuple[Unlock, ...]:
        granted = self._unlocks.granted
        frees_a_trip = self._trip.unlocked and Unlock.PASS_SIGNAL not in granted
        return (*granted, Unlock.PASS_SIGNAL) if frees_a_trip else granted

    def offer(self, situation: Situation, heading: Heading, consists: PossibleConsists) -> None:
        """For whatever any place and any consist in question would meet. No unlock is meant for a hump."""
        estimate = situation.estimate
        speed_mps = heading.speed_mps if estimate.motion else None
        self._turnouts.offer(consists.longest.ways if estimate.oriented else ())
        if self._trip.signal:
            self._unlocks.offer_alone(self._trip.signal, speed_mps == 0)
        elif heading.rolling_back:
            self._unlocks.withhold()
        else:
            ways = consists.ways if estimate.oriented and not situation.humping else []
            self._unlocks.review(stops_of(ways), speed_mps)

    def grant(self, unlock: Unlock, target: str, ways: Sequence[Way]) -> bool:
        granted = self._unlocks.grant(unlock, target)
        stop = self._unlocks.next_stop if granted else None
        if granted and self._trip.signal:
            self._trip.unlock()
        elif stop and stop.kind is Kind.TURNOUT_UNKNOWN:
            self._turnouts.clip(stop, _way_to(stop, ways))
        elif stop and stop.kind in WATCHED:
            self._yard_work.walking_past.unlocked(stop, _way_to(stop, ways))
        elif stop and stop.kind is Kind.RELEASED:
            self._yard_work.set_back.confirmed = stop.name
        return granted

    def limits(self) -> list[Restriction]:
        found, work = [], self._yard_work
        if name := self._trip.unlocked:
            found.append(Restriction(kind=Kind.UNLOCKED, name=name, speed_mps=self._speeds.past_signal_mps))
        if name := self._turnouts.clipped or work.set_back.confirmed or work.walking_past.name:
            found.append(Restriction(kind=Kind.UNLOCKED, name=name, speed_mps=self._speeds.walking_mps))
        return found


def _way_to(stop: Stop, ways: Sequence[Way]) -> Way:
    return next(way for way in ways if stop in way.outlook.stops)
