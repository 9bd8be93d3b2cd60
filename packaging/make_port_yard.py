"""Draws the port yard, 海湾港, which is invented. `make yard` runs it.

x runs east in metres, from the interlocked exchange roads down to the quays, which are worked by hand.
"""

from itertools import pairwise

import numpy as np
from make_yard import EAST, PLANE, SCHEMATIC_Y_SCALE, WEST, Yard
from msgspec.structs import replace

from app.station.features import (
    AnyFeature,
    Derailer,
    HandArea,
    Header,
    LevelCrossing,
    OpenEnd,
    Point,
    Section,
    SpeedLimit,
    StandingWagons,
    StationLimit,
    Turnout,
)
from app.station.map_file import build_station, save_map
from app.station.yard_state import usual_code_table
from station_maps import PORT_YARD

NORTH_M = 3000  # of the training yard
PEG_M = 90
LEVELS = ([-900, 560, 900, 1700], [5.0, 5.0, 4.32, 4.32])
SCHEMATIC_X = ([-900, -330, -120, 420, 560, 900, 1180, 1700], [-560, -420, -190, 10, 170, 380, 760, 1150])
ROADS = {"IG": (0, "I道"), "2G": (5, "2道"), "3G": (10, "3道")}


class PortYard(Yard):
    def survey(self, path: list[Point]) -> list[tuple[float, ...]]:
        xs, ys = zip(*path, strict=True)
        pegs = sorted({*xs, *range(round(xs[0]), round(xs[-1]), PEG_M)})
        north = (float(np.interp(x, xs, ys)) + NORTH_M for x in pegs)
        places = (
            (PLANE.to_degrees(x, y), float(np.interp(x, *LEVELS))) for x, y in zip(pegs, north, strict=True)
        )
        return [(round(lon, 9), round(lat, 9), round(height, 3)) for (lon, lat), height in places]

    def drawn(self, corner: Point) -> Point:
        return round(float(np.interp(corner[0], *SCHEMATIC_X)), 1), corner[1] * SCHEMATIC_Y_SCALE

    def posts(self, path: list[Point]) -> None:
        return None


def exchange_roads(yard: Yard) -> None:
    approach = yard.track("XJG", (-900, 0), (-330, 0))
    yard.track("IAG", (-330, 0), (-260, 0))
    yard.track("D2G", (560, 0), (900, 0), label="走行线")
    for road, (y, label) in ROADS.items():
        yard.track(road, (-120, y), (420, y), label=label)
    for side, edge_x, first, leaving in ((WEST, -120, 1, "S"), (EAST, 420, 2, "D1")):
        toe, outer, inner = (edge_x + side * 140, 0), (edge_x + side * 100, 0), (edge_x + side * 55, 5)
        section, ends = f"{first}-{first + 2}DG", [(edge_x, y) for y, _ in ROADS.values()]
        for a, b in (*pairwise((toe, outer, inner)), (outer, ends[0]), (inner, ends[1])):
            yard.track(section, a, b)
        yard.track(section, inner, (edge_x + side * 10, 10), ends[2])
        yard.turnout(first, outer, toe, ends[0], inner)
        yard.turnout(first + 2, inner, outer, (edge_x + side * 10, 10), ends[1])
        yard.signal(f"D{first}", toe, -side)
        for index, (road, end) in enumerate(zip(ROADS, ends, strict=True)):
            name = leaving + (road[0] if side == WEST else str(2 * index))
            yard.signal(name, end, side, "starter" if side == WEST else "shunting")
    yard.signal("X", (-330, 0), EAST, "home")
    yard.board(StationLimit, "X站界", approach, 350, WEST)
    yard.features.append(OpenEnd(name="海湾方向", end=yard.end((-900, 0), (-330, 0))))


def quays(yard: Yard) -> list[str]:
    """Returns the tracks outside the interlocking."""
    tracks = [yard.track("联络线", (900, 0), (1040, 0)), yard.track("衡1", (1040, 0), (1600, 0))]
    yard.signal("D6", (900, 0), EAST)
    yard.signal("D4", (900, 0), WEST)
    tracks += [yard.track("101-103", (1040, 0), (1085, 5)), yard.track("码1", (1085, 5), (1700, 5))]
    tracks += [yard.track("103-105", (1085, 5), (1130, 10)), yard.track("码2", (1130, 10), (1500, 10))]
    tracks.append(yard.track("库1", (1130, 10), (1175, 15), (1380, 15)))
    yard.turnout(101, (1040, 0), (900, 0), (1600, 0), (1085, 5))
    yard.turnout(103, (1085, 5), (1040, 0), (1130, 10), (1700, 5))
    yard.turnout(105, (1130, 10), (1085, 5), (1175, 15), (1500, 10))
    for name, node in (("衡1", (1600, 0)), ("码1", (1700, 5)), ("码2", (1500, 10)), ("库1", (1380, 15))):
        yard.buffer_stop(name, node)
    yard.features += [
        HandArea(name="港区", tracks=tuple(tracks)),
        LevelCrossing(name="北道口", track="D2G", from_m=190, to_m=198, rule="horn"),
        LevelCrossing(name="港门道口", track="联络线", from_m=60, to_m=72),
        Derailer(name="T1", track="码1", offset_m=330, direction="along"),
        Derailer(name="T2", track="库1", offset_m=110, direction="along", type="stop_block"),
        SpeedLimit(name="轨道衡", track="衡1", from_m=150, to_m=180, speed_kmh=5, place="weighbridge"),
        SpeedLimit(name="翻车机", track="衡1", from_m=380, to_m=420, speed_kmh=3, place="tippler"),
        SpeedLimit(name="库门", track="库1", from_m=140, to_m=160, speed_kmh=3, place="shed_door"),
        StandingWagons(name="码1", track="码1", from_m=400, to_m=485.8, wagons=6, loaded=True),
        StandingWagons(name="码2", track="码2", from_m=70, to_m=141.5, wagons=5),
    ]
    return tracks


def main() -> None:
    yard = PortYard()
    exchange_roads(yard)
    by_hand = quays(yard)
    features: list[AnyFeature] = [
        replace(each, fouling_m=38.0) if isinstance(each, Turnout) and each.name == "101" else each
        for each in yard.finished()
        if not (isinstance(each, Section) and each.name in by_hand)
    ]
    # The derailers are worked by hand too, so the interlocking has no bit for them.
    table = usual_code_table((each for each in features if not isinstance(each, Derailer)), in_full=True)
    table = tuple(bit for bit in table if not (bit[0] == "turnout" and int(bit[1]) > 100))
    header = Header(name="海湾港", data_version="1", accuracy_m=0.1, code_table=table)
    save_map(build_station(header, features, "the port yard"), PORT_YARD)


if __name__ == "__main__":
    main()
