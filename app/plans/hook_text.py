"""Reads one hook, from its cells or from text such as `5道+12`. What could mean two things is refused."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from app.files.tables import tidy
from app.phrases import Phrase, phrase
from app.plans.plan import ALL, COUPLE, DETACH, MAX_TEXT, MAX_WORD, Hook
from app.rolling_stock.consist import MAX_WAGONS

METHODS = {
    **dict.fromkeys(("+", "挂", "挂车", "连挂", "十", "couple"), COUPLE),
    **dict.fromkeys(("-", "摘", "摘车", "摘解", "一", "detach"), DETACH),
}
NUMERALS = "一二三四五六七八九"
FULL_WIDTH = ord("，") - ord(",")
NOTHING = ("", "-", "--", "/")

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―", "-"))
_SIGN = r"[+-]|(?:连挂|挂车|摘车|摘解|挂|摘)"
_NUMERAL = rf"(?:[{NUMERALS}]?十[{NUMERALS}]?|[{NUMERALS}两])"
_COUNT = rf"(?:\d+(?:\.0+)?|{_NUMERAL}(?=[辆车节\s]|$))(?:\s*[辆车节](?!\w))?|{'|'.join(sorted(ALL, reverse=True))}"
_TRACK = r"\w+-\w+道|[^\s+\-,;:、()]+?(?:\s*道)?"
_JOINED = (
    re.compile(rf"(?P<track>{_TRACK})\s*(?P<method>{_SIGN})\s*(?P<count>{_COUNT})?(?P<rest>.*)", re.I),
    re.compile(
        rf"(?P<track>{_TRACK})(?<=[\d道线])\s*(?P<method>[顶称代外回])\s*(?P<count>{_COUNT})?(?P<rest>.*)"
    ),
    re.compile(
        rf"(?P<track>{_TRACK})(?<=[\d道线])\s+(?P<method>[^\W\d道]{{1,2}})(?:\s+(?P<count>{_COUNT}))?(?P<rest>\s.*|)"
    ),
)
_NUMBERED = r"第?(\d{1,3})(?:[钩勾][.、):]?\s*|[.、):]\s*|\s+)"
_ANOTHER = re.compile(
    rf"[\s,;、]+(?=(?:{_NUMBERED})?\w{{1,6}}\s*(?:(?:{_SIGN})\s*(?:\d{{1,2}}辆?|全部?)|(?<=[\d道])[顶称代外回])(?:[\s,;、(]|$))"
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
    text = " ".join("".join(c for c in tidy(cell) if c.isprintable() or c.isspace()).split())
    return re.sub(r"^'(?=[=+\-@])", "", text.translate(_DASHES))


def as_written(text: str) -> str:
    """Prose gets back the Chinese punctuation that `plain` took for signs."""
    return re.sub(r"(?<=[一-鿿])[,;:!?](?! )", lambda mark: chr(ord(mark[0]) + FULL_WIDTH), text)


def hook_from_cells(track: str, method: str = "", count: str = "", note: str = "") -> Hook:
    track, method, count, note = map(plain, (track, method, count, note))
    count = "" if count in NOTHING else count
    if not track:
        raise HookError(phrase("There is no track."))
    if DATE.match(track):
        raise HookError(
            phrase("The spreadsheet has turned a hook such as 5-3 into the date {}. Type 5道-3.", track)
        )
    if method or re.match(_SIGN, count):
        if re.search(rf"\+|道\s*(?:{_SIGN})", track):
            raise HookError(phrase("The method is given twice, in {} and in {}.", track, method or count))
        method, count = _method_and_count(method, count)
        return _hook(track, method, count, note)
    joined = _joined(track)
    if joined is None:
        raise HookError(phrase("Track {} has no method: give + or 挂, - or 摘, or a word.", track))
    if (
        count
        and joined.count_text
        and _hook(joined.track, joined.method, count, "").count_text != joined.count_text
    ):
        raise HookError(phrase("The count is given twice, in {} and in {}.", track, count))
    return _hook(joined.track, joined.method, count or joined.count_text, f"{joined.note} {note}".strip())


def hooks_in_line(line: str) -> Iterator[tuple[int | None, Hook | None]]:
    """Each with its number, if it has one. None is a piece that is no hook."""
    rest = plain(line)
    while rest:
        numbered = re.match(_NUMBERED, rest)
        if numbered and not any(pattern.fullmatch(rest[numbered.end() :]) for pattern in _JOINED):
            numbered = None
        rest = rest[numbered.end() :] if numbered else rest
        first = next(filter(None, (pattern.fullmatch(rest) for pattern in _JOINED)), None)
        another = _ANOTHER.search(rest, len(rest[: first.start("rest")].rstrip())) if first else None
        piece, rest = (rest[: another.start()], rest[another.end() :]) if another else (rest, "")
        yield int(numbered[1]) if numbered else None, _joined(piece)


def _joined(text: str) -> Hook | None:
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _JOINED)), None)
    if match is None:
        return None
    rest = match["rest"]
    if re.match(rf"\s*(?:{_SIGN})\s*(\d|$)|[.,]\d|[\dA-Za-z]|\s*\d+$", rest):
        raise HookError(
            phrase("{} can be read in more than one way. Give one track, one method and one count.", text)
        )
    hook = _hook(match["track"], match["method"], match["count"] or "", "")
    return replace(hook, note=_within(as_written(rest.strip(" ,;、")), MAX_TEXT))


def _method_and_count(method: str, count: str) -> tuple[str, str]:
    """Either cell may hold both, as `+12` or `摘3`."""
    both = rf"({_SIGN}|[顶称代外回])\s*({_COUNT})"
    if in_count := re.fullmatch(both, count):
        if method and METHODS.get(method.casefold(), method) != METHODS.get(in_count[1], in_count[1]):
            raise HookError(phrase("The method is given twice, in {} and in {}.", method, count))
        return in_count[1], in_count[2]
    if in_method := re.fullmatch(both, method):
        if count and count != in_method[2]:
            raise HookError(phrase("The count is given twice, in {} and in {}.", method, count))
        return in_method[1], in_method[2]
    return method, count


def _hook(track: str, method: str, count: str, note: str) -> Hook:
    method = METHODS.get(method.casefold(), method)
    if method.isdecimal():
        raise HookError(
            phrase("The method is the bare number {}. A spreadsheet drops a leading +: type 挂.", method)
        )
    if method not in (COUPLE, DETACH) and (
        not method.isalpha() or len(method) > 8 or {"挂", "摘"} <= set(method)
    ):
        raise HookError(phrase("{} is not a method: give + or 挂, - or 摘, or a word.", method))
    wagons = _wagons(count)
    track = re.sub(r"(?<=.)\s*股?道$", "", track)
    return Hook(
        _within(track, MAX_WORD), method, wagons, _within(as_written(note), MAX_TEXT), "" if wagons else count
    )


def _wagons(count: str) -> int | None:
    bare = re.sub(r"\s*[辆车节]$", "", count)
    if re.fullmatch(_NUMERAL, bare):
        tens, ten, units = bare.replace("两", "二").rpartition("十")
        return (NUMERALS.find(tens) + 1) * 10 * bool(ten) + (NUMERALS.find(units) + 1 if units else 0)
    if not count or (count.isalpha() and len(count) <= MAX_WORD):
        return None
    if not (re.fullmatch(r"\d{1,3}(\.0+)?", bare, re.ASCII) and 1 <= float(bare) <= MAX_WAGONS):
        raise HookError(phrase("{} is not a count of wagons from 1 to {}.", count[:MAX_WORD], MAX_WAGONS))
    return int(float(bare))


def _within(text: str, most: int) -> str:
    if len(text) > most:
        raise HookError(phrase("{}… is longer than {} characters.", text[:12], most))
    return text
