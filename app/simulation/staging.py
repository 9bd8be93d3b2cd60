"""Sets a scenario up in the true world, and makes its events happen there."""

from random import Random

from app.errors import InputError
from app.protocols.fix import Quality
from app.protocols.interlocking import MAX_STATE
from app.rolling_stock.consist import End, Load
from app.simulation.events import (
    CloseSignal,
    ConnectHoses,
    Detach,
    Event,
    FailTurnout,
    GiveLamp,
    Kick,
    LockTurnout,
    MoveDerailer,
    PartCoupler,
    Reception,
    SendTrain,
    SetRoute,
    ShowAspect,
    Throw,
)
from app.simulation.scenario import Scenario
from app.simulation.world.interlocking import RefusedError, Why
from app.simulation.world.passing import PassingTrain
from app.simulation.world.routes import find_way
from app.simulation.world.sensors import BEACON_SIGMA_M, GnssReceiver
from app.simulation.world.world import World
from app.simulation.world.yard import Yard
from app.station.features import Lie, StandingWagons
from app.station.station import Station
from app.station.yard_state import Aspect, state_size


def world_for(station: Station, scenario: Scenario, random: Random, yard: Yard | None = None) -> World:
    if state_size(station) > MAX_STATE:
        raise InputError(
            f"{station.header.name}: is too large for one interlocking; import one yard, with --bbox"
        )
    engine, consist = scenario.locomotive, scenario.consist.consist
    special_load = consist.load is not Load.ORDINARY
    world = World(
        station,
        engine.locomotive,
        scenario.start.position,
        scenario.truth,
        random,
        engine.antenna_offset_m,
        special_load,
        yard,
        engine.number,
    )
    world.interlocking.force(dict.fromkeys(scenario.start.reverse, Lie.REVERSE))
    if scenario.beacons:
        world.beacons = GnssReceiver(station, random, BEACON_SIGMA_M)
    if scenario.standing is None:
        for entry in station.all(StandingWagons):
            world.stand(entry)
    for standing in scenario.standing or ():
        world.stand(standing.entry, standing.stored)
    wagons = world.make_wagons(consist.loaded, consist.wagons - consist.loaded)
    world.train.opposite = tuple(wagons[consist.wagons - consist.opposite :])
    if not world.marshal(wagons[: consist.wagons - consist.opposite], consist.wagons_at, consist.hoses):
        raise InputError(
            f"start: {consist.wagons} wagons do not fit on the rails at track {scenario.start.track}"
        )
    taken = [span for cut in world.cuts for span in cut.spans]
    taken += [
        span for train in world.yard.trains.values() if train is not world.train for span in train.spans()
    ]
    for track, from_m, to_m in world.train.spans():
        if any(s.track == track and s.from_m < to_m and from_m < s.to_m for s in taken):
            raise InputError(f"start: the consist would stand in the wagons on track {track}")
    world.interlocking.step(0.0, world.occupied())
    return world


def enact(world: World, event: Event) -> None:
    """Raises RefusedError. The links and the driver are the caller's, and their events are left to it."""
    match event:
        case SetRoute():
            world.interlocking.set_route(world.now_s, event.start, event.end)
        case CloseSignal():
            world.interlocking.cancel(world.now_s, event.signal)
        case Throw():
            world.throw(event.turnout, event.lie)
        case MoveDerailer():
            world.interlocking.move_derailer(event.derailer, event.off)
        case ShowAspect():
            world.interlocking.show_for_a_train(event.signal, Aspect(event.aspect))
        case FailTurnout():
            world.interlocking.fail(event.turnout, event.failed)
        case LockTurnout():
            world.interlocking.lock(event.turnout, event.locked)
        case GiveLamp():
            world.lamp.give(event.code)
        case Reception():
            world.gnss.quality, world.gnss.multipath_m = (
                Quality[event.fix.upper()],
                (event.east_m, event.north_m),
            )
        case SendTrain():
            _send_train(world, event)
        case _:
            _work_the_wagons(world, event)


def _work_the_wagons(world: World, event: Event) -> None:
    train = world.train
    match event:
        case Detach():
            side = End[event.end.upper()] if event.end else None
            (world.kick if isinstance(event, Kick) else world.detach)(event.wagons, side)
        case PartCoupler():
            world.part(event.wagons)
        case ConnectHoses() if not train.speed_mps:
            world.marshal(train.wagons, train.side, min(event.hoses, len(train.all_wagons)))


def _send_train(world: World, event: SendTrain) -> None:
    """It comes from the edge of the map, so there must be plain line all the way to its first signal."""
    station = world.station
    legs = find_way(station, station.signals[event.start], station.signals[event.end]) or []
    while legs and len(behind := station.passages(legs[0].reversed())) == 1 and not behind[0].needs:
        if behind[0].onto.reversed() in legs:
            break
        legs.insert(0, behind[0].onto.reversed())
    if not legs or station.passages(legs[0].reversed()) or legs[0].reversed() in station.buffer_stops:
        raise RefusedError(Why.NO_ROUTE, f"{event.start}–{event.end}")
    world.yard.passing.append(PassingTrain(f"{event.start}–{event.end}", station, world.interlocking, legs))
