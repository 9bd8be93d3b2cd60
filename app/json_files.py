"""Reads a JSON file, with the line and column of a mistake."""

import json
from pathlib import Path
from typing import Any, NoReturn

from app.errors import InputError
from app.text_files import read_text


def read_json(path: Path, limit_mb: int) -> Any:
    return parse_json(read_text(path, limit_mb), str(path))


def parse_json(text: str, source: str) -> Any:
    def refuse(word: str) -> NoReturn:
        raise InputError(f"{source}: holds {word} where a number belongs")

    try:
        return json.loads(text, parse_constant=refuse)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}: line {error.lineno}, column {error.colno}: not JSON: {error.msg}"
        ) from error
    except RecursionError as error:
        raise InputError(f"{source}: is nested too deeply to be read") from error
