"""What the notes (记事) of a plan's hooks forbid: a speed such as (15), and kicking."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from app.plans.plan import COUPLE, DETACH, Hook, Tick
from app.tables import tidy

SPEED = re.compile(r"\(\s*(\d{1,2})\s*(?:km/?h)?\s*\)|限速?\s*(\d{1,2})(?![\d.辆车])", re.IGNORECASE)
NO_KICKING = re.compile(r"禁止?溜(?!线)|no kick", re.IGNORECASE)
SPEEDS_KMH = range(3, 41)  # a smaller figure in brackets is a count


class Forbidden(NamedTuple):
    above_kmh: int | None = None
    kicking: bool = False


def forbidden_by(ticks: Sequence[Tick], present: Hook | None) -> Forbidden:
    """A note holds for its own hook. That of a coupling holds on until those wagons have been left again."""
    held, coupled = 0, list[tuple[int, str]]()
    for hook, handling in ((tick.hook, tick.handling) for tick in ticks):
        if hook.method == COUPLE:
            coupled.append((held, hook.note))
            held += handling.wagons if handling else hook.wagons or 1
        elif hook.method == DETACH:
            held -= -handling.wagons if handling else hook.wagons or 0
            coupled = [(before, note) for before, note in coupled if before < held and not hook.takes_all]
    notes = tidy(" ".join([*(note for _, note in coupled), present.note if present else ""]))
    speeds_kmh = [int(bracketed or worded) for bracketed, worded in SPEED.findall(notes)]
    return Forbidden(
        min((kmh for kmh in speeds_kmh if kmh in SPEEDS_KMH), default=None), bool(NO_KICKING.search(notes))
    )
