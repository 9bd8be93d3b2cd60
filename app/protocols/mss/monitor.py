"""Chapter 14: 微机监测, which measures track circuits, point machines and cables."""

from app.protocols.mss.frames import CRC_FROM_LEN, Chapter, Table
from app.protocols.mss.rows import (
    PRIVATE,
    RESERVED_SN,
    SN,
    STAMP,
    TIME,
    U8,
    U16,
    U32,
    counted,
    scaled,
    split_list,
    version,
    words,
)

INSULATION_TYPE, CURRENT_TYPE, VOLTAGE_TYPE = 0x41, 0x42, 0x43  # table 28
VOLTAGE_ALARM = 0x21
LONGEST_PART_BYTES = 1024  # a longer list of alarms is split
POINT_INTERVAL_S = 0.04
BAD_BELOW_MOHM, GOOD_FROM_MOHM = 5.0, 20.0
DIRECTIONS = {
    0: "normal-reverse",
    1: "reverse-normal",
    2: "normal-normal",
    3: "reverse-reverse",
    4: "normal-fault",
    5: "reverse-fault",
}

_ENVELOPE = CRC_FROM_LEN._replace(station_id=True)

HEARTBEAT = Table(26, _ENVELOPE, 0x10, TIME, RESERVED_SN)
ALARMS = Table(
    27,
    _ENVELOPE,
    0x20,
    TIME,
    SN,
    *split_list(
        "type" / U8,
        "device" / U8,
        "onset" / STAMP,
        "recovery" / STAMP,
        "status" / words({0x00: "normal", 0x55: "fault"}),
    ),
    PRIVATE,
)
VOLTAGES = Table(
    29, _ENVELOPE, 0x30, TIME, SN, "voltages_v" / counted(U16, scaled(10)), PRIVATE, type_id=VOLTAGE_TYPE
)
CURRENTS = Table(
    30,
    _ENVELOPE._replace(end_after_crc=True, uncounted=4),  # LEN still stops at the CRC
    0x40,
    TIME,
    SN,
    "item_no" / U16,
    "start_time" / STAMP,
    "direction" / words(DIRECTIONS),
    "curve_type" / words({0: "ac", 1: "dc"}),
    "curves_a" / counted(U8, counted(U16, scaled(100))),
    "switch_count" / U32,
    PRIVATE,
    type_id=CURRENT_TYPE,
)
INSULATION = Table(
    31,
    _ENVELOPE,
    0x40,
    TIME,
    SN,
    "item_no" / U16,
    "insulation_mohm" / scaled(100),
    PRIVATE,
    type_id=INSULATION_TYPE,
)
VERSIONS = Table(
    32,
    _ENVELOPE,
    0x50,
    TIME,
    SN,
    "versions" / counted(U16, "device_id" / U16, "version" / version(4)),
    PRIVATE,
)

# The MSS must send a heartbeat too, and has no table for it: it sends table 26 back.
CHAPTER = Chapter(
    (HEARTBEAT, ALARMS, VOLTAGES, CURRENTS, INSULATION, VERSIONS),
    heartbeat=HEARTBEAT,
    peer_heartbeat=HEARTBEAT,
    identity=lambda fields: fields["station_id"],
)
