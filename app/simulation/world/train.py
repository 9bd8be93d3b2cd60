"""A locomotive and its wagons, moved by forces."""

import math
from collections.abc import Sequence
from operator import add

from msgspec import Struct

from app.protocols.control_unit import Order
from app.rolling_stock.vehicles import Locomotive
from app.simulation.world import STEP_S
from app.simulation.world.air_brake import APPLICATION, EMERGENCY, FULL_SERVICE, AirBrake
from app.simulation.world.body import Body
from app.simulation.world.desk import NOTCHES, Desk
from app.simulation.world.footprint import Footprint
from app.simulation.world.slack import Slack
from app.simulation.world.truth import Truth
from app.station.position import Span
from app.station.station import Lies

G = 9.81
INERTIA = 1.06
TRANSMISSION = 0.8
ENGINE_RISE_S, ENGINE_FALL_S, CUT_S = 3.0, 1.0, 0.25
SLIP_S = 0.6
MAX_SLIP_MPS = 1.0
SAND = 0.07  # what it adds to the adhesion
CREEP = 0.01  # at the limit of adhesion

# Running resistance in N/kN as a + b·v + c·v² with v in km/h, and the resistance to starting.
ENGINE_DRAG = (2.28, 0.0293, 0.000178, 5.0)
LOADED_DRAG = (0.92, 0.0048, 0.000125, 3.5)
EMPTY_DRAG = (2.23, 0.0053, 0.000675, 3.5)


class TrueWagon(Struct, frozen=True):
    mass_t: float
    length_m: float
    block_force_kn: float
    loaded: bool


def _drag_of(wagons: Sequence[TrueWagon], scale: float) -> list[float]:
    masses = [(wagon.mass_t, LOADED_DRAG if wagon.loaded else EMPTY_DRAG) for wagon in wagons]
    return [scale * sum(mass_t * drag[term] for mass_t, drag in masses) for term in range(4)]


class Train:
    """Forces are in kN and masses in t. Positive is towards the locomotive's front end."""

    def __init__(self, locomotive: Locomotive, footprint: Footprint, truth: Truth) -> None:
        self.locomotive = locomotive
        self.footprint = footprint
        self.adhesion = truth.adhesion
        self._resistance, self._power, self._engine_time = truth.resistance, truth.power, truth.engine_time
        self.own_block_kn = locomotive.block_force_kn * truth.braking * truth.mass
        self.brake = AirBrake(self.own_block_kn, truth.brake_time, truth.pipe_kpa, truth.pipe_volume)
        self.closed_cock: int | None = None  # the pipe ends after so many wagons, whatever hoses are joined
        self._wagon_braking = truth.wagon_braking
        self.middle_m = 0.0  # of the locomotive, on the footprint's ruler
        self.speed_mps = 0.0  # of the locomotive too
        self.slack, self._slack_m = Slack(), truth.slack_m
        self.effort_kn = 0.0
        self.pipe_is_torn = False
        self.slip_mps = 0.0  # how much faster than the rail the worst wheel turns; negative when it slides
        self.opposite: tuple[TrueWagon, ...] = ()  # at the other end; their couplers have no slack
        self._moved_m = 0.0
        self.marshal((), 1, 0)

    def marshal(self, wagons: Sequence[TrueWagon], side: int, hoses: int) -> None:
        """The wagons from the locomotive outwards, on its front end (1) or its rear (−1)."""
        if self.opposite and not wagons:
            wagons, side, self.opposite = self.opposite, -side, ()
        self.wagons, self.side, self.hoses = tuple(wagons), side, hoses
        self.wagons_m, self._opposite_m = (sum(w.length_m for w in each) for each in (wagons, self.opposite))
        self._wagons_t, self._opposite_t = (sum(w.mass_t for w in each) for each in (wagons, self.opposite))
        self.mass_t = self.locomotive.mass_t + self._wagons_t + self._opposite_t
        self._connect_brakes()
        self.slack.set_play(self._slack_m * len(wagons) / 2)
        scale = self._resistance * G / 1000
        own = [scale * self.locomotive.mass_t * term for term in ENGINE_DRAG]
        self._drag = list(map(add, own, _drag_of(self.opposite, scale))), _drag_of(wagons, scale)

    @property
    def all_wagons(self) -> tuple[TrueWagon, ...]:
        """In the order in which the hoses reach them."""
        return self.wagons + self.opposite

    def wagons_at(self, side: int) -> tuple[TrueWagon, ...]:
        return self.wagons if side == self.side else self.opposite

    def put(self, wagons: Sequence[TrueWagon], side: int) -> None:
        """These in place of the wagons at that end. No more hoses are joined."""
        hoses = min(self.hoses, len(wagons) + len(self.wagons_at(-side)))
        if self.wagons and side != self.side:
            self.opposite, wagons, side = tuple(wagons), self.wagons, self.side
        self.marshal(wagons, side, hoses)

    def body(self, name: str) -> Body:
        return Body(name, self.footprint.legs, self.speed_mps, self.spans, self._recoil)

    def spans(self) -> list[Span]:
        return self.footprint.spans(self.end_m(-1), self.end_m(1))

    def couple(self, wagons: Sequence[TrueWagon], side: int) -> None:
        """Standing wagons take their share of the momentum. Their hoses are not joined."""
        momentum = self.mass_t * self.speed_mps
        self.put([*self.wagons_at(side), *wagons], side)
        self.speed_mps = momentum / self.mass_t
        self.slack.jolt()

    @property
    def piped(self) -> int:
        """The wagons that the air really reaches. `hoses` is what the crew believes."""
        return self.hoses if self.closed_cock is None else min(self.hoses, self.closed_cock)

    def close_cock(self, after_wagon: int | None) -> None:
        """The wagons beyond an angle cock (折角塞门) lose their brake. 0 is the locomotive's own; None opens it."""
        self.closed_cock = after_wagon
        self._connect_brakes()

    def set_wagon_braking(self, share: float) -> None:
        """The wagons give this share of their block force. The pipe and the locomotive's brake are as before."""
        self._wagon_braking = share
        self._connect_brakes()

    def _connect_brakes(self) -> None:
        forces_kn = [wagon.block_force_kn * self._wagon_braking for wagon in self.all_wagons[: self.piped]]
        self.train_block_kn = self.own_block_kn + sum(forces_kn)
        self.brake.connect(forces_kn)

    def end_m(self, sense: int) -> float:
        own_m = self.middle_m + sense * self.locomotive.length_m / 2
        if sense == self.side:
            return own_m + sense * self.wagons_m + self.slack.offset_m
        return own_m + sense * self._opposite_m

    def settle(self, lies: Lies) -> float:
        """Puts the rails under the train. Returns how far it has run off their end."""
        return self.footprint.cover(self.end_m(-1), self.end_m(1), lies)

    def stop_dead(self) -> None:
        self.speed_mps = self.slip_mps = 0.0
        self.slack.jolt()

    def effort_at(self, notch: int) -> float:
        """The traction curve: steady effort at the present speed."""
        share = notch / NOTCHES
        power_kw = self.locomotive.power_kw * TRANSMISSION * math.pow(share, 1.3)
        return self._power * min(
            self.locomotive.starting_effort_kn * share, power_kw / max(abs(self.speed_mps), 0.1)
        )

    def friction(self) -> float:
        kmh = abs(self.speed_mps) * 3.6
        return 0.322 * (kmh + 150) / (2 * kmh + 150)

    def drag_kn(self) -> float:
        return sum(self._drags_kn())

    def running_drag_kn(self) -> float:
        """At a crawl."""
        return sum(terms[0] for terms in self._drag)

    def gravity_kn(self) -> float:
        return sum(self._gravities_kn())

    def step(self, now_s: float, desk: Desk, order: Order) -> float:
        """Returns the distance that the locomotive has moved."""
        self._follow_the_notch(desk, order)
        if desk.emergency or order.emergency_brake or self.pipe_is_torn:
            call = EMERGENCY
        else:
            call = FULL_SERVICE if order.service_brake else APPLICATION[desk.reduction_kpa]
        friction = self.friction()
        braking_kn = self.brake.step(now_s, call, desk.independent) * friction
        own_braking_kn = min(self.own_block_kn * self.brake.locomotive_fill * friction, braking_kn)

        # The rail carries only so much of what the locomotive's wheels ask of it.
        grip_kn = (self.adhesion + SAND * desk.sand) * self.locomotive.mass_t * G
        self._slip((abs(self.effort_kn) - own_braking_kn) / grip_kn)
        effort_kn = math.copysign(min(abs(self.effort_kn), grip_kn), self.effort_kn)

        own_gravity_kn, wagons_gravity_kn = self._gravities_kn()
        own_drag_kn, wagons_drag_kn = self._drags_kn()
        own_holding_kn = min(own_braking_kn, grip_kn) + own_drag_kn
        self.speed_mps, distance_m = self.slack.step(
            self.speed_mps,
            (
                (self.locomotive.mass_t + self._opposite_t) * INERTIA,
                effort_kn + own_gravity_kn,
                own_holding_kn,
            ),
            (self._wagons_t * INERTIA, wagons_gravity_kn, braking_kn - own_braking_kn + wagons_drag_kn),
        )
        if not self.speed_mps:
            self.slip_mps = 0.0
        self.middle_m, self._moved_m = self.middle_m + distance_m, distance_m
        return distance_m

    def _recoil(self) -> None:
        self.middle_m, self._moved_m = self.middle_m - self._moved_m, 0.0
        self.stop_dead()

    def _follow_the_notch(self, desk: Desk, order: Order) -> None:
        if order.traction_cut:
            wanted_kn, lag_s = 0.0, CUT_S
        else:
            wanted_kn = self.effort_at(desk.notch) * desk.handle if desk.notch and not desk.emergency else 0.0
            rising = abs(wanted_kn) > abs(self.effort_kn)
            lag_s = self._engine_time * (ENGINE_RISE_S if rising else ENGINE_FALL_S)
        self.effort_kn += (wanted_kn - self.effort_kn) * STEP_S / (STEP_S + lag_s)

    def _drags_kn(self) -> tuple[float, float]:
        """The locomotive's, and the wagons'."""
        (a, b, c, starting), (wagons_a, wagons_b, wagons_c, wagons_starting) = self._drag
        if kmh := abs(self.speed_mps) * 3.6:
            return a + (b + c * kmh) * kmh, wagons_a + (wagons_b + wagons_c * kmh) * kmh
        return starting, wagons_starting

    def _gravities_kn(self) -> tuple[float, float]:
        """The locomotive's, and the wagons'."""
        height_m, side, length_m = self.footprint.height_m, self.side, self.locomotive.length_m
        inner_m = self.middle_m + side * length_m / 2
        level_m = height_m(inner_m)
        outer_m = inner_m - side * length_m
        own_t = self.locomotive.mass_t * (height_m(outer_m) - level_m) / length_m
        if self.opposite:
            own_t -= self._opposite_t * side * self.footprint.rise(outer_m, self.end_m(-side))
        wagons_fall = (
            (level_m - height_m(inner_m + side * self.wagons_m)) / self.wagons_m if self.wagons else 0.0
        )
        return side * G * own_t, side * G * self._wagons_t * wagons_fall

    def _slip(self, load: float) -> None:
        """`load` is the share of adhesion in use: positive when pulling, negative when braking."""
        speed_mps = abs(self.speed_mps)
        slip_mps = CREEP * speed_mps * min(max(load, -1.0), 1.0)
        if abs(load) > 1 and speed_mps:  # anti-slip gear keeps it within bounds
            slip_mps += math.copysign(min(0.4 + 2 * (abs(load) - 1), MAX_SLIP_MPS), load)
        self.slip_mps += (slip_mps - self.slip_mps) * STEP_S / (STEP_S + SLIP_S)
        self.slip_mps = max(self.slip_mps, -0.8 * speed_mps) if speed_mps else 0.0
