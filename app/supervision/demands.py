"""Everything that can ask for an intervention, and which of them asks the most."""

from app.positioning.motion import Motion
from app.supervision.intervention import Intervention
from app.supervision.ladder import Ladder, Level
from app.supervision.rules import Rules
from app.supervision.situation import Cause, Situation
from app.supervision.unintended_movement import UnintendedMovement

SETTLING_MPS, SETTLING_M = 0.05, 0.3  # a braked consist on a slope takes up the slack of its couplers


class Demands:
    def __init__(self, rules: Rules) -> None:
        self._was_moving = self._for_handset_alone = False
        self._settled_m = 0.0  # since a speed was last permitted
        self.unbidden = UnintendedMovement(rules.distances)
        self.intervention = Intervention()
        self.cause: Cause | None = None  # of what is being held

    def acknowledge(self) -> None:
        if self.intervention.releasable:
            self.unbidden.forgive()
        self.intervention.release()

    def answer(
        self,
        now_s: float,
        situation: Situation,
        ladder: Ladder,
        by_speed: Level,
        standing: dict[Cause, Level],
        handset: bool,
    ) -> Level:
        """`by_speed` is what the ladder asks of a move, and `standing` whatever asks regardless of speed."""
        motion = situation.estimate.motion
        at_rest = motion is not None and not motion.speed_mps
        by_speed = Level.NONE if self._is_settling(situation, ladder) else by_speed
        demands = {Cause.SPEED: by_speed, **self._of_the_movement(situation, ladder), **standing}
        self._hear_handset(demands, handset, situation.automatic)
        cause = max(demands, key=demands.__getitem__)
        within_limit = motion is not None and worst_speed(motion) <= ladder.permitted and ladder.service > 0
        level = self.intervention.hold(now_s, demands[cause], at_rest, within_limit, situation.powering)
        self.cause = None if not level else cause if demands[cause] == level else self.cause
        return level

    def _is_settling(self, situation: Situation, ladder: Ladder) -> bool:
        motion = situation.estimate.motion
        if motion is None or ladder.service > SETTLING_MPS:
            self._settled_m = 0.0
            return False
        self._settled_m += abs(motion.distance_m)
        return self._settled_m < SETTLING_M and worst_speed(motion) < SETTLING_MPS and not situation.powering

    def _of_the_movement(self, situation: Situation, ladder: Ladder) -> dict[Cause, Level]:
        motion = situation.estimate.motion
        if motion is None:  # with no speed there is no protection
            return {Cause.NO_SPEED: Level.SERVICE if self._was_moving else Level.TRACTION_CUT}
        self._was_moving, demands = bool(motion.speed_mps), {}
        handle, distance_m, tax = situation.reverser, motion.distance_m, situation.tax
        no_way = not (motion.speed_mps or ladder.traction_cut)
        if no_way and situation.powering:
            demands[Cause.NO_WAY] = Level.TRACTION_CUT
        if situation.handle is None and tax and tax.is_driven:
            # With no wheels, a powered move against the handle is a wrong facing, which positioning corrects.
            distance_m = abs(distance_m) * tax.handle
            if no_way:  # it may be inching on, too slowly for the box to show
                demands[Cause.NO_WAY] = Level.SERVICE
        if handle is not None:
            cause = Cause.AGAINST_HANDLE if handle else Cause.ROLL_AWAY
            demands[cause] = self.unbidden.watch(distance_m, not motion.speed_mps, handle)
        return demands

    def _hear_handset(self, demands: dict[Cause, Level], handset: bool, automatic: bool) -> None:
        """Under remote control the unlock alone releases a brake that was the handset's alone (VSTR 7.4.5.2c)."""
        if not (handset or self._for_handset_alone):
            return
        otherwise_free = max(demands.values()) < Level.SERVICE
        self._for_handset_alone &= otherwise_free
        if handset:
            self._for_handset_alone |= otherwise_free and not self.intervention.brake
            demands[Cause.HANDSET] = Level.EMERGENCY
        elif self._for_handset_alone and self.intervention.releasable:
            self._for_handset_alone = False
            if automatic:
                self.intervention.release()


def worst_speed(motion: Motion) -> float:
    return abs(motion.speed_mps) + motion.speed_error_mps
