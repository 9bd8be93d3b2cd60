"""A device's key or password: one line of text, readable by its owner alone."""

import os
import re
import secrets
from pathlib import Path

from app.errors import InputError
from app.files.text import read_text
from app.protocols.sealing import KEY_SIZE, LIFE_SIZE

MARK = "shuntguard-key-1"


def make_key(path: Path) -> None:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
        file.write(f"{MARK} {secrets.token_hex(KEY_SIZE)}\n")


def load_key(path: Path) -> bytes:
    key = re.fullmatch(rf"\s*{MARK}\s+([0-9a-fA-F]{{{2 * KEY_SIZE}}})\s*", read_text(path, limit_mb=1))
    if key is None:
        raise InputError(f"{path}: is not a key; one reads {MARK} and then {2 * KEY_SIZE} hexadecimal digits")
    return bytes.fromhex(key[1])


def new_life() -> bytes:
    return secrets.token_bytes(LIFE_SIZE)


def load_password(path: Path) -> str:
    if len(lines := read_text(path, limit_mb=1).strip().splitlines()) != 1:
        raise InputError(f"{path}: must hold the password, on one line")
    return lines[0]
