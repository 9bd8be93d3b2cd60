"""A log of raw NMEA, with an account of every sentence that gave no fix."""

import re
from collections.abc import Sequence

from app.errors import InputError
from app.files.tally import Tally
from app.protocols import nmea
from app.protocols.fix import Fix
from app.protocols.logs.logged_fix import IN_SATELLITE_DEGREES, LoggedFix

DAMAGED = "damaged sentences were passed over"
NO_PLACE = "sentences have no position"

_PIECE = re.compile(rb"\$[^$]*|[^$]+")
_ANY_SENTENCE = re.compile(rb"\$([A-Z][A-Z0-9]{2,9})[ -)+-~]*+(?:\*[0-9A-Fa-f]{2})?")
_AT_A_LINE_START = re.compile(b"^" + nmea.START.pattern, re.MULTILINE)
_DATUM_OFFSET = re.compile(rb"\$[A-Z]{2}DTM,[^,]*,[^,]*,(?:[0-9.]*[1-9]|[0-9.]*,[NS]?,[0-9.]*[1-9])")
_CHECKSUM = re.compile(rb"\*[0-9A-Fa-f]{2}")


def holds_sentences(data: bytes) -> bool:
    """Binary messages may lie between them."""
    return bool(nmea.START.search(data) and (_CHECKSUM.search(data) or _AT_A_LINE_START.search(data)))


def from_sentences(data: bytes, source: str, left: Tally) -> list[LoggedFix]:
    reader, fixes, line = nmea.Reader(), [], 1
    for piece in (match[0] for match in _PIECE.finditer(data)):
        damaged, without_a_place, place = reader.rejected, reader.without_a_place, f"line {line}"
        fixes += reader.feed(piece)
        left.leave(DAMAGED, place, reader.rejected - damaged)
        left.leave(NO_PLACE, place, reader.without_a_place - without_a_place)
        if _DATUM_OFFSET.match(piece):
            raise InputError(f"{source}: {place}: DTM gives a local datum; {IN_SATELLITE_DEGREES}")
        sentence = _ANY_SENTENCE.match(piece)
        if sentence and not nmea.START.match(piece):
            left.leave_named("sentences that were not read", [sentence[1].decode()], place)
        if (other := piece[sentence.end() if sentence else 0 :].lstrip()) and reader.rejected == damaged:
            below = piece.count(b"\n", 0, len(piece) - len(other))
            left.leave("pieces of other data were passed over", f"line {line + below}")
        line += piece.count(b"\n") or piece.count(b"\r")
    damaged = reader.rejected
    fixes += reader.finish()
    left.leave(DAMAGED, f"line {line}", reader.rejected - damaged)
    if not fixes and not _CHECKSUM.search(data):
        raise InputError(
            f"{source}: holds NMEA sentences with no checksum; log them as the receiver sends them"
        )
    return _timed(fixes, left) if fixes else []


def _timed(fixes: Sequence[Fix], left: Tally) -> list[LoggedFix]:
    """A late sentence takes no time, and nor does a step back of the clock."""
    log, at_s, latest = [], 0.0, fixes[0]
    for fix in fixes:
        step_s = _step_s(latest, fix)
        if step_s < 0:
            left.leave("fixes are earlier than the one before", fix.time_text)
        if not -nmea.LATE_S < step_s < 0:
            at_s, latest = at_s + max(step_s, 0.0), fix
        log.append(LoggedFix(at_s, fix.time_text, fix))
    return log


def _step_s(before: Fix, after: Fix) -> float:
    if before.day and after.day:
        return (after.day - before.day).days * nmea.DAY_S + after.second - before.second
    return (after.second - before.second + nmea.DAY_S / 2) % nmea.DAY_S - nmea.DAY_S / 2
