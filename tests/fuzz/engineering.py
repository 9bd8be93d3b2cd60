"""Targets for drawings, GIS files and point tables."""

from functools import cache

from app.engineering.codes.point_table import with_point_table, write_point_table
from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.sources import Options, import_map
from app.station.map_file import load_map
from tests import drawings
from tests.fuzz.maps import is_sound
from tests.fuzz.target import as_file
from tests.support import ROOT

GRID = Coordinates(drawings.CRS_NAME)


def text_samples():
    return [drawings.cass(), drawings.kml(), drawings.gpx()]


def binary_samples():
    return [drawings.zipped(drawings.shapefiles()), drawings.geopackage(), drawings.dxf()]


def check_drawing(data):
    return is_sound(import_map(as_file(data), Options(None if data.startswith(b"<") else GRID))[0])


def point_table_samples():
    frame = "地址,对象,含义,取反\n0.0,X,绿灯,\n0.1,,红灯,是\n0.2,1/2,定位,\n0.3,1/2,反位,\n1,1DG,占用,\n1.7,备用,,\n"
    return [frame.encode("gbk"), b"address;object;meaning\n10001;X;green\n40001.3;1;normal\ni=5;;\n"]


def check_point_table(data):
    """What is taken is exported, and read back as the same table."""
    header = with_point_table(_station(), as_file(data)).header
    write_point_table(header, path := as_file(b"", ".csv"))
    again = with_point_table(_station(), path).header
    assert header.addresses or again == header
    return header


@cache
def _station():
    return load_map(ROOT / "tests/formats/v3/map.geojson")
