"""Lays the restrictions on each consist that the train may be: those of its way, the mode, the lamp and the hump."""

from collections.abc import Iterator, Mapping

from msgspec.structs import replace

from app.supervision.brake_feedback import NOT_POSTPONED, BrakeFeedback, Postponement
from app.supervision.descent import over_the_profile
from app.supervision.entry_check import LIGHT
from app.supervision.envelope import envelope_of
from app.supervision.formation import Formation, worse_of
from app.supervision.heading import Heading
from app.supervision.humping import Humping, hump_restrictions
from app.supervision.ladder import Level
from app.supervision.lamp_orders import LampOrders
from app.supervision.lost_route import LostRoute
from app.supervision.modes import PROMPTED, for_profile
from app.supervision.possible_consists import Basis, PossibleConsists
from app.supervision.restrictions import restrictions_in
from app.supervision.rules import Rules
from app.supervision.situation import Situation
from app.supervision.sudden_order import SuddenOrder
from app.supervision.targets import Kind, Restriction
from app.supervision.unlocks import Unlocks
from app.supervision.way import Body, Way

SOON_MPS = 0.5


class Restrictor:
    def __init__(
        self,
        rules: Rules,
        body: Body,
        heading: Heading,
        unlocks: Unlocks,
        lamp: LampOrders,
        lost_route: LostRoute,
    ) -> None:
        self._rules, self._body, self._heading = rules, body, heading
        self._unlocks, self._lamp = unlocks, lamp
        self._lamp_order, self._hump_order = SuddenOrder(), SuddenOrder()
        self._sudden: dict[Kind, tuple[float, SuddenOrder]] = {}
        self._feedback = BrakeFeedback(rules.margins)
        self._lost_route = lost_route

    def restrict(
        self,
        now_s: float,
        situation: Situation,
        consists: PossibleConsists,
        general: list[Restriction],
        sudden: Mapping[Kind, float] = {},
    ) -> list[Formation]:
        """The formations that are to be supervised. `general` restrictions hold for each, wherever it is.

        So do the `sudden` speeds, once the driver has had room to slow to them.
        """
        if motion := situation.estimate.motion:
            humping, speed_mps = situation.humping, self._heading.speed_mps
            self._lost_route.travel(speed_mps, motion.distance_m)
            self._lamp_order.follow(self._lamp.demand, speed_mps, motion.distance_m)
            self._hump_order.follow(humping and humping.stopped, speed_mps, motion.distance_m)
        if sudden or self._sudden:
            self._follow_sudden(sudden, motion.distance_m if motion else 0.0)
        supervised: list[Formation] = []
        later = self._postponement(situation, consists.longest)
        for basis, formation in consists.formations.items():
            formation.rely_on(situation.brakes)
            formation.later = later
            found = self._gather(now_s, formation, situation, general)
            if basis is Basis.OCCUPANCY:  # such wagons come into question all at once, with no approach
                found = [replace(each, hardest=min(each.hardest, Level.SERVICE)) for each in found]
            profile = self._rules.profile
            formation.restrict(for_profile(found, profile) if PROMPTED[profile] else found)
            if basis is not Basis.OCCUPANCY or self._is_heeded(formation, supervised, consists):
                supervised.append(formation)
        return supervised

    def _follow_sudden(self, sudden: Mapping[Kind, float], distance_m: float) -> None:
        orders = {kind: order for kind, (_, order) in self._sudden.items()}
        self._sudden = {
            kind: (limit_mps, orders.get(kind) or SuddenOrder()) for kind, limit_mps in sudden.items()
        }
        for limit_mps, order in self._sudden.values():
            order.follow(limit_mps, self._heading.speed_mps, distance_m)

    def _postponement(self, situation: Situation, formation: Formation) -> Postponement:
        """Automatic driving plans its own braking by the usual curves."""
        motion = situation.estimate.motion
        if motion is None or situation.automatic:
            return NOT_POSTPONED
        idle_s = formation.curves.idle_s
        return self._feedback.follow(situation.applied, idle_s, abs(motion.speed_mps), abs(motion.distance_m))

    def _is_heeded(self, suspected: Formation, others: list[Formation], consists: PossibleConsists) -> bool:
        """What may be another move is not spoken of until it is about to slow us for a stop."""
        check, leading = consists.check.length, self._heading.leading
        if (found := check.suspicions.get(leading)) is None:  # it has just been disproved
            return False
        if not found.confirmed:
            stops = [r for r in suspected.restrictions if not r.speed_mps or r.kind is Kind.SHUNTING]
            permitted_mps = envelope_of(stops, suspected.curves, suspected.later).ladder.permitted
            if permitted_mps >= min(worse_of(others)[1].ladder.permitted, self._heading.speed_mps + SOON_MPS):
                return False
            check.confirm(leading)
        return True

    def _gather(
        self, now_s: float, formation: Formation, situation: Situation, general: list[Restriction]
    ) -> list[Restriction]:
        found, humping = [formation.shunting_limit(self._heading.leading), *general], situation.humping
        for way in formation.ways:
            usual = restrictions_in(way.outlook, way.extent, self._unlocks, self._rules, way.error_m)
            top_mps = found[0].speed_mps
            usual = [
                over_the_profile(r, way) if r.gradient < 0 and r.speed_mps < top_mps else r for r in usual
            ]
            usual = self._lost_route.eased(usual, formation.curves)
            if way is not formation.ways[0]:
                usual = list(map(_of_a_less_likely_place, usual))
            found += self._at_the_hump(usual, way, formation, humping) if humping else usual
        for kind, (limit_mps, order) in self._sudden.items():
            gradient = formation.gradient_within(self._rules.distances.ten_cars_m)
            limit = Restriction(kind=kind, speed_mps=limit_mps, gradient=gradient, hardest=Level.SERVICE)
            found.append(order.eased(limit, formation.curves))
        if self._lamp.stopped or self._lamp.wagons_m is not None:
            found += self._of_the_lamp(now_s, formation, situation.automatic)
        return found

    def _of_the_lamp(self, now_s: float, formation: Formation, automatic: bool) -> Iterator[Restriction]:
        # A fall that came into view beyond the called wagons would lower their curve with no warning.
        called_m = self._lamp.wagons_m if automatic else None
        gradient = formation.gradient_within(
            self._rules.distances.ten_cars_m if called_m is None else called_m
        )
        for order in self._lamp.restrictions(now_s, gradient):
            yield self._lamp_order.eased(order, formation.curves) if automatic else order

    def _at_the_hump(
        self, usual: list[Restriction], way: Way, formation: Formation, humping: Humping
    ) -> Iterator[Restriction]:
        locomotive_m = self._body.reach_m(LIGHT, self._heading.leading)
        for found in hump_restrictions(usual, way, humping, locomotive_m, self._rules):
            sudden = found.kind is Kind.HUMP and not found.speed_mps
            yield self._hump_order.eased(found, formation.curves) if sudden else found


def _of_a_less_likely_place(restriction: Restriction) -> Restriction:
    """A biased fix suggests the next road all at once, with its limits and a turnout that is against it."""
    if restriction.speed_mps:
        return replace(restriction, hardest=min(restriction.hardest, Level.SERVICE))
    if restriction.kind is not Kind.TURNOUT_AGAINST:
        return restriction
    already_foul = restriction.distance_m + restriction.safety_m <= 0
    return replace(restriction, hardest=Level.TRACTION_CUT if already_foul else Level.SERVICE)
