"""What a survey takes from one receiver's log or one record."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from app.files.compressed import read_unpacked
from app.protocols import gnss_log, nmea
from app.protocols.fix import Fix


class Antenna(NamedTuple):
    left_m: float = 0.0  # of the track's centre, looking towards the front end
    to_front_m: float = 0.0
    to_rear_m: float = 0.0


class Logged(NamedTuple):
    at_s: float
    fix: Fix
    height_m: float | None = None
    leading: int = 0  # 1 for the front end and −1 for the rear, where a record says


class SectionChange(NamedTuple):
    at_s: float
    section: str
    is_occupied: bool


class Log(NamedTuple):
    name: str
    fixes: Sequence[Logged]
    antenna: Antenna = Antenna()
    changes: Sequence[SectionChange] = ()  # while the locomotive ran light
    not_used: Sequence[str] = ()


def read_log(path: Path, antenna: Antenna) -> Log:
    heights_m = nmea.heights(read_unpacked(path, gnss_log.LIMIT_MB))
    entries, not_used = gnss_log.read_receiver_log(path)
    fixes = [Logged(at_s, fix, heights_m.get((fix.lat, fix.lon))) for at_s, _, fix in entries]
    return Log(path.name, fixes, antenna, not_used=not_used)
