"""Tells a database that has another key from one whose first page is damaged. SQLCipher says the same of both."""

import hashlib
import hmac
import zlib
from collections.abc import Collection
from pathlib import Path

from app.recording.database import Connection

PAGE_BYTES, SALT_BYTES, MAC_BYTES = 4096, 16, 64  # of SQLCipher 4
PAGES_TRIED = 64


def salt_of(connection: Connection) -> bytes:
    """Empty for a plain file."""
    row = connection.execute("PRAGMA cipher_salt").fetchone()
    return bytes.fromhex(row[0]) if row else b""


def has_another_key(path: Path, key: bytes | None, salts: Collection[bytes] = ()) -> bool:
    """Of a file that does not open, and that this process is not writing.

    It has, if it looks like whole pages of cipher text and `key` signed none of them. Its salt is in its first
    page, so `salts` are those that it may have had.
    """
    pages, rest = divmod(path.stat().st_size, PAGE_BYTES)
    with path.open("rb") as file:
        first = file.read(PAGE_BYTES)
        if rest or len(zlib.compress(first)) < PAGE_BYTES:  # cipher text cannot be packed
            return False
        mac_keys = [_mac_key(key, salt) for salt in (first[:SALT_BYTES], *salts)] if key else []
        for number in range(2, pages + 1, max(pages // PAGES_TRIED, 1)):
            file.seek((number - 1) * PAGE_BYTES)
            page = file.read(PAGE_BYTES)
            signed = page[:-MAC_BYTES] + number.to_bytes(4, "little")
            if any(hmac.digest(mac_key, signed, "sha512") == page[-MAC_BYTES:] for mac_key in mac_keys):
                return False
    return True


def _mac_key(key: bytes, salt: bytes) -> bytes:
    return hashlib.pbkdf2_hmac("sha512", key, bytes(byte ^ 0x3A for byte in salt), 2, 32)
