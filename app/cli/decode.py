"""`shuntguard decode`: raw bytes from a wire, as JSON Lines."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from app.cli.options import FILE
from app.errors import InputError
from app.protocols import interlocking, lamp, nmea
from app.protocols.fix import Fix

READ_BYTES = 1 << 16


@click.group("decode")
def command() -> None:
    """Decode raw bytes, as they came off the wire, to JSON Lines."""


@command.command("nmea")
@click.argument("file", type=FILE)
def decode_nmea(file: Path) -> None:
    """One line for each epoch with a position."""
    reader = nmea.Reader()

    def fixes() -> Iterator[Fix]:
        for data in _reads(file):
            yield from reader.feed(data)
        yield from reader.finish()

    lines = (
        {
            "time": fix.time_text,
            "lat": round(fix.lat, 10),
            "lon": round(fix.lon, 10),
            "quality": int(fix.quality),
        }
        for fix in fixes()
    )
    _summarise(file, _print(lines), reader.rejected, "epoch with a position")


@command.command("lamp")
@click.argument("file", type=FILE)
def decode_lamp(file: Path) -> None:
    """One line for each valid lamp-signal frame."""
    reader = lamp.reader()
    frames = (frame for data in _reads(file) for frame in reader.feed(data))
    lines = ({"code": f.code, "name": f.name, "changes": f.changes, "repeats": f.repeats} for f in frames)
    _summarise(file, _print(lines), reader.rejected, "lamp frame")


@command.command("interlocking")
@click.argument("file", type=FILE)
def decode_interlocking(file: Path) -> None:
    """One line for each valid interlocking frame."""
    reader = interlocking.Reader()
    lines = (
        {
            "type": frame.type,
            "sent": frame.sent,
            "acknowledged": frame.acknowledged,
            "data": (frame.data or b"").hex(),
        }
        | ({"changes": frame.changes()} if frame.type == interlocking.CHANGES else {})
        for data in _reads(file)
        for frame in reader.feed(data)
    )
    _summarise(file, _print(lines), reader.rejected, "interlocking frame")


def _reads(path: Path) -> Iterator[bytes]:
    try:
        with click.open_file(str(path), "rb") as file:
            while data := file.read(READ_BYTES):
                yield data
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error


def _print(lines: Iterator[dict[str, Any]]) -> int:
    printed = 0
    for line in lines:
        click.echo(json.dumps(line, ensure_ascii=False))
        printed += 1
    return printed


def _summarise(path: Path, printed: int, rejected: int, what: str) -> None:
    if rejected:
        click.echo(f"{path}: {rejected} damaged messages were passed over", err=True)
    if not printed:
        click.echo(f"{path}: holds no {what}; is it the raw bytes from the wire?", err=True)
