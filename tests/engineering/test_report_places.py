"""An import's report says where each thing lies, and shows none of the source's ids."""

import json

import pytest

from app.engineering.importers.report_places import with_places
from app.engineering.importers.sources import Options, import_map
from app.plans.place_names import place_name
from tests.engineering.test_saved_osm import ENDS, NODES, degrees, geojson, xml
from tests.support import real_data
from tests.ui.reading import SOURCE_ID

CROSSING, BROKEN, FAR, TRAM, ROAD = 7_000_001, 7_000_002, 7_000_003, 8_000_001, 8_000_002
SOURCE = xml(
    NODES | {CROSSING: (300, 0), BROKEN: (350, 11), FAR: (0, 900), 11: (260, -8), 12: (270, -8)},
    {1_000_001: (1, 2, 3, CROSSING, 4), ROAD: (2, 5, BROKEN, 6), TRAM: (11, 12)},
    ENDS
    | {
        2: {"railway": "switch", "ref": "5"},
        CROSSING: {"railway": "level_crossing"},
        BROKEN: {"railway": "switch"},
        FAR: {"railway": "milestone"},
    },
    {1_000_001: {"railway:track_ref": "8"}, TRAM: {"railway": "tram"}, ROAD: {"gauge": "1435"}},
    more='<relation id="9000001"><tag k="route" v="railway"/></relation>',
)


def test_each_thing_is_placed_on_its_road_or_else_by_its_degrees(tmp_path, cli):
    (path := tmp_path / "yard.osm").write_text(SOURCE)
    longitude, latitude = degrees((0, 900))
    station, report = import_map(path, Options())
    assert [with_places(line, report, station) for line in report.left_out] == [
        "switch (5#(2) 251 m): has two rails only that a wheel can take",
        "1 level crossings, whose width and rule the source does not give: 8道 200 m",
        f"1 points tagged railway=milestone: {latitude:.5f}°N {longitude:.5f}°E",
        "1 relations",
        "1 ways tagged railway=tram: 8道 170 m",
        "tags that were not read: gauge (5#(2) 176 m)",
    ]
    assert not SOURCE_ID.search(cli("map", "import", path, "-o", tmp_path / "a.geojson").stdout)
    for_programs = json.loads(cli("map", "import", path, "-o", tmp_path / "b.geojson", "--json").stdout)
    assert f"1 ways tagged railway=tram: w{TRAM}" in for_programs["left_out"]


@pytest.mark.parametrize("file", ["yards/niehl_port.osm", "train-runs/network_airport.geojson"])
def test_a_real_sources_report_has_no_id(file):
    station, report = import_map(real_data(file), Options())
    assert any(map(SOURCE_ID.search, report.left_out))
    placed = [with_places(line, report, station) for line in report.left_out]
    assert [line for line in placed if SOURCE_ID.search(line) or "?" in line] == []


def test_no_two_tracks_of_a_yard_without_sections_share_a_name():
    station = import_map(real_data("yards/niehl_port.osm"), Options())[0]
    assert len({place_name(station, track) for track in station.tracks.values()}) == len(station.tracks)


def test_features_that_have_no_id_of_their_own_are_placed_too(tmp_path):
    document = json.loads(geojson(({"railway": "rail", "railway:track_ref": "2"}, {"railway": "rail"})))
    crossing = {"type": "Point", "coordinates": degrees((300, 0))}
    document["features"].append(
        {"type": "Feature", "properties": {"railway": "level_crossing"}, "geometry": crossing}
    )
    (path := tmp_path / "yard.geojson").write_text(json.dumps(document))
    station, report = import_map(path, Options())
    assert [with_places(line, report, station).partition(": ")[2] for line in report.left_out] == [
        "2道 200 m"
    ]
    assert not [track for track in station.tracks if "f1" in place_name(station, track)]


def test_a_drawings_points_are_placed_by_where_they_lie(tmp_path):
    def placemark(name, kind, geometry, *points):
        places = " ".join("{},{}".format(*degrees(point)) for point in points)
        data = f'<ExtendedData><Data name="type"><value>{kind}</value></Data></ExtendedData>' * bool(kind)
        shape = f"<{geometry}><coordinates>{places}</coordinates></{geometry}>"
        return f"<Placemark><name>{name}</name>{data}{shape}</Placemark>"

    parts = (
        placemark("3道", "", "LineString", (0, 0), (400, 0)),
        placemark("", "车挡", "Point", (120, 4)),
        placemark("D9", "信号机", "Point", (250, 20)),
    )
    (path := tmp_path / "yard.kml").write_text(f"<kml><Document>{''.join(parts)}</Document></kml>", "utf-8")
    station, report = import_map(path, Options())
    assert [with_places(line, report, station) for line in report.left_out] == [
        "1 × buffer_stop more than 0.5 m from any line: 3道 120 m",
        "signal D9 (3道 250 m): is over 10 m from any track",
    ]


def test_what_a_second_import_removes_has_the_name_that_it_had(tmp_path, cli):
    (path := tmp_path / "yard.osm").write_text(SOURCE)
    cli("map", "import", path, "-o", tmp_path / "map.geojson")
    path.write_text(xml(ways={1_000_001: (1, 2, 3, 4)}))
    said = cli("map", "import", path, "-o", tmp_path / "map.geojson").stdout
    assert ("  track 5#(2)\n" in said.partition("removed:")[2], SOURCE_ID.search(said)) == (True, None)
