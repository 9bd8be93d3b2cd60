"""What each device keeps up to date at each other. docs/network.md lists them."""

from msgspec import Struct

from app.hosts.cab_view import CabView
from app.hosts.commands import Command
from app.hosts.findings import SelfTestReport
from app.hosts.health import Health
from app.hosts.locomotive_report import LocomotiveReport
from app.hosts.network.standby import Claim, Witness
from app.hosts.office.ledger import Ledger
from app.hosts.office.requests import Asked
from app.hosts.office.view import HostState
from app.protocols.hump import HumpOrder
from app.protocols.neighbours import Neighbour
from app.protocols.orders import Orders
from app.recording.audit import Row
from app.station.features import StandingWagons


class ToLocomotive(Struct, frozen=True):
    """A standby gives its claim alone."""

    claim: Claim
    state: bytes | None = None
    standing: tuple[StandingWagons, ...] = ()
    orders: Orders | None = None
    hump: HumpOrder | None = None
    neighbours: tuple[Neighbour, ...] = ()


class FromLocomotive(Struct, frozen=True):
    witness: Witness
    report: LocomotiveReport | None = None  # None from a depot test
    health: Health = Health()


class AuditOffer(Struct, frozen=True, array_like=True):
    digest: tuple[int, int] = (0, 0)  # of our trail
    page: int = 0
    rows: tuple[Row, ...] = ()
    taken: int = 0  # the partner's page that we have stored


class ToPartner(Struct, frozen=True):
    claim: Claim
    ledger: Ledger
    candidate: bool = True  # False from a depot test
    health: HostState | None = None
    time_s: int = 0  # by its clock, which the ledger's time limits go by
    stored: int = 0  # the revision of the ledger that is on its disk
    audit: AuditOffer | None = None


class FromTerminal(Struct, frozen=True):
    """It is sent an OfficeView."""

    witness: Witness
    asked: Asked


class FromDisplay(Struct, frozen=True):
    commands: tuple[tuple[int, Command], ...] = ()  # numbered, and repeated for a second


class ToDisplay(Struct, frozen=True):
    view: CabView | None = None
    self_test: SelfTestReport = SelfTestReport()
