"""A drive in training on a map that is being edited."""

from pathlib import Path
from tempfile import TemporaryDirectory

from msgspec.structs import replace

from app.simulation.scenario import Start
from app.station import checks, map_file
from app.station.features import Lineside
from app.station.map_file import BrokenMapError
from app.station.position import Position
from app.station.station import Station
from app.station.yard_state import usual_code_table
from app.training.scenario_list import ScenarioList

RUN_UP_M, ROOM_M = 120.0, 15.0


def trial_drive(station: Station, towards: Lineside | None) -> ScenarioList:
    """The simulated interlocking works every object, coded or not. A light engine stands before the one given."""
    if errors := checks.errors(station):
        raise BrokenMapError(station.header.name, errors)
    table = usual_code_table(station.features, in_full=True)
    header = replace(station.header, code_table=table, inverted=(), coupled=(), addresses=())
    with TemporaryDirectory() as folder:
        map_file.save_map(
            map_file.build_station(header, station.features, header.name), path := Path(folder, "map.geojson")
        )
        course = ScenarioList(path)
    if towards and (at := _before(station, towards.position)):
        start = Start(track=at.track, offset_m=at.offset_m, facing="along" if at.direction > 0 else "against")
        course.scenarios["free"] = replace(course.scenarios["free"], start=start, standing=())
    course.chosen = "free"
    return course


def _before(station: Station, target: Position) -> Position | None:
    """As far back as the rails allow, short of any turnout."""
    leg, room_m = target.leg.reversed(), station.run_m(target)
    while room_m < RUN_UP_M + ROOM_M and len(ways := station.passages(leg)) == 1 and not ways[0].needs:
        leg = ways[0].onto
        room_m += max(station.length_m(leg.track), 0.1)
    return station.advance(target, -min(RUN_UP_M, room_m - ROOM_M), {})[0] if room_m > 2 * ROOM_M else None
