"""The options of an import, as they are typed."""

import math

from app.engineering.importers.imported import Box
from app.errors import InputError


def numbers_in(option: str, text: str | None) -> list[float]:
    try:
        numbers = [float(part) for part in text.replace("，", ",").split(",")] if text else []
    except ValueError:
        numbers = [math.nan]
    if not all(map(math.isfinite, numbers)):
        raise InputError(f"{option} {text}: is not a list of numbers with commas between them")
    return numbers


def box_in(text: str | None) -> Box | None:
    if text is None:
        return None
    edges = numbers_in("--bbox", text)
    if len(edges) != 4 or not (-180 <= edges[0] < edges[2] <= 180 and -90 <= edges[1] < edges[3] <= 90):
        raise InputError(f"--bbox {text}: must be west, south, east, north in degrees")
    return Box(*edges)
