"""What a fault does to the move: its alarm, the mode, driving on sight, and the shunter's orders (VSTR 7.5)."""

from app.positioning.estimate import Estimate
from app.supervision.alarms import Alarms
from app.supervision.ladder import Level
from app.supervision.lamp_orders import LampOrders
from app.supervision.modes import HARMLESS, ModeChoice
from app.supervision.notices import Notice
from app.supervision.rules import Rules
from app.supervision.targets import Kind, Restriction

LAMP_FAULTS = frozenset({Notice.LAMP_LINK_LOST, Notice.LAMP_STUCK})


class FaultReactions:
    def __init__(self, rules: Rules, lamp: LampOrders) -> None:
        self._rules, self._lamp = rules, lamp
        self.alarms = Alarms(rules.times.acknowledge_s, HARMLESS[rules.profile])
        self.modes = ModeChoice(rules, self.alarms)

    @property
    def drives_without_display(self) -> bool:
        return self.alarms.is_acknowledged(Notice.DISPLAY_LOST)

    @property
    def drives_without_ground(self) -> bool:
        return self.alarms.is_acknowledged(Notice.GROUND_LINK_LOST)

    def review(self, now_s: float, estimate: Estimate, faults: set[Notice]) -> None:
        if self.modes.review_position(now_s, estimate):
            faults.add(Notice.DISTANCE_UNKNOWN)  # VSTR 7.3.5
        self.alarms.review(now_s, faults)
        if Notice.LAMP_STUCK not in faults:
            self._lamp.recovers()
        for fault in LAMP_FAULTS & faults:
            if self.alarms.is_acknowledged(fault):
                self._lamp.abandon(stuck=fault is Notice.LAMP_STUCK)

    def on_sight_limits(self, now_s: float) -> list[Restriction]:
        """The driver has a few seconds to slow down by himself before one of them brakes."""
        if not (self.modes.degraded or self.alarms.raised):
            return []
        found, speed_mps = [], self._rules.speeds.on_sight_mps
        causes = [Notice.DISTANCE_UNKNOWN] * self.modes.degraded
        causes += [Notice.RESTRICTIONS_UNKNOWN] * self.alarms.is_raised(Notice.RESTRICTIONS_UNKNOWN)
        if causes:
            age_s = max(self.alarms.age_s(now_s, cause) for cause in causes)
            hardest = Level.TRACTION_CUT if age_s < self._rules.times.on_sight_reaction_s else Level.SERVICE
            found.append(Restriction(kind=Kind.ON_SIGHT, speed_mps=speed_mps, hardest=hardest))
        if self.drives_without_display:
            found.append(Restriction(kind=Kind.ON_SIGHT, speed_mps=speed_mps, hardest=Level.SERVICE))
        return found
