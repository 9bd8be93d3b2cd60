"""What the tags of OpenStreetMap, and the attributes that a GIS makes of them, say about a line or a point."""

import math
import re
from collections.abc import Mapping
from typing import Any, TypeAlias

from app.files.tables import tidy

Tags: TypeAlias = Mapping[str, Any]

KMH_PER_UNIT = {"mph": 1.609344, "knots": 1.852, "kn": 1.852, "m/s": 3.6}
WALKING_KMH = 5
NO_FIXED_SPEED = (
    "none",
    "signals",
    "variable",
    "unknown",
    "default",
    "fixme",
    "no",
    "0",
    "-",
    "/",
    "无",
    "不限",
)
KINDS = ("railway", "fclass")  # the second is Geofabrik's
OF_OTHER_WAYS = re.compile(r"highway|waterway|aerialway|building|barrier|power|natural|landuse|\w+:railway")
CLASSES = ("type", "class", "layer", "类型", "类别", "图层")
POINT_KINDS = {"脱轨器": "derail", "derailer": "derail", "车挡": "buffer_stop", "buffer_stop": "buffer_stop"}
OTHER_CLASSES = re.compile(r"road|street|highway|tram|river|fence|道路|公路|有轨电车|河流|围墙")

_HSTORE_PAIR = re.compile(r'"((?:[^"\\]|\\.)*+)"=>"((?:[^"\\]|\\.)*+)"')
_OF_A_SPEED = re.compile(
    r"(?:railway[:_])?max_?speed(?:[:_].*)?|speed(?:_limit|_kmh|_mph)?|限速|限制速度|允许速度"
)
_ABOUT_A_SPEED = re.compile(r"source|type|note|check_date|signed|variable|reason")
_SPEED = re.compile(
    r"(?:限速|≤|<=)?(\d{1,3}(?:[.,]\d+)?)(mph|knots|kn|m/s|km/h|kmh|kph|kmph|km|(?:公里|千米)(?:[/每]小?时)?)?"
)


def tags_in(properties: Mapping[str, Any]) -> dict[str, Any]:
    """GDAL packs all but a few into one text, and gives every feature every column."""
    tags: dict[str, Any] = {}
    for key, value in properties.items():
        if key == "tags" and isinstance(value, dict):
            tags |= value
        elif key in ("other_tags", "all_tags", "tags") and (pairs := _HSTORE_PAIR.findall(str(value))):
            tags |= dict(pairs)
        else:
            tags[key] = value
    return {str(key): value for key, value in tags.items() if value not in (None, "")}


def railway_kind(tags: Tags) -> str:
    """Such as `rail`, `tram` or `switch`; nothing if the tags do not say."""
    return next((str(tags[key]).strip().lower() for key in KINDS if key in tags), "")


def point_kind(tags: Tags) -> str:
    """As OpenStreetMap would call it."""
    classes = (str(value).lower() for key, value in tags.items() if key.lower() in CLASSES)
    return railway_kind(tags) or next((POINT_KINDS[each] for each in classes if each in POINT_KINDS), "")


def other_kind(tags: Tags) -> str:
    """The tag that makes a line a road, a river or a lifted railway, if one does."""
    for key, value in tags.items():
        if OF_OTHER_WAYS.fullmatch(key):
            return key
        if key.lower() in CLASSES and OTHER_CLASSES.fullmatch(str(value).lower()):
            return f"{key}={value}"
    return ""


def speed_tags(tags: Tags) -> list[str]:
    """For any direction, kind of train or condition."""
    plain = {key: re.sub(r"\(.*", "", tidy(key).lower()).strip() for key in tags}
    return [
        key for key in tags if _OF_A_SPEED.fullmatch(plain[key]) and not _ABOUT_A_SPEED.search(plain[key])
    ]


def lowest_kmh(value: object, tag: str) -> int | None:
    """Of a list such as `10;25` or `15 @ (wet)`, rounded down. Raises ValueError for text that is not read."""
    text = re.sub(r"\([^()]*\)|\s", "", tidy(str(value)).lower())
    parts = [
        part.partition("@")[0]
        for part in re.split(r"[;|]", re.sub(r"(?<=\d)[/~-](?=\d)|,(?=\d\d)", ";", text))
    ]
    in_the_tag = re.split(r"[\s_:()]", tidy(tag).lower())
    unit = next((unit for unit in KMH_PER_UNIT if parts[-1].endswith(unit) or unit in in_the_tag), "")
    speeds = []
    for part in (part for part in parts if part and part not in NO_FIXED_SPEED):
        if part in ("walk", "步行"):
            speeds.append(WALKING_KMH)
        elif not (speed := _SPEED.fullmatch(part)):
            raise ValueError(part)
        elif kmh := float(speed[1].replace(",", ".")) * KMH_PER_UNIT.get(speed[2] or unit, 1):
            speeds.append(max(math.floor(kmh), 1))
    return min(speeds, default=None)
