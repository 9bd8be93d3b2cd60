"""An import's report says where each thing lies, and shows none of the source's ids."""

import json

import pytest

from app.engineering.importers.report_places import with_places
from app.engineering.importers.sources import Options, import_map
from tests.engineering.test_saved_osm import ENDS, NODES, degrees, xml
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
        "switch (5# 251 m): has two rails only that a wheel can take",
        "1 level crossings, whose width and rule the source does not give: 8道 200 m",
        f"1 points tagged railway=milestone: {latitude:.5f}°N {longitude:.5f}°E",
        "1 relations",
        "1 ways tagged railway=tram: 8道 170 m",
        "tags that were not read: gauge (5# 176 m)",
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
