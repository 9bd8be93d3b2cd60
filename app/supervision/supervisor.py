"""One cycle of supervision (VSTR 7.3): from a situation to a verdict."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from app.positioning.estimate import Estimate, State
from app.protocols.lamp import LampFrame
from app.protocols.neighbours import Whereabouts
from app.rolling_stock.consist import Consist, End
from app.rolling_stock.vehicles import Locomotive, Wagon
from app.station.features import Lie
from app.station.position import Span
from app.station.station import Lies, Station
from app.station.yard_state import YardState
from app.supervision.announcer import Announcer
from app.supervision.demands import Demands, worst_speed
from app.supervision.doubts import Doubts
from app.supervision.envelope import Envelope, first_stop, permitted_along, time_to_braking_s
from app.supervision.fault_reactions import FaultReactions
from app.supervision.faults import PROMPTS, YARD_FAULTS
from app.supervision.formation import Formation, worse_of
from app.supervision.heading import UNDER_WAY_MPS, Heading
from app.supervision.humping import Humping
from app.supervision.ladder import Ladder, Level
from app.supervision.lamp_orders import LampOrders
from app.supervision.landmarks import Imposed
from app.supervision.lost_route import LostRoute
from app.supervision.notices import Notice
from app.supervision.possible_consists import PossibleConsists
from app.supervision.restrictor import Restrictor
from app.supervision.reverser_key import ReverserKey
from app.supervision.rules import Rules
from app.supervision.section_work import SectionWork, WorkWatch
from app.supervision.situation import Cause, Situation, Verdict
from app.supervision.targets import Kind, Restriction
from app.supervision.trip import Trip
from app.supervision.unlock_effects import UnlockEffects
from app.supervision.unlocks import Unlock, Unlocks
from app.supervision.unproved_turnouts import UnprovedTurnouts
from app.supervision.way import Body, Way, WayFinder
from app.supervision.whereabouts import Claim
from app.supervision.yard_notices import YardNotices
from app.supervision.yard_work import YardWork

FRESH_S = 2.0  # a yard state that is older says nothing of where our wheels are
NO_CONSIST = Restriction(kind=Kind.SHUNTING, speed_mps=0.0, hardest=Level.SERVICE)


class Supervisor:
    def __init__(
        self, station: Station, locomotive: Locomotive, wagon: Wagon, body: Body, rules: Rules
    ) -> None:
        self._rules = rules
        self._way_finder = WayFinder(station, body, rules)
        self._unlocks = Unlocks(rules)
        self.lamp = LampOrders(rules)
        self._faults = FaultReactions(rules, self.lamp)
        self._alarms, self._modes = self._faults.alarms, self._faults.modes
        self._heading, self._trip, self._claim = Heading(), Trip(), Claim()
        self._body = body
        self.yard_work = work = YardWork(station, self._heading, rules)
        self._consists = PossibleConsists(
            self._way_finder,
            self._heading,
            (locomotive, wagon, body),
            rules,
            self._is_lifted,
            work.with_stops,
        )
        self._turnouts = UnprovedTurnouts(station, self._heading, rules.unlocks.lie_m)
        self._unlock_effects = UnlockEffects(rules, self._unlocks, self._trip, self._turnouts, work)
        self._yard_notices = YardNotices(station, rules.distances.horn_m)
        self._work = WorkWatch(station, locomotive.self_propelled)
        self._demands, self._reverser = Demands(rules), ReverserKey()
        self._formations = [self._consists.longest]
        self._humping: Humping | None = None
        self.leading = End.FRONT
        self._resumed = False
        self.consist: Consist | None = None
        self.offered_consist: Consist | None = None
        self.measured_m: float | None = None  # the wagons at the tail, in a cycle in which they were gauged
        self.announcer = Announcer()
        self._lost_route = LostRoute(station)
        self._restrictor = Restrictor(rules, body, self._heading, self._unlocks, self.lamp, self._lost_route)

    def resume(
        self,
        consist: Consist | None,
        emergency_handsets: Iterable[int],
        passed_signal: str | None = None,
        challenged_end: End | None = None,
        doubts: Doubts | None = None,
    ) -> None:
        """After a power cut, the brake is held until the driver has confirmed what was known before it."""
        self._resumed, self.offered_consist = True, consist
        self.lamp.emergencies.update(emergency_handsets)
        self._consists.check.end.doubted = challenged_end
        if doubts:
            self._consists.resume(doubts)
        if passed_signal:
            self._trip.trip(passed_signal)

    def enter_consist(self, consist: Consist) -> None:
        self._resumed, self.offered_consist = False, None
        self._take(consist, by_driver=True)

    def change_consist(self, consist: Consist) -> None:
        """As a plan's hook has left it."""
        self._take(consist, by_driver=False)

    def enter_work(self, now_s: float, work: SectionWork) -> bool:
        if accepted := self._work.enter(now_s, work):
            self._way_finder.protect(self._work.points)
        return accepted

    def impose(self, imposed: Imposed) -> None:
        self._way_finder.impose(imposed)

    def unlock(self, unlock: Unlock, target: str) -> bool:
        return self._unlock_effects.grant(unlock, target, self._consists.ways)

    def confirm_lie(self, turnout: str, lie: Lie) -> bool:
        return self._turnouts.confirm(turnout, lie)

    @property
    def known_lies(self) -> Lies:
        """Of turnouts with no indication."""
        return self._turnouts.lies

    def acknowledge(self, now_s: float) -> None:
        """The 确认 key: takes in every alarm, and releases a brake that may be released."""
        self._alarms.acknowledge(now_s)
        self._demands.acknowledge()

    @property
    def way(self) -> Way | None:
        """None unless the consist can be in just one place."""
        ways = self._consists.longest.ways
        return ways[0] if len(ways) == 1 else None

    @property
    def longest_consist(self) -> Consist | None:
        return self.consist and self._consists.longest.consist

    @property
    def coupled_consist(self) -> Consist | None:
        """As entered, with the listed wagons that it has met since."""
        return self._consists.with_coupled() if self._consists.has_coupled else self.consist

    @property
    def passed_signal(self) -> str | None:
        """The closed signal for which the brake is held."""
        return self._trip.signal

    @property
    def challenged_end(self) -> End | None:
        """The end at which the wagons were entered, while the evidence is against it."""
        check = self._consists.check.end
        return self.consist.wagons_at if self.consist and check.challenged else check.doubted

    @property
    def doubts(self) -> Doubts:
        return self._consists.doubts

    def whereabouts(
        self, estimate: Estimate, left: Sequence[Span] = (), number: str = ""
    ) -> Whereabouts | None:
        """Wagons may have been `left` by a hook that is not yet ticked."""
        unproved = self.challenged_end or self._consists.check.end.unsupported or estimate.facing_unproved
        unsure = self.offered_consist or (self.consist if unproved else None)
        either_end_m = unsure.length_m + self._body.length_m if unsure and unsure.wagons else 0.0
        where = self._claim.whereabouts(estimate, self._formations, self.leading, either_end_m, number)
        return where and replace(where, loose=(*left, *self.yard_work.kick.path))

    @property
    def restrictions(self) -> list[Restriction]:
        if len(self._formations) == 1:  # as it nearly always is
            return self._formations[0].restrictions.copy()
        return [restriction for formation in self._formations for restriction in formation.restrictions]

    @property
    def permitted_otherwise_mps(self) -> float | None:
        """For the consists that are supervised beside the entered one, if there are any."""
        return worse_of(others)[1].ladder.permitted if (others := self._formations[1:]) else None

    def receive_lamp(self, now_s: float, frame: LampFrame) -> None:
        if notice := self.lamp.receive(now_s, frame):
            self.announcer.post(now_s, notice)

    def step(self, now_s: float, situation: Situation) -> Verdict:
        estimate = situation.estimate
        self._claim.now_s = now_s
        self._review_faults(now_s, situation)
        self._follow(now_s, situation)
        if self._reverser.confirms(now_s, situation.handle, estimate.motion) and self._modes.withdrawn:
            self.acknowledge(now_s)
        if self._work.follow(estimate):
            self._way_finder.protect(())
        yard = situation.yard if self._modes.supervises_signals(situation.faults) else None
        self._lost_route.follow(now_s, yard, situation.yard_age_s, before := self.restrictions)
        self._way_finder.hold(self._lost_route.lies)
        self._follow_turnouts(now_s, situation)
        self.yard_work.set_back.follow(self.way, None if situation.humping else yard)
        looks_out = self._faults.drives_without_ground
        self.yard_work.follow_others(now_s, situation, yard, self.known_lies, looks_out)
        self._find_ways(now_s, situation, yard)
        self._unlock_effects.offer(situation, self._heading, self._consists)
        general = self._general_restrictions(now_s)
        sudden = self.yard_work.sudden_limits(situation, self.consist, before)
        self._formations = self._restrictor.restrict(now_s, situation, self._consists, general, sudden)
        governing, envelope = worse_of(self._formations)
        level = self._intervene(now_s, situation, envelope.ladder)
        return self._verdict(now_s, situation, governing, envelope, level, yard)

    def permitted_ahead(self, distances_m: Sequence[float]) -> list[float]:
        profiles = [permitted_along(f.restrictions, f.curves, distances_m, f.later) for f in self._formations]
        return [min(speeds) for speeds in zip(*profiles, strict=True)]

    def gradients_ahead(self) -> list[tuple[float, float, float]]:
        """From, to and ‰, measured from the leading end."""
        return list(self._consists.longest.gradients_ahead())

    def _take(self, consist: Consist, by_driver: bool) -> None:
        self.consist = consist
        self._consists.enter(consist, by_driver)
        self.yard_work.consist_changed()

    def _is_lifted(self, signal: str) -> bool:
        """A hump signal shows green or closes under the wagons, and has rules of its own."""
        return self._unlocks.passes_signal(signal) or bool(self._humping and self._humping.signal == signal)

    def _follow_turnouts(self, now_s: float, situation: Situation) -> None:
        estimate, turnouts = situation.estimate, self._turnouts
        sure = estimate.state is State.LOCATED and estimate.oriented
        turnouts.follow(
            estimate.intervals[0].position if sure else None,
            self._consists.least_reach_m(situation.doubt),
            estimate.biased,
        )
        self._way_finder.claim(turnouts.lies)
        if turnouts.misreported:
            self.announcer.post(now_s, Notice.LIE_MISREPORTED)
        if self._yard_notices.newly_fouled(self._way_finder.fouled_by(situation.standing)):
            self.announcer.post(now_s, Notice.WAGONS_FOUL)

    def _find_ways(self, now_s: float, situation: Situation, yard: YardState | None) -> None:
        estimate, consists = situation.estimate, self._consists
        intervals = estimate.intervals if self._modes.supervises_position(estimate) else ()
        fresh = situation.yard_age_s <= FRESH_S and YARD_FAULTS.isdisjoint(situation.faults)
        consists.find_ways(intervals, yard, fresh, situation.standing, situation.doubt)
        # Rolling cuts occupy sections too.
        sure = estimate.state is State.LOCATED and estimate.oriented and not situation.humping
        if consists.overrun and sure and self.consist:
            self._trip.trip(consists.overrun)
        sure, yard = sure and not self.yard_work.kick.is_rolling, yard if fresh else None
        consists.check.length.others = others = self.yard_work.others.sections
        self.measured_m = consists.measure(now_s, sure, yard)
        self.yard_work.parting.watch(
            self.way if sure and self._keeps_its_wagons(situation) else None,
            yard,
            consists.check.length.too_short,
            others,
        )

    def _keeps_its_wagons(self, situation: Situation) -> bool:
        """As far as is known: none is being left on purpose."""
        return bool(self.consist and self.consist.wagons) and not (
            situation.doubt or self._consists.has_coupled
        )

    def _review_faults(self, now_s: float, situation: Situation) -> None:
        faults = self._consists.check.faults() | (situation.faults - PROMPTS)
        if self._trip.signal:
            faults.add(Notice.SIGNAL_PASSED)
        if self.yard_work.parting.noticed:
            faults.add(Notice.CONSIST_PARTED)
        self._faults.review(now_s, situation.estimate, faults)

    def _follow(self, now_s: float, situation: Situation) -> None:
        motion, heading = situation.estimate.motion, self._heading
        self._humping = situation.humping
        heading.follow(now_s, motion, situation.reverser)
        if heading.leading is not self.leading:
            self.leading = heading.leading
            self.lamp.reverse()
        self.yard_work.walking_past.follow()
        self.lamp.automatic = situation.automatic
        self.yard_work.kick.follow(now_s, self.lamp.code, self.consist, self._consists.longest.ways)
        if motion:
            self.lamp.travel(motion.distance_m * self.leading, meant=not heading.rolling_back)
            self._trip.travel(motion.distance_m)

    def _general_restrictions(self, now_s: float) -> list[Restriction]:
        held = [NO_CONSIST] if self.consist is None else []
        return held + self._faults.on_sight_limits(now_s) + self._unlock_effects.limits()

    def _intervene(self, now_s: float, situation: Situation, ladder: Ladder) -> Level:
        motion, by_speed, standing = situation.estimate.motion, Level.NONE, {}
        if motion and motion.speed_mps:
            alone = self._heading.speed_mps < UNDER_WAY_MPS and self._consists.longest.has_slack
            gaining_mps2 = 0.0 if alone else max(0.0, motion.acceleration_mps2 * self.leading)
            coasting_mps2 = max(map(Formation.coasting_mps2, self._formations)) if gaining_mps2 else 0.0
            by_speed = ladder.level(worst_speed(motion), gaining_mps2, coasting_mps2, self._rules.braking)
        if self._modes.withdrawn and not self._faults.drives_without_display:
            standing[Cause.NO_DISPLAY] = Level.TRACTION_CUT
        if self._trip.signal:
            standing[Cause.SIGNAL_PASSED] = Level.EMERGENCY
        if self._resumed:
            standing[Cause.RESTART] = Level.SERVICE
        if self._alarms.calls_for_the_brake(now_s, braked=bool(self._demands.intervention.brake)):
            standing[Cause.UNACKNOWLEDGED] = Level.SERVICE
        return self._demands.answer(now_s, situation, ladder, by_speed, standing, bool(self.lamp.emergencies))

    def _verdict(
        self,
        now_s: float,
        situation: Situation,
        governing: Formation,
        envelope: Envelope,
        level: Level,
        yard: YardState | None,
    ) -> Verdict:
        estimate, ways = situation.estimate, self._consists.longest.ways
        known = not self._modes.degraded and bool(ways)
        stop = first_stop(self.restrictions) if known else None
        speed_mps = worst_speed(estimate.motion) if estimate.motion else 0.0
        to_target_s = time_to_braking_s(envelope.governing, governing.curves, speed_mps, governing.later)
        countdowns = [s for s in (to_target_s, self._alarms.time_left_s(now_s)) if s is not None]
        conditions = self._conditions(situation, governing, envelope) | self._work.notices(now_s)
        conditions |= self._yard_notices.conditions(estimate, ways, envelope, self._turnouts.fork)
        signal = ways[0].next_signal() if known else None
        self.announcer.follow(now_s, envelope, stop, yard, speed_mps, to_target_s, self._unlocks.offered)
        # The brake that is held from the start is no alarm, and must not hide what the driver has to do.
        announced = Level.NONE if self._resumed and level is Level.SERVICE and not speed_mps else level
        return Verdict(
            mode=self._modes.mode(yard is not None, self._work.in_section),
            leading=self.leading,
            ladder=envelope.ladder,
            ceiling_mps=envelope.ceiling_mps,
            level=level,
            governing=envelope.governing,
            stop=stop,
            signal=signal,
            way_known=len(ways) == 1 and not (stop and ways[0].forks_within(stop.object_m)),
            countdown_s=min(countdowns) if countdowns and level < Level.SERVICE else None,
            notices=self.announcer.notices(now_s, announced, conditions),
            faults=self._alarms.raised,
            awaits_acknowledgement=bool(self._alarms.waiting) or self._demands.intervention.releasable,
            offered=self._unlocks.offered,
            unlockable=self._unlocks.target,
            granted=self._unlock_effects.granted,
            work=self._work.entered,
            cause=self._demands.cause,
            withheld=self._unlocks.withheld,
            fork=self._turnouts.fork,
            lies=tuple(self.known_lies.items()),
        )

    def _conditions(self, situation: Situation, governing: Formation, envelope: Envelope) -> set[Notice]:
        estimate, detached = situation.estimate, self._consists.with_detached
        holds = {
            Notice.SIGNAL_PASSED: self._trip.signal,
            Notice.WAGONS_COUPLED: self._consists.may_have_coupled and not situation.doubt,
            Notice.WAGONS_DETACHED: detached and (self._heading.speed_mps or governing is detached),
            Notice.CONSIST_PARTED: self.yard_work.parting.noticed,
            Notice.WAGONS_KICKED: self.yard_work.kick.unentered and not situation.doubt,
            Notice.LAMP_EMERGENCY: self.lamp.emergencies,
            Notice.LAMP_STOP: self.lamp.stopped,
            Notice.RELEASE_BRAKE: self._demands.intervention.releasable,
            Notice.CANNOT_STOP: envelope.cannot_stop,
            Notice.CONFIRM_CONSIST: self.offered_consist,
            Notice.CONSIST_NEEDED: self.consist is None and self.offered_consist is None,
            Notice.DIRECTION_NEEDED: estimate.intervals
            and not estimate.oriented
            and situation.handle is not None,
            Notice.SATELLITES_LOST: not estimate.matched and not self._modes.degraded,
        }
        conditions = {notice for notice, held in holds.items() if held} | set(self._alarms.waiting)
        conditions |= situation.faults & PROMPTS | situation.notices | self.yard_work.notices
        if self._demands.unbidden.cause:
            conditions.add(self._demands.unbidden.cause)
        return conditions
