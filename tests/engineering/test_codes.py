"""The point table, from the spreadsheet to the wire, and its proving."""

import json

import pytest
import xlsxwriter
from msgspec.structs import replace

from app.engineering.codes.point_table import with_point_table, write_point_table
from app.engineering.codes.proving import Proving
from app.engineering.editing.rebuild import Key, replaced
from app.engineering.editing.renaming import renamed
from app.errors import InputError
from app.files.spreadsheets import write_table
from app.protocols import interlocking
from app.simulation.scenario import Scenario, Start
from app.station.features import Lie
from app.station.map_file import build_station, load_map, save_map
from app.station.yard_state import Aspect, decode_state, state_size
from app.supervision.faults import INTERLOCKING
from app.yard.state_feed import YardFeed
from tests.support import Drive, clause

pytestmark = clause("VSTR 8.2.2")
TABLE = """海湾站 码位表
地址,对象,含义,取反
0.0,d15,月白,
0.1,,蓝灯,否
0.2,5G,占用,
0.3,6G,occupied,是
0.4,1/3,定位,
0.5,1/3,反位,
1,7#道岔,定表,1
1.1,D13,蓝,
1.2,D99,白灯,
1.3,D15,按钮,
2.7,备用,,
"""


@pytest.fixture
def coded(yard, tmp_path):
    def read(text=TABLE):
        (path := tmp_path / "points.csv").write_bytes(text.encode("gbk"))
        match = with_point_table(yard, path)
        return build_station(match.header, yard.features, "coded"), match

    return read


def heard(station, *frames):
    feed = YardFeed(station, INTERLOCKING)
    for number, (kind, data) in enumerate(frames):
        feed.listen(0, interlocking.encode(interlocking.Frame(kind, data, number)))
    return decode_state(station, feed.block)


def test_the_report_says_what_was_and_was_not_matched(coded):
    station, match = coded()
    assert (match.matched, state_size(station)) == (8, 3)
    assert list(map(str, match.unmatched)) == [
        "line 11: the map has no D99 that can be 白灯",
        "line 12: D15: “按钮” is not a meaning that is used",
    ]
    assert ("signal D13" in match.uncoded, "turnout 3" in match.uncoded, "section 5G" in match.uncoded) == (
        True,
        False,
        False,
    )


@pytest.mark.parametrize(
    ("bits", "d15", "clear", "lies"),
    [
        (0b0_0000_0000, Aspect.BLUE, {"5G"}, {"7": Lie.NORMAL}),
        (0b1_0001_1101, Aspect.WHITE, {"6G"}, {"1": Lie.NORMAL, "3": Lie.NORMAL}),
        (0b1_0011_0111, Aspect.BLUE, set(), {}),
    ],
)
def test_bits_are_read_as_the_table_says_and_a_lamp_that_is_not_blue_is_not_white(
    coded, bits, d15, clear, lies
):
    station = coded()[0]
    whole = heard(station, (interlocking.FULL_STATE, bits.to_bytes(3, "little")))
    changes = interlocking.changes_data(b"\xff" * 3, bits.to_bytes(3, "little"))
    assert heard(station, (interlocking.FULL_STATE, b"\xff" * 3), (interlocking.CHANGES, changes)) == whole
    assert (whole.aspects["D15"], station.sections.keys() - whole.occupied, whole.lies) == (d15, clear, lies)
    assert whole.aspects["D13"] is Aspect.BLUE


def test_before_anything_is_heard_every_object_is_restrictive(coded):
    state = decode_state(station := coded()[0], bytes(3))
    assert (state.occupied, state.lies, Aspect.WHITE in state.aspects.values()) == (
        station.sections.keys(),
        {},
        False,
    )


def test_the_simulated_interlocking_sends_what_such_a_table_expects(coded):
    drive = Drive(
        Scenario(start=Start(track="5G", offset_m=100), standing=()), station=(station := coded()[0])
    )
    state = decode_state(station, drive.outputs.yard)
    assert ("5G" in state.occupied, "6G" in state.occupied, state.lies["3"]) == (True, False, Lie.NORMAL)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    "text", [TABLE, "address,object,meaning\n10001,D15,white\n40001.3,5G,clear\nns=2;s=W7,7,normal\n"]
)
def test_an_exported_table_reads_back_the_same(coded, yard, tmp_path, suffix, text):
    station = coded(text)[0]
    write_point_table(station.header, path := tmp_path / f"out{suffix}")
    save_map(station, tmp_path / "map.geojson")
    assert with_point_table(yard, path).header == load_map(tmp_path / "map.geojson").header


def test_addresses_that_a_spreadsheet_holds_as_numbers_are_read(yard, tmp_path):
    write_table(
        path := tmp_path / "points.xlsx", [("地址", "对象", "含义"), (3.0, 7, "定位"), (3.1, 7, "反位")]
    )
    assert with_point_table(yard, path).header.code_table[24:] == (
        ("turnout", "7", "normal"),
        ("turnout", "7", "reverse"),
    )


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("0.8,D1,white,", "line 14: address: '0.8': a byte has bits 0 to 7"),
        ("0.0,D1,white,", "0.0 is already on line 3"),
        ("2.0,D15,white,", "D15 has this meaning on line 3 too"),
        ("2.0,D1,white,maybe", "neither 是"),
        ("10001,D1,white,", "and not both"),
        ("2.0,3,单锁,", "shares its other bits with 1"),
    ],
)
def test_a_row_that_could_mislead_is_refused_with_its_line(coded, row, message):
    with pytest.raises(InputError, match=message):
        coded(f"{TABLE}{row}\n")


def test_the_command_seals_the_table_into_a_new_version(cli, coded, yard, tmp_path):
    station = coded()[0]
    save_map(yard, path := tmp_path / "map.geojson")
    result = json.loads(cli("map", "codes", path, tmp_path / "points.csv", "-o", path, "--json").stdout)
    assert (result["matched"], load_map(path).header.code_table) == (8, station.header.code_table)
    assert load_map(path).header.data_version == result["data_version"] != yard.header.data_version


def test_a_proof_outlasts_a_restart_but_not_a_change_of_the_objects_bits(coded, tmp_path):
    station, key = coded()[0], Key("section", "5G")
    proving = Proving(station, tmp_path)
    assert proving.confirm(key, None, "Li", 1) == []
    for data in (b"\0\0\0", b"\4\0\0"):
        assert not proving.is_proved(key)
        proving.confirm(key, heard(station, (interlocking.FULL_STATE, data)), "Li", 1)
    assert Proving(station, tmp_path).is_proved(key)
    assert not Proving(coded(TABLE.replace("5G,占用,", "5G,占用,是"))[0], tmp_path).is_proved(key)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("地址,对象,含义,有效电平\n0.0,5G,占用,0\n", "the column 有效电平 may turn bits round"),
        ("地址,对象,含义\n0.0,1/3,定位\n0.1,1,反位\n", "line 3: object: 1 shares its other bits"),
    ],
)
def test_a_table_that_could_give_a_bit_the_wrong_meaning_is_refused(coded, table, message):
    with pytest.raises(InputError, match=message):
        coded(table)


def test_words_in_brackets_and_columns_that_are_not_understood_are_named(coded):
    station, match = coded("地址,对象,含义,是否取反,备注\n0.0,5G,占用(0有效),,\n0.1,D15,白灯(DXJ),是,新\n")
    assert (station.header.code_table, station.header.inverted) == ((None, ("signal", "D15", "white")), (1,))
    assert list(map(str, match.unmatched)) == ["line 2: 5G: “占用(0有效)” is not a meaning that is used"]
    assert list(map(str, match.not_read)) == ["Column E (备注) was not read, in row 3: 新"]


def test_every_sheet_is_read_and_a_merged_cell_holds_for_each_of_its_rows(yard, tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "points.xlsx") as book:
        book.add_worksheet().write(0, 0, "封面")
        for byte, names in enumerate((("5G", "6G"), ("7G", "8G"))):
            (sheet := book.add_worksheet()).write_row(0, 0, ("地址", "对象", "含义", "取反"))
            for bit, name in enumerate(names):
                sheet.write_row(bit + 1, 0, (f"{byte}.{bit}", name, "占用"))
            sheet.merge_range(1, 3, 2, 3, "是")
    header, *_, not_read = with_point_table(yard, path)
    assert (header.inverted, list(map(str, not_read))) == (
        (0, 1, 8, 9),
        ["Sheet Sheet1 was not read. It begins: 封面"],
    )


def test_a_turnout_whose_roads_are_swapped_is_proved_again(yard, tmp_path):
    turnout, key = yard.turnouts["7"], Key("turnout", "7")
    swapped = replaced(yard, turnout, replace(turnout, normal=turnout.reverse, reverse=turnout.normal))
    same = renamed(yard, Key("track", turnout.normal[0].partition(":")[0]), "other")
    before, *after = (Proving(each, tmp_path).subjects[key].wiring for each in (yard, same, swapped))
    assert [each == before for each in after] == [True, False]
