"""Reads an ESRI shapefile, or a zip of several. Each is one layer."""

import codecs
import io
import struct
import warnings
from collections.abc import Mapping
from pathlib import Path, PurePath

import shapefile

from app.engineering.importers.shapes import Shapes
from app.errors import InputError
from app.files.text import decode_text, read_bytes

MARK = b"\x00\x00\x27\x0a"
PARTS = (".shp", ".dbf", ".prj", ".cpg")
LIMIT_MB = 200


def files_beside(path: Path) -> dict[str, bytes]:
    others = (
        other
        for other in path.parent.iterdir()
        if other.stem == path.stem and other.suffix.lower() in PARTS[1:]
    )
    return {f"{path.stem}.shp": read_bytes(path, LIMIT_MB)} | {
        o.name: read_bytes(o, LIMIT_MB) for o in others
    }


def read_shapefiles(files: Mapping[str, bytes], source: str) -> Shapes:
    shapes, by_name = (
        Shapes(source),
        {str(PurePath(n).with_suffix(PurePath(n).suffix.lower())): d for n, d in files.items()},
    )
    for stem in sorted(name.removesuffix(".shp") for name in by_name if name.endswith(".shp")):
        geometry, table, projection, page = (by_name.get(stem + part) for part in PARTS)
        crs = decode_text(projection, f"{source}: {stem}.prj").strip() if projection else None
        if crs and shapes.crs and crs != shapes.crs:
            raise InputError(f"{source}: {stem}.prj: differs from the other layers' coordinate system")
        shapes.crs = crs or shapes.crs
        try:
            _read_layer(shapes, PurePath(stem).name, geometry or b"", _records(table, page) if table else [])
        except (shapefile.ShapefileException, struct.error, ValueError, LookupError, OverflowError) as error:
            raise InputError(f"{source}: {stem}.shp is not a shapefile that can be read: {error}") from error
    return shapes


def _read_layer(shapes: Shapes, layer: str, data: bytes, records: list[dict[str, object] | None]) -> None:
    if int.from_bytes(data[24:28]) * 2 > len(data):
        raise ValueError("it has been cut short")
    with warnings.catch_warnings(action="ignore"):
        found = list(shapefile.Reader(shp=io.BytesIO(data)).iterShapes())
    for index, shape in enumerate(found):
        attributes = records[index] if index < len(records) else {}
        if attributes is None or shape is None or shape.shapeType == shapefile.NULL:
            continue  # it has been deleted
        geometry = dict(shape.__geo_interface__)
        if geometry["type"] == "LineString" and len(heights := getattr(shape, "z", ())) == len(shape.points):
            geometry["coordinates"] = [
                (*point[:2], z) for point, z in zip(shape.points, heights, strict=True)
            ]
        shapes.add_geometry(f"{layer}, shape {index + 1}", layer, geometry, attributes)


def _records(table: bytes, page: bytes | None) -> list[dict[str, object] | None]:
    """With no .cpg file, a Chinese table is in GBK."""
    named = (page or b"").decode("ascii", "ignore").strip()
    try:
        encodings = [codecs.lookup(f"cp{named}" if named.isdigit() else named).name]
    except LookupError:
        encodings = []
    for encoding in (*encodings, "utf-8", "gb18030"):
        try:
            with warnings.catch_warnings(action="error"):
                reader = shapefile.Reader(dbf=io.BytesIO(table), encoding=encoding)
                return [None if (r := reader.record(n)) is None else r.as_dict() for n in range(len(reader))]
        except (UnicodeError, Warning, shapefile.ShapefileException):
            continue
    raise ValueError("its .dbf is damaged, or is in neither UTF-8 nor GBK")
