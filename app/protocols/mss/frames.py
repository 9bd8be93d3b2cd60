"""A table of the standard, and what wraps its rows: HEADER, LEN, END and CRC."""

from collections.abc import Callable, Mapping
from datetime import datetime
from enum import StrEnum, auto
from typing import Any, NamedTuple

from construct import Const, ConstructError, Struct, Terminated

from app.protocols.mss.crc import crc32
from app.protocols.mss.rows import U8, U16, Fields, Row
from app.protocols.mss.vendor import USUAL, Vendor

BEFORE_BODY, CRC_BYTES = 3, 4  # HEADER and LEN
TELLING_BYTES = 7  # from which any frame's table and size can be told


class Flaw(StrEnum):
    """Why a frame was refused."""

    HEADER = auto()
    MSG_ID = auto()
    LENGTH = auto()
    END = auto()
    CRC = auto()
    FIELDS = auto()  # its rows do not fit its length, or a date is none
    DIRECTION = auto()  # only the MSS sends this one
    IDENTITY = auto()  # another device's number


class BadFrameError(ValueError):
    def __init__(self, flaw: Flaw) -> None:
        super().__init__(flaw)
        self.flaw = flaw


class Envelope(NamedTuple):
    crc_from: int | None  # the first byte that it covers
    header: bytes = b"\xaa"
    end: bytes = b"\x55"
    end_after_crc: bool = False
    uncounted: int = BEFORE_BODY  # bytes of the frame that LEN leaves out
    station_id: bool = False  # comes before MSG_ID

    def wrap(self, body: bytes, vendor: Vendor) -> bytes:
        before, after = self._ends
        size = BEFORE_BODY + len(body) + len(self.end) + self._crc_bytes
        covered = self.header + (size - self.uncounted).to_bytes(2, "big") + body + before
        return covered + self._crc(covered, vendor) + after

    def size(self, head: bytes) -> int:
        return int.from_bytes(head[1:BEFORE_BODY], "big") + self.uncounted

    def unwrap(self, data: bytes, vendor: Vendor) -> bytes:
        before, after = self._ends
        crc_at = len(data) - len(after) - self._crc_bytes
        if self.size(data) != len(data):
            raise BadFrameError(Flaw.LENGTH)
        if not (data.endswith(after) and data.endswith(before, 0, crc_at)):
            raise BadFrameError(Flaw.END)
        if not data.startswith(self._crc(data[:crc_at], vendor), crc_at):
            raise BadFrameError(Flaw.CRC)
        return data[BEFORE_BODY : crc_at - len(before)]

    @property
    def _ends(self) -> tuple[bytes, bytes]:
        return (b"", self.end) if self.end_after_crc else (self.end, b"")

    @property
    def _crc_bytes(self) -> int:
        return 0 if self.crc_from is None else CRC_BYTES

    def _crc(self, covered: bytes, vendor: Vendor) -> bytes:
        return b"" if self.crc_from is None else crc32(covered[self.crc_from :], vendor.crc)


CRC_FROM_LEN, CRC_FROM_MSG_ID = Envelope(crc_from=1), Envelope(crc_from=BEFORE_BODY)


class Table:
    """`rows` are those after MSG_ID, or after TYPE_ID where there is one."""

    def __init__(
        self, number: int, envelope: Envelope, msg_id: int | None, *rows: Row, type_id: int | None = None
    ) -> None:
        self.number, self.envelope = number, envelope
        ids = {name: id_ for name, id_ in (("msg_id", msg_id), ("type_id", type_id)) if id_ is not None}
        self._mark, self._mark_at = bytes(ids.values()), BEFORE_BODY + 2 * envelope.station_id
        first = ["station_id" / U16] if envelope.station_id else []
        self.body = Struct(*first, *(name / Const(id_, U8) for name, id_ in ids.items()), *rows, Terminated)

    def __repr__(self) -> str:
        return f"table {self.number}"

    def marks(self, head: bytes) -> bool:
        return head.startswith(self._mark, self._mark_at)

    def encode(self, fields: Mapping[str, Any], vendor: Vendor = USUAL) -> bytes:
        return self.envelope.wrap(self.body.build(fields, vendor=vendor), vendor)

    def decode(self, data: bytes, vendor: Vendor = USUAL) -> "Frame":
        return Frame(self, parse(self.body, self.envelope.unwrap(data, vendor), vendor), data)


class Frame(NamedTuple):
    table: Table
    fields: Fields
    data: bytes

    @property
    def sn(self) -> int:
        return int(self.fields["sn"])

    @property
    def time(self) -> datetime | None:
        time: datetime | None = self.fields.get("time")
        return time


class Chapter(NamedTuple):
    """All that passes between the MSS and one kind of peer. MSG_IDs repeat from chapter to chapter."""

    reports: tuple[Table, ...]
    replies: Mapping[Table, Table] = {}  # to each report, at once
    heartbeat: Table | None = None  # from the MSS
    peer_heartbeat: Table | None = None  # where there is one, nothing else shows that the peer is alive
    identity: Callable[[Fields], int | None] = lambda _: None  # the peer's number, if this frame has it
    last_sn: int = 0xFFFF_FFFF  # and then comes 1

    @property
    def header(self) -> bytes:
        return self.reports[0].envelope.header

    def table_of(self, head: bytes) -> Table:
        if not head.startswith(self.header):
            raise BadFrameError(Flaw.HEADER)
        if len(head) < TELLING_BYTES:
            raise BadFrameError(Flaw.LENGTH)
        for table in (*self.reports, *self.replies.values(), self.heartbeat):
            if table and table.marks(head):
                return table
        raise BadFrameError(Flaw.MSG_ID)

    def decode(self, data: bytes, vendor: Vendor = USUAL) -> Frame:
        return self.table_of(data).decode(data, vendor)


def parse(rows: Row, body: bytes, vendor: Vendor) -> Fields:
    try:
        fields: Fields = _plain(rows.parse(body, vendor=vendor))
    except (ConstructError, ValueError) as error:
        raise BadFrameError(Flaw.FIELDS) from error
    return fields


def _plain(value: Any) -> Any:
    """Without construct's own containers and notes."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in dict.items(value) if key[0] != "_"}
    return [_plain(item) for item in value] if isinstance(value, list) else value
