"""NMEA 0183 as real receivers send it: any talker, long sentences, and binary messages in between.

The few fields that we need are read here because pynmeagps takes too much of a cycle (see `make bench`).
"""

import math
import re
from collections import deque
from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

from msgspec import Struct, field

from app.protocols.fix import Fix, Quality
from app.protocols.framing import StreamReader

MAX_SENTENCE = 256
KNOT_MPS = 1852 / 3600
DAY_S = 86_400
HIGHEST_M = 9000
EPOCHS_REMEMBERED = 10
PROMPT_BYTES = 300  # a sentence further than this into its epoch is not worth waiting for
SIGMA_KEPT_S = 10.0  # GST often comes less often than the fixes
LATE_S = 10.0  # a sentence that is this little behind was overtaken, and the clock has not stepped
TEXTS_KEPT = 8  # the sentences of an epoch repeat its time and its place, so each is converted once

_SENTENCE = re.compile(rb"\$([A-OQ-Z][A-Z](?:GGA|RMC|GNS|GLL|GST|ZDA),[ -#%-)+-~]{0,240})\*([0-9A-Fa-f]{2})")
START = re.compile(rb"\$[A-OQ-Z][A-Z](?:GGA|RMC|GNS|GLL|GST|ZDA),")
_TIME = re.compile(r"([01]\d|2[0-3])([0-5]\d)((?:[0-5]\d|60)(?:\.\d*)?)")
_ANGLE = re.compile(r"-?(\d{1,3})([0-5]\d(?:\.\d*)?)")
_MODES = {
    "A": Quality.SINGLE,
    "D": Quality.DIFFERENTIAL,
    "P": Quality.PRECISE,
    "R": Quality.RTK_FIXED,
    "F": Quality.RTK_FLOAT,
    "E": Quality.RECKONED,
    "M": Quality.MANUAL,
    "S": Quality.SIMULATED,
}
_MODE_LETTERS = {quality: letter for letter, quality in _MODES.items()}
_QUALITIES = {str(quality.value): quality for quality in Quality}
_PLACE_SOURCES = ("GGA", "GNS", "RMC", "GLL")  # most trusted first

Place = tuple[float, float, Quality]


class _Epoch(Struct):
    """The sentences that share one time."""

    second: float
    began_at: int = 0  # in the stream
    began_s: float = 0.0
    kinds: set[str] = field(default_factory=set)
    places: dict[str, Place | None] = field(default_factory=dict)
    day: date | None = None
    speed_mps: float | None = None
    sigma_m: float | None = None
    prompt: set[str] = field(default_factory=set)
    reported: bool = False

    def trusted_place(self) -> Place | None:
        for kind in _PLACE_SOURCES:
            if kind in self.places:
                return self.places[kind]
        return None


class Reader(StreamReader[Fix]):
    """Gives one fix an epoch, as soon as the place and speed that this receiver usually sends have come."""

    def __init__(self) -> None:
        super().__init__()
        self._epoch: _Epoch | None = None
        self._recent: deque[_Epoch] = deque(maxlen=EPOCHS_REMEMBERED)
        self._awaited: set[str] = set()
        self._day: date | None = None
        self._sigma: tuple[float, float] | None = None  # the last that came, after its time
        self._read = 0
        self.without_a_place = 0  # sentences that should give one
        self.epoch_began_s = self.fix_began_s = -math.inf  # when the first sentence of the latest came

    def feed(self, data: bytes, arrived_s: float = 0.0) -> list[Fix]:
        if not data:
            return []
        stream, fixes, used = self._held + data, [], 0
        start_at, self._read = self._read - len(self._held), self._read + len(data)
        for match in _SENTENCE.finditer(stream):
            if (at := match.start()) - used > len(b"\r\n"):
                self.rejected += len(START.findall(stream, used, at))  # they were cut short
            (body, checksum), used = match.groups(), match.end()
            if _checksum(body) == int(checksum, 16):
                fixes += self._take(body.decode("ascii").split(","), start_at + at, arrived_s)
            else:
                self.rejected += 1
        if len(stream) - used <= len(b"\r\n") and b"$" not in stream[used:]:  # as most reads end
            self._held = b""
            return fixes
        start = stream.rfind(b"$", max(used, len(stream) - MAX_SENTENCE))
        self._held = stream[start:] if start >= 0 and b"\n" not in stream[start:] else b""
        self.rejected += len(START.findall(stream, used, len(stream) - len(self._held)))
        return fixes

    def finish(self) -> list[Fix]:
        """The last epoch of a file, if it is still open."""
        self.rejected, self._held = self.rejected + bool(START.match(self._held)), b""
        return self._report()

    def _take(self, fields: list[str], at: int, arrived_s: float) -> list[Fix]:
        kind = fields[0][2:]
        fields += ("",) * 12
        second = _second(fields[5 if kind == "GLL" else 1])
        if second is None:
            self.without_a_place += kind in _PLACE_SOURCES
            return []
        epoch, fixes = self._epoch, []
        if epoch and kind == "GST" and 0 < (epoch.second - second) % DAY_S < LATE_S:
            epoch = _Epoch(second, reported=True)  # it has been overtaken by the next fix
        elif epoch is None or epoch.second != second:
            fixes = self._report()
            self._epoch = epoch = self._begin(second, at, arrived_s)
        try:
            _READERS[kind](epoch, fields)
        except ValueError:
            self.rejected += 1
        if kind == "GST" and epoch.sigma_m is not None:
            self._sigma = second, epoch.sigma_m
        elif kind in epoch.places and epoch.places[kind] is None:
            self.without_a_place += 1
        epoch.kinds.add(kind)
        if at - epoch.began_at <= PROMPT_BYTES:
            epoch.prompt.add(kind)
        if not epoch.reported and self._awaited and epoch.kinds >= self._awaited:
            fixes += self._report()
        return fixes

    def _begin(self, second: float, at: int, arrived_s: float) -> _Epoch:
        if last := self._epoch:
            usual = self._recent and (self._recent[0].kinds, self._recent[0].prompt) == (
                last.kinds,
                last.prompt,
            )
            self._recent.append(last)
            if not (usual and self._awaited == last.kinds):
                self._awaited = _worth_awaiting(self._recent)
            self._day = last.day or self._day
            # GGA has no date, and UTC midnight is 08:00 in China: the start of a shift.
            if self._day and self._day < date.max and second < last.second - DAY_S / 2:
                self._day += timedelta(days=1)
            elif self._day and self._day > date.min and second > last.second + DAY_S - LATE_S:
                self._day -= timedelta(days=1)
        self.epoch_began_s = arrived_s
        return _Epoch(second, at, arrived_s)

    def _report(self) -> list[Fix]:
        epoch = self._epoch
        if epoch is None or epoch.reported:
            return []
        place = epoch.trusted_place()
        if place is None:
            return []
        epoch.reported, self.fix_began_s = True, epoch.began_s
        recent = self._sigma and (epoch.second - self._sigma[0]) % DAY_S <= SIGMA_KEPT_S
        return [
            Fix(
                day=epoch.day or self._day,
                second=epoch.second,
                lat=place[0],
                lon=place[1],
                quality=place[2],
                speed_mps=epoch.speed_mps,
                sigma_m=self._sigma[1] if self._sigma and recent else None,
            )
        ]


def _worth_awaiting(recent: Collection[_Epoch]) -> set[str]:
    """Whatever gives the place or the speed, and whatever else always comes close behind them."""
    kinds = set[str]().union(*(epoch.kinds for epoch in recent))
    places = kinds & {"GGA", "GNS", "RMC"} or kinds & {"GLL"}
    return places | kinds.intersection(*(epoch.prompt for epoch in recent))


def last_gga(data: bytes) -> tuple[bytes, float, float] | None:
    """The last whole one that has a position: the sentence itself, and its latitude and longitude."""
    for match in reversed(list(_SENTENCE.finditer(data))):
        if match[1][2:5] == b"GGA" and _checksum(match[1]) == int(match[2], 16):
            with suppress(ValueError):
                fields = match[1].decode("ascii").split(",") + [""] * 6
                if place := _place(fields, 2, Quality(int(fields[6] or 0))):
                    return match[0] + b"\r\n", place[0], place[1]
    return None


def heights(data: bytes) -> dict[tuple[float, float], float]:
    """GGA's height at each latitude and longitude. Only a survey needs it, so a fix does not carry it."""
    found = {}
    for match in _SENTENCE.finditer(data):
        if match[1][2:5] == b"GGA" and _checksum(match[1]) == int(match[2], 16):
            with suppress(ValueError):
                fields = match[1].decode("ascii").split(",") + [""] * 9
                if (place := _place(fields, 2, Quality.SINGLE)) and abs(
                    height_m := float(fields[9])
                ) < HIGHEST_M:
                    found[place[:2]] = height_m
    return found


def encode(fix: Fix, height_m: float | None = None) -> bytes:
    """A fix as a receiver would send it: GGA, RMC, and GST if it has a sigma."""
    minutes, milliseconds = divmod(round(fix.second * 1000), 60_000)
    clock = _with_point(minutes // 60 * 10**7 + minutes % 60 * 10**5 + milliseconds, 6, 3)
    place = f"{_angle_text(fix.lat, 2, 'NS')},{_angle_text(fix.lon, 3, 'EW')}"
    knots = "" if fix.speed_mps is None else f"{fix.speed_mps / KNOT_MPS:.3f}"
    day, mode = _day_text(fix.day), _MODE_LETTERS.get(fix.quality, "N")
    height = "" if height_m is None else f"{height_m:.3f}"
    data = sentence(f"GNGGA,{clock},{place},{int(fix.quality)},,,{height},M,,M,,")
    data += sentence(f"GNRMC,{clock},{'A' if fix.quality else 'V'},{place},{knots},,{day},,,{mode}")
    if fix.sigma_m is not None:
        sigma = f"{fix.sigma_m:.3f}"
        data += sentence(f"GNGST,{clock},,,,,{sigma},{sigma},")
    return data


def sentence(body: str) -> bytes:
    content = body.encode("ascii")
    return b"$%s*%02X\r\n" % (content, _checksum(content))


def _checksum(content: bytes) -> int:
    """The XOR of all the bytes. Folding one long number in halves is quicker than a loop over them."""
    number = int.from_bytes(content, "little")
    while longer := number >> 1024:
        number = longer ^ number & ((1 << 1024) - 1)
    for bits in (512, 256, 128, 64, 32, 16, 8):
        number ^= number >> bits
    return number & 0xFF


def _with_point(number: int, whole_digits: int, decimals: int) -> str:
    digits = str(number).zfill(whole_digits + decimals)
    return f"{digits[:-decimals]}.{digits[-decimals:]}"


@lru_cache(TEXTS_KEPT)
def _day_text(day: date | None) -> str:
    return f"{day.day:02}{day.month:02}{day.year % 100:02}" if day else ""


def _angle_text(angle: float, width: int, hemispheres: str) -> str:
    degrees, minutes = divmod(round(abs(angle) * 60e8), 60 * 10**8)
    return f"{_with_point(degrees * 10**10 + minutes, width + 2, 8)},{hemispheres[angle < 0]}"


@lru_cache(TEXTS_KEPT)
def _second(text: str) -> float | None:
    clock = _TIME.fullmatch(text)
    return int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3]) if clock else None


@lru_cache(TEXTS_KEPT)
def _day(text: str) -> date:
    return date(1980 + (int(text[4:]) - 80) % 100, int(text[2:4]), int(text[:2]))


@lru_cache(TEXTS_KEPT)
def _angle(text: str, hemisphere: str, hemispheres: tuple[str, str], limit: float) -> float:
    """The letter gives the sign, even where a receiver writes a minus as well."""
    match = _ANGLE.fullmatch(text)
    if not match or (angle := int(match[1]) + float(match[2]) / 60) > limit:
        raise ValueError(text)
    return -angle if hemispheres.index(hemisphere) else angle


def _place(fields: list[str], at: int, quality: Quality) -> Place | None:
    if quality is Quality.INVALID or not fields[at]:
        return None
    lat, north, lon, east = fields[at : at + 4]
    return _angle(lat, north, ("N", "S"), 90), _angle(lon, east, ("E", "W"), 180), quality


def _quality(status: str, mode: str) -> Quality:
    return _MODES.get(mode or "A", Quality.INVALID) if status == "A" else Quality.INVALID


def _amount(text: str) -> float | None:
    if not text:
        return None
    if not 0 <= (amount := float(text)) < math.inf:
        raise ValueError(text)
    return amount


def _read_gga(epoch: _Epoch, fields: list[str]) -> None:
    epoch.places["GGA"] = _place(fields, 2, _QUALITIES.get(fields[6]) or Quality(int(fields[6] or 0)))


def _read_gns(epoch: _Epoch, fields: list[str]) -> None:
    epoch.places["GNS"] = _place(fields, 2, _MODES.get(fields[6].replace("N", "")[:1], Quality.INVALID))


def _read_gll(epoch: _Epoch, fields: list[str]) -> None:
    epoch.places["GLL"] = _place(fields, 1, _quality(fields[6], fields[7]))


def _read_rmc(epoch: _Epoch, fields: list[str]) -> None:
    epoch.places["RMC"] = place = _place(fields, 3, _quality(fields[2], fields[12]))
    if place is None:  # a receiver with no fix may not know the date either
        return
    knots = _amount(fields[7])
    epoch.speed_mps = None if knots is None else knots * KNOT_MPS
    if day := fields[9]:
        epoch.day = _day(day)


def _read_gst(epoch: _Epoch, fields: list[str]) -> None:
    north, east = _amount(fields[6]), _amount(fields[7])
    if north is not None and east is not None:
        epoch.sigma_m = max(north, east)


def _read_zda(epoch: _Epoch, fields: list[str]) -> None:
    if fields[4]:
        if len(fields[4]) != 4 or max(len(fields[2]), len(fields[3])) > 2 or fields[4] == "9999":
            raise ValueError(fields[4])
        epoch.day = date(int(fields[4]), int(fields[3]), int(fields[2]))


_READERS: dict[str, Callable[[_Epoch, list[str]], None]] = {
    "GGA": _read_gga,
    "GNS": _read_gns,
    "GLL": _read_gll,
    "RMC": _read_rmc,
    "GST": _read_gst,
    "ZDA": _read_zda,
}
