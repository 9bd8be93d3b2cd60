"""What a fuzz target is, and the file in which it hands its bytes to a parser."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

STEM = "fuzzed"


class Target(NamedTuple):
    check: Callable[[bytes], object]  # asserts its properties, and is true if the parser took anything
    samples: Callable[[], Sequence[bytes]]  # sound input
    errors: tuple[type[Exception], ...] = ()
    examples: int = 60  # in the test suite

    def run(self, data):
        try:
            return bool(self.check(data))
        except self.errors as error:
            assert STEM in str(error), "the message does not name the file"
            str(error).encode()  # or it could be neither logged nor shown
            return False


def as_file(data, suffix=""):
    path = Path(_folder().name, STEM + suffix)
    path.unlink(missing_ok=True)  # ext4 flushes a file that is overwritten
    path.write_bytes(data)
    return path


@cache
def _folder():
    return TemporaryDirectory()
