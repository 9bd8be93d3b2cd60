"""How the makers of receivers and loggers name the quality of a fix."""

import re

from app.files.tables import Row, heading_key
from app.protocols.fix import Quality

# NovAtel's names for a solution, by how they begin.
POSITION_TYPES = {
    "NONE": Quality.INVALID,
    "SINGLE": Quality.SINGLE,
    "PSRDIFF": Quality.DIFFERENTIAL,
    "WAAS": Quality.DIFFERENTIAL,
    "NARROW_INT": Quality.RTK_FIXED,
    "WIDE_INT": Quality.RTK_FIXED,
    "L1_INT": Quality.RTK_FIXED,
    "NARROW_FLOAT": Quality.RTK_FLOAT,
    "L1_FLOAT": Quality.RTK_FLOAT,
    "PROPAGATED": Quality.RECKONED,
}
BEST_FIRST = (Quality.RTK_FIXED, Quality.RTK_FLOAT, Quality.DIFFERENTIAL, Quality.SBAS, Quality.SINGLE)
SOUND = ("", "solcomputed", "1", "a", "valid", "有效", "正常", "已定位", "定位")  # and no more than that
_WORDS = {
    word: quality
    for quality, words in {
        Quality.INVALID: "v void invalid nofix 无效 无效解 未定位 无定位 无解",
        Quality.SINGLE: "a valid fix gps 2d 3d 2dfix 3dfix pps 有效 正常 已定位 定位 单点 单点解 单点定位",
        Quality.DIFFERENTIAL: "dgps dgnss differential 差分 差分解 差分定位 伪距差分",
        Quality.RTK_FIXED: "fixed rtkfix rtkfixed 固定 固定解 rtk固定 rtk固定解",
        Quality.RTK_FLOAT: "float rtkfloat 浮点 浮点解 浮动 浮动解 rtk浮点 rtk浮点解 rtk浮动解",
        Quality.RECKONED: "dr estimated 推算 惯导",
    }.items()
    for word in words.split()
}


def quality_in(row: Row) -> Quality | None:
    """The worst that its columns say. None for a status that is not known, and so may mean no fix."""
    kind, status = row.text("position_type").upper(), row.text("solution_status").upper()
    if _says_no_fix(row.text("validity")):
        return Quality.INVALID
    by_status = Quality.SINGLE if heading_key(status) in SOUND else _named(status)
    if not (by_status and kind):
        return by_status
    if (quality := _named(kind)) is None:
        raise row.error(
            "position_type", f"{kind!r} is neither a GGA number nor one of {', '.join(POSITION_TYPES)}"
        )
    return quality if heading_key(status) in SOUND else max(quality, by_status, key=_rank)


def _says_no_fix(text: str) -> bool:
    return bool(text) and _WORDS.get(heading_key(text)) is Quality.INVALID


def _rank(quality: Quality) -> int:
    return BEST_FIRST.index(quality) if quality in BEST_FIRST else len(BEST_FIRST)


def _named(text: str) -> Quality | None:
    if re.fullmatch(r"[0-9](\.0+)?", text):
        return Quality(int(text[0]))
    by_start = (quality for name, quality in POSITION_TYPES.items() if text.startswith(name))
    quality = next(by_start, None)
    return _WORDS.get(heading_key(text)) if quality is None else quality
