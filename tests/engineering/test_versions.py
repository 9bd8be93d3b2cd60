"""A map from one version to the next: through a GIS, a new import, and the seal."""

import json
from xml.sax.saxutils import escape

import pytest
import shapely
from pytest import approx

from app.engineering.editing import objects, tracks
from app.engineering.editing.rebuild import Key
from app.engineering.editing.renaming import renamed
from app.engineering.editing.session import Session, Work
from app.errors import InputError
from app.station import checks
from app.station.map_file import load_map, map_text, save_map
from app.station.position import Direction, Position
from station_maps import PORT_YARD
from tests import drawings
from tests.support import clause

pytestmark = clause("VSTR 8.2.2")


@pytest.fixture
def path(tmp_path):
    save_map(load_map(PORT_YARD), tmp_path / "port.geojson")
    return tmp_path / "port.geojson"


def as_gdal_writes(value):
    """In a GeoPackage, which has no lists."""
    if not isinstance(value, list):
        return value
    return json.dumps(value) if isinstance(value[0], list) else f"({len(value)}:{','.join(map(str, value))})"


def edited(path, change, kind="derailer", name="T1"):
    document = json.loads(path.read_text(encoding="utf-8"))
    change(
        next(
            f
            for f in document["features"]
            if (f["properties"]["kind"], f["properties"]["name"]) == (kind, name)
        )
    )
    path.write_text(json.dumps(document), encoding="utf-8")


def to_the_east(feature):
    feature["geometry"]["coordinates"][0] += 0.0001


def report(result):
    return json.loads(result.stdout)


def test_a_map_comes_back_from_a_geopackage_whole(cli, path, tmp_path):
    package = as_a_package(path, lambda _: None)
    assert (
        cli("map", "check", package).exit_code,
        cli("map", "import", package, "-o", tmp_path / "back.geojson").exit_code,
    ) == (0, 0)
    assert load_map(tmp_path / "back.geojson").checksum == load_map(path).checksum


def test_a_map_whose_member_a_gis_dropped_takes_the_header_of_the_one_that_it_replaces(cli, path, tmp_path):
    document, before = json.loads(path.read_text(encoding="utf-8")), load_map(path)
    (bare := tmp_path / "bare.geojson").write_text(json.dumps({"features": document["features"]}))
    edited(bare, to_the_east)
    assert report(cli("map", "import", bare, "-o", path, "--json"))["changed"] == [
        "derailer T1: offset_m was 330, and is 339.11"
    ]
    assert load_map(path).header.code_table == before.header.code_table


def test_a_point_that_was_moved_in_a_gis_is_warned_of_and_moved_on_sealing(cli, path):
    edited(path, to_the_east)
    assert (
        "derailer T1 is drawn 9.1 m from its stated place"
        in report(cli("map", "check", path, "--json"))["warnings"][0]
    )
    assert "offset_m was 330, and is 339.11" in cli("map", "seal", path, "--data-version", "2").stdout
    assert load_map(path.with_suffix(".versions") / "v1.geojson").checksum == load_map(PORT_YARD).checksum


@pytest.mark.parametrize("sealed_here", [True, False])
def test_an_offset_that_was_typed_is_not_taken_back_to_its_old_point(cli, path, sealed_here):
    if sealed_here:
        cli("map", "seal", path, "--data-version", "1a")
    edited(path, lambda feature: feature["properties"].update(offset_m=300))
    cli("map", "seal", path, "--data-version", "2")
    assert [f.offset_m for f in load_map(path).features if f.name == "T1"] == [300]


def test_diff_tells_a_rename_from_what_was_added_and_removed(cli, path, tmp_path):
    station = objects.removed(renamed(load_map(path), Key("track", "码1"), "Quay"), [Key("signal", "D2")])
    session = Session(tmp_path / "new.geojson")
    session.work = Work(objects.added(station, "stop_sign", Position("Quay", 90, Direction.ALONG))[0])
    session.seal("2")
    found = report(cli("map", "diff", path, session.path, "--json"))
    assert (found["added"], found["removed"], found["changed"][0]) == (
        ["stop sign S1"],
        ["signal D2"],
        "track 码1 is now called Quay",
    )
    assert all(text.startswith("code table") for text in found["changed"][1:])


def test_a_data_version_is_never_given_to_two_maps(cli, path):
    assert [
        cli("map", "seal", path, "--data-version", version).exit_code for version in ("2", "3", "2", "1")
    ] == [0, 0, 2, 2]


def test_a_seal_says_if_the_file_has_changed_since_it_was_opened(cli, path):
    session = Session(path)
    session.work = Work(renamed(session.work.station, Key("signal", "D2"), "D22"))
    cli("map", "seal", path, "--data-version", "other")
    with pytest.raises(InputError, match="has changed since it was opened"):
        session.seal("2")


def test_a_damaged_draft_is_set_aside_and_the_map_still_opens(path):
    (folder := path.with_suffix(".versions")).mkdir()
    (folder / "draft.json").write_text("{")
    assert (Session(path).is_sealed, [each.name for each in folder.iterdir()]) == (True, ["draft-1.json"])


def source(path, lines):
    features = [
        {
            "id": name,
            "properties": {},
            "geometry": {"type": "LineString", "coordinates": [drawings.degrees(*p) for p in points]},
        }
        for name, points in lines.items()
    ]
    path.write_text(json.dumps({"features": features}))
    return path


FIRST = {
    "a": [(0, 0), (200, 0), (400, 0), (900, 0)],
    "b": [(200, 0), (245, 5), (700, 5)],
    "c": [(0, 30), (500, 30)],
    "d": [(0, 60), (500, 60)],
}
LATER = {
    "a": FIRST["a"],
    "b": [(200, 0), (245, 5), (450, 6.5), (700, 5)],
    "d": [(0, 60), (500, 60), (640, 60)],
    "e": [(400, 0), (445, -5), (800, -5)],
}


@pytest.fixture
def worked(cli, tmp_path):
    """Imported, and then renamed, split and added to."""
    cli("map", "import", source(tmp_path / "source.json", FIRST), "-o", path := tmp_path / "yard.geojson")
    session = Session(path)
    station = renamed(tracks.split(session.work.station, "b", 300), Key("track", "b"), "2G")
    station = renamed(station, Key("turnout", next(iter(station.turnouts))), "1")
    session.work = Work(objects.added(station, "signal", Position("a.2", 500, Direction.AGAINST))[0])
    session.seal("2")
    return path


def test_importing_the_same_source_again_changes_nothing(cli, worked, tmp_path):
    before = worked.read_bytes()
    found = report(cli("map", "import", tmp_path / "source.json", "-o", worked, "--json"))
    assert ((found["added"], found["removed"], found["changed"]), worked.read_bytes()) == (
        ([], [], []),
        before,
    )


def test_a_new_import_takes_the_sources_changes_and_keeps_the_names_and_edits(cli, worked, tmp_path):
    before = load_map(worked)
    found = report(cli("map", "import", source(tmp_path / "source.json", LATER), "-o", worked, "--json"))
    after = load_map(worked)

    def place(station, point):
        return approx(station.plane.to_degrees(*point), abs=1e-7)

    assert ("track e" in found["added"], "track c" in found["removed"], after.header.data_version) == (
        True,
        True,
        "3",
    )
    assert ({"2G", "b~2", "d"} <= after.tracks.keys(), "1" in after.turnouts, len(after.turnouts)) == (
        True,
        True,
        2,
    )
    assert place(after, after.point_of(after.signals["D1"].position)).expected == place(
        before, before.point_of(before.signals["D1"].position)
    )
    assert after.index.near(after.plane.to_plane(*drawings.degrees(450, 6.5)), 0.05)[0].track == "2G"
    assert (sum(map(after.length_m, after.tracks)), checks.errors(after)) == (
        approx(900 + 500.3 + 640 + 400.3, abs=0.5),
        [],
    )
    assert (worked.with_suffix(".versions") / "v2.geojson").read_text(encoding="utf-8") == map_text(before)


def test_afresh_replaces_the_map_and_still_keeps_the_old_one(cli, worked, tmp_path):
    cli("map", "import", tmp_path / "source.json", "-o", worked, "--afresh")
    assert (
        load_map(worked).signals,
        len(load_map(worked.with_suffix(".versions") / "v2.geojson").signals),
    ) == ({}, 1)


def as_a_package(path, change):
    document = json.loads(path.read_text(encoding="utf-8"))
    change({(f["properties"]["kind"], f["properties"]["name"]): f for f in document["features"]})
    rows = [
        (
            shapely.geometry.shape(f["geometry"]),
            {key: as_gdal_writes(value) for key, value in f["properties"].items()},
        )
        for f in document["features"]
    ]
    native = escape(json.dumps({"shuntguard": document["shuntguard"]}))
    (package := path.with_name("export.gpkg")).write_bytes(
        drawings.geopackage(rows, 4326, f'<M><MDI key="NATIVE_DATA">{native}</MDI></M>')
    )
    return package


def test_a_point_moves_though_something_else_was_edited_in_the_gis_too(cli, path):
    def change(features):
        point = features["derailer", "T1"]["geometry"]["coordinates"]
        point[0] += 0.0001
        next(f for (kind, _), f in features.items() if kind == "speed_limit")["properties"]["speed_kmh"] = 4

    changed = report(cli("map", "import", as_a_package(path, change), "-o", path, "--json"))["changed"]
    assert (len(changed), "derailer T1: offset_m was 330, and is 339.11" in changed) == (2, True)


def test_an_export_of_an_earlier_version_does_not_undo_later_edits(cli, path):
    package = as_a_package(path, lambda _: None)
    cli("map", "seal", path, "--data-version", "later")
    assert "would undo the edits up to version later" in cli("map", "import", package, "-o", path).stderr


def test_a_second_window_loses_no_draft_of_the_first(path):
    first, idle, busy = Session(path), Session(path), Session(path)
    for session, name in ((first, "D22"), (idle, "D2"), (busy, "D33")):
        session.work = Work(renamed(session.work.station, Key("signal", "D2"), name))
        session.keep_draft()
    drafts = {each.name: each.read_text(encoding="utf-8") for each in first.versions.folder.iterdir()}
    assert ('"D22"' in drafts["draft-1.json"], '"D33"' in drafts["draft.json"]) == (True, True)


def test_a_track_that_is_lengthened_at_its_start_leaves_its_signal_at_the_joint(cli, path):
    def change(features):
        points = features["track", "XJG"]["geometry"]["coordinates"]
        points.insert(0, [2 * a - b for a, b in zip(points[0], points[-1], strict=True)])
        features["section", "XJG"]["properties"]["length_m"] *= 2

    cli("map", "import", as_a_package(path, change), "-o", path)
    assert load_map(path).signals["X"].position[:2] == ("XJG", approx(1140, abs=0.1))
