"""What a host says of its own equipment, for the maintenance terminal (VSTR 7.2.4)."""

from msgspec import Struct

from app.network.quality import LinkQuality

CLOCK_ALARM_S = 10.0  # from satellite time, which a report may bring some seconds late


class Health(Struct, frozen=True, kw_only=True, array_like=True):
    links: tuple[LinkQuality, ...] = ()
    free_gb: int | None = None
    disk_failed: bool = False
    disk_low: bool = False
    backup_failed: bool = False
    clock_wrong: bool = False  # against satellite time
