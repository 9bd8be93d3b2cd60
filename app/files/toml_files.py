"""Reads a TOML file into a typed structure, and names the line of a mistake."""

import math
import re
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeAlias, TypeVar

import msgspec

from app.errors import InputError
from app.files.toml_text import BACKSLASH, mistake_in, read_toml_text

Shape = TypeVar("Shape")
DEEPEST = 20
_PATTERNS_IN_WORDS: dict[str, str] = {}


def matching(pattern: str, in_words: str) -> msgspec.Meta:
    """For text of one form, with what to say of other text."""
    _PATTERNS_IN_WORDS[f"Expected `str` matching regex {pattern!r}"] = f"must be {in_words}"
    return msgspec.Meta(pattern=pattern)


# In "maps\new.json", the backslash and the n are read as one character.
_NO_ESCAPES = r"^[^\x01-\x1f]*\Z"
PathText: TypeAlias = Annotated[str, matching(_NO_ESCAPES, f"a path, and {BACKSLASH}")]


class TomlFile:
    """A file whose `version` key, where it has one, is at most `newest_version`."""

    def __init__(self, path: Path, newest_version: int) -> None:
        self.path = path
        self._text = read_toml_text(path)
        try:
            self.table: dict[str, Any] = tomllib.loads(self._text, parse_float=_finite)
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"{path}: {mistake_in(self._text, error)}") from error
        except RecursionError as error:
            raise InputError(f"{path}: is nested too deeply") from error
        except ValueError as error:
            raise InputError(f"{path}: not TOML: {error}") from error
        self._check_size(self.table, "", 0)
        version = self.table.pop("version", 1)
        if isinstance(version, str):
            raise self.error("version", "must be a number, with no quotation marks")
        if version not in range(1, newest_version + 1):
            raise self.error("version", f"is {version!r}; this program reads up to {newest_version}")

    def convert(self, shape: type[Shape], key_in_file: Callable[[str], str] = str) -> Shape:
        try:
            return msgspec.convert(self.table, shape, dec_hook=self._from_text)
        except msgspec.ValidationError as error:
            cause, _, place = str(error).partition(" - at `$")
            unknown = re.search(r"unknown field `(.+)`", cause)
            key = (place.rstrip("`") + (f".{unknown[1]}" if unknown else "")).lstrip(".")
            raise self.error(
                key_in_file(key), "is not a known key" if unknown else _PATTERNS_IN_WORDS.get(cause, cause)
            ) from error

    def error(self, key: str, cause: str) -> InputError:
        """An error at a dotted key, such as `events[2].at_s`."""
        line = self._line_of(key)
        parts = (str(self.path), f"line {line}" if line else "", key, cause)
        return InputError(": ".join(filter(None, parts)))

    def _check_size(self, value: object, key: str, depth: int) -> None:
        """tomllib takes numbers that Python will not print, and tables too deep for it to walk."""
        if depth > DEEPEST:
            raise self.error(key, "is nested too deeply")
        if isinstance(value, int) and not -(2**63) <= value < 2**64:
            raise self.error(key, "is too large a number")
        if isinstance(value, dict):
            for name, item in value.items():
                self._check_size(item, f"{key}.{name}" if key else name, depth + 1)
        elif isinstance(value, list):
            for index, item in enumerate(value):
                self._check_size(item, f"{key}[{index}]", depth + 1)

    def _from_text(self, kind: type, value: object) -> object:
        """A path is taken from the file's own folder. Any other class checks the text for itself."""
        if not isinstance(value, str) or not value or "\0" in value:
            raise TypeError("must be text in quotes, and not empty")
        if not re.match(_NO_ESCAPES, value):
            raise ValueError(BACKSLASH)
        return self.path.parent / value.replace("\\", "/") if kind is Path else kind(value)

    def _line_of(self, key: str) -> int | None:
        """Follows the key's parts down the file, as far as they can be found."""
        lines = self._text.split("\n")
        found = None
        for word, index in re.findall(r"([^.\[\]]+)(?:\[(\d+)\])?", key):
            named = re.compile(rf"^[^#]*?(?<!\w){re.escape(word)}\"?\s*[=\].]")
            matches = [n for n in range((found or 1) - 1, len(lines)) if named.search(lines[n])]
            headings = [n for n in matches if re.search(rf"{re.escape(word)}\"?\s*\]\]", lines[n])]
            matches = headings if index and headings else matches  # and not the tables within them
            if matches and index and re.search(r"=\s*\[", lines[matches[0]]):  # a list of inline tables
                tables = [n for n in range(matches[0], len(lines)) for _ in range(lines[n].count("{"))]
                inline = re.search(r"=\s*\[\s*(\{|#|$)", lines[matches[0]]) and int(index) < len(tables)
                found = (tables[int(index)] if inline else matches[0]) + 1
            elif matches:
                found = matches[min(int(index or 0), len(matches) - 1)] + 1
        return found


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(f"{text} is not a usable number")
    return number
