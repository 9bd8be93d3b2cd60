"""Keeps each picture as its differences from the one before, which is what lets a day fit in 100 MB.

A picture is a tree of dicts, lists and plain values. A number that creeps is rounded "to odd": it is left on the same
side of every 1/360, and so of every 0.1 m and every 0.01 km/h. A display prints the same digits from it, whichever
way it rounds. A number that jumps is kept exactly.

A patch is STEP, a new value in a list of one, or a dict of patches by place. Each step is stored less the last one
that was taken at its place, since a moving train changes most numbers steadily.
"""

import math
from collections.abc import Iterator
from typing import Any, TypeAlias

CELLS = 360  # in a metre, or in a metre a second
CELLS_OF: dict[object, int] = {"lat": 10**6, "lon": 10**6}
LONGEST_STEP, LARGEST_STEPPED = 4000, 1e10
STEP = None

Paces: TypeAlias = dict[int | None, Any]  # a tree like the picture's, with each last step under STEP


def patch_between(old: Any, new: Any, paces: Paces, steps: list[int], cells: int = CELLS) -> Any:
    kind = type(new)
    if kind is not type(old):
        return [new]
    if (kind is float or kind is int) and abs(new) + abs(old) < LARGEST_STEPPED:
        step = new - old if kind is int else _half_cells(new, cells) - _half_cells(old, cells)
        if abs(step) > LONGEST_STEP:
            return [new]
        steps.append(
            step - paces.get(STEP, 0)
        )  # even a step of nothing: patches pack best when they are alike
        paces[STEP] = step
        return STEP
    if kind is dict and list(new) == list(old):
        parts: Any = zip(new, old.values(), new.values(), strict=True)
    elif (kind is list or kind is tuple) and len(new) == len(old):
        parts = zip(range(len(new)), old, new, strict=True)
    else:
        return [new]
    return {
        place: patch_between(before, after, paces.setdefault(place, {}), steps, CELLS_OF.get(key, CELLS))
        for place, (key, before, after) in enumerate(parts)
        if before != after
    }


def patched(old: Any, patch: Any, paces: Paces, steps: Iterator[int]) -> Any:
    """`old` is left as it was, and shares whatever has not changed. A seek waits for this, so steps are inline."""
    if type(patch) is list:
        return patch[0]
    if patch is STEP:
        return patched([old], {0: STEP}, {0: paces}, steps)[0]
    new, keys = old.copy(), list(old) if type(old) is dict else range(len(old))
    for place, inner in patch.items():
        key, pace = keys[place], paces[place] if place in paces else paces.setdefault(place, {})
        if inner is not STEP:
            new[key] = patched(old[key], inner, pace, steps)
            continue
        pace[STEP] = step = pace.get(STEP, 0) + next(steps)
        if type(value := old[key]) is int:
            new[key] = value + step
            continue
        halves = 2 * CELLS_OF.get(key, CELLS)
        count = round(value * halves)
        new[key] = ((count if count / halves == value else _half_cells(value, halves // 2)) + step) / halves
    return new


def first_difference(recorded: Any, other: Any, cells: int = CELLS) -> str | None:
    """Its path, such as ".order.service_brake". What the recording version did not have yet is no difference."""
    if recorded == other:
        return None
    if type(recorded) is float and type(other) is float and abs(recorded) + abs(other) < LARGEST_STEPPED:
        return None if _half_cells(recorded, cells) == _half_cells(other, cells) else ""
    if type(recorded) is dict and type(other) is dict:
        parts: Any = ((key, value, other.get(key)) for key, value in recorded.items())
    elif type(recorded) is list and type(other) is list and len(recorded) == len(other):
        parts = zip(range(len(other)), recorded, other, strict=True)
    else:
        return ""
    for key, ours, theirs in parts:
        if ours != theirs and (inner := first_difference(ours, theirs, CELLS_OF.get(key, CELLS))) is not None:
            return f".{key}{inner}"
    return None


def _half_cells(value: float, cells: int) -> int:
    """Even on a line, and odd between two."""
    scaled = value * cells
    nearest = round(scaled)
    on_the_line = math.isclose(scaled, nearest, rel_tol=1e-15, abs_tol=1e-6)
    return 2 * nearest if on_the_line else 2 * math.floor(scaled) + 1
