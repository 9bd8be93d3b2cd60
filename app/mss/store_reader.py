"""Reads the service's file, while it is being written or long after."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, TypeVar

import msgspec
import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from app.errors import InputError
from app.files.json_files import parse_json
from app.mss import schema
from app.mss.drift import LONGEST_S, Drift, find_drift
from app.mss.entries import Alarm, Channel, Insulation, LastFrame, Operation, Snapshot, Throw
from app.mss.equipment import unknown
from app.mss.parts import DiagramObject
from app.mss.schema import HOUR_S, TENTHS
from app.mss.working_states import Working
from app.recording.database import Connection, DatabaseError, Keyring
from app.recording.periods import Period
from app.station.map_file import station_from
from app.station.station import Station

Kind = TypeVar("Kind")

STALE_S = 5.0
HOURS = np.dtype([(name, "<i8") for name in ("hour", "state", "number", "sum", "least", "most")])


def find_store(folders: Sequence[Path]) -> Path | None:
    """A backup's copy only if there is no other."""
    found = (
        path for f in folders for path in ([f] if f.name == schema.FILE else sorted(f.rglob(schema.FILE)))
    )
    return min(found, key=lambda path: path.parent.name == schema.COPIES, default=None)


@contextmanager
def open_reader(path: Path, keyring: Keyring) -> Iterator["StoreReader"]:
    """For one question. Nothing is held open, so the service's write-ahead log cannot grow on our account."""
    with closing(keyring.open(path)[0]) as connection:
        try:
            schema.version_of(connection, path)
            connection.execute("BEGIN")  # an hour that is being sorted away is seen once
            yield StoreReader(connection)
        except (DatabaseError, msgspec.DecodeError, schema.PackingError) as error:
            raise InputError(f"{path}: cannot be read: {error}") from error


class StoreReader:
    def __init__(self, connection: Connection) -> None:
        self._execute = connection.execute

    def station(self) -> Station:
        return station_from(parse_json(self._about("map") or "", schema.FILE), schema.FILE)

    def last_snapshot(self) -> Snapshot:
        packed = self._about("now")
        return msgspec.msgpack.decode(schema.unpacked(packed), type=Snapshot) if packed else Snapshot(0.0)

    def snapshot(self, time_s: float) -> tuple[Snapshot, bool]:
        """And whether the service is running. If not, everything is unknown."""
        last = self.last_snapshot()
        if abs(time_s - last.time_s) <= STALE_S:
            return last, True
        peers = [replace(peer, is_heard=False, parts=list(map(unknown, peer.parts))) for peer in last.peers]
        return replace(last, peers=peers, yard=None, own=list(map(unknown, last.own))), False

    def last_frames(self) -> list[LastFrame]:
        return [LastFrame(*row) for row in self._execute("SELECT peer, source, data FROM last_frames")]

    def alarms(
        self, most: int = -1, standing: bool = False, thing: DiagramObject | None = None
    ) -> list[Alarm]:
        """Those that stand and then the rest, the newest first."""
        query = "SELECT alarm FROM alarms WHERE recovery_s IS {} NULL AND (?1 IS NULL OR thing = ?1)"
        query += " ORDER BY onset_s DESC LIMIT ?2"
        its = " ".join(thing) if thing else None
        found = self._decoded(Alarm, query.format(""), its, most)
        rest = 0 if standing else most - len(found) if most >= 0 else -1
        return found + self._decoded(Alarm, query.format("NOT"), its, rest)

    def operations(self, most: int) -> list[Operation]:
        return self._decoded(Operation, "SELECT operation FROM operations ORDER BY time_s DESC LIMIT ?", most)

    def latest_throws(self) -> list[Throw]:
        """Of each machine. It hops along the index, and never reads it through."""
        throws: list[Throw] = []
        query = "machine = (SELECT min(machine) FROM throws WHERE machine > ?) ORDER BY time_s DESC LIMIT 1"
        while found := self._throws(query, throws[-1].machine if throws else ""):
            throws += found
        return sorted(throws, key=lambda throw: (len(throw.machine), throw.machine))

    def throws(self, machine: str, most: int) -> list[Throw]:
        return self._throws("machine = ? ORDER BY time_s DESC LIMIT ?", machine, most)

    def first_sound_throw(self, machine: str, direction: str) -> Throw | None:
        found = self._throws(
            "machine = ? AND direction = ? AND is_sound ORDER BY time_s LIMIT 1", machine, direction
        )
        return next(iter(found), None)

    def latest_insulation(self) -> list[Insulation]:
        """Of each cable, the worst first."""
        rows = self._execute("SELECT max(time_s), cable, mohm FROM insulation GROUP BY cable ORDER BY mohm")
        return [Insulation(*row) for row in rows]

    def insulation(self, cable: str) -> list[Insulation]:
        query = "SELECT time_s, cable, mohm FROM insulation WHERE cable = ? ORDER BY time_s"
        return [Insulation(*row) for row in self._execute(query, (cable,))]

    def channels(self) -> list[Channel]:
        return self._decoded(Channel, "SELECT channel FROM channels ORDER BY id")

    def newest_s(self) -> float | None:
        """Of any voltage."""
        query = (
            f"SELECT coalesce((SELECT max(time_s) FROM scans), (SELECT max(hour) FROM samples) * {HOUR_S})"
        )
        newest_s: float | None = self._execute(query).fetchone()[0]
        return newest_s

    def samples(self, name: str, period: Period) -> NDArray[np.void]:
        hours = range(int(period.from_s // HOUR_S), int(period.to_s // HOUR_S) + 1)
        query, channel = "SELECT packed FROM samples WHERE hour = ? AND channel = ?", self._id(name)
        stored = [
            schema.unpack_samples(row[0]) for hour in hours for row in self._execute(query, (hour, channel))
        ]
        samples = np.concatenate([*stored, self._unsorted(channel, period)])
        samples = samples[(samples["time_s"] >= period.from_s) & (samples["time_s"] < period.to_s)]
        return samples[np.argsort(samples["time_s"], kind="stable")]

    def hours(self, name: str, period: Period, with_latest: bool = True) -> NDArray[np.void]:
        channel = self._id(name)
        query = "SELECT hour, state, number, sum, least, most FROM hours WHERE channel = ? AND hour >= ? AND hour < ?"
        rows = self._execute(query, (channel, period.from_s / HOUR_S, period.to_s / HOUR_S)).fetchall()
        rows += schema.hour_rows(self._unsorted(channel, period)) if with_latest else []
        return np.array(sorted(rows), HOURS)

    def drifts(
        self, channel: Channel, time_s: float, standing: Sequence[Working] = ()
    ) -> Iterator[tuple[Working, Drift]]:
        hours = self.hours(channel.name, Period(time_s - LONGEST_S, time_s), with_latest=False)
        for state, limits in channel.limits_v.items():
            its = hours[hours["state"] == state]
            times_s, means_v = its["hour"] * float(HOUR_S), its["sum"] / its["number"] / TENTHS
            if drift := find_drift(time_s, times_s, means_v, limits, state in standing):
                yield state, drift

    def _unsorted(self, channel: int, period: Period) -> NDArray[np.void]:
        scans = self._execute("SELECT time_s, readings FROM scans WHERE time_s >= ? AND time_s < ?", period)
        return schema.samples_by_channel(scans, channel).get(channel, np.empty(0, schema.SAMPLE))

    def _id(self, name: str) -> int:
        return int((self._execute("SELECT id FROM channels WHERE name = ?", (name,)).fetchone() or [0])[0])

    def _about(self, name: str) -> Any:
        return (self._execute("SELECT value FROM about WHERE name = ?", (name,)).fetchone() or [None])[0]

    def _throws(self, where: str, *values: object) -> list[Throw]:
        rows = self._execute(f"SELECT throw FROM throws WHERE {where}", values)
        return [msgspec.json.decode(schema.unpacked(packed), type=Throw) for (packed,) in rows]

    def _decoded(self, kind: type[Kind], query: str, *values: object) -> list[Kind]:
        return [msgspec.json.decode(text, type=kind) for (text,) in self._execute(query, values)]
