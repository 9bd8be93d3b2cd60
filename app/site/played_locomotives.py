"""Has `feeds` play a locomotive that has just been enrolled, so that `site run` can start it."""

import logging
import re
from itertools import count
from pathlib import Path

from app.errors import InputError
from app.files.text import read_text
from app.links.streams import address_text
from app.mss.peers import Vobc
from app.mss.program.config import load_mss
from app.site.setup import (
    CAB_PORTS,
    FEEDS_FILE,
    MSS_FILE,
    SimulatedPorts,
    add_locomotive,
    free_addresses,
    reports_to,
)


def add_played_locomotive(folder: Path, number: str) -> Path:
    """In a folder with no simulated equipment, its ports are examples."""
    if not (path := folder / FEEDS_FILE).exists():
        return add_locomotive(folder, number)
    text = read_text(path, limit_mb=1)
    play = SimulatedPorts('port = "ports/' not in text, free_addresses())
    added = add_locomotive(folder, number)
    try:
        settings = added.read_text("utf-8")
        for port in CAB_PORTS:
            settings = re.sub(
                rf'(?m)(?<={port} = \{{ port = ")[^"]+', play(f"{number}-{port}", port), settings
            )
        added.write_text(_reporting_to_mss(settings, folder / MSS_FILE, number), "utf-8")
        path.write_text(
            f'{text.rstrip()}\n\n[[locomotives]]\nnumber = "{number}"\nports = [\n{play.listed}\n]\n', "utf-8"
        )
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error
    return added


def _reporting_to_mss(settings: str, path: Path, number: str) -> str:
    """Lists the locomotive among the peers, if the folder has maintenance support."""
    example = re.search(r"(?m)^# \[mss\]\n(# .*\n){2}# id = .*", settings)
    if not (example and path.exists()):
        return settings
    try:
        config, local = load_mss(path)[0], address_text(next(free_addresses()))
    except InputError as error:
        logging.getLogger("app").warning("%s; locomotive %s is not added to its peers", error, number)
        return settings
    if any(peer.name == number for peer in config.peers):
        return settings
    own_id = next(n for n in count(1) if not any(isinstance(p, Vobc) and p.id == n for p in config.peers))
    peer = f'name = "{number}"\nkind = "vobc"\nshuntguard = true\naddress = ["{local}"]\nid = {own_id}'
    path.write_text(f"{read_text(path, limit_mb=1).rstrip()}\n\n[[peers]]\n{peer}\n", "utf-8")
    listen = address_text(next(iter(config.networks.values())))
    return settings.replace(example[0], reports_to(listen, local, own_id))
