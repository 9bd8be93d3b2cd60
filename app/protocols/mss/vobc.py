"""Chapter 6: the on-board controller. The MSS sends it nothing."""

from collections.abc import Mapping
from typing import Any

from construct import (
    BitsInteger,
    BitStruct,
    Bytes,
    BytesInteger,
    Const,
    Default,
    GreedyBytes,
    Int8sb,
    Prefixed,
    Struct,
    Terminated,
)

from app.protocols.mss.crc import crc32
from app.protocols.mss.frames import CRC_BYTES, BadFrameError, Chapter, Envelope, Flaw, Frame, Table, parse
from app.protocols.mss.rows import SN, TIME, U8, U16, U32, U64, Row, counted, unless, version, words
from app.protocols.mss.vendor import USUAL, Vendor

STATUS_ID = 202
FROM_VOBC, TO_MSS = 0x01, 0x20
NO_VERSION = "0.0.0.0"


def _zero(row: Row) -> Row:
    return Default(row, 0)


_VERSION = Default(version(4), NO_VERSION)
_LINK = Default(words({0: "fault", 1: "normal"}), "fault")  # or not in use
_HANDOVER_LINK = Default(words({0: "fault", 1: "normal", 0xFF: "none"}), "none")

TABLE_4 = Struct(
    "msg_id" / Const(STATUS_ID, U8),
    "version_no" / Default(U16, 0x2001),
    TIME,
    "driver_no" / unless(U16, 0),
    "choice_mode" / words({1: "IL-RM", 2: "ITC-CM", 3: "ITC-AM", 4: "CBTC-CM", 5: "CBTC-AM"}),
    "ctrl_level" / words({1: "IL", 2: "ITC", 3: "CBTC"}),
    "drive_mode" / _zero(words({1: "RM", 2: "CM", 3: "AM"})),
    "speed_kmh" / unless(U16, 0xFFFF),
    "ebi_speed_kmh" / unless(U16, 0xFFFF),
    "atp_detail_fault" / _zero(U32),
    "atp_init_rst" / _zero(U8),
    "device_fault" / _zero(U16),
    "ato_detail_fault" / _zero(U32),
    "platform_id" / _zero(U32),
    "ato_operation_fault" / _zero(U8),
    "atp_cutoff_propulsion" / _zero(U8),
    "atp_cutoff_propulsion_reason" / _zero(U64),
    "atp_eba" / _zero(U8),  # the service brake
    "atp_eba_reason" / _zero(U32),
    "atp_eb" / _zero(U8),
    "atp_eb_reason" / _zero(U32),
    "atp_lose_loc" / _zero(U8),
    "atp_lose_loc_reason" / _zero(U32),
    "train_brake_fault" / _zero(U8),
    "full_load_ratio" / unless(U8, 255),
    "map_version" / _VERSION,
    "atp_version" / _VERSION,
    "ato_version" / _VERSION,
    "mmi_version" / _VERSION,
    "stopped_precision_atp_cm" / unless(Int8sb, 0x7F),
    "stopped_precision_ato_cm" / unless(Int8sb, 0x7F),
    "check_result" / unless(BytesInteger(6), 0xFFFF_FFFF_FFFF),
    "zc_id_1" / _zero(U32),
    "zc_com_1" / _LINK,
    "zc_id_2" / unless(U32, 0xFFFF_FFFF),
    "zc_com_2" / _HANDOVER_LINK,
    "ats_id_1" / _zero(U32),
    "ats_com_1" / _LINK,
    "ats_id_2" / unless(U32, 0xFFFF_FFFF),
    "ats_com_2" / _HANDOVER_LINK,
    "ci_id" / _zero(U32),
    "ci_com" / _LINK,
    "train_com_fault" / _zero(U8),
    "tms_com_fault" / _zero(U8),
    "head_or_tail" / unless(U8, 0xFF),
    "train_reserve" / Default(Bytes(10), bytes(10)),
    Terminated,  # and then a CRC of its own, from msg_id
)

TABLES_2_AND_3 = (  # after 0xFF and the length
    "sender_type" / Default(U8, FROM_VOBC),
    "sender_vendor" / _zero(U8),
    "sender"
    / BitStruct("reserved" / _zero(BitsInteger(2)), "train" / BitsInteger(12), "end" / BitsInteger(2)),
    "receiver_type" / Default(U8, TO_MSS),
    "receiver_vendor" / _zero(U8),
    "receiver" / _zero(U16),
    SN,
)


class _Carrier(Table):
    """Table 4's rows stand beside the header's, and every other message is listed under `private`."""

    def encode(self, fields: Mapping[str, Any], vendor: Vendor = USUAL) -> bytes:
        messages = list(fields.get("private", ()))
        if "time" in fields:
            status = TABLE_4.build(fields)
            messages.insert(0, {"msg_id": STATUS_ID, "data": status + crc32(status, vendor.crc)})
        return super().encode({**fields, "private": messages}, vendor)

    def decode(self, data: bytes, vendor: Vendor = USUAL) -> Frame:
        frame = super().decode(data, vendor)
        messages = frame.fields["private"]
        if status := next((message for message in messages if message["msg_id"] == STATUS_ID), None):
            messages.remove(status)
            rows, crc = status["data"][:-CRC_BYTES], status["data"][-CRC_BYTES:]
            if crc != crc32(rows, vendor.crc):
                raise BadFrameError(Flaw.CRC)
            frame.fields.update(parse(TABLE_4, rows, vendor))
        return frame


STATUS = _Carrier(
    1,
    Envelope(crc_from=0, header=b"\xff", end=b""),
    None,
    *TABLES_2_AND_3,
    "private" / counted(U8, "msg_id" / U8, "data" / Prefixed(U16, GreedyBytes)),
)

CHAPTER = Chapter((STATUS,), identity=lambda fields: fields["sender"]["train"], last_sn=0x7FFF_FFFF)
