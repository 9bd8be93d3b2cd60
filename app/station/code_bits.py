"""A code table sorted by meaning, so that a new state costs only the bits that have changed."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from app.station.features import CodeBit
from app.station.station import Station


class Shown(NamedTuple):
    """The objects whose bit of one meaning is 1, and those whose bit is 0."""

    on: frozenset[str] = frozenset()
    off: frozenset[str] = frozenset()


class CodeBits:
    def __init__(self, station: Station) -> None:
        self._table = station.header.code_table
        self.sections = frozenset(station.sections)
        self.masks: dict[str, int] = defaultdict(int)  # of each kind of object
        self._masks: dict[tuple[str, str], int] = defaultdict(int)  # of each meaning
        self._own: dict[CodeBit, int] = defaultdict(int)  # a table may give one meaning several bits
        names: dict[tuple[str, str], set[str]] = defaultdict(set)
        for index, entry in enumerate(self._table):
            if entry:
                self.masks[entry[0]] |= 1 << index
                self._masks[entry[0], entry[2]] |= 1 << index
                self._own[entry] |= 1 << index
                names[entry[0], entry[2]].add(entry[1])
        self._last = {key: (0, Shown(off=frozenset(each))) for key, each in names.items()}

    def read(self, kind: str, meaning: str, bits: int) -> Shown:
        if (key := (kind, meaning)) not in self._last:
            return Shown()
        (before, shown), bits = self._last[key], bits & self._masks[key]
        if bits != before:
            changed = {entry[1]: self._own[entry] for entry in self._entries(before ^ bits)}
            on = shown.on.difference(changed).union(name for name, own in changed.items() if bits & own)
            off = shown.off.difference(changed).union(name for name, own in changed.items() if ~bits & own)
            self._last[key] = bits, (shown := Shown(on, off))
        return shown

    def _entries(self, bits: int) -> Iterator[CodeBit]:
        while bits:
            index = bits.bit_length() - 1
            bits ^= 1 << index
            if entry := self._table[index]:
                yield entry
