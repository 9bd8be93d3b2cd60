"""Chapter 10: the interlocking."""

from construct import Bytes

from app.protocols.mss.frames import CRC_FROM_LEN, Chapter, Table
from app.protocols.mss.rows import PRIVATE, RESERVED_SN, SN, TIME, U16, U32, agreed, counted, vendors, version

STATUS = Table(
    15,
    CRC_FROM_LEN,
    0x40,
    TIME,
    SN,
    "ci_id" / U32,
    "ci_info" / agreed("ci_info_bytes", Bytes(vendors("ci_info_bytes"))),
    "ci_io" / agreed("ci_info_bytes", Bytes(vendors("ci_io_bytes"))),
    PRIVATE,
)
VERSIONS = Table(
    16,
    CRC_FROM_LEN,
    0x41,
    TIME,
    SN,
    "ci_id" / U32,
    "versions" / counted(U16, "device_id" / U32, "version" / version(4)),
    PRIVATE,
)
MSS_HEARTBEAT = Table(17, CRC_FROM_LEN, 0x42, TIME, RESERVED_SN)

CHAPTER = Chapter((STATUS, VERSIONS), heartbeat=MSS_HEARTBEAT, identity=lambda fields: fields["ci_id"])
