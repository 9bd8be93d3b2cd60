"""A site's own drawings and GIS files."""

import pytest
import shapely
from pytest import approx

from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.sources import Options, import_map
from app.errors import InputError
from app.station import checks
from tests import drawings
from tests.drawings import CRS_NAME, degrees

FORMATS = {
    "dxf": (drawings.dxf, CRS_NAME),
    "binary dxf": (lambda: drawings.dxf(binary=True), CRS_NAME),
    "dxf from an editor": (lambda: b" \r".join(drawings.dxf().splitlines()), CRS_NAME),
    "zip": (lambda: drawings.zipped(drawings.shapefiles()), None),
    "gpkg": (drawings.geopackage, None),
    "kml": (drawings.kml, None),
    "kmz": (lambda: drawings.zipped({"doc.kml": drawings.kml()}), None),
    "gpx": (drawings.gpx, None),
    "cass": (drawings.cass, CRS_NAME),
}


@pytest.fixture
def imported(tmp_path):
    def read(data, crs=None, **options):
        (path := tmp_path / "yard").write_bytes(data)
        return import_map(path, Options(Coordinates(crs) if crs else None, **options))

    return read


@pytest.mark.parametrize("form", FORMATS)
def test_each_format_gives_the_same_yard(imported, form):
    station, _ = imported(FORMATS[form][0](), FORMATS[form][1])
    signal = station.signals["D1"].position
    assert (checks.errors(station), list(station.turnouts), len(station.buffer_stops)) == ([], ["7"], 3)
    assert sum(map(station.length_m, station.tracks)) == approx(1000.3, abs=0.2)
    assert station.plane.to_degrees(*station.point_of(signal)) == approx(degrees(150, 0), abs=1e-6)
    assert station.heading_of(signal)[0] > 0.99
    has_heights = form not in ("kml", "kmz", "gpx")
    assert (
        station.tracks[station.turnouts["7"].reverse[0].partition(":")[0]].gradients
        == ((0, 2),) * has_heights
    )


def test_one_shapefile_finds_its_table_and_its_system_beside_it(tmp_path):
    for name, data in drawings.shapefiles().items():
        (tmp_path / name).write_bytes(data)
    assert sorted(import_map(tmp_path / "股道.shp", Options())[0].tracks) == ["1道.1", "1道.2", "2道"]


def test_what_is_not_rails_is_left_out_and_said_to_be_unless_its_layer_is_chosen(imported):
    assert imported(drawings.dxf(), CRS_NAME)[1].left_out == [
        "1 TEXT entities: handle 39",
        "1 lines on the layer 道路",
    ]
    assert len(imported(drawings.dxf(), CRS_NAME, layers=("道路",))[0].tracks) == 1


@pytest.mark.parametrize(
    ("data", "crs", "options", "message"),
    [
        (drawings.dxf, None, {}, "POLYLINE .*name their system with --crs"),
        (drawings.dxf, CRS_NAME, {"layers": ("轨",)}, "no lines on the layer 轨; it has 铁路中心线, 道路"),
        (drawings.geopackage, "EPSG:4549", {}, "declares the coordinate system EPSG:4548"),
        (lambda: drawings.geopackage(code=2384), None, {}, "declares EPSG:2384.*--shift"),
        (lambda: drawings.shapefiles()["股道.shp"][:200], CRS_NAME, {}, "cut short"),
        (lambda: drawings.kml()[:300], None, {}, "cannot be read: .*line 2"),
        (lambda: drawings.cass() + b"10,,561000\n", CRS_NAME, {}, "line 9: is not a name, a code"),
        (lambda: b"AC1032" + bytes(50), None, {}, "is a DWG drawing; save it as DXF"),
        (lambda: b"SQLite format 3\0" + bytes(200), None, {}, "is not a GeoPackage"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(imported, data, crs, options, message):
    with pytest.raises(InputError, match=message):
        imported(data(), crs, **options)


def test_a_branch_that_stops_just_short_of_its_line_is_a_gap_and_no_open_end(imported):
    lines = [[(0, 0), (600, 0)], [(200, 0.7), (245, 5), (600, 5)]]
    station, _ = imported(
        drawings.geopackage(
            [(shapely.LineString([drawings.grid(*p) for p in line]), {"name": None}) for line in lines]
        )
    )
    assert ["a gap" in error for error in checks.errors(station)] == [True]


def test_a_direction_that_is_not_understood_is_refused(imported):
    rows = [
        (shapely.LineString([drawings.grid(0, 0), drawings.grid(600, 0)]), {}),
        (shapely.Point(drawings.grid(90, 3)), {"类型": "信号机", "方向": "向西"}),
    ]
    with pytest.raises(InputError, match="the direction '向西' is neither"):
        imported(drawings.geopackage(rows))


def test_a_layer_whose_name_is_not_in_the_drawings_encoding_can_be_reported(imported):
    _, report = imported(drawings.dxf().replace("道路".encode("gbk"), b"\xff\xff"), CRS_NAME)
    assert "1 lines on the layer ??" in report.left_out
