"""Random plans, written in every form and read back."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.files.documents import pages_or_text
from app.plans.hook_text import HookError, hook_from_cells
from app.plans.plan import MAX_TEXT, Assignment, Hook, Plan, Progress
from app.plans.sheet import Source, load_sheet
from app.plans.sheet_hooks import SheetError
from tests.sheet_files import WITH_LOOKS, as_csv
from tests.support import clause
from ui.plans.printout import save_sheet
from ui.plans.wording import FIELDS

pytestmark = clause("VSTR 7.2.5")

WORDS = {"+": ("+", "＋", "挂", "加挂", "连挂"), "-": ("-", "－", "摘", "甩", "摘下")}
NUMBERINGS = ("", "{n}. ", "{n}、", "（{n}）", "{circled}", "第{n}钩 ")
ABOVE = (["调车作业通知单"], ["计划号：7"], ["3道有人作业"], ["注意事项：禁止溜放"])
BELOW = (["调车长：甲", "填表人：乙"], ["司机：丙"], ["第1页 共1页"], ["注意连挂速度"])
STRAY = "XQZ"

hooks = st.builds(
    Hook,
    st.sampled_from(["1", "5", "12", "II", "牵1", "货2"]),
    st.sampled_from("+-"),
    st.integers(1, 60),
    st.sampled_from(["", "", "禁溜", "限速5", "3401277"]),
) | st.builds(
    Hook,
    st.sampled_from("378"),
    st.sampled_from("+-"),
    wagons_word=st.just("全"),
    note=st.just(""),
    wagons=st.none(),
)


@st.composite
def sheets(draw):
    """The hooks, and rows that say them."""

    def one_of(choices):
        return draw(st.sampled_from(choices))

    plan, rows = draw(st.lists(hooks, min_size=1, max_size=8)), []
    if draw(st.booleans()):
        order = draw(st.permutations(range(5)))
        rows.append(["顺序", "股道", "摘挂", "辆数", "记事"])
        for n, hook in enumerate(plan, 1):
            number, track = one_of([n, chr(0x245F + n)]), hook.track + one_of(["", "道"])
            rows.append([number, track, one_of(WORDS[hook.method]), hook.wagons or "全", hook.note])
        rows = [[cells[at] for at in order] for cells in rows]
    else:
        numbering, joiner, texts = one_of(NUMBERINGS), one_of(["。", "→", " / ", "，", None]), []
        for n, hook in enumerate(plan, 1):
            word = one_of(WORDS[hook.method])
            work = (
                f"{word}{hook.wagons}{one_of(['', '辆'])}"
                if hook.wagons
                else one_of([f"{word}全", f"全{WORDS[hook.method][2]}"])
            )
            number = numbering.format(n=n, circled=chr(0x245F + n))
            texts.append(f"{number}{hook.track}{one_of(['', '道'])}{work} {hook.note}".strip())
        rows = [[joiner.join(texts)]] if joiner else [[text] for text in texts]
    above, below = (
        draw(st.lists(st.sampled_from(each), unique_by=str, max_size=3)) for each in (ABOVE, BELOW)
    )
    return tuple(plan), [list(cells) for cells in (*above, *rows, *below)]


def read(data):
    return Source(pages_or_text(data, "", 2, 2000), "").read()


@settings(max_examples=120)
@given(sheets(), st.sampled_from([as_csv, *WITH_LOOKS]))
def test_a_plan_in_any_form_reads_back_as_the_same_hooks(sheet, saved):
    plan, rows = sheet
    found = read(saved(rows)).plan
    assert found.hooks == plan
    assert ("有人作业" in found.remarks) == (["3道有人作业"] in rows)


@settings(max_examples=120)
@given(sheets(), st.sampled_from([as_csv, *WITH_LOOKS]), st.integers(0, 20), st.integers(0, 7))
def test_a_stray_cell_anywhere_is_in_the_plan_the_report_or_a_refusal(sheet, saved, down, across):
    _, rows = sheet
    if down % 2:
        rows.insert(down // 2 % (len(rows) + 1), cells := [])
    else:
        cells = rows[down // 2 % len(rows)]
    cells += [""] * (across + 1 - len(cells))
    at = next((at for at in range(across, len(cells)) if cells[at] == ""), len(cells))
    cells[at : at + 1] = [STRAY]
    try:
        plan, warnings = read(saved(rows))
    except SheetError as error:
        assert error.row
    else:
        assert STRAY in repr((plan, warnings))


awkward = st.lists(
    st.sampled_from(
        [*"'=+-@#\",;|，：（）①５│ \t5道挂", "车次:", "调车长 ", "股道", "#N/A", "_x0041_", "3-4", "同上"]
    ),
    max_size=6,
).map(lambda pieces: "".join(pieces).strip()[:MAX_TEXT])


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@settings(max_examples=60)
@given(
    fields=st.dictionaries(st.sampled_from(list(FIELDS)), awkward),
    cells=st.lists(st.tuples(awkward, awkward), max_size=4),
)
def test_every_exported_plan_opens_again_unchanged(qapp, tmp_path_factory, suffix, fields, cells):
    typed = [Hook("5", "+", 1)]
    for track, note in cells:
        with suppress(HookError):
            typed.append(hook_from_cells(track or "3", "-", "2", note))
    plan, path = Plan(**fields, hooks=tuple(typed)), tmp_path_factory.getbasetemp() / f"plan{suffix}"
    save_sheet(Assignment(plan=plan, progress=Progress(1)), path)
    assert load_sheet(path) == (plan, ())
