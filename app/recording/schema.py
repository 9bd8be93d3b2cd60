"""The tables of a record file. docs/maintainers/records.md describes them."""

from collections.abc import Sequence
from enum import StrEnum, auto
from typing import NamedTuple, TypeAlias

SCHEMA_VERSION = 2
SUFFIX = ".sqlite"
ROWS_A_BLOCK = 1 << 16  # a row's id, divided by this, is the block that seals it


class EventKind(StrEnum):
    INTERVENTION = auto()
    ALARM = auto()
    RECOVERY = auto()  # from an alarm
    UNLOCK = auto()
    ACTION = auto()  # the driver's
    NOTICE = auto()
    MODE = auto()
    LAMP = auto()
    HOOK = auto()
    DRIVING = auto()
    HUMP = auto()
    BRAKES = auto()  # how far they are relied on
    YARD = auto()
    OFFICE = auto()  # an entry of the audit trail
    OFFICE_ALARM = auto()
    OFFICE_RECOVERY = auto()
    TEST = auto()
    RECORD = auto()  # started, continued, gap, lost, clock or stopped


class Event(NamedTuple):
    at_s: float
    kind: str
    name: str
    detail: str = ""
    track: str | None = None
    offset_m: float | None = None
    speed_kmh: float | None = None
    locomotive: str | None = None
    user: str | None = None
    subject: str | None = None  # the signal, turnout or section that it concerns
    facts: str | None = None  # JSON


class Sample(NamedTuple):
    """Where a locomotive was, what it was running towards (AUX 9.5.5a), and what its brakes were doing."""

    at_s: float
    lat: float | None
    lon: float | None
    quality: int | None
    reckoned: bool  # no fix has lately been accepted
    state: str
    track: str | None
    offset_m: float | None
    error_m: float | None
    diagram_x: float | None
    diagram_y: float | None
    leading_end: str
    speed_kmh: float | None
    permitted_kmh: float
    target_kind: str | None
    target_name: str | None
    target_m: float | None
    level: int | None = None
    service_kmh: float | None = None  # above which the service brake acts
    notch: int | None = None
    pipe_kpa: int | None = None
    locomotive: str | None = None


class Tally(NamedTuple):
    """Ten seconds of one locomotive, so that a month can be added up quickly."""

    at_s: float
    locomotive: str | None
    track: str | None
    offset_m: float | None
    working_ms: int
    protected_ms: int
    without_rtk_ms: int
    without_radio_ms: int
    distance_m: float


class LinkSample(NamedTuple):
    at_s: float
    link: str
    network: int | None  # None for a serial wire
    heard: int
    lost: int
    delay_ms: int | None
    jitter_ms: int | None


Row: TypeAlias = Event | Sample | Tally | LinkSample
TABLE_OF: dict[type[Row], str] = {Event: "events", Sample: "positions", Tally: "tallies", LinkSample: "links"}
VERSION_1_COLUMNS: dict[type[Row], int] = {Event: 7, Sample: 17}


class Entry(NamedTuple):
    """One cycle of a host. Nothing in it may change afterwards, since another thread writes it."""

    at_s: float  # by the host's own clock
    time_s: float  # since 1970
    heard: object  # a struct, kept exactly
    shown: object  # kept by its differences
    rows: Sequence[Row] = ()


# `utc` takes no room: it is worked out from the time at which this file's `at_s` was zero.
TABLES = """
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE head (block INTEGER NOT NULL, seal BLOB NOT NULL);
CREATE TABLE cycles (
    id INTEGER PRIMARY KEY, first_s REAL NOT NULL, last_s REAL NOT NULL, count INTEGER NOT NULL,
    new_reel INTEGER NOT NULL, data BLOB NOT NULL, seal BLOB
);
CREATE TABLE events (
    id INTEGER PRIMARY KEY, at_s REAL NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL, detail TEXT NOT NULL,
    track TEXT, offset_m REAL, speed_kmh REAL, locomotive TEXT, user TEXT, subject TEXT, facts TEXT, {utc}
);
CREATE TABLE positions (
    id INTEGER PRIMARY KEY, at_s REAL NOT NULL, lat REAL, lon REAL, quality INTEGER, reckoned INTEGER NOT NULL,
    state TEXT NOT NULL, track TEXT, offset_m REAL, error_m REAL, diagram_x REAL, diagram_y REAL,
    leading_end TEXT NOT NULL, speed_kmh REAL, permitted_kmh REAL NOT NULL, target_kind TEXT, target_name TEXT,
    target_m REAL, level INTEGER, service_kmh REAL, notch INTEGER, pipe_kpa INTEGER, locomotive TEXT, {utc}
);
CREATE TABLE tallies (
    id INTEGER PRIMARY KEY, at_s REAL NOT NULL, locomotive TEXT, track TEXT, offset_m REAL,
    working_ms INTEGER NOT NULL, protected_ms INTEGER NOT NULL, without_rtk_ms INTEGER NOT NULL,
    without_radio_ms INTEGER NOT NULL, distance_m REAL NOT NULL, {utc}
);
CREATE TABLE links (
    id INTEGER PRIMARY KEY, at_s REAL NOT NULL, link TEXT NOT NULL, network INTEGER, heard INTEGER NOT NULL,
    lost INTEGER NOT NULL, delay_ms INTEGER, jitter_ms INTEGER, {utc}
);
CREATE INDEX reels ON cycles (first_s) WHERE new_reel;
CREATE INDEX events_by_kind ON events (kind);
CREATE INDEX events_by_track ON events (track) WHERE track IS NOT NULL;
CREATE INDEX events_by_subject ON events (subject) WHERE subject IS NOT NULL;
CREATE INDEX events_by_user ON events (user) WHERE user IS NOT NULL;
CREATE INDEX events_by_locomotive ON events (locomotive) WHERE locomotive IS NOT NULL;
"""


def tables(origin_s: float) -> str:
    return TABLES.format(
        utc=f"utc TEXT AS (strftime('%Y-%m-%dT%H:%M:%fZ', {origin_s:.3f} + at_s, 'unixepoch'))"
    )
