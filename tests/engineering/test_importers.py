import json
import math
import re
from itertools import combinations

import pytest
from msgspec.structs import replace

from app.engineering.importers.imported import Box
from app.engineering.importers.sources import Options, import_map, read_source
from app.errors import InputError
from app.station import checks
from app.station.features import ROW, Header, Track
from app.station.geometry import LocalPlane
from app.station.layout import lay_out
from app.station.position import Direction, Leg
from app.station.schematic import schematic
from app.station.station import Station
from tests.support import real_data

PLANE = LocalPlane(119, 35)
CROSS = {1: (-200, -20), 2: (0, 0), 3: (200, 20), 4: (-200, 20), 5: (200, -20)}


@pytest.fixture
def osm(tmp_path):
    def imported(nodes, ways, tags=(), encoding="utf-8", **options):
        lines = [f'<?xml version="1.0" encoding="{encoding}"?><osm version="0.6">']
        for number, keys in enumerate(ways, 1):
            lines += [
                f'<way id="{number}">',
                *(f'<nd ref="{k}"/>' for k in keys),
                '<tag k="railway" v="rail"/></way>',
            ]
        for key, point in nodes.items():
            lon, lat = PLANE.to_degrees(*point)
            tag = f'<tag k="railway" v="{dict(tags)[key]}"/>' if key in tags else ""
            lines.append(f'<node id="{key}" lat="{lat:.7f}" lon="{lon:.7f}">{tag}</node>')
        (tmp_path / "yard.osm").write_text("\n".join([*lines, "</osm>"]), encoding=encoding)
        station, report = import_map(tmp_path / "yard.osm", Options(**options))
        assert checks.errors(station) == []
        return station, report

    return imported


def ways_from(station, track):
    return sorted(onto.track for onto, _ in station.passages(Leg(track, Direction.ALONG)))


@pytest.mark.parametrize("tags", [{2: "railway_crossing"}, {}])
def test_a_diamond_joins_only_straight_across(osm, tags):
    station, _ = osm(CROSS, [(1, 2, 3), (4, 2, 5)], tags)
    assert (station.turnouts, ways_from(station, "w1.1"), ways_from(station, "w2.1")) == (
        {},
        ["w1.2"],
        ["w2.2"],
    )


def test_a_slip_joins_each_side_to_both_of_the_other_and_never_to_its_own(osm):
    station, report = osm(CROSS, [(1, 2, 3), (4, 2, 5)], {2: "switch"}, encoding="utf-16")
    assert ways_from(station, "w1.1") == ways_from(station, "w2.1") == ["w1.2", "w2.2"]
    assert (len(station.turnouts), report.switches) == (2, {"slip": 1})
    settings = {
        passage.needs
        for track in ("w1.1", "w2.1")
        for passage in station.passages(Leg(track, Direction.ALONG))
    }
    assert len(settings) == 4


def test_a_switch_in_the_middle_of_a_way_lies_normal_for_the_straight(osm):
    station, _ = osm(
        {-1: (0, 0), -2: (100, 0), -3: (300, 0), -4: (300, 22)}, [(-1, -2, -3), (-4, -2)], {-2: "switch"}
    )
    (turnout,) = station.turnouts.values()
    assert (turnout.toe, turnout.normal, turnout.reverse) == (("w1.1:end",), ("w1.2:start",), ("w2:end",))


def test_a_three_way_is_two_sets_of_blades(osm):
    nodes = {1: (0, 0), 2: (100, 0), 3: (300, 0), 4: (300, 22), 5: (300, -25)}
    station, report = osm(nodes, [(1, 2, 3), (2, 4), (2, 5)], {2: "switch"})
    assert (ways_from(station, "w1.1"), report.switches) == (["w1.2", "w2", "w3"], {"three-way turnout": 1})


def test_a_buffer_stop_ends_the_rails_even_where_the_way_is_drawn_on(osm):
    station, _ = osm({1: (0, 0), 2: (100, 0), 3: (103, 0)}, [(1, 2, 3)], {2: "buffer_stop"})
    assert (list(station.tracks), list(station.buffer_stops)) == (["w1.1"], [Leg("w1.1", Direction.ALONG)])


def test_a_box_cuts_the_rest_away_and_accounts_for_it(osm):
    nodes = {1: (0, 0), 2: (100, 0), 3: (2000, 0)}
    station, report = osm(nodes, [(1, 2, 3)], {3: "buffer_stop"}, box=Box(118.99, 34.99, 119.01, 35.01))
    assert (round(station.length_m("w1")), report.buffer_stops) == (100, {"outside the box": 1})
    with pytest.raises(InputError, match="no railway=rail line inside the box"):
        osm(nodes, [(1, 2, 3)], box=Box(0, 0, 1, 1))


@pytest.mark.parametrize(
    "content", [b"<osm><node id=", b"\0\0\0\x0d\n\tOSMHeader\x18junk", b'{"features": 3}', b"\x80\xff\x81"]
)
def test_a_broken_source_is_refused_by_name(tmp_path, content):
    (tmp_path / "source").write_bytes(content)
    with pytest.raises(InputError, match="source: "):
        import_map(tmp_path / "source", Options())


@pytest.mark.parametrize(
    ("name", "switches", "buffer_stops", "km"),
    [
        ("niehl_port.osm", 50, 24, 24),
        ("godorf_port.osm", 148, 63, 53),
        ("gremberg.osm", 370, 45, 179),
        ("cologne-railway.osm.pbf", 3005, 564, 1541),
        ("Sankt_Poelten.geojson", 0, 0, 402),
    ],
)
def test_real_yards_import_whole_and_without_errors(name, switches, buffer_stops, km):
    report = read_source(real_data(f"yards/{name}"), Options())
    station = Station(Header(name=name, data_version="1", accuracy_m=2), report.features)
    assert checks.errors(station) == []
    for counts, expected in ((report.switches, switches), (report.buffer_stops, buffer_stops)):
        assert counts.total() - counts["not on an imported track"] == expected
    assert sum(map(station.length_m, station.tracks)) / 1000 == pytest.approx(km, rel=0.01)
    assert len(station.turnouts) >= 0.9 * switches
    assert "OpenStreetMap" in report.credit


def test_the_airport_network_keeps_its_ids_and_its_forbidden_moves(airport):
    document = json.loads(real_data("train-runs/network_airport.geojson").read_text())
    assert (len(airport.tracks), checks.errors(airport)) == (74, [])
    for relation in (
        f["properties"] for f in document["features"] if f["properties"].get("navigability") == "none"
    ):
        leg = Leg(relation["netelementA"], Direction.ALONG if relation["positionOnA"] else Direction.AGAINST)
        onto = Leg(relation["netelementB"], Direction.AGAINST if relation["positionOnB"] else Direction.ALONG)
        assert onto not in airport.ways_on(leg, {})


def test_training_signals_follow_the_usual_rules_and_are_marked_as_invented(niehl):
    assert checks.errors(niehl) == []
    assert all(f.invented for f in (*niehl.signals.values(), *niehl.sections.values()))
    tagged = re.findall(r'k="ref" v="([^"]+)"', real_data("yards/niehl_port.osm").read_text(encoding="utf-8"))
    real = [name for name, turnout in niehl.turnouts.items() if not turnout.invented]
    assert len(real) > 5 and {name.partition("(")[0].rstrip("ab") for name in real} <= set(tagged)
    assert niehl.section_of.keys() == niehl.tracks.keys()
    drawing = schematic(niehl)
    for signal in niehl.signals.values():
        (onto,) = niehl.ways_on(signal.position.leg, {})
        assert niehl.section_of[onto.track].endswith("DG")
        assert not niehl.section_of[signal.track].endswith("DG")
    x_of = {int(name[1:]): drawing.point_of(signal.position)[0] for name, signal in niehl.signals.items()}
    assert max(x for n, x in x_of.items() if n % 2) <= min(x for n, x in x_of.items() if not n % 2)


def without_schematic(yard, kept=()):
    bare = [
        replace(f, schematic=()) if isinstance(f, Track) and f.name not in kept else f for f in yard.features
    ]
    return Station(yard.header, bare)


def test_a_layout_levels_the_long_axis_and_spreads_parallel_tracks(yard):
    lines = schematic(without_schematic(yard)).lines
    roads = [lines[name] for name in ("2G", "IG", "3G", "4G", "5G", "6G", "7G", "8G")]
    assert all(abs(road.points[0][1] - road.points[-1][1]) < 0.03 * road.length for road in roads)
    heights = [road.point_at(road.length / 2)[1] for road in roads]
    assert heights == sorted(heights)
    assert min(abs(a - b) for a, b in combinations(heights, 2)) > 0.7 * ROW


def test_positions_given_in_the_map_win(yard):
    lines = lay_out(without_schematic(yard, kept=["8G"]))
    assert lines["8G"] == yard.tracks["8G"].schematic
    assert math.dist(lines["13-15DG.3"][-1], lines["8G"][0]) < 0.1
