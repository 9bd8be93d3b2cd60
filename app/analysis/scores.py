"""Findings by rule, and a score out of 100 for each locomotive's equipment and each depot test.

The method is that of Zhang and Ou's analysis of cab-radio logs (铁路通信信号工程技术 21(6), 2024): a device counts
only if it is fitted, switching on and off is excused, and every item has an equal share of the hundred.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from enum import StrEnum, auto
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import msgspec

from app.analysis.archive import DEPOT, GROUND
from app.analysis.as_recorded import recorded_settings
from app.analysis.history import Found, History, Progress
from app.analysis.link_history import Link, Sums, link_history
from app.errors import InputError
from app.network.names import locomotive_name
from app.network.self_test_report import Finding, Result
from app.phrases import Phrase, phrase
from app.recording.schema import Event, EventKind, Tally
from app.supervision.notices import Notice
from app.units import clock_text

SWITCHING_ON_S, FIRST_FIX_S, SWITCHING_OFF_S = 30.0, 180.0, 10.0
RESET_S = 120.0  # a host that is back sooner, having left no last word, was not switched off
WITHOUT_RTK_S = 600.0
MOST_LOSS, LEAST_JUDGED = 0.05, 100


class Item(StrEnum):
    HOST = auto()
    RECORDER = auto()
    DISPLAY = auto()
    RECEIVER = auto()
    POSITIONING = auto()
    VERSIONS = auto()
    GROUND_LINK = auto()
    CONTROL_UNIT = auto()
    BRAKES = auto()
    LAMP = auto()
    TAX = auto()
    TRAIN_CONTROL = auto()
    WHEEL_SENSORS = auto()


ALWAYS = frozenset({Item.HOST, Item.RECORDER, Item.DISPLAY, Item.RECEIVER, Item.POSITIONING})
# By the name of a setting under `fitted`, which is also that of a port.
FITTED_WITH = {
    "ground_link": {Item.GROUND_LINK, Item.VERSIONS},
    "control_unit": {Item.CONTROL_UNIT, Item.BRAKES},
    "lamp": {Item.LAMP},
    "tax": {Item.TAX},
}
PORTS = {"gnss": Item.RECEIVER, "control_unit": Item.CONTROL_UNIT, "lamp": Item.LAMP, "tax": Item.TAX}
ALARMS: dict[str, tuple[Item, Phrase]] = {
    Notice.DISPLAY_LOST: (Item.DISPLAY, phrase("The display in control was lost for {}.")),
    Notice.RECEIVER_LOST: (Item.RECEIVER, phrase("The satellite receiver was silent for {}.")),
    Notice.DISTANCE_UNKNOWN: (Item.POSITIONING, phrase("The position was unknown for {}.")),
    Notice.MAP_MISMATCH: (Item.VERSIONS, phrase("Its map differed from the ground's for {}.")),
    Notice.VERSION_MISMATCH: (Item.VERSIONS, phrase("Its program differed from the ground's for {}.")),
    Notice.GROUND_LINK_LOST: (Item.GROUND_LINK, phrase("The ground was not heard for {}.")),
    Notice.CONTROL_UNIT_LOST: (Item.CONTROL_UNIT, phrase("The control unit was silent for {}.")),
    Notice.SELF_TEST_FAILED: (Item.BRAKES, phrase("A failed brake test stood for {}.")),
    Notice.LAMP_LINK_LOST: (Item.LAMP, phrase("The lamp radio was silent for {}.")),
    Notice.TAX_LOST: (Item.TAX, phrase("The TAX box was silent for {}.")),
    Notice.TRAIN_CONTROL_LOST: (Item.TRAIN_CONTROL, phrase("The train-control port was lost for {}.")),
    Notice.WHEEL_1_FAULT: (Item.WHEEL_SENSORS, phrase("Wheel sensor 1 was set aside for {}.")),
    Notice.WHEEL_2_FAULT: (Item.WHEEL_SENSORS, phrase("Wheel sensor 2 was set aside for {}.")),
    Notice.SPEED_IN_DOUBT: (Item.POSITIONING, phrase("The speed sensors disagreed for {}.")),
    Notice.RECEIVER_PLACE_FAULT: (Item.RECEIVER, phrase("The satellite position was set aside for {}.")),
    Notice.RECEIVER_SPEED_FAULT: (Item.RECEIVER, phrase("The satellite speed was set aside for {}.")),
    Notice.RECEIVER_CLOCK_FAULT: (Item.RECEIVER, phrase("The receiver's clock was in doubt for {}.")),
    Notice.TAX_SPEED_FAULT: (Item.TAX, phrase("The TAX speed was set aside for {}.")),
    Notice.LAMP_STUCK: (Item.LAMP, phrase("The lamp controller was stuck for {}.")),
    Notice.BRAKES_WEAK: (Item.BRAKES, phrase("The brakes were weaker than expected for {}.")),
}


class Anomaly(NamedTuple):
    time_s: float
    item: Item
    text: Phrase
    path: Path | None = None  # of the record to replay


class Scorecard(NamedTuple):
    locomotive: str
    items: frozenset[Item]
    anomalies: Sequence[Anomaly]

    @property
    def score(self) -> int:
        return round(100 * len(self.items - {anomaly.item for anomaly in self.anomalies}) / len(self.items))


class DepotTest(NamedTuple):
    time_s: float
    host: str  # a locomotive's number, or a ground host's letter
    findings: Sequence[Finding]

    @property
    def score(self) -> int:
        """What was not tested earns nothing."""
        return round(
            100 * sum(finding.result is Result.PASS for finding in self.findings) / len(self.findings)
        )


def scorecards(history: History, progress: Progress = lambda _: None) -> list[Scorecard]:
    """For each locomotive that worked in the period."""
    numbers = [history.locomotive] if history.locomotive else history.archive.locomotives()
    cards = []
    for done, number in enumerate(numbers):
        progress(done / len(numbers))
        if card := _scorecard(History(history.archive, history.period, number), number):
            cards.append(card)
    return cards


def depot_tests(history: History) -> list[DepotTest]:
    hosts, tests = {file.path: file.name for file in history.files}, []
    for found in history.events(EventKind.TEST):
        with suppress(msgspec.DecodeError):
            if findings := msgspec.json.decode(found.row.facts or "", type=list[Finding]):
                tests.append(DepotTest(found.time_s, hosts[found.path], findings))
    return tests


def _scorecard(history: History, number: str) -> Scorecard | None:
    tallies = sorted(history.rows(Tally), key=lambda found: found.time_s)
    events = history.events(EventKind.ALARM, EventKind.RECOVERY, EventKind.RECORD)
    if not (tallies or events):
        return None
    links = link_history(history)
    anomalies = [
        *_spells(history, events),
        *_breaks(history, events),
        *_without_rtk(tallies),
        *_lossy(links, number, (tallies or events)[0].time_s),
    ]
    items = _fitted(history) | {anomaly.item for anomaly in anomalies}
    return Scorecard(number, frozenset(items), sorted(anomalies, key=lambda anomaly: anomaly.time_s))


def _fitted(history: History) -> set[Item]:
    """The ground's records alone do not say, so then it is what every locomotive that reports must have."""
    for file in reversed(history.files):
        if file.role not in (GROUND, DEPOT) and (record := history.archive.record(file.path)):
            with suppress(InputError):
                fitted = recorded_settings(record).fitted
                return set(ALWAYS).union(
                    *(items for key, items in FITTED_WITH.items() if getattr(fitted, key))
                )
    return set(ALWAYS) | FITTED_WITH["ground_link"]


def _spells(history: History, events: Sequence[Found[Event]]) -> Iterator[Anomaly]:
    """Each fault from its alarm to its recovery, or to the end of its run."""
    standing: dict[str, Found[Event]] = {}
    started_s, last_s = 0.0, None

    def ended(name: str, at_s: float, stopping: bool = False) -> Iterator[Anomaly]:
        alarm, (item, text) = standing.pop(name), ALARMS[name]
        warming_s = FIRST_FIX_S if name == Notice.DISTANCE_UNKNOWN else SWITCHING_ON_S
        if at_s - started_s > warming_s and not (stopping and at_s - alarm.time_s <= SWITCHING_OFF_S):
            yield Anomaly(
                alarm.time_s, item, Phrase(text.text, (clock_text(at_s - alarm.time_s),)), alarm.path
            )

    for found in events:
        kind, name = found.row.kind, found.row.name
        if kind == EventKind.ALARM and name in ALARMS:
            standing.setdefault(name, found)
        elif kind == EventKind.RECOVERY and name in standing:
            yield from ended(name, found.time_s)
        elif kind == EventKind.RECORD and name in ("started", "stopped"):
            last_s = found.time_s if name == "stopped" else _last_heard_s(history, found.time_s)
            for fault in list(standing):
                yield from ended(fault, last_s, stopping=True)
            started_s = found.time_s if name == "started" else started_s
    for fault in list(standing):
        yield from ended(fault, max(_last_heard_s(history, history.period.to_s), standing[fault].time_s))


def _breaks(history: History, events: Sequence[Found[Event]]) -> Iterator[Anomaly]:
    for found in (found for found in events if found.row.kind == EventKind.RECORD):
        if found.row.name == "gap":
            text = phrase("The disk lost {} cycles.", found.row.detail.split()[0])
            yield Anomaly(found.time_s, Item.RECORDER, text, found.path)
        elif found.row.name == "started" and (away_s := _reset_s(history, found)) is not None:
            yield Anomaly(
                found.time_s,
                Item.HOST,
                phrase("The host was reset, and away for {}.", clock_text(away_s)),
                found.path,
            )


def _reset_s(history: History, started: Found[Event]) -> float | None:
    archive = history.archive
    record = archive.record(started.path)
    previous = started.path.with_name(Path(record.fact("previous")).name or "-") if record else None
    if not (
        previous
        and previous.exists()
        and (span := archive.span(previous))
        and (record := archive.record(previous))
    ):
        return None
    words = [event.name for event in record.rows(Event, where="kind = ?", values=[EventKind.RECORD])]
    away_s = started.time_s - span.to_s
    return away_s if "stopped" not in words and 0 <= away_s < RESET_S else None


def _last_heard_s(history: History, before_s: float) -> float:
    own = [file for file in history.files if file.role not in (GROUND, DEPOT)] or history.files
    spans = (history.archive.span(file.path) for file in reversed(own) if file.from_s < before_s - 1)
    return min(next((span.to_s for span in spans if span), before_s), before_s)


def _without_rtk(tallies: Iterable[Found[Tally]]) -> Iterator[Anomaly]:
    for without, group in groupby(tallies, lambda found: found.row.without_rtk_ms >= found.row.working_ms):
        run = list(group)
        if without and (seconds := sum(found.row.working_ms for found in run) / 1000) > WITHOUT_RTK_S:
            yield Anomaly(
                run[0].time_s,
                Item.POSITIONING,
                phrase("There was no RTK fix for {}.", clock_text(seconds)),
                run[0].path,
            )


def _lossy(links: dict[Link, Sums], number: str, time_s: float) -> Iterator[Anomaly]:
    for link, sums in links.items():
        if sums.heard + sums.lost < LEAST_JUDGED or sums.loss <= MOST_LOSS:
            continue
        share, own = f"{sums.loss:.0%}", link.receiver == locomotive_name(number)
        if link.network and own:
            text = phrase(
                "{} of ground host {}'s datagrams were lost on network {}.", share, link.sender, link.network
            )
            yield Anomaly(time_s, Item.GROUND_LINK, text)
        elif link.network:
            text = phrase(
                "{} of its datagrams to ground host {} were lost on network {}.",
                share,
                link.receiver,
                link.network,
            )
            yield Anomaly(time_s, Item.GROUND_LINK, text)
        elif link.sender in PORTS:
            yield Anomaly(time_s, PORTS[link.sender], phrase("{} of its frames were lost or damaged.", share))
