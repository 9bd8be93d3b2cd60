"""Whether a fault had a part in an intervention. Many do not: a sensor that is set aside changes nothing."""

import math
from collections.abc import Collection, Iterator
from typing import NamedTuple

from app.analysis.causes import OF_THE_WHEELS, Doubt, Origin, Standing, Step
from app.analysis.history import Found
from app.analysis.lead_up import LOOK_BACK_S, NAMED_WITHIN_S, LeadUp
from app.network.intervention_reason import InterventionReason
from app.positioning.satellite_motion import SPEED_ERROR_MPS
from app.protocols.fix import Quality
from app.recording.schema import Event, EventKind
from app.supervision.brake_reliance import Proof
from app.supervision.faults import YARD_FAULTS
from app.supervision.ladder import WARNING_FORESIGHT_S, Level
from app.supervision.notices import Notice
from app.supervision.targets import Kind
from app.units import from_kmh, to_kmh

USUAL_ERROR_M = 0.8  # of a position by RTK
USUAL_ALLOWANCE_MPS = from_kmh(2.0)  # for the error of sound speed sensors
NOTICEABLE_MPS = from_kmh(0.7)
FORESIGHT_S = 0.8  # a rung acts about this long before a rising speed reaches it
CURVE_SLOPE = 0.7  # the permitted speed grows as about this power of the distance
JUST_BEFORE_S = 4.0
SET_ASIDE_S = 2.0  # a sensor's last readings count for about this long after its alarm
SETTLING_S = 3.0  # of the position, once RTK is back
CREEPING_MPS, CREEPING_M = from_kmh(4.5), 30.0  # the last metres before a stop are allowed at any braking

OF_THE_SPEED = (
    *OF_THE_WHEELS,
    Notice.RECEIVER_SPEED_FAULT,
    Notice.TAX_SPEED_FAULT,
    Notice.SPEED_IN_DOUBT,
)
OF_THE_RECEIVER = (Notice.RECEIVER_LOST, Notice.RECEIVER_PLACE_FAULT, Notice.RECEIVER_CLOCK_FAULT)
OF_THE_POSITION = (*OF_THE_RECEIVER, Notice.OCCUPANCY_FAULT, Notice.DISTANCE_UNKNOWN)
OF_RECEPTION = (Notice.SATELLITES_LOST, Notice.RTK_LOST)  # messages, which have no recovery in a record
OF_THE_CONSIST = (Notice.CONSIST_LENGTH, Notice.CONSIST_END, Notice.CONSIST_PARTED)
OF_THE_LAMP = (Notice.LAMP_LINK_LOST, Notice.LAMP_STUCK)
SOURCES_LOST = (Notice.CONTROL_UNIT_LOST, Notice.TAX_LOST, Notice.RECEIVER_LOST)
# These say that something is wrong, and another alarm often says what.
VAGUE = (Notice.SPEED_IN_DOUBT, Notice.DISTANCE_UNKNOWN)

ORIGINS: dict[str, Origin] = {
    **dict.fromkeys((*OF_THE_SPEED, *OF_THE_POSITION, *OF_RECEPTION, Notice.TAX_LOST), Origin.SENSOR),
    **dict.fromkeys((*YARD_FAULTS, *OF_THE_LAMP), Origin.LINK),
    **dict.fromkeys((*OF_THE_CONSIST, Notice.WAGONS_COUPLED), Origin.CONSIST),
    **dict.fromkeys((Notice.BRAKES_WEAK, Notice.BRAKE_TRIAL_FAILED, Notice.CUT_OUT), Origin.BRAKES),
}


class Lead(NamedTuple):
    """A cause, with its first steps."""

    origin: Origin
    subject: str
    steps: list[Step]


class Faults:
    """Those around one intervention."""

    def __init__(self, lead_up: LeadUp, time_s: float, reason: InterventionReason) -> None:
        self._lead_up, self._time_s, self._reason = lead_up, time_s, reason

    @property
    def allowed_mps(self) -> float:
        """The least that was added to the measured speed for its error, since the rung did act."""
        reason = self._reason
        if reason.speed_error_mps is not None:
            return reason.speed_error_mps
        return reason.ladder[reason.level] - self._soon_mps

    @property
    def is_cut_for_doubt(self) -> bool:
        """The dial showed a speed that was within the limit, and not about to reach it."""
        return self._soon_mps < self._reason.ladder.permitted - NOTICEABLE_MPS

    def among(
        self, names: Collection[str], since_s: float | None = None, ahead_s: float = 0.0, newest: bool = False
    ) -> Lead | None:
        """Of those that stood at the intervention, or at any time since `since_s`, or were raised just after it.

        With `newest`, one that was raised before `since_s` does not count.
        """
        least_s = (since_s or 0.0) * newest
        spells = (one for one in self._spells(names, since_s, ahead_s) if (one[1].time_s or 0.0) >= least_s)
        if not (found := sorted(spells, key=lambda one: (one[0] in VAGUE, one[1].time_s or 0.0))):
            return None
        first = found[0][0]
        return Lead(ORIGINS.get(first, Origin.EQUIPMENT), first, [step for _, step in found])

    def of_the_speed(self, has_leapt: bool) -> Lead | None:
        """It counts if the measured speed leapt, or if much was allowed for its error."""
        reason = self._reason
        if reason.speed_mps is None:
            return None
        allowed_mps, since_s, lead = self.allowed_mps, self._time_s - SET_ASIDE_S, None
        if has_leapt or allowed_mps > USUAL_ALLOWANCE_MPS:
            newest = Notice.SPEED_IN_DOUBT not in reason.faults
            lead = self.among(OF_THE_SPEED, since_s, JUST_BEFORE_S, newest)
            lead = lead or self.among(OF_THE_SPEED + SOURCES_LOST + OF_THE_RECEIVER, since_s, NAMED_WITHIN_S)
            lead = lead or self._of_reception()
        elif self._has_lost_its_best_source() and not self._is_over_the_dial:
            lead = self._of_the_finer_speeds()
            is_within = reason.speed_mps < reason.ladder.permitted - NOTICEABLE_MPS
            # The receiver is what tells wheelspin from speed.
            if not lead and (is_within or allowed_mps >= SPEED_ERROR_MPS):
                lead = self.among([Notice.RECEIVER_SPEED_FAULT], None, JUST_BEFORE_S) or self._of_reception()
            if not lead and self.is_cut_for_doubt:
                lead = self.among(OF_THE_SPEED, self._time_s, JUST_BEFORE_S, newest=True)
        if lead and allowed_mps > NOTICEABLE_MPS:
            lead.steps.append(Step(self._time_s, Doubt(speed_kmh=to_kmh(allowed_mps))))
        return lead

    def of_the_position(self, fell_at_s: float | None) -> Lead | None:
        """It counts if it made the target jump, or brought it noticeably nearer."""
        reason, target = self._reason, self._reason.target
        extra_m = (reason.error_m or 0.0) - USUAL_ERROR_M
        curve_mps = max(reason.ladder.permitted - target.speed_mps, 0.0 if target.speed_mps else from_kmh(3))
        is_wide = CURVE_SLOPE * curve_mps * extra_m / max(target.distance_m, 1.0) > NOTICEABLE_MPS
        is_misplaced = not target.speed_mps and Notice.RECEIVER_PLACE_FAULT in reason.faults
        is_lost = (target.kind is Kind.ON_SIGHT or is_misplaced) and Notice.DISTANCE_UNKNOWN in reason.faults
        if not (is_wide or is_lost or fell_at_s):
            return None
        since_s = (fell_at_s or self._time_s) - JUST_BEFORE_S
        lead = self.among(OF_THE_POSITION, since_s, NAMED_WITHIN_S if fell_at_s else 0.0)
        if (is_wide or is_lost) and (lead is None or lead.subject in VAGUE):
            earlier = self._of_reception() or self._of_the_finer_speeds()
            earlier = earlier or self.among(OF_THE_POSITION, self._time_s - LOOK_BACK_S, NAMED_WITHIN_S)
            if earlier and earlier.subject not in VAGUE:
                lead = earlier._replace(steps=earlier.steps + (lead.steps if lead else []))
            lead = lead or earlier
        if lead and is_wide:
            lead.steps.append(Step(self._time_s, Doubt(position_m=reason.error_m)))
        return lead

    def of_the_brakes(self) -> Lead | None:
        if not self._is_on_a_curve:
            return None
        shown = self._brakes_shown()
        steps = [Step(found.time_s, found.row) for found in shown]
        if lead := self.among([Notice.BRAKES_WEAK]):
            return lead._replace(steps=lead.steps + steps)
        failed = shown and shown[0].row.name == Proof.FAILED
        return Lead(Origin.BRAKES, Notice.BRAKE_TRIAL_FAILED, steps) if failed else None

    def beside_the_driver(self) -> list[Step]:
        """What may have lowered the dial or added to the speed, though he was late even so."""
        lost = self._has_lost_its_best_source() and self._of_the_finer_speeds()
        brakes = self._brakes_shown() if self._is_on_a_curve else []
        unproved = [Step(found.time_s, found.row) for found in brakes if found.row.name == Proof.UNCLEAR]
        return (lost.steps if lost else []) + unproved

    def told(self, names: Collection[str], since_s: float | None = None) -> Lead | None:
        """The last of these messages to the driver."""
        told = self._lead_up.events(
            [EventKind.NOTICE], since_s or self._time_s - LOOK_BACK_S, self._time_s, names
        )
        return next(
            (Lead(ORIGINS[one.row.name], one.row.name, [Step(one.time_s, one.row)]) for one in told[-1:]),
            None,
        )

    def _brakes_shown(self) -> list[Found[Event]]:
        return self._lead_up.events([EventKind.BRAKES], self._time_s - LOOK_BACK_S, self._time_s)[-1:]

    @property
    def _is_on_a_curve(self) -> bool:
        """Weak brakes lower every curve, but no limit that is already in force."""
        reason, target = self._reason, self._reason.target
        return (
            reason.ladder.permitted > max(target.speed_mps + NOTICEABLE_MPS, CREEPING_MPS)
            or (not target.speed_mps and target.distance_m > CREEPING_M)
            or target.kind in (Kind.FALL, Kind.HORIZON)
            or reason.level is Level.EMERGENCY
        )

    @property
    def _is_over_the_dial(self) -> bool:
        """Before anything is added for error, so that sound sensors would have acted too."""
        reason = self._reason
        is_over = (reason.speed_mps or 0.0) > reason.ladder.permitted + NOTICEABLE_MPS
        return is_over and Notice.SPEED_IN_DOUBT not in reason.faults

    @property
    def _soon_mps(self) -> float:
        reason = self._reason
        foresight_s = {Level.WARNING: FORESIGHT_S + WARNING_FORESIGHT_S, Level.TRACTION_CUT: FORESIGHT_S}.get(
            reason.level, 0.0
        )
        return (reason.speed_mps or 0.0) + max(reason.gaining_mps2, 0.0) * foresight_s

    def _has_lost_its_best_source(self) -> bool:
        """Each source has an error of its own. With no wheels the receiver is the best, and its error is fixed."""
        if self._has_wheels():
            return self.allowed_mps > NOTICEABLE_MPS or Notice.SPEED_IN_DOUBT in self._reason.faults
        return bool(self._reason.speed_error_mps) and not math.isclose(self.allowed_mps, SPEED_ERROR_MPS)

    def _has_wheels(self) -> bool:
        """The ground's record does not say, and most cabs have."""
        sample = self._lead_up.sample_before(self._time_s)
        return sample is None or sample.row.service_kmh is None or sample.row.notch is not None

    def _of_the_finer_speeds(self) -> Lead | None:
        """Without the best source that is fitted, the speed is less sure for as long as its fault lasts."""
        if not self._has_wheels():
            return self.among([Notice.RECEIVER_SPEED_FAULT]) or self._of_reception()
        both_aside = all(fault in self._reason.faults for fault in OF_THE_WHEELS)
        return self.among((Notice.CONTROL_UNIT_LOST, Notice.SPEED_IN_DOUBT, *OF_THE_WHEELS * both_aside))

    def _of_reception(self) -> Lead | None:
        """The ground's record has no messages, but it does say when there was no RTK."""
        recent = [found.row for found in self._lead_up.samples(self._time_s - SETTLING_S, self._time_s)]
        if not any(sample.reckoned or sample.quality not in (None, Quality.RTK_FIXED) for sample in recent):
            return None
        untold = Lead(Origin.SENSOR, Notice.RTK_LOST, [Step(None, Standing(Notice.RTK_LOST))])
        return self.told(OF_RECEPTION) or untold

    def _spells(
        self, names: Collection[str], since_s: float | None, ahead_s: float
    ) -> Iterator[tuple[str, Step]]:
        time_s, raised = self._time_s, dict[str, Step]()
        kinds = (EventKind.ALARM, EventKind.RECOVERY)
        for found in self._lead_up.events(kinds, time_s - LOOK_BACK_S, time_s + ahead_s, names):
            name = found.row.name
            if found.row.kind == EventKind.ALARM:
                raised.setdefault(name, Step(found.time_s, found.row))
            elif found.time_s <= (since_s or time_s):
                raised.pop(name, None)
            elif name not in raised:
                raised[name] = Step(None, Standing(name))
        yield from raised.items()
        standing = (name for name in self._reason.faults if name in names and name not in raised)
        yield from ((name, Step(None, Standing(name))) for name in standing)
