"""The integrity monitor: holds each source of speed against the others, and against what is possible.

An outvoted source is left out at once. It is set aside, and so named, if that lasts or if what it said was
impossible. Occupancy and steps in the places say nothing of speed, so the locator judges those.
"""

import math

from app.positioning.miscount import History, miscounting
from app.positioning.observation import Observation
from app.positioning.place_speed import PlaceSpeed
from app.positioning.rules import PositioningRules
from app.positioning.set_aside import OUTVOTED_S, SetAside
from app.positioning.sources import FRESH_S, WHEELS, Reading, Readings, Source
from app.positioning.tax_motion import LATENESS_S, RESOLUTION_MPS, WEAR_SHARE
from app.positioning.vote import UNANIMOUS, vote
from app.positioning.wheel_checks import are_opposed, is_impossible, looks_like_slip
from app.station.features import Point

WHEEL_TOLERANCE_MPS, WHEEL_SPARE_SHARE = 0.05, 0.025
DOPPLER_TOLERANCE_MPS, DOPPLER_AT_REST_MPS = 0.15, 0.3
DOPPLER_JUMP_MPS, DOPPLER_GAIN_MPS2 = 1.0, 1.5
FROZEN_MPS = 0.2  # a receiver that gives this speed and one unchanging place is no witness of a slip
PROVING_MPS = 0.5  # at rest, a dead sensor agrees with everything


class IntegrityMonitor:
    def __init__(self, rules: PositioningRules) -> None:
        self._rules = rules
        self._readings = {s: Readings() for s in (*WHEELS, Source.DOPPLER, Source.PLACES, Source.TAX)}
        self._place_speed = PlaceSpeed()
        self._set_aside, self._history = SetAside(), History()
        self._wheels_mps = (0.0, 0.0)
        self._may_slip: tuple[int, ...] = ()
        self._last_fix: Observation | None = None
        self._doppler: tuple[float, float] | None = None  # when, and what it last said
        self._tied_s = 0.0
        self._has_new_fix = False
        self._miscounting: frozenset[Source] = frozenset()  # by the last fix
        self.unused: frozenset[Source] = frozenset()  # outvoted now, or set aside
        self.tied: frozenset[Source] = frozenset()
        self.disputed_mps: tuple[float, float] | None = None  # in a tie, the least and the most

    @property
    def set_aside(self) -> frozenset[Source]:
        return frozenset(self._set_aside.sources)

    @property
    def undecided(self) -> bool:
        """A tie has lasted long enough for the driver to be told."""
        return self._tied_s >= OUTVOTED_S

    def hear_wheels(
        self, now_s: float, speeds_mps: tuple[float, float], doubt: float, may_slip: tuple[int, ...]
    ) -> None:
        """`doubt` is the share by which wear may mislead. `may_slip` has 1 under power and −1 under the brake."""
        for number, wheel in enumerate(WHEELS):
            readings, speed_mps = self._readings[wheel], speeds_mps[number]
            age_s = now_s - readings.latest.to_s
            if age_s <= FRESH_S and is_impossible(self._wheels_mps[number], speed_mps, age_s):
                self._set_aside.add(wheel)
            tolerance_mps = WHEEL_TOLERANCE_MPS + (doubt + WHEEL_SPARE_SHARE) * abs(speed_mps)
            readings.add(Reading(now_s, now_s, abs(speed_mps), tolerance_mps))
        self._wheels_mps, self._may_slip = speeds_mps, may_slip
        self._history.hear_wheels(*speeds_mps, may_slip)

    def hear_fix(self, observation: Observation) -> None:
        last, self._last_fix, self._has_new_fix = self._last_fix, observation, True
        if reading := self._place_speed.observe(observation):
            self._readings[Source.PLACES].add(reading)
        if observation.speed_mps is not None:
            repeated = last is not None and last.point == observation.point
            self._hear_doppler(observation.at_s, observation.speed_mps, observation.late_s, repeated)
            self._history.hear_doppler(observation.at_s, observation.speed_mps)

    def hear_tax(self, now_s: float, speed_mps: float) -> None:
        tolerance_mps = RESOLUTION_MPS + WEAR_SHARE * speed_mps
        self._readings[Source.TAX].add(Reading(now_s - LATENESS_S, now_s, speed_mps, tolerance_mps))

    def set_aside_now(self, *sources: Source) -> None:
        for source in sources:
            self._set_aside.add(source)

    def sense_of_places(self, now_s: float, front: Point | None) -> int:
        """Which end leads by the places alone, or 0 if they cannot tell."""
        places, (east, north) = self._readings[Source.PLACES], self._place_speed.velocity
        if front is None or Source.PLACES in self.unused or not places.is_fresh(now_s):
            return 0
        ahead_mps = east * front[0] + north * front[1]
        return (ahead_mps > places.latest.tolerance_mps) - (ahead_mps < -places.latest.tolerance_mps)

    def review(self, now_s: float, elapsed_s: float, sense: int) -> None:
        """`sense` is the way that the locomotive is otherwise thought to be moving, or about to."""
        aside = self._set_aside.sources
        voters = {
            s: r for s, r in self._readings.items() if now_s - r.latest.to_s <= FRESH_S and s not in aside
        }
        backwards = self._backwards(voters, sense)
        for wheel in backwards:
            del voters[wheel]
        outcome = vote(voters)
        if outcome is not UNANIMOUS and self._is_slipping(voters):
            excused = (*WHEELS, Source.TAX) if self._tax_may_slip(voters) else WHEELS
            outcome = vote({s: r for s, r in voters.items() if s not in excused})
        outvoted = outcome.outvoted | backwards
        if self._has_new_fix:
            self._has_new_fix, self._miscounting = False, miscounting(voters, self._history)
        self._set_aside.count(
            outvoted | self._miscounting if Source.PLACES in voters else outvoted, elapsed_s
        )
        if aside:
            self._reconsider(now_s, elapsed_s, sense, [voters[s] for s in voters if s not in outvoted])
        self.unused, self.tied = outvoted.union(aside) if aside else outvoted, outcome.tied
        if self.tied or self._tied_s or self.disputed_mps:
            self._follow_tie(elapsed_s, [voters[source].latest.speed_mps for source in self.tied])

    def _follow_tie(self, elapsed_s: float, speeds_mps: list[float]) -> None:
        self.disputed_mps = (min(speeds_mps), max(speeds_mps)) if speeds_mps else None
        self._tied_s = min(max(self._tied_s + (elapsed_s if speeds_mps else -elapsed_s), 0.0), 2 * OUTVOTED_S)

    def _hear_doppler(self, at_s: float, speed_mps: float, late_s: float, repeated: bool) -> None:
        """A rise counts only from its second reading, so that one wild value moves nothing."""
        before_s, before_mps = self._doppler or (-math.inf, speed_mps)
        self._doppler, gap_s = (at_s, speed_mps), at_s - before_s
        if speed_mps - before_mps > DOPPLER_JUMP_MPS + DOPPLER_GAIN_MPS2 * abs(gap_s):
            self._set_aside.add(Source.DOPPLER)
        if before_mps < speed_mps and gap_s < 2 * LATENESS_S:
            at_s, speed_mps = before_s, before_mps
        tolerance_mps = max(DOPPLER_TOLERANCE_MPS, DOPPLER_AT_REST_MPS * (0 < speed_mps < PROVING_MPS))
        reading = Reading(at_s - late_s, self._doppler[0] + late_s, speed_mps, tolerance_mps, repeated)
        self._readings[Source.DOPPLER].add(reading)

    def _backwards(self, voters: dict[Source, Readings], sense: int) -> frozenset[Source]:
        """Of two wheels that turn opposite ways, the one that goes against everything else."""
        if not (are_opposed(*self._wheels_mps) and all(wheel in voters for wheel in WHEELS)):
            return frozenset()
        return frozenset(w for w, mps in zip(WHEELS, self._wheels_mps, strict=True) if mps * sense <= 0)

    def _is_slipping(self, voters: dict[Source, Readings]) -> bool:
        if not (self._may_slip and all(wheel in voters for wheel in WHEELS)):
            return False
        first, second = (voters[wheel] for wheel in WHEELS)
        witness = voters.get(Source.DOPPLER) or voters.get(Source.PLACES)
        if witness is None:  # only a wheel that has stopped is surely not slipping
            slower_mps, faster_mps = sorted((first.latest.speed_mps, second.latest.speed_mps))
            return slower_mps > 0 and faster_mps - slower_mps <= self._rules.slip_speed_mps
        from_s, to_s, true_mps = witness.latest.from_s, witness.latest.to_s, witness.latest.speed_mps
        places = voters.get(Source.PLACES)
        if places and _is_frozen(places.latest, self._readings[Source.DOPPLER]):
            return False
        first_mps, second_mps = (sum(wheel.between(from_s, to_s)) / 2 - true_mps for wheel in (first, second))
        most_mps = self._rules.slip_speed_mps
        return any(looks_like_slip(first_mps * way, second_mps * way, most_mps) for way in self._may_slip)

    def _tax_may_slip(self, voters: dict[Source, Readings]) -> bool:
        """It counts an axle too, so it may be out the way that the wheels are, and no further than they can be."""
        witness, tax = voters.get(Source.DOPPLER) or voters.get(Source.PLACES), voters.get(Source.TAX)
        if not (witness and tax):
            return True
        out_mps = tax.latest.speed_mps - witness.latest.speed_mps
        most_mps = self._rules.slip_speed_mps + tax.latest.tolerance_mps
        return any(0 < out_mps * way <= most_mps for way in self._may_slip)

    def _reconsider(self, now_s: float, elapsed_s: float, sense: int, trusted: list[Readings]) -> None:
        moving = any(readings.latest.speed_mps > PROVING_MPS for readings in trusted)
        signed_mps = dict(zip(WHEELS, self._wheels_mps, strict=True))
        for source in list(self._set_aside.sources):
            readings = self._readings[source]
            if not readings.is_fresh(now_s):
                continue
            if not all(map(readings.agrees_with, trusted)) or (
                moving and signed_mps.get(source, 0) * sense < 0
            ):
                self._set_aside.add(source)
            elif moving:
                finest = min(trusted, key=lambda other: other.latest.tolerance_mps)
                excess = readings.latest.speed_mps / max(finest.latest.speed_mps, PROVING_MPS) - 1
                self._set_aside.credit(source, elapsed_s, excess if source in WHEELS else 0.0)


def _is_frozen(places: Reading, doppler: Readings) -> bool:
    """A sound receiver may hold its place at rest, but its speed is then zero or noise."""
    if not (places.repeated and doppler.latest.repeated):
        return False
    low_mps, high_mps = doppler.between(places.from_s, places.to_s)
    return doppler.latest.speed_mps > FROZEN_MPS or 0 < low_mps == high_mps
