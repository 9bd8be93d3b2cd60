"""Chapter 8: the data storage unit."""

from app.protocols.mss.frames import CRC_FROM_MSG_ID, Chapter, Table
from app.protocols.mss.rows import PRIVATE, SN, TIME, U8, U32, counted, version, words
from app.protocols.mss.zc import DEVICE, HOST_STYLE

_VOTE = words({0xAA: "agree", 0x55: "disagree", 0x33: "unknown"})

STATUS = Table(
    7,
    CRC_FROM_MSG_ID,
    0x90,
    TIME,
    "dsu_index" / U32,
    SN,
    "devices" / counted(U8, DEVICE),
    "host_style" / HOST_STYLE,
    "versions" / counted(U8, version(4)),
    "vote_status_a" / _VOTE,
    "vote_status_b" / _VOTE,
    PRIVATE,
)
REPLY = Table(8, CRC_FROM_MSG_ID, 0x91, TIME, SN)

CHAPTER = Chapter((STATUS,), {STATUS: REPLY}, identity=lambda fields: fields["dsu_index"] or None)
