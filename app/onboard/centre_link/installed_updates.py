"""The map and the settings that a locomotive runs by: its own file's, unless updates have replaced them."""

import logging

from app.centre.devices.config import with_update
from app.errors import InputError
from app.onboard.cycle.settings import Settings
from app.onboard.program.config import CabConfig
from app.station.map_file import load_map
from app.station.station import Station
from app.updates.installed import Installed

log = logging.getLogger(__name__)


def in_force(
    config: CabConfig, installed: Installed | None = None, yard: str | None = None
) -> tuple[Station, CabConfig]:
    """A stored update that has been damaged is passed over, for protection must start."""
    if config.centre is None:
        return load_map(config.map), config
    installed = installed or Installed(config.data)
    try:
        updated = with_update(config, installed.path_in("settings"))
    except InputError as error:
        log.error("%s; the locomotive's own settings are used", error)
        updated = config
    own = None if (yard := yard or installed.record.yard) else load_map(config.map)
    try:
        if path := installed.path_in(f"map {own.header.name if own else yard}"):
            return load_map(path), updated
    except InputError as error:
        log.error("%s; the locomotive's own map is used", error)
    return own or load_map(config.map), updated


def as_the_host_has(config: CabConfig, shown: Station, checksum: str) -> tuple[Station, Settings] | None:
    """For a DMI whose host has started again, perhaps on another map. None if that map is not stored here."""
    installed = Installed(config.data)
    paths = [installed.path_of(m) for m in installed.record.slots.values() if m.map_checksum == checksum]
    try:
        station = shown if shown.checksum == checksum else load_map(paths[0] if paths else config.map)
        settings = with_update(config, installed.path_in("settings")).settings
    except InputError:
        return None
    return (station, settings) if station.checksum == checksum else None
