"""`shuntguard map`."""

import math
from pathlib import Path
from typing import Any

import click

from app.cli import options
from app.cli.options import FILE
from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.imported import Box
from app.errors import InputError
from app.files.json_files import read_json
from app.station import checks, map_file
from app.station.features import OpenEnd
from app.station.map_file import BrokenMapError
from app.station.station import Station


@click.group("map")
def command() -> None:
    """Import, check, seal and draw station maps."""


@command.command("check")
@click.argument("map_path", metavar="MAP", type=FILE)
@options.as_json
def check(map_path: Path, as_json: bool) -> None:
    """Look for what would make protection wrong. Exits with 1 if there is an error."""
    document = read_json(map_path, map_file.LIMIT_MB)
    try:
        station = map_file.unchecked_station_from(document, str(map_path))
    except BrokenMapError as error:
        report = dict.fromkeys(("tracks", "turnouts", "buffer_stops", "length_m")) | {
            "errors": error.faults,
            "warnings": [],
        }
    else:
        errors = map_file.seal_faults(document, station) + checks.errors(station)
        report = _counts(station) | {"errors": errors, "warnings": checks.warnings(station)}
    options.show(report, as_json)
    if errors_found := report["errors"]:
        raise click.ClickException(str(BrokenMapError(str(map_path), errors_found)))


@command.command("seal")
@click.argument("map_path", metavar="MAP", type=FILE)
@click.option("--data-version", required=True, help="The version that the edited map takes.")
def seal(map_path: Path, data_version: str) -> None:
    """Accept an edit: check the map, and give it a new data version and checksum."""
    document = read_json(map_path, map_file.LIMIT_MB)
    if map_file.unchecked_station_from(document, str(map_path)).header.data_version == data_version:
        raise InputError(f"{map_path}: already has data version {data_version}; an edit needs a new one")
    document[map_file.MEMBER]["data_version"] = data_version
    station = map_file.unchecked_station_from(document, str(map_path))
    if errors := checks.errors(station):
        raise BrokenMapError(str(map_path), errors)
    map_file.save_map(station, map_path)
    click.echo(f"{map_path}: data version {data_version}, {station.checksum}")


@command.command("import")
@click.argument("source", type=FILE)
@click.option("-o", "--output", type=FILE, required=True, help="The map to write.")
@click.option("--crs", metavar="EPSG:N", help="The source's coordinate system. Degrees if left out.")
@click.option(
    "--shift", metavar="DX,DY,DZ[,RX,RY,RZ,PPM]", help="The site's datum parameters, as Xi'an 80 needs."
)
@click.option("--bbox", metavar="WEST,SOUTH,EAST,NORTH", help="Import only this part, in degrees.")
@click.option("--name", help="The station's name. The file's if left out.")
@click.option("--training-signals", is_flag=True, help="Invent sections, signals and names, for training.")
@options.as_json
def import_(
    source: Path,
    output: Path,
    crs: str | None,
    shift: str | None,
    bbox: str | None,
    name: str | None,
    training_signals: bool,
    as_json: bool,
) -> None:
    """Make a map from OpenStreetMap, a track network with relations, or a surveyor's table."""
    from app.engineering.importers.sources import (
        Options,
        import_map,  # slow to load
    )

    if output.resolve() == source.resolve():
        raise InputError(f"{output}: is the source; choose another name for the map")
    coordinates = Coordinates(crs, _numbers("--shift", shift)) if crs or shift else None
    station, imported = import_map(source, Options(coordinates, _box(bbox), name, training_signals))
    map_file.save_map(station, output)
    errors = checks.errors(station)
    report = {
        "switches_in_source": dict(imported.switches.most_common()),
        "buffer_stops_in_source": dict(imported.buffer_stops.most_common()),
        "open_ends": len(station.all(OpenEnd)),
        "notes": imported.notes,
        "left_out": imported.left_out,
        "errors": errors,
    }
    options.show(_counts(station) | report, as_json)
    if errors:
        raise click.ClickException(f"{output}: was written, but is refused until its errors are mended")


@command.command("render")
@click.argument("map_path", metavar="MAP", type=FILE)
@click.option("-o", "--output", type=FILE, required=True, help="A .png or .svg file.")
@click.option("--geographic", is_flag=True, help="As surveyed, in place of the schematic.")
def render(map_path: Path, output: Path, geographic: bool) -> None:
    """Draw the diagram."""
    if output.suffix.lower() not in (".png", ".svg"):
        raise InputError(f"{output}: must end in .png or .svg")
    station = map_file.load_map(map_path)
    from ui.diagram.export import export_diagram  # Qt loads only when it is needed

    export_diagram(station, output, geographic)


def _counts(station: Station) -> dict[str, Any]:
    return {
        "tracks": len(station.tracks),
        "turnouts": len(station.turnouts),
        "buffer_stops": len(station.buffer_stops),
        "length_m": round(sum(map(station.length_m, station.tracks)), 1),
        "signals": len(station.signals),
        "sections": len(station.sections),
        "data_version": station.header.data_version,
    }


def _numbers(option: str, text: str | None) -> list[float]:
    try:
        numbers = [float(part) for part in text.replace("，", ",").split(",")] if text else []
    except ValueError:
        numbers = [math.nan]
    if not all(map(math.isfinite, numbers)):
        raise InputError(f"{option} {text}: is not a list of numbers with commas between them")
    return numbers


def _box(text: str | None) -> Box | None:
    if text is None:
        return None
    edges = _numbers("--bbox", text)
    if len(edges) != 4 or not (-180 <= edges[0] < edges[2] <= 180 and -90 <= edges[1] < edges[3] <= 90):
        raise InputError(f"--bbox {text}: must be west, south, east, north in degrees")
    return Box(*edges)
