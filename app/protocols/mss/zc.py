"""Chapter 7: the zone controller."""

from app.protocols.mss.frames import CRC_FROM_MSG_ID, Chapter, Table
from app.protocols.mss.rows import PRIVATE, SN, TIME, U8, U32, counted, version, words

DEVICE = words({0xAA: "normal", 0xFF: "fault"})
HOST_STYLE = words(  # system 1, and then system 2
    {
        0xAA: "master/standby",
        0x55: "standby/master",
        0x77: "master/fault",
        0x99: "fault/master",
        0xFF: "fault/fault",
    }
)
_COM = words({0xAA: "normal", 0x55: "fault", 0x33: "unknown"})

STATUS = Table(
    5,
    CRC_FROM_MSG_ID,
    0x20,
    TIME,
    "zc_index" / U32,
    SN,
    "devices" / counted(U8, DEVICE),
    "host_style" / HOST_STYLE,
    "dsu_com" / words({0xAA: "normal", 0x55: "fault", 0x33: "unknown", 0xFF: "none"}),
    "ats_com" / _COM,
    "cis" / counted(U8, "id" / U32, "com" / _COM),
    "zcs" / counted(U8, "id" / U32, "com" / _COM),
    "versions" / counted(U8, version(4)),
    "axle_sections" / counted(U8, "id" / U32, "state" / words({0xAA: "normal", 0x55: "arb"})),
    "trains" / counted(U8, "id" / U32, "com" / words({0xAA: "normal", 0x55: "fault"})),
    PRIVATE,
)
REPLY = Table(6, CRC_FROM_MSG_ID, 0x21, TIME, SN)

# The index is 0 until the controller has started.
CHAPTER = Chapter((STATUS,), {STATUS: REPLY}, identity=lambda fields: fields["zc_index"] or None)
