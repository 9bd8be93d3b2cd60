"""What a locomotive tells the ground of itself (VSTR 7.2.3). Values are rounded, so that one at rest costs nothing."""

import math

from msgspec import Struct

from app.control.hump import HumpView
from app.control.picture import Condition, DrivingView
from app.hosts.cycle import Outputs
from app.hosts.grounds import Grounds
from app.hosts.onboard import OnboardHost
from app.protocols.driving import DrivingMode
from app.protocols.neighbours import Whereabouts
from app.protocols.orders import Compliance
from app.rolling_stock.consist import Consist, End
from app.station.features import Lie
from app.station.position import Position
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.units import from_kmh, to_kmh


class DrivingReport(Struct, frozen=True, kw_only=True, array_like=True):
    mode: DrivingMode = DrivingMode.MANUAL
    obeying: bool = False  # it is under automatic control, and lacks nothing but perhaps a command to move
    hump_serial: int | None = None  # of the hump system's order that it holds
    crest_m: int | None = None


class LocomotiveReport(Struct, frozen=True, kw_only=True, array_like=True):
    """Faults, stops and unlocks go by name, so that a reader which lacks one still takes the report."""

    type: str
    length_m: float
    mode: Mode
    consist: Consist | None = None
    faults: tuple[str, ...] = ()
    level: Level = Level.NONE
    lamp_code: int | None = None
    leading: End = End.FRONT
    middle: Position | None = None  # facing the front end
    speed_mps: float | None = None
    permitted_mps: float = 0.0
    signal: tuple[str, int] | None = None  # the next one, and how many metres
    stop: tuple[str, str, int] | None = None  # its kind, its name, and how many metres to the stop point
    satellite_time_s: int | None = None  # since 1970
    compliance: Compliance = Compliance()
    longer_consist: Consist | None = None  # while a hook is unconfirmed
    astray: bool = False  # the route that is set does not lead to the next hook
    driving: DrivingReport | None = None  # None under manual driving away from a hump
    by_rtk: bool = False
    granted: tuple[str, ...] = ()
    grounds: Grounds | None = None
    lies: tuple[tuple[str, Lie], ...] = ()  # of turnouts with no indication, as the cab knows them
    whereabouts: Whereabouts | None = None


def locomotive_report(host: OnboardHost, outputs: Outputs) -> LocomotiveReport:
    engine, verdict, estimate = host.settings.locomotive, outputs.verdict, outputs.estimate
    middle, stop, utc = host.middle(outputs), verdict.stop, estimate.fix.utc if estimate.fix else None
    return LocomotiveReport(
        type=engine.type,
        length_m=engine.locomotive.length_m,
        mode=verdict.mode,
        consist=outputs.consist,
        faults=verdict.faults,
        level=verdict.level,
        lamp_code=outputs.lamp_code,
        leading=verdict.leading,
        middle=middle._replace(offset_m=math.floor(middle.offset_m * 4) / 4) if middle else None,
        speed_mps=math.ceil(abs(estimate.motion.speed_mps) * 32) / 32 if estimate.motion else None,
        permitted_mps=from_kmh(math.floor(to_kmh(verdict.ladder.permitted) * 2 + 1e-6) / 2),
        signal=(verdict.signal[0], math.floor(verdict.signal[1])) if verdict.signal else None,
        stop=(stop.kind, stop.name, math.floor(stop.distance_m)) if stop else None,
        satellite_time_s=int(utc.timestamp()) if utc else None,
        compliance=host.duty.compliance,
        longer_consist=None if outputs.longer_consist is outputs.consist else outputs.longer_consist,
        astray=Notice.WRONG_ROUTE in verdict.notices,
        driving=_driving_report(outputs.driving, outputs.hump),
        by_rtk=estimate.by_rtk,
        granted=verdict.granted,
        grounds=outputs.grounds,
        lies=verdict.lies,
        whereabouts=host.supervisor.whereabouts(estimate, host.duty.work.left()),
    )


def _driving_report(driving: DrivingView | None, hump: HumpView | None) -> DrivingReport | None:
    if not (driving or hump):
        return None
    return DrivingReport(
        mode=driving.mode if driving else DrivingMode.MANUAL,
        obeying=driving is not None and set(driving.lacking) <= {Condition.COMMAND},
        hump_serial=hump.order.serial if hump and hump.order else None,
        crest_m=round(hump.crest_m) if hump and hump.crest_m is not None else None,
    )
