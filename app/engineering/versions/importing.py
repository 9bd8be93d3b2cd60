"""An import into a map that may be there already."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from app.engineering.importers import geopackage
from app.engineering.importers.imported import Imported
from app.engineering.importers.sources import Options, import_map
from app.engineering.versions import gis
from app.engineering.versions.reimport import is_the_same_yard, reimported
from app.errors import InputError
from app.phrases import Phrase, phrase
from app.station import map_file
from app.station.features import AnyFeature, Header
from app.station.station import Station

UNSTATED_ACCURACY_M = 2.0


class Import(NamedTuple):
    station: Station
    report: Imported
    source: Sequence[AnyFeature] | None  # to keep for the next time; None for a map that came back from a GIS
    notes: list[Phrase]


def imported_into(
    ours: Station | None, before: Sequence[AnyFeature] | None, path: Path, options: Options
) -> Import:
    """`ours` is the map that is there, and `before` its source as it was."""
    if (document := _returned_map(path)) is not None:
        return _from_a_gis(document, ours, path, options)
    return merged_into(ours, before, *import_map(path, options), options.training_signals)


def merged_into(
    ours: Station | None,
    before: Sequence[AnyFeature] | None,
    fresh: Station,
    report: Imported,
    training: bool = False,
) -> Import:
    """A map that holds nothing but rails is replaced when training signals are asked for."""
    bare = replace(fresh.header, code_table=())  # the table names objects that the source does not have
    source = map_file.build_station(bare, report.features, bare.name).features
    if ours is None or not is_the_same_yard(ours, source):
        return Import(fresh, report, source, [])
    if training and not (ours.signals or ours.sections):
        return Import(fresh, report, source, [])
    station, notes = reimported(ours, before, source)
    kept = phrase("the map keeps its own names, objects and edits, and takes the source's changes")
    return Import(station, report, source, [kept, *notes])


def _returned_map(path: Path) -> dict[str, object] | None:
    """A GeoJSON map that is whole needs no import, and its reader says so."""
    try:
        with path.open("rb") as file:
            start = file.read(4096)
        is_package = start.startswith(geopackage.MARK)
        document = gis.read_document(path) if is_package or b"{" in start[:64] else {}
    except gis.ReprojectedMapError:
        raise
    except (OSError, InputError):
        return None  # its own reader says what is wrong
    return document if gis.is_a_map(document) and (is_package or map_file.MEMBER not in document) else None


def _from_a_gis(document: dict[str, object], ours: Station | None, path: Path, options: Options) -> Import:
    notes = []
    if map_file.MEMBER not in document:
        name = options.name or path.stem[:80]
        header = ours.header if ours else Header(name=name, data_version="1", accuracy_m=UNSTATED_ACCURACY_M)
        own = {"format_version": map_file.FORMAT_VERSION, "checksum": ours.checksum if ours else ""}
        document = document | {map_file.MEMBER: own | msgspec.to_builtins(header)}
        notes.append(
            phrase(
                "the GIS dropped the map's name, accuracy and code table; those of the map that it replaces are used"
            )
            if ours
            else phrase("the GIS dropped the map's name, accuracy and code table; enter them again")
        )
    station, more = gis.opened_for_editing(document, path, ours)
    if ours and (was := station.header.data_version) != ours.header.data_version:
        raise InputError(
            f"{path}: was saved from data version {was}, and would undo the edits up to version "
            f"{ours.header.data_version}. Export the map again, or import with --afresh"
        )
    return Import(station, Imported(list(station.features), station.header.accuracy_m), None, notes + more)
