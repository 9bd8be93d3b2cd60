"""The automatic signalling diagram."""

import cmath
import math
from itertools import pairwise
from random import Random

import pytest

from app.engineering.importers.railways import Line, Node, Railways
from app.engineering.importers.sources import Options, import_map
from app.engineering.schematic.diagram import signalling_diagram
from app.station.features import ROW, Header, Track
from app.station.geometry import LocalPlane
from app.station.map_file import load_map, save_map
from app.station.schematic import schematic
from app.station.station import Station
from tests.diagrams import false_crossings, shares
from tests.support import real_data


def yard_of(*lines):
    """Each is its points, in metres."""
    plane = LocalPlane(120, 30)
    nodes = [
        [
            Node(p, plane.to_degrees(p.real, p.imag))
            for p in (complex(round(q.real, 2), round(q.imag, 2)) for q in line)
        ]
        for line in lines
    ]
    return Station(
        Header(name="x", data_version="1", accuracy_m=1),
        Railways([Line(f"L{n}", each) for n, each in enumerate(nodes)]).features(),
    )


def arc(centre, radius, from_deg, to_deg):
    return [
        centre + cmath.rect(radius, math.radians(from_deg + (to_deg - from_deg) * n / 30)) for n in range(31)
    ]


def assert_is_true(station, lines, least_level=0.6):
    level, regular = shares(lines)
    assert (level >= least_level, regular >= 0.99, false_crossings(station, lines)) == (True, True, [])
    for leg in station.legs():
        for onto, _ in station.passages(leg):
            assert (
                math.dist(lines[leg.track][:: leg.direction][-1], lines[onto.track][:: onto.direction][0])
                < 0.01
            )


@pytest.mark.parametrize("name", ["niehl_port", "godorf_port", "gremberg"])
def test_a_real_yard_is_level_on_one_diagonal_and_crosses_only_where_it_does_on_the_ground(name):
    station = import_map(real_data(f"yards/{name}.osm"), Options())[0]
    assert_is_true(station, {name: track.schematic for name, track in station.tracks.items()})


def test_roads_keep_their_order_on_an_even_pitch_and_long_ones_are_shortened(yard):
    lines = signalling_diagram(yard)
    rows = [schematic_row(lines[f"{road}G"]) for road in ("2", "I", "3", "4", "5", "6", "7", "8")]
    assert rows == [rows[0] + ROW * n for n in range(8)]
    assert shares({"": lines["XJG"]})[0] == 1
    assert math.dist(*lines["XJG"]) < yard.length_m("XJG")


def schematic_row(line):
    return max((abs(b[0] - a[0]), a[1]) for a, b in pairwise(line) if a[1] == b[1])[1]


SHAPES = {
    "a ring": [arc(0j, 300, 0, 360)],
    "a balloon loop": [[-900 + 0j, -400 + 0j, -200 + 20j, *arc(0j, 150, 110, -110), -200 - 20j, -400 + 0j]],
    "a triangle": [
        [-900 + 0j, -300 + 0j, 300 + 0j, 900 + 0j],
        arc(-300 + 300j, 300, -90, 0),
        [*arc(300 + 300j, 300, -90, -180), 900j],
    ],
    "a scissors": [
        [-300 + 0j, 0j, 45 + 0j, 300 + 0j],
        [-300 + 5j, 5j, 45 + 5j, 300 + 5j],
        [0j, 45 + 5j],
        [5j, 45 + 0j],
    ],
    "a square crossing": [[-300 + 0j, 300 + 0j], [-300j, 300j]],
    "two roads that never meet": [[0j, 500 + 0j], [5j, 500 + 5j]],
}


@pytest.mark.parametrize("shape", SHAPES)
def test_an_awkward_shape_is_drawn_truly(shape):
    station = yard_of(*SHAPES[shape])
    assert_is_true(station, signalling_diagram(station))


@pytest.mark.parametrize("seed", range(12))
def test_sidings_that_curve_over_each_other_in_any_way_are_drawn_truly(seed):
    random, lines = Random(seed), [[complex(40 * n) for n in range(30)]]
    for _ in range(14):
        parent = random.choice(lines)
        index, way, bend = (
            random.randrange(2, len(parent) - 2),
            random.choice((1, -1)),
            random.uniform(-0.2, 0.2),
        )
        line, step = (
            [parent[index]],
            (parent[index + way] - parent[index]) * cmath.rect(1, random.choice((0.15, -0.15))),
        )
        if any(each[0] == line[0] for each in lines):
            continue
        for _ in range(random.randint(5, 25)):
            line.append(line[-1] + step)
            step *= cmath.rect(1, bend)
        lines.append(line)
    station = yard_of(*lines)
    assert_is_true(station, signalling_diagram(station), least_level=0.4)


def test_a_schematic_that_a_map_holds_stays_as_it_is(yard, tmp_path):
    save_map(yard, tmp_path / "map.geojson")
    drawn = schematic(load_map(tmp_path / "map.geojson")).lines
    assert all(drawn[track.name].points == list(track.schematic) for track in yard.all(Track))
