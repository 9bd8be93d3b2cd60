"""The map and the settings that were in force when a record was made."""

import json

import msgspec

from app.errors import InputError
from app.onboard.cycle.settings import Settings
from app.recording.reader import Record
from app.station.map_file import station_from
from app.station.station import Station


def recorded_station(record: Record) -> Station:
    try:
        return station_from(json.loads(record.fact("map")), f"{record.path}: its map")
    except json.JSONDecodeError as error:
        raise InputError(f"{record.path}: its map cannot be read: {error}") from error


def recorded_settings(record: Record) -> Settings:
    try:
        return msgspec.json.decode(record.fact("settings"), type=Settings)
    except msgspec.DecodeError as error:
        raise InputError(f"{record.path}: its settings cannot be read: {error}") from error
