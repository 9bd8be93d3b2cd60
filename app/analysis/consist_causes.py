"""Whether an entry of the consist that was false, or out of date, had a part in an intervention."""

from contextlib import suppress

import msgspec

from app.analysis.causes import Step
from app.analysis.fault_causes import JUST_BEFORE_S, NOTICEABLE_MPS, OF_THE_CONSIST, Faults, Lead
from app.analysis.history import Found
from app.analysis.lead_up import FOUND_OUT_S, LOOK_BACK_S, LeadUp
from app.network.intervention_reason import InterventionReason
from app.onboard.cycle.commands import EnterConsist
from app.recording.schema import Event, EventKind
from app.rolling_stock.consist import Consist
from app.supervision.notices import Notice
from app.supervision.targets import Kind

ENTRIES = ("consist", "hook")  # the actions that change the consist


class Entries:
    """Those around one intervention."""

    def __init__(self, lead_up: LeadUp, time_s: float, reason: InterventionReason, faults: Faults) -> None:
        self._time_s, self._reason, self._faults = time_s, reason, faults
        self._earlier = lead_up.events([EventKind.ACTION], time_s - LOOK_BACK_S, time_s, ENTRIES)
        self._next = lead_up.events([EventKind.ACTION], time_s, time_s + FOUND_OUT_S, ENTRIES)[:1]

    def lead(self, fell_at_s: float | None) -> Lead | None:
        """An alarm adds the true consist. So it counts as a surprise, or while the false entry sets the dial."""
        faults, reason, since_s = self._faults, self._reason, (fell_at_s or self._time_s) - JUST_BEFORE_S
        lead = faults.among(
            OF_THE_CONSIST, since_s, JUST_BEFORE_S if fell_at_s else 0.0, newest=not fell_at_s
        )
        if lead or fell_at_s:
            return lead or self._of_a_coupling()
        if (reason.otherwise_mps or 0.0) > reason.ladder.permitted + NOTICEABLE_MPS:
            # Wagons that are being met cannot be entered before a stop.
            if reason.target.kind is Kind.WAGONS:
                return faults.among([Notice.CONSIST_END])
            return faults.among(OF_THE_CONSIST) or self._of_a_coupling()
        if reason.otherwise_mps is None and (lead := self._of_the_wrong_end()):
            return lead
        # If no other consist is supervised beside the entered one, the alarm means that too many were entered ahead.
        is_placed = Notice.RECEIVER_PLACE_FAULT not in reason.faults
        is_too_long = is_placed and reason.otherwise_mps is None and self._lowers_the_dial
        return faults.among([Notice.CONSIST_LENGTH]) if is_too_long or self._has_entered_more() else None

    def end_changed_afterwards(self) -> list[Step]:
        """Either entry may be the false one."""
        was, now = self._reason.consist, self._next and _consist_in(self._next[0])
        is_changed = was and now and now.wagons == was.wagons and now.wagons_at is not was.wagons_at
        return _steps(self._next) if is_changed and self._lowers_the_dial else []

    def _of_a_coupling(self) -> Lead | None:
        since_s = self._earlier[-1].time_s + 0.01 if self._earlier else None
        return self._faults.told([Notice.WAGONS_COUPLED], since_s)

    def _of_the_wrong_end(self) -> Lead | None:
        """The alarm that finds the wagons behind may come long after."""
        ahead_s = self._next[0].time_s - self._time_s - 0.01 if self._next else FOUND_OUT_S
        if self._lowers_the_dial and (lead := self._faults.among([Notice.CONSIST_END], None, ahead_s)):
            length = self._faults.among([Notice.CONSIST_LENGTH], None, ahead_s)
            return lead._replace(
                steps=_steps(self._earlier[-1:]) + lead.steps + (length.steps if length else [])
            )
        return None

    @property
    def _lowers_the_dial(self) -> bool:
        """Wagons that are entered ahead bring every target nearer, and have a lower limit of their own."""
        target, consist = self._reason.target, self._reason.consist
        is_lowered = target.distance_m > 0 or target.kind is Kind.SHUNTING
        return is_lowered and consist is not None and consist.is_propelled(self._reason.leading)

    def _has_entered_more(self) -> bool:
        """If the track circuits then show the consist to be shorter, it is the count that is wrong, not the end."""
        counts = [consist.wagons for consist in map(_consist_in, self._earlier) if consist]
        return len(counts) > 1 and counts[-1] > counts[-2]


def _steps(entries: list[Found[Event]]) -> list[Step]:
    return [Step(found.time_s, found.row) for found in entries]


def _consist_in(entry: Found[Event]) -> Consist | None:
    with suppress(msgspec.DecodeError):
        if entry.row.name == "consist":
            return msgspec.json.decode(entry.row.detail, type=EnterConsist).consist
    return None
