"""A frozen picture of one cycle for the DMI, which decides nothing."""

from collections.abc import Sequence
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from app.hosts.cycle import Outputs
from app.hosts.findings import SelfTestReport
from app.hosts.onboard import OnboardHost
from app.rolling_stock.consist import Consist, End
from app.station.open_line import post_at
from app.station.position import Position, Span
from app.station.station import Lies, Station
from app.station.yard_state import YardState
from app.supervision.targets import Kind

PLOT_RANGES_M = (100.0, 250.0, 500.0, 1000.0)
PLOT_POINTS = 40


class Outline(Struct, frozen=True, kw_only=True):
    """A consist on the rails."""

    locomotive: Sequence[Span]
    wagons: Sequence[Span]
    middle: Position  # of the locomotive, facing its front end
    leading_end: Position  # facing the way of the move
    way_ahead: Sequence[Span] = ()
    stop_point: Position | None = None
    name: str = ""
    stale: bool = False  # it is where it was last heard


class Profile(Struct, frozen=True):
    distances_m: Sequence[float]
    permitted_mps: Sequence[float]
    gradients: Sequence[tuple[float, float, float]]


class CabView(Struct, frozen=True, kw_only=True):
    clock: datetime
    outputs: Outputs
    yard: YardState | None
    outline: Outline | None
    profile: Profile
    kilometre: float | None = None  # the line's post at the locomotive
    recording_failed: bool = False
    self_test: SelfTestReport | None = None  # None where there is no equipment to test


def cab_view(host: OnboardHost, outputs: Outputs, clock: datetime, recording_failed: bool = False) -> CabView:
    yard = host.yard if outputs.yard is not None else None
    stop = outputs.verdict.stop
    range_m = next((r for r in PLOT_RANGES_M if stop and stop.object_m <= r), PLOT_RANGES_M[-1])
    distances_m = [range_m * index / PLOT_POINTS for index in range(PLOT_POINTS + 1)]
    if stop and 0 < stop.distance_m < range_m:
        distances_m = sorted([*distances_m, stop.distance_m])
    supervisor = host.supervisor
    middle = host.middle(outputs)
    outline = _outline(host, outputs, middle, yard.lies if yard else {}) if middle else None
    return CabView(
        clock=clock,
        outputs=outputs,
        yard=yard,
        outline=outline,
        kilometre=post_at(host.station, outline.middle) if outline else None,
        profile=Profile(distances_m, supervisor.permitted_ahead(distances_m), supervisor.gradients_ahead()),
        recording_failed=recording_failed,
    )


def outline_of(
    station: Station, lies: Lies, middle: Position, locomotive_m: float, consist: Consist, leading: End
) -> Outline:
    ends, locomotive = {}, []
    for end, outward in ((End.FRONT, middle), (End.REAR, middle.reversed())):
        spans, ends[end] = station.trace(outward, locomotive_m / 2, lies)
        locomotive += spans
    wagons, ends[consist.wagons_at] = station.trace(ends[consist.wagons_at], consist.length_m, lies)
    return Outline(
        locomotive=locomotive,
        wagons=wagons if consist.wagons else (),
        middle=middle,
        leading_end=ends[leading],
    )


def _outline(host: OnboardHost, outputs: Outputs, middle: Position, lies: Lies) -> Outline:
    verdict, length_m = outputs.verdict, host.settings.locomotive.locomotive.length_m
    outline = outline_of(
        host.station, lies, middle, length_m, outputs.longer_consist or Consist(), verdict.leading
    )
    # The crest stops the locomotive, and the wagons' way beyond it is not its own.
    if not (verdict.stop and verdict.way_known) or verdict.stop.kind is Kind.CREST:
        return outline
    way_ahead, stop_point = host.station.trace(outline.leading_end, max(verdict.stop.distance_m, 0.0), lies)
    return replace(
        outline, way_ahead=way_ahead, stop_point=stop_point if verdict.stop.distance_m > 0 else None
    )
