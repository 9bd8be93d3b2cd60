"""Draws the training yard, 海湾站, which is invented. `make yard` runs it.

x runs east along the main line from the middle of the yard, and y north, both in metres. The two throats
mirror each other, with odd numbers in the west, where down trains arrive.
"""

import math
from collections import defaultdict
from itertools import pairwise
from typing import Literal

import numpy as np

from app.station.features import (
    AnyFeature,
    BufferStop,
    CatenaryEnd,
    Header,
    Joint,
    Lineside,
    OpenEnd,
    Point,
    Section,
    Signal,
    SpeedLimit,
    StandingWagons,
    StationLimit,
    StopSign,
    Track,
    Turnout,
)
from app.station.geometry import LocalPlane, Polyline
from app.station.map_file import build_station, save_map
from app.station.yard_state import usual_code_table
from station_maps import TRAINING_YARD

PLANE = LocalPlane(119.32, 35.12)
BEARING = math.radians(18)
WEST, EAST = -1, 1
MIDDLE_KM = 12
ROADS = {  # section: y, the distance of its ends from the middle, and its name
    "2G": (-5, 600, "2道"),
    "IG": (0, 600, "I道"),
    "3G": (5, 585, "3道"),
    "4G": (10, 540, "4道"),
    "5G": (15, 495, "5道"),
    "6G": (20, 450, "6道"),
    "7G": (25, 405, "7道"),
    "8G": (30, 405, "8道"),
}
# The long roads are drawn short, to leave room for the throats.
SCHEMATIC_X = ([0, 400, 1000, 2000], [0, 130, 850, 1130])
SCHEMATIC_Y_SCALE = 9
PORT_CURVE_X, PORT_CURVE_M, PORT_RADIUS_M = 1060, 200, 400
LEVELS = ([-2000, -1000, -600, -400, 400, 600, 1100, 2000], [7.4, 5.9, 5.5, 5.2, 4.4, 4.4, 4.4, 3.5])


def on_port_line(point: Point) -> bool:
    return point[0] > PORT_CURVE_X and point[1] > 0


def surveyed(point: Point) -> tuple[float, ...]:
    """Longitude, latitude and height. The port line bends away to the north."""
    x, y = point
    height = float(np.interp(x, *LEVELS))
    if on_port_line(point):
        height = 4.4 - 0.006 * min(max(x - 1100, 0), 150)
        run = x - PORT_CURVE_X
        turn, straight, radius = min(run, PORT_CURVE_M) / PORT_RADIUS_M, max(run - PORT_CURVE_M, 0), 405 - y
        x = PORT_CURVE_X + radius * math.sin(turn) + straight * math.cos(turn)
        y = 405 - radius * math.cos(turn) + straight * math.sin(turn)
    east = x * math.cos(BEARING) - y * math.sin(BEARING)
    north = x * math.sin(BEARING) + y * math.cos(BEARING)
    lon, lat = PLANE.to_degrees(east, north)
    return round(lon, 9), round(lat, 9), round(height, 3)


def schematic(point: Point) -> Point:
    x = math.copysign(float(np.interp(abs(point[0]), *SCHEMATIC_X)), point[0])
    return round(x, 1), round(point[1] * SCHEMATIC_Y_SCALE, 1)


def gradients(points: list[tuple[float, ...]], line: Polyline) -> tuple[tuple[float, float], ...]:
    profile = [(0.0, 0.0)]
    for (a, b), (start, end) in zip(pairwise(points), pairwise(line.offsets), strict=True):
        rise = round((b[2] - a[2]) / (end - start) * 1000, 1)
        if abs(rise - profile[-1][1]) > 0.15:
            profile.append((round(start, 1), rise))
    return tuple(profile[1:])


class Yard:
    def __init__(self) -> None:
        self.features: list[AnyFeature] = []
        self.ends: dict[Point, dict[str, Point]] = defaultdict(dict)  # at each node: end -> its next corner
        self.lengths: dict[str, float] = {}
        self.sections: dict[str, list[str]] = defaultdict(list)
        self.labels: dict[str, str] = {}

    def track(self, section: str, *corners: Point, label: str | None = None) -> str:
        """Lays a track from west to east. A section of one track lends it its name."""
        path = sorted(corners)
        name = f"{section}.{len(self.sections[section]) + 1}" if section.endswith("DG") else section
        survey = self.survey(path)
        line = PLANE.line(survey)
        drawn, posts = tuple(map(self.drawn, path)), self.posts(path)
        profile = gradients(survey, line)
        self.features.append(
            Track(name=name, points=tuple(survey), schematic=drawn, gradients=profile, kilometres=posts)
        )
        self.ends[path[0]][f"{name}:start"] = path[1]
        self.ends[path[-1]][f"{name}:end"] = path[-2]
        self.lengths[name] = line.length
        self.sections[section].append(name)
        if label:
            self.labels[section] = label
        return name

    def survey(self, path: list[Point]) -> list[tuple[float, ...]]:
        points = [path[0]]
        for (x0, y0), (x1, y1) in pairwise(path):
            stations = {*LEVELS[0], *(range(PORT_CURVE_X, 1261, 10) if on_port_line((x1, y1)) else ())}
            points += [(x, y0 + (y1 - y0) * (x - x0) / (x1 - x0)) for x in sorted(stations) if x0 < x < x1]
            points.append((x1, y1))
        return [surveyed(point) for point in points]

    def drawn(self, corner: Point) -> Point:
        return schematic(corner)

    def posts(self, path: list[Point]) -> tuple[float, float] | None:
        main_line = path[0][1] == path[-1][1] == 0
        return (MIDDLE_KM + path[0][0] / 1000, MIDDLE_KM + path[-1][0] / 1000) if main_line else None

    def end(self, node: Point, towards: Point) -> str:
        return next(end for end, corner in self.ends[node].items() if corner == towards)

    def turnout(
        self, number: int, node: Point, toe: Point, normal: Point, reverse: Point, frog: int = 9
    ) -> None:
        toes, normals, reverses = ((self.end(node, corner),) for corner in (toe, normal, reverse))
        self.features.append(Turnout(name=str(number), toe=toes, normal=normals, reverse=reverses, frog=frog))

    def place(self, node: Point, facing: int) -> tuple[str, float, Literal["along", "against"]]:
        """The last point before a node, for a move that runs east or west."""
        end = next(end for end in self.ends[node] if end.endswith(":end") == (facing == EAST))
        track = end.rpartition(":")[0]
        return (track, round(self.lengths[track], 2), "along") if facing == EAST else (track, 0.0, "against")

    def signal(
        self, name: str, node: Point, facing: int, kind: Literal["shunting", "starter", "home"] = "shunting"
    ) -> None:
        track, offset_m, direction = self.place(node, facing)
        self.features.append(
            Signal(name=name, track=track, offset_m=offset_m, direction=direction, type=kind)
        )

    def board(
        self,
        kind: type[StopSign | StationLimit | CatenaryEnd],
        name: str,
        track: str,
        inset_m: float,
        facing: int,
    ) -> None:
        """A board `inset_m` into a track, for moves that enter it running east or west."""
        offset_m = inset_m if facing == EAST else round(self.lengths[track] - inset_m, 2)
        direction: Literal["along", "against"] = "along" if facing == EAST else "against"
        self.features.append(kind(name=name, track=track, offset_m=offset_m, direction=direction))

    def buffer_stop(self, name: str, node: Point) -> None:
        self.features.append(BufferStop(name=name, end=next(iter(self.ends[node]))))

    def finished(self) -> list[AnyFeature]:
        joints = [tuple(ends) for _, ends in sorted(self.ends.items()) if len(ends) == 2]
        return [
            *sorted(self.features, key=lambda feature: isinstance(feature, Lineside)),
            *(Joint(name=f"J{number}", ends=(a, b)) for number, (a, b) in enumerate(joints, 1)),
            *(
                Section(
                    name=name,
                    tracks=tuple(tracks),
                    length_m=round(sum(self.lengths[track] for track in tracks), 1),
                    label=self.labels.get(name),
                )
                for name, tracks in self.sections.items()
            ),
        ]


def throat(yard: Yard, side: int) -> None:
    def at(distance: float, y: float) -> Point:
        return side * distance, y

    def number(odd: int) -> int:
        return odd if side == WEST else odd + 1

    def section(*turnouts: int) -> str:
        return "-".join(str(number(odd)) for odd in turnouts) + "DG"

    def lay(name: str, *nodes: Point) -> list[str]:
        return [yard.track(name, a, b) for a, b in pairwise(nodes)]

    arriving, leaving = ("X", "S") if side == WEST else ("S", "X")
    approach = yard.track(f"{arriving}JG", at(2000, 0), at(930, 0))
    yard.track("IAG" if side == WEST else "IBG", at(930, 0), at(860, 0))
    lay(section(1), at(860, 0), at(820, 0), at(768, 0))
    lay(section(1), at(820, 0), at(797.5, 2.5))
    lay(section(3), at(797.5, 2.5), at(775, 5))
    lay(section(3), at(860, 5), at(775, 5), at(735, 5))
    lay(section(5), at(768, 0), at(675, 0), at(600, 0))
    yard.track(section(5), at(675, 0), at(615, -5), at(600, -5))
    lay(section(7, 17), at(735, 5), at(680, 5), at(640, 5), at(585, 5))
    yard.track(section(7, 17), at(680, 5), at(725, 10), at(735, 10))
    lay(section(7, 17), at(640, 5), at(608.5, 8.5))
    ladder = lay(section(9, 11), at(608.5, 8.5), at(595, 10), at(550, 15), at(518.5, 18.5))
    lay(section(13, 15), at(518.5, 18.5), at(505, 20), at(460, 25))
    yard.track(section(13, 15), at(460, 25), at(415, 30), at(405, 30))

    yard.turnout(number(1), at(820, 0), at(860, 0), at(768, 0), at(797.5, 2.5))
    yard.turnout(number(3), at(775, 5), at(735, 5), at(860, 5), at(797.5, 2.5))
    yard.turnout(number(5), at(675, 0), at(768, 0), at(600, 0), at(615, -5), frog=12)
    yard.turnout(number(7), at(640, 5), at(680, 5), at(585, 5), at(608.5, 8.5))
    yard.turnout(number(17), at(680, 5), at(640, 5), at(735, 5), at(725, 10))
    rungs = [(608.5, 8.5), (595, 10), (550, 15), (518.5, 18.5), (505, 20), (460, 25), (415, 30)]
    for odd, rung, road in ((9, 1, "4G"), (11, 2, "5G"), (13, 4, "6G"), (15, 5, "7G")):
        toe, node, normal = (at(*corner) for corner in rungs[rung - 1 : rung + 2])
        entrance = at(ROADS[road][1], ROADS[road][0])
        yard.track(section(9, 11) if odd < 13 else section(13, 15), node, entrance)
        yard.turnout(number(odd), node, toe, normal, entrance)

    yard.signal(arriving, at(930, 0), -side, "home")
    for odd, node, facing in (
        (1, (860, 0), -side),
        (5, (735, 5), side),
        (7, (735, 5), -side),
        (9, (768, 0), -side),
    ):
        yard.signal(f"D{number(odd)}", at(*node), facing)
    for index, (road, (y, distance, _)) in enumerate(ROADS.items()):
        if index < 3:
            yard.signal(leaving + road[0], at(distance, y), side, "starter")
        else:
            yard.signal(f"D{number(7 + 2 * index)}", at(distance, y), side)
    yard.features.append(OpenEnd(name=f"{arriving}方向", end=yard.end(at(2000, 0), at(930, 0))))
    yard.board(StationLimit, f"{arriving}站界", approach, 50, side)
    yard.board(CatenaryEnd, f"网{number(1)}", ladder[0], 5, -side)


def draw_out_and_spur(yard: Yard) -> None:
    draw_out = yard.track("D3G", (-1760, 5), (-860, 5), label="牵1")
    yard.buffer_stop("牵1", (-1760, 5))
    yard.signal("D3", (-860, 5), EAST)
    yard.board(CatenaryEnd, "网3", draw_out, 400, WEST)
    yard.track("D11G", (-771, 10), (-735, 10), label="机待")  # too short for the 20 m rule
    yard.buffer_stop("机待", (-771, 10))
    yard.signal("D11", (-735, 10), EAST)


def goods_and_port(yard: Yard) -> None:
    goods = yard.track("D12G", (735, 10), (985, 10), label="货1")
    yard.board(CatenaryEnd, "网4", goods, 45, EAST)
    yard.buffer_stop("货1", (985, 10))
    yard.signal("D12", (735, 10), WEST)
    port_line = yard.track("D4G", (860, 5), (1400, 5), label="港线")
    yard.signal("D4", (860, 5), WEST)
    yard.signal("D24", (1400, 5), EAST)
    yard.board(CatenaryEnd, "网6", port_line, 120, EAST)
    yard.board(StopSign, "道口东行", port_line, 440, EAST)
    yard.board(StopSign, "道口西行", port_line, 80, WEST)
    yard.features.append(SpeedLimit(name="港线曲线", track=port_line, from_m=200, to_m=400, speed_kmh=15))
    yard.track("20DG", (1400, 5), (1440, 5))
    yard.track("20DG", (1440, 5), (1600, 5))
    yard.track("20DG", (1440, 5), (1560, 10), (1600, 10))
    yard.turnout(20, (1440, 5), (1400, 5), (1600, 5), (1560, 10), frog=12)
    for label, signal, y in (("港1", "D26", 5), ("港2", "D28", 10)):
        yard.track(f"{signal}G", (1600, y), (2000, y), label=label)
        yard.buffer_stop(label, (2000, y))
        yard.signal(signal, (1600, y), WEST)


def main() -> None:
    yard = Yard()
    for road, (y, distance, label) in ROADS.items():
        yard.track(road, (-distance, y), (distance, y), label=label)
    for side in (WEST, EAST):
        throat(yard, side)
    draw_out_and_spur(yard)
    goods_and_port(yard)
    for track, from_m, wagons, loaded in (
        ("5G", 260, 12, True),
        ("7G", 420, 20, False),
        ("D12G", 140, 4, True),
    ):
        to_m = round(from_m + wagons * 14.3, 1)
        yard.features.append(
            StandingWagons(name=track, track=track, from_m=from_m, to_m=to_m, wagons=wagons, loaded=loaded)
        )
    features = yard.finished()
    header = Header(name="海湾站", data_version="1", accuracy_m=0.1, code_table=usual_code_table(features))
    save_map(build_station(header, features, "the training yard"), TRAINING_YARD)


if __name__ == "__main__":
    main()
