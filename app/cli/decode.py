"""`shuntguard decode`: raw bytes from a wire, as JSON Lines."""

import json
import math
from collections.abc import Callable, Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

import click
import msgspec
from msgspec.structs import replace

from app.cli.options import FILE
from app.errors import InputError
from app.protocols import interlocking, lamp, nmea, tax
from app.protocols.corrections import rtcm3
from app.protocols.corrections import stream as corrections
from app.protocols.corrections.frames import Frame as Correction
from app.protocols.fix import Fix
from app.protocols.framing import Message, StreamReader
from app.protocols.mss.chapters import CHAPTERS, NO_DCS
from app.protocols.mss.crc import VARIANTS, Variant
from app.protocols.mss.frames import Flaw, Frame
from app.protocols.mss.stream import Reader
from app.protocols.mss.vendor import Vendor
from app.units import HUANCHANG_M, to_kmh

READ_BYTES = 1 << 16


@click.group("decode")
def command() -> None:
    """Decode raw bytes, as they came off the wire, to JSON Lines."""


@command.command("nmea")
@click.argument("file", type=FILE)
def decode_nmea(file: Path) -> None:
    """One line for each epoch with a position."""
    _decode(file, nmea.Reader(), _fix_line, "epoch with a position")


@command.command("lamp")
@click.argument("file", type=FILE)
def decode_lamp(file: Path) -> None:
    """One line for each valid lamp-signal frame."""
    _decode(file, lamp.reader(), _lamp_line, "lamp frame")


@command.command("interlocking")
@click.argument("file", type=FILE)
def decode_interlocking(file: Path) -> None:
    """One line for each valid frame of the interlocking, CTC, integrated automation or yard radio."""
    _decode(file, interlocking.Reader(), _interlocking_line, "interlocking frame")


@command.command("tax")
@click.argument("file", type=FILE)
def decode_tax(file: Path) -> None:
    """One line for each valid frame of the TAX box."""
    _decode(file, tax.Reader(), _tax_line, "TAX frame")


@command.command("rtcm")
@click.argument("file", type=FILE)
def decode_rtcm(file: Path) -> None:
    """One line for each valid frame of RTCM 3, RTCM 2 or CMR."""
    _decode(file, corrections.Reader(), _correction_line, "frame of corrections")


@command.command("mss")
@click.argument("file", type=FILE)
@click.option("--peer", "kind", required=True, metavar="|".join(CHAPTERS), help="Whose frames they are.")
@click.option("--crc", type=click.Choice(VARIANTS), help="mpeg2 if left out.")
@click.option(
    "--config", "config_path", type=FILE, help="The service's file, for the counts agreed with a vendor."
)
@click.option("--name", help="Which peer of that file. The first of its kind if left out.")
def decode_mss(
    file: Path, kind: str, crc: Variant | None, config_path: Path | None, name: str | None
) -> None:
    """One line for each valid frame of T/CAMET 04011.7, in either direction."""
    if (kind := kind.lower()) not in CHAPTERS:
        cause = NO_DCS if kind == "dcs" else f"{kind!r} is not one of {', '.join(CHAPTERS)}"
        raise click.BadParameter(cause, param_hint="--peer")
    if name and not config_path:
        raise click.UsageError("--name goes with --config.")
    vendor = _vendor_in(config_path, kind, name) if config_path else Vendor()
    reader = Reader(CHAPTERS[kind], replace(vendor, crc=crc or vendor.crc))
    _decode(file, reader, _mss_line, f"{kind} frame")
    if reader.flaws:
        click.echo(
            f"{file}: by cause: {', '.join(f'{flaw} {n}' for flaw, n in reader.flaws.items())}", err=True
        )
    if reader.flaws[Flaw.CRC] and not crc:
        click.echo("If every CRC is wrong, the peer may use another variant: see --crc.", err=True)


def _vendor_in(path: Path, kind: str, name: str | None) -> Vendor:
    from app.mss.program.config import load_mss  # the other decoders start quickly without it

    config, station = load_mss(path)
    for peer in config.peers:
        if peer.kind == kind and name in (None, peer.name):
            return peer.vendor(station)
    raise InputError(f"{path}: has no {kind} peer{f' named {name}' if name else ''}")


def _correction_line(frame: Correction) -> dict[str, Any]:
    line: dict[str, Any] = {"type": frame.type, "format": frame.format, "bytes": len(frame.data)}
    if place := corrections.place_in(frame):
        line |= {"lat": round(place.lat, 6), "lon": round(place.lon, 6)}
    if seen := frame.format == rtcm3.NAME and rtcm3.satellites(frame):
        line |= {"system": seen[0], "satellites": seen[1]}
    return line


def _mss_line(frame: Frame) -> dict[str, Any]:
    head = {"msg_id": frame.fields.get("msg_id"), "sn": frame.sn, "time": None, "table": frame.table.number}
    return {key: _for_json(value) for key, value in (head | frame.fields).items()}


def _for_json(value: Any) -> Any:
    match value:
        case dict():
            return {key: _for_json(item) for key, item in value.items()}
        case list():
            return [_for_json(item) for item in value]
        case bytes():
            return value.hex()
        case datetime():
            return value.isoformat()
        case float():  # a UPS sends single precision
            return float(f"{value:.7g}") if math.isfinite(value) else None
    return value


def _fix_line(fix: Fix) -> dict[str, Any]:
    return {
        "time": fix.time_text,
        "lat": round(fix.lat, 10),
        "lon": round(fix.lon, 10),
        "quality": int(fix.quality),
    }


def _lamp_line(frame: lamp.LampFrame) -> dict[str, Any]:
    return {"code": frame.code, "name": frame.name, "changes": frame.changes, "repeats": frame.repeats}


def _interlocking_line(frame: interlocking.Frame) -> dict[str, Any]:
    line = {"type": frame.type, "sent": frame.sent, "acknowledged": frame.acknowledged}
    changes = {"changes": frame.changes()} if frame.type == interlocking.CHANGES else {}
    return {**line, "data": (frame.data or b"").hex(), **changes}


def _tax_line(frame: tax.Frame) -> dict[str, Any]:
    if isinstance(frame, tax.TrainNumber):
        return {"type": tax.TRAIN, "train": str(frame), "letters": frame.letters, "digits": frame.digits}
    line = {"type": tax.RUNNING} | msgspec.to_builtins(frame)
    line["speed_kmh"] = round(to_kmh(line.pop("speed_mps")))
    return dict(line, length_m=round(frame.length_m, 1), huanchang=round(frame.length_m / HUANCHANG_M, 1))


def _decode(
    path: Path, reader: StreamReader[Message], line_of: Callable[[Message], dict[str, Any]], what: str
) -> None:
    def messages() -> Iterator[Message]:
        for data in _reads(path):
            yield from reader.feed(data)
        yield from reader.finish()

    printed = False
    for message in messages():
        click.echo(json.dumps(line_of(message), ensure_ascii=False))
        printed = True
    if reader.rejected:
        click.echo(f"{path}: {reader.rejected} damaged messages were passed over", err=True)
    if not printed:
        click.echo(f"{path}: holds no {what}; is it the raw bytes from the wire?", err=True)


def _reads(path: Path) -> Iterator[bytes]:
    try:
        with click.open_file(str(path), "rb") as file:
            while data := file.read(READ_BYTES):
                yield data
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
