"""Writes a small fleet into one folder: a centre, a base station, a depot and a locomotive."""

import secrets
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from app.centre.devices.config import DepotConfig
from app.centre.messages import DeviceKind
from app.centre.registry import Registry
from app.centre.registry_editor import RegistryEditor, new_device
from app.errors import InputError
from app.files.state import write_whole
from app.files.text import read_text
from app.links.simulated_ports import SOCKET_SCHEME
from app.links.streams import address_text
from app.service.config import load_config
from app.service.keys import make_key
from app.site.launcher import Program
from app.site.setup import (
    CAB_FILE,
    CAB_PORTS,
    FEEDS_FILE,
    FIRST_LOCOMOTIVE,
    SimulatedPorts,
    filled,
    free_addresses,
    insist_on_empty,
    key_files,
    make_backup_folder,
    write_from_template,
)
from app.site.update_signing import sign
from app.station.map_file import load_map, save_map
from app.updates.package import load_signing_key, make_signing_key

BASE_FILE, DEPOT_FILE, CENTRE_FOLDER = "base.toml", "depot.toml", "centre"
BASE, DEPOT, CENTRE_CARD = "BASE1", "DEPOT1", "1000001"
CENTRE_PORT = "centre-short-messages"


def write_fleet(folder: Path, map_path: Path, sockets: bool = False) -> list[Path]:
    station, number = load_map(map_path), FIRST_LOCOMOTIVE
    insist_on_empty(folder)
    free = free_addresses()
    play, centre = SimulatedPorts(sockets, free), address_text(next(free))
    try:
        for key in key_files(folder, number):
            make_key(key)
        make_backup_folder(folder, f"cab-{number}")
        save_map(station, folder / "map.geojson")
        _enrol(folder, station.header.name)
        write_whole(folder / CENTRE_FOLDER / CENTRE_PORT, play(CENTRE_PORT, "short_messages").encode())
        terminal = play("short-messages", "short_messages")
        links = filled(
            "cab-centre", centre=centre, number=number, short_messages=terminal, card=CENTRE_CARD
        ).rstrip()
        ports = {port: play(port, port) for port in CAB_PORTS}
        write_from_template(
            folder / CAB_FILE, "cab", number=number, displays=address_text(next(free)), links=links, **ports
        )
        write_from_template(folder / BASE_FILE, "base", centre=centre, name=BASE, port=play("base", "base"))
        write_from_template(
            folder / DEPOT_FILE, "depot", centre=centre, name=DEPOT, port=play("depot", "interlocking")
        )
        write_from_template(folder / FEEDS_FILE, "feeds", ports=play.listed, relays="", mss="")
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from error
    return sorted(folder.glob("*.toml"))


def centre_programs(folder: Path, window_options: Sequence[str]) -> list[Program]:
    """The centre of such a folder and its terminal, if it has one."""
    data = folder / CENTRE_FOLDER
    if not (data.is_dir() and (folder / DEPOT_FILE).exists()):
        return []
    address = address_text(load_config(folder / DEPOT_FILE, DepotConfig).centre.addresses[0].address)
    arguments = ["centre", "--data", str(data), "--ntrip", address]
    if (data / CENTRE_PORT).exists():
        port = read_text(data / CENTRE_PORT, limit_mb=1).strip()
        arguments += ["--short-messages", port if port.startswith(SOCKET_SCHEME) else str(folder / port)]
    terminal = ["manage", "--centre", address, *window_options]
    return [Program("centre", arguments), Program("manage", terminal, is_window=True, is_needed=False)]


def _enrol(folder: Path, yard: str) -> None:
    """The devices, and the yard's map as a signed update."""
    kinds: dict[str, DeviceKind] = {BASE: "base", DEPOT: "station", FIRST_LOCOMOTIVE: "loco"}
    make_signing_key(key := folder / "keys" / "signing.key")
    update = folder / "map.update"
    sign("map", folder / "map.geojson", "loco", None, load_signing_key(key), update, key)
    with closing(Registry(folder / CENTRE_FOLDER)) as registry:
        for name, kind in kinds.items():
            write_whole(
                folder / "keys" / f"{name}.password", (password := secrets.token_urlsafe(18)).encode()
            )
            RegistryEditor(registry).enrol(
                [new_device(kind, name, password, yard=yard if kind == "station" else None)]
            )
        RegistryEditor(registry).publish_file(update)
