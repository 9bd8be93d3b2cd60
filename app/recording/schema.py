"""The tables of a record file. docs/records.md describes them."""

from typing import NamedTuple

SCHEMA_VERSION = 1
SUFFIX = ".sqlite"


class Event(NamedTuple):
    at_s: float
    kind: str  # action, alarm, notice, intervention, mode, lamp, hook or yard
    name: str
    detail: str = ""
    track: str | None = None
    offset_m: float | None = None
    speed_kmh: float | None = None


class Sample(NamedTuple):
    """Where the locomotive was, and what it was running towards (AUX 9.5.5a)."""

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


TABLES = """
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE cycles (id INTEGER PRIMARY KEY, first_s REAL NOT NULL, count INTEGER NOT NULL, data BLOB NOT NULL);
CREATE TABLE events (
    at_s REAL NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL, detail TEXT NOT NULL,
    track TEXT, offset_m REAL, speed_kmh REAL, utc TEXT NOT NULL
);
CREATE TABLE positions (
    at_s REAL NOT NULL, lat REAL, lon REAL, quality INTEGER, reckoned INTEGER NOT NULL, state TEXT NOT NULL,
    track TEXT, offset_m REAL, error_m REAL, diagram_x REAL, diagram_y REAL, leading_end TEXT NOT NULL,
    speed_kmh REAL, permitted_kmh REAL NOT NULL, target_kind TEXT, target_name TEXT, target_m REAL,
    utc TEXT NOT NULL
);
CREATE INDEX events_by_time ON events (at_s);
"""
