"""What a fuzz target is, and the file in which it hands its bytes to a parser."""

import sys
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from tests.fuzz.mutations import LONGEST

STEM = "fuzzed"


class Target(NamedTuple):
    check: Callable[[bytes], object]  # asserts its properties, and is true if the parser took anything
    samples: Callable[[], Sequence[bytes]]  # sound input
    errors: tuple[type[Exception], ...] = ()
    longest: int = LONGEST  # input; a few frames show as much as many, and sooner

    def run(self, data):
        try:
            return bool(self.check(data))
        except self.errors as error:
            assert STEM in str(error), "the message does not name the file"
            str(error).encode()  # or it could be neither logged nor shown
            return False

    def modules(self):
        """The names of those whose functions its samples run."""
        names, samples, before = set(), self.samples(), sys.getprofile()
        sys.setprofile(lambda frame, *_: names.add(frame.f_globals.get("__name__", "")))
        try:
            for sample in samples:
                self.run(sample)
        finally:
            sys.setprofile(before)
        return names


def as_file(data, suffix=""):
    path = Path(_folder().name, STEM + suffix)
    path.unlink(missing_ok=True)  # ext4 flushes a file that is overwritten
    path.write_bytes(data)
    return path


@cache
def _folder():
    return TemporaryDirectory()
