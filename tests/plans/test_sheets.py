import json
from contextlib import suppress
from datetime import date

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from app.plans.plan import Hook
from app.plans.sheet import load_sheet, read_sheet
from app.plans.sheet_hooks import SheetError
from tests.support import clause

pytestmark = clause("VSTR 7.2.5")

HOOKS = (Hook("5", "+", 12, "禁溜"), Hook("3", "-", 4), Hook("牵1", "顶"), Hook("I", "-", 8, "(15)"))
USUAL = """海湾站调车作业通知单
计划号：A-12,调机号：5001,车次：41003
作业名称,解体,计划起止时间,08:00-09:30

顺序,股道,作业方法,辆数,记事
1,5道,+,12,禁溜
2,3道,-,4,

3,牵1,顶,,
4,Ⅰ道,摘,8,（15）
5,,,,
注意事项：3道有人作业 调车长 注意瞭望
调车长：甲,编制人：乙
"""


def test_the_command_gives_the_hooks_and_the_header(cli, tmp_path):
    (tmp_path / "plan.csv").write_text(USUAL, encoding="utf-8")
    printed = json.loads(cli("plan", tmp_path / "plan.csv", "--json").stdout)
    assert printed.pop("hooks")[::2] == [
        {"track": "5", "method": "+", "wagons": 12, "note": "禁溜"},
        {"track": "牵1", "method": "顶", "wagons": None, "note": ""},
    ]
    assert printed == {
        **{"number": "A-12", "locomotive": "5001", "train": "41003", "title": "解体", "starts": "08:00"},
        **{"ends": "09:30", "foreman": "甲", "author": "乙", "remarks": "3道有人作业 调车长 注意瞭望"},
    }


@pytest.mark.parametrize("encoding", ["gbk", "utf-16", "utf-16-le", "utf-8-sig"])
@pytest.mark.parametrize("delimiter", [",", "\t", ";"])
def test_it_reads_alike_however_it_was_saved(tmp_path, encoding, delimiter):
    (tmp_path / "plan.txt").write_bytes(USUAL.replace(",", delimiter).replace("\n", "\r\n").encode(encoding))
    assert load_sheet(tmp_path / "plan.txt") == read_sheet(USUAL, "")


@pytest.mark.parametrize(
    "text",
    [
        "钩序,股道,摘挂,车数,附记\n１,５道,＋,１２,禁溜\n２,３,－,４\n３,牵１,顶\n４,I,—,8辆,(15)",
        "备注,车数,摘挂,股道\n禁溜,12.0,挂,5\n,四,摘,3\n,/,顶,牵1\n(15),8,一,I",
        "序号,股道,备注\n1,5道+12,禁溜\n2,3-4\n3,牵1顶\n4,I道摘8(15)",
        "股道,摘挂,记事\n5,'+12,禁溜\n3,-4\n牵1,顶\nI,摘8,(15)",
        "股道,辆数,记事\n5,+12,禁溜\n3,-4\n牵1顶,\nI,-8,(15)",
        "顺序,股道,辆数,,记事\n,,挂,摘,\n1,5,12,,禁溜\n2,3,,4,\n3,牵1顶,,,\n4,I,,8,(15)",
        "勾序,股道,摘挂,辆数,记事,,勾序,股道,摘挂,辆数,记事\n1,5,+,12,禁溜,,3,牵1,顶,,\n2,3,-,4,,,4,I,-,8,(15)",
        "顺序,股道,摘挂,辆数,记事\n1,5,+,12,禁溜\n2,3,-,4\n顺序,股道,摘挂,辆数,记事\n3,牵1,顶\n4,I,-,8,(15)\n合计,,,24",
        "No,Track,Method,Wagons,Note\n1,5,couple,12,禁溜\n2,3,Detach,4\n3,牵1,顶\n4,I,-,8,(15)",
        "调车作业通知单\n2026-12-20 白班\n5道+12 禁溜\n3-4\n\n牵1顶\nI道 - 8 (15)",
        "1. 5道挂12辆 禁溜\n2、3摘4\n第3钩 牵1 顶\n4) I-8(15)",
        "顺序 股道 摘挂 辆数 记事\n-----\n1  5道  +  12  禁溜\n2  3 道  -  4\n3  牵1  顶\n4  I  -  8  (15)",
        "1 5+12 禁溜   3 牵1顶\n2 3-4   4 I-8 (15)",
        "1\t5\t+\t12\t禁溜\n2\t3\t-\t4\t\n3\t牵1\t顶\t\t\n4\tI\t-\t8\t(15)",
        "1,5,+,12,禁溜\n2,3,-,4,\n3,牵1,顶,,\n4,I,-,8,(15)",
        "| 股道 | 摘挂 | 辆数 | 记事 |\n|---|---|---|---|\n| 5 | + | 12 | 禁溜 |\n|3|-|4||\n|牵1|顶|||\n|I|-|8|(15)|",
    ],
)
def test_each_usual_layout_gives_the_same_hooks(text):
    assert read_sheet(text, "").plan.hooks == HOOKS


def test_one_line_may_hold_a_whole_plan_and_a_count_may_be_a_word():
    hooks = read_sheet("5+12，3-4、7道+全 4-2 3-5位禁溜", "").plan.hooks
    assert [str(hook) for hook in hooks] == ["5 +12", "3 -4", "7 +全", "4 -2"]
    assert hooks[-1].note == "3-5位禁溜"
    assert read_sheet("股道,摘挂,辆数\n5,+,全部", "").plan.hooks == (Hook("5", "+", None, "", "全部"),)


def workbook(path, *pages):
    with xlsxwriter.Workbook(path, {"default_date_format": "m-d"}) as book:
        for rows in pages:
            page = book.add_worksheet()
            for index, cells in enumerate(rows):
                page.write_row(index + 1, 1, cells)
    return path


def test_a_workbook_reads_like_its_text_whatever_page_holds_it(tmp_path):
    rows = [
        [int(cell) if cell.isdecimal() else cell for cell in line.split(",")] for line in USUAL.splitlines()
    ]
    assert load_sheet(workbook(tmp_path / "a.xlsx", [["封面"]], rows)).plan == read_sheet(USUAL, "").plan
    with pytest.raises(SheetError, match="2 sheets of the workbook hold hooks"):
        load_sheet(workbook(tmp_path / "b.xlsx", rows, rows))
    with pytest.raises(SheetError, match="row 3: The spreadsheet has turned a hook"):
        load_sheet(workbook(tmp_path / "c.xlsx", [["顺序", "股道"], [1, date(2026, 5, 3)]]))


HEAD = "顺序,股道,摘挂,辆数\n1,5,+,2\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "2,3,,4", "row 3: Track 3 has no method"),
        (HEAD + "2,,+,4", "row 3: There is no track"),
        (HEAD + "2,3,4,", "row 3: The method is the bare number 4"),
        (HEAD + "2,3,±,4", "row 3: ± is not a method"),
        (HEAD + "2,3,+,-4", "row 3: The method is given twice"),
        (HEAD + "2,3道-4,+,4", "row 3: The method is given twice"),
        (HEAD + "2,3-4,,5", "row 3: The count is given twice"),
        (HEAD + "2,3,+,1.5", "row 3: 1.5 is not a count"),
        (HEAD + "2,3,+,1O", "row 3: 1O is not a count"),
        (HEAD + "2,3,+,0", "row 3: 0 is not a count"),
        (HEAD + "1,3,+,4", "row 3: Hook 1 comes twice"),
        (HEAD + "2,3,+,4,禁溜", "row 3: There are 5 cells under 4 headings"),
        (HEAD + "休息\n2,3,-,1", "row 3: This row is between hooks"),
        ("股道,挂,摘\n5,2,3", "row 2: One row both couples and detaches"),
        ("股道,辆数,车数\n5,+2,3", "row 1: Two columns have headings that mean the same"),
        ("股道,摘挂,股道,摘挂\n5,+2,3,-1\n4,+1,3,-1", "row 2: Hooks stand side by side with no numbers"),
        ("5+2\n1-7-3", "row 2: 1-7-3 can be read in more than one way"),
        ("5+2\n5-2+3", "row 2: .* more than one way"),
        ("5+1 2", "row 1: .* more than one way"),
        ("5道x12\n3-4", "row 1: 5道x12 is not a hook"),
        ("5+2\n3道4", "row 2: 3道4 is not a hook"),
        ("5+1\n" * 101, "row 101: A plan has at most 100 hooks"),
        ("调车作业通知单\n", "It holds no hook"),
    ],
)
def test_an_ambiguous_sheet_gets_its_row_and_the_cause(cli, tmp_path, text, message):
    (tmp_path / "plan.csv").write_text(text, encoding="utf-8")
    with pytest.raises(SheetError, match=f"plan.csv: {message}"):
        load_sheet(tmp_path / "plan.csv")
    assert cli("plan", tmp_path / "plan.csv", "--json").exit_code == 2


def test_what_was_passed_over_is_reported():
    sheet = read_sheet("顺序,股道,摘挂,换长\n1,5,+1,123\n3,3,-1,\n作业完毕后返回", "")
    assert [str(warning) for warning in sheet.warnings] == [
        "Column D (换长) was not read, in row 2: 123",
        "Row 4 is not a hook, and was added to the remarks.",
        "The numbers jump from 1 to 3.",
    ]
    assert sheet.plan.remarks == "作业完毕后返回"


@given(
    st.lists(st.sampled_from([*'15道+-挂,\t \n"十全顶.、²٣', "股道", "辆数", "顺序", "计划号:"]), max_size=30)
)
def test_no_text_gives_anything_but_a_plan_or_a_sheet_error(pieces):
    with suppress(SheetError):
        assert all(hook.track and hook.method for hook in read_sheet("".join(pieces), "").plan.hooks)
