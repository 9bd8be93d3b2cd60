"""One consist that the train may be, and what lies before it. While a hook is unconfirmed there are two."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from app.rolling_stock.braking import BrakedTrain
from app.rolling_stock.consist import Consist, End, Load
from app.rolling_stock.vehicles import Locomotive, Wagon
from app.station.features import StandingWagons
from app.supervision.brake_feedback import NOT_POSTPONED
from app.supervision.brake_reliance import IN_FULL, Proof, Reliance
from app.supervision.curves import Curves
from app.supervision.envelope import Envelope, envelope_of, permitted_ahead
from app.supervision.rules import Rules
from app.supervision.steep_falls import (
    DRAWN_UP_M,
    Fall,
    beyond_the_brakes,
    first_fall,
    mean_gradient,
    running_trial,
    stopping_before,
)
from app.supervision.targets import Kind, Restriction
from app.supervision.way import Way

SLACK_WAGONS = 10


class Doubt(NamedTuple):
    """What the consist may have become, and the standing wagons that would then be left."""

    consist: Consist
    standing: Sequence[StandingWagons]


class Formation:
    def __init__(self, consist: Consist, locomotive: Locomotive, wagon: Wagon, rules: Rules) -> None:
        self.consist, self._rules, self._speeds = consist, rules, rules.speeds
        self._entered = BrakedTrain.of(locomotive, wagon, consist)
        self._curves: dict[tuple[float, ...], Curves] = {}
        self.reliance, self.curves = IN_FULL, self._curves_for(IN_FULL)
        self.cannot_stop = False  # on a fall ahead, and no trial of the brakes would help
        self.later = NOT_POSTPONED
        self.ways: list[Way] = []
        self.restrictions: list[Restriction] = []

    @property
    def has_slack(self) -> bool:
        """So much that the locomotive moves off alone, and its first acceleration is not the consist's."""
        return self.consist.wagons >= SLACK_WAGONS

    def rely_on(self, reliance: Reliance) -> None:
        self.reliance, self.curves = reliance, self._curves_for(reliance)

    def restrict(self, restrictions: list[Restriction]) -> None:
        """Takes this cycle's restrictions, and adds what a fall that is too steep for the brakes calls for."""
        self.restrictions, self.cannot_stop = restrictions, False
        steep = beyond_the_brakes(restrictions, self.curves)
        if steep and (fall := first_fall(self.ways, self.curves.steepest)):
            self._meet(fall, min(restriction.gradient for restriction in steep))

    def envelope(self) -> Envelope:
        envelope = envelope_of(self.restrictions, self.curves, self.later)
        return replace(envelope, cannot_stop=True) if self.cannot_stop else envelope

    def shunting_limit(self, leading: End) -> Restriction:
        speeds = self._speeds
        limit_mps = speeds.propelling_mps if self.consist.is_propelled(leading) else speeds.hauling_mps
        if self.consist.load is not Load.ORDINARY:
            limit_mps = min(limit_mps, speeds.special_load_mps)
        return Restriction(kind=Kind.SHUNTING, speed_mps=limit_mps)

    def gradient_within(self, ahead_m: float) -> float:
        return min((way.gradient_within(ahead_m) for way in self.ways), default=0.0)

    def coasting_mps2(self) -> float:
        return self.curves.train.coasting_acceleration_mps2(self.gradient_within(0.0))

    def permitted_ahead(self, further_m: float) -> float:
        return permitted_ahead(self.restrictions, self.curves, further_m)

    def gradients_ahead(self) -> Iterator[tuple[float, float, float]]:
        for way in self.ways[:1]:
            lead_m = way.extent.furthest_m
            yield from ((a - lead_m, b - lead_m, rise) for a, b, rise in way.outlook.gradients if b > lead_m)

    def _curves_for(self, reliance: Reliance) -> Curves:
        shares = reliance.shares
        if shares not in self._curves:
            self._curves[shares] = Curves(self._entered, self._rules, reliance)
        return self._curves[shares]

    def _meet(self, fall: Fall, gradient: float) -> None:
        """Where there is more than one safe way to meet it, the one that permits most is taken."""
        reliance, safety_m, given = self.reliance, self._rules.distances.safety_m, self.restrictions
        if_proved = self.curves if reliance.weak else self._curves_for(replace(reliance, wagons=1.0))
        held, self.cannot_stop = self.curves.holds(gradient), not if_proved.holds(gradient)
        if fall.distance_m > 0:
            self._prefer(stopping_before(fall, given, self.curves, safety_m), self.curves, not held)
        # With none of the running trial left, its stop at least spares a consist on the fall the emergency brake.
        stranded = fall.distance_m <= 0 and not held
        left_m = self._running_trial_m() if fall.distance_m <= safety_m + DRAWN_UP_M else 0.0
        if (stranded or left_m) and not self.cannot_stop:
            creep = running_trial(left_m, self._speeds.creep_mps, safety_m, gradient)
            self._prefer([*given, *creep], if_proved, stranded)

    def _running_trial_m(self) -> float:
        """Before any trial at rest, it may go only where the locomotive would hold the consist as a whole."""
        left_m = self.reliance.running_trial_m
        ends_m = 0.0, left_m + self._rules.distances.safety_m
        mean = min(mean_gradient(way, further_m)[0] for way in self.ways for further_m in ends_m)
        return left_m if self.reliance.proof is not Proof.NONE or mean >= self.curves.steepest else 0.0

    def _prefer(self, restrictions: list[Restriction], curves: Curves, regardless: bool) -> None:
        if regardless or permitted_ahead(restrictions, curves, 0.0) > self.permitted_ahead(0.0):
            self.restrictions, self.curves = restrictions, curves


def worse_of(formations: Sequence[Formation]) -> tuple[Formation, Envelope]:
    """The one that governs, and the lowest of each rung from either."""
    governing = formations[0]
    envelope = governing.envelope()
    for other in formations[1:]:
        its = other.envelope()
        ladder, cannot_stop = envelope.ladder.lowest(its.ladder), envelope.cannot_stop or its.cannot_stop
        ceiling_mps = min(envelope.ceiling_mps, its.ceiling_mps)
        if its.ladder.permitted < envelope.ladder.permitted:
            governing, envelope = other, its
        envelope = replace(envelope, ladder=ladder, ceiling_mps=ceiling_mps, cannot_stop=cannot_stop)
    return governing, envelope
