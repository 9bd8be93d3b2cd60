"""Works out from a record's rows what first brought an intervention about.

The driver is named last, and only if the dial showed the limit while there was time to keep to it.
"""

from contextlib import suppress
from itertools import pairwise

import msgspec

from app.analysis.archive import Archive
from app.analysis.causes import Doubt, Explanation, Fall, Origin, Step, Unheeded
from app.analysis.consist_causes import Entries
from app.analysis.fault_causes import (
    JUST_BEFORE_S,
    OF_THE_LAMP,
    OF_THE_POSITION,
    OF_THE_SPEED,
    SOURCES_LOST,
    USUAL_ALLOWANCE_MPS,
    Faults,
    Lead,
)
from app.analysis.history import Found
from app.analysis.interventions import level_of, reason_for, recorded_reason
from app.analysis.lead_up import APPROACH_S, LOOK_BACK_S, NAMED_WITHIN_S, LeadUp
from app.analysis.replay import Replay
from app.network.intervention_reason import InterventionReason
from app.phrases import Phrase
from app.protocols.driving import DrivingMode
from app.recording.schema import Event, EventKind, Sample
from app.supervision.faults import ACKNOWLEDGE_S, YARD_FAULTS, Reaction, notices_with
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.situation import Cause
from app.supervision.targets import OF_CONSISTS, Kind
from app.units import from_kmh, to_kmh

REACTION_S = 5.0  # a driver who had less than this to answer a change is not late
STEEPEST_MPS2 = 1.2  # no braking curve falls faster
LEAST_FALL_KMH = 2.5
CAREFUL_KMH = 2.0  # below the permitted speed
APPLIED_KPA = 30
BEYOND_M = 20.0  # past the stop point
GAINING_MPS2 = 0.1
HARDEST_PULL_MPS2, LIGHTER = 1.5, 1.5  # with wagons, and how much more a light engine can gain
LIGHT_T = 90.0  # of wagons that a locomotive hardly feels
ROLLING_BACK_MPS = 0.8  # a stalled consist is braked before it runs back any faster
WITH_THE_SIGNAL_S = 2.0  # a section's change that comes this shortly before a closing is told with it

OPEN = ("white", "green")
OF_THE_ROUTE = (Kind.TURNOUT_AGAINST, Kind.TURNOUT_UNKNOWN, Kind.RELEASED, Kind.DERAILER, *OF_CONSISTS)
IMPOSED = (Kind.TEMPORARY_LIMIT, Kind.PROTECTION, Kind.WAGONS, Kind.FOUL_WAGONS, Kind.HOOK_NOTE)
BRAKING_ALARMS = notices_with(Reaction.ALARM) | notices_with(Reaction.ALARM_IN_CONTROL)


def explain(archive: Archive, rise: Found[Event], reason: InterventionReason | None = None) -> Explanation:
    """`rise` is the event of one rung. Its `reason` is read from the record unless it is given."""
    if (reason := reason or recorded_reason(rise.row)) is None:
        (replay := Replay(archive, rise.locomotive)).cab.keep_to(rise.path)
        reason = reason_for(rise, replay)
    return explain_from(LeadUp.read(archive, rise), rise, reason)


def explain_from(lead_up: LeadUp, rise: Found[Event], reason: InterventionReason | None) -> Explanation:
    if reason is None:
        return Explanation(Origin.UNKNOWN, "", [Step(rise.time_s, rise.row)], None)
    return _Inquiry(lead_up, rise, reason).explanation()


class _Inquiry:
    def __init__(self, lead_up: LeadUp, rise: Found[Event], reason: InterventionReason) -> None:
        self._lead_up, self._rise, self._reason = lead_up, rise, reason
        self._time_s, self._target = rise.time_s, reason.target
        self._faults = Faults(lead_up, rise.time_s, reason)
        self._entries = Entries(lead_up, rise.time_s, reason, self._faults)
        self._rungs = self._rungs_climbed()
        self._fall = self._sudden_fall()

    def explanation(self) -> Explanation:
        lead = self._of_a_demand() or self._of_the_speed()
        began_s = (lead.steps[0].time_s or 0.0) if lead.steps else 0.0
        is_found_later = began_s > self._time_s
        rungs = [
            Step(one.time_s, one.row) for one in self._rungs[:-1] if is_found_later or one.time_s >= began_s
        ]
        steps = sorted(
            [*lead.steps, *rungs, Step(self._time_s, self._rise.row)], key=lambda step: step.time_s or 0.0
        )
        return Explanation(lead.origin, lead.subject, list(dict.fromkeys(steps)), self._reason)

    def _of_a_demand(self) -> Lead | None:
        """Of an intervention that no rung of the ladder asked for."""
        faults, time_s = self._faults, self._time_s
        match self._reason.cause or self._cause_by_messages():
            case Cause.RESTART:
                return Lead(Origin.RESTART, "", [])
            case Cause.HANDSET:
                return Lead(Origin.ORDER, "", self._latest(EventKind.LAMP, APPROACH_S))
            case Cause.NO_DISPLAY:
                return faults.among([Notice.DISPLAY_LOST]) or Lead(Origin.EQUIPMENT, Notice.DISPLAY_LOST, [])
            case Cause.UNACKNOWLEDGED:
                unanswered = faults.among(BRAKING_ALARMS, time_s - ACKNOWLEDGE_S - 1, newest=True)
                return unanswered or Lead(Origin.UNKNOWN, "", [])
            case Cause.NO_SPEED:
                names = (*SOURCES_LOST, *OF_THE_SPEED, *OF_THE_POSITION)
                lost = faults.among(names, time_s - JUST_BEFORE_S, NAMED_WITHIN_S)
                return lost or Lead(Origin.SENSOR, "", [])
            case Cause.ROLL_AWAY | Cause.AGAINST_HANDLE:
                return self._of_the_wrong_way()
            case Cause.NO_WAY:
                if self._is_misplaced():
                    return self._of_the_misplacing()
                return self._of_a_change() or Lead(Origin.HANDLING, "", [])
            case Cause.SIGNAL_PASSED:
                return self._of_the_passing()
        return None

    def _cause_by_messages(self) -> Cause | None:
        """Version 1 recorded no cause, but did record what the driver was told."""
        told = {
            Notice.LAMP_EMERGENCY: Cause.HANDSET,
            Notice.ROLL_AWAY: Cause.ROLL_AWAY,
            Notice.AGAINST_HANDLE: Cause.AGAINST_HANDLE,
            Notice.DISPLAY_LOST: Cause.NO_DISPLAY,
        }
        kinds, reason, time_s = (EventKind.NOTICE, EventKind.ALARM), self._reason, self._time_s
        if said := self._lead_up.events(kinds, time_s - 0.2, time_s, told):
            return told[Notice(said[0].row.name)]
        if reason.speed_mps is None:
            return Cause.NO_SPEED
        waited = self._lead_up.events(
            kinds, time_s - ACKNOWLEDGE_S - 0.3, time_s - ACKNOWLEDGE_S + 0.3, BRAKING_ALARMS
        )
        if waited and reason.level is Level.SERVICE and reason.speed_mps <= reason.ladder.traction_cut:
            return Cause.UNACKNOWLEDGED
        return None if reason.speed_mps else Cause.NO_WAY

    def _of_the_wrong_way(self) -> Lead:
        """A locomotive that gains speed under power is going the way of its handle, whatever the sensors say."""
        before, since_s = self._lead_up.sample_before(self._time_s), self._time_s - JUST_BEFORE_S
        is_driven = bool(before and before.row.notch) and (self._reason.speed_mps or 0.0) > ROLLING_BACK_MPS
        is_doubted = is_driven or Notice.SPEED_IN_DOUBT in self._reason.faults
        misread = self._faults.among(OF_THE_SPEED, since_s, JUST_BEFORE_S, newest=not is_doubted)
        if misread or is_driven:
            return misread or Lead(Origin.SENSOR, Notice.AGAINST_HANDLE, [])
        return Lead(Origin.HANDLING, "", self._latest(EventKind.ACTION, APPROACH_S, "handle"))

    def _is_misplaced(self) -> bool:
        """No consist stands well beyond a buffer stop, or a turnout that is against it."""
        is_barrier = self._target.kind in (Kind.DEAD_END, Kind.MAP_EDGE, Kind.TURNOUT_AGAINST)
        return (
            is_barrier
            and self._target.distance_m < -BEYOND_M
            and (self._reason.speed_mps or 0.0) < ROLLING_BACK_MPS
        )

    def _of_the_misplacing(self) -> Lead:
        alarms = self._faults.among(OF_THE_SPEED + OF_THE_POSITION, self._time_s - REACTION_S, NAMED_WITHIN_S)
        entries = self._lead_up.events(
            [EventKind.ACTION], self._time_s - APPROACH_S, self._time_s, ["direction", "position"]
        )
        return alarms or Lead(Origin.POSITION, "", [Step(one.time_s, one.row) for one in entries[-1:]])

    def _of_the_passing(self) -> Lead:
        """Whatever brought the brake that did not stop it."""
        for earlier in self._rungs[:-1][::-1]:
            if (reason := recorded_reason(earlier.row)) and reason.cause != Cause.SIGNAL_PASSED:
                told = explain_from(self._lead_up, earlier, reason)
                return Lead(told.origin, told.subject, list(told.steps))
        return self._of_the_speed()

    def _of_the_speed(self) -> Lead:
        faults, fell_at_s = self._faults, self._fall.time_s if self._fall else None
        falls = [self._fall] if self._fall else []
        if lead := self._of_a_change():
            return lead._replace(steps=lead.steps + falls)
        lead = (
            faults.of_the_speed(self._speed_leapt())
            or faults.of_the_position(fell_at_s)
            or self._entries.lead(fell_at_s)
            or faults.of_the_brakes()
        )
        if lead:
            return lead._replace(steps=lead.steps + falls + ([] if falls else self._unheeded(REACTION_S / 2)))
        if self._is_misplaced():
            return self._of_the_misplacing()
        if self._fall:
            return self._of_the_fall(self._fall)
        if self._speed_leapt():
            return Lead(Origin.SENSOR, "", [])
        if faults.is_cut_for_doubt:
            allowed = Step(self._time_s, Doubt(speed_kmh=to_kmh(faults.allowed_mps)))
            is_likely = faults.allowed_mps <= 2 * USUAL_ALLOWANCE_MPS
            return Lead(Origin.ALLOWANCE, "", [allowed]) if is_likely else Lead(Origin.UNKNOWN, "", [])
        is_within = (self._reason.speed_mps or 0.0) < self._reason.ladder.permitted
        by_hand = (
            Origin.ACCELERATION
            if is_within and self._reason.gaining_mps2 > GAINING_MPS2
            else Origin.LATE_DRIVER
        )
        origin = Origin.AUTOMATIC if self._is_automatic() else by_hand
        unheeded = [] if origin is Origin.ACCELERATION else self._unheeded(0.0)
        beside = faults.beside_the_driver() + self._entries.end_changed_afterwards()
        return Lead(origin, "", sorted(beside + unheeded, key=lambda step: step.time_s or 0.0))

    def _of_a_change(self) -> Lead | None:
        """In the yard or in the orders, too shortly before for the driver to answer it."""
        target, time_s = self._target, self._time_s
        since_s = (
            self._fall.time_s if self._fall and self._fall.time_s else self._over_since_s()
        ) - REACTION_S
        if target.kind is Kind.ON_SIGHT:
            return self._faults.among([Notice.RESTRICTIONS_UNKNOWN, Notice.DISPLAY_LOST])
        if target.kind is Kind.LAMP and (lead := self._faults.among(OF_THE_LAMP, None, JUST_BEFORE_S)):
            return lead
        if target.kind in (Kind.LAMP, Kind.HUMP) and self._fall:
            return Lead(Origin.ORDER, "", self._latest(EventKind(target.kind.value), time_s - since_s))
        unheard = self._faults.among(YARD_FAULTS, since_s)
        if target.kind is Kind.UNHEARD_CONSIST and unheard:
            return unheard
        changes = self._lead_up.events([EventKind.YARD], since_s, time_s)
        closings = [f for f in changes if f.row.name.startswith("signal ") and f.row.detail not in OPEN]
        own = [found for found in closings if target.kind is Kind.SIGNAL and _named(found.row) == target.name]
        is_released = self._fall and target.kind is Kind.RELEASED
        if (own and not self._left_room(own[-1])) or (closings and is_released):
            closing = (own or closings)[-1]
            steps = [*self._what_closed(closing, changes), Step(closing.time_s, closing.row)]
            if unheard:  # so the closing was heard late
                return unheard._replace(steps=unheard.steps + steps)
            return Lead(Origin.SIGNAL_CLOSED, _named(closing.row), steps)
        moved = [
            found for found in changes if target.kind in OF_THE_ROUTE and _named(found.row) == target.name
        ]
        if moved:
            return Lead(Origin.ROUTE_CHANGED, target.name, [Step(moved[-1].time_s, moved[-1].row)])
        if self._fall and unheard:
            return unheard
        in_face = self._lead_up.events([EventKind.NOTICE], since_s, time_s, [Notice.SIGNAL_CLOSED_IN_FACE])
        return Lead(Origin.SIGNAL_CLOSED, target.name, [Step(*in_face[-1][::2])]) if in_face else None

    def _left_room(self, closing: Found[Event]) -> bool:
        """Whether the speed was still well within the dial once that had come down for the signal."""
        after = self._lead_up.samples(closing.time_s, self._time_s - REACTION_S / 2)
        margins = (found.row.permitted_kmh - (found.row.speed_kmh or 0.0) for found in after)
        return next(margins, 0.0) > CAREFUL_KMH

    def _what_closed(self, closing: Found[Event], changes: list[Found[Event]]) -> list[Step]:
        """A section that showed occupied, or a turnout that lost its indication, with the closing."""
        return [
            Step(found.time_s, found.row)
            for found in changes
            if 0 <= closing.time_s - found.time_s <= WITH_THE_SIGNAL_S
            and found.row.detail in ("occupied", "no indication")
            and not found.row.name.startswith("signal ")
        ][-2:]

    def _of_the_fall(self, fall: Step) -> Lead:
        """No fault explains it, so the target was new."""
        kind, name, back_s = self._target.kind, self._target.name, self._time_s - (fall.time_s or 0) + 2
        if kind in OF_THE_ROUTE:
            return Lead(Origin.ROUTE_CHANGED, name, [fall])
        orders = self._lead_up.events([EventKind.OFFICE], self._time_s - back_s - REACTION_S, self._time_s)
        given = [Step(f.time_s, f.row) for f in orders if kind in IMPOSED and name in _blanks(f.row)]
        return Lead(Origin.LIMIT_CHANGED, name, [*given[-1:], fall])

    def _rungs_climbed(self) -> list[Found[Event]]:
        """Since the ladder last came down, and up to this one."""
        rungs = [self._rise]
        for found in reversed(
            self._lead_up.events([EventKind.INTERVENTION], self._time_s - APPROACH_S, self._time_s - 0.01)
        ):
            if not Level.NONE < level_of(found.row) < level_of(rungs[0].row):
                break
            rungs.insert(0, found)
        return rungs

    def _sudden_fall(self) -> Step | None:
        """The last that put the permitted speed at or below the speed, with no keeping to it since."""
        speed_kmh = to_kmh(self._reason.speed_mps or 0.0)
        points = [
            (found.time_s, found.row.permitted_kmh, found.row.speed_kmh or 0.0)
            for found in self._lead_up.samples(self._over_since_s() - REACTION_S, self._time_s - 0.01)
        ]
        points.append((self._time_s, to_kmh(self._reason.ladder.permitted), speed_kmh))
        for (from_s, from_kmh_, was_kmh), (to_s, to_kmh_, now_kmh) in reversed(list(pairwise(points))):
            run_m = from_kmh(max(was_kmh, now_kmh)) * (to_s - from_s)
            by_a_curve = from_kmh(from_kmh_) ** 2 - from_kmh(to_kmh_) ** 2 <= 2 * STEEPEST_MPS2 * run_m
            if (
                from_kmh_ - to_kmh_ >= LEAST_FALL_KMH
                and not by_a_curve
                and run_m  # a driver reads the dial before moving off
                and now_kmh > to_kmh_ - 2 * CAREFUL_KMH
            ):
                first_rung = next((f.time_s for f in self._rungs if from_s < f.time_s < to_s), to_s)
                return Step(first_rung, Fall(from_kmh_, to_kmh_, now_kmh))
        return None

    def _over_since_s(self) -> float:
        """When the speed last went above the permitted speed, or the warning began."""
        since_s = self._time_s
        for found in reversed(self._lead_up.samples(self._time_s - APPROACH_S, self._time_s)):
            if (found.row.speed_kmh or 0.0) <= found.row.permitted_kmh:
                break
            since_s = found.time_s
        return since_s

    def _speed_leapt(self) -> bool:
        """By more than any locomotive can gain."""
        before, speed_mps = self._lead_up.sample_before(self._time_s), self._reason.speed_mps
        if before is None or before.row.speed_kmh is None or speed_mps is None:
            return False
        gained_mps = speed_mps - from_kmh(before.row.speed_kmh)
        consist = self._reason.consist
        hardest_mps2 = HARDEST_PULL_MPS2 * (1.0 if consist and consist.mass_t > LIGHT_T else LIGHTER)
        if self._reason.gaining_mps2 > hardest_mps2:
            return True
        # With a source set aside, wheelspin passes for speed.
        spare_mps = 0.0 if set(OF_THE_SPEED) & set(self._reason.faults) else USUAL_ALLOWANCE_MPS
        return gained_mps > hardest_mps2 * (self._time_s - before.time_s) + spare_mps

    def _unheeded(self, least_s: float) -> list[Step]:
        over_s = self._over_since_s()
        since_s = min(over_s, self._rungs[0].time_s)
        if self._time_s - since_s < least_s:
            return []
        recent = [found.row for found in self._lead_up.samples(since_s - REACTION_S, self._rungs[0].time_s)]
        is_over = over_s - since_s < REACTION_S / 2
        return [Step(since_s, Unheeded(self._time_s - since_s, *_levers(recent), is_over))]

    def _is_automatic(self) -> bool:
        changes = self._lead_up.events(
            [EventKind.DRIVING], self._time_s - LOOK_BACK_S, self._rungs[0].time_s - 0.01
        )
        return bool(changes) and changes[-1].row.name != DrivingMode.MANUAL

    def _latest(self, kind: EventKind, back_s: float, name: str | None = None) -> list[Step]:
        found = self._lead_up.events([kind], self._time_s - back_s, self._time_s, [name] if name else None)
        return [Step(one.time_s, one.row) for one in found[-1:]]


def _levers(samples: list[Sample]) -> tuple[bool | None, bool | None]:
    """Whether the throttle was open at the last, and whether the pipe had been reduced."""
    pipes = [sample.pipe_kpa for sample in samples if sample.pipe_kpa is not None]
    if not pipes or samples[-1].notch is None:
        return None, None
    return samples[-1].notch > 0, max(pipes) - pipes[-1] >= APPLIED_KPA


def _named(change: Event) -> str:
    """Version 1 has no subject."""
    return change.name.partition(" ")[2]


def _blanks(order: Event) -> tuple[str, ...]:
    with suppress(msgspec.DecodeError):
        return tuple(msgspec.json.decode(order.facts or "", type=Phrase).blanks)
    return ()
