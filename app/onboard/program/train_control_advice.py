"""What a verdict means to the train-control equipment (AUX 5.5.7, 9.5.3)."""

from msgspec.structs import replace

from app.protocols.train_control import Advice, Ahead
from app.supervision.situation import Verdict
from app.supervision.targets import Kind

AHEAD = {Kind.DEAD_END: Ahead.BUFFER_STOP, Kind.SIGNAL: Ahead.SIGNAL}


def advice_for(verdict: Verdict, sequence: int) -> Advice:
    advice = Advice(
        sequence=sequence,
        level=verdict.level,
        leading=verdict.leading,
        permitted_mps=verdict.ladder.permitted,
    )
    if (stop := verdict.stop) is None:
        return advice
    return replace(
        advice,
        ahead=AHEAD.get(stop.kind, Ahead.OTHER_STOP),
        warning_point_m=stop.distance_m,
        absolute_stop_m=stop.distance_m + stop.safety_m,
    )
