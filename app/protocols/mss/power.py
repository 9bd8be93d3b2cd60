"""Chapter 12: the power supply panel and its UPSs."""

from app.protocols.mss.frames import CRC_FROM_MSG_ID, Chapter, Table
from app.protocols.mss.rows import ALARM_BITS, FLOAT, PRIVATE, SN, TIME, U8, U16, counted, scaled, words

_ANALOGS = counted(U16, scaled(100))

PANEL = Table(
    21,
    CRC_FROM_MSG_ID,
    0x30,
    TIME,
    "station_index" / U8,
    SN,
    "inputs" / _ANALOGS,
    "switches" / counted(U16, words({0: "open", 1: "closed"})),
    "alarms" / ALARM_BITS,
    "outputs" / _ANALOGS,
    "module_types"
    / counted(
        U8,
        "type" / U8,
        "modules"
        / counted(U8, "id" / U8, "outputs" / _ANALOGS, "states" / counted(U16, U8), "alarms" / ALARM_BITS),
    ),
    PRIVATE,
)
UPS = Table(
    22,
    CRC_FROM_MSG_ID,
    0x33,
    TIME,
    "station_index" / U8,
    SN,
    "units" / counted(U8, "id" / U8, "analogs" / counted(U16, FLOAT), "alarms" / ALARM_BITS),
    PRIVATE,
)
PANEL_REPLY = Table(23, CRC_FROM_MSG_ID, 0x36, TIME, SN)
UPS_REPLY = Table(23, CRC_FROM_MSG_ID, 0x39, TIME, SN)

CHAPTER = Chapter(
    (PANEL, UPS), {PANEL: PANEL_REPLY, UPS: UPS_REPLY}, identity=lambda fields: fields["station_index"]
)
