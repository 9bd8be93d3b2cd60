"""Chapter 11: the axle counter. Its report has no CRC, ends in 0xAA, and counts all of itself in LEN."""

from typing import Any

from construct import Array, Check, PrefixedArray

from app.protocols.mss.frames import CRC_FROM_MSG_ID, Chapter, Envelope, Table
from app.protocols.mss.rows import PRIVATE, SN, TIME, U8, U16, agreed, vendors


def _of_this_type(context: Any) -> int:
    counts = vendors("axle_devices")(context)
    if context._index >= len(counts):
        raise ValueError("more types of device than were agreed")
    return int(counts[context._index])


STATUS = Table(
    18,
    Envelope(crc_from=None, end=b"\xaa", uncounted=0),
    0x70,
    TIME,
    SN,
    "axle_index" / U16,
    "sections" / agreed("axle_sections", Array(vendors("axle_sections"), U8)),
    "sensors" / agreed("axle_sections", Array(vendors("axle_sensors"), U8)),
    "types" / agreed("axle_sections", PrefixedArray(U16, Array(_of_this_type, U8))),
    # With no CRC, this is the one sign that the agreed counts are wrong.
    agreed("axle_sections", Check(lambda rows: len(rows.types) == len(vendors("axle_devices")(rows)))),
    PRIVATE,
)
REPLY = Table(19, CRC_FROM_MSG_ID, 0x78, TIME, SN)

CHAPTER = Chapter((STATUS,), {STATUS: REPLY}, identity=lambda fields: fields["axle_index"])
