"""Reads one hook, from its cells or from text such as `5道+12`. What could mean two things is refused."""

import re

from msgspec.structs import replace

from app.files.page import is_error
from app.files.tables import tidy
from app.phrases import Phrase, phrase
from app.plans.plan import ALL, COUPLE, DETACH, MAX_TEXT, MAX_WORD, Hook
from app.rolling_stock.consist import MAX_WAGONS

COUPLING_WORDS = ("挂", "挂车", "连挂", "加挂", "挂上", "挂走", "挂取")
DETACHING_WORDS = ("摘", "摘车", "摘解", "摘下", "摘除", "甩", "甩车", "甩下")
OTHER_METHODS = "顶称代外回"
METHODS = {
    **dict.fromkeys(("+", *COUPLING_WORDS, "十", "couple"), COUPLE),
    **dict.fromkeys(("-", *DETACHING_WORDS, "一", "detach"), DETACH),
}
NUMERALS = "一二三四五六七八九"
FULL_WIDTH = ord("，") - ord(",")
NOTHING = ("", "-", "--", "/")

# No track or method has one of these in its name.
NOTICE_WORDS = re.compile(
    r"注意|禁(?!溜[线\d])|不[得准许]|请|须|勿|确认|小心|有人|人员|限速|封锁|停[用电]|(?:施工|检修)(?![线库\d])|防[溜护]|瞭望|联系|"
    "(?i:caution|beware|warning|danger|people|limit)"
)
SIGN = rf"[+-]|(?:{'|'.join(sorted((*COUPLING_WORDS, *DETACHING_WORDS), key=len, reverse=True))})"
HOOK_WITHIN = re.compile(rf"(?:[\dA-Z]道?\s*(?!-)|道\s*)(?:{SIGN})\s*\d{{1,2}}(?![\d位号])|[\d道]全[挂摘甩]")

_PLAIN_SIGNS = str.maketrans(
    dict.fromkeys("‐‑‒–—―➖", "-")
    | {"➕": "+"}
    # NFKC would make ①5 into 15.
    | {
        chr(first + n): f"({number + n})"
        for first, number, count in (
            *((0x2460, 1, 20), (0x3251, 21, 15), (0x32B1, 36, 15), (0x24EB, 11, 10)),
            *((first, 1, 10) for first in (0x24F5, 0x2776, 0x2780, 0x278A, 0x3220, 0x3280)),
        )
        for n in range(count)
    }
)
_NUMERAL = rf"(?:[{NUMERALS}]?十[{NUMERALS}]?|[{NUMERALS}两])"
_ALL = "|".join(sorted(ALL, reverse=True))
_COUNT = rf"(?:\d+(?:\.0+)?|{_NUMERAL}(?=[辆车节]|\W|$))(?:\s*(?:辆|[车节](?!\w)))?|{_ALL}"
_TRACK = r"\w{1,8}[-/]\w{1,8}道|\(\d+\)道?|[^\s+\-,;:、。()→/]{1,20}?(?:\s*道)?"
_JOINED = tuple(
    re.compile(rf"(?P<track>{_TRACK}){method_and_count}", re.I)
    for method_and_count in (
        rf"\s*(?P<count>{_ALL})(?P<method>(?![+-])(?:{SIGN}))(?P<rest>(?!\s*\d).*)",
        rf"\s*(?:全[部列]?)?(?P<method>{SIGN})\s*(?P<count>{_COUNT})?(?P<rest>.*)",
        rf"(?<=[\d道线])\s*(?P<method>[{OTHER_METHODS}])\s*(?P<count>{_COUNT})?(?P<rest>.*)",
        rf"(?<=[\d道线])\s+(?P<method>[^\W\d道]{{1,2}})(?:\s+(?P<count>{_COUNT}))?(?P<rest>\s.*|)",
    )
)
_AMBIGUOUS_REST = re.compile(
    rf"\s*(?:{SIGN})\s*(\d|$)|[.,:/~]\d(?!\d{{4}})|[\dA-Za-z时的位号组米]|\s*\d{{1,4}}$|\s*[白夜]班|"
    rf".*(?:[送去回挂摘甩][\dA-Z{NUMERALS}十]{{1,3}}道|\d[一十]\d)|"
    r".*(?<![\w-])\w{1,3}-\d\d?辆?(?:$|[\s,;、。→/])(?!\s*(?:km|公里|位))"
)
DATE = re.compile(
    r"\d{4}[-/.年]\d{1,2}[-/.月]\d{1,2}|\d{1,2}月\d{1,2}日|\d{1,2}-[A-Za-z]{3}$|[A-Za-z]{3}-\d\d$|\d+/\d+/\d+"
)


class HookError(ValueError):
    def __init__(self, cause: Phrase) -> None:
        super().__init__(str(cause))
        self.cause = cause


def plain(cell: str) -> str:
    """One line with plain signs, and without the apostrophe that keeps a spreadsheet from reading a formula."""
    text = tidy(cell.translate(_PLAIN_SIGNS))
    if not text.isprintable():
        text = "".join(c for c in text if c.isprintable() or c.isspace())
    text = " ".join(text.split())
    return re.sub(r"^'(?=[=+\-@])", "", text.translate(_PLAIN_SIGNS))


def as_written(text: str) -> str:
    """Prose gets back the Chinese punctuation that `plain` took for signs."""
    return re.sub(r"(?<=[一-鿿])[,;:!?](?! )", lambda mark: chr(ord(mark[0]) + FULL_WIDTH), text)


def hook_from_cells(track: str, method: str = "", count: str = "", note: str = "") -> Hook:
    track, method, count, note = map(plain, (track, method, count, note))
    count = "" if count in NOTHING else count
    if error := next(filter(is_error, (track, method, count)), None):
        raise HookError(phrase("{} is a spreadsheet's error. Type the value in its place.", error))
    if not track:
        raise HookError(phrase("There is no track."))
    refuse_a_date(track)
    if method or re.match(rf"(?:{_ALL})?(?:{SIGN})", count):
        if re.search(rf"\+|道\s*(?:{SIGN})", track):
            raise HookError(phrase("The method is given twice, in {} and in {}.", track, method or count))
        method, count = _method_and_count(method, count)
        return _hook(track, method, count, note)
    joined = joined_hook(track)
    if joined is None:
        raise HookError(phrase("Track {} has no method: give + or 挂, - or 摘, or a word.", track))
    if (
        count
        and joined.count_text
        and _hook(joined.track, joined.method, count, "").count_text != joined.count_text
    ):
        raise HookError(phrase("The count is given twice, in {} and in {}.", track, count))
    return _hook(joined.track, joined.method, count or joined.count_text, f"{joined.note} {note}".strip())


def refuse_a_date(text: str) -> None:
    if DATE.match(text):
        raise HookError(
            phrase("The spreadsheet has turned a hook such as 5-3 into the date {}. Type 5道-3.", text)
        )


def hook_at_the_start(text: str) -> re.Match[str] | None:
    """Its `rest` is whatever follows the count. A method that runs on into other words is part of a sentence."""
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _JOINED)), None)
    if match is None or NOTICE_WORDS.search(f"{match['track']} {match['method']}"):
        return None
    runs_on = not match["count"] and match["method"] != COUPLE and match["rest"][:1].isalpha()
    return None if runs_on and not re.match(r"禁[溜峰]$", match["rest"]) else match


def joined_hook(text: str) -> Hook | None:
    if (match := hook_at_the_start(text)) is None:
        return None
    if _AMBIGUOUS_REST.match(rest := match["rest"]) or HOOK_WITHIN.search(rest):
        raise HookError(
            phrase("{} can be read in more than one way. Give one track, one method and one count.", text)
        )
    hook = _hook(match["track"], match["method"], match["count"] or "", "")
    return replace(hook, note=_within(as_written(rest.strip(" ,;、。→")), MAX_TEXT))


def _method_and_count(method: str, count: str) -> tuple[str, str]:
    """Either cell may hold both, as `+12` or `摘3`."""
    both = rf"({SIGN}|[{OTHER_METHODS}])\s*({_COUNT})"
    method, count = (re.sub(rf"^({_ALL})({SIGN})$", r"\2\1", cell) for cell in (method, count))
    if in_count := re.fullmatch(both, count):
        if method and METHODS.get(method.casefold(), method) != METHODS.get(in_count[1], in_count[1]):
            raise HookError(phrase("The method is given twice, in {} and in {}.", method, count))
        return in_count[1], in_count[2]
    if in_method := re.fullmatch(both, method):
        if count and count != in_method[2] and in_method[2] not in ALL:
            raise HookError(phrase("The count is given twice, in {} and in {}.", method, count))
        return in_method[1], count or in_method[2]
    return method, count


def _hook(track: str, method: str, count: str, note: str) -> Hook:
    method = METHODS.get(method.casefold(), method)
    if method.isdecimal():
        raise HookError(
            phrase("The method is the bare number {}. A spreadsheet drops a leading +: type 挂.", method)
        )
    if method not in (COUPLE, DETACH) and (
        not method.isalpha() or len(method) > 8 or not set(method).isdisjoint("挂摘甩")
    ):
        raise HookError(phrase("{} is not a method: give + or 挂, - or 摘, or a word.", method))
    wagons = _wagons(count)
    track = re.sub(r"^\((\d+)\)$", r"\1", re.sub(r"(?<=.)(?:\s*股?道)+$", "", track))
    return Hook(
        _within(track, MAX_WORD), method, wagons, _within(as_written(note), MAX_TEXT), "" if wagons else count
    )


def number_in_words(text: str) -> int | None:
    """From 一 to 九十九."""
    if not re.fullmatch(_NUMERAL, text):
        return None
    tens, ten, units = text.replace("两", "二").rpartition("十")
    return (NUMERALS.find(tens) + 1) * 10 * bool(ten) + (NUMERALS.find(units) + 1 if units else 0)


def _wagons(count: str) -> int | None:
    bare = re.sub(r"\s*[辆车节]$", "", count)
    if (number := number_in_words(bare)) is not None:
        return number
    if not count or (count.isalpha() and len(count) <= MAX_WORD):
        return None
    if not (re.fullmatch(r"\d{1,3}(\.0+)?", bare, re.ASCII) and 1 <= float(bare) <= MAX_WAGONS):
        raise HookError(phrase("{} is not a count of wagons from 1 to {}.", count[:MAX_WORD], MAX_WAGONS))
    return int(float(bare))


def _within(text: str, most: int) -> str:
    if len(text) > most:
        raise HookError(phrase("{}… is longer than {} characters.", text[:12], most))
    return text
