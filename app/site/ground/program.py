"""Puts a ground host on its ports and its disk."""

from collections import deque
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from app.hosts.network.exchange import NETWORKS
from app.hosts.office.ledger import FORMAT_VERSION, Ledger
from app.hosts.recording_post import RecordingPost
from app.links.switchboard import Switchboard
from app.recording import audit
from app.recording.housekeeper import Keeping
from app.site import record_keys
from app.site.config import GroundConfig
from app.site.ground.audit_join import AuditJoin
from app.site.ground.stores import LEDGER_FILE, TrailKeeping, backup_folder, load_backup, restore_stores
from app.site.ground.unit import GroundUnit
from app.site.keys import new_life
from app.site.link_config import addresses
from app.site.service import Service
from app.site.stored_state import open_keeper
from app.station.station import Station

__all__ = ["LEDGER_FILE", "load_ledger", "open_ground", "recording_post"]


def load_ledger(station: Station, config: GroundConfig) -> Ledger:
    return restore_stores(station, config)


def open_ground(
    station: Station, config: GroundConfig, in_depot: bool = False, config_path: Path | None = None
) -> Service:
    """With `config_path`, a device that is taken out of that file is shut out at once."""
    ledger, late = load_ledger(station, config), deque[Ledger]()
    keeper = open_keeper(
        config.data / LEDGER_FILE,
        FORMAT_VERSION,
        _keeping(config),
        backup_folder(config),
        TrailKeeping(config.data).keep,
        None if ledger.decisions else lambda path: late.extend(load_backup(path)),
    )
    hashing = ThreadPoolExecutor(1, "passwords")
    post = recording_post(station, config)
    unit = GroundUnit(station, config, ledger, new_life(), lambda: keeper.machine(post), in_depot, hashing)
    unit.office.keep, unit.logbook.write = keeper.keep, post.writer.write
    unit.keys.config_path, unit.late_backups = config_path, late
    unit.partner.audit = audit_join = AuditJoin(config.data / audit.FILE)
    audit_join.start()
    networks = dict(zip(NETWORKS, addresses(config.networks), strict=False))
    service = Service(unit, Switchboard(config.lines, networks))
    if config.mss and not in_depot:
        service.board.add_if_free(config.mss.networks)
    service.at_close.callback(keeper.close)
    service.at_close.callback(audit_join.close)
    service.at_close.callback(post.close)
    service.at_close.callback(hashing.shutdown, cancel_futures=True)
    return service


def recording_post(station: Station, config: GroundConfig, patient: bool = False) -> RecordingPost:
    settings = {
        "networks": addresses(config.networks),
        "partner": addresses(config.partner or ()),
        "ports": config.lines,
        "locomotives": [one.number for one in config.locomotives],
        "terminals": [one.name for one in config.terminals],
    }
    return RecordingPost(
        config.data / record_keys.FOLDER, station, "ground", config.name, settings, patient, _keeping(config)
    )


def _keeping(config: GroundConfig) -> Keeping:
    return record_keys.keeping(
        config.records, config.data, config.key.parent, f"ground-{config.name.lower()}"
    )
