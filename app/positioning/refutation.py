"""When a hypothesis may be given up. No one source overrules the others (safety rule 9), so it takes two."""

from collections.abc import Sequence

from app.positioning.bias import CREDIBLE_M
from app.positioning.hypothesis import Hypothesis

BRIEF_S = 1.0
RIVALS_AFTER_S = 3.0
LEAST_RUN_M = 1.0


def patience_s(hypothesis: Hypothesis, longest_jump_s: float) -> float:
    """For how long fixes that do not fit it are simply rejected."""
    well_founded = hypothesis.support_s >= longest_jump_s and not hypothesis.is_unseen
    return longest_jump_s if well_founded else RIVALS_AFTER_S


def survivors(hypotheses: Sequence[Hypothesis], longest_jump_s: float) -> list[Hypothesis]:
    """They come oldest first. The wheels speak for the older, since nothing can have carried it to the younger."""
    left = list(hypotheses)
    for hypothesis in reversed(hypotheses):
        at = left.index(hypothesis)
        older, younger = left[:at], left[at + 1 :]
        if _is_refuted(hypothesis, older, younger, longest_jump_s) or any(
            _absorbs(other, hypothesis) for other in older
        ):
            left.remove(hypothesis)
    return left


def _is_refuted(
    this: Hypothesis, older: list[Hypothesis], younger: list[Hypothesis], longest_jump_s: float
) -> bool:
    others, biased = older + younger, this.bias.offset is not None
    by_occupancy = this.is_unseen and not all(other.is_unseen for other in others)
    if by_occupancy and (older or biased or this.misfit_s > RIVALS_AFTER_S):
        return True
    if this.misfit_s > BRIEF_S and any(not (other.misfit_s or other.bias.offset) for other in older):
        return True  # the fixes have gone back
    # Even its bias does not explain the fixes. At a stand that shows their drift, and not the track's shape.
    drawn_away = this.misfit_s > RIVALS_AFTER_S and this.misfit_run_m > LEAST_RUN_M
    if biased and drawn_away and not all(other.misfit_s for other in others):
        return True
    never_fitted = biased and not this.support_s
    return never_fitted and any(other.support_s > longest_jump_s for other in others)


def _absorbs(older: Hypothesis, younger: Hypothesis) -> bool:
    """Two that are close together on one track become one wider interval."""
    position, error_m = older.best.position, older.best.declared_m
    places = [interval.position for interval in younger.intervals()]
    if any(p.track != position.track or abs(p.offset_m - position.offset_m) > CREDIBLE_M for p in places):
        return False
    if not any(each.misfit_s or each.bias.offset for each in (older, younger)) and older.best.matches:
        return True  # the same fixes fit both
    apart_m = max(abs(place.offset_m - position.offset_m) for place in places)
    older.bias.widen(apart_m + younger.best.declared_m + younger.bias.along_m - error_m)
    return True
