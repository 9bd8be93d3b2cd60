"""The clock and the disk of the computer that a host runs on."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple, TypeVar

from app.network.health import Health
from app.network.quality import LinkQuality

LEAST_FREE_MB = 1024

Value = TypeVar("Value")


class Machine(NamedTuple):
    """The computer that a host runs on."""

    clock: datetime
    free_mb: float | None = None  # None until the disk has answered
    disk_failure: str | None = None
    backup_failure: str | None = None
    stored: object = None  # the last value to reach the disk. None where each is written at once.

    def health(self, links: Iterable[LinkQuality]) -> Health:
        return Health(
            links=tuple(links),
            free_gb=None if self.free_mb is None else int(self.free_mb // 1024),
            disk_failed=bool(self.disk_failure),
            disk_low=self.free_mb is not None and self.free_mb < LEAST_FREE_MB,
            backup_failed=bool(self.backup_failure),
        )

    def on_disk(self, latest: Value) -> Value | None:
        """The newest of the values that were given to be kept, up to `latest`, that a power cut would leave."""
        if self.stored is None:
            return None if self.disk_failure else latest
        return self.stored if isinstance(self.stored, type(latest)) else None
