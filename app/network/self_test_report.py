"""What a self-test finds."""

from enum import StrEnum, auto

from msgspec import Struct

from app.phrases import Phrase


class Result(StrEnum):
    PASS = auto()
    FAIL = auto()
    SKIPPED = auto()


class Finding(Struct, frozen=True):
    item: Phrase
    result: Result
    detail: Phrase
    remedy: Phrase | None = None


class SelfTestReport(Struct, frozen=True):
    runs: int = 0  # that have been started
    running: bool = False
    findings: tuple[Finding, ...] = ()


def passed(item: Phrase, detail: Phrase) -> Finding:
    return Finding(item, Result.PASS, detail)


def failed(item: Phrase, detail: Phrase, remedy: Phrase) -> Finding:
    return Finding(item, Result.FAIL, detail, remedy)


def skipped(item: Phrase, detail: Phrase, remedy: Phrase | None = None) -> Finding:
    return Finding(item, Result.SKIPPED, detail, remedy)
