"""What the on-board host remembers through a power cut (VSTR 8.10.2)."""

import logging
from contextlib import suppress
from pathlib import Path

from msgspec import Struct

from app.errors import InputError
from app.hosts.commands import Resume
from app.hosts.cycle import Outputs
from app.hosts.onboard import OnboardHost
from app.protocols.orders import Orders
from app.rolling_stock.consist import Consist, End
from app.site.keeper import load_kept
from app.station.features import StandingWagons
from app.station.position import Position
from app.supervision.doubts import Doubts

FORMAT_VERSION = 2
FILE = "memory.json"

log = logging.getLogger(__name__)


class Memory(Struct, frozen=True, kw_only=True):
    consist: Consist | None = None
    emergency_handsets: tuple[int, ...] = ()
    brakes_failed: bool = False
    orders: Orders | None = None
    standing: tuple[StandingWagons, ...] = ()
    passed_signal: str | None = None  # the trip; since version 2
    challenged_end: End | None = None  # since version 2
    parked: Position | None = None  # since version 2
    doubts: Doubts | None = None  # since version 2
    tax_shows_the_levers: bool = False  # since version 2

    @classmethod
    def of(cls, host: OnboardHost, outputs: Outputs, brakes_failed: bool) -> "Memory":
        orders, standing = host.duty.remembered() if outputs.duty else (None, ())
        return cls(
            consist=host.supervisor.coupled_consist or outputs.offered_consist,
            emergency_handsets=outputs.emergency_handsets,
            brakes_failed=brakes_failed,
            orders=orders,
            standing=standing,
            passed_signal=host.supervisor.passed_signal,
            challenged_end=host.supervisor.challenged_end,
            parked=host.parked,
            doubts=host.doubts,
            tax_shows_the_levers=host.tax_shows_the_levers,
        )

    def resume(self) -> Resume:
        return Resume(
            self.consist,
            self.emergency_handsets,
            self.orders,
            self.standing,
            self.passed_signal,
            self.challenged_end,
            self.parked,
            self.doubts,
            self.tax_shows_the_levers,
        )


def recall(folder: Path) -> Memory:
    """A damaged file is set aside: the driver can enter the consist again, and protection must start."""
    path = folder / FILE
    try:
        return load_kept(path, Memory, FORMAT_VERSION) or Memory()
    except InputError as error:
        log.error("%s; it is set aside as %s.damaged", error, FILE)
        with suppress(OSError):
            path.replace(path.with_name(f"{FILE}.damaged"))
        return Memory()
