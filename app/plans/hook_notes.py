"""What the notes (记事) of a plan's hooks forbid: a speed such as (15), and kicking."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from app.files.tables import tidy
from app.plans.plan import COUPLE, DETACH, Hook, Tick
from app.rolling_stock.consist import End

SPEEDS = (
    r"\(\s*([3-9]|\d\d)\s*\)",  # a smaller figure in brackets is a count
    r"(?:限速?|不得?超过|limit|max\.?)[\s:为在]*(\d{1,2})(?:\.\d)?(?![\d.]|\s*(?:[辆车米吨位钩分]|[mt]\b|wagon))",
    r"(?<![\d.])(\d{1,2})(?:\.\d)?\s*(?:km/?h|(?:公里|千米)[/每]?小时)",
)
SPEED = re.compile("|".join(SPEEDS), re.IGNORECASE)
NO_KICKING = re.compile(r"(?:禁\s*止?|不[准得许可能]|勿)\s*溜(?!线)|no kick|not (?:be )?kick", re.IGNORECASE)
DIGITS, NUMERAL = (
    "一二三四五六七八九",
    re.compile("([二三四]?)十([一二三四五六七八九]?)|[一二三四五六七八九]"),
)
SLOWEST_KMH, FASTEST_KMH = 3, 40


class Forbidden(NamedTuple):
    above_kmh: int | None = None
    kicking: bool = False


def forbidden_by(ticks: Sequence[Tick], present: Hook | None) -> Forbidden:
    """A note holds for its own hook. That of a coupling holds on until those wagons have been left again."""
    held = (note for end in End for note in _notes_held(tick for tick in ticks if _may_be_at(tick, end)))
    notes = NUMERAL.sub(_in_figures, tidy("; ".join([*held, present.note if present else ""])))
    speeds_kmh = (int("".join(found)) for found in SPEED.findall(notes))
    limits_kmh = (max(kmh, SLOWEST_KMH) for kmh in speeds_kmh if 0 < kmh <= FASTEST_KMH)
    return Forbidden(min(limits_kmh, default=None), bool(NO_KICKING.search(notes)))


def _may_be_at(tick: Tick, end: End) -> bool:
    return tick.handling is None or tick.handling.end is not end.other


def _notes_held(ticks: Iterable[Tick]) -> list[str]:
    """At one end of the locomotive, the last wagons on are the first off."""
    held, coupled = 0, list[tuple[int, str]]()
    for hook, handling in ((tick.hook, tick.handling) for tick in ticks):
        if hook.method == COUPLE:
            coupled.append((held, hook.note))
            held += handling.wagons if handling else hook.wagons or 1
        elif hook.method == DETACH:
            held -= -handling.wagons if handling else hook.wagons or 0
            coupled = [(before, note) for before, note in coupled if before < held and not hook.takes_all]
    return [note for _, note in coupled]


def _in_figures(numeral: re.Match[str]) -> str:
    def value(digit: str) -> int:
        return DIGITS.index(digit) + 1 if digit else 0

    if "十" not in numeral[0]:
        return str(value(numeral[0]))
    return str(10 * (value(numeral[1]) or 1) + value(numeral[2]))
