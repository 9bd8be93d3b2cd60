"""What the ground and a locomotive keep up to date at each other."""

from msgspec import Struct

from app.network.claims import Claim, Witness
from app.network.health import Health
from app.network.locomotive_report import LocomotiveReport
from app.protocols import ground_link
from app.protocols.hump import HumpOrder
from app.protocols.neighbours import Neighbour
from app.protocols.orders import Orders
from app.station.features import StandingWagons


class ToLocomotive(Struct, frozen=True):
    """A standby gives its claim alone."""

    claim: Claim
    state: bytes | None = None
    standing: tuple[StandingWagons, ...] = ()
    orders: Orders | None = None
    hump: HumpOrder | None = None
    neighbours: tuple[Neighbour, ...] = ()

    def as_report(self, sequence: int, map_checksum: str) -> bytes:
        """As the on-board host reads and records it."""
        report = ground_link.YardReport(
            sequence=sequence,
            map_checksum=map_checksum,
            state=self.state,
            standing_wagons=self.standing,
            orders=self.orders,
            hump=self.hump,
            neighbours=self.neighbours,
        )
        return ground_link.encode(report)


class FromLocomotive(Struct, frozen=True):
    witness: Witness
    report: LocomotiveReport | None = None  # None from a depot test
    health: Health = Health()
