"""溜放: the consist gains speed, the shunter lifts a coupler, and the cut rolls on while the rest is braked."""

import math
from collections.abc import Iterator, Sequence

from app.protocols.lamp import LampCode
from app.rolling_stock.consist import Consist, End
from app.station.position import Span
from app.station.reach import hull, in_whole_metres
from app.station.station import Station
from app.supervision.heading import Heading
from app.supervision.targets import Kind, Stop
from app.supervision.way import Way

LEAST_MPS = 1.0  # a cut that is let go any slower stays with the consist
LEAST_SLOWING_MPS2 = 0.012
LONGEST_ROLL_S = 300.0
PARTED_MPS = 0.15  # below the top speed, the consist is falling behind the cut


class KickWatch:
    def __init__(self, station: Station, heading: Heading, safety_m: float) -> None:
        self._station, self._heading, self._safety_m = station, heading, safety_m
        self._before_the_cut: set[str] = set()  # the signals that were still ahead when it left
        self._top_mps: float | None = None  # since the signal, until the consist has stopped
        self._until_s = -math.inf
        self._signalled = False
        self.end = End.FRONT
        self.is_gaining = False  # so the cut has not left yet
        self.is_rolling = False  # a cut may be, and it occupies sections as our own wagons would
        self.unentered = False  # the consist has not been entered since
        self.path: tuple[Span, ...] = ()  # that the cut may be on, while it rolls

    @property
    def is_called(self) -> bool:
        return self._top_mps is not None

    @property
    def follows_the_cut(self) -> bool:
        """The kick is over, and the consist is heading after wagons that may be anywhere on their way."""
        return self.is_rolling and not self.is_called and self._heading.leading is self.end

    def follow(
        self, now_s: float, lamp_code: int | None, consist: Consist | None, ways: Sequence[Way]
    ) -> None:
        heading, signalled = self._heading, lamp_code == LampCode.KICK
        if signalled and not self._signalled:
            self._top_mps = 0.0
        self._signalled, self.is_gaining = signalled, False
        if self._top_mps is not None and consist:
            speed_mps = heading.speed_mps * consist.is_propelled(heading.leading)
            if speed_mps >= max(self._top_mps - PARTED_MPS, LEAST_MPS):
                self._before_the_cut = {name for way in ways for name in _signals_ahead(way)}
            self._follow_the_run(now_s, speed_mps)
        self.is_rolling = now_s < self._until_s
        if not self.is_rolling:
            self.path = ()
        elif self.is_gaining:
            self.path = in_whole_metres(
                self._station, hull(span for way in ways for span in self._path_on(way))
            )

    def consist_changed(self) -> None:
        self.unentered, self._before_the_cut = False, set()

    def review(self, ways: list[Way]) -> list[Way]:
        """The same ways, with a stop at once for a signal that the cut may have closed in the consist's face."""
        if not (self._before_the_cut and self._heading.leading is self.end):
            return ways
        return [self._with_closed_signals(way) for way in ways]

    def _with_closed_signals(self, way: Way) -> Way:
        """Nobody has said how many wagons left, so only the locomotive's own place shows that one is passed."""
        doubted = self._before_the_cut.difference(_signals_ahead(way))
        stops = [
            Stop(way.extent.nearest_m, Kind.SIGNAL, post.name, self._safety_m)
            for post in way.outlook.posts
            if post.closed and post.name in doubted and post.at_m >= way.antenna_m - way.error_m
        ]
        return way.with_stops(stops)

    def _path_on(self, way: Way) -> Iterator[Span]:
        """From the locomotive, as far as a good runner goes before any wagons or closed signal."""
        station, outlook, lead_m = self._station, way.outlook, way.extent.furthest_m
        ends_m = [stop.at_m for stop in outlook.stops if stop.kind is Kind.SIGNAL]
        ends_m += [near_m for near_m, _, _ in outlook.wagons]
        free_m = lead_m + self._heading.speed_mps**2 / LEAST_SLOWING_MPS2
        until_m = min([free_m, *(at_m for at_m in ends_m if at_m > lead_m)])
        for start_m, leg in outlook.legs:
            low_m, high_m = (
                max(way.antenna_m - start_m, 0.0),
                min(until_m - start_m, station.length_m(leg.track)),
            )
            if low_m < high_m:
                yield Span(
                    leg.track, *(station.position_on(leg, run_m).offset_m for run_m in (low_m, high_m))
                )

    def _follow_the_run(self, now_s: float, speed_mps: float) -> None:
        top_mps = self._top_mps or 0.0
        if speed_mps > top_mps:
            self._top_mps, self.end, self.is_gaining = speed_mps, self._heading.leading, True
            if speed_mps >= LEAST_MPS:
                self._until_s = now_s + min(speed_mps / LEAST_SLOWING_MPS2, LONGEST_ROLL_S)
        elif not speed_mps and (top_mps >= LEAST_MPS or not self._signalled):
            self._top_mps, self.unentered = None, self.unentered or top_mps >= LEAST_MPS


def _signals_ahead(way: Way) -> Iterator[str]:
    return (name for at_m, name in way.outlook.signals if at_m >= way.extent.nearest_m)
