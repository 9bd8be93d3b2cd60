"""Writes down why supervision intervened as it happens, so that no later version has to work it out again."""

from msgspec.structs import replace

from app.network.intervention_reason import InterventionReason
from app.onboard.cycle.settings import Settings
from app.positioning.estimate import Estimate
from app.rolling_stock.braking import Brake, BrakedTrain
from app.rolling_stock.consist import Consist
from app.supervision.brake_reliance import IN_FULL, Reliance
from app.supervision.curves import relied_on
from app.supervision.ladder import Ladder, Level
from app.supervision.situation import Verdict


def reason_of(
    settings: Settings,
    verdict: Verdict,
    estimate: Estimate,
    consist: Consist | None,
    brakes: Reliance = IN_FULL,
    otherwise_mps: float | None = None,
) -> InterventionReason:
    motion, target = estimate.motion, verdict.governing
    entered = BrakedTrain.of(settings.locomotive.locomotive, settings.wagon, consist or Consist())
    train = relied_on(entered, settings.supervision, brakes)
    brake = Brake.EMERGENCY if verdict.level is Level.EMERGENCY else Brake.SERVICE
    stopping_m = train.stopping_distance_m(abs(motion.speed_mps), brake, target.gradient) if motion else None
    return InterventionReason(
        level=verdict.level,
        cause=verdict.cause,
        target=replace(target, distance_m=round(target.distance_m, 2), object_m=round(target.object_m, 2)),
        ladder=Ladder._make(round(speed_mps, 4) for speed_mps in verdict.ladder),
        leading=verdict.leading,
        speed_mps=round(abs(motion.speed_mps), 4) if motion else None,
        gaining_mps2=round(motion.acceleration_mps2 * verdict.leading, 3) if motion else 0.0,
        error_m=round(estimate.intervals[0].error_m, 2) if estimate.intervals else None,
        consist=consist,
        faults=verdict.faults,
        braking_ratio=round(train.braking_ratio, 4),
        idle_s=round(train.idle_time_s(brake, target.gradient), 2),
        stopping_m=None if stopping_m is None else round(stopping_m, 1),
        speed_error_mps=round(motion.speed_error_mps, 4) if motion else None,
        otherwise_mps=otherwise_mps and round(otherwise_mps, 4),
    )
