"""Writes the service's file: the present state, alarms, throws, tests and voltages."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import msgspec
import numpy as np
from numpy.typing import NDArray

from app.mss import schema
from app.mss.alarm_tracker import key_of
from app.mss.drift import DAY_S
from app.mss.entries import Alarm, Channel, Entry, Insulation, LastFrame, Operation, Scan, Snapshot, Throw
from app.mss.parts import State
from app.mss.schema import HOUR_S
from app.mss.throws import verdict_on
from app.recording import database
from app.station.map_file import map_text
from app.station.station import Station

LOG_LIMIT_BYTES = 8 << 20
_ADD_HOUR = """INSERT INTO hours VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
    number = number + excluded.number, sum = sum + excluded.sum,
    least = min(least, excluded.least), most = max(most, excluded.most)"""


class Retention(NamedTuple):
    sample_days: int = 92
    years: int = 3  # everything else


LEAST_KEEP = Retention(sample_days=31, years=2)


class Store:
    def __init__(
        self, path: Path, key: bytes | None, station: Station, channels: Sequence[Channel], keep: Retention
    ) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        self.connection = connection = database.connect(path, key, "mode=rwc")
        self._keep = keep
        try:
            if not schema.version_of(connection, path):
                connection.executescript(
                    f"BEGIN; {schema.TABLES} PRAGMA user_version = {schema.VERSION}; COMMIT"
                )
            for pragma in (
                "journal_mode = WAL",
                "synchronous = NORMAL",
                f"journal_size_limit = {LOG_LIMIT_BYTES}",
            ):
                connection.execute(f"PRAGMA {pragma}")
            with connection:
                connection.execute("REPLACE INTO about VALUES ('map', ?)", (map_text(station),))
                connection.executemany(
                    "INSERT INTO channels VALUES (NULL, ?, ?) ON CONFLICT DO UPDATE SET channel = excluded.channel",
                    [(channel.name, _json(channel)) for channel in channels],
                )
            self._ids: dict[str, int] = dict(connection.execute("SELECT name, id FROM channels"))
        except BaseException:
            connection.close()
            raise

    def add(self, entries: Iterable[Entry]) -> None:
        with self.connection:
            for entry in entries:
                self.connection.execute(*self._statement(entry))

    def add_samples(self, name: str, samples: NDArray[np.void]) -> None:
        """Of one channel, in the order of time. The caller commits."""
        channel, execute = self._ids[name], self.connection.execute
        self.add_hours(name, schema.hour_rows(samples))
        hours, starts = np.unique(samples["time_s"] // HOUR_S, return_index=True)
        for hour, its in zip(hours.tolist(), np.split(samples, starts[1:]), strict=False):
            # An hour comes round again when the clock has been put back.
            old = execute(
                "SELECT packed FROM samples WHERE hour = ? AND channel = ?", (hour, channel)
            ).fetchone()
            whole = np.concatenate([schema.unpack_samples(old[0]), its]) if old else its
            execute("REPLACE INTO samples VALUES (?, ?, ?)", (hour, channel, schema.pack_samples(whole)))

    def add_hours(self, name: str, rows: Iterable[Sequence[int]]) -> None:
        self.connection.executemany(_ADD_HOUR, [(self._ids[name], *row) for row in rows])

    def tidy(self, time_s: float) -> None:
        """Sorts away the hours that are over, and deletes what has expired."""
        execute, names = self.connection.execute, {id_: name for name, id_ in self._ids.items()}
        of_hour = f"FROM scans WHERE time_s / {HOUR_S} = ?"
        hours = {hour for (hour,) in execute(f"SELECT DISTINCT time_s / {HOUR_S} FROM scans")}
        for hour in sorted(hours - {int(time_s // HOUR_S)}):
            with self.connection:
                scans = execute(f"SELECT time_s, readings {of_hour} ORDER BY time_s", (hour,))
                for channel, samples in schema.samples_by_channel(scans).items():
                    self.add_samples(names[channel], samples)
                execute(f"DELETE {of_hour}", (hour,))
        self._expire(time_s)

    def close(self) -> None:
        database.finish(self.connection)

    def _expire(self, time_s: float) -> None:
        """By the days that hold samples and not by the clock, so that a wrong clock deletes nothing."""
        execute = self.connection.execute
        days = [day for (day,) in execute("SELECT DISTINCT hour / 24 FROM samples ORDER BY 1 DESC")]
        if len(days) <= self._keep.sample_days + 1:
            return
        first_hour = 24 * min(days[self._keep.sample_days], int(time_s // DAY_S) - self._keep.sample_days)
        before_s = first_hour * HOUR_S - (366 * self._keep.years - self._keep.sample_days) * DAY_S
        with self.connection:
            if execute("DELETE FROM samples WHERE hour < ?", (first_hour,)).rowcount:
                expired = [(channel, before_s // HOUR_S) for channel in self._ids.values()]
                self.connection.executemany("DELETE FROM hours WHERE channel = ? AND hour < ?", expired)
                execute("DELETE FROM alarms WHERE recovery_s < ?", (before_s,))
                for table in ("operations", "throws", "insulation"):
                    execute(f"DELETE FROM {table} WHERE time_s < ?", (before_s,))

    def _statement(self, entry: Entry) -> tuple[str, tuple[object, ...]]:
        match entry:
            case Snapshot():
                return "REPLACE INTO about VALUES ('now', ?)", (schema.packed(msgspec.msgpack.encode(entry)),)
            case Alarm():
                what = _json([entry.source, *key_of(entry.part)])
                row = (
                    entry.onset_s,
                    entry.peer,
                    what,
                    entry.recovery_s,
                    " ".join(entry.part.thing or ()),
                    _json(entry),
                )
                return "REPLACE INTO alarms VALUES (?, ?, ?, ?, ?, ?)", row
            case Scan():
                readings = np.empty(len(entry.names), schema.READING)
                readings["channel"], readings["state"] = (
                    [self._ids[name] for name in entry.names],
                    entry.states,
                )
                readings["tenths"] = np.rint(np.multiply(entry.voltages_v, schema.TENTHS))
                return "INSERT INTO scans VALUES (?, ?)", (int(entry.time_s), readings.tobytes())
            case Throw():
                is_sound, curves = (
                    verdict_on(entry)[0] is State.NORMAL,
                    schema.packed(msgspec.json.encode(entry)),
                )
                thrown = entry.machine, entry.time_s, entry.count, entry.direction, is_sound, curves
                return "REPLACE INTO throws VALUES (?, ?, ?, ?, ?, ?)", thrown
            case Insulation():
                return "REPLACE INTO insulation VALUES (?, ?, ?)", (entry.cable, entry.time_s, entry.mohm)
            case Operation():
                return "INSERT INTO operations VALUES (?, ?)", (entry.time_s, _json(entry))
            case LastFrame():
                return "REPLACE INTO last_frames VALUES (?, ?, ?)", (entry.peer, entry.source, entry.data)


def _json(value: object) -> str:
    return msgspec.json.encode(value).decode()
