"""A frame of every table, written out byte by byte from the standard. Nothing here uses the product's encoder."""

from datetime import datetime, timedelta, timezone
from typing import NamedTuple

from app.protocols.mss.vendor import Vendor

STAMP = "1A 03 02 09 1E 2D"
TIME = datetime(2026, 3, 2, 9, 30, 45, tzinfo=timezone(timedelta(hours=8)))
SN = "00 00 01 02"
AGREED = Vendor(
    ci_info_bytes=3, ci_io_bytes=1, axle_sections=3, axle_sensors=2, axle_devices=(1, 2), leu_devices=2
)


def long_division(data):
    """Formula (1), a bit at a time."""
    remainder = 0xFFFFFFFF
    for byte in data:
        remainder ^= byte << 24
        for _ in range(8):
            remainder = (remainder << 1 ^ (0x04C11DB7 if remainder & 0x80000000 else 0)) & 0xFFFFFFFF
    return remainder.to_bytes(4, "big")


def sealed(text):
    """Each pair of brackets is followed by the CRC of what it holds."""
    held = [b""]
    for word in text.replace("[", " [ ").replace("]", " ] ").split():
        if word == "[":
            held.append(b"")
        else:
            data = (covered := held.pop()) + long_division(covered) if word == "]" else bytes.fromhex(word)
            held[-1] += data
    return held[0]


class Example(NamedTuple):
    peer: str
    table: int
    text: str
    rows: dict

    @property
    def data(self):
        return sealed(self.text)

    @property
    def fields(self):
        return {"time": TIME, "sn": 0x102} | self.rows


VOBC = Example(
    "vobc",
    1,
    f"""[FF 00 97  01 07 00 31  20 07 00 01  {SN}  02
    CA 00 7E [CA 2001 {STAMP} 04D2 05 03 02 001C 0023 00000005 01 0002 00000000 00000000 00
        01 0000000000000002 01 00000004 00 00000000 00 00000000 00 FF
        0A0B0C0D 01020304 00000000 01000000 FB 7F FFFFFFFFFFFF
        00000011 01 FFFFFFFF FF 00000021 00 FFFFFFFF FF 00000031 01 00 01 02 00000000000000000000]
    E0 00 02 BE EF]""",
    {
        **{"sender_type": 1, "sender_vendor": 7, "sender": {"reserved": 0, "train": 12, "end": 1}},
        **{"receiver_type": 0x20, "receiver_vendor": 7, "receiver": 1},
        **{"msg_id": 202, "version_no": 0x2001, "driver_no": 1234},
        **{
            "choice_mode": "CBTC-AM",
            "ctrl_level": "CBTC",
            "drive_mode": "CM",
            "speed_kmh": 28,
            "ebi_speed_kmh": 35,
        },
        **{"atp_detail_fault": 5, "atp_init_rst": 1, "device_fault": 2, "ato_detail_fault": 0},
        **{
            "platform_id": 0,
            "ato_operation_fault": 0,
            "atp_cutoff_propulsion": 1,
            "atp_cutoff_propulsion_reason": 2,
        },
        **{"atp_eba": 1, "atp_eba_reason": 4, "atp_eb": 0, "atp_eb_reason": 0},
        **{"atp_lose_loc": 0, "atp_lose_loc_reason": 0, "train_brake_fault": 0, "full_load_ratio": None},
        **{
            "map_version": "10.11.12.13",
            "atp_version": "1.2.3.4",
            "ato_version": "0.0.0.0",
            "mmi_version": "1.0.0.0",
        },
        **{"stopped_precision_atp_cm": -5, "stopped_precision_ato_cm": None, "check_result": None},
        **{"zc_id_1": 0x11, "zc_com_1": "normal", "zc_id_2": None, "zc_com_2": "none"},
        **{"ats_id_1": 0x21, "ats_com_1": "fault", "ats_id_2": None, "ats_com_2": "none"},
        **{"ci_id": 0x31, "ci_com": "normal", "train_com_fault": 0, "tms_com_fault": 1, "head_or_tail": 2},
        **{"train_reserve": bytes(10), "private": [{"msg_id": 0xE0, "data": b"\xbe\xef"}]},
    },
)
EXAMPLES = [
    VOBC,
    Example(
        "zc",
        5,
        f"""AA 00 39 [20 {STAMP} 00000007 {SN} 02 AA FF 77 FF AA 01 00000003 55 01 00000008 33
        01 01020304 01 00000065 55 01 0000000C AA C0DE 55]""",
        {
            **{"msg_id": 0x20, "zc_index": 7, "devices": ["normal", "fault"], "host_style": "master/fault"},
            **{"dsu_com": "none", "ats_com": "normal", "cis": [{"id": 3, "com": "fault"}]},
            **{"zcs": [{"id": 8, "com": "unknown"}], "versions": ["1.2.3.4"]},
            **{"axle_sections": [{"id": 101, "state": "arb"}], "trains": [{"id": 12, "com": "normal"}]},
            "private": b"\xc0\xde",
        },
    ),
    Example("zc", 6, f"AA 00 10 [21 {STAMP} {SN} 55]", {"msg_id": 0x21}),
    Example(
        "dsu",
        7,
        f"AA 00 1E [90 {STAMP} 00000002 {SN} 01 12 55 01 02000300 AA 55 55]",
        {
            **{"msg_id": 0x90, "dsu_index": 2, "devices": [0x12], "host_style": "standby/master"},
            **{
                "versions": ["2.0.3.0"],
                "vote_status_a": "agree",
                "vote_status_b": "disagree",
                "private": b"",
            },
        },
    ),
    Example("dsu", 8, f"AA 00 10 [91 {STAMP} {SN} 55]", {"msg_id": 0x91}),
    Example("ats", 9, f"AA [00 10 50 {STAMP} 00000000 55]", {"msg_id": 0x50, "sn": 0}),
    Example(
        "ats",
        10,
        f"AA [00 1A 51 {STAMP} {SN} 0001 00000009 03 0100 7E 55]",
        {
            "msg_id": 0x51,
            "alarm_num": 1,
            "alarms": [{"device_id": 9, "type": 3, "parameter": 256}],
            "private": b"~",
        },
    ),
    Example(
        "ats",
        11,
        f"AA [00 1E 52 {STAMP} {SN} 00000004 0001 00000009 04000100 55]",
        {"msg_id": 0x52, "ats_id": 4, "versions": [{"device_id": 9, "version": "4.0.1.0"}], "private": b""},
    ),
    Example(
        "ats",
        12,
        f"AA [00 20 53 {STAMP} {SN} 0002 0102 0000 0001 03 0001 04 0001 05 06 55]",
        {
            **{"msg_id": 0x53, "yard_state": b"\1\2", "yard_sync": b"", "train_tracking": b"\3"},
            **{"speed_restrictions": b"\4", "traction_power": b"\5", "private": b"\6"},
        },
    ),
    Example(
        "ats",
        13,
        f"AA [00 22 54 {STAMP} {SN} 0002 0007 00000009 01 AA55 0005 0000000A 02 55]",
        {
            "msg_id": 0x54,
            "records": [
                {"source_id": 9, "type": 1, "parameters": b"\xaa\x55"},
                {"source_id": 10, "type": 2, "parameters": b""},
            ],
            "private": b"",
        },
    ),
    Example("ats", 14, f"AA [00 10 57 {STAMP} 00000000 55]", {"msg_id": 0x57, "sn": 0}),
    Example(
        "ci",
        15,
        f"AA [00 19 40 {STAMP} {SN} 00000003 010203 80 09 55]",
        {"msg_id": 0x40, "ci_id": 3, "ci_info": b"\1\2\3", "ci_io": b"\x80", "private": b"\x09"},
    ),
    Example(
        "ci",
        16,
        f"AA [00 1E 41 {STAMP} {SN} 00000003 0001 00000001 03020000 55]",
        {"msg_id": 0x41, "ci_id": 3, "versions": [{"device_id": 1, "version": "3.2.0.0"}], "private": b""},
    ),
    Example("ci", 17, f"AA [00 10 42 {STAMP} 00000000 55]", {"msg_id": 0x42, "sn": 0}),
    Example(
        "axle",
        18,
        f"AA 00 1C 70 {STAMP} {SN} 0005 010203 AA55 0002 AA AA55 01 AA",
        {
            **{"msg_id": 0x70, "axle_index": 5, "sections": [1, 2, 3], "sensors": [0xAA, 0x55]},
            **{"types": [[0xAA], [0xAA, 0x55]], "private": b"\1"},
        },
    ),
    Example("axle", 19, f"AA 00 10 [78 {STAMP} {SN} 55]", {"msg_id": 0x78}),
    Example(  # with table 20's nine alarms
        "power",
        21,
        f"""AA 00 31 [30 {STAMP} 06 {SN} 0002 9470 1388 0002 01 00 0009 99 01 0001 55F0
        01 04 01 02 0001 0960 0001 01 0001 01 55]""",
        {
            **{"msg_id": 0x30, "station_index": 6, "inputs": [380.0, 50.0], "switches": ["closed", "open"]},
            **{"alarms": [True, False, False, True, True, False, False, True, True], "outputs": [220.0]},
            "module_types": [
                {"type": 4, "modules": [{"id": 2, "outputs": [24.0], "states": [1], "alarms": [True]}]}
            ],
            "private": b"",
        },
    ),
    Example(
        "power",
        22,
        f"AA 00 20 [33 {STAMP} 06 {SN} 01 01 0002 435C8000 BF800000 0003 04 55]",
        {
            **{"msg_id": 0x33, "station_index": 6, "private": b""},
            "units": [{"id": 1, "analogs": [220.5, -1.0], "alarms": [False, False, True]}],
        },
    ),
    Example("power", 23, f"AA 00 10 [36 {STAMP} {SN} 55]", {"msg_id": 0x36}),
    Example("power", 23, f"AA 00 10 [39 {STAMP} {SN} 55]", {"msg_id": 0x39}),
    Example(
        "leu",
        24,
        f"AA 00 25 [80 {STAMP} 06 {SN} 02 00000001 AA AA 55 01 010402 00000002 00 00 00 00 55]",
        {
            **{"msg_id": 0x80, "station_index": 6, "private": b""},
            "leus": [
                {"index": 1, "status": "normal", "devices": [0xAA, 0x55], "versions": ["1.4.2"]},
                {"index": 2, "status": "unknown", "devices": [0, 0], "versions": []},
            ],
        },
    ),
    Example("leu", 25, f"AA 00 10 [88 {STAMP} {SN} 55]", {"msg_id": 0x88}),
    Example(
        "monitor", 26, f"AA [00 12 0009 10 {STAMP} 00000000 55]", {"station_id": 9, "msg_id": 0x10, "sn": 0}
    ),
    Example(
        "monitor",
        27,
        f"AA [00 32 0009 20 {STAMP} {SN} 0002 21 01 {STAMP} 000000000000 55  21 02 {STAMP} 1A0302091F00 00 55]",
        {
            **{"station_id": 9, "msg_id": 0x20, "alarm_num": 2, "private": b""},
            "alarms": [
                {"type": 0x21, "device": 1, "onset": TIME, "recovery": None, "status": "fault"},
                {
                    "type": 0x21,
                    "device": 2,
                    "onset": TIME,
                    "recovery": TIME + timedelta(seconds=15),
                    "status": "normal",
                },
            ],
        },
    ),
    Example(
        "monitor",
        29,
        f"AA [00 19 0009 30 43 {STAMP} {SN} 0002 00CD 000C 55]",
        {"station_id": 9, "msg_id": 0x30, "type_id": 0x43, "voltages_v": [20.5, 1.2], "private": b""},
    ),
    Example(
        "monitor",
        30,
        f"""AA [00 34 0009 40 42 {STAMP} {SN} 0003 {STAMP} 01 00 03
        0002 01F4 00BE 0002 01EA 00B4 0002 01FE 00C8 000004D2 77] 55""",
        {
            **{"station_id": 9, "msg_id": 0x40, "type_id": 0x42, "item_no": 3, "start_time": TIME},
            **{
                "direction": "reverse-normal",
                "curve_type": "ac",
                "curves_a": [[5.0, 1.9], [4.9, 1.8], [5.1, 2.0]],
            },
            **{"switch_count": 1234, "private": b"\x77"},
        },
    ),
    Example(
        "monitor",
        31,
        f"AA [00 17 0009 40 41 {STAMP} {SN} 0002 01F3 55]",
        {
            "station_id": 9,
            "msg_id": 0x40,
            "type_id": 0x41,
            "item_no": 2,
            "insulation_mohm": 4.99,
            "private": b"",
        },
    ),
    Example(
        "monitor",
        32,
        f"AA [00 1A 0009 50 {STAMP} {SN} 0001 0001 02060100 55]",
        {
            "station_id": 9,
            "msg_id": 0x50,
            "versions": [{"device_id": 1, "version": "2.6.1.0"}],
            "private": b"",
        },
    ),
]
