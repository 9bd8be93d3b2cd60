"""Tells what kind of source a file is, imports it, and finishes the map."""

from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.imported import Box, Imported
from app.engineering.importers.network import has_relations, import_network
from app.engineering.importers.osm import import_railways, read_geojson, read_osm
from app.engineering.importers.survey import import_survey
from app.engineering.importers.training_signals import with_training_signals
from app.errors import InputError
from app.files.json_files import parse_json
from app.files.tables import WORKBOOK_MARKS
from app.files.text import decode_text, read_bytes
from app.station import map_file
from app.station.features import AnyFeature, Header, Track
from app.station.layout import lay_out
from app.station.station import Station
from app.station.yard_state import usual_code_table

LIMIT_MB = 200


class Options(NamedTuple):
    coordinates: Coordinates | None = None  # degrees if there are none
    box: Box | None = None
    name: str | None = None
    training_signals: bool = False


def import_map(path: Path, options: Options) -> tuple[Station, Imported]:
    imported, source = _read(path, options), str(path)
    name = (options.name or path.name.partition(".")[0] or "yard")[:80]
    header = Header(name=name, data_version="1", accuracy_m=imported.accuracy_m, credit=imported.credit)
    station = map_file.build_station(header, imported.features, source)
    lines = lay_out(station)
    features: list[AnyFeature] = [
        replace(feature, schematic=lines[feature.name]) if isinstance(feature, Track) else feature
        for feature in station.features
    ]
    if options.training_signals:
        if station.signals or station.sections:
            raise InputError(f"{path}: has signals or sections of its own; leave out --training-signals")
        features = with_training_signals(Station(header, features))
        imported.notes.append(
            "signals, sections and turnout numbers are invented, and marked so: for training only"
        )
    return map_file.build_station(
        replace(header, code_table=usual_code_table(features, in_full=True)), features, source
    ), imported


def _read(path: Path, options: Options) -> Imported:
    data, source, box = read_bytes(path, LIMIT_MB), str(path), options.box
    coordinates = options.coordinates or Coordinates()
    is_pbf = b"OSMHeader" in data[:64]
    text = "" if is_pbf or data.startswith(WORKBOOK_MARKS) else decode_text(data, source).lstrip()
    if not data.strip():
        raise InputError(f"{path}: is empty")
    if is_pbf or text.startswith("<"):
        if options.coordinates:
            raise InputError(f"{path}: OpenStreetMap is always in degrees; leave out --crs")
        # Whatever it was saved as, it is UTF-8 now, and its declaration must not say otherwise.
        xml = (text.partition("?>")[2] if text.startswith("<?xml") else text).encode()
        return import_railways(read_osm(path, data if is_pbf else xml, "pbf" if is_pbf else "osm", box), box)
    if not text.startswith("{"):
        if box:
            raise InputError(f"{path}: a survey is imported whole; leave out --bbox")
        return import_survey(path, coordinates)
    document = parse_json(text, source)
    if map_file.MEMBER in document:
        raise InputError(f"{path}: is a station map already")
    if has_relations(document):
        return import_network(document, source, coordinates, box)
    return import_railways(read_geojson(document, source, coordinates, box), box)
