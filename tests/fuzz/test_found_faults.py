"""Input that once crashed a parser, hung it, or got through it."""

import struct
import sys

import pytest

from app.errors import InputError
from app.files.angles import degrees_from_text
from app.plans.sheet import read_sheet
from app.protocols import ntrip
from app.recording.periods import parse_moment
from tests.fuzz import files, maps, sheets
from tests.fuzz.targets import TARGETS

DEEP = b"\x91" * 1300 + b"\0"  # MessagePack arrays
DEEP_REPLY = b"\x92\0\x92\xa4Done" + DEEP
SURVEY = b"line,type,name,lat,lon,height\n1,open end,A,0,117,%s\n1,buffer stop,B,0,117.01,1\n"
SHEET, WORKBOOK = sheets.workbook_samples()
RAILWAYS, NETWORK = maps.geojson_samples()


def with_later_zip_version(archive):
    at = archive.index(b"PK\1\2") + 6
    return archive[:at] + b"\x7f" + archive[at + 1 :]


REFUSED = [
    ("map", b'{"a":\n [1e999]}', "line 2, column 3: the number is too large"),
    ("map", b'{"a": %s}' % (b"9" * 5000), "line 1, column 7: the number is too large"),
    ("kept-file", b'\0{"version": 1, "passed_signal": "\\ud800"}', "column 33: .* half of a character"),
    ("settings", b"\0\nrole = 0x" + b"F" * 5000, "line 2: role: is too large a number"),
    ("settings", b"\1[" + b"a." * 900 + b"a]", "line 1: is nested too deeply"),
    ("update", b'shuntguard-update-1\n{"a":' + b"[" * 3000, "(recursion|truncated)"),
    ("update", b'{"a":' + b"[" * 3000, "it has been altered"),
    ("workbook", with_later_zip_version(WORKBOOK), "is not a workbook that can be read: zip file version"),
    ("workbook", SHEET.replace(b'"C3"', b'"CQ1048576"'), "sheet Sheet1 reaches row 1,048,576 and column 95"),
    ("workbook", SHEET.replace(b'r="C3"', b"r='XFD250'"), "sheet Sheet1 reaches row 250 and column 16,384"),
    ("table", b"(" * 100_000, "has the headings"),
    ("survey", SURVEY % (b"9" * 400), "line 2: height: is too large a number"),
    ("survey", SURVEY % (b"9" * 30_000 + b"x"), "line 2: height: .* is not a number"),
    (
        "survey",
        SURVEY % b"1" + b"2,open end,C,0,-63\n2,open end,D,0,-63.01",
        r"track 2: \[-63.0, 0.0\] is over 30°",
    ),
    ("railways", RAILWAYS.replace(b"117.0, 39.0", b"27.0, 0.0"), r"track w1.1: \[27.0, 0.0\] is over 30°"),
    ("railways", NETWORK.replace(b"117.0, 39.0", b"-63.0, 0.0"), r"track a: \[-63.0, 0.0\] is over 30°"),
]
PASSED_OVER = [
    ("mirror", b"\x97\0\1\0\0\1\xc4\0" + DEEP),
    ("sealing", b"\x96\0\xc4\0\0\0\xc4\0" + DEEP),
    ("centre-link", len(DEEP_REPLY).to_bytes(4) + DEEP_REPLY),
    ("reel", b"\x94\x91\xc0\x80\x91\x91\0\x90"),  # a cycle with nil for its time
    ("reel", b"\x91\x93\0\0" + DEEP),  # of version 1
]


@pytest.mark.parametrize(("name", "data", "message"), REFUSED, ids=[case[0] for case in REFUSED])
def test_a_file_is_refused_with_the_place_and_the_cause(name, data, message):
    with pytest.raises(InputError, match=f"fuzzed.*{message}"):
        TARGETS[name].check(data)


@pytest.mark.parametrize(("name", "data"), PASSED_OVER, ids=[case[0] for case in PASSED_OVER])
def test_a_message_that_cannot_be_decoded_is_passed_over(name, data):
    if data.endswith(DEEP) and sys.version_info >= (3, 12):
        pytest.skip("this Python decodes that depth")
    assert not TARGETS[name].check(data)


def test_a_request_line_full_of_spaces_does_not_hold_up_the_caster():
    for method in ("GET",) * 30 + ("SOURCE",):
        with pytest.raises(ntrip.NtripError, match="not an NTRIP request"):
            ntrip.request_in(ntrip.Head(method + " " * 8000 + "a\tb", {}))


def test_a_chunks_line_has_one_limit_however_it_is_read():
    with pytest.raises(ntrip.NtripError, match="a chunk has no size"):
        ntrip.Unchunker().feed(b"1;" + b"x" * 200 + b"\r\na")


def test_an_angle_full_of_spaces_is_refused_or_read():
    assert degrees_from_text("35" + " " * 900 + "30 0", "NS") == 35.5
    with pytest.raises(ValueError, match="is not an angle"):
        degrees_from_text("35" + " " * 900 + "30" + " " * 900 + "x", "NS")


def test_a_packet_of_unaligned_length_is_damage_wherever_a_read_ends():
    sound = files.capture_samples()[1]
    (flow,) = TARGETS["capture"].check(sound[:-84] + struct.pack("<II", 6, 83) + sound[-76:])
    assert flow["source"] == "[fd00::5]:5"


def test_a_node_with_a_huge_id_is_imported():
    osm, _ = maps.osm_samples()
    assert TARGETS["railways"].check(osm.replace(b'"5"', b'"99999999999999999"'))


def test_a_dotless_i_makes_no_label():
    assert read_sheet("Traın: 41003\n5+3", "").plan.train == ""


def test_a_time_beyond_the_calendar_is_refused():
    with pytest.raises(InputError, match="is not a date or a time"):
        parse_moment("9999-12-31T23:59:59-23:00")
