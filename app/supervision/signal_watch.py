"""Whether a closed signal near the leading end is ahead of it, behind it, or has just been overrun.

The end's interval cannot say. The section beyond the signal can: our first axle occupies it.
"""

from collections.abc import Callable, Collection

from msgspec import Struct
from msgspec.structs import replace

from app.rolling_stock.consist import End
from app.station.yard_state import YardState
from app.supervision.heading import ROLL_BACK_M, Heading
from app.supervision.outlook import SignalPost
from app.supervision.targets import Kind
from app.supervision.way import Way

NEAR_M = 30.0
EARLY_M = 5.0  # no other move is so close ahead, so a section entered this early is entered by us
DRAWN_BACK_M = 0.5
NOISE_M = 1.0  # by which the fixes move a standing end about
CYCLE_M = 0.3  # by which the wheels and the position may differ over one cycle


class _Seen(Struct):
    """A signal as it last was. Distances are on the odometer, towards `end`."""

    end: End
    run_m: float
    closed: bool
    clear: bool  # the section beyond it
    passed_m: float | None = None  # where it was passed with authority
    reached_m: float | None = None  # where the furthest end reaches it, if it was closed while surely ahead
    entered_on_time: bool = (
        False  # under an open signal, its section was occupied just as this end reached it
    )
    holds: bool = False  # it has been a stop for the consist as it now stands


class SignalWatch:
    """For one consist that the train may be."""

    def __init__(
        self,
        heading: Heading,
        is_lifted: Callable[[str], bool],
        as_entered: bool = False,
        suspected: bool = False,
    ) -> None:
        """A signal `is_lifted` if something other than its aspect lets it be passed.

        An end is `suspected` only beyond signals that were white, though they may have closed in the same report.
        """
        self._heading, self._is_lifted = heading, is_lifted
        self._as_entered, self._suspected = as_entered, suspected
        self._seen: dict[str, _Seen] = {}
        self.overrun: str | None = None  # in this cycle
        self.shown = False  # by the section beyond it, and not by the distance alone

    @property
    def closed_by_its_wheels(self) -> set[str]:
        return {name for name, seen in self._seen.items() if seen.entered_on_time and seen.closed}

    def forget(self, ends: Collection[End] = tuple(End)) -> None:
        self._seen = {name: seen for name, seen in self._seen.items() if seen.end not in ends}

    def review(self, ways: list[Way], yard: YardState | None, fresh: bool) -> list[Way]:
        """The same ways, with the signals that are targets. A `yard` that is not `fresh` proves no overrun."""
        self.overrun = None
        if self._seen:
            self._drop_stale()
        near = [(way, post) for way in ways for post in _posts_near(way)]
        if not near:
            return ways
        before, leading = self._seen.copy(), self._heading.leading
        # Where several places share a signal, the one that has come least far decides.
        for way, post in sorted(near, key=_beyond_m, reverse=True) if len(near) > 1 else near:
            last = before.get(post.name)
            self._seen[post.name] = self._see(
                way, post, last if last and last.end is leading else None, yard, fresh
            )
        for way, post in near:
            ways = [self._corrected(each, post) if each.extent is way.extent else each for each in ways]
        return ways

    def _drop_stale(self) -> None:
        """What is known of a signal outlasts a roll-back, but not drawing back from it."""
        odometer_m = self._heading.odometer_m
        self._seen = {
            name: seen
            for name, seen in self._seen.items()
            if abs(odometer_m * seen.end - seen.run_m) <= ROLL_BACK_M
            and (seen.passed_m is None or odometer_m * seen.end >= seen.passed_m - DRAWN_BACK_M)
        }

    def _see(
        self, way: Way, post: SignalPost, last: _Seen | None, yard: YardState | None, fresh: bool
    ) -> _Seen:
        heading, extent = self._heading, way.extent
        clear = yard is not None and post.shows_clear(yard)
        seen = _Seen(heading.leading, heading.run_m, post.closed and not self._is_lifted(post.name), clear)
        moving = heading.unreported_m > 0
        entered = moving and yard is not None and last is not None and last.clear and not clear
        behind = post.at_m < extent.nearest_m
        if post.at_m <= extent.furthest_m + EARLY_M and (not clear or behind):
            seen.passed_m = last.passed_m if last else None
            was_open = not seen.closed or (not last.closed if last else self._suspected and behind)
            if seen.passed_m is None and was_open and _has_passed(way, post, seen, entered, moving):
                seen.passed_m = seen.run_m
        if seen.passed_m is not None:
            on_time = entered and post.at_m >= extent.nearest_m - heading.unreported_m - EARLY_M
            seen.entered_on_time = not clear and (on_time or bool(last and last.entered_on_time))
        if seen.closed and clear and fresh and self._should_have_entered(way, post):
            seen.passed_m = None
        if seen.closed and seen.passed_m is None and fresh:
            self._watch_closed(way, post, seen, last.reached_m if last else None, entered)
            seen.holds = not heading.speed_mps and post.at_m >= extent.nearest_m - NOISE_M * bool(
                last and last.holds
            )
        return seen

    def _should_have_entered(self, way: Way, post: SignalPost) -> bool:
        """Whether only entered wagons are beyond the signal, and so far that its section would have shown them."""
        shown_m = way.extent.nearest_m - max(self._heading.unreported_m, 0.0) - EARLY_M
        return self._as_entered and way.antenna_m + way.error_m <= post.at_m < shown_m

    def _watch_closed(
        self, way: Way, post: SignalPost, seen: _Seen, reached_m: float | None, entered: bool
    ) -> None:
        _, nearest_m, furthest_m = way.extent
        # Wagons that were entered may not be there, so a clear section counts for more than they do.
        least_m = min(nearest_m, way.antenna_m + way.error_m) if self._as_entered else nearest_m
        if post.at_m > furthest_m:
            reached_m = seen.run_m + post.at_m - furthest_m
        elif reached_m is None and seen.clear and post.at_m >= least_m:
            reached_m = seen.run_m
        elif reached_m is not None:
            beyond_m = seen.run_m - reached_m  # by the wheels, so a corrected position overruns nothing
            if seen.clear:
                overrun = beyond_m > furthest_m - nearest_m + self._heading.unreported_m + EARLY_M
            else:
                overrun = beyond_m >= -CYCLE_M and (entered or post.at_m < nearest_m)
                reached_m = reached_m if overrun or post.at_m >= nearest_m else None
            if overrun:
                self.overrun, self.shown = post.name, entered
        seen.reached_m = reached_m

    def _corrected(self, way: Way, post: SignalPost) -> Way:
        seen, nearest_m, outlook = self._seen[post.name], way.extent.nearest_m, way.outlook
        passed = seen.passed_m is not None and post.at_m >= nearest_m
        still_ahead = (seen.holds or (seen.reached_m is not None and seen.clear)) and post.at_m < nearest_m
        if not (passed or still_ahead):
            return way
        own = [stop for stop in outlook.stops if stop.kind is Kind.SIGNAL and stop.name == post.name]
        way = way.past_signals([post.name])
        if not still_ahead:
            return way
        way = way.with_stops([replace(stop, at_m=nearest_m) for stop in own])
        signals = sorted([*way.outlook.signals, (nearest_m, post.name)])
        return replace(way, outlook=replace(way.outlook, signals=signals))


def _posts_near(way: Way) -> list[SignalPost]:
    """From just behind the locomotive to just beyond the leading end."""
    from_m, to_m = way.antenna_m - way.error_m - NEAR_M, way.extent.furthest_m + NEAR_M
    return [post for post in way.outlook.posts if from_m <= post.at_m <= to_m]


def _beyond_m(pair: tuple[Way, SignalPost]) -> float:
    return pair[0].extent.furthest_m - pair[1].at_m


def _has_passed(way: Way, post: SignalPost, seen: _Seen, entered: bool, moving: bool) -> bool:
    """For a signal that is open, or was until this cycle."""
    if entered or (post.at_m < way.extent.nearest_m and (moving or not seen.clear)):
        return True
    # It has closed, and its section could not show us entering: the likely place of the end has to do.
    return seen.closed and moving and post.at_m <= way.extent.lead_m
