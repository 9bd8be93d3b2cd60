"""What a revision has changed."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

from app.plans.plan import Assignment, Hook


class Line(NamedTuple):
    number: int | None  # a hook that has been struck out has none
    hook: Hook
    change: Literal["", "added", "struck"] = ""


def compare(old: Sequence[Hook], new: Sequence[Hook], done: int = 0) -> list[Line]:
    """The new hooks, with each that was dropped where it stood. The first `done` are known to be the same."""
    lines = [Line(number, hook) for number, hook in enumerate(new[:done], 1)]
    old, new = old[done:], new[done:]
    for kind, old_from, old_to, new_from, new_to in SequenceMatcher(
        None, old, new, autojunk=False
    ).get_opcodes():
        if kind != "equal":
            lines += [Line(None, hook, "struck") for hook in old[old_from:old_to]]
        lines += [
            Line(done + at + 1, new[at], "" if kind == "equal" else "added") for at in range(new_from, new_to)
        ]
    return lines


def lines_of(assignment: Assignment) -> list[Line]:
    """A revision shows its changes until it is signed for."""
    hooks, done = (
        assignment.plan.hooks,
        0 if assignment.contradicts_the_work else len(assignment.progress.ticks),
    )
    return compare(assignment.hooks_in_force or hooks, hooks, done)
