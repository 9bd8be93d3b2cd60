"""A hump system and its crew: the hump signal, the uncoupler at the crest, and the cuts that roll into the bowl."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from app.control.steps import HumpYard, Work
from app.plans.plan import Hook
from app.protocols import hump
from app.protocols.hump import PUSHING, SHUNTING, HumpAspect, HumpOrder, Receipt
from app.simulation.world.footprint import Footprint
from app.simulation.world.judge import Offence
from app.simulation.world.routes import lies_for, way_to
from app.simulation.world.sensors import TICK_S, Wire
from app.simulation.world.standing import Cut
from app.simulation.world.train import TrueWagon
from app.simulation.world.world import World
from app.station.features import Crest
from app.station.position import Direction, Leg, Position

DELAY_S = 0.15
ROLLING_MPS = 4.0  # the retarders are not simulated
CLEAR_OF_THE_END_M = 40.0
PAST_THE_CREST_M = 35.0  # a locomotive that pushes further than this has overrun


@dataclass(slots=True)
class _Rolling:
    wagons: Sequence[TrueWagon]
    rails: Footprint  # its ruler begins at the crest
    parted_s: float
    rests_at_m: float

    @property
    def length_m(self) -> float:
        return sum(wagon.length_m for wagon in self.wagons)

    def cut(self, now_s: float) -> Cut:
        head_m = min(self.length_m / 2 + (now_s - self.parted_s) * ROLLING_MPS, self.rests_at_m)
        return Cut(self.rails.spans(head_m - self.length_m, head_m), self.wagons)


class HumpSystem:
    def __init__(self, world: World, locomotive: str) -> None:
        self._world, self._locomotive = world, locomotive
        self._yard = HumpYard(world.station)
        self.crests = self._yard.crests
        self.orders = {name: HumpOrder(serial=0, signal=name, locomotive="") for name in self.crests}
        self._hooks: deque[Hook] = deque()
        self._rolling: list[_Rolling] = []
        self._filled_m: dict[str, float] = {}
        self._reader = hump.receipt_reader()
        self._crest: Crest | None = None  # over which wagons are being pushed
        self._way: list[Leg] | None = None  # for the next cut
        self._sequence, self._due_s = 0, 0.0
        self.receipt: Receipt | None = None
        self.wire = Wire()

    @property
    def rolling(self) -> Iterator[Cut]:
        return (cut.cut(self._world.now_s) for cut in self._rolling)

    @property
    def order(self) -> HumpOrder | None:
        """The one that is addressed to the locomotive."""
        return next((order for order in self.orders.values() if order.locomotive), None)

    def load(self, hooks: Sequence[Hook]) -> None:
        """Whatever comes before the first cut is done before the push."""
        self._hooks = deque(hooks)
        self._skip_shunting()
        self._lay_the_way()

    def show(self, signal: str, aspect: HumpAspect, speed_kmh: int = 0) -> None:
        """The locomotive is taken from any other crest."""
        for name, order in self.orders.items():
            own = name == signal
            self.orders[name] = HumpOrder(
                serial=order.serial + 1,
                signal=name,
                locomotive=self._locomotive if own else "",
                aspect=aspect if own else HumpAspect.RED,
                speed_kmh=speed_kmh * own,
            )
            self._world.interlocking.show_push(name, own and aspect in PUSHING)
        self._due_s = 0.0
        if aspect in PUSHING:
            self._crest = self.crests[signal]
            self._lay_the_way()
        elif aspect in (*SHUNTING, HumpAspect.RED_FLASHING):
            self._crest = None
            self._world.judge.permitted.discard(("signal", signal))
        if aspect in SHUNTING:
            self._skip_shunting()

    def receive(self, data: bytes) -> None:
        if receipts := self._reader.feed(data):
            self.receipt = receipts[-1]

    def step(self, now_s: float) -> None:
        if self._crest and self._world.train.speed_mps:
            self._watch(now_s, self._crest)
        for cut in [cut for cut in self._rolling if (now_s - cut.parted_s) * ROLLING_MPS > cut.rests_at_m]:
            self._rolling.remove(cut)
            self._world.cuts.append(cut.cut(now_s))
        if now_s + TICK_S >= self._due_s:
            self._due_s, self._sequence = now_s + hump.PERIOD_S, self._sequence + 1
            for order in self.orders.values():
                counted = replace(order, wagons=len(self._world.train.wagons)) if order.locomotive else order
                self.wire.send(now_s + DELAY_S, hump.encode_order(counted, self._sequence))

    def _watch(self, now_s: float, crest: Crest) -> None:
        """A cut parts as its middle passes the crest."""
        world, train = self._world, self._world.train
        if (
            signal_m := self._past_m(world.station.signals[crest.signal].position)
        ) is not None and signal_m > 0:
            world.judge.permitted.add(("signal", crest.signal))  # the wagons' end now falls back and comes on
        past_m = self._past_m(crest.position)
        if past_m is None:
            return
        if past_m - train.wagons_m > PAST_THE_CREST_M and not world.judge.overruns:
            world.judge.overruns.append(Offence(now_s, "crest", crest.name, abs(train.speed_mps) * 3.6))
        if (legs := self._way) and train.wagons:
            count = min(self._hooks[0].wagons or len(train.wagons), len(train.wagons))
            if past_m >= sum(wagon.length_m for wagon in train.wagons[-count:]) / 2:
                self._part(now_s, crest, legs, count)

    def _past_m(self, place: Position) -> float | None:
        """How far the wagons' end is beyond a place that is under the train."""
        train, station = self._world.train, self._world.station
        for leg, start_m in zip(train.footprint.legs, train.footprint.starts, strict=True):
            if leg.track == place.track and place.direction * leg.direction == train.side:
                return (
                    train.end_m(train.side) - start_m - station.run_m(place._replace(direction=leg.direction))
                ) * train.side
        return None

    def _part(self, now_s: float, crest: Crest, legs: list[Leg], count: int) -> None:
        world, train, station = self._world, self._world.train, self._world.station
        wagons, rails = train.wagons[-count:], Footprint(station, crest.position)
        world.marshal(train.wagons[:-count], train.side, min(train.hoses, len(train.wagons) - count))
        length_m, track = sum(wagon.length_m for wagon in wagons), legs[-1].track
        end_m = sum(station.length_m(leg.track) for leg in legs) - station.run_m(crest.position)
        filled_m = self._filled_m.get(track, CLEAR_OF_THE_END_M)
        self._filled_m[track] = filled_m + length_m
        rails.cover(-length_m, end_m - filled_m, world.interlocking.blades)
        self._rolling.append(_Rolling(wagons, rails, now_s, end_m - filled_m))
        self._hooks.popleft()
        self._due_s = 0.0
        self._lay_the_way()

    def _lay_the_way(self) -> None:
        """The hump's own fast turnouts, which need no route."""
        station, self._way = self._world.station, None
        road = self._yard.roads.find(self._hooks[0].track) if self._hooks else None
        if road and self._crest and self._yard.work_in(self._hooks[0]) is Work.CUT:
            goals = {Leg(road.name, direction) for direction in Direction}
            self._way = way_to(station, self._crest.position.leg, goals)
            self._world.interlocking.force(lies_for(station, self._way or ()))

    def _skip_shunting(self) -> None:
        while self._hooks and self._yard.work_in(self._hooks[0]) is not Work.CUT:
            self._hooks.popleft()
