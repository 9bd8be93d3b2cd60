"""Which sources are set aside, and when each is taken back."""

from collections import defaultdict
from collections.abc import Collection

from app.positioning.sources import Source

OUTVOTED_S = 1.4
AGREED_S = 10.0
AGREED_SHARE = 0.06  # on average; at a low speed, each reading of a miscounting wheel is near enough
FORGIVEN_SHARE = 0.5  # a fault that comes and goes still adds up


class SetAside:
    def __init__(self) -> None:
        self._outvoted_s: dict[Source, float] = defaultdict(float)
        self._agreed_s: dict[Source, float] = {}
        self._excess_s: dict[Source, float] = {}

    @property
    def sources(self) -> Collection[Source]:
        return self._agreed_s.keys()

    def add(self, source: Source) -> None:
        self._agreed_s[source] = self._excess_s[source] = 0.0
        self._outvoted_s.pop(source, None)

    def count(self, outvoted: Collection[Source], elapsed_s: float) -> None:
        if not (outvoted or self._outvoted_s):
            return
        for source in outvoted:
            self._outvoted_s[source] += elapsed_s
        for source, so_far_s in list(self._outvoted_s.items()):
            if so_far_s >= OUTVOTED_S:
                self.add(source)
            elif source not in outvoted:
                self._outvoted_s[source] -= FORGIVEN_SHARE * elapsed_s
                if self._outvoted_s[source] <= 0:
                    del self._outvoted_s[source]

    def credit(self, source: Source, elapsed_s: float, excess: float) -> None:
        """`excess` is the share by which it reads high."""
        self._agreed_s[source] += elapsed_s
        self._excess_s[source] += excess * elapsed_s
        if self._agreed_s[source] < AGREED_S:
            return
        if abs(self._excess_s[source]) <= AGREED_SHARE * AGREED_S:
            del self._agreed_s[source]
        else:
            self.add(source)
