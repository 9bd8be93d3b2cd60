"""One consist that the train may be, and what lies before it. While a hook is unconfirmed there are two."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from app.rolling_stock.braking import BrakedTrain
from app.rolling_stock.consist import Consist, End, Load
from app.rolling_stock.vehicles import Locomotive, Wagon
from app.station.features import StandingWagons
from app.supervision.brake_reliance import Reliance
from app.supervision.curves import Curves
from app.supervision.envelope import Envelope, envelope_of, permitted_ahead
from app.supervision.rules import Rules
from app.supervision.targets import Kind, Restriction
from app.supervision.way import Way


class Doubt(NamedTuple):
    """What the consist may have become, and the standing wagons that would then be left."""

    consist: Consist
    standing: Sequence[StandingWagons]


class Formation:
    def __init__(self, consist: Consist, locomotive: Locomotive, wagon: Wagon, rules: Rules) -> None:
        self.consist, self._speeds = consist, rules.speeds
        self.curves = Curves(BrakedTrain.of(locomotive, wagon, consist), rules)
        self.ways: list[Way] = []
        self.restrictions: list[Restriction] = []

    def rely_on(self, reliance: Reliance) -> None:
        self.reliance = reliance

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


def worse_of(formations: Sequence[Formation]) -> tuple[Formation, Envelope]:
    """The one that governs, and the lowest of each rung from either."""
    governing = formations[0]
    envelope = envelope_of(governing.restrictions, governing.curves)
    for other in formations[1:]:
        its = envelope_of(other.restrictions, other.curves)
        ladder, cannot_stop = envelope.ladder.lowest(its.ladder), envelope.cannot_stop or its.cannot_stop
        ceiling_mps = min(envelope.ceiling_mps, its.ceiling_mps)
        if its.ladder.permitted < envelope.ladder.permitted:
            governing, envelope = other, its
        envelope = replace(envelope, ladder=ladder, ceiling_mps=ceiling_mps, cannot_stop=cannot_stop)
    return governing, envelope
