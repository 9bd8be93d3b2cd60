"""Turns a ground host's work into a record (VSTR 7.6.1).

Both hosts record their own wires. Only the master writes rows about the station, so none is counted twice.
"""

import math
from collections.abc import Iterator, Sequence

from msgspec import Struct

from app.ground.office.ledger import Alarm, Ledger
from app.ground.office.view import Card, OfficeView
from app.network.locomotive_report import LocomotiveReport
from app.phrases import Phrase
from app.protocols import lamp
from app.protocols.hump import HumpOrder
from app.protocols.orders import Orders
from app.recording.host_rows import (
    SAMPLE_S,
    TALLY_S,
    Change,
    RunningTally,
    hooks_ticked,
    is_protected,
    rounded,
    yard_changes,
)
from app.recording.schema import Event, EventKind, Row, Sample
from app.station.station import Station
from app.units import to_kmh

SWITCHED_OFF_S = 30  # a locomotive that is silent for longer is not in a dead spot


class Wires(Struct, frozen=True, omit_defaults=True):
    """The bytes on each serial port since the last entry: the port, how many milliseconds ago, and the bytes."""

    received: Sequence[tuple[str, int, bytes]] = ()
    sent: Sequence[tuple[str, int, bytes]] = ()


class GroundPicture(Struct, frozen=True):
    """What the host knew, with each locomotive's last word in it, and what it told them. No password is in it."""

    view: OfficeView
    orders: dict[str, Orders] = {}
    hump: tuple[HumpOrder, ...] = ()


class GroundJournal:
    def __init__(self, station: Station, ledger: Ledger) -> None:
        self._station, self._ledger = station, ledger
        self._state: bytes | None = None
        self._followers: dict[str, _Follower] = {}

    def rows(self, now_s: float, view: OfficeView, ledger: Ledger) -> list[Row]:
        rows: list[Row] = [c.at(now_s) for c in yard_changes(self._station, self._state, view.plant.state)]
        if ledger is not self._ledger:
            rows += self._office_events(now_s, ledger, [card.number for card in view.cards])
        self._state, self._ledger = view.plant.state, ledger
        for card in view.cards:
            follower = self._followers.get(card.number) or self._followers.setdefault(
                card.number, _Follower(card)
            )
            rows += follower.rows(now_s, card)
        return rows if view.claim.master else []

    def _office_events(self, now_s: float, ledger: Ledger, numbers: Sequence[str]) -> Iterator[Event]:
        def event(kind: EventKind, name: str, text: Phrase, user: str = "", source: str = "") -> Event:
            blanks = text.blanks if "ocomotive {}" in text.text else ()
            number = next((word for word in (source, *blanks) if word in numbers), None)
            return Change(kind, name, str(text), facts=text).at(now_s, locomotive=number, user=user or None)

        known = {entry.serial for entry in self._ledger.trail}
        for entry in ledger.trail:
            if entry.serial not in known:
                yield event(EventKind.OFFICE, entry.source, entry.text, entry.user, entry.source)
        before: dict[int, Alarm] = {alarm.serial: alarm for alarm in self._ledger.alarms}
        for alarm in ledger.alarms:
            if alarm.serial not in before:
                yield event(EventKind.OFFICE_ALARM, alarm.priority.name.lower(), alarm.text)
            elif alarm.cleared_s is not None and before[alarm.serial].cleared_s is None:
                yield event(EventKind.OFFICE_RECOVERY, alarm.priority.name.lower(), alarm.text)


class _Follower:
    """One locomotive, as far as its reports show it."""

    def __init__(self, card: Card) -> None:
        self._card, self._tally = card, RunningTally(card.number)
        self._sampled: tuple[float, Sample | None] = -math.inf, None

    def rows(self, now_s: float, card: Card) -> Iterator[Row]:
        last, self._card, report = self._card, card, card.report
        if report is None or card.silent_s is None or card.silent_s > SWITCHED_OFF_S:
            return
        speed_kmh = None if report.speed_mps is None else rounded(to_kmh(report.speed_mps))
        before, after = (one.posting.assignment if one.posting else None for one in (last, card))
        for change in (*_changes(last.report, report), *hooks_ticked(before, after)):
            yield change.at(now_s, report.middle, speed_kmh, card.number)
        heard = not card.silent_s
        if heard and now_s - self._sampled[0] >= SAMPLE_S:
            sample = _sample(card.number, report, speed_kmh)
            if sample != self._sampled[1] or now_s - self._sampled[0] >= TALLY_S:
                self._sampled = now_s, sample
                yield sample._replace(at_s=now_s)
        protected = heard and is_protected(report.mode, report.faults)
        speed_mps = (report.speed_mps or 0.0) * heard
        yield from self._tally.add(
            now_s, report.middle, speed_mps, protected, report.by_rtk or not heard, heard
        )


def _changes(last: LocomotiveReport | None, report: LocomotiveReport) -> Iterator[Change]:
    if report is last:
        return
    if not last or report.mode is not last.mode:
        yield Change(EventKind.MODE, report.mode.value)
    if report.level != (last.level if last else 0):
        reason = report.grounds if not last or report.level > last.level else None
        name = report.level.name.lower()
        yield Change(
            EventKind.INTERVENTION, name, subject=reason.target.name if reason else None, facts=reason
        )
    faults = last.faults if last else ()
    yield from (Change(EventKind.ALARM, str(fault)) for fault in report.faults if fault not in faults)
    yield from (Change(EventKind.RECOVERY, str(fault)) for fault in faults if fault not in report.faults)
    for unlock in report.granted if last else ():
        if last and unlock not in last.granted:
            yield Change(EventKind.UNLOCK, str(unlock), subject=last.stop[1] if last.stop else None)
    if report.lamp_code is not None and (not last or report.lamp_code != last.lamp_code):
        yield Change(EventKind.LAMP, lamp.LampFrame(report.lamp_code).name, f"{report.lamp_code:#04x}")


def _sample(number: str, report: LocomotiveReport, speed_kmh: float | None) -> Sample:
    """`target_m` is to the stop point, which is what a locomotive reports."""
    middle, stop = report.middle, report.stop
    return Sample(
        at_s=0.0,
        lat=None,
        lon=None,
        quality=None,
        reckoned=not report.by_rtk,
        state="located" if middle else "unknown",
        track=middle.track if middle else None,
        offset_m=middle.offset_m if middle else None,
        error_m=None,
        diagram_x=None,
        diagram_y=None,
        leading_end=report.leading.name.lower(),
        speed_kmh=speed_kmh,
        permitted_kmh=round(to_kmh(report.permitted_mps), 2),
        target_kind=str(stop[0]) if stop else None,
        target_name=stop[1] if stop else None,
        target_m=stop[2] if stop else None,
        level=int(report.level),
        locomotive=number,
    )
