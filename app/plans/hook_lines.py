"""Tells a line of hooks from a line of prose, and parts the hooks."""

import re
from collections.abc import Iterator

from app.plans.hook_text import (
    HOOK_WITHIN,
    NOTICE_WORDS,
    NUMERALS,
    OTHER_METHODS,
    SIGN,
    hook_at_the_start,
    joined_hook,
    number_in_words,
    plain,
)
from app.plans.plan import Hook

LONGEST_TRACK = 8  # in a line with no headings
SENTENCE_FROM = 3  # letters

_NUMBER = rf"(\d{{1,3}}|[{NUMERALS}十]{{1,3}})"
_NUMBERED = re.compile(
    rf"\({_NUMBER}\)[.、:]?\s*|第?{_NUMBER}(?:[钩勾][.、):,]?\s*|[.、):]\s*)|(\d{{1,3}})\s+|#(\d{{1,3}})\s+"
)
_THEN = re.compile(r"(?:首先|先|再|然后|接着|最后)?[到去在进]?")
_JOINER = re.compile(r"(?:[\s,;、。→⇒➔➜/|]|[-=]+>|\.(?=\s|$))+|(?<=辆)(?=\w)|(?=\(\d{1,3}\))")
_IN_SEQUENCE = re.compile(r"[;、。→⇒➔➜/>]|辆,")
_PLACES_OR_SPEED = re.compile(r"[货车]?位|[号月日:]|\s*(?:km|公里|[位米])", re.IGNORECASE)
_NO_TRACK = re.compile(
    r"(?<![A-Za-z\d])\d{4}|作业|共|[合总小]计|本[批次班]|列车|电话|^第|[以之][前后]|完[成毕]|结束|[一-鿿]{5}\d"
)
_TRACK_FIRST = re.compile(r"第\d|\(?\d{1,3}(?![\d:年月号])|\w{1,4}道|[A-Z]{1,3}\d*\s*[-+]")
_TIME = re.compile(r"\d\d?:\d\d(?:[-~至]\d\d?:\d\d|\s|$)")


def hooks_in_line(line: str) -> Iterator[tuple[int | None, Hook | None]]:
    """Each with its number, if it has one. None is a piece that is no hook."""
    rest = plain(line)
    if _TIME.match(rest):
        yield None, None
        return
    numbering = _numbering_of(rest)
    while rest:
        number, rest = _without_its_number(rest, numbering)
        if not (first := _hook_starting(rest)):
            yield number, None
            return
        joiners = _JOINER.finditer(rest, len(rest[: first.start("rest")].rstrip()))
        joiner = next((j for j in joiners if _is_another(rest[j.end() :], j[0], numbering)), None)
        piece, rest = (rest[: joiner.start()], rest[joiner.end() :]) if joiner else (rest, "")
        yield number, joined_hook(piece)


def is_a_sequence(line: str) -> bool:
    """Hooks with only spaces or commas between them may be columns that stand side by side."""
    return bool(_IN_SEQUENCE.search(line))


def may_be_a_hook(line: str) -> bool:
    """For a line that could not be read as one. It is then refused, since as a remark it would not be worked."""
    if HOOK_WITHIN.search(line):
        return True
    numbered = _NUMBERED.match(line)
    if NOTICE_WORDS.search(line) or not (_TRACK_FIRST.match(line) or re.fullmatch(r"\w+[-+]\d\d?", line)):
        return False
    letters = sum(c.isalpha() and c not in "道辆车节" for c in line[numbered.end() if numbered else 0 :])
    return letters < SENTENCE_FROM or bool(
        re.search(rf"[挂摘甩]|(?:\d|[{NUMERALS}十两]辆|\d辆|全)[。.]?$", line)
    )


def _numbering_of(line: str) -> int | None:
    """Which kind of number the first hook has. Only that kind numbers the others, or (15) would be a number."""
    numbered = _NUMBERED.match(line)
    return numbered.lastindex if numbered and _hook_starting(_after_then(line[numbered.end() :])) else None


def _without_its_number(text: str, numbering: int | None) -> tuple[int | None, str]:
    numbered = _NUMBERED.match(text)
    if numbered and numbering and numbered.lastindex == numbering:
        figure, rest = numbered[numbering], _after_then(text[numbered.end() :])
        if _hook_starting(rest):
            return int(figure) if figure.isdecimal() else number_in_words(figure), rest
    return None, _after_then(text)


def _after_then(text: str) -> str:
    then = _THEN.match(text)
    return text[then.end() :] if then and re.match(r"[\dA-Z]{1,3}道", text[then.end() :]) else text


def _hook_starting(text: str) -> re.Match[str] | None:
    """With nothing but the line to go by, its track must look like one."""
    match = hook_at_the_start(text)
    if match is None or _NO_TRACK.search(track := match["track"]):
        return None
    is_short = len(track) <= LONGEST_TRACK or track.isascii()
    is_named = bool(re.search(r"[\d道线]|^[A-Z]{1,4}$", track)) or (match["count"] and len(track) <= 4)
    return match if is_short and is_named else None


def _is_another(text: str, joiner: str, numbering: int | None) -> bool:
    """A note such as `3-5位禁溜` is none."""
    number, text = _without_its_number(text, numbering)
    if not (match := _hook_starting(text)) or _PLACES_OR_SPEED.match(match["rest"]):
        return False
    if not joiner and number is None and not re.match(r"\w{1,3}道", text):
        return False
    is_known = re.fullmatch(rf"{SIGN}|[{OTHER_METHODS}]", match["method"])
    return number is not None or bool(is_known and (match["count"] or re.search(r"[\d道]$", match["track"])))
