"""Puts the hooks that were found on a sheet in their order, and refuses an order that is in doubt."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from app.errors import InputError
from app.phrases import Phrase, phrase
from app.plans.hook_text import OTHER_METHODS
from app.plans.plan import MAX_WORD, Hook


class SheetError(InputError):
    def __init__(self, source: str, row: int | None, cause: Phrase) -> None:
        super().__init__(f"{source}: {f'row {row}: ' if row else ''}{cause}")
        self.row, self.cause = row, cause


class FoundHook(NamedTuple):
    row: int
    block: int  # of those that stand side by side
    number: int | None
    hook: Hook
    yard: str = ""


def in_order(found: Sequence[FoundHook], source: str, warnings: list[Phrase]) -> tuple[Hook, ...]:
    numbered = [(one.number, one.row) for one in found if one.number is not None]
    if len(numbered) == len(found):
        found, numbered = sorted(found, key=lambda one: one.number or 0), sorted(numbered)
    elif len({one.block for one in found}) > 1 and len({one.row for one in found}) > 1:
        row = next(one.row for one in found if one.block)
        raise SheetError(
            source, row, phrase("Hooks stand side by side with no numbers, so their order is unclear.")
        )
    for (before, _), (number, row) in pairwise(numbered):
        if number <= before:
            raise SheetError(source, row, phrase("Hook {} comes twice, or out of order.", number))
        if number > before + 1 and len(numbered) == len(found):
            warnings.append(phrase("The numbers jump from {} to {}.", before, number))
    for row, _, _, hook, _ in found:
        if hook.count_text and not hook.handles_wagons and hook.method not in OTHER_METHODS:
            warnings.append(phrase("In row {}, the method {} moves no wagons.", row, hook.method))
    return _with_their_yards(found, source, warnings)


def _with_their_yards(found: Sequence[FoundHook], source: str, warnings: list[Phrase]) -> tuple[Hook, ...]:
    """Two yards of one station may each have a track 5."""
    if len(yards := {one.yard for one in found}) < 2:
        warnings += (
            phrase("Every hook is in {}, so the tracks do not name it.", yard) for yard in yards if yard
        )
        return tuple(one.hook for one in found)
    hooks = []
    for row, _, _, hook, yard in found:
        track = f"{yard}{'场' * (yard.isascii() and yard.isalnum())}{hook.track}"
        if len(track) > MAX_WORD:
            raise SheetError(source, row, phrase("{}… is longer than {} characters.", track[:12], MAX_WORD))
        hooks.append(replace(hook, track=track))
    return tuple(hooks)
