"""Chapter 9: automatic train supervision."""

from construct import Default, GreedyBytes, Prefixed, Struct

from app.protocols.mss.frames import CRC_FROM_LEN, Chapter, Table
from app.protocols.mss.rows import PRIVATE, RESERVED_SN, SN, TIME, U8, U16, U32, counted, split_list, version

_BLOCK = Default(Prefixed(U16, GreedyBytes), b"")
_RECORD = Prefixed(U16, Struct("source_id" / U32, "type" / U8, "parameters" / GreedyBytes))

HEARTBEAT = Table(9, CRC_FROM_LEN, 0x50, TIME, RESERVED_SN)
ALARMS = Table(
    10,
    CRC_FROM_LEN,
    0x51,
    TIME,
    SN,
    *split_list("device_id" / U32, "type" / U8, "parameter" / U16),
    PRIVATE,
)
VERSIONS = Table(
    11,
    CRC_FROM_LEN,
    0x52,
    TIME,
    SN,
    "ats_id" / U32,
    "versions" / counted(U16, "device_id" / U32, "version" / version(4)),
    PRIVATE,
)
YARD = Table(
    12,
    CRC_FROM_LEN,
    0x53,
    TIME,
    SN,
    "yard_state" / _BLOCK,
    "yard_sync" / _BLOCK,
    "train_tracking" / _BLOCK,
    "speed_restrictions" / _BLOCK,
    "traction_power" / _BLOCK,
    PRIVATE,
)
OPERATIONS = Table(13, CRC_FROM_LEN, 0x54, TIME, SN, "records" / counted(U16, _RECORD), PRIVATE)
MSS_HEARTBEAT = Table(14, CRC_FROM_LEN, 0x57, TIME, RESERVED_SN)

CHAPTER = Chapter(
    (HEARTBEAT, ALARMS, VERSIONS, YARD, OPERATIONS),
    heartbeat=MSS_HEARTBEAT,
    peer_heartbeat=HEARTBEAT,
    identity=lambda fields: fields.get("ats_id"),
)
