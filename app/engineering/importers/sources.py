"""Tells what kind of source a file is, imports it, and finishes the map."""

import io
import re
import zipfile
import zlib
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.structs import replace

from app.engineering.importers import geopackage, kml_gpx, shapefile
from app.engineering.importers.cass import is_cass, read_cass
from app.engineering.importers.coordinates import Coordinates, coordinates_for
from app.engineering.importers.drawn_yard import import_shapes
from app.engineering.importers.geojson import declared_system
from app.engineering.importers.imported import Box, Imported
from app.engineering.importers.network import has_relations, import_network
from app.engineering.importers.osm import import_railways, read_geojson
from app.engineering.importers.osm_files import read_osm, read_overpass_json
from app.engineering.importers.shapes import Shapes
from app.engineering.importers.survey import import_survey
from app.engineering.importers.training_signals import with_training_signals
from app.engineering.schematic.diagram import with_diagram
from app.errors import InputError
from app.files.compressed import read_unpacked
from app.files.documents import WORKBOOK_MARKS, refuse_other_formats, refuse_other_xml
from app.files.json_files import parse_json
from app.files.text import MEGABYTE, decode_text
from app.files.xml_files import root_of, without_declaration
from app.station import map_file
from app.station.features import AnyFeature, Header, Marker
from app.station.station import Station
from app.station.yard_state import usual_code_table

DXF = re.compile(rb"AutoCAD Binary DXF|(\xef\xbb\xbf)?(\s*999\s.*\n)*\s*0\s+SECTION\s")
DWG = re.compile(rb"AC10\d\d")
GEOJSON_SEQUENCE = re.compile(r"\{.*+(?<=\})\s+\{")
OF_SHAPES = (".shp", ".gpkg", ".dxf")
LIMIT_MB = 200


class Options(NamedTuple):
    coordinates: Coordinates | None = None  # degrees if there are none
    box: Box | None = None
    name: str | None = None
    training_signals: bool = False
    layers: tuple[str, ...] = ()  # of a drawing: those that hold the rails


def import_map(path: Path, options: Options) -> tuple[Station, Imported]:
    imported = read_source(path, options)
    return finished(
        imported, options.name or path.name.partition(".")[0], str(path), options.training_signals
    ), imported


def finished(imported: Imported, name: str, source: str, training_signals: bool = False) -> Station:
    """With its diagram and a code table."""
    header = Header(
        name=name[:80] or "yard", data_version="1", accuracy_m=imported.accuracy_m, credit=imported.credit
    )
    station = map_file.build_station(header, imported.features, source)
    if not training_signals:
        features = with_diagram(station) + _road_markers(station, imported)
    elif station.signals or station.sections:
        raise InputError(f"{source}: has signals or sections of its own; leave out --training-signals")
    else:
        features = with_training_signals(station, imported.numbered, imported.roads)
        imported.notes.append(
            "signals, sections and the numbers that the source lacks are invented, and marked so: for training only"
        )
    return map_file.build_station(
        replace(header, code_table=usual_code_table(features, in_full=True)), features, source
    )


def _road_markers(station: Station, imported: Imported) -> list[AnyFeature]:
    """With no section to carry a road's number, a marker shows it."""
    tracks = sorted(
        imported.roads.keys() & station.tracks.keys(), key=lambda track: (station.length_m(track), track)
    )
    return [
        Marker(
            name=f"{number}道", track=track, offset_m=round(station.length_m(track) / 2, 2), direction="along"
        )
        for number, track in {imported.roads[track]: track for track in tracks}.items()
    ]


def read_source(path: Path, options: Options) -> Imported:
    data, source, box = read_unpacked(path, LIMIT_MB), str(path), options.box
    if not data.strip():
        raise InputError(f"{path}: is empty")
    if shapes := _binary_shapes(path, data):
        return import_shapes(shapes, options.coordinates, box, options.layers)
    refuse_other_formats(data, source)
    try:
        return _by_content(path, data, options)
    except InputError as error:
        if path.suffix.lower() in OF_SHAPES:  # so the last reader's complaint would mislead
            raise InputError(f"{path}: is damaged, or is not a {path.suffix} file") from error
        raise


def _by_content(path: Path, data: bytes, options: Options) -> Imported:
    source, box = str(path), options.box
    is_pbf = b"OSMHeader" in data[:64]
    text = "" if is_pbf or data.startswith(WORKBOOK_MARKS) else decode_text(data, source).lstrip()
    root = root_of(text)
    if root in kml_gpx.ROOTS or is_cass(text):
        shapes = kml_gpx.read_kml_or_gpx({source: text}, source) if root else read_cass(text, source)
        return import_shapes(shapes, options.coordinates, box, options.layers)
    if options.layers:
        raise InputError(f"{path}: has no layers; leave out --layer")
    if is_pbf or root == "osm":
        _must_be_in_degrees(source, options)
        packed = (data, "pbf") if is_pbf else (without_declaration(text).encode(), "osm")
        return import_railways(read_osm(path, *packed, box), box)
    refuse_other_xml(root, source, "save it as GeoJSON or as OpenStreetMap's own XML")
    if GEOJSON_SEQUENCE.match(text):
        raise InputError(f"{path}: is a GeoJSON sequence, with a feature on each line; save it as GeoJSON")
    if text.startswith("{"):
        return _from_json(parse_json(text, source), source, options)
    if box:
        raise InputError(f"{path}: a survey is imported whole; leave out --bbox")
    return import_survey(path, options.coordinates or Coordinates())


def _from_json(document: Any, source: str, options: Options) -> Imported:
    box = options.box
    if map_file.MEMBER in document:
        raise InputError(f"{source}: is a station map already")
    if "elements" in document and "features" not in document:
        _must_be_in_degrees(source, options)
        return import_railways(read_overpass_json(document, source, box), box)
    coordinates = coordinates_for(declared_system(document), options.coordinates, source)
    if has_relations(document):
        return import_network(document, source, coordinates, box)
    return import_railways(read_geojson(document, source, coordinates, box), box)


def _must_be_in_degrees(source: str, options: Options) -> None:
    if options.coordinates:
        raise InputError(f"{source}: OpenStreetMap is always in degrees; leave out --crs")


def _binary_shapes(path: Path, data: bytes) -> Shapes | None:
    source = str(path)
    if data.startswith(shapefile.MARK):
        return shapefile.read_shapefiles(shapefile.files_beside(path), source)
    if data.startswith(geopackage.MARK):
        return geopackage.GeoPackage(path).shapes()
    if DXF.match(data, 0, 2000):
        from app.engineering.importers.dxf import read_dxf  # slow to load

        return read_dxf(data, source)
    if DWG.match(data):
        raise InputError(f"{path}: is a DWG drawing; save it as DXF")
    files = _unzipped(data, source) if data.startswith(WORKBOOK_MARKS[0]) else {}
    if any(name.lower().endswith(".shp") for name in files):
        return shapefile.read_shapefiles(files, source)
    texts = {
        f"{source}: {n}": decode_text(d, f"{source}: {n}")
        for n, d in files.items()
        if n.lower().endswith(".kml")
    }
    return kml_gpx.read_kml_or_gpx(texts, source) if texts else None


def _unzipped(data: bytes, source: str) -> dict[str, bytes]:
    """Nothing, for a workbook."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return {}  # the workbook's reader says what is wrong
    wanted = [m for m in archive.infolist() if m.filename.lower().endswith((".kml", *shapefile.PARTS))]
    if sum(member.file_size for member in wanted) > LIMIT_MB * MEGABYTE:
        raise InputError(f"{source}: unpacks to more than the limit of {LIMIT_MB} MB")
    try:
        return {m.filename: archive.read(m) for m in wanted if not m.filename.startswith("__MACOSX")}
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError) as error:
        raise InputError(f"{source}: cannot be unpacked: {error}") from error
