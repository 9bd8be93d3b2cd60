import csv
import io
import math

import pytest
import xlsxwriter
from pyproj import Transformer

from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.sources import Options, import_map
from app.errors import InputError
from app.files.angles import degrees_from_text
from app.station import checks, features
from app.station.position import Direction, Leg
from station_maps import STATION_MAPS
from tests.support import clause

EXAMPLE = STATION_MAPS / "survey_example.csv"
CLEAN = EXAMPLE.read_text(encoding="utf-8")
ROWS = list(csv.reader(io.StringIO(CLEAN)))
ENGLISH = "Line,Type,Name,Latitude,Longitude,Height (m),Direction,Section,Section length,Frog,Speed,Kilometre"
WIDE = str.maketrans("0123456789.", "０１２３４５６７８９．")


@pytest.fixture(scope="module")
def example():
    return import_map(EXAMPLE, Options(name="站"))[0]


@pytest.fixture
def survey(tmp_path):
    def imported(content, coordinates=None):
        path = tmp_path / "survey.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return import_map(path, Options(coordinates, name="站"))[0]

    return imported


def with_places(convert, headings=("纬度", "经度")):
    text = io.StringIO()
    body = ([*row[:3], *convert(float(row[3]), float(row[4])), *row[5:]] for row in ROWS[1:])
    csv.writer(text).writerows([[*ROWS[0][:3], *headings, *ROWS[0][5:]], *body])
    return text.getvalue()


def in_plane(transform):
    return with_places(lambda lat, lon: [f"{metres:.4f}" for metres in transform(lat, lon)], ("X", "Y"))


def furthest_m(a, b):
    pairs = (
        pair for name in a.tracks for pair in zip(a.tracks[name].points, b.tracks[name].points, strict=True)
    )
    return max(math.dist(a.plane.to_plane(*p[:2]), a.plane.to_plane(*q[:2])) for p, q in pairs)


@clause("VSTR 8.4.2")
def test_the_example_holds_every_kind_of_object(example):
    assert checks.errors(example) == []
    assert sorted(example.signals) == ["D1", "D2", "D4", "SI", "X", "XI"]
    assert sorted(example.sections) == ["1DG", "2DG", "3G", "D2G", "IG", "XJG"]
    assert {name: turnout.frog for name, turnout in example.turnouts.items()} == {"1": 9, "2": 12}
    assert example.signals["D1"].position == ("3道.2", 0, Direction.AGAINST)
    for kind in ("BufferStop", "StationLimit", "StopSign", "CatenaryEnd", "Marker", "SpeedLimit"):
        assert example.all(getattr(features, kind))


@clause("VSTR 8.4.1")
def test_heights_become_gradients_and_posts_become_kilometres(example):
    pieces = example.gradient_profile(Leg("I道.4", Direction.AGAINST))
    assert [(round(a), round(b), rise) for a, b, rise in pieces] == [(0, 290, 0), (290, 580, 1)]
    assert example.tracks["I道.1"].kilometres == (5.0, 5.27)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("gbk"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-8-sig"),
        "某站测绘成果表\n测绘单位：,\n\n" + CLEAN,
        ENGLISH + CLEAN[CLEAN.index("\n") :],
        CLEAN.replace("\n", "\n,,,\n\n"),
        CLEAN.translate(WIDE),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " ; "),
        CLEAN.replace("\n3道,", "\n,").replace("\n,道岔,1,", "\n3道,道岔,1,"),
    ],
    ids=[
        "GBK",
        "UTF-16",
        "BOM",
        "title",
        "English",
        "blank rows",
        "full width",
        "tabs",
        "semicolons",
        "merged cells",
    ],
)
def test_a_table_gives_the_same_map_however_it_was_saved(survey, example, content):
    assert survey(content).checksum == example.checksum


def test_a_workbook_gives_the_same_map(survey, example):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"strings_to_numbers": True}) as book:
        book.add_worksheet("封面").write(0, 0, "测绘成果")
        sheet = book.add_worksheet()
        for number, row in enumerate(ROWS, 2):
            sheet.write_row(number, 1, row)
    assert survey(data.getvalue()).checksum == example.checksum


@pytest.mark.parametrize("pattern", ["{}°{}′{:.5f}″", "{} {} {:.5f}", "{}度{}分{:.5f}秒", "{}:{}:{:.5f}"])
def test_degrees_minutes_and_seconds(survey, example, pattern):
    text = with_places(
        lambda *angles: [pattern.format(int(a), int(a * 60 % 60), a * 3600 % 60) for a in angles]
    )
    assert furthest_m(example, survey(text)) < 0.001


def test_a_line_named_with_a_hash_is_no_remark_and_an_unknown_column_is_reported(tmp_path):
    (tmp_path / "survey.csv").write_text(
        "# 成果\n" + CLEAN.replace("3道", "#3").replace("辙叉号", "型号"), "utf-8"
    )
    station, report = import_map(tmp_path / "survey.csv", Options())
    assert "#3.2" in station.tracks
    assert "In row 1, this was not read: # 成果" in report.left_out
    assert any(line.startswith("Column J (型号) was not read") for line in report.left_out)


def test_an_angle_may_have_an_exponent():
    assert degrees_from_text("3.898E+01", "NS") == 38.98


def test_south_and_west_are_negative():
    assert (degrees_from_text("33°30'S", "NS"), degrees_from_text("W70.5", "EW")) == (-33.5, -70.5)


@clause("VSTR 8.3.1")
@pytest.mark.parametrize("crs", ["EPSG:4548", "EPSG:4527", "EPSG:4498"])
def test_gauss_kruger_coordinates(survey, example, crs):
    text = in_plane(Transformer.from_crs("EPSG:4490", crs).transform)
    assert furthest_m(example, survey(text, Coordinates(crs))) < 0.001


@clause("VSTR 8.4.1")
def test_xian_80_needs_the_sites_parameters_and_then_uses_them(survey, example):
    with pytest.raises(InputError, match=r"Xian 1980.*--shift"):
        Coordinates("EPSG:2384")
    shift = [-105.0, 48.0, 3.5, 1.2, -0.8, 2.1, 1.5]
    to_centre, from_centre = (Transformer.from_pipeline(f"+proj=cart +ellps={e}") for e in ("GRS80", "IAU76"))

    def xian_80(lat, lon):
        """Bursa–Wolf, undone by hand."""
        x, y, z = (c - d for c, d in zip(to_centre.transform(lon, lat, 0), shift, strict=False))
        (rx, ry, rz), scale = (math.radians(r / 3600) for r in shift[3:6]), 1 + shift[6] / 1e6
        turned = (x - rz * y + ry * z, y + rz * x - rx * z, z - ry * x + rx * y)
        lon, lat, _ = from_centre.transform(*(c / scale for c in turned), direction="INVERSE")
        return projection.transform(lat, lon)

    projection = Transformer.from_crs("EPSG:4610", "EPSG:2384")
    text = in_plane(xian_80)
    assert furthest_m(example, survey(text, Coordinates("EPSG:2384", shift))) < 0.01
    assert furthest_m(example, survey(text, Coordinates("EPSG:2384", [0, 0, 0]))) > 50


def test_swapped_coordinates_are_caught(survey):
    with pytest.raises(InputError, match="line 2: latitude, longitude: latitude and longitude are swapped"):
        survey(with_places(lambda lat, lon: (lon, lat)))
    with pytest.raises(
        InputError, match=r"line 2: .* swapped"
    ):  # in Xinjiang a longitude could be a latitude
        survey(with_places(lambda lat, lon: (lon - 41, lat)))
    to_plane = Transformer.from_crs("EPSG:4490", "EPSG:4548").transform
    with pytest.raises(InputError, match=r"line 2: x, y: X \(north\) and Y \(east\) are swapped"):
        survey(in_plane(lambda lat, lon: to_plane(lat, lon)[::-1]), Coordinates("EPSG:4548"))
    with pytest.raises(InputError, match="line 2: x: is a plane coordinate: name its system with --crs"):
        survey(in_plane(to_plane))


@pytest.mark.parametrize(
    ("row", "column", "value", "message"),
    [
        (4, 1, "桥", "line 5: type: '桥' is not one of"),
        (3, 6, "", "line 4: direction: is empty"),
        (3, 3, "38.981", "line 4: line: X stands 111 m from line I道"),
        (9, 3, "39.98", "line 10: position: is 111 km from line 7"),
        (9, 3, "38°61′", "line 10: latitude: .* 60 or more"),
        (9, 5, "40", "line 10: height: makes a gradient"),
        (9, 7, "5G", "line 10: section: no insulated joint parts 5G from IG"),
        (21, 3, "38.98002", "line 22: name: 1 is 2.2 m from where line 6 has it"),
        (21, 2, "7", "line 6: name: turnout 1 has no branch"),
        (24, 2, "D2", "line 25: name: D2 is already on line 15"),
        (5, 9, "0", "line 6: frog: 0 is not between 3 and 65"),
    ],
)
def test_a_mistake_is_named_with_its_row(survey, row, column, value, message):
    rows = [list(cells) for cells in ROWS]
    rows[row][column] = value
    with pytest.raises(InputError, match=message):
        survey("\n".join(map(",".join, rows)))


def test_a_table_over_the_limit_is_refused(survey):
    with pytest.raises(InputError, match="larger than the limit of 10 MB"):
        survey(CLEAN + " " * 11_000_000)
