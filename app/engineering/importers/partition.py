"""Things gathered into groups, one joining at a time."""

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

Thing = TypeVar("Thing", bound=Hashable)


class Partition(Generic[Thing]):
    def __init__(self) -> None:
        self._parents: dict[Thing, Thing] = {}

    def leader(self, thing: Thing) -> Thing:
        while (parent := self._parents.get(thing, thing)) != thing:
            self._parents[thing] = thing = self._parents.get(parent, parent)
        return thing

    def join(self, a: Thing, b: Thing) -> None:
        self._parents[self.leader(b)] = self.leader(a)

    def groups(self, things: Iterable[Thing]) -> list[list[Thing]]:
        """In the order in which they are first met."""
        groups: dict[Thing, list[Thing]] = {}
        for thing in things:
            groups.setdefault(self.leader(thing), []).append(thing)
        return list(groups.values())
