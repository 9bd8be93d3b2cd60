"""The throws that a technician has chosen as references. Each is kept whole, so that it outlasts its record."""

from msgspec import Struct

from app.mss.entries import Throw

FILE, FORMAT_VERSION = "references.json", 1


class References(Struct, frozen=True):
    throws: tuple[Throw, ...] = ()

    def of(self, machine: str, direction: str) -> Throw | None:
        return next(
            (one for one in self.throws if (one.machine, one.direction) == (machine, direction)), None
        )

    def with_one(self, chosen: Throw) -> "References":
        replaced = self.of(chosen.machine, chosen.direction)
        others = (one for one in self.throws if one is not replaced)
        return References((*others, chosen))


def intended(direction: str) -> str:
    """A throw that failed is held against the one that it should have been."""
    return "reverse-normal" if direction.startswith("reverse") else "normal-reverse"
