"""One small yard in each format that a site may have it in. A siding leaves the middle of a line's one segment."""

import io
import sqlite3
import struct
import zipfile
from contextlib import closing

import ezdxf
import shapefile
import shapely
from pyproj import CRS, Transformer

CRS_NAME, EAST, NORTH = "EPSG:4548", 561_000, 4_316_000
LINES = {"1道": [(0, 0, 5.0), (600, 0, 6.2)], "2道": [(200, 0, 5.4), (245, 5, 5.49), (600, 5, 6.2)]}
POINTS = [
    ("道岔", "7", 200, 0),
    ("车挡", "西", 0, 0),
    ("车挡", "东1", 600, 0),
    ("车挡", "东2", 600, 5),
    ("信号机", "D1", 150, 3),
]
ROAD = [(0, 40, 0), (600, 60, 0)]

_to_degrees = Transformer.from_crs(CRS_NAME, "EPSG:4490", always_xy=True).transform


def grid(x, y, *z):
    return EAST + x, NORTH + y, *z


def degrees(x, y, *_):
    return _to_degrees(*grid(x, y))


def dxf(binary=False):
    drawing = ezdxf.new("R2000")
    drawing.encoding = "gbk"
    space = drawing.modelspace()
    for points in LINES.values():
        space.add_polyline3d([grid(*point) for point in points], dxfattribs={"layer": "铁路中心线"})
    space.add_lwpolyline([grid(*point)[:2] for point in ROAD], dxfattribs={"layer": "道路"})
    space.add_text("比例 1:500")
    for kind, name, x, y in POINTS:
        if kind not in drawing.blocks:
            drawing.blocks.new(kind)
        space.add_blockref(kind, grid(x, y)).add_attrib("NO", name)
    drawing.write(stream := io.BytesIO() if binary else io.StringIO(), "bin" if binary else "asc")
    return stream.getvalue() if binary else stream.getvalue().encode("gbk")


def shapefiles():
    """By their names. The tables are in GBK, with nothing to say so."""
    files = {}
    for layer in ("股道", "设备"):
        parts = {part: io.BytesIO() for part in ("shp", "shx", "dbf")}
        with shapefile.Writer(**parts, encoding="gbk") as writer:
            writer.field("名称", "C")
            writer.field("类型", "C")
            for name, points in LINES.items() if layer == "股道" else ():
                writer.linez([[grid(*point) for point in points]])
                writer.record(name, "")
            for kind, name, x, y in POINTS if layer == "设备" else ():
                writer.point(*grid(x, y))
                writer.record(name, kind)
        files |= {f"{layer}.{part}": data.getvalue() for part, data in parts.items()}
        files[f"{layer}.prj"] = CRS(CRS_NAME).to_wkt("WKT1_ESRI").encode()
    return files


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return data.getvalue()


def geopackage(rows=None, code=4548, metadata=None):
    """`rows` are geometries with their attributes."""
    rows = rows or [
        *(
            (shapely.LineString([grid(*p) for p in points]), {"name": name, "type": None})
            for name, points in LINES.items()
        ),
        *((shapely.Point(grid(x, y)), {"name": name, "type": kind}) for kind, name, x, y in POINTS),
    ]
    columns = list(dict.fromkeys(name for _, attributes in rows for name in attributes))
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.executescript(
            f"""CREATE TABLE gpkg_spatial_ref_sys AS
                SELECT {code} srs_id, 'EPSG' organization, {code} organization_coordsys_id, '' definition;
            CREATE TABLE gpkg_geometry_columns AS SELECT 'yard' table_name, 'geom' column_name, {code} srs_id;
            CREATE TABLE gpkg_metadata (metadata);
            CREATE TABLE yard (fid INTEGER PRIMARY KEY, geom, {", ".join(f'"{name}"' for name in columns)})"""
        )
        connection.execute("INSERT INTO gpkg_metadata VALUES (?)", [metadata])
        for geometry, attributes in rows:
            blob = b"GP\0\3" + struct.pack("<i4d", code, *geometry.bounds) + geometry.wkb
            connection.execute(
                f"INSERT INTO yard VALUES (NULL{', ?' * (len(columns) + 1)})",
                [blob, *map(attributes.get, columns)],
            )
        connection.commit()
        return connection.serialize()


def kml():
    def placemark(name, kind, points):
        coordinates = " ".join("{:.9f},{:.9f},0".format(*degrees(*point)) for point in points)
        return f"<Placemark><name>{name}</name><{kind}><coordinates>{coordinates}</coordinates></{kind}></Placemark>"

    folders = [("Tracks", placemark(name, "LineString", points)) for name, points in LINES.items()]
    folders += [(kind, placemark(name, "Point", [point])) for kind, name, *point in POINTS]
    body = "".join(f"<Folder><name>{name}</name>{inside}</Folder>" for name, inside in folders)
    return f'<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'.encode()


def gpx():
    def at(tag, point, inside=""):
        return '<{} lon="{:.9f}" lat="{:.9f}">{}</{}>'.format(tag, *degrees(*point), inside, tag)

    body = "".join(
        at("wpt", point, f"<name>{name}</name><type>{kind}</type>") for kind, name, *point in POINTS
    )
    for name, points in LINES.items():
        body += f"<trk><name>{name}</name><trkseg>{''.join(at('trkpt', point) for point in points)}</trkseg></trk>"
    return f'<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">{body}</gpx>'.encode()


def cass():
    rows = [
        ("西", "1道-车挡", 0, 0, 5.0),
        ("D1", "信号机", 150, 3, 5.3),
        ("东1", "车挡", 600, 0, 6.2),
        ("7", "2道-道岔", 200, 0, 5.4),
        ("5", "+", 245, 5, 5.49),
        ("东2", "车挡", 600, 5, 6.2),
        ("8", "X1", *ROAD[0]),
        ("9", "+", *ROAD[1]),
    ]
    return "".join(
        "{},{},{:.3f},{:.3f},{:.3f}\r\n".format(name, code, *grid(*point)) for name, code, *point in rows
    ).encode("gbk")
