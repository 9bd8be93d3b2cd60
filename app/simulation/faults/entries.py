"""What a mistaken crew enters on the DMI, in place of the truth."""

from collections.abc import Mapping

from msgspec.structs import replace

from app.onboard.cycle.commands import SetDirection, SetPosition
from app.rolling_stock.consist import MAX_WAGONS, Consist, End, Load
from app.rolling_stock.vehicles import catalogue
from app.simulation.faults.catalogue import Fault
from app.simulation.world.train import Train
from app.simulation.world.world import World
from app.station.position import Direction, Position

OF_THE_CONSIST = frozenset(
    {Fault.WRONG_COUNT, Fault.WRONG_LENGTH, Fault.WRONG_END, Fault.WRONG_HOSES, Fault.WRONG_LOAD}
)
OF_THE_POSITION = frozenset({Fault.WRONG_DIRECTION, Fault.WRONG_PLACE, Fault.WRONG_TRACK})
NEXT_TRACK_M = (3.0, 60.0)


def as_counted(train: Train, load: Load = Load.ORDINARY) -> Consist:
    """By a crew that makes no mistake, and takes each wagon for a usual one."""
    wagons = train.all_wagons
    loaded = sum(wagon.loaded for wagon in wagons)
    counted = Consist.usual(catalogue().wagon, len(wagons), loaded, train.hoses, End(train.side), load)
    return counted.with_opposite(len(train.opposite))


def consist_entered(true: Consist, mistakes: Mapping[Fault, float]) -> Consist:
    """`mistakes` gives the size of each."""
    if OF_THE_CONSIST.isdisjoint(mistakes):
        return true
    wagons = min(max(true.wagons + round(mistakes.get(Fault.WRONG_COUNT, 0)), 0), MAX_WAGONS)
    entered = Consist.usual(
        catalogue().wagon,
        wagons,
        0 if Fault.WRONG_LOAD in mistakes else min(true.loaded, wagons),
        wagons if Fault.WRONG_HOSES in mistakes else min(true.hoses, wagons),
        true.wagons_at.other if Fault.WRONG_END in mistakes else true.wagons_at,
        true.load,
    )
    wagon_m = true.length_m / true.wagons if true.wagons else catalogue().wagon.length_m
    entered = replace(entered, length_m=wagons * wagon_m * mistakes.get(Fault.WRONG_LENGTH, 1.0))
    return entered.with_opposite(true.opposite) if 0 < true.opposite < wagons else entered


def position_entered(world: World, mistakes: Mapping[Fault, float]) -> SetPosition | SetDirection:
    """A crew that makes no mistake gives only the direction, and leaves the place to the satellites."""
    middle = world.train.footprint.position_at(world.train.middle_m)
    if Fault.WRONG_PLACE in mistakes:
        middle = world.station.advance(middle, mistakes[Fault.WRONG_PLACE], world.interlocking.blades)[0]
    if Fault.WRONG_TRACK in mistakes:
        middle = _on_the_next_track(world, middle)
    if Fault.WRONG_DIRECTION in mistakes:
        middle = middle.reversed()
    placed = Fault.WRONG_PLACE in mistakes or Fault.WRONG_TRACK in mistakes
    return SetPosition(middle) if placed else SetDirection(middle)


def _on_the_next_track(world: World, middle: Position) -> Position:
    """Abreast, and facing the same way. With no track near, it is where it was."""
    station = world.station
    east, north = station.heading_of(middle)
    for near in station.index.near(station.point_of(middle), NEXT_TRACK_M[1]):
        if abs(near.left_m) > NEXT_TRACK_M[0] and 0 < near.offset_m < station.length_m(near.track):
            beside = Position(near.track, near.offset_m, Direction.ALONG)
            its_east, its_north = station.heading_of(beside)
            return beside if east * its_east + north * its_north > 0 else beside.reversed()
    return middle
