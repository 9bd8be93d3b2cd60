"""What the on-board host remembers through a power cut (VSTR 8.10.2)."""

from contextlib import suppress
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from app.errors import InputError
from app.files.state import load_kept
from app.onboard.cycle.commands import Loss, Resume
from app.onboard.cycle.held_restrictions import Held
from app.onboard.cycle.host import OnboardHost
from app.onboard.cycle.inputs_outputs import Outputs
from app.protocols.orders import Orders
from app.rolling_stock.consist import Consist, End
from app.service.state_backup import recover
from app.station.extract import MapExtract
from app.station.features import StandingWagons
from app.station.position import Position
from app.station.station import Station
from app.supervision.doubts import Doubts
from app.yard.map_change import MapChange, extract_for

FORMAT_VERSION = 3
FILE = "memory.json"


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
    extract: MapExtract | None = None  # of the map that its places are on; since version 3
    lost: Loss | None = None  # since version 3

    @classmethod
    def of(
        cls, host: OnboardHost, outputs: Outputs, brakes_failed: bool, before: "Memory | None" = None
    ) -> "Memory":
        orders, standing = host.duty.remembered() if outputs.duty else (None, ())
        extract = before.extract if before else None
        if not (before and extract and (before.orders, before.standing) == (orders, standing)):
            extract = _extract(host.station, orders, standing, extract)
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
            extract=extract,
            lost=host.memory_loss.outstanding,
        )

    def on(self, station: Station) -> "Memory":
        """Carried to that map, if it was stored on another. The locomotive's own place is left to the satellites."""
        if self.extract is None or self.extract.checksum == station.checksum:
            return self
        change, orders = MapChange(self.extract, station), self.orders
        orders = orders and replace(
            orders,
            stops=tuple(map(change.stop, orders.stops)),
            limits=tuple(map(change.limit, orders.limits)),
            assignment=orders.assignment and change.assignment("", orders.assignment),
        )
        standing = change.standing(self.standing)
        extract = _extract(station, orders, standing, change.transfer.off_map)
        return replace(self, orders=orders, standing=standing, parked=None, extract=extract)

    def with_stops_of(self, copy: "Memory", station: Station) -> "Memory":
        """Either may be the older, so whatever only the copy holds is kept until it is seen to be lifted."""
        own, theirs = self.orders or Orders(), copy.orders or Orders()
        known = {*own.lifted, *(one.serial for one in (*own.stops, *own.limits, *own.shunter_stops))}

        def joined(ours: tuple[Held, ...], others: tuple[Held, ...]) -> tuple[Held, ...]:
            return (*ours, *(one for one in others if one.serial not in known))

        orders = replace(
            own,
            stops=joined(own.stops, theirs.stops),
            limits=joined(own.limits, theirs.limits),
            shunter_stops=joined(own.shunter_stops, theirs.shunter_stops),
        )
        handsets = tuple(dict.fromkeys((*self.emergency_handsets, *copy.emergency_handsets)))
        signal = self.passed_signal or copy.passed_signal
        if (orders, handsets, signal) == (own, self.emergency_handsets, self.passed_signal):
            return self
        return replace(
            self,
            orders=self.orders if orders == own else orders,
            emergency_handsets=handsets,
            passed_signal=signal,
            extract=_extract(station, orders, self.standing, copy.extract),
            lost=self.lost or "restored",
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
            self.lost,
        )


def recall(folder: Path, backup: Path | None = None, station: Station | None = None) -> Memory:
    """Protection must start, whatever has become of the file. `backup` is the folder of its copy."""
    memory, had_failed = recover(folder / FILE, backup, _load, refuses_newer=False)
    if had_failed:
        return replace(memory, lost=memory.lost or "restored") if memory else Memory(lost="all")
    with suppress(InputError):  # a damaged copy is renewed
        if memory and backup and station and (copy := _load(backup / FILE)):
            return memory.on(station).with_stops_of(copy.on(station), station)
    return memory or Memory()


def _load(path: Path) -> Memory | None:
    return load_kept(path, Memory, FORMAT_VERSION, needs="emergency_handsets")


def _extract(
    station: Station, orders: Orders | None, standing: tuple[StandingWagons, ...], before: MapExtract | None
) -> MapExtract:
    orders = orders or Orders()
    assignments = [orders.assignment] if orders.assignment else []
    return extract_for(station, orders.limits, orders.stops, standing, assignments, before)
