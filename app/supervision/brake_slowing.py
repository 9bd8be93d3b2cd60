"""Compares how the speed really changes with what the entry promises, allowing for every other force."""

import math
from collections import deque
from enum import Enum, auto
from operator import sub
from typing import NamedTuple

from app.rolling_stock.braking import PERMILLE_MPS2, ROTATING_MASS, BrakedTrain, block_friction
from app.rolling_stock.consist import Consist
from app.supervision.brake_reliance import SOUND, WEAK, Bounds, Evidence
from app.units import GRAVITY_MPS2, to_kmh

SAMPLE_S = 0.5
SPANS = (4, 8, 16, 32, 64)  # in samples: a short span is soon there, and a long one is exact
LONG_SPAN = 16  # by then the couplers have settled
SPEED_DOUBT_MPS, SLACK_MPS, WEAR = 0.04, 0.004, 0.02  # the slack is for each wagon
GRADIENT_DOUBT, RESISTANCE_DOUBT, CURVE_RESISTANCE = 0.4, 0.25, 1.5  # ‰, a share, and N/kN
RECALIBRATION = 0.06  # while unbraked, what is learnt of the wheels may step the speed by this share
WIDEST_DOUBT, WIDEST_LONG_DOUBT = 0.35, 0.5  # of the force that is measured
SHORTEST_PULL_S = 3.5  # the locomotive first runs off alone, until the couplers are tight
FILLED = 0.5  # of the most that the cylinders may hold: with less for sure, even less of it is counted on
BARELY_FILLED = 0.5  # of that: below it, any shortfall may be of air
BEYOND_BELIEF = 1.7  # no brake is so strong: wagons were met, or a sensor has failed


class Phase(Enum):
    UNBRAKED = auto()
    LOCOMOTIVE_BRAKE = auto()
    TRAIN_BRAKE = auto()


class Sample(NamedTuple):
    """The forces at one moment. A fill is a share of the emergency force."""

    at_s: float
    speed_mps: float
    gradient: float  # the mean under the consist
    gradient_doubt: float
    effort_kn: float
    sure_effort_kn: float
    own_fill: float
    least_fill: float  # of the wagons
    most_fill: float


class _Effects(NamedTuple):
    """What each force should do to the speed: in m/s² at a moment, and in m/s once summed over a time."""

    track: float  # gradient and resistance
    track_doubt: float
    if_loaded: float  # how much less the resistance is, if the empty wagons are not
    pull: float
    sure_pull: float
    own: float
    wagons_least: float
    wagons_most: float


_NOTHING = _Effects(0, 0, 0, 0, 0, 0, 0, 0)


class SlowingGauge:
    def __init__(self, entered: BrakedTrain, consist: Consist) -> None:
        self._train = entered
        self._loaded = entered.as_loaded()
        self._inertia_t = (entered.locomotive_t + consist.mass_t) * (1 + ROTATING_MASS)
        self._speed_doubt_mps = SPEED_DOUBT_MPS + SLACK_MPS * consist.wagons
        self._phase: Phase | None = None
        self._rates = _NOTHING
        self._sums: deque[tuple[Sample, _Effects]] = deque(maxlen=max(SPANS) + 1)

    def interrupt(self) -> None:
        self._phase = None

    def measure(self, phase: Phase, sample: Sample, evidence: Evidence) -> None:
        before, self._rates = self._rates, self._effects(sample)
        if phase is not self._phase:
            self._phase = phase
            self._sums.clear()
            self._sums.append((sample, _NOTHING))
            return
        last, sums = self._sums[-1]
        half_s = (sample.at_s - last.at_s) / 2
        sums = _Effects(*[s + (a + b) * half_s for s, a, b in zip(sums, before, self._rates, strict=True)])
        self._sums.append((sample, sums))
        whole = len(self._sums) - 1
        spans = [span for span in SPANS if span <= whole]
        if phase is not Phase.UNBRAKED and whole > LONG_SPAN and whole not in spans:
            spans.append(whole)  # a slight slowing needs every second that there is
        for span in spans:
            first, earlier = self._sums[-1 - span]
            effects = _Effects._make(map(sub, sums, earlier))
            self._judge(first.speed_mps - sample.speed_mps, sample.at_s - first.at_s, effects, evidence)

    def _effects(self, sample: Sample) -> _Effects:
        train, kmh = self._train, to_kmh(sample.speed_mps)
        resistance = train.resistance(kmh)
        braking_mps2 = block_friction(kmh) * GRAVITY_MPS2 / (1 + ROTATING_MASS)
        wagons_mps2 = (train.braking_ratio - train.own_ratio) * braking_mps2
        return _Effects(
            track=(sample.gradient + resistance) * PERMILLE_MPS2,
            track_doubt=(GRADIENT_DOUBT + sample.gradient_doubt + RESISTANCE_DOUBT * resistance)
            * PERMILLE_MPS2,
            if_loaded=(resistance - self._loaded.resistance(kmh)) * PERMILLE_MPS2,
            pull=sample.effort_kn / self._inertia_t,
            sure_pull=sample.sure_effort_kn / self._inertia_t,
            own=train.own_ratio * braking_mps2 * sample.own_fill,
            wagons_least=wagons_mps2 * sample.least_fill,
            wagons_most=wagons_mps2 * sample.most_fill,
        )

    def _judge(self, lost_mps: float, span_s: float, due: _Effects, evidence: Evidence) -> None:
        braked_mps = lost_mps - due.track
        doubt_mps = self._speed_doubt_mps + WEAR * abs(lost_mps) + due.track_doubt
        if self._phase is not Phase.UNBRAKED:
            widest = WIDEST_LONG_DOUBT if span_s > LONG_SPAN * SAMPLE_S else WIDEST_DOUBT
            self._judge_braking(braked_mps, doubt_mps, widest, due, evidence)
        elif span_s >= SHORTEST_PULL_S:
            doubt_mps += self._speed_doubt_mps + RECALIBRATION * self._sums[-1][0].speed_mps
            if doubt_mps < WIDEST_DOUBT * due.sure_pull:
                likely_mps = -braked_mps - due.if_loaded
                most_mps = doubt_mps - braked_mps + CURVE_RESISTANCE * PERMILLE_MPS2 * span_s
                least = (likely_mps - doubt_mps) / due.pull
                evidence.pulled(Bounds(least, likely_mps / due.pull, most_mps / due.sure_pull))

    def _judge_braking(
        self, braked_mps: float, doubt_mps: float, widest: float, due: _Effects, evidence: Evidence
    ) -> None:
        """The high end makes no allowance for a load that was not entered, since that is a shortfall too."""
        # What is left of the traction may have died away sooner or later than reckoned.
        least_mps, most_mps = braked_mps - doubt_mps, braked_mps + doubt_mps + 2 * due.pull
        likely_mps, own_mps = braked_mps + due.pull, evidence.own * due.own
        if least_mps > BEYOND_BELIEF * (due.own + due.wagons_most):
            evidence.discard()
            return
        if doubt_mps >= widest * (due.own + due.wagons_least):
            return
        if self._phase is Phase.LOCOMOTIVE_BRAKE or most_mps < WEAK * own_mps:
            own = Bounds(least_mps / due.own, (likely_mps + due.if_loaded) / due.own, most_mps / due.own)
            evidence.slowed_by_locomotive(own)
        if self._phase is Phase.TRAIN_BRAKE and due.wagons_least:
            filled = min(due.wagons_least / (FILLED * due.wagons_most), 1.0)
            evidence.slowed_by_train(
                Bounds(
                    (least_mps - SOUND * own_mps) / due.wagons_most,
                    (likely_mps - own_mps) / due.wagons_most,
                    (most_mps - WEAK * own_mps) / (filled * due.wagons_least)
                    if filled > BARELY_FILLED
                    else math.inf,
                )
            )
