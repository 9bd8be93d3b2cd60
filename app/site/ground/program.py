"""Puts a ground host on its ports and its disk."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from app.errors import InputError
from app.hosts.network.exchange import NETWORKS
from app.hosts.office.ledger import FORMAT_VERSION, Ledger
from app.hosts.recording_post import RecordingPost
from app.links.switchboard import Switchboard
from app.recording import audit
from app.site import record_keys
from app.site.config import GroundConfig
from app.site.ground.unit import GroundUnit
from app.site.keeper import Keeper, load_kept
from app.site.keys import new_life
from app.site.link_config import addresses
from app.site.service import Service
from app.station.station import Station

LEDGER_FILE = "ledger.json"


def load_ledger(station: Station, config: GroundConfig) -> Ledger:
    """A damaged one stops the host: starting with an empty one would lift every temporary protection."""
    try:
        return load_kept(config.data / LEDGER_FILE, Ledger, FORMAT_VERSION) or Ledger.opening(station)
    except InputError as error:
        raise InputError(
            f"{error}. Move it aside while the other host runs, and it is copied back"
        ) from error


def open_ground(station: Station, config: GroundConfig, in_depot: bool = False) -> Service:
    ledger = load_ledger(station, config)
    keeper = Keeper(config.data / LEDGER_FILE, FORMAT_VERSION, partial(_keep_trail, config.data / audit.FILE))
    hashing = ThreadPoolExecutor(1, "passwords")
    post = recording_post(station, config)
    unit = GroundUnit(station, config, ledger, new_life(), lambda: keeper.machine(post), in_depot, hashing)
    unit.office.keep, unit.logbook.write = keeper.keep, post.writer.write
    networks = dict(zip(NETWORKS, addresses(config.networks), strict=False))
    service = Service(unit, Switchboard(config.lines, networks))
    if config.mss and not in_depot:
        service.board.add_if_free(config.mss.networks)
    service.at_close.callback(keeper.close)
    service.at_close.callback(post.close)
    service.at_close.callback(hashing.shutdown, cancel_futures=True)
    return service


def recording_post(station: Station, config: GroundConfig, patient: bool = False) -> RecordingPost:
    keeping = record_keys.keeping(
        config.records, config.data, config.key.parent, f"ground-{config.name.lower()}"
    )
    settings = {
        "networks": addresses(config.networks),
        "partner": addresses(config.partner or ()),
        "ports": config.lines,
        "locomotives": [one.number for one in config.locomotives],
        "terminals": [one.name for one in config.terminals],
    }
    return RecordingPost(
        config.data / record_keys.FOLDER, station, "ground", config.name, settings, patient, keeping
    )


def _keep_trail(path: Path, ledger: Ledger) -> None:
    audit.append(path, ((e.serial, e.time_s, e.user, e.source, e.text) for e in ledger.trail))
