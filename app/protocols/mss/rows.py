"""The kinds of row that the tables are made of. Everything is big-endian."""

from collections.abc import Callable, Mapping, Sequence
from datetime import datetime, timedelta, timezone
from typing import Any, TypeAlias

from construct import (
    Array,
    Bytes,
    BytesInteger,
    Default,
    ExprAdapter,
    FormatField,
    GreedyBytes,
    If,
    Int8ub,
    Int16ub,
    Int32ub,
    PrefixedArray,
    Struct,
    len_,
    this,
)

Row: TypeAlias = Any  # construct has no types
Fields: TypeAlias = dict[str, Any]

BEIJING = timezone(timedelta(hours=8))
U8, U16, U32, U64 = Int8ub, Int16ub, Int32ub, BytesInteger(8)
FLOAT = FormatField(">", "f")


def meaning(row: Row, read: Callable[[Any], Any], write: Callable[[Any], Any]) -> Row:
    return ExprAdapter(row, lambda raw, _: read(raw), lambda value, _: write(value))


def words(names: Mapping[int, str]) -> Row:
    """One byte. A value that the table reserves stays a number."""
    codes = {name: code for code, name in names.items()}
    return meaning(U8, lambda code: names.get(code, code), lambda name: codes.get(name, name))


def unless(row: Row, invalid: int) -> Row:
    """None for the value that means "invalid"."""
    read, write = (lambda n: None if n == invalid else n), (lambda n: invalid if n is None else n)
    return Default(meaning(row, read, write), None)


def scaled(times: int) -> Row:
    return meaning(U16, lambda raw: raw / times, lambda value: round(value * times))


def version(size: int) -> Row:
    """Its bytes, with dots between them."""
    return meaning(Bytes(size), lambda raw: ".".join(map(str, raw)), lambda t: bytes(map(int, t.split("."))))


def counted(count: Row, *rows: Row) -> Row:
    """A NUM row and then that many of one row, or of a group of named rows."""
    return Default(PrefixedArray(count, Struct(*rows) if rows[0].name else rows[0]), [])


def vendors(count: str) -> Callable[[Any], Any]:
    """That count of the `Vendor`, in place of a number."""
    return lambda context: getattr(context._params.vendor, count)


def agreed(count: str, row: Row) -> Row:
    """A row that cannot be read until that count of the `Vendor` is known."""
    return If(lambda context: vendors(count)(context) is not None, row)


def split_list(*rows: Row) -> tuple[Row, Row]:
    """ALARM_NUM and the alarms. A part of a split list may give the whole list's number, and hold fewer."""

    alarm = Struct(*rows)

    def held(context: Any) -> int:
        if context._building:
            return len(context.alarms)
        return int(
            min(context.alarm_num, (len(context._io.getbuffer()) - context._io.tell()) // alarm.sizeof())
        )

    return "alarm_num" / Default(U16, len_(this.alarms)), "alarms" / Array(held, alarm)


def _read_stamp(raw: bytes) -> datetime | None:
    if raw in (bytes(6), b"\xff" * 6):  # no clock yet, or an alarm that has not recovered
        return None
    return datetime(2000 + raw[0], raw[1], raw[2], raw[3], raw[4], raw[5], tzinfo=BEIJING)


def _write_stamp(time: datetime | None) -> bytes:
    if time is None:
        return bytes(6)
    t = time.astimezone(BEIJING)
    # A computer whose battery has gone believes that it is 1970.
    return bytes((t.year - 2000, t.month, t.day, t.hour, t.minute, t.second) if 2000 <= t.year < 2256 else 6)


def _read_bits(packed: Any) -> list[bool]:
    return [bool(packed.data[n // 8] >> n % 8 & 1) for n in range(packed.number)]


def _write_bits(bits: Sequence[bool]) -> Fields:
    packed = sum(1 << n for n, bit in enumerate(bits) if bit)
    return {"number": len(bits), "data": packed.to_bytes((len(bits) + 7) // 8, "little")}


STAMP = meaning(Bytes(6), _read_stamp, _write_stamp)
ALARM_BITS = Default(  # a NUM row, and then the low bit first, as in table 20
    meaning(Struct("number" / U16, "data" / Bytes((this.number + 7) // 8)), _read_bits, _write_bits), []
)

TIME = "time" / STAMP
SN = "sn" / U32  # RCV_SN in a reply
RESERVED_SN = "sn" / Default(U32, 0)
PRIVATE = "private" / Default(GreedyBytes, b"")
