"""The ground's picture of where each consist may be, which it tells to all the others."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from app.network.locomotive_report import LocomotiveReport
from app.protocols.neighbours import LATE_S, Neighbour, Whereabouts
from app.rolling_stock.consist import End
from app.station.position import Position, Span
from app.station.reach import Barriers, barriers_at, hull, in_whole_metres, rails_within
from app.station.station import Lies, Station
from app.station.yard_state import YardState, decode_state
from app.supervision.unheard_consist import UnheardConsist, not_shown_clear

PERIOD_S = 0.45


class Heard(NamedTuple):
    number: str
    report: LocomotiveReport | None  # the last, however old
    age_s: float
    admitted: bool


class NeighbourWatch:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._block: bytes | None = None
        self._yard: YardState | None = None
        self._last: dict[str, Neighbour] = {}  # as each was last heard with a position
        self._unheard: dict[str, UnheardConsist] = {}
        self._clear_of: dict[str, set[str]] = {}  # the sections that each is known not to reach into
        self._due_s = 0.0
        self._all: list[Neighbour] = []

    def others(self, number: str) -> tuple[Neighbour, ...]:
        return tuple(each for each in self._all if each.number != number)

    def review(self, now_s: float, block: bytes | None, locomotives: Iterable[Heard]) -> None:
        """One that is silent is forgotten only once the duty officer has signed it off."""
        if now_s < self._due_s or len(locomotives := list(locomotives)) < 2:
            return
        self._due_s = now_s + PERIOD_S
        if block != self._block:
            self._block, self._yard = block, None if block is None else decode_state(self._station, block)
        located: list[Neighbour] = []
        lost: list[str] = []
        unplaced: list[str] = []
        middles = {e.number: e.report.middle for e in locomotives if e.report and e.age_s <= LATE_S}
        for number, report, age_s, admitted in locomotives:
            if report and report.whereabouts and age_s <= LATE_S:
                others = [middle for other, middle in middles.items() if middle and other != number]
                self._last[number] = self._neighbour(number, report, report.whereabouts, others)
                located.append(self._last[number])
            elif admitted or (report and age_s <= LATE_S):
                (lost if number in self._last else unplaced).append(number)
        self._unheard = {
            number: self._unheard.get(number) or UnheardConsist(self._station, self._last[number], now_s)
            for number in lost
        }
        heard = [middle for middle in middles.values() if middle]
        self._all = [
            *located,
            *(each.at(now_s, self._yard, heard) for each in self._unheard.values()),
            *(Neighbour(number, (), unknown=True) for number in unplaced),
        ]

    def _neighbour(
        self, number: str, report: LocomotiveReport, where: Whereabouts, others: list[Position]
    ) -> Neighbour:
        """The doubt of its length is trimmed by sections that show clear, but never its locomotive.

        Its way to a stop ends at any of the `others`, so that a follower is no stop for the one in front.
        """
        station, yard = self._station, self._yard
        lies = {**dict(report.lies), **(yard.lies if yard else {})}
        reach_m = {End.FRONT: where.front_m, End.REAR: where.rear_m}
        spans = hull(span for end in End for span in self._within(where, end, reach_m[end], lies))
        own = {place.track for place in where.places}
        loose = (span for span in where.loose if span.track in station.tracks)
        trimmed = self._trimmed(number, [*spans, *loose], stands=report.speed_mps == 0)
        body = hull([*trimmed, *(span for span in spans if span.track in own)])
        ahead_m = reach_m[report.leading] + where.stopping_m
        barriers = barriers_at(station, either_way=others)
        ahead = self._within(where, report.leading, ahead_m, lies, barriers) if report.speed_mps else ()
        return Neighbour(
            number,
            in_whole_metres(station, body),
            in_whole_metres(station, ahead),
            report.speed_mps or 0.0,
            report.middle,
            unknown=report.consist is None,
        )

    def _trimmed(self, number: str, spans: list[Span], stands: bool) -> list[Span]:
        """A section that was clear of a standing consist is still so when another locomotive enters it."""
        section_of = self._station.section_of
        theirs = (
            span for e in self._all if e.number != number and not e.stale for span in (*e.body, *e.ahead)
        )
        known = self._clear_of.get(number, set()) if stands and self._yard else set()
        known &= {section_of.get(span.track) for span in theirs}
        kept = [
            s
            for s in not_shown_clear(self._station, spans, self._yard)
            if section_of.get(s.track) not in known
        ]
        self._clear_of[number] = {section_of[span.track] for span in spans if span not in kept}
        return kept

    def _within(
        self, where: Whereabouts, end: End, distance_m: float, lies: Lies, barriers: Barriers | None = None
    ) -> Iterator[Span]:
        for place in where.places:
            if place.track in self._station.tracks:
                outward = place if end is End.FRONT else place.reversed()
                yield from (
                    span for _, span in rails_within(self._station, outward, distance_m, lies, barriers)
                )
