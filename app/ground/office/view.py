"""A frozen picture of the station for a terminal, which decides nothing."""

from typing import Literal

from msgspec import Struct

from app.ground.office.ledger import Admission, Alarm, Check, Entry, Past, Received
from app.ground.office.requests import Answer
from app.network.claims import Claim
from app.network.health import Health
from app.network.locomotive_report import LocomotiveReport
from app.network.users import Role
from app.network.versions import Versions
from app.protocols.orders import ProtectionStop, ShunterStop, TemporaryLimit
from app.station.features import StandingWagons


class HostState(Struct, frozen=True, kw_only=True):
    name: str
    role: Literal["master", "standby", "down"]
    dead_ports: tuple[str, ...] = ()
    dead_networks: tuple[int, ...] = ()
    disk_failed: bool = False
    health: Health = Health()
    versions: Versions | None = None
    keyless: tuple[str, ...] = ()  # the enrolled devices whose key it cannot read
    alone: bool = False  # it has not heard its partner since it started
    settings_unread: bool = False  # its file has had a mistake put in it while it ran


class Plant(Struct, frozen=True):
    """The ground's own equipment."""

    state: bytes | None = None  # of the yard, in the map's code table
    hosts: tuple[HostState, ...] = ()


class Card(Struct, frozen=True, kw_only=True):
    number: str
    report: LocomotiveReport | None = None  # the last, however old
    silent_s: int | None = None  # 0 while it is being heard, and None if it never has been
    dead_networks: tuple[int, ...] = ()
    versions: Versions | None = None
    mismatch: bool = False
    posting: Admission | None = None  # None until it is admitted
    health: Health = Health()
    doubled: bool = False  # two locomotives are using this number

    @property
    def fresh_report(self) -> LocomotiveReport | None:
        return self.report if self.silent_s == 0 else None


class Person(Struct, frozen=True):
    name: str
    role: Role
    locked: bool = False


class OfficeView(Struct, frozen=True, kw_only=True):
    """A standby gives its claim alone. Users and the trail go only to those who may see them."""

    claim: Claim
    token: str = ""  # of the run of the terminal that it is for
    trail: tuple[Entry, ...] = ()
    users: tuple[Person, ...] = ()
    past: tuple[Past, ...] = ()
    inbox: tuple[Received, ...] = ()
    alarms: tuple[Alarm, ...] = ()
    standing: tuple[StandingWagons, ...] = ()
    limits: tuple[TemporaryLimit, ...] = ()
    stops: tuple[ProtectionStop, ...] = ()
    cards: tuple[Card, ...] = ()
    plant: Plant = Plant()
    time_s: int = 0
    has_users: bool = True
    user: Person | None = None
    answer: Answer | None = None
    shunter_stops: tuple[ShunterStop, ...] = ()
    checks: tuple[Check, ...] = ()

    @property
    def role(self) -> Role | None:
        return self.user.role if self.user else None

    def card(self, number: str | None) -> Card | None:
        return next((card for card in self.cards if card.number == number), None)
