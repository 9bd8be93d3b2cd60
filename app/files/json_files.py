"""Reads a JSON file, with the line and column of a mistake."""

import json
import re
from pathlib import Path
from typing import Any, NoReturn

import msgspec

from app.errors import InputError
from app.files.text import read_text

_TEXT_OR_NUMBER = re.compile(r'"(?:[^"\\]|\\.)*+"|-?\d[\d.eE+-]*')


def read_json(path: Path, limit_mb: int) -> Any:
    return parse_json(read_text(path, limit_mb), str(path))


def parse_json(text: str, source: str) -> Any:
    """msgspec refuses 1e999 and half a character, which `json` takes and nothing can write back."""
    try:
        try:
            return msgspec.json.decode(text)
        except msgspec.DecodeError as error:
            raise InputError(f"{source}: {_mistake_in(text) or f'not JSON: {error}'}") from error
    except RecursionError as error:
        raise InputError(f"{source}: is nested too deeply to be read") from error


def _mistake_in(text: str) -> str | None:
    def refuse(word: str) -> NoReturn:
        raise ValueError(f"holds {word} where a number belongs")

    try:
        json.loads(text, parse_constant=refuse, parse_int=str)
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text.rstrip()) or (
            error.msg.startswith("Unterminated string") and "\n" not in text[error.pos :]
        )
        return f"line {error.lineno}, column {error.colno}: not JSON: {'it is cut short' if is_cut else error.msg}"
    except ValueError as error:
        return str(error)
    for value in _TEXT_OR_NUMBER.finditer(text):
        try:
            msgspec.json.decode(value[0])
        except msgspec.DecodeError:
            at = value.start()
            line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
            cause = r"a \u escape is half of a character" if text[at] == '"' else "the number is too large"
            return f"line {line}, column {column}: {cause}"
    return None
