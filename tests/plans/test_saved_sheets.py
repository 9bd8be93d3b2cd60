"""Plans as railway staff write and save them. Nothing in one is dropped or misread in silence."""

from datetime import date

import pytest

from app.errors import InputError
from app.plans.sheet import load_sheet
from tests.sheet_files import WITH_LOOKS, WORD, Cell, as_docx, as_xls, as_xlsx, struck, word_body, zipped
from tests.support import clause

pytestmark = clause("VSTR 7.2.5")

HEAD = ["顺序", "股道", "摘挂", "辆数", "记事"]
TABLE = "顺序,股道,摘挂,辆数,记事\n1,7,+,9,\n2,2,-,3,\n"


@pytest.fixture
def read(tmp_path):
    def sheet(content):
        (path := tmp_path / "plan.xls").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        plan, warnings = load_sheet(path)
        return plan, "; ".join(f"{hook} {hook.note}".strip() for hook in plan.hooks), list(map(str, warnings))

    return sheet


@pytest.mark.parametrize(
    "text",
    [
        "①7+9\n②2-3\n③6-6",
        "①7+9②2-3③6-6",
        "（1）7道挂9 （2）2道甩3 （3）6道甩6",
        "❶ 7+9\n❷ 2-3\n❸ 6-6",
        "⑦+9\n②-3\n⑥-6",
        "一、7道挂九辆\n二、2道摘三辆\n三、6道摘六辆",
        "7+9→2-3\n6-6",
        "7+9->2-3->6-6",
        "7+9/2-3/6-6",
        "7道挂9辆。2道摘3辆。6道摘6辆。",
        "7道挂9辆，2道甩3辆，6道甩6辆。",
        "7道挂9辆2道摘3辆6道摘6辆",
        "先到7道挂9辆，再到2道摘3辆，最后6道摘6辆",
        "7道 加挂 9\n2道 摘下 3\n6道 甩车 6",
        "顺序,股道,摘挂,辆数\n①,7,加挂,9\n②,2,甩,3\n③,6,〃,6",
        "顺序,股道,+,-\n1,7,9,\n2,2,,3\n3,6,,6",
        "顺序,股道,辆数,\n,,+,-\n1,7,9,\n2,2,,3\n3,6,,6",
        TABLE
        + "第 1 页 共 2 页\n调 车 作 业 通 知 单\n顺序,辆数,摘挂,股道\n3,6,-,6\n以下空白\n司机：,连结员：",
    ],
)
def test_each_ordinary_way_of_writing_gives_the_same_hooks_and_no_warning(read, text):
    plan, hooks, warnings = read(text)
    assert (hooks, plan.remarks, warnings) == ("7 +9; 2 -3; 6 -6", "", [])


@pytest.mark.parametrize(
    ("text", "hooks"),
    [
        ("股道,摘挂,辆数\n7,全挂,\n2,全甩,\n6,全摘,4", "7 +全; 2 -全; 6 -4"),
        ("7道全挂\n2道全部摘下", "7 +全; 2 -全部"),
        ("7+9\n2-1 3401277", "7 +9; 2 -1 3401277"),
        ("股道,摘挂,车号\n7,+2,3401277\n,,3401278\n2,-1,", "7 +2 3401277 3401278; 2 -1"),
        ("场别,股道,摘挂\n到发场,7,+9\n,6,-1\n2,7,-3", "到发场7 +9; 到发场6 -1; 2场7 -3"),
        ("股道,摘挂,限速,记事\n7,+9,15,禁溜\n2,-3,,同上", "7 +9 禁溜 (15); 2 -3 禁溜"),
        ("计划号,调机号,编制人\n8,D1,乙\n股道,摘挂\n7,+9", "7 +9"),
        ("股道,作业内容,禁溜,记事\n7,挂9辆,√,-5\n,,,煤\n2,摘3,,", "7 +9 (5) 禁溜 煤; 2 -3"),
        ("7+9 对1-2货位\n2-3\n注意事项：\n1. 7道挂车前撤除铁鞋", "7 +9 对1-2货位; 2 -3"),
        ("sep=,\n禁溜线-1\n检修1+2", "禁溜线 -1; 检修1 +2"),
        ("7+9⑮ 2-3(10) 6-6", "7 +9 (15); 2 -3 (10); 6 -6"),
    ],
)
def test_all_wagons_their_numbers_yards_and_speeds_are_kept(read, text, hooks):
    assert read(text)[1:] == (hooks, [])


@pytest.mark.parametrize(
    "prose",
    [
        "注意连挂速度",
        "2道有人作业 禁止溜放",
        "2道 有人",
        "2道连挂时注意瞭望",
        "注意7道挂车",
        "7道限速5",
        "40117摘挂列车",
        "本批共摘3辆",
        "08:00-09:30",
        "电话 6210-33",
        "调车长 注意瞭望",
        "People on track 2",
    ],
)
@pytest.mark.parametrize("hooks", ["7+9\n2-3\n", TABLE])
def test_prose_above_or_below_is_a_remark_and_never_a_hook(read, prose, hooks):
    for text, row in ((f"{prose}\n{hooks}", 1), (hooks + prose, hooks.count("\n") + 1)):
        plan, found, warnings = read(text)
        assert (found, plan.remarks) == ("7 +9; 2 -3", prose)
        assert warnings == [f"Row {row} is not a hook, and was added to the remarks."]


def test_a_few_characters_of_gbk_are_not_taken_for_utf_8(read):
    assert read("7+全\n2摘3".encode("gbk"))[1] == "7 +全; 2 -3"


def test_remarks_run_on_below_their_label_and_signatures_keep_their_own_cells(read):
    plan, _, warnings = read(
        f"注意事项：,,\n1.2道有人作业\n2.禁止溜放\n{TABLE}调车长：甲,,填表人：,乙,司机：丙"
    )
    assert (plan.remarks, plan.foreman, plan.author) == ("1.2道有人作业 2.禁止溜放", "甲", "乙")
    assert warnings == ["In row 7, this was not read: E: 司机: 丙"]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("股道,摘挂,品名\n7,+9,煤\n2,-3,矿", "Column C (品名) was not read, in row 2–3: 煤, 矿"),
        ("场别,股道,摘挂\nI场,7,+9\nI场,2,-3", "Every hook is in I场, so the tracks do not name it."),
        ("股道,摘挂,辆数\n7,+,9\n2,送,3", "In row 3, the method 送 moves no wagons."),
        ("股道,摘挂,记事(本单全部禁溜)\n7,+9,", "In row 1, this was not read: C: (本单全部禁溜)"),
        ("# 草稿\n7+9", "In row 1, this was not read: # 草稿"),
    ],
)
def test_what_is_not_used_is_named(read, text, warning):
    assert read(text)[2] == [warning]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("计划号:8 调机号:5001\n7+9\n计划号:9\n2-3", "row 3: It holds two plans, with 8 and with 9"),
        ("车次:40117\n7+9\n车次:40119\n2-3", "row 3: It holds two plans"),
        ("调机,股道,摘挂\n5001,7,+9\n5002,2,-3", "row 3: It holds two plans"),
        ("调车作业通知单\n7+9\n调车作业通知单\n2-3", "row 3: A second plan begins here"),
        ("7月3日\n2+9", "row 1: The spreadsheet has turned a hook"),
        ("2027/7/3\n2+9", "row 1: The spreadsheet has turned a hook"),
        ("7+9\n2道挂重车3辆", "row 2: 2道挂重车3辆 is not a hook"),
        ("7+9\n完成以后2道摘3辆", "row 2: .* is not a hook"),
        ("调机号:5001 7+9\n2-3", "row 1: .* is not a hook"),
        ("股道,记事\n7+9，2-3,", "row 2: .* more than one way"),
        ("股道,摘挂,辆数\n7,+,#REF!", "row 2: #REF! is a spreadsheet's error"),
        ("股道,摘挂,辆数\n7,补挂,9", "row 2: 补挂 is not a method"),
        ("股道,摘挂,要求\n7,+9,禁止溜放", "row 2: 禁止溜放 stands in column C, which is not read"),
        ("7道挂9辆，余车甩六道", "row 1: .* more than one way"),
        ("7+9 2一3", "row 1: .* more than one way"),
        ("7道挂3位车", "row 1: .* more than one way"),
        ("股道,摘挂,记事\n7,+9,取消", "row 2: The note 取消 changes the hooks"),
        ("股道,摘挂,禁溜\n7,+9,×", "row 2: × under 禁溜 is neither"),
        ("股道,摘挂,限速\n7,+9,慢", "row 2: 慢 is not a speed from 3 to 40"),
    ],
)
def test_what_could_change_a_hook_is_refused_with_its_row(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("saved", WITH_LOOKS)
def test_a_struck_out_or_hidden_hook_is_named_and_a_merged_note_holds_for_each_hook(read, saved):
    rows = [HEAD, [1, 7, "+", 9, Cell("禁溜", down=2)], [2, 2, "-", 3, None], [3, *struck(4, "+", 1), "(10)"]]
    _, hooks, warnings = read(saved([*rows, [4, 5, "+", 2, ""], [5, 6, "-", 6, ""]], hidden=[5]))
    assert hooks == "7 +9 禁溜; 2 -3 禁溜; 6 -6"
    assert "In row 4, this is struck out and was not read: B: 4; C: +; D: 1" in warnings
    assert "In row 5, this is hidden and was not read: A: 4; B: 5; C: +; D: 2" in warnings
    assert any("(10)" in warning for warning in warnings)


@pytest.mark.parametrize("saved", WITH_LOOKS)
def test_a_hook_that_is_half_struck_out_or_shares_its_count_is_refused(read, saved):
    with pytest.raises(InputError, match="row 2: Column D is hidden or struck out"):
        read(saved([HEAD, [1, 7, "+", *struck(9), ""]]))
    with pytest.raises(InputError, match="row 3: One count is merged over several hooks"):
        read(saved([HEAD, [1, 7, "+", Cell(9, down=2), ""], [2, 2, "+", None, ""]]))


@pytest.mark.parametrize("saved", [as_xlsx, as_xls])
@pytest.mark.parametrize("shown", ["+0;-0", r"\+0;[Red]\-0", '"挂"0;"摘"0'])
def test_a_count_has_the_sign_that_it_is_shown_with(read, saved, shown):
    rows = [["股道", "辆数"], [7, Cell(9, shown=shown)], [2, Cell(-3, shown=shown)]]
    assert read(saved(rows))[1:] == ("7 +9; 2 -3", [])


@pytest.mark.parametrize(
    ("finish", "message"),
    [
        (
            lambda _, sheet: sheet.write_formula("D2", "=1/0", None, "#DIV/0!"),
            "row 2: #DIV/0! is a spreadsheet's",
        ),
        (lambda _, sheet: sheet.write_formula("D2", "=4+5", None, ""), "row 2: #N/A is a spreadsheet's"),
        (lambda _, sheet: sheet.set_column("D:D", None, None, {"hidden": True}), "row 2: Column D is hidden"),
        (lambda _, sheet: sheet.set_column_pixels("D:D", 2), "row 2: Column D is hidden"),
        (
            lambda book, sheet: sheet.write_rich_string(
                "D2", book.add_format({"font_strikeout": True}), "1", "2"
            ),
            "row 2: A part of 12 is struck out",
        ),
        (lambda _, sheet: sheet.write("CA1048576", 1), "as far as CA1048576"),
        (lambda _, sheet: sheet.write_column("A3", range(2000)), "It has more than 2000 rows"),
    ],
)
def test_a_workbook_whose_hooks_cannot_be_trusted_is_refused(read, finish, message):
    with pytest.raises(InputError, match=message):
        read(as_xlsx([HEAD, [1, 7, "+", 9]], finish=finish))


def test_a_first_hook_that_a_workbook_made_a_date_is_refused(read):
    with pytest.raises(InputError, match="row 1: The spreadsheet has turned a hook"):
        read(as_xlsx([[Cell(date(2027, 7, 3), shown="m-d")], ["2+9"]]))


def test_further_sheets_comments_text_boxes_and_page_footers_are_named(read):
    def finish(book, sheet):
        sheet.write_comment("B2", "有人作业")
        sheet.insert_textbox("G3", "2道停电")
        sheet.set_footer("&L第 &P 页&R雨天限速")
        (old := book.add_worksheet("昨天")).write_column("A1", ["4+1", "5-1"])
        old.hide()

    _, hooks, warnings = read(as_xlsx([["封面"]], [HEAD, [1, 7, "+", 9]], finish=finish))
    assert hooks == "7 +9"
    for text in (
        "B2: 有人作业",
        "2道停电",
        "雨天限速",
        "Sheet 昨天 was not read. It begins: 4+1 5-1",
        "封面",
    ):
        assert sum(text in warning for warning in warnings) == 1


def test_a_word_documents_paragraphs_are_read_and_its_page_heading_is_named(read):
    assert read(as_docx([["计划号：8"], ["7+9"], ["2-3"]]))[1:] == ("7 +9; 2 -3", [])
    heading = f"<w:hdr {WORD}><w:p><w:r><w:t>2道有人</w:t></w:r></w:p></w:hdr>"
    document = zipped({"word/document.xml": word_body([["7+9"]]), "word/header1.xml": heading})
    assert read(document)[2] == ["A comment, text box or page heading was not read: 2道有人"]


def test_a_style_strikes_a_hook_out_and_a_list_gives_what_was_chosen(read):
    styles = f'<w:styles {WORD}><w:style w:styleId="Old"><w:rPr><w:strike/></w:rPr></w:style></w:styles>'
    body = word_body([["7+9"], ["2-3"]]).replace(b"</w:rPr><w:t>2", b'<w:rStyle w:val="Old"/></w:rPr><w:t>2')
    assert read(zipped({"word/document.xml": body, "word/styles.xml": styles}))[1] == "7 +9"
    page = "<style>#old{display:none}</style><table><tr id=old><td>2-3<tr><td>7+9<td>"
    assert read(page + "<select><option>限速5<option selected>禁溜</select>")[1] == "7 +9 禁溜"


def test_a_rule_that_may_strike_cells_out_is_warned_of(read):
    def finish(book, sheet):
        rule = {"type": "formula", "criteria": "=$A2=2", "format": book.add_format({"font_strikeout": True})}
        sheet.conditional_format("A2:E9", rule)

    for content in (as_xlsx([HEAD, [1, 7, "+", 9]], finish=finish), '<html><link rel="stylesheet"><p>7+9'):
        assert "may hide or strike out cells" in read(content)[2][0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"%PDF-1.7\n\xe2\xe3", "is a PDF file"),
        (b"\xff\xd8\xff\xe0", "is a picture"),
        (rb"{\rtf1 7+9}", "is a rich text"),
        (b"\x1f\x8b\x08", "is a compressed archive; unpack it"),
        (zipped({"plan.csv": "7+9"}), "is an archive"),
        (b'<?xml version="1.0"?>\n<Workbook>', "is an XML spreadsheet"),
        (b"\xd0\xcf\x11\xe0" + "WordDocument".encode("utf-16-le"), "is a Word 97"),
    ],
)
def test_a_format_that_is_not_read_is_named(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("saved", [as_xlsx, as_xls])
def test_a_count_that_its_format_hides_is_not_worked(read, saved):
    with pytest.raises(InputError, match="row 2: Column D is hidden"):
        read(saved([HEAD, [1, 7, "+", Cell(9, shown=";;;"), ""]]))
