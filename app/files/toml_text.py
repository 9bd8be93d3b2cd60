"""TOML as it is typed on Windows with a Chinese keyboard."""

import re
import unicodedata
from pathlib import Path

from app.errors import InputError
from app.files.text import read_text

LIMIT_MB = 1
BACKSLASH = "a backslash between double quotes is an escape; write a path with /, or between single quotes"

_QUOTED = re.compile(
    r'"""(?:[^"\\]|\\.|"(?!""))*+(?:"{3,5})?'
    r"|'''(?:[^']|'(?!''))*+(?:'{3,5})?"
    r'|"(?:[^"\\\n]|\\.)*+"?'
    r"|'[^'\n]*+'?"
    r"|#[^\n]*+",
    re.DOTALL,
)
_WIDE_SPACE = re.compile("[\u00a0\u2000-\u200b\u202f\u3000\ufeff]")
_DEEP_KEY = re.compile(r"(?:\.[^.=,\n\[\]{}]*+){100}")  # tomllib takes the square of a key's length
_QUOTATION_MARKS = "“”‘’「」＂＇"
_PLAIN = {"。": ".", "、": ",", "【": "[", "】": "]", "—": "-", "−": "-"}


def read_toml_text(path: Path) -> str:
    """Outside quotes and comments, a wide space becomes a plain one."""
    text = read_text(path, LIMIT_MB)
    bare = _without_quoted(text)
    if deep := _DEEP_KEY.search(bare):
        raise InputError(f"{path}: line {_line_at(text, deep.start())}: is nested too deeply")
    characters = list(text)
    for space in _WIDE_SPACE.finditer(bare):
        characters[space.start()] = " "
    return "".join(characters)


def mistake_in(text: str, error: Exception) -> str:
    """What the parser stopped at, in the typist's terms where the cause is a usual one."""
    place = re.search(r"at line (\d+)", str(error))
    line = int(place[1]) if place else text.rstrip().count("\n") + 1
    typed, bare = (each.split("\n")[:line][-1] for each in (text, _without_quoted(text)))
    if mark := next((c for c in bare if c in _QUOTATION_MARKS), None):
        return f'line {line}: has the Chinese quotation mark {mark}; type a plain " in its place'
    for character in (c for c in bare if not c.isascii()):
        if (plain := _PLAIN.get(character) or unicodedata.normalize("NFKC", character)).isascii():
            return f"line {line}: has the full-width {character}; type a plain {plain} in its place"
    for quoted in (match[0] for match in _QUOTED.finditer(typed) if match[0].startswith('"')):
        if quoted[-1] != '"' and (mark := next((c for c in quoted if c in _QUOTATION_MARKS), None)):
            return f'line {line}: has the Chinese quotation mark {mark}; type a plain " in its place'
        if "\\" in quoted and re.search(r"'\\'|hex value|Unicode|Illegal|Unterminated", str(error)):
            return f"line {line}: {BACKSLASH}"
    if not bare.isascii():
        return f"line {line}: Chinese text, in a name too, must stand between quotes"
    return f"not TOML: {error}"


def _without_quoted(text: str) -> str:
    """Every other character keeps its place."""
    return _QUOTED.sub(lambda quoted: "\n".join("_" * len(line) for line in quoted[0].split("\n")), text)


def _line_at(text: str, at: int) -> int:
    return text.count("\n", 0, at) + 1
