"""An import again takes what the source has changed, and keeps what the engineer has."""

import json

import pytest
import shapely
from pytest import approx

from app.engineering.editing import reshaping, tracks
from app.engineering.editing.rebuild import Key
from app.engineering.editing.renaming import renamed
from app.engineering.editing.session import Session, Work
from app.station import checks
from app.station.map_file import load_map
from tests import drawings
from tests.support import ROOT, clause

pytestmark = clause("VSTR 8.2.2")
SURVEY = (ROOT / "station_maps/survey_example.csv").read_text(encoding="utf-8")


def drawing(turnout_m=200, end_m=600, rise_m=0.0, stop=True):
    lines = {
        "1道": [(0, 0, 5.0), (600, 0, 5.0)],
        "2道": [(turnout_m, 0, 5.0), (turnout_m + 45, 5, 5.0), (end_m, 5, 5.0 + rise_m)],
    }
    rows = [
        (shapely.LineString([drawings.grid(*p) for p in line]), {"name": name})
        for name, line in lines.items()
    ]
    return drawings.geopackage(
        rows + [(shapely.Point(drawings.grid(end_m, 5)), {"name": "B", "type": "车挡"})] * stop
    )


@pytest.fixture
def again(cli, tmp_path):
    source, path = tmp_path / "source", tmp_path / "yard.geojson"

    def imported(first, later, edit=lambda station: station):
        source.write_bytes(first)
        cli("map", "import", source, "-o", path)
        session = Session(path)
        session.work = Work(edit(session.work.station))
        session.seal("2")
        source.write_bytes(later)
        notes = json.loads(cli("map", "import", source, "-o", path, "--json").stdout)["notes"]
        station = load_map(path)
        assert checks.errors(station) == []
        return station, notes

    return imported


def split_siding(station):
    return renamed(tracks.split(station, "2道", 200), Key("track", "2道"), "Quay")


@pytest.mark.parametrize("end_m", [560, 590, 680])
def test_a_buffer_stop_follows_a_siding_that_is_cut_back_or_lengthened(again, end_m):
    station, _ = again(drawing(), drawing(end_m=end_m), split_siding)
    assert (station.length_m("Quay"), station.length_m("2道~2")) == approx((200, end_m - 399.7), abs=0.2)


def test_a_turnout_that_is_relaid_elsewhere_moves(again):
    station, _ = again(drawing(), drawing(turnout_m=230), split_siding)
    assert (len(station.turnouts), len(station.tracks), station.length_m("Quay")) == (
        1,
        4,
        approx(170, abs=0.2),
    )


def test_new_gradients_are_taken_unless_the_engineer_has_entered_others(again):
    station, notes = again(
        drawing(),
        drawing(rise_m=-2.13),
        lambda station: reshaping.with_gradients(split_siding(station), "Quay", [(0, 1)]),
    )
    assert (station.tracks["2道~2"].gradients, station.tracks["Quay"].gradients) == (((0, -6),), ((0, 1),))
    assert "track Quay has changed in the source, but the map's own is kept" in notes


def test_an_open_end_gets_the_buffer_stop_that_the_source_has_gained(again):
    station, _ = again(drawing(stop=False), drawing(), split_siding)
    assert [stop.name for stop in station.buffer_stops.values()] == ["B"]


def test_a_frog_and_a_sections_name_are_taken_and_the_section_keeps_its_bits(again):
    station, _ = again(SURVEY.encode(), SURVEY.replace(",9,", ",12,").replace("1DG", "1-3DG").encode())
    assert (station.turnouts["1"].frog, "1DG" in station.sections) == (12, False)
    assert ("section", "1-3DG", "clear") in station.header.code_table
