"""A sheet's row of headings, and the hooks that its columns give."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest

from app.files.tables import heading_key
from app.phrases import phrase
from app.plans.hook_text import NOTHING, HookError, hook_from_cells, plain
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
    COUPLE: ("挂", "挂车", "挂车数", "挂车辆数"),
    DETACH: ("摘", "摘车", "摘车数", "摘车辆数"),
}
USUAL_ORDER = ("number", "track", "method", "count", "note")

_KIND_OF = {heading_key(heading): kind for kind, headings in HEADINGS.items() for heading in headings}


def kinds_of(cells: Sequence[str]) -> list[str | None]:
    return [_KIND_OF.get(heading_key(cell)) for cell in cells]


def is_heading_row(cells: Sequence[str]) -> bool:
    kinds = [kind for kind in kinds_of(cells) if kind]
    return "track" in kinds and (len(kinds) > 1 or sum(bool(cell.strip()) for cell in cells) == 1)


class Columns:
    """One block of columns, or two side by side."""

    def __init__(self, cells: Sequence[str], second_row: Sequence[str] = ()) -> None:
        headings = [lower.strip() or upper for upper, lower in zip_longest(cells, second_row, fillvalue="")]
        kinds = kinds_of(headings)
        known = [(at, kind) for at, kind in enumerate(kinds) if kind]
        starts = [at for at, kind in known if kind == known[0][1]] if kinds.count("track") > 1 else [0]
        self._width = len(headings)
        self.blocks = [
            [(at, kind) for at, kind in known if start <= at < end]
            for start, end in pairwise([*starts, len(kinds)])
        ]
        for block in self.blocks:
            names = [kind for _, kind in block if kind not in ("note", "time")]
            if len(set(names)) < len(names) or "track" not in names:
                raise HookError(phrase("Two columns have headings that mean the same."))
        self.unread = [
            plain(cell) for cell, kind in zip(headings, kinds, strict=True) if plain(cell) and not kind
        ]

    @property
    def in_usual_order(self) -> bool:
        orders = [[kind for _, kind in block] for block in self.blocks]
        return not self.unread and all(order == [k for k in USUAL_ORDER if k in order] for order in orders)

    def hooks(self, cells: Sequence[str]) -> Iterator[tuple[int, int | None, Hook]]:
        """The block, the hook's number and the hook."""
        if any(cell.strip() for cell in cells[self._width :]):
            raise HookError(phrase("There are {} cells under {} headings.", len(cells), self._width))
        for index, block in enumerate(self.blocks):
            row: dict[str, str] = {}
            for at, kind in block:
                row[kind] = f"{row.get(kind, '')} {plain(cells[at]) if at < len(cells) else ''}".strip()
            number, _ = row.pop("number", ""), row.pop("time", "")
            if len(number) > 8 or any(row.values()):  # forms come with their numbers printed
                yield index, _number(number), _hook(row)
            elif not re.fullmatch(r"\W*第?\d*\W*[钩勾]?", number):
                raise HookError(phrase("{} is not a hook's number.", number))


def _number(text: str) -> int | None:
    if number := re.fullmatch(r"[第(#]?(\d{1,3})(?:\.0*|[钩勾、)])?", text, re.ASCII):
        return int(number[1])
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
    return hook_from_cells(row["track"], method, count, row.get("note", ""))
