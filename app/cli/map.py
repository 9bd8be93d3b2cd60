"""`shuntguard map`."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from app.cli import options
from app.cli.options import FILE, Number
from app.engineering import site_files
from app.engineering.codes.point_table import with_point_table, write_point_table
from app.engineering.importers import geopackage
from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.report_places import with_places
from app.engineering.importers.typed_options import box_in, numbers_in
from app.engineering.versions import gis
from app.engineering.versions.differences import Differences, differences
from app.engineering.versions.store import Versions
from app.errors import InputError
from app.files.text import read_bytes
from app.station import checks, map_file
from app.station.features import OpenEnd
from app.station.map_file import BrokenMapError
from app.station.station import Station

if TYPE_CHECKING:
    from app.engineering.versions.importing import Import

_writes_a_map = options.together(
    click.option("--name", help="The station's name. The file's if left out."),
    click.option(
        "--training-signals", is_flag=True, help="Invent sections, signals and names, for training."
    ),
    click.option("--afresh", is_flag=True, help="Keep none of the names and edits of the map that is there."),
    options.as_json,
)


@click.group("map")
def command() -> None:
    """Import, survey, check, seal, compare and draw station maps."""


@command.command("check")
@click.argument("map_path", metavar="MAP", type=FILE)
@options.as_json
def check(map_path: Path, as_json: bool) -> None:
    """Look for what would make protection wrong. Exits with 1 if there is an error."""
    document = gis.read_document(map_path)
    try:
        station = map_file.unchecked_station_from(document, str(map_path))
    except BrokenMapError as error:
        report = dict.fromkeys(("tracks", "turnouts", "buffer_stops", "length_m")) | {
            "errors": error.faults,
            "warnings": [],
        }
    else:
        errors = map_file.seal_faults(document, station) + checks.errors(station)
        moves = list(map(str, gis.with_moves(document, station, map_path).notes))
        report = _counts(station) | {"errors": errors, "warnings": moves + checks.warnings(station)}
    options.show(report, as_json)
    if errors_found := report["errors"]:
        raise click.ClickException(str(BrokenMapError(str(map_path), errors_found)))


@command.command("seal")
@click.argument("map_path", metavar="MAP", type=FILE)
@click.option("--data-version", required=True, help="The version that the edited map takes.")
def seal(map_path: Path, data_version: str) -> None:
    """Accept an edit: check the map, and give it a new data version and checksum."""
    if read_bytes(map_path, map_file.LIMIT_MB).startswith(geopackage.MARK):
        raise InputError(f"{map_path}: is a GeoPackage; bring it back with `map import`")
    document, versions = gis.read_document(map_path), Versions(map_path)
    edited = map_file.unchecked_station_from(document, str(map_path))
    if edited.header.data_version == data_version:
        raise InputError(f"{map_path}: already has data version {data_version}; an edit needs a new one")
    checksum = document[map_file.MEMBER].get("checksum")
    before = edited if checksum == edited.checksum else versions.sealed_as(checksum)
    moved, notes = gis.with_moves(document, edited, map_path)
    station = versions.seal(moved, data_version)
    click.echo(f"{map_path}: data version {data_version}, {station.checksum}")
    for note in notes:
        click.echo(note, err=True)
    if before:
        options.show(_listed(changes := differences(before, station), before, station, False), as_json=False)
        for change in site_files.following_renames(map_path, changes.renames):
            site_files.write(change.path, change.text)
            click.echo(f"{change.path}: {change.names} names follow")


@command.command("diff")
@click.argument("old", type=FILE)
@click.argument("new", type=FILE)
@options.as_json
def diff(old: Path, new: Path, as_json: bool) -> None:
    """List what has been added, removed and changed."""
    was, now = _as_it_stands(old), _as_it_stands(new)
    options.show(_listed(differences(was, now), was, now, as_json), as_json)


@command.command("import")
@click.argument("source", type=FILE)
@click.option("-o", "--output", type=FILE, required=True, help="The map to write, or to bring up to date.")
@click.option(
    "--crs", metavar="EPSG:N", help="The source's coordinate system. Its own, or degrees, if left out."
)
@click.option(
    "--shift", metavar="DX,DY,DZ[,RX,RY,RZ,PPM]", help="The site's datum parameters, as Xi'an 80 needs."
)
@click.option("--bbox", metavar="WEST,SOUTH,EAST,NORTH", help="Import only this part, in degrees.")
@click.option("--layer", "layers", multiple=True, help="A layer that holds rails. May be given again.")
@_writes_a_map
def import_(
    source: Path,
    output: Path,
    crs: str | None,
    shift: str | None,
    bbox: str | None,
    name: str | None,
    training_signals: bool,
    as_json: bool,
    layers: tuple[str, ...] = (),
    afresh: bool = False,
) -> None:
    """Make a map from a surveyor's table, a drawing, a GIS file or OpenStreetMap."""
    from app.engineering.importers.sources import Options  # slow to load
    from app.engineering.versions.importing import imported_into

    _must_differ(output, [source])
    coordinates = Coordinates(crs, numbers_in("--shift", shift)) if crs or shift else None
    chosen, old = Options(coordinates, box_in(bbox), name, training_signals, layers), _map_at(output)
    done = imported_into(None if afresh else old, Versions(output).source(), source, chosen)
    counts = {
        "switches_in_source": dict(done.report.switches.most_common()),
        "buffer_stops_in_source": dict(done.report.buffer_stops.most_common()),
    }
    _write(done, old, output, counts, as_json)


@command.command("survey")
@click.argument("logs", metavar="LOG...", type=FILE, nargs=-1, required=True)
@click.option("-o", "--output", type=FILE, help="The map to write, or to bring up to date.")
@click.option(
    "--against", type=FILE, metavar="MAP", help="Only say where this map has drifted from the rails."
)
@click.option(
    "--antenna-left", type=Number(-3, 3), default=0.0, metavar="M", help="Of the centre, facing the front."
)
@click.option(
    "--antenna-to-front", type=Number(0, 60), default=0.0, metavar="M", help="For marking stops in a log."
)
@click.option("--antenna-to-rear", type=Number(0, 60), default=0.0, metavar="M", help="The same.")
@options.record_keys
@_writes_a_map
def survey(
    logs: Sequence[Path],
    output: Path | None,
    against: Path | None,
    keys: Sequence[Path],
    name: str | None,
    training_signals: bool,
    afresh: bool,
    as_json: bool,
    **antenna_m: float,
) -> None:
    """Make a map from a locomotive's RTK logs or records. With --against, exits with 1 if the map has drifted."""
    from app.analysis.recorded_runs import survey_logs  # slow to load
    from app.engineering.importers.sources import finished
    from app.engineering.survey.logs import Antenna
    from app.engineering.survey.surveyed_map import drift, surveyed
    from app.engineering.versions.importing import merged_into
    from app.service.record_keys import keyring_for

    if (output is None) == (against is None):
        raise click.UsageError("Give either -o or --against.")
    antenna = Antenna(*(antenna_m[f"antenna_{field.removesuffix('_m')}"] for field in Antenna._fields))
    read = survey_logs(logs, keyring_for(logs, keys), antenna)
    if against:
        for warning in (each for log in read for each in log.not_used):
            click.echo(warning, err=True)
        drifted, compared_m = drift(map_file.load_map(against), read)
        options.show({"compared_m": round(compared_m), "drifted": list(map(str, drifted))}, as_json)
        if drifted:
            raise click.ClickException(f"{against}: lies further from the rails than its stated accuracy")
    elif output:
        _must_differ(output, logs)
        imported, one_pass, disagreements = surveyed(read)
        fresh, old = finished(imported, name or output.stem, str(logs[0]), training_signals), _map_at(output)
        done = merged_into(
            None if afresh else old, Versions(output).source(), fresh, imported, training_signals
        )
        doubts = {"one_pass": list(map(str, one_pass)), "disagreements": list(map(str, disagreements))}
        _write(done, old, output, {"accuracy_m": imported.accuracy_m} | doubts, as_json)


@command.command("codes")
@click.argument("map_path", metavar="MAP", type=FILE)
@click.argument("table", type=FILE, required=False)
@click.option(
    "-o", "--output", type=FILE, required=True, help="The map to write. With no TABLE, a .csv or .xlsx file."
)
@options.as_json
def codes(map_path: Path, table: Path | None, output: Path, as_json: bool) -> None:
    """Give the map the interlocking's point table (码位表), or write the map's own as a spreadsheet."""
    station = map_file.load_map(map_path)
    if table is None:
        if output.suffix.lower() not in (".csv", ".xlsx"):
            raise InputError(f"{output}: must end in .csv or .xlsx; to import a table, name it after the map")
        return write_point_table(station.header, output)
    _must_differ(output, [table])
    header, matched, unmatched, uncoded, not_read = with_point_table(station, table)
    versions = Versions(output)
    if header != station.header or output.resolve() != map_path.resolve():
        station = versions.seal(Station(header, station.features), versions.next_version(header.data_version))
    report = {
        "matched": matched,
        "unmatched": list(map(str, unmatched)),
        "not_in_table": uncoded,
        "not_read": list(map(str, not_read)),
    }
    return options.show(report | {"data_version": station.header.data_version}, as_json)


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


def _must_differ(output: Path, sources: Sequence[Path]) -> None:
    if output.resolve() in (source.resolve() for source in sources):
        raise InputError(f"{output}: is the source; choose another name for the map")


def _as_it_stands(path: Path) -> Station:
    document = gis.read_document(path)
    return gis.with_moves(document, map_file.unchecked_station_from(document, str(path)), path).station


def _map_at(path: Path) -> Station | None:
    """Whatever else is there is kept among its versions."""
    with suppress(InputError):
        return _as_it_stands(path)
    return None


def _write(done: "Import", old: Station | None, output: Path, more: dict[str, Any], as_json: bool) -> None:
    versions, station = Versions(output), done.station
    changes = differences(old, station) if old else None
    if old and not changes and old.checksum == gis.read_document(output)[map_file.MEMBER].get("checksum"):
        station = old
    elif old or not station.checksum:
        station = versions.write(
            station, versions.next_version((old or station).header.data_version), done.source
        )
    else:
        station = versions.write(station, station.header.data_version, done.source)
    errors = checks.errors(station)
    # A program may look an id up in the source.
    worded = str if as_json else lambda line: with_places(line, done.report, station)
    report = {
        "open_ends": len(station.all(OpenEnd)),
        "notes": [*map(worded, done.report.notes), *(worded(str(note)) for note in done.notes)],
        "left_out": list(map(worded, done.report.left_out)),
        **(_listed(changes, old, station, as_json) if old and changes is not None else {}),
        "errors": errors,
    }
    options.show(_counts(station) | more | report, as_json)
    if errors:
        raise click.ClickException(f"{output}: was written, but is refused until its errors are mended")


def _listed(changes: Differences, old: Station, new: Station, as_json: bool) -> dict[str, list[str]]:
    shown = changes if as_json else changes.placed(old, new)
    return {
        name: [str(each.text) for each in getattr(shown, name)] for name in ("added", "removed", "changed")
    }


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
