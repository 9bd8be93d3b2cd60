"""Chapter 13: lineside electronic units."""

from construct import Array

from app.protocols.mss.frames import CRC_FROM_MSG_ID, Chapter, Table
from app.protocols.mss.rows import PRIVATE, SN, TIME, U8, U32, agreed, counted, vendors, version, words

_LEUS = counted(
    U8,
    "index" / U32,
    "status" / words({0x00: "unknown", 0xAA: "normal", 0x55: "fault"}),
    "devices" / Array(vendors("leu_devices"), U8),
    "versions" / counted(U8, version(3)),
)

STATUS = Table(
    24, CRC_FROM_MSG_ID, 0x80, TIME, "station_index" / U8, SN, "leus" / agreed("leu_devices", _LEUS), PRIVATE
)
REPLY = Table(25, CRC_FROM_MSG_ID, 0x88, TIME, SN)

CHAPTER = Chapter((STATUS,), {STATUS: REPLY}, identity=lambda fields: fields["station_index"])
