"""Reads text as people save it: UTF-8, UTF-16 or GBK, with or without a byte-order mark."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from app.errors import InputError

MEGABYTE = 1 << 20

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_RARE_LETTER = re.compile("[\u0180-\u036f\u0460-\u058f]")


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit_mb * MEGABYTE + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    if len(data) > limit_mb * MEGABYTE:
        raise InputError(f"{path}: is larger than the limit of {limit_mb} MB")
    return data


def read_text(path: Path, limit_mb: int) -> str:
    return decode_text(read_bytes(path, limit_mb), str(path))


def decode_text(data: bytes, source: str) -> str:
    """The text, with every kind of line end as a newline and no DOS end-of-file mark."""
    line = 1
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            line = max(line, data.count(b"\n", 0, error.start) + 1)
        else:
            return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
    raise InputError(f"{source}: line {line}: is not UTF-8, UTF-16 or GBK text; save the file as UTF-8")


def decode_sheet(data: bytes, source: str) -> str:
    """A few characters of GBK can pass for UTF-8: 3摘4 would read as 3ժ4."""
    text = decode_text(data, source)
    if _RARE_LETTER.search(text) and max(text) < "\u0800":
        with suppress(UnicodeDecodeError):
            return decode_text(data.decode("gb2312").encode(), source)
    return text


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    # Unmarked UTF-16 shows itself by the zero half of every ASCII character.
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > min(len(data), 4000) / 10:
        return ("utf-16-le" if odd > even else "utf-16-be",)
    return ("utf-8", "gb18030")
