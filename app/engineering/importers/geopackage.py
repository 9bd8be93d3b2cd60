"""Reads a GeoPackage (OGC 12-128), which is a SQLite file."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import shapely

from app.engineering.importers.imported import MAX_POINTS
from app.engineering.importers.shapes import Shapes
from app.errors import InputError
from app.station.map_file import MEMBER

MARK = b"SQLite format 3\0"
ENVELOPE_BYTES = (0, 32, 48, 48, 64)

_LAYERS = """SELECT table_name, column_name, organization, organization_coordsys_id, definition
    FROM gpkg_geometry_columns JOIN gpkg_spatial_ref_sys USING (srs_id)
    WHERE table_name IN (SELECT name FROM sqlite_master WHERE type = 'table') ORDER BY table_name"""


class _Row(NamedTuple):
    layer: str
    number: int
    crs: str | None
    geometry: dict[str, Any] | None
    attributes: dict[str, Any]


class GeoPackage:
    def __init__(self, path: Path) -> None:
        self._source = str(path)
        try:
            with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as connection:
                self._rows, self._header = list(_rows(connection)), _map_header(connection)
        except (sqlite3.Error, shapely.errors.ShapelyError, ValueError, IndexError, TypeError) as error:
            raise InputError(f"{path}: is not a GeoPackage that can be read: {error}") from error

    def as_document(self) -> dict[str, Any]:
        """As GeoJSON. GDAL keeps a station map's own member in the metadata."""
        features = [{"properties": row.attributes, "geometry": row.geometry} for row in self._rows]
        system = next((row.crs for row in self._rows if row.crs), None)
        crs = system and {"type": "name", "properties": {"name": system}}
        return {"features": features, "crs": crs} | ({MEMBER: self._header} if self._header else {})

    def shapes(self) -> Shapes:
        if len(systems := {row.crs for row in self._rows}) > 1:
            raise InputError(f"{self._source}: its layers are in different coordinate systems")
        shapes = Shapes(self._source, next(iter(systems), None))
        for layer, number, _, geometry, attributes in self._rows:
            shapes.add_geometry(f"{layer}, feature {number}", layer, geometry or {}, attributes)
        return shapes


def _rows(connection: sqlite3.Connection) -> Iterator[_Row]:
    for table, column, authority, code, definition in connection.execute(_LAYERS).fetchall():
        crs = (
            f"EPSG:{code}"
            if str(authority).upper() == "EPSG"
            else definition
            if "[" in str(definition)
            else None
        )
        quoted = '"' + table.replace('"', '""') + '"'
        cursor = connection.execute(f"SELECT * FROM {quoted} LIMIT {MAX_POINTS + 1}")
        names = [description[0] for description in cursor.description]
        for number, values in enumerate(cursor, 1):
            if number > MAX_POINTS:
                raise ValueError(f"{table} has more than {MAX_POINTS:,} features")
            attributes = dict(zip(names, values, strict=True))
            yield _Row(table, number, crs, _geometry(attributes.pop(column, None)), attributes)


def _geometry(blob: bytes | None) -> dict[str, Any] | None:
    """A short header and an envelope come before the well-known binary."""
    if not blob:
        return None
    geometry = shapely.from_wkb(blob[8 + ENVELOPE_BYTES[blob[3] >> 1 & 7] :])
    found: dict[str, Any] = json.loads(json.dumps(geometry.__geo_interface__))
    return found


def _map_header(connection: sqlite3.Connection) -> Any:
    with suppress(sqlite3.OperationalError):  # the table is optional
        for (text,) in connection.execute("SELECT metadata FROM gpkg_metadata"):
            with suppress(ElementTree.ParseError, ValueError, KeyError, TypeError):
                return json.loads(ElementTree.fromstring(text).findtext(".//MDI[@key='NATIVE_DATA']", ""))[
                    MEMBER
                ]
    return None
