"""Reads a JSON file, with the line and column of a mistake."""

import json
from pathlib import Path
from typing import Any, NoReturn

from app.errors import InputError
from app.text_files import read_text


def read_json(path: Path, limit_mb: int) -> Any:
    def refuse(word: str) -> NoReturn:
        raise InputError(f"{path}: holds {word} where a number belongs")

    text = read_text(path, limit_mb)
    try:
        return json.loads(text, parse_constant=refuse)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}: line {error.lineno}, column {error.colno}: not JSON: {error.msg}"
        ) from error
    except RecursionError as error:
        raise InputError(f"{path}: is nested too deeply to be read") from error
