"""Numbers updates by counting, so that their order owes nothing to the clock of the computer that signs them.

The count is kept beside the key, which may move between computers, and in the signer's own folder, since the key
may be read-only or new. Lines are only ever added, so nothing that is cut short or done at once can lower it.
"""

import os
import re
from pathlib import Path

from platformdirs import user_state_path

from app.errors import InputError
from app.files.text import read_bytes

MARK = "shuntguard-serial-1"
# Release 0.1 took the time in milliseconds. This is above that of any date, however wrong.
BEFORE_FIRST = 10**15
HIGHEST_GIVEN = 2 * BEFORE_FIRST  # so that a slip of the finger leaves room to count on
LIMIT_MB = 64


def take_serial(key_path: Path | None = None, after: int = 0) -> int:
    """It is above `after`, and above all that this key or this user is known to have given."""
    if after > HIGHEST_GIVEN:
        raise InputError(f"{after} is not a serial; `shuntguard updates list` shows each before the hyphen")
    counts = [key_path.with_name(f"{key_path.name}.serials")] if key_path else []
    counts.append(user_state_path("shuntguard", appauthor=False) / "signed.serials")
    serial = 1 + max(BEFORE_FIRST, after, *map(last_serial, counts))
    failures = [failure for path in counts if (failure := _add(path, serial))]
    if len(failures) == len(counts):
        raise InputError(f"{failures[0]}, so the update cannot be numbered")
    return serial


def last_serial(path: Path) -> int:
    """0 if it has none."""
    if not os.path.isfile(path):  # noqa: PTH113  (Path's raises in a folder that is closed to us)
        return 0
    found = re.findall(rf"{MARK} ([12]\d{{15}})(?!\d)".encode(), read_bytes(path, LIMIT_MB))
    return max(map(int, found), default=0)


def _add(path: Path, serial: int) -> str | None:
    """Returns what went wrong."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("ab", buffering=0) as file:
            file.write(f"{MARK} {serial}\n".encode())
            os.fsync(file.fileno())
    except OSError as error:
        return f"{path}: cannot be written: {error.strerror}"
    return None
