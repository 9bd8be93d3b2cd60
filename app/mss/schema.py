"""The service's one file. docs/maintainers/mss.md describes it."""

import sys
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from app.files.state import NewerVersionError
from app.recording.database import Connection

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

VERSION = 1
FILE = "equipment.db"
COPIES = "state-mss"  # in the backup folder, which hosts may share
HOUR_S = 3600
TENTHS = 10  # a voltage is stored as it is sent
PackingError = zstd.ZstdError

# One monitor's scan, as it is appended. When its hour is over it is sorted by channel into `samples` and `hours`.
READING = np.dtype([("channel", "<u4"), ("tenths", "<u2"), ("state", "u1")])
SAMPLE = np.dtype([("time_s", "<i8"), ("tenths", "<u2"), ("state", "u1")])

TABLES = """
CREATE TABLE about (name TEXT PRIMARY KEY, value BLOB NOT NULL);
CREATE TABLE last_frames (peer TEXT, source TEXT, data BLOB NOT NULL, PRIMARY KEY (peer, source));
CREATE TABLE alarms (
    onset_s REAL, peer TEXT, what TEXT, recovery_s REAL, thing TEXT, alarm TEXT NOT NULL,
    PRIMARY KEY (onset_s, peer, what));
CREATE INDEX standing ON alarms (onset_s) WHERE recovery_s IS NULL;
CREATE TABLE operations (time_s REAL NOT NULL, operation TEXT NOT NULL);
CREATE INDEX operations_by_time ON operations (time_s);
CREATE TABLE throws (
    machine TEXT, time_s REAL, count INTEGER, direction TEXT NOT NULL, is_sound INTEGER NOT NULL,
    throw BLOB NOT NULL, PRIMARY KEY (machine, time_s, count));
CREATE TABLE insulation (cable TEXT, time_s REAL, mohm REAL NOT NULL, PRIMARY KEY (cable, time_s)) WITHOUT ROWID;
CREATE TABLE channels (id INTEGER PRIMARY KEY, name TEXT UNIQUE NOT NULL, channel TEXT NOT NULL);
CREATE TABLE scans (time_s INTEGER NOT NULL, readings BLOB NOT NULL);
CREATE TABLE samples (hour INTEGER, channel INTEGER, packed BLOB NOT NULL, PRIMARY KEY (hour, channel));
CREATE TABLE hours (
    channel INTEGER, hour INTEGER, state INTEGER, number INTEGER NOT NULL, sum INTEGER NOT NULL,
    least INTEGER NOT NULL, most INTEGER NOT NULL, PRIMARY KEY (channel, hour, state)) WITHOUT ROWID;
"""


def version_of(connection: Connection, source: object) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > VERSION:
        raise NewerVersionError(f"{source}: has schema version {version}; this program reads up to {VERSION}")
    return version


def packed(data: bytes) -> bytes:
    return zstd.compress(data)


def unpacked(data: bytes) -> bytes:
    return zstd.decompress(data)


def pack_samples(samples: NDArray[np.void]) -> bytes:
    """Each column's steps, byte by byte, so that a steady voltage takes almost no room."""
    steps = samples.copy()
    for column in ("time_s", "tenths"):
        steps[column][1:] = np.diff(samples[column])
    return packed(steps.view(np.uint8).reshape(-1, SAMPLE.itemsize).T.tobytes())


def unpack_samples(data: bytes) -> NDArray[np.void]:
    columns = np.frombuffer(unpacked(data), np.uint8).reshape(SAMPLE.itemsize, -1)
    samples = np.frombuffer(bytearray(columns.T.tobytes()), SAMPLE)
    for column in ("time_s", "tenths"):
        samples[column] = np.cumsum(samples[column], dtype=samples[column].dtype)
    return samples


def samples_by_channel(
    scans: Iterable[tuple[int, bytes]], only: int | None = None
) -> dict[int, NDArray[np.void]]:
    rows = list(scans)
    readings = np.frombuffer(b"".join(data for _, data in rows), READING)
    times_s = np.repeat([time_s for time_s, _ in rows], [len(data) // READING.itemsize for _, data in rows])
    channels = readings["channel"]
    order = np.argsort(channels, kind="stable") if only is None else np.flatnonzero(channels == only)
    samples = np.empty(len(order), SAMPLE)
    samples["time_s"], samples["tenths"] = times_s[order], readings["tenths"][order]
    samples["state"] = readings["state"][order]
    ids, starts = np.unique(channels[order], return_index=True)
    return dict(zip(ids.tolist(), np.split(samples, starts[1:]), strict=False))


def hour_rows(samples: NDArray[np.void]) -> list[tuple[int, int, int, int, int, int]]:
    """The hour, state, number, sum, least and most. A spike survives as the least or the most."""
    keys = samples["time_s"] // HOUR_S * 256 + samples["state"]
    order = np.argsort(keys, kind="stable")
    tenths = samples["tenths"][order].astype(np.int64)
    found, starts, numbers = np.unique(keys[order], return_index=True, return_counts=True)
    if not len(found):
        return []
    sums, least, most = (ufunc.reduceat(tenths, starts) for ufunc in (np.add, np.minimum, np.maximum))
    columns = found // 256, found % 256, numbers, sums, least, most
    return list(zip(*(column.tolist() for column in columns), strict=True))
