"""Every consist that the train may be. The entry is a claim, so whatever else fits the evidence is supervised too."""

from collections.abc import Callable, Mapping, Sequence
from enum import IntEnum, auto

from app.positioning.estimate import Interval
from app.rolling_stock.consist import Consist, End
from app.rolling_stock.vehicles import Locomotive, Wagon
from app.station.features import StandingWagons
from app.station.yard_state import YardState
from app.supervision.coupling import Coupling
from app.supervision.detached import Detached
from app.supervision.doubts import Doubts
from app.supervision.entry_check import LIGHT, EntryCheck
from app.supervision.formation import Doubt, Formation
from app.supervision.former_end import FormerEnd
from app.supervision.heading import Heading
from app.supervision.rules import Rules
from app.supervision.signal_watch import SignalWatch
from app.supervision.tail_gauge import SAME_LENGTH_M, TailGauge
from app.supervision.way import Body, Way, WayFinder


class Basis(IntEnum):
    """For thinking that the train may be a certain consist."""

    ENTRY = auto()
    HOOK = auto()  # of a plan, not yet confirmed
    COUPLING = auto()  # to listed wagons
    OTHER_END = auto()  # the entered end has been challenged
    OCCUPANCY = auto()  # a section was entered too soon or cleared too late
    FORMER_END = auto()  # a new entry has reached over a stop
    DETACHED = auto()  # a new entry has left wagons out, and the consist has not drawn away from them


KNOWN_WAGONS = (Basis.HOOK, Basis.COUPLING, Basis.DETACHED)


class PossibleConsists:
    def __init__(
        self,
        finder: WayFinder,
        heading: Heading,
        vehicles: tuple[Locomotive, Wagon, Body],
        rules: Rules,
        is_lifted: Callable[[str], bool],
        with_more_stops: Callable[[list[Way]], list[Way]] = list,
    ) -> None:
        """`with_more_stops` adds those that change too often to be kept in an outlook."""
        self._with_more_stops = with_more_stops
        self._finder, self._heading, self._rules, self._is_lifted = finder, heading, rules, is_lifted
        self._locomotive, self._wagon, self._body = vehicles
        self._coupling = Coupling(heading, self._wagon)
        self._gauge, self._former = TailGauge(), FormerEnd(heading)
        self._detached = Detached(heading)
        self._kept: dict[Basis, tuple[Formation, SignalWatch]] = {}
        self._intervals: Sequence[Interval] = ()
        self._yard: YardState | None = None
        self._fresh = False
        self.check = EntryCheck(heading, self._body, rules.distances)
        self.entered: Consist | None = None
        self._entered_reach_m = self._least_reach_m(LIGHT)
        self.formations: dict[Basis, Formation] = {}
        self.ways: list[Way] = []  # of them all
        self.overrun: str | None = None  # the closed signal that has been passed in this cycle
        self.longest = self._add(Basis.ENTRY, LIGHT, [])  # of those whose wagons are known

    @property
    def has_coupled(self) -> bool:
        return bool(self._coupling.cuts)

    @property
    def may_have_coupled(self) -> bool:
        return self.has_coupled or self._coupling.touching

    @property
    def with_detached(self) -> Formation | None:
        """The consist as it was before an entry, while the wagons that it left out would lead."""
        return self.formations.get(Basis.DETACHED)

    @property
    def doubts(self) -> Doubts:
        shown = tuple(each for each in self.check.length.suspicions.items() if each[1].confirmed)
        return Doubts(lengths=shown, detached=self._detached.former)

    def resume(self, doubts: Doubts) -> None:
        self.check.length.suspicions.update(doubts.lengths)
        self._detached.resume(doubts.detached)

    def least_reach_m(self, doubt: Doubt | None) -> Mapping[End, float]:
        """From the antenna to each end, if a hook that is in `doubt` has left wagons behind."""
        if doubt is None:
            return self._entered_reach_m
        after_m = self._least_reach_m(doubt.consist)
        return {end: min(reach_m, after_m[end]) for end, reach_m in self._entered_reach_m.items()}

    def with_coupled(self) -> Consist | None:
        return self.entered and self._coupling.consist(self.entered, self._coupling.cuts)

    def enter(self, consist: Consist, by_driver: bool) -> None:
        """A consist that follows from a plan's hook has its end from the coupling move itself."""
        before = self.entered
        self._detached.entered(before if by_driver and not self.check.faults() else None, consist)
        if by_driver:
            met = {cut.end for cut in self._coupling.cuts}
            self.check.end.entered(before, consist, met, left=self.check.length.too_short)
            self._keep_former_end(self.with_coupled() or consist, consist)
        elif not (before and before.wagons and consist.wagons):
            self.check.end.settle(proved=False)
        self.check.accept(consist, by_driver)
        if by_driver and before:
            for end in End:
                self.check.hold_against_the_list(end, self._coupling.listed_m(before, consist, end))
        self._coupling.entered(consist.wagons - (before or LIGHT).wagons)
        changed = [end for end in End if before and before.length_at(end) != consist.length_at(end)]
        for _, watch in self._kept.values():  # such an end is somewhere else, though it has not moved there
            watch.forget(changed)
        self.entered, self._entered_reach_m = consist, self._least_reach_m(consist)

    def find_ways(
        self,
        intervals: Sequence[Interval],
        yard: YardState | None,
        fresh: bool,
        listed: Sequence[StandingWagons],
        doubt: Doubt | None,
    ) -> None:
        self._intervals, self._yard, self._fresh = intervals, yard, fresh
        self.formations, self.ways, self.overrun = {}, [], None
        consist, coupling, check = self.entered or LIGHT, self._coupling, self.check
        # While the consist may have changed, what was measured may not have been the one that was entered.
        longest_m = None if doubt or coupling.cuts else check.length.longest_m(consist.wagons_at)
        ways = self._ways(Basis.ENTRY, consist, coupling.standing(listed), longest_m)
        self.longest = self._add(Basis.ENTRY, consist, ways)
        if doubt and doubt.consist != consist:
            self._add_known(Basis.HOOK, doubt.consist, self._ways(Basis.HOOK, doubt.consist, doubt.standing))
        if self.entered and (listed or coupling.cuts or coupling.touching):
            self._follow_coupling(consist, ways, listed)
        if check.end.challenged and (others := check.challenged_ways(ways)):
            self._add(Basis.OTHER_END, consist.at_the_other_end(), others)
        if check.length.suspicions and (others := check.suspected_ways(ways)):
            self._add(Basis.OCCUPANCY, self.longest.consist, others)
        if others := self._former.ways(ways):
            self._add(Basis.FORMER_END, consist, others)
        self._follow_detached(ways, coupling.standing(listed))
        if len(self.formations) > 1:
            self._drop_signals_closed_by_known_wagons()
        if len(self._kept) > len(self.formations):
            self._kept = {basis: self._kept[basis] for basis in self.formations}

    def measure(self, now_s: float, sure: bool, yard: YardState | None) -> float | None:
        """Holds the consist against the track circuits. Returns the wagons' length, if just gauged at the tail."""
        heading, longest, entered = self._heading, self.longest, self.entered
        way, tail = longest.ways[0] if sure and entered else None, heading.leading.other
        in_doubt = Basis.HOOK in self.formations or self.has_coupled
        self.check.watch(now_s, way, yard, in_doubt)
        if way and yard and (detached := self.with_detached):
            self._detached.hold_against(detached.ways[0], yard, self.check.length)
        own_m, bare = self._body.reach_m(LIGHT, tail), not longest.consist.is_propelled(tail)
        measured_m = self._gauge.watch(way, yard, own_m, bare, heading.speed_mps)
        as_entered = (
            entered and measured_m is not None and abs(measured_m - entered.length_at(tail)) <= SAME_LENGTH_M
        )
        if as_entered and all(cut.end is tail for cut in self._coupling.cuts):
            self._coupling.left_behind()
        return measured_m

    def _drop_signals_closed_by_known_wagons(self) -> None:
        """A section that is entered just as wagons in doubt would reach it shows that they are there."""
        watches = (self._kept[basis][1] for basis in KNOWN_WAGONS if basis in self.formations)
        if not (passed := {name for watch in watches for name in watch.closed_by_its_wheels}):
            return
        for formation in self.formations.values():
            formation.ways = [way.past_signals(passed) for way in formation.ways]
        self.ways = [way for formation in self.formations.values() for way in formation.ways]
        self.overrun = None if self.overrun in passed else self.overrun

    def _least_reach_m(self, consist: Consist) -> dict[End, float]:
        return {end: self._body.reach_bounds_m(consist, end, self._rules.distances)[0] for end in End}

    def _keep_former_end(self, former: Consist, consist: Consist) -> None:
        for end in End:
            if consist.length_at(end) > former.length_at(end):
                self._former.grown_from(end, *self._body.reach_bounds_m(former, end, self._rules.distances))

    def _follow_detached(self, ways: list[Way], standing: Sequence[StandingWagons]) -> None:
        """Where the detached wagons have been listed too, they count once."""
        if former := self._detached.leading():
            reach_m = self._body.reach_m(former, self._heading.leading) - SAME_LENGTH_M
            own = [
                cut
                for way in ways
                for near_m, _, cut in way.outlook.listed
                if near_m < way.antenna_m + reach_m
            ]
            others = [cut for cut in standing if cut not in own]
            self._add(Basis.DETACHED, former, self._ways(Basis.DETACHED, former, others))

    def _follow_coupling(self, entered: Consist, ways: list[Way], listed: Sequence[StandingWagons]) -> None:
        """Wagons that are still being closed on count by their mass. Their length counts as that of standing ones."""
        coupling = self._coupling
        if closed_on := [cut for cut in coupling.cuts if not cut.closing_m]:
            consist = coupling.consist(entered, closed_on)
            ways = self._ways(Basis.COUPLING, consist, coupling.standing(listed, closed_on))
        if coupling.cuts:
            self._add_known(Basis.COUPLING, coupling.consist(entered, coupling.cuts), ways)
        coupling.follow(ways, listed)

    def _ways(
        self,
        basis: Basis,
        consist: Consist,
        standing: Sequence[StandingWagons],
        longest_m: float | None = None,
    ) -> list[Way]:
        leading = self._heading.leading
        return self._finder.ways(
            self._intervals, consist, leading, self._yard, standing, {}, basis, longest_m
        )

    def _add_known(self, basis: Basis, consist: Consist, ways: list[Way]) -> None:
        formation, longest = self._add(basis, consist, ways), self.longest.consist
        if (consist.length_m, consist.wagons) > (longest.length_m, longest.wagons):
            self.longest = formation

    def _new_watch(self, basis: Basis) -> SignalWatch:
        return SignalWatch(self._heading, self._is_lifted, basis is Basis.ENTRY, basis is Basis.OCCUPANCY)

    def _add(self, basis: Basis, consist: Consist, ways: list[Way]) -> Formation:
        kept = self._kept.get(basis)
        if not kept or (kept[0].consist is not consist and kept[0].consist != consist):
            watch = kept[1] if kept else self._new_watch(basis)
            self._kept[basis] = kept = Formation(consist, self._locomotive, self._wagon, self._rules), watch
        formation, watch = kept
        formation.ways = self._with_more_stops(watch.review(ways, self._yard, self._fresh))
        # Wagons that only may be there overrun a signal only if its section says so.
        if watch.overrun and (basis is Basis.ENTRY or watch.shown):
            self.overrun = watch.overrun
        self.formations[basis] = formation
        self.ways += formation.ways
        return formation
