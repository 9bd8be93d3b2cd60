"""Reads one file that may have been compressed, as map extracts and long logs usually are."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable
from pathlib import Path

from app.errors import InputError
from app.files.text import MEGABYTE, read_bytes

_OPENERS: dict[bytes, Callable[[io.BytesIO], io.BufferedIOBase]] = {
    rb"\x1f\x8b\x08": lambda packed: gzip.GzipFile(fileobj=packed),
    rb"BZh\d1AY": bz2.BZ2File,
    rb"\xfd7zXZ": lzma.LZMAFile,
}


def read_unpacked(path: Path, limit_mb: int) -> bytes:
    data = read_bytes(path, limit_mb)
    opener = next((opener for mark, opener in _OPENERS.items() if re.match(mark, data)), None)
    if opener is None:
        return data
    try:
        with opener(io.BytesIO(data)) as file:
            data = file.read(limit_mb * MEGABYTE + 1)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{path}: cannot be unpacked: {error}") from error
    if len(data) > limit_mb * MEGABYTE:
        raise InputError(f"{path}: unpacks to more than the limit of {limit_mb} MB")
    if data[257:262] == b"ustar":
        raise InputError(f"{path}: is a tar archive; unpack it")
    return data
