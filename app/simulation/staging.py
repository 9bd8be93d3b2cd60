"""Sets a scenario up in the true world, and makes its events happen there."""

from random import Random

from app.errors import InputError
from app.protocols.fix import Quality
from app.protocols.interlocking import MAX_STATE
from app.rolling_stock.consist import Load
from app.simulation import scenario as script
from app.simulation.scenario import Event, Scenario
from app.simulation.world.sensors import BEACON_SIGMA_M, GnssReceiver
from app.simulation.world.world import World
from app.station.features import Lie, StandingWagons
from app.station.station import Station
from app.station.yard_state import Aspect, state_size


def world_for(station: Station, scenario: Scenario, random: Random) -> World:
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
    if not world.marshal(wagons, consist.wagons_at, consist.hoses):
        raise InputError(
            f"start: {consist.wagons} wagons do not fit on the rails at track {scenario.start.track}"
        )
    train = world.train
    for track, from_m, to_m in train.footprint.spans(train.end_m(-1), train.end_m(1)):
        if any(
            s.track == track and s.from_m < to_m and from_m < s.to_m for cut in world.cuts for s in cut.spans
        ):
            raise InputError(f"start: the consist would stand in the wagons on track {track}")
    world.interlocking.step(0.0, world.occupied())
    return world


def enact(world: World, event: Event) -> None:
    """Raises RefusedError. The links and the driver are the caller's, and their events are left to it."""
    train = world.train
    match event:
        case script.SetRoute():
            world.interlocking.set_route(world.now_s, event.start, event.end)
        case script.CloseSignal():
            world.interlocking.cancel(world.now_s, event.signal)
        case script.Throw():
            world.throw(event.turnout, event.lie)
        case script.MoveDerailer():
            world.interlocking.move_derailer(event.derailer, event.off)
        case script.ShowAspect():
            world.interlocking.show_for_a_train(event.signal, Aspect(event.aspect))
        case script.FailTurnout():
            world.interlocking.fail(event.turnout, event.failed)
        case script.LockTurnout():
            world.interlocking.lock(event.turnout, event.locked)
        case script.GiveLamp():
            world.lamp.give(event.code)
        case script.Reception():
            world.gnss.quality, world.gnss.multipath_m = (
                Quality[event.fix.upper()],
                (event.east_m, event.north_m),
            )
        case script.Detach():
            world.detach(event.wagons)
        case script.ConnectHoses() if not train.speed_mps:
            world.marshal(train.wagons, train.side, min(event.hoses, len(train.wagons)))
