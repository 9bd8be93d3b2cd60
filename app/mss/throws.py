"""What a point machine's current says of one throw."""

from statistics import median
from typing import NamedTuple

from app.mss.entries import Throw
from app.mss.parts import State
from app.phrases import Phrase, phrase

COMPLETE = ("normal-reverse", "reverse-normal")
LOST_PHASE = 0.25  # of the strongest one's current
NOTABLE = 0.2  # a difference from the reference, as a share of it


class Difference(NamedTuple):
    duration_s: float
    working_a: float
    is_notable: bool


def working_currents_a(throw: Throw) -> list[float]:
    """Of each phase, over the middle third: after the surge, and before the indication is proved."""
    return [median(phase[len(phase) // 3 : 2 * len(phase) // 3] or [0.0]) for phase in throw.phases_a]


def working_a(throw: Throw) -> float:
    return max(working_currents_a(throw), default=0.0)


def verdict_on(throw: Throw) -> tuple[State, Phrase]:
    currents_a = working_currents_a(throw)
    if currents_a and min(currents_a) < LOST_PHASE * max(currents_a):
        return State.FAULT, phrase("A phase is missing")
    if throw.direction in COMPLETE:
        return State.NORMAL, phrase("Thrown")
    if throw.direction.endswith("-fault"):
        return State.FAULT, phrase("Ended with no indication")
    return State.WARNING, phrase("Did not go over")


def difference(throw: Throw, reference: Throw) -> Difference:
    longer_s, harder_a = throw.duration_s - reference.duration_s, working_a(throw) - working_a(reference)
    is_notable = abs(longer_s) > NOTABLE * reference.duration_s or abs(harder_a) > NOTABLE * working_a(
        reference
    )
    return Difference(longer_s, harder_a, is_notable)
