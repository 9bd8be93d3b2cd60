"""What all the locomotives of a true world share: the interlocking, the wagons, the trains, and any collision."""

import math
from collections.abc import Iterator, Sequence

from app.simulation.world import STEP_S
from app.simulation.world.body import Body, Collision, end_on, side_swipes
from app.simulation.world.footprint import Footprint
from app.simulation.world.interlocking import Interlocking
from app.simulation.world.passing import PassingTrain
from app.simulation.world.rolling import RollingCut
from app.simulation.world.routes import signals_by_leg
from app.simulation.world.standing import Cut
from app.simulation.world.traffic import Traffic
from app.simulation.world.train import Train
from app.station.clearances import Clearances, Fouled
from app.station.features import Derailer
from app.station.station import Station
from app.station.yard_state import Aspect

TOUCH_M = 1.5  # wagons this far behind a leading end were met in this step
BRAKEMAN_SEES_M, SKATE_M = 150.0, 25.0
SIDE_LOOK_S, SAME_COLLISION_S = 0.45, 10.0


class Yard:
    def __init__(self, station: Station, signals_close_early: bool = False) -> None:
        self.station, self._signal_on = station, signals_by_leg(station)
        self.interlocking = Interlocking(station, signals_close_early)
        self.traffic = Traffic(station, self.interlocking)
        self._derailers = list(station.all(Derailer))
        self.clearances = Clearances(station)
        self.trains: dict[str, Train] = {}  # by the number of the locomotive
        self.cuts: list[Cut] = []
        self.rolling: list[RollingCut] = []
        self.passing: list[PassingTrain] = []
        self.fouled: list[Fouled] = []  # by wagons that stand
        self.collisions: list[Collision] = []
        self._now_s = self._side_look_s = 0.0
        self._listed: list[Cut] = []
        self._standing: object = None  # where everything stood when `_covered` was worked out
        self._covered: frozenset[str] = frozenset()
        self._met_s: dict[tuple[str, str], float] = {}

    def step(self, now_s: float) -> None:
        """Each locomotive's world calls it, and the first to reach a moment carries it out."""
        if now_s <= self._now_s:
            return
        self._now_s = now_s
        if self.rolling or self.passing or len(self.trains) > 1:
            self._move_the_rest(now_s)
            self._judge(now_s)
        self.interlocking.step(now_s, self.occupied())

    def occupied(self) -> frozenset[str]:
        """The sections that show occupied."""
        if self.cuts != self._listed:
            self._listed, self._standing = list(self.cuts), None
            self.fouled = self.clearances.fouled_by(entry for cut in self.cuts for entry in cut.as_entered())
        standing = [train.footprint.surveys for train in self.trains.values()]
        moving = self.rolling or self.passing
        if moving or standing != self._standing:
            tracks = [leg.track for body in self.bodies() for leg in body.legs]
            tracks += [span.track for cut in self.cuts for span in cut.spans]
            self._standing = None if moving else standing
            self._covered = frozenset(filter(None, map(self.station.section_of.get, tracks)))
        return self.traffic.shown(self._now_s, self._covered)

    def bodies(self) -> list[Body]:
        return [
            *(train.body(number) for number, train in self.trains.items()),
            *(cut.body(f"cut {count}") for count, cut in enumerate(self.rolling, 1)),
            *(train.body() for train in self.passing),
        ]

    def first_ahead(
        self,
        cuts: Sequence[Cut],
        rails: Footprint,
        from_m: float,
        speed_mps: float,
        sense: int,
        within_m: float,
    ) -> tuple[float, Cut | None]:
        """The nearest of those cuts beyond an end that stands at `from_m` on its rails."""
        for start_m, leg in rails.way_from(from_m, sense, self.interlocking.blades, within_m):
            length_m = self.station.length_m(leg.track)
            ahead = [(start_m + at_m, cut) for cut in cuts for at_m in cut.near_ends(leg, length_m)]
            if ahead := [pair for pair in ahead if pair[0] > -TOUCH_M - abs(speed_mps) * STEP_S]:
                return min(ahead, key=lambda pair: pair[0])
        return math.inf, None

    def _move_the_rest(self, now_s: float) -> None:
        for cut in list(self.rolling):
            if cut.speed_mps:
                cut.step(self.interlocking.blades, self._seen_from)
            else:
                self.rolling.remove(cut)
                self.cuts.append(cut.cut())
        for train in self.passing:
            train.step(now_s)
        self.passing = [train for train in self.passing if not train.is_gone]

    def _seen_from(self, cut: RollingCut) -> tuple[float, float]:
        """A brakeman meets wagons gently, and stops short of a closed signal, a derailer and the end of the rails."""
        station, stop_m = self.station, math.inf
        wagons_m, _ = self.first_ahead(
            self.cuts, cut.rails, cut.lead_m, cut.speed_mps, cut.sense, BRAKEMAN_SEES_M
        )
        for start_m, leg in cut.rails.way_from(
            cut.lead_m, cut.sense, self.interlocking.blades, BRAKEMAN_SEES_M
        ):
            signal = self._signal_on.get(leg)
            if signal and self.interlocking.state.aspects.get(signal.name) is not Aspect.WHITE:
                at_m = start_m + station.run_m(signal.position)
                stop_m = min(stop_m, at_m - SKATE_M) if at_m > 0 else stop_m
            if not station.passages(leg):
                stop_m = min(stop_m, start_m + station.length_m(leg.track) - SKATE_M)
            for derailer in self._derailers_on(leg.track):
                at_m = start_m + station.run_m(derailer.position._replace(direction=leg.direction))
                stop_m = min(stop_m, at_m - SKATE_M) if at_m > 0 else stop_m
        return wagons_m, stop_m

    def _derailers_on(self, track: str) -> Iterator[Derailer]:
        off = self.interlocking.state.derailers_off
        return (each for each in self._derailers if each.track == track and each.name not in off)

    def _derailments(self, now_s: float) -> Iterator[Collision]:
        """Of loose wagons. Each locomotive has a judge of its own."""
        for count, cut in enumerate(self.rolling if self._derailers else (), 1):
            for track, from_m, to_m in cut.cut().spans:
                for derailer in self._derailers_on(track):
                    if cut.speed_mps and from_m <= derailer.offset_m <= to_m:
                        yield Collision(
                            now_s, "derailer", (f"cut {count}", derailer.name), abs(cut.speed_mps) * 3.6
                        )
                        cut.halt()

    def _judge(self, now_s: float) -> None:
        if not (self.rolling or self.passing or any(train.speed_mps for train in self.trains.values())):
            return
        bodies, found = self.bodies(), list(self._derailments(now_s))
        for collision, one, other in list(end_on(now_s, bodies)):
            found.append(collision)
            one.halt()
            other.halt()
        if now_s >= self._side_look_s:
            self._side_look_s = now_s + SIDE_LOOK_S
            found += side_swipes(now_s, bodies, self.clearances, self.fouled)
        for collision in found:
            if now_s - self._met_s.get(collision.names, -math.inf) > SAME_COLLISION_S:
                self.collisions.append(collision)
            self._met_s[collision.names] = now_s
