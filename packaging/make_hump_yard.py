"""Draws the hump yard, 西岭驼峰场, which is invented. `make yard` runs it.

x runs in metres from the crests, the way that wagons are pushed. Every track is laid that way.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from app.station.features import (
    ROW,
    AnyFeature,
    BufferStop,
    Crest,
    Header,
    Joint,
    Point,
    Section,
    Signal,
    SpottingMark,
    Track,
    Turnout,
)
from app.station.geometry import LocalPlane
from app.station.map_file import build_station, save_map
from app.station.yard_state import usual_code_table
from station_maps import HUMP_YARD

Corner: TypeAlias = tuple[int, int, int]  # x, y, and the row in which it is drawn
Gradients: TypeAlias = tuple[tuple[float, float], ...]

PLANE, BEARING = LocalPlane(119.262, 35.143), 0.35
# The long roads are drawn short, to leave room for the hump.
SCHEMATIC_X = (
    [-1450, -1000, -550, -505, -460, -440, -110, -100, -55, -10, 7, 70, 90, 100, 325, 340, 1140],
    [-900, -760, -560, -520, -470, -440, -230, -205, -140, -60, -10, 50, 75, 90, 315, 350, 800],
)
OVER_THE_CREST, BOWL = ((0.0, 0.0), (10.0, -35.0), (50.0, -10.0)), ((0.0, -0.6), (600.0, 0.0))
LABELS = {
    "A1G": "到1",
    "A2G": "到2",
    "A3G": "到3",
    "P1G": "推1",
    "P2G": "推2",
    "JLG": "禁溜线",
    "YHG": "迂回线",
}
LABELS |= {f"{road}G": f"{road}道" for road in range(1, 8)}


class Laid(NamedTuple):
    name: str
    corners: list[Corner]
    gradients: Gradients = ()
    drawn: tuple[Point, ...] = ()

    @property
    def length_m(self) -> float:
        return sum(math.dist(a[:2], b[:2]) for a, b in pairwise(self.corners))

    @property
    def track(self) -> Track:
        cos, sin = math.cos(BEARING), math.sin(BEARING)
        degrees = (PLANE.to_degrees(x * cos - y * sin, x * sin + y * cos) for x, y, _ in self.corners)
        return Track(
            name=self.name,
            points=tuple((round(lon, 9), round(lat, 9)) for lon, lat in degrees),
            schematic=self.drawn or tuple((drawn_x(x), row * ROW) for x, _, row in self.corners),
            gradients=self.gradients,
        )


def drawn_x(x: int) -> float:
    return round(float(np.interp(x, *SCHEMATIC_X)), 1)


def even(permille: float) -> Gradients:
    return ((0.0, permille),)


def above_the_crest() -> Iterator[Laid]:
    yield Laid("A1G", [(-1450, 0, 0), (-550, 0, 0)], even(0.5))
    yield Laid("A2G", [(-1450, 5, 1), (-550, 5, 1)], even(0.5))
    yield Laid("1DG.2", [(-550, 0, 0), (-460, 0, 0)], even(0.5))
    yield Laid("1DG.3", [(-550, 5, 1), (-505, 5, 1), (-460, 0, 0)], even(0.5))
    yield Laid("1DG.1", [(-460, 0, 0), (-440, 0, 0)], even(0.5))
    yield Laid("P1G", [(-440, 0, 0), (-110, 0, 0)], even(1))
    yield Laid("P2G", [(-1000, -7, -2), (-110, -7, -2)], ((0.0, 0.5), (560.0, 1.0)))
    for turnout, y, row in ((3, 0, 0), (4, -7, -2)):
        yield Laid(f"{turnout}DG.1", [(-110, y, row), (-100, y, row)], even(1))
        yield Laid(f"{turnout}DG.2", [(-100, y, row), (-55, y, row)], even(1))
    yield Laid("3DG.3", [(-100, 0, 0), (-55, 5, 1)], even(1))
    yield Laid("4DG.3", [(-100, -7, -2), (-55, -12, -3)], even(1))
    yield Laid("JLG", [(-55, 5, 1), (-10, 10, 1), (130, 10, 1)], drawn=((drawn_x(-55), ROW), (120.0, ROW)))
    yield Laid("F1G", [(-55, 0, 0), (-10, 0, 0)], even(10))  # 压钩坡
    yield Laid("F2G", [(-55, -7, -2), (-10, -7, -2)], even(10))


def below_the_crest() -> Iterator[Laid]:
    yield Laid("5DG.2", [(-10, 0, 0), (70, 0, 0)], OVER_THE_CREST)
    yield Laid("5DG.3", [(-10, -7, -2), (7, -7, -2), (70, 0, 0)], OVER_THE_CREST)
    yield Laid("5DG.1", [(70, 0, 0), (90, 0, 0)], even(-5))
    yield Laid("7DG.0", [(90, 0, 0), (100, 0, 0)], even(-2))
    rungs = [(100 + 45 * rung, -5 * rung, -rung) for rung in range(6)]
    for rung, (here, onward) in enumerate(pairwise(rungs)):
        yield Laid(f"7DG.{2 * rung + 1}", [here, (340, *here[1:])], even(-2))
        yield Laid(f"7DG.{2 * rung + 2}", [here, onward, *[(340, -25, -5)] * (rung == 4)], even(-2))
    for road, (_, y, row) in enumerate(rungs, 1):
        yield Laid(f"{road}G", [(340, y, row), (1140, y, row)], BOWL)
    drawn = ((drawn_x(-55), -3 * ROW), (-75.0, -6 * ROW), (drawn_x(230), -6 * ROW))
    yield Laid("YHG", [(-55, -12, -3), (26, -21, -6), (107, -30, -6), (230, -30, -6)], even(-5), drawn)
    yield Laid("6DG.1", [(230, -30, -6), (250, -30, -6)], even(-2))
    yield Laid("6DG.2", [(250, -30, -6), (340, -30, -6)], even(-2))
    yield Laid("6DG.3", [(250, -30, -6), (295, -35, -7), (340, -35, -7)], even(-2))
    yield Laid("7G", [(340, -30, -6), (1140, -30, -6)], BOWL)
    yield Laid("A3G", [(340, -35, -7), (1140, -35, -7)])


def turnouts() -> Iterator[Turnout]:
    ends = [(n, f"{n}DG.1:start", f"{n}DG.2:end", f"{n}DG.3:end") for n in (1, 5)]
    ends += [(n, f"{n}DG.1:end", f"{n}DG.2:start", f"{n}DG.3:start") for n in (3, 4, 6)]
    ends.append((7, "7DG.0:end", "7DG.1:start", "7DG.2:start"))
    ends += [(7 + n, f"7DG.{n}:end", f"7DG.{n + 2}:start", f"7DG.{n + 1}:start") for n in (2, 4, 6, 8)]
    return (
        Turnout(name=str(n), toe=(toe,), normal=(normal,), reverse=(reverse,))
        for n, toe, normal, reverse in ends
    )


def ends_and_sections(tracks: list[Laid]) -> Iterator[AnyFeature]:
    nodes, sections, joints = defaultdict(list), defaultdict(list), 0
    for name, corners, *_ in tracks:
        nodes[corners[0][:2]].append(f"{name}:start")
        nodes[corners[-1][:2]].append(f"{name}:end")
        sections[name.partition(".")[0]].append(name)
    for first, *others in nodes.values():
        if len(others) == 1:
            joints += 1
            yield Joint(name=f"J{joints}", ends=(first, others[0]))
        elif not others:
            yield BufferStop(name=LABELS[first.partition(":")[0]], end=first)
    for name, its in sections.items():
        yield Section(
            name="7-15DG" if name == "7DG" else name, tracks=tuple(sorted(its)), label=LABELS.get(name)
        )


def lineside(tracks: list[Laid]) -> Iterator[AnyFeature]:
    lengths_m = {laid.name: round(laid.length_m - 0.02, 2) for laid in tracks}

    def leaving(name: str, track: str, kind: Literal["shunting", "starter", "hump"] = "shunting") -> Signal:
        return Signal(name=name, track=track, offset_m=lengths_m[track], direction="along", type=kind)

    def returning(name: str, track: str) -> Signal:
        return Signal(name=name, track=track, offset_m=0.0, direction="against")

    yield from (leaving("TF1", "A1G", "starter"), leaving("TF2", "A2G", "starter"), returning("D1", "P1G"))
    yield from (leaving("D3", "P1G"), leaving("D4", "P2G"), returning("D5", "JLG"), returning("D6", "YHG"))
    yield from (leaving("D8", "YHG"), leaving("T1", "F1G", "hump"), leaving("T2", "F2G", "hump"))
    yield returning("D10", "A3G")
    yield from (returning(f"D{20 + road}", f"{road}G") for road in range(1, 8))
    for n in (1, 2):
        yield Crest(
            name=f"峰{n}",
            track=f"5DG.{n + 1}",
            offset_m=10.0,
            direction="along",
            signal=f"T{n}",
            approach=f"D{n + 2}",
        )
    yield SpottingMark(name="对位标", track="7G", offset_m=200.0, direction="along")


def main() -> None:
    tracks = [*above_the_crest(), *below_the_crest()]
    features = [*(laid.track for laid in tracks), *turnouts(), *ends_and_sections(tracks), *lineside(tracks)]
    header = Header(
        name="西岭驼峰场", data_version="1", accuracy_m=0.1, code_table=usual_code_table(features)
    )
    save_map(build_station(header, features, "the hump yard"), HUMP_YARD)


if __name__ == "__main__":
    main()
