"""A site's TOML files beside its map: names that follow a rename, and the site's own vehicles. Comments are kept."""

from collections.abc import Iterator, Mapping, MutableMapping, MutableSequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
import tomlkit
from tomlkit.exceptions import TOMLKitError

from app.engineering.editing.rebuild import Key
from app.errors import InputError
from app.files.state import write_whole
from app.files.toml_text import mistake_in, read_toml_text
from app.rolling_stock.vehicles import FORMAT_VERSION, SiteVehicles

VEHICLES_FILE = "vehicles.toml"
KIND_NAMED_BY = {
    **dict.fromkeys(("section", "sections"), ("section",)),
    **dict.fromkeys(("turnout", "reverse"), ("turnout",)),
    **{kind: (kind,) for kind in ("track", "signal", "derailer")},
}
OF_A_ROUTE = dict.fromkeys(("start", "end"), ("signal", "buffer_stop", "open_end"))
OF_A_GOAL = {
    "name": ("signal", "derailer", "stop_sign", "station_limit", "buffer_stop", "level_crossing", "turnout")
}
READABLE_BY_ALL = 0o644


class FileChange(NamedTuple):
    path: Path
    text: str
    names: int


def following_renames(map_path: Path, names: Mapping[Key, str]) -> list[FileChange]:
    """Of the settings, scenarios and lessons that name this map, in its folder and those just below."""
    changes = []
    for path, document in _files_of(map_path) if names else ():
        if document.get("role") == "mss" and _has_run(path, document):
            _keep_equipment_names(document, names)
        if count := _rename_in(document, names):
            changes.append(FileChange(path, tomlkit.dumps(document), count))
    return changes


def cab_files(map_path: Path) -> dict[Path, Any]:
    return {path: document for path, document in _files_of(map_path) if document.get("role") == "cab"}


def save_vehicles(path: Path, vehicles: SiteVehicles) -> None:
    document = _parse(path) if path.exists() else tomlkit.parse(f"version = {FORMAT_VERSION}\n")
    for family, types in msgspec.to_builtins(vehicles).items():
        tables = (
            document.setdefault(family, tomlkit.table(is_super_table=True))
            if types
            else document.get(family, {})
        )
        for name in [name for name in tables if name not in types]:
            del tables[name]
        for name, figures in types.items():
            table = tables.setdefault(name, tomlkit.table())
            table.update({key: value for key, value in figures.items() if table.get(key) != value})
    write(path, tomlkit.dumps(document))


def fit_cab(path: Path, values: Mapping[str, object]) -> None:
    """`values` are by dotted keys, such as `locomotive.type`. None takes a key out."""
    document = _parse(path)
    for key, value in values.items():
        *tables, name = key.split(".")
        table = document.setdefault(tables[0], tomlkit.table()) if tables else document
        if value is None:
            table.pop(name, None)
        else:
            table[name] = value
    write(path, tomlkit.dumps(document))


def write(path: Path, text: str) -> None:
    """The file keeps its rights, which a host's own user may depend on."""
    try:
        write_whole(path, text.encode(), path.stat().st_mode if path.exists() else READABLE_BY_ALL)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


def _parse(path: Path) -> Any:
    text = read_toml_text(path)
    try:
        return tomlkit.parse(text)
    except (TOMLKitError, RecursionError) as error:
        raise InputError(f"{path}: {mistake_in(text, error)}") from error


def _files_of(map_path: Path) -> Iterator[tuple[Path, Any]]:
    for path in sorted((*map_path.parent.glob("*.toml"), *map_path.parent.glob("*/*.toml"))):
        with suppress(InputError, ValueError, OSError):  # its own program says what is wrong with it
            document = _parse(path)
            if _named_in(path, document.get("map", "")).resolve() == map_path.resolve():
                yield path, document


def _named_in(path: Path, value: object) -> Path:
    return path.parent / str(value).replace("\\", "/")


def _has_run(path: Path, settings: Mapping[str, Any]) -> bool:
    return "data" in settings and _named_in(path, settings["data"]).is_dir()


def _keep_equipment_names(settings: Mapping[str, Any], names: Mapping[Key, str]) -> None:
    """A monitored device with no name has its object's, and its history and reference curves are kept under that."""
    for peer in _tables_at(settings, "peers"):
        for device in (each for key in ("voltages", "points", "cables") for each in _tables_at(peer, key)):
            for kind in ("section", "turnout", "signal"):
                if "name" not in device and (key := Key(kind, str(device.get(kind)))) in names:
                    device["name"] = key.name


def _tables_at(table: Mapping[str, Any], key: str) -> list[MutableMapping[str, Any]]:
    listed = table.get(key)
    return [each for each in listed if isinstance(each, MutableMapping)] if isinstance(listed, list) else []


def _rename_in(table: MutableMapping[str, Any], names: Mapping[Key, str]) -> int:
    kinds = KIND_NAMED_BY | (
        OF_A_ROUTE if table.get("do") in ("route", "train") else OF_A_GOAL if "is" in table else {}
    )
    count = 0
    for key, value in list(table.items()):
        holder: Any = value if isinstance(value, MutableSequence) else table
        for at, item in enumerate(list(value)) if holder is value else [(key, value)]:
            if isinstance(item, MutableMapping):
                count += _rename_in(item, names)
            elif isinstance(item, str) and (
                new := next(filter(None, (names.get(Key(k, str(item))) for k in kinds.get(key, ()))), None)
            ):
                holder[at] = new
                count += 1
    return count
