"""Writes a site's folder: its map, its commented settings, and fresh keys."""

import json
import re
import secrets
from collections.abc import Iterator, Sequence
from itertools import count, islice
from pathlib import Path
from string import Template
from textwrap import indent

from app.errors import InputError
from app.files.text import read_text
from app.ground.program.config import MAX_LOCOMOTIVES, GroundConfig
from app.links.simulated_ports import HAS_PSEUDO_TERMINALS, SOCKET_SCHEME
from app.links.traffic import Address
from app.links.udp import is_free
from app.service.config import NUMBER, load_config
from app.service.keys import make_key
from app.service.link_config import addresses
from app.service.record_keys import key_name
from app.site.bought_equipment import Equipment, write_plc
from app.site.calls_setup import CALLS_FILE, prepare_calls
from app.site.mss_setup import ADDRESSES, listed_from
from app.station.features import Crest
from app.station.map_file import load_map, save_map
from app.yard.state_feed import SOURCES
from resources import RESOURCES

FIRST_LOCOMOTIVE, TERMINAL, WATCHER = "5001", "operator-1", "maintenance"
LOOPBACK = "127.0.0.1"
PORTS = range(20_000, 30_000)  # below those that systems hand out by themselves
CAB_PORTS = ("gnss", "control_unit", "lamp", "tax", "train_control", "radio")
GROUND_FILES = {"A": "ground-a.toml", "B": "ground-b.toml"}
CAB_FILE, FEEDS_FILE, OPERATOR_FILE = "cab.toml", "feeds.toml", "operator.toml"
MAINTENANCE_FILE, MSS_FILE = "maintenance.toml", "mss.toml"
RELAYED = (
    "\n# These are `feeds`, which passes them on. To go live, copy `networks` from each ground host's file."
)


class SimulatedPorts:
    """The ports that `feeds` is to play."""

    def __init__(self, sockets: bool, free: Iterator[Address]) -> None:
        self._over_tcp, self._free = sockets or not HAS_PSEUDO_TERMINALS, free
        self._lines: list[str] = []

    def __call__(self, name: str, plays: str, scheme: str = "") -> str:
        begins = f"{scheme}://" if scheme else SOCKET_SCHEME
        port = f"{begins}{_text(next(self._free))}" if scheme or self._over_tcp else f"ports/{name}"
        self._lines.append(f'    {{ name = "{name}", plays = "{plays}", port = "{port}" }},')
        return port

    @property
    def listed(self) -> str:
        return "\n".join(self._lines)


def insist_on_empty(folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder}: is not an empty folder, and its keys and settings would be lost")


def write_site(
    folder: Path, map_path: Path, sockets: bool = False, equipment: Equipment = "own"
) -> list[Path]:
    """Everything is on loopback, and nothing that exists is overwritten."""
    station = load_map(map_path)
    insist_on_empty(folder)
    free = free_addresses()
    play = SimulatedPorts(sockets, free)
    hosts, relays = ({name: [next(free), next(free)] for name in GROUND_FILES} for _ in range(2))
    mss = {name: _text(next(free)) for name in ADDRESSES}
    try:
        records = [key_name(WATCHER), *(key_name(f"ground-{name.lower()}") for name in GROUND_FILES)]
        for key in ("ground.key", f"{TERMINAL}.key", f"{WATCHER}.key", key_name("mss"), *records):
            make_key(folder / "keys" / key)
        for name in GROUND_FILES:
            make_backup_folder(folder, f"ground-{name.lower()}")
        make_backup_folder(folder, "mss")
        save_map(station, folder / "map.geojson")
        plc = None if equipment == "own" else write_plc(folder, station, equipment, play)
        for name, other in ("AB", "BA"):
            sources = (
                plc.blanks
                if plc
                else {f"{s}_{n}": play(f"{name.lower()}-{s}-{n}", s) for s in SOURCES for n in (1, 2)}
            )
            feeds = {
                "sources": filled(f"ground-{equipment}", file=GROUND_FILES[name], **sources).rstrip(),
                "plans": play(f"{name.lower()}-plans", "plans"),
                "terminal": TERMINAL,
                "watcher": WATCHER,
            }
            port = play(f"{name.lower()}-hump", "hump") if station.all(Crest) else None
            feeds["hump"] = f'hump = [{{ port = "{port}", baud = 19200 }}]' if port else "hump = []"
            networks = {"networks": _listed(hosts[name]), "partner": _listed(hosts[other])}
            feeds["mss"] = reports_to(mss["listen"], mss[f"ground_{name.lower()}"], 1 + (name == "B"))
            write_from_template(
                folder / GROUND_FILES[name], "ground", name=name, lower=name.lower(), **networks, **feeds
            )
        reason = {"ground_a": _listed(hosts["A"]), "ground_b": _listed(hosts["B"])}
        calls = prepare_calls(
            folder, station, _text(next(free)), _listed([next(free), next(free)]), TERMINAL, WATCHER
        )
        write_from_template(folder / CALLS_FILE, "calls", **calls.service)
        write_from_template(
            folder / OPERATOR_FILE, "operator", terminal=TERMINAL, calls=calls.operator, **reason
        )
        write_from_template(
            folder / MAINTENANCE_FILE, "maintenance", terminal=WATCHER, calls=calls.maintenance, **reason
        )
        has_modules = equipment == "modbus"
        ports = {port: play(port, port) for port in CAB_PORTS if not (has_modules and port == "control_unit")}
        if has_modules:
            modules = {name: play(f"io-{name}", f"io_{name}", "modbus") for name in ("inputs", "relays")}
            ports |= {"control_unit": "", "modules": filled("cab-modules", **modules) + "\n"}
        ports["mss"] = reports_to(mss["listen"], mss["cab"], 1)
        write_from_template(folder / MSS_FILE, "mss", number=FIRST_LOCOMOTIVE, **mss, **listed_from(station))
        _enrol(folder, FIRST_LOCOMOTIVE, CAB_FILE, relays, next(free), relayed=RELAYED, **ports)
        write_from_template(
            folder / FEEDS_FILE,
            "feeds",
            ports=play.listed,
            mss='mss = "mss.toml"             # its peers are played too' + (plc.for_feeds if plc else ""),
            relays="\n\n".join(
                f'[[relays]]\nnetwork = {n + 1}\nlisten = "{_text(relays[name][n])}"\nto = "{_text(hosts[name][n])}"'
                for name in hosts
                for n in range(2)
            ),
        )
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from error
    return sorted(folder.glob("*.toml"))


def add_locomotive(folder: Path, number: str) -> Path:
    """Its ports are examples, since `feeds` plays only the first locomotive."""
    reason = [
        load_config(folder / file, GroundConfig) for file in GROUND_FILES.values() if (folder / file).exists()
    ]
    path = folder / f"cab-{number}.toml"
    if not reason:
        raise InputError(f"{folder}: has no {GROUND_FILES['A']}; make a site with `site init`")
    if not re.search(NUMBER, number):
        raise InputError(f"{number!r}: a locomotive's number is 1 to 8 letters, digits or hyphens")
    if any(one.number == number for ground in reason for one in ground.locomotives):
        raise InputError(f"{folder}: already has locomotive {number}")
    if len(reason[0].locomotives) >= MAX_LOCOMOTIVES:
        raise InputError(f"{folder}: has {MAX_LOCOMOTIVES} locomotives, which is the limit")
    if left := [file for file in (path, *key_files(folder, number)) if file.exists()]:
        raise InputError(f"{left[0]}: is left from an earlier locomotive {number}; move it away first")
    hosts: dict[str, list[Address]] = {ground.name: addresses(ground.networks) for ground in reason}
    ports = {port: f"/dev/ttyS{index}" for index, port in enumerate(CAB_PORTS)}
    ports["mss"] = indent(reports_to("10.3.0.9:7100", "0.0.0.0:7101", len(reason[0].locomotives) + 1), "# ")
    try:
        _enrol(folder, number, path.name, hosts, next(free_addresses()), relayed="", **ports)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from error
    return path


def _enrol(
    folder: Path, number: str, file: str, hosts: dict[str, list[Address]], displays: Address, **blanks: str
) -> None:
    for key in key_files(folder, number):
        make_key(key)
    make_backup_folder(folder, f"cab-{number}")
    reason = {f"ground_{name.lower()}": _listed(hosts.get(name, ())) for name in GROUND_FILES}
    links = blanks.get("modules", "") + filled("cab-ground", number=number, **reason, **blanks).rstrip()
    write_from_template(folder / file, "cab", number=number, displays=_text(displays), links=links, **blanks)
    for name in hosts:
        path = folder / GROUND_FILES[name]
        table = f'[[locomotives]]\nnumber = "{number}"\nkey = "keys/locomotive-{number}.key"\n'
        text = read_text(path, limit_mb=1).rstrip()
        path.write_text(text + ("\n" if text.endswith(".") else "\n\n") + table, encoding="utf-8")


def reports_to(mss: str, local: str, number: int) -> str:
    return f'[mss]\nto = "{mss}"\nlocal = "{local}"\nid = {number}'


def make_backup_folder(folder: Path, host: str) -> None:
    """The one that its template names. A host never makes it, lest it be on a disk that is not mounted."""
    (folder / "backup" / host).mkdir(parents=True, exist_ok=True)


def key_files(folder: Path, number: str) -> list[Path]:
    names = (f"locomotive-{number}", f"dmi-{number}-I", f"dmi-{number}-II", f"records-{number}")
    return [folder / "keys" / f"{name}.key" for name in names]


def filled(template: str, **blanks: str) -> str:
    text = Template((RESOURCES / "site" / f"{template}.toml").read_text(encoding="utf-8"))
    return re.sub(r'\n(B = \[\]|\w+ = \{ port = "",.*)', "", text.substitute(blanks))  # what is not there


def write_from_template(path: Path, template: str, **blanks: str) -> None:
    path.write_text(filled(template, file=path.name, **blanks), encoding="utf-8")


def free_addresses() -> Iterator[Address]:
    """From a random start, so that two sites on one computer do not meet."""
    start = secrets.randbelow(len(PORTS))
    tried = ((LOOPBACK, PORTS[index % len(PORTS)]) for index in count(start))
    yield from filter(is_free, islice(tried, len(PORTS)))
    raise InputError(f"no port of {LOOPBACK} from {PORTS[0]} to {PORTS[-1]} is free")


def _text(address: Address) -> str:
    return "{}:{}".format(*address)


def _listed(listed: Sequence[Address]) -> str:
    return json.dumps([_text(address) for address in listed])
