"""How the centre keeps passwords, and how it slows down whoever guesses at them."""

import hashlib
from collections import OrderedDict
from collections.abc import Hashable
from contextlib import suppress
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from argon2.low_level import Type, hash_secret_raw

# A whole fleet logs in within a second or two when its centre fails. So a device's hash is cheap, and its
# password should be long. A person's is the other way round.
DEVICE_KIB = 64
FOR_DEVICES = PasswordHasher(time_cost=1, memory_cost=DEVICE_KIB, parallelism=1)
FOR_PEOPLE = PasswordHasher(parallelism=1)

FAILURES_OF_A_NAME, FAILURES_OF_AN_ADDRESS, REMEMBERED_S = 10, 100, 60.0
MOST_REMEMBERED = 50_000


def is_right(hasher: PasswordHasher, hashed: str | None, password: str) -> bool:
    """It takes as long for a name that does not exist."""
    with suppress(VerificationError, InvalidHashError):
        return hasher.verify(hashed or _nobodys(hasher), password) and hashed is not None
    return False


def short_message_key(name: str, password: str) -> bytes:
    salt = f"ShuntGuard short message {name}".encode()
    return hash_secret_raw(password.encode(), salt, 1, DEVICE_KIB, 1, 32, Type.ID)


def login_of(name: str, hashed: str | None) -> str:
    """What a user's failures are counted under. A new password starts afresh, and one typed as a name is hidden."""
    return hashlib.sha256(repr((name, hashed)).encode()).hexdigest()[:32]


@cache
def _nobodys(hasher: PasswordHasher) -> str:
    return hasher.hash("")


class LoginThrottle:
    """A fleet may share one address, so guessing from there shuts out only names that have never got in from it."""

    def __init__(self) -> None:
        self._failures: OrderedDict[Hashable, tuple[int, float]] = OrderedDict()
        self._known: dict[str, str] = {}

    def is_shut(self, now_s: float, address: str, name: str) -> bool:
        is_flooded = (
            self._count(now_s, address) >= FAILURES_OF_AN_ADDRESS and self._known.get(name) != address
        )
        return is_flooded or self._count(now_s, (address, name)) >= FAILURES_OF_A_NAME

    def note(self, now_s: float, address: str, name: str, got_in: bool) -> None:
        if got_in:
            self._known[name] = address
            return
        self._add(now_s, address, (address, name))

    def note_elsewhere(self, now_s: float, address: str, name: str) -> None:
        """A failure at another centre. It is not held against the address, whose fleet may be unknown here."""
        self._add(now_s, (address, name))

    def _add(self, now_s: float, *keys: Hashable) -> None:
        for key in keys:
            self._failures[key] = self._count(now_s, key) + 1, now_s
            self._failures.move_to_end(key)
        while len(self._failures) > MOST_REMEMBERED:
            self._failures.popitem(last=False)

    def _count(self, now_s: float, key: Hashable) -> int:
        count, last_s = self._failures.get(key, (0, now_s))
        return count if now_s - last_s < REMEMBERED_S else 0
