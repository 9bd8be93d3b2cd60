"""A scenario: where the train stands, who drives, and what happens when. See docs/simulator.md."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Literal, TypeAlias

from msgspec import Meta, Struct, field

from app.errors import InputError
from app.hosts.settings import Engine
from app.plans.hook_text import HookError, hook_from_cells
from app.plans.plan import MAX_HOOKS, Hook
from app.plans.roads import Roads
from app.protocols import lamp
from app.protocols.driving import DrivingMode
from app.protocols.hump import HumpAspect
from app.rolling_stock.consist import MAX_WAGONS, Consist, End, Load
from app.rolling_stock.vehicles import catalogue
from app.simulation.faults.catalogue import CATALOGUE, Fault, Source
from app.simulation.world.truth import Truth
from app.station.features import Crest, Derailer, Lie, Metres, StandingWagons
from app.station.map_file import load_map
from app.station.position import Direction, Position
from app.station.station import Station
from app.supervision.unlocks import Unlock
from app.toml_files import TomlFile
from resources import RESOURCES
from station_maps import HUMP_YARD, PORT_YARD, TRAINING_YARD

FORMAT_VERSION = 1
SCENARIOS = RESOURCES / "scenarios"
HUMP_SCENARIOS = SCENARIOS / "hump"
PORT_SCENARIOS = SCENARIOS / "port"
NAMED_MAPS = {"hump": HUMP_YARD, "port": PORT_YARD}
FIRST_SCENARIO = "blue-signal"
MAX_OTHERS = 7

Count: TypeAlias = Annotated[int, Meta(ge=0, le=MAX_WAGONS)]
Seconds: TypeAlias = Annotated[float, Meta(ge=0, le=86_400)]
Style: TypeAlias = Literal["careful", "late", "asleep", "reckless", "absent"]
Handle: TypeAlias = Literal["forward", "backward"]
Link: TypeAlias = Literal["gnss", "control_unit", "lamp", "interlocking", "radio", "hump"]
Part: TypeAlias = Literal[
    "host", "display", "receiver", "train_control", "brakes", "map", "version", "reserve", "disk"
]


class Table(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    pass


class Text(Table, frozen=True, kw_only=True):
    zh: str = ""
    en: str = ""


class Start(Table, frozen=True, kw_only=True):
    """Where the middle of the locomotive stands, and which way its front end faces."""

    track: str
    offset_m: Metres
    facing: Literal["along", "against"] = "along"
    reverse: tuple[str, ...] = ()  # turnouts that lie reverse

    @property
    def position(self) -> Position:
        return Position(self.track, self.offset_m, Direction[self.facing.upper()])


class Wagons(Table, frozen=True, kw_only=True):
    wagons: Count = 0
    loaded: Count = 0
    hoses: Count = 0
    end: Literal["front", "rear"] = "front"
    load: Load = Load.ORDINARY
    opposite: Count = 0  # of them, those at the other end

    @property
    def consist(self) -> Consist:
        usual = Consist.usual(
            catalogue().wagon, self.wagons, self.loaded, self.hoses, End[self.end.upper()], self.load
        )
        return usual.with_opposite(self.opposite)


class Crew(Table, frozen=True, kw_only=True):
    driver: Style = "careful"
    handle: Handle = "forward"
    notch: Annotated[int, Meta(ge=1, le=8)] = 4  # what a sleeping driver leaves on
    unlocks: tuple[Unlock, ...] = ()  # taken in this order, as they are offered
    shunter: bool = False  # calls ten, five and three cars, and gives the orders of an automatic move
    tries_brakes: bool | None = None  # when the DMI asks; if left out, only a careful driver does
    driving: DrivingMode = DrivingMode.MANUAL  # a scripted driver switches to it, and authorises it


class Cab(Table, frozen=True, kw_only=True):
    """What tells the host its speed, beside the receiver."""

    wheels: bool = True  # without them it hears no control unit, and brakes through the train control
    tax: bool = False

    def has(self, source: Source) -> bool:
        return {Source.WHEELS: self.wheels, Source.TAX: self.tax}.get(source, True)


class Standing(Table, frozen=True, kw_only=True):
    track: str
    from_m: Metres
    wagons: Annotated[int, Meta(ge=1, le=MAX_WAGONS)]
    loaded: bool = False
    stored: bool = True

    @property
    def entry(self) -> StandingWagons:
        to_m = self.from_m + self.wagons * catalogue().wagon.length_m
        return StandingWagons(
            name=self.track,
            track=self.track,
            from_m=self.from_m,
            to_m=to_m,
            wagons=self.wagons,
            loaded=self.loaded,
        )


class Timed(Table, frozen=True, kw_only=True, tag_field="do"):
    at_s: Seconds = 0.0


class SetRoute(Timed, frozen=True, kw_only=True, tag="route"):
    start: str
    end: str


class CloseSignal(Timed, frozen=True, kw_only=True, tag="close"):
    signal: str


class Throw(Timed, frozen=True, kw_only=True, tag="throw"):
    turnout: str
    lie: Lie


class FailTurnout(Timed, frozen=True, kw_only=True, tag="fail"):
    turnout: str
    failed: bool = True


class LockTurnout(Timed, frozen=True, kw_only=True, tag="lock"):
    """单锁."""

    turnout: str
    locked: bool = True


class MoveDerailer(Timed, frozen=True, kw_only=True, tag="derailer"):
    derailer: str
    off: bool = True


class ShowAspect(Timed, frozen=True, kw_only=True, tag="aspect"):
    """A train signal clears for a train, or goes back to red."""

    signal: str
    aspect: Literal["red", "green", "yellow", "double_yellow", "green_yellow", "calling_on"]


class ShowHump(Timed, frozen=True, kw_only=True, tag="hump"):
    signal: str
    aspect: HumpAspect
    speed_kmh: Annotated[int, Meta(ge=0, le=15)] = 0


class GiveLamp(Timed, frozen=True, kw_only=True, tag="lamp"):
    code: int


class CutLink(Timed, frozen=True, kw_only=True, tag="cut"):
    link: Link
    cut: bool = True


class Break(Timed, frozen=True, kw_only=True, tag="break"):
    part: Part
    broken: bool = True


class InjectFault(Timed, frozen=True, kw_only=True, tag="fault"):
    fault: Fault
    on: bool = True
    size: float | None = None  # in the catalogue's unit
    bearing_deg: Annotated[float, Meta(ge=-360, le=360)] | None = None  # leftwards from the front end


class Reception(Timed, frozen=True, kw_only=True, tag="reception"):
    """From now on, the satellites give this kind of fix, out by this much without knowing it."""

    fix: Literal["rtk_fixed", "rtk_float", "single", "invalid"] = "rtk_fixed"
    east_m: Annotated[float, Meta(ge=-1000, le=1000)] = 0.0
    north_m: Annotated[float, Meta(ge=-1000, le=1000)] = 0.0


class Detach(Timed, frozen=True, kw_only=True, tag="detach"):
    wagons: Annotated[int, Meta(ge=1, le=MAX_WAGONS)]
    end: Literal["front", "rear"] | None = None  # needed only with wagons at both


class Kick(Detach, frozen=True, kw_only=True, tag="kick"):
    """溜放: the wagons leave when the consist that propels them is next braked."""


class PartCoupler(Timed, frozen=True, kw_only=True, tag="part"):
    """The outermost wagons come uncoupled, and nobody is told."""

    wagons: Annotated[int, Meta(ge=1, le=MAX_WAGONS)]


class SendTrain(Timed, frozen=True, kw_only=True, tag="train"):
    """From the line, past one signal and up to another. It waits until the interlocking gives it the route."""

    start: str
    end: str


class ConnectHoses(Timed, frozen=True, kw_only=True, tag="hoses"):
    hoses: Count


class Reverse(Timed, frozen=True, kw_only=True, tag="reverse"):
    """The scripted driver stops and goes back."""


Event: TypeAlias = (
    SetRoute
    | CloseSignal
    | Throw
    | FailTurnout
    | LockTurnout
    | MoveDerailer
    | ShowAspect
    | ShowHump
    | GiveLamp
    | CutLink
    | Break
    | InjectFault
    | Reception
    | Detach
    | Kick
    | PartCoupler
    | SendTrain
    | ConnectHoses
    | Reverse
)


class Other(Table, frozen=True, kw_only=True):
    """Another locomotive in the yard, with its own ShuntGuard and a scripted crew."""

    locomotive: Engine
    start: Start
    consist: Wagons = Wagons()
    crew: Crew = Crew()
    events: tuple[Event, ...] = ()
    waits_s: Seconds = 0.0  # before its crew takes over

    @property
    def scenario(self) -> "Scenario":
        return Scenario(
            locomotive=self.locomotive,
            start=self.start,
            consist=self.consist,
            crew=self.crew,
            events=self.events,
            standing=(),
        )


class Scenario(Table, frozen=True, kw_only=True):
    title: Text = Text()
    briefing: Text = Text()
    map: str | None = None  # a file beside this one, "hump" or "port"; the training yard if there is none
    duration_s: Seconds = 600.0
    locomotive: Engine = field(default_factory=Engine)
    start: Start
    consist: Wagons = Wagons()
    truth: Truth = Truth()
    crew: Crew = Crew()
    cab: Cab = Cab()
    beacons: bool = False  # the yard has a second source of position
    standing: tuple[Standing, ...] | None = None  # in place of the map's
    events: tuple[Event, ...] = ()
    # Hooks such as "5道+3", already sent and signed for.
    plan: Annotated[tuple[str, ...], Meta(max_length=MAX_HOOKS)] = ()
    others: Annotated[tuple[Other, ...], Meta(max_length=MAX_OTHERS)] = ()

    @property
    def hooks(self) -> tuple[Hook, ...]:
        return tuple(map(hook_from_cells, self.plan))


def shipped_scenarios() -> list[str]:
    return sorted(
        (path.stem for path in SCENARIOS.glob("*.toml")), key=lambda name: (name != FIRST_SCENARIO, name)
    )


def hump_scenarios() -> list[str]:
    """Those that ship for the hump yard."""
    return sorted(path.stem for path in HUMP_SCENARIOS.glob("*.toml"))


def port_scenarios() -> list[str]:
    return sorted(path.stem for path in PORT_SCENARIOS.glob("*.toml"))


def is_shipped(name: str | None) -> bool:
    return name in _shipped_files()


def _shipped_files() -> dict[str, Path]:
    folders = {
        SCENARIOS: shipped_scenarios(),
        HUMP_SCENARIOS: hump_scenarios(),
        PORT_SCENARIOS: port_scenarios(),
    }
    return {name: folder / f"{name}.toml" for folder, names in folders.items() for name in names}


def load_scenario(name: str, station: Station | None = None) -> tuple[Scenario, Station]:
    """`name` is a file, or a scenario that ships. A `station` overrides the scenario's own map."""
    shipped = _shipped_files()
    path = shipped.get(name, Path(name))
    if not path.suffix and not path.exists():
        raise InputError(f"{name}: is neither a file nor one of {', '.join(shipped)}")
    file = TomlFile(path, FORMAT_VERSION)
    scenario = file.convert(Scenario)
    station = station or load_map(map_of(scenario, path))
    for key, cause in mistakes_in(scenario, station):
        raise file.error(key, cause)
    return scenario, station


def map_of(scenario: Scenario, path: Path) -> Path:
    if scenario.map in NAMED_MAPS and not (path.parent / scenario.map).is_file():
        return NAMED_MAPS[scenario.map]
    return path.parent / scenario.map if scenario.map else TRAINING_YARD


def free_driving(station: Station) -> Scenario:
    """A light engine on a long, free track in the thick of any yard."""
    taken = {wagons.track for wagons in station.all(StandingWagons)}

    def merit(track: str) -> tuple[bool, float]:
        length_m = station.length_m(track)
        neighbours = (
            station.index.near(station.lines[track].point_at(length_m / 2), 40) if length_m > 100 else ()
        )
        return track not in taken, min(length_m, 400) * (1 + len(neighbours))

    track = max(station.tracks, key=merit)
    return Scenario(
        title=Text(zh="自由驾驶", en="Free driving"),
        briefing=Text(
            zh="单机，任你调度：在上方站场图排列进路，再用操纵台驾驶。",
            en="A light engine, to take where you like. Set a route on the diagram above, then drive from the desk.",
        ),
        start=Start(track=track, offset_m=station.length_m(track) / 2),
    )


def mistakes_in(scenario: Scenario, station: Station) -> Iterator[tuple[str, str]]:
    named = [("start.track", scenario.start.track, "track")]
    named += [("start.reverse", name, "turnout") for name in scenario.start.reverse]
    reaches = [("start.offset_m", scenario.start.track, scenario.start.offset_m)]
    for index, standing in enumerate(scenario.standing or ()):
        named.append((f"standing[{index}].track", standing.track, "track"))
        reaches.append((f"standing[{index}].from_m", standing.track, standing.entry.to_m))
    yield from mistakes_in_events(scenario.events, station, "events")
    yield from _faults_of_what_is_not_fitted(scenario)
    yield from _mistakes_in_plan(scenario.plan, station)
    yield from _unknown(named, station)
    for key, track, reach_m in reaches:
        if reach_m > station.length_m(track):
            yield (
                key,
                f"reaches {reach_m:g} m along track {track}, which is {station.length_m(track):.0f} m long",
            )
    if wrong := scenario.consist.consist.wrong_field():
        most = "must be fewer than" if wrong == "opposite" else "is more than"
        yield f"consist.{wrong}", f"{most} the number of wagons"
    numbers = [scenario.locomotive.number]
    for index, other in enumerate(scenario.others):
        if other.locomotive.number in numbers:
            yield f"others[{index}].locomotive.number", f"another locomotive is {other.locomotive.number} too"
        numbers.append(other.locomotive.number)
        yield from ((f"others[{index}].{key}", cause) for key, cause in mistakes_in(other.scenario, station))


def mistakes_in_events(events: Sequence[Event], station: Station, key: str) -> Iterator[tuple[str, str]]:
    kinds = {
        "start": "signal",
        "end": "signal",
        "signal": "signal",
        "turnout": "turnout",
        "derailer": "derailer",
    }
    for index, event in enumerate(events):
        at = f"{key}[{index}]"
        if isinstance(event, GiveLamp) and event.code not in lamp.NAMES:
            yield f"{at}.code", f"{event.code:#x} is not a lamp code"
        if isinstance(event, InjectFault):
            yield from _mistakes_in_fault(event, at)
        if isinstance(event, ShowHump) and event.signal not in (crest.signal for crest in station.all(Crest)):
            yield f"{at}.signal", f"{event.signal} is not the signal of a crest"
        named = [(f"{at}.{k}", getattr(event, k), kind) for k, kind in kinds.items() if hasattr(event, k)]
        yield from () if isinstance(event, Detach) else _unknown(named, station)


def _mistakes_in_fault(event: InjectFault, at: str) -> Iterator[tuple[str, str]]:
    kind = CATALOGUE[event.fault]
    if event.bearing_deg is not None and not kind.has_bearing:
        yield f"{at}.bearing_deg", f"{event.fault} has no bearing"
    if event.size is None:
        return
    if kind.size is None:
        yield f"{at}.size", f"{event.fault} has no size"
    elif not kind.size.least <= event.size <= kind.size.most:
        yield f"{at}.size", f"must be from {kind.size.least:g} to {kind.size.most:g} {kind.size.unit}"


def _faults_of_what_is_not_fitted(scenario: Scenario) -> Iterator[tuple[str, str]]:
    for index, event in enumerate(scenario.events):
        if isinstance(event, InjectFault) and not scenario.cab.has(source := CATALOGUE[event.fault].source):
            yield f"events[{index}].fault", f"{event.fault} needs `{source} = true` under [cab]"


def _unknown(named: Sequence[tuple[str, str, str]], station: Station) -> Iterator[tuple[str, str]]:
    known = {
        "track": station.tracks.keys(),
        "signal": station.signals.keys(),
        "turnout": station.turnouts.keys(),
        "derailer": {derailer.name: None for derailer in station.all(Derailer)}.keys(),
    }
    return ((key, f"the map has no {kind} {name}") for key, name, kind in named if name not in known[kind])


def _mistakes_in_plan(plan: tuple[str, ...], station: Station) -> Iterator[tuple[str, str]]:
    if not plan:
        return
    roads = Roads(station)
    for index, text in enumerate(plan):
        try:
            if roads.find(track := hook_from_cells(text).track) is None:
                yield f"plan[{index}]", f"the map has no one track {track}"
        except HookError as error:
            yield f"plan[{index}]", str(error)
