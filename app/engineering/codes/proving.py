"""对点: each state of each object is put up at the interlocking, seen here, and confirmed by name."""

import zlib
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from msgspec import Struct

from app.engineering.codes.addresses import address_of
from app.engineering.editing.rebuild import Key
from app.errors import InputError
from app.files.state import load_kept, save_kept
from app.station.features import leg_towards
from app.station.station import Station
from app.station.yard_state import Aspect, YardState

FORMAT_VERSION = 1
FILE = "proving.json"
CLOSED = "closed"
PARTED_M = 30.0
# Whatever bits it has, an object is proved in these states too.
ALWAYS = {
    "signal": (CLOSED,),
    "turnout": ("normal", "reverse"),
    "section": ("clear", "occupied"),
    "derailer": ("on", "off"),
}


class Confirmation(Struct, frozen=True):
    kind: str
    name: str
    state: str
    wiring: int  # a checksum of the object's bits, so that a change to them calls for a new proof
    by: str
    time_s: int


class _Kept(Struct, frozen=True):
    confirmations: tuple[Confirmation, ...] = ()


class Subject(NamedTuple):
    bits: tuple[int, ...]
    states: tuple[str, ...]
    wiring: int


class Proving:
    def __init__(self, station: Station, folder: Path) -> None:
        self._path, self.subjects = folder / FILE, _subjects(station)
        kept = load_kept(self._path, _Kept, FORMAT_VERSION) or _Kept()
        self._confirmed = {
            (each.kind, each.name, each.state, each.wiring): each for each in kept.confirmations
        }

    def confirmation(self, key: Key, state: str) -> Confirmation | None:
        return self._confirmed.get((*key, state, self.subjects[key].wiring))

    def is_proved(self, key: Key) -> bool:
        return all(self.confirmation(key, state) for state in self.subjects[key].states)

    def showing(self, key: Key, yard: YardState | None) -> list[str]:
        now = _states(key, yard) if yard else set()
        return [state for state in self.subjects[key].states if state in now]

    def confirm(self, key: Key, yard: YardState | None, by: str, time_s: int) -> list[str]:
        """Only what the object shows at this moment. Returns those states."""
        wiring, states = self.subjects[key].wiring, self.showing(key, yard)
        self._keep(
            self._confirmed | {(*key, s, wiring): Confirmation(*key, s, wiring, by, time_s) for s in states}
        )
        return states

    def withdraw(self, key: Key) -> None:
        self._keep({known: each for known, each in self._confirmed.items() if known[:2] != key})

    def _keep(self, confirmed: dict[tuple[str, str, str, int], Confirmation]) -> None:
        try:
            save_kept(self._path, _Kept(tuple(confirmed.values())), FORMAT_VERSION, checked=True)
        except OSError as error:
            raise InputError(f"{self._path}: cannot be written: {error.strerror}") from error
        self._confirmed = confirmed


def _subjects(station: Station) -> dict[Key, Subject]:
    header, bits = station.header, defaultdict[Key, list[tuple[int, str]]](list)
    for bit, entry in enumerate(header.code_table):
        if entry:
            bits[Key(*entry[:2])].append((bit, entry[2]))
    bits |= {
        Key("turnout", second): bits[key]
        for first, second in header.coupled
        if (key := Key("turnout", first)) in bits
    }
    inverted, subjects = set(header.inverted), {}
    for key, own in bits.items():
        states = dict.fromkeys(
            (*ALWAYS[key.kind], *(meaning for _, meaning in own if meaning not in ("blue", "red")))
        )
        wiring = repr([(address_of(header, bit), meaning, bit in inverted) for bit, meaning in own])
        wiring += _normal_side(station, key.name) if key.kind == "turnout" else ""
        subjects[key] = Subject(tuple(bit for bit, _ in own), tuple(states), zlib.crc32(wiring.encode()))
    return subjects


def _normal_side(station: Station, name: str) -> str:
    """If its roads are swapped, its bits mean the other road."""
    turnout = station.turnouts[name]
    toe = complex(*station.point_of_end(turnout.toe[0]))
    legs = (leg_towards(ends[0]).reversed() for ends in (turnout.normal, turnout.reverse))
    normal, reverse = (
        complex(*station.point_of(station.position_on(leg, min(PARTED_M, station.length_m(leg.track))))) - toe
        for leg in legs
    )
    return "left" if (normal * reverse.conjugate()).imag > 0 else "right"


def _states(key: Key, yard: YardState) -> set[str]:
    kind, name = key
    if kind == "signal":
        return {CLOSED if (aspect := yard.aspects[name]) in (Aspect.BLUE, Aspect.RED) else aspect.value}
    if kind == "derailer":
        return {"off" if name in yard.derailers_off else "on"}
    if kind == "turnout":
        marks = {"locked": yard.locked_turnouts, "blocked": yard.blocked_turnouts}
        return {str(yard.lies.get(name)), *(mark for mark, names in marks.items() if name in names)}
    marks = {"locked": yard.locked, "poor_shunt": yard.poor_shunt}
    return {
        "occupied" if name in yard.occupied else "clear",
        *(mark for mark, names in marks.items() if name in names),
    }
