"""A sheet's row of headings, and the hooks that its columns give."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from app.files.tables import heading_key
from app.phrases import phrase
from app.plans.hook_notes import FASTEST_KMH, SLOWEST_KMH
from app.plans.hook_text import NOTHING, NUMERALS, HookError, hook_from_cells, number_in_words, plain
from app.plans.plan import COUPLE, DETACH, Hook

HEADINGS = {
    "number": ("顺序", "勾序", "钩序", "序号", "顺号", "钩号", "勾号", "序", "No", "No.", "#", "Seq", "Hook"),
    "track": (
        "股道",
        "股道号",
        "股道名称",
        "作业股道",
        "线路",
        "线别",
        "道别",
        "作业内容",
        "钩计划",
        "Track",
    ),
    "method": ("作业方法", "摘挂", "方法", "作业方式", "方式", "摘/挂", "挂/摘", "挂摘", "+/", "±", "Method"),
    "count": ("辆数", "车数", "摘挂辆数", "摘挂车数", "车辆数", "数量", "Wagons", "Count", "Cars"),
    "note": ("记事", "附记", "备注", "记事栏", "说明", "Note", "Notes", "Remark", "Remarks"),
    "time": ("完成时间", "钩分", "Done at", "Took"),  # of a plan that we wrote, and read past
    "yard": ("场别", "车场", "场", "Yard"),
    "wagon_numbers": ("车号", "车辆号", "车种车号", "Wagon numbers"),
    "speed": ("限速", "速度", "限制速度", "Speed", "Speed limit"),
    "no_kicking": ("禁溜", "禁止溜放", "No kicking"),
    "plan": ("计划号", "计划编号", "批次"),
    "locomotive": ("调机号", "调机", "调车机", "机车号"),
    COUPLE: ("挂", "挂车", "挂车数", "挂车辆数", "挂数", "加挂", "连挂"),
    DETACH: ("摘", "摘车", "摘车数", "摘车辆数", "摘数", "甩", "甩车", "甩车数"),
}
WORK = "作业内容"  # the whole hook, or all but the track if that has its own column
USUAL_ORDER = ("number", "track", "method", "count", "note")
OF_THE_WORK = ("yard", "track", "method", "count", COUPLE, DETACH)
OF_THE_PLAN = {"plan": "number", "locomotive": "locomotive"}  # and the plan's field
TICKED, UNTICKED = ("√", "✓", "✔", "是", "禁", "禁溜", "1", "Y", "y"), (*NOTHING, "否", "无", "0", "N", "n")
CANCELLED = re.compile(r"\(?(?:本钩|此钩|已)?(?:取消|作废|删除|不做)\)?|cancell?ed", re.IGNORECASE)
FURTHER_HOOK = re.compile(r"(?:再|然后)\w{1,3}[-+挂摘甩]\d")
DITTO = ("〃", '"', "′′", "''", "”", "同上", "ditto")
SIGNS = {sign: sign for sign in (COUPLE, DETACH)}

_KIND_OF = {heading_key(heading): kind for kind, headings in HEADINGS.items() for heading in headings}


def kinds_of(cells: Sequence[str]) -> list[str | None]:
    return [_KIND_OF.get(heading_key(cell)) or SIGNS.get(plain(cell)) for cell in cells]


def is_heading_row(cells: Sequence[str]) -> bool:
    kinds = [kind for kind in kinds_of(cells) if kind]
    others = set(kinds) - {"track", *OF_THE_PLAN}  # those are labels too
    return "track" in kinds and (bool(others) or sum(bool(cell.strip()) for cell in cells) == len(kinds))


class Entry(NamedTuple):
    """What one block of columns holds in one row."""

    block: int
    number: int | None
    hook: Hook | None  # None in a blank line of a form, or one that goes on with the wagons' numbers
    cells: Mapping[str, str]  # by their kinds


class Columns:
    """One block of columns, or two side by side."""

    def __init__(self, cells: Sequence[str], second_row: Sequence[str] = ()) -> None:
        headings = [lower.strip() or upper for upper, lower in zip_longest(cells, second_row, fillvalue="")]
        kinds = kinds_of(headings)
        if any(kind == "track" and plain(cell) != WORK for cell, kind in zip(headings, kinds, strict=True)):
            kinds = [
                "method" if plain(cell) == WORK else kind for cell, kind in zip(headings, kinds, strict=True)
            ]
        known = [(at, kind) for at, kind in enumerate(kinds) if kind]
        starts = [at for at, kind in known if kind == known[0][1]] if kinds.count("track") > 1 else [0]
        self._width, self.kinds = len(headings), dict(known)
        self.blocks = [
            [(at, kind) for at, kind in known if start <= at < end]
            for start, end in pairwise([*starts, len(kinds)])
        ]
        for block in self.blocks:
            names = [kind for _, kind in block if kind not in ("note", "time", "wagon_numbers")]
            if len(set(names)) < len(names) or "track" not in names:
                raise HookError(phrase("Two columns have headings that mean the same."))
        self._above: list[dict[str, str]] = [{} for _ in self.blocks]
        self.unread = [
            plain(cell) for cell, kind in zip(headings, kinds, strict=True) if plain(cell) and not kind
        ]

    @property
    def in_usual_order(self) -> bool:
        orders = [[kind for _, kind in block] for block in self.blocks]
        return not self.unread and all(order == [k for k in USUAL_ORDER if k in order] for order in orders)

    def hooks(self, cells: Sequence[str]) -> Iterator[tuple[int, int | None, Hook]]:
        """The block, the hook's number and the hook."""
        return ((block, number, hook) for block, number, hook, _ in self.entries(cells) if hook)

    def entries(self, cells: Sequence[str]) -> Iterator[Entry]:
        if any(cell.strip() for cell in cells[self._width :]):
            raise HookError(phrase("There are {} cells under {} headings.", len(cells), self._width))
        for index, (block, above) in enumerate(zip(self.blocks, self._above, strict=True)):
            row: dict[str, str] = {}
            for at, kind in block:
                row[kind] = f"{row.get(kind, '')} {plain(cells[at]) if at < len(cells) else ''}".strip()
            for kind, text in row.items():
                if text in DITTO and not above.get(kind):
                    raise HookError(phrase("{} repeats the cell above it, which is empty.", text))
                row[kind] = above.get(kind, "") if text in DITTO or (kind == "yard" and not text) else text
            number = row.get("number", "")
            if len(number) > 8 or any(
                row.get(kind) for kind in (*OF_THE_WORK[1:], "note", "speed", "no_kicking")
            ):
                above.update(row)
                yield Entry(index, _number(number), _hook(row), row)
            else:  # forms come with their numbers printed
                yield Entry(index, _number(number) if number not in NOTHING else None, None, row)


def _number(text: str) -> int | None:
    if number := re.fullmatch(rf"[第(#]?([0-9]{{1,3}}|[{NUMERALS}十]{{1,3}})(?:\.0*|[钩勾、)])?", text):
        return int(number[1]) if number[1].isdecimal() else number_in_words(number[1])
    if text:
        raise HookError(phrase("{} is not a hook's number.", text[:20]))
    return None


def _hook(row: dict[str, str]) -> Hook:
    method, count = row.get("method", ""), row.get("count", "")
    given = [sign for sign in (COUPLE, DETACH) if row.get(sign, "") not in (*NOTHING, "0")]
    if len(given) + bool(given and (method or count)) > 1:
        raise HookError(phrase("One row both couples and detaches. Give each a hook of its own."))
    if given:
        method, count = given[0], row[given[0]]
    notes = _note(row.get("note", "")), _limit(row.get("speed", "")), _no_kicking(row.get("no_kicking", ""))
    return hook_from_cells(row["track"], method, count, " ".join(notes))


def _note(text: str) -> str:
    """A spreadsheet takes the speed (15) for the number -15."""
    if CANCELLED.fullmatch(text) or FURTHER_HOOK.search(text):
        raise HookError(
            phrase(
                "The note {} changes the hooks. Give each hook that holds its own row, and delete the rest.",
                text[:20],
            )
        )
    return f"({text[1:]})" if re.fullmatch(r"-\d\d?", text) else text


def _no_kicking(text: str) -> str:
    if text not in (*TICKED, *UNTICKED):
        raise HookError(phrase("{} under 禁溜 is neither 是 (yes) nor 否 (no).", text[:20]))
    return "禁溜" * (text in TICKED)


def _limit(text: str) -> str:
    """As a note that is supervised."""
    if text in NOTHING:
        return ""
    kmh = re.fullmatch(r"(?:限速|≤|<=)?\(?([0-9]{1,2})\)?\s*(?:km/h)?", text, re.IGNORECASE)
    if not (kmh and SLOWEST_KMH <= int(kmh[1]) <= FASTEST_KMH):
        raise HookError(phrase("{} is not a speed from {} to {} km/h.", text[:20], SLOWEST_KMH, FASTEST_KMH))
    return f"({int(kmh[1])})"
