"""Feeds a record's inputs to a fresh on-board host, and holds what comes out against what was recorded."""

import json
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from app import __version__
from app.errors import InputError
from app.hosts.cycle import Inputs
from app.hosts.journal import Journal
from app.hosts.onboard import OnboardHost
from app.hosts.settings import Settings
from app.recording.reader import DamagedRecordError, Record, open_record
from app.station.map_file import station_from

_BLOCK = msgspec.msgpack.Decoder(list[tuple[float, Inputs, msgspec.Raw]])


class Verification(NamedTuple):
    cycles: int
    difference: str | None  # the first one


def verify(path: Path) -> Verification:
    with open_record(path) as record:
        try:
            station = station_from(json.loads(record.meta["map"]), f"{path}: its map")
            settings = msgspec.json.decode(record.meta["settings"], type=Settings)
        except (KeyError, json.JSONDecodeError, msgspec.DecodeError) as error:
            raise InputError(f"{path}: its map or settings cannot be read: {error}") from error
        cycles, difference = _rerun(record, OnboardHost(station, settings), Journal(station))
        if difference and record.meta.get("program") != __version__:
            difference += f" (recorded by version {record.meta.get('program')}, re-run by {__version__})"
        return Verification(cycles, difference)


def _rerun(record: Record, host: OnboardHost, journal: Journal) -> Verification:
    events, samples, cycles = record.events(), record.samples(), 0
    try:
        for block in record.blocks():
            for now_s, inputs, recorded in _BLOCK.decode(block):
                outputs = host.step(now_s, inputs)
                if (encoded := msgspec.msgpack.encode(outputs)) != bytes(recorded):
                    key = _differing_key(msgspec.msgpack.decode(recorded), msgspec.msgpack.decode(encoded))
                    if key is not None:
                        return Verification(cycles, f"at {now_s:.1f} s, outputs{key} differs")
                entry = journal.entry(now_s, inputs, outputs)
                if any(event != next(events, None) for event in entry.events):
                    return Verification(cycles, f"at {now_s:.1f} s, the events table differs")
                if entry.sample and entry.sample != next(samples, None):
                    return Verification(cycles, f"at {now_s:.1f} s, the positions table differs")
                cycles += 1
    except (DamagedRecordError, msgspec.DecodeError) as error:
        return Verification(cycles, f"after {cycles} cycles: {error}")
    if next(events, None) or next(samples, None):
        return Verification(cycles, "there are rows beyond the last cycle")
    return Verification(cycles, None if cycles else "it holds no cycle")


def _differing_key(recorded: Any, rerun: Any) -> str | None:
    """Outputs that the recording version did not have yet are not differences."""
    if not (isinstance(recorded, dict) and isinstance(rerun, dict)):
        return None if recorded == rerun else ""
    for key, value in recorded.items():
        if (inner := _differing_key(value, rerun.get(key))) is not None:
            return f".{key}{inner}"
    return None
