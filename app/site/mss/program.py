"""Puts the maintenance support service on its ports and its disk."""

import gc
import logging
from datetime import UTC, datetime
from functools import partial

from app.errors import InputError
from app.links.switchboard import Switchboard
from app.mss import schema
from app.mss.entries import Alarm, LastFrame
from app.mss.logbook import open_logbook
from app.mss.store import Keep, Store
from app.recording.database import Keyring
from app.site.keys import load_key
from app.site.mss.clerk import Clerk
from app.site.mss.config import MssConfig
from app.site.mss.unit import MssUnit
from app.site.service import Service
from app.station.station import Station

LONGEST_DATAGRAM = 65_535

log = logging.getLogger(__name__)


def open_store(station: Station, config: MssConfig) -> Store:
    keep = Keep(config.sample_days, config.years)
    return Store(config.data / schema.FILE, _key(config), station, config.channels, keep)


def remembered(config: MssConfig) -> tuple[list[Alarm], list[LastFrame]]:
    """A file that cannot be read stops the service, so that no history is ever written over."""
    path, key = config.data / schema.FILE, _key(config)
    if not (path.is_file() and path.stat().st_size):
        return [], []
    try:
        with open_logbook(path, Keyring([key])) as logbook:
            return logbook.alarms(standing=True), logbook.last_frames()
    except InputError as error:
        raise InputError(
            f"{error}. Put back its key or a copy of it, or move it aside to begin afresh"
        ) from error


def open_mss(station: Station, config: MssConfig) -> Service:
    standing, last_frames = remembered(config)
    clerk = Clerk(partial(open_store, station, config), config.channels, standing)
    unit = MssUnit(station, config, partial(datetime.now, UTC), clerk.write, standing, last_frames)
    unit.drifts = lambda: clerk.drifts
    service = Service(unit, Switchboard(config.lines, config.networks, LONGEST_DATAGRAM))
    service.at_close.callback(clerk.close)
    gc.freeze()  # a collection that walked all that is loaded would hold up the replies
    clerk.start()
    log.info("listening for %d peers", len(config.peers))
    return service


def _key(config: MssConfig) -> bytes | None:
    return load_key(config.key) if config.key else None
