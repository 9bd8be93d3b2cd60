"""The file of each role. docs/site.md explains them, and `site init` writes them with comments."""

import re
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, TypeAlias, TypeVar

from msgspec import Meta
from msgspec.structs import asdict

from app.analysis.periods import USUAL_SHIFTS, ClockTime
from app.control.rules import DrivingRules
from app.hosts.commands import CabEnd
from app.hosts.settings import Engine, Fitted, Settings, settings_in
from app.links.serial_port import Line
from app.links.traffic import Endpoint
from app.positioning.rules import PositioningRules
from app.recording.housekeeper import LEAST_DAYS
from app.site.link_config import (
    FEED_BAUD,
    MSS,
    CabCentre,
    Corrections,
    Doubled,
    GroundLink,
    Mistakes,
    MssLink,
    Port,
    Ports,
    Table,
    addresses,  # noqa: F401  other programs take these two from here
    local_end_for,  # noqa: F401
    repeated,
    uncallable,
)
from app.supervision.rules import Rules
from app.toml_files import TomlFile, matching

FORMAT_VERSION = 1
MAX_LOCOMOTIVES, MAX_TERMINALS = 32, 8
USUAL_BAUD = {
    "gnss": 115_200,
    "beacons": 115_200,
    "control_unit": 115_200,
    "lamp": 9_600,  # VSTR A.2.2
    "tax": 28_800,
    "radio": 19_200,
    "train_control": 19_200,
}
LAST_TRAIN = 0xFFF  # of MSS table 3
NUMBER = r"^[\w-]{1,8}\Z"
URL = re.compile(r"(socket|rfc2217)://[^\s:/]+:\d{1,5}(\?.*)?|(hwgrep|loop)://.*")

HostName: TypeAlias = Literal["A", "B"]
Number: TypeAlias = Annotated[str, matching(NUMBER, "a locomotive's number, in letters and digits")]
TerminalName: TypeAlias = Annotated[
    str, matching(r"^(?!console\Z)[\w-]{1,12}\Z", "1 to 12 letters, digits or hyphens, other than console")
]


class Filed(Table, frozen=True, kw_only=True):
    ROLE: ClassVar[str]
    data: Path  # the folder for logs, records and whatever must outlast a restart

    def mistakes(self) -> Mistakes:
        """Those that show only when settings are held against each other."""
        yield from ()


class Config(Filed, frozen=True, kw_only=True):
    map: Path


class Records(Table, frozen=True, kw_only=True):
    key: Path | None = None
    backup: Path | None = None
    days: Annotated[int, Meta(ge=LEAST_DAYS, le=3660)] = LEAST_DAYS

    def mistakes(self, data: Path) -> Mistakes:
        if self.backup and self.backup.resolve() == (data / "records").resolve():
            yield "records.backup", "is the folder that the records themselves are in"


class CabPorts(Table, frozen=True, kw_only=True):
    gnss: Port
    beacons: Port | None = None
    control_unit: Port | None = None
    lamp: Port | None = None
    tax: Port | None = None
    radio: Port | None = None
    train_control: Port | None = None


class Displays(Table, frozen=True, kw_only=True, rename={"first": "I", "second": "II"}):
    address: Endpoint
    first: Path
    second: Path | None = None

    @property
    def keys(self) -> dict[CabEnd, Path]:
        return {"I": self.first, "II": self.second} if self.second else {"I": self.first}


class CabConfig(Config, frozen=True, kw_only=True):
    ROLE = "cab"
    locomotive: Engine
    ports: CabPorts
    displays: Displays
    ground: GroundLink | None = None
    centre: CabCentre | None = None
    corrections: Corrections | None = None  # from the centre's AUTO, if left out
    mss: MssLink | None = None
    records: Records = Records()
    positioning: PositioningRules = PositioningRules()
    supervision: Rules = Rules()
    driving: DrivingRules = DrivingRules()

    @property
    def roams(self) -> bool:
        """With no ground hosts of its own, it takes its yard, map and signals from the centre."""
        return self.centre is not None and self.ground is None

    @property
    def settings(self) -> Settings:
        """What has a port is fitted."""
        ports = self.ports
        fitted = Fitted(
            ground_link=bool(self.ground or self.centre),
            control_unit=bool(ports.control_unit),
            lamp=bool(ports.lamp),
            tax=bool(ports.tax),
            radio=bool(ports.radio),
        )
        return Settings(
            locomotive=self.locomotive,
            fitted=fitted,
            positioning=self.positioning,
            supervision=self.supervision,
            driving=self.driving,
        )

    @property
    def lines(self) -> dict[str, Line]:
        ports = asdict(self.ports).items()
        return {name: Line(port.port, port.baud or USUAL_BAUD[name]) for name, port in ports if port}

    def mistakes(self) -> Mistakes:
        if not (self.ports.control_unit or self.ports.train_control):
            yield "ports", "needs control_unit or train_control, or nothing could brake"
        yield from repeated((f"ports.{name}", line.url) for name, line in self.lines.items())
        yield from repeated((f"displays.{end}", str(key)) for end, key in self.displays.keys.items())
        yield from uncallable({"displays.address": (self.displays.address,)})
        yield from self.records.mistakes(self.data)
        if self.ground:
            yield from self.ground.mistakes()
        if self.centre and self.centre.short_messages and not self.centre.card:
            yield "centre.short_messages", "needs `card`, the number of the centre's BeiDou card"
        if self.mss:
            yield from self.mss.mistakes()
            if self.mss.port:
                yield "mss.port", "a locomotive reports by radio: give `to`"
            if self.mss.id > LAST_TRAIN:
                yield "mss.id", f"a train's number is at most {LAST_TRAIN}"


class Feeds(Table, frozen=True, kw_only=True):
    interlocking: Ports = ()
    ctc: Ports = ()
    integrated: Ports = ()
    plans: Ports = ()  # the station information system
    hump: Ports = ()

    @property
    def sources(self) -> dict[str, dict[str, Line]]:
        """The lines of each source, by names such as "ctc 2"."""
        return {
            source: {
                f"{source} {n}": Line(port.port, port.baud or FEED_BAUD) for n, port in enumerate(ports, 1)
            }
            for source, ports in asdict(self).items()
        }


class EnrolledLocomotive(Table, frozen=True, kw_only=True):
    number: Number
    key: Path


class EnrolledTerminal(Table, frozen=True, kw_only=True):
    name: TerminalName
    key: Path
    watches: bool = False  # and can ask for nothing


class GroundConfig(Config, frozen=True, kw_only=True):
    ROLE = "ground"
    name: HostName
    key: Path  # shared with the partner
    networks: Doubled
    partner: Doubled | None = None
    feeds: Feeds
    locomotives: Annotated[tuple[EnrolledLocomotive, ...], Meta(max_length=MAX_LOCOMOTIVES)] = ()
    terminals: Annotated[tuple[EnrolledTerminal, ...], Meta(max_length=MAX_TERMINALS)] = ()
    mss: MssLink | None = None
    records: Records = Records()

    @property
    def sources(self) -> dict[str, dict[str, Line]]:
        return self.feeds.sources

    @property
    def lines(self) -> dict[str, Line]:
        fed = {name: line for lines in self.sources.values() for name, line in lines.items()}
        return fed | (self.mss.lines if self.mss else {})

    def mistakes(self) -> Mistakes:
        if not (self.feeds.interlocking or self.feeds.ctc or self.feeds.integrated):
            yield "feeds", "needs a port for interlocking, ctc or integrated"
        if self.partner and len(self.partner) != len(self.networks):
            yield "partner", f"needs {len(self.networks)} addresses, one for each network"
        yield from self.records.mistakes(self.data)
        yield from uncallable({"networks": self.networks, "partner": self.partner or ()})
        yield from self.mss.mistakes() if self.mss else ()
        ports = (
            ("mss.port" if name == MSS else f"feeds.{name.split()[0]}", line.url)
            for name, line in self.lines.items()
        )
        yield from repeated(ports)
        names = [(f"locomotives[{n}].number", one.number) for n, one in enumerate(self.locomotives)]
        yield from repeated(names)
        yield from repeated((f"terminals[{n}].name", one.name) for n, one in enumerate(self.terminals))
        keys = [(f"locomotives[{n}].key", str(one.key)) for n, one in enumerate(self.locomotives)]
        keys += [(f"terminals[{n}].key", str(one.key)) for n, one in enumerate(self.terminals)]
        yield from repeated([("key", str(self.key)), *keys])


class OperatorConfig(Config, frozen=True, kw_only=True):
    ROLE = "operator"
    name: TerminalName
    ground: GroundLink

    def mistakes(self) -> Mistakes:
        return self.ground.mistakes()


class MaintenanceConfig(Config, frozen=True, kw_only=True):
    ROLE = "maintenance"
    name: TerminalName
    ground: GroundLink
    records: tuple[Path, ...] = ()
    keys: tuple[Path, ...] = ()
    mss: Path | None = None  # the data folder of the maintenance support service
    shifts: Annotated[tuple[ClockTime, ...], Meta(min_length=1, max_length=6)] = USUAL_SHIFTS

    def mistakes(self) -> Mistakes:
        yield from self.ground.mistakes()
        yield from repeated(("shifts", str(start)) for start in self.shifts)


Role = TypeVar("Role", bound=Filed)


def load_config(path: Path, *kinds: type[Role]) -> Role:
    """Of whichever of those kinds the file's `role` names."""
    file = TomlFile(path, FORMAT_VERSION)
    role = file.table.pop("role", None)
    kind = next((kind for kind in kinds if role == kind.ROLE), None)
    if kind is None:
        wanted = " or ".join(f'"{kind.ROLE}"' for kind in kinds)
        raise file.error(
            "role", f"is {'missing' if role is None else repr(role)}; this command needs {wanted}"
        )
    _place_ports(file, file.table, "")
    config = settings_in(file, kind)
    for key, cause in config.mistakes():
        raise file.error(key, cause)
    return config


def _place_ports(file: TomlFile, value: Any, key: str) -> None:
    """A port that is a relative path is taken from the file's own folder."""
    if isinstance(value, list):
        for item in value:
            _place_ports(file, item, key)
    elif isinstance(value, dict):
        for name, item in value.items():
            _place_ports(file, item, f"{key}.{name}".lstrip("."))
        if not (isinstance(port := value.get("port"), str) and (port := port.strip())):
            return
        if "://" in port and not URL.fullmatch(port):
            raise file.error(key, f'"{port}" is not a port; one on a network reads "socket://10.1.0.9:4001"')
        value["port"] = (
            port if "://" in port or re.fullmatch(r"(?i)COM\d+", port) else str(file.path.parent / port)
        )
