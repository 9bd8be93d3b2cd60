"""The labelled lines above and below a sheet's hooks, such as `计划号：12  车次：41003`."""

import re
from collections.abc import Sequence

from app.plans.hook_text import as_written, plain

# `period` is a start and an end in one. `other` is read past.
LABELS = {
    "number": ("计划号", "计划编号", "通知单号", "单号", "批次", "编号", "Plan number", "Plan no"),
    "locomotive": ("调机号", "调车机", "机车号", "调机", "Locomotive"),
    "train": ("车次", "Train"),
    "title": ("作业名称", "作业内容", "作业项目", "Job"),
    "period": ("计划起止时间", "计划起讫时间", "起止时间", "起讫时间", "计划时间"),
    "starts": ("计划开始时间", "计划开始", "开始时间", "Starts"),
    "ends": ("计划结束时间", "计划结束", "结束时间", "终了时间", "完成时间", "Ends"),
    "foreman": ("调车长", "Foreman"),
    "author": ("编制人", "填写人", "制表人", "调车领导人", "Written by"),
    "written": ("编制时间", "编制日期", "日期", "Written at"),
    "remarks": ("注意事项", "备注", "Remarks"),
    "other": ("合计", "总计", "共计", "以下空白", "签收", "审核", "车站", "站名", "班次", "Total", "Signed"),
}
_FIELD_OF = {label.casefold(): field for field, labels in LABELS.items() for label in labels}
_LABEL = re.compile(
    rf"(?:^|(?<=[\s,;|]))({'|'.join(sorted(_FIELD_OF, key=len, reverse=True))})(?:\s*:|(?=\s|$))",
    re.I | re.ASCII,  # or ı would pass for i, and name no field
)


def is_labelled(cells: Sequence[str]) -> bool:
    return bool(_LABEL.match(_line(cells)))


class Header:
    def __init__(self) -> None:
        self.fields: dict[str, str] = {}
        self._above: dict[int, str] = {}

    def read(self, cells: Sequence[str]) -> bool:
        """Returns whether the row said anything. Values follow their labels, or stand under a row of labels."""
        above, self._above = self._above, {}
        labels = {at: _FIELD_OF.get(plain(cell).casefold()) for at, cell in enumerate(cells) if cell.strip()}
        if len(labels) > 1 and all(labels.values()):
            self._above = {at: field for at, field in labels.items() if field}
            return True
        if above and not is_labelled(cells):
            for at, field in above.items():
                self._take(field, plain(cells[at]) if at < len(cells) else "")
            return True
        line, found = _line(cells), list[re.Match[str]]()
        for label in _LABEL.finditer(line):
            # Remarks may speak of the foreman without naming one.
            if label[0].endswith(":") or not found or _FIELD_OF[found[-1][1].casefold()] != "remarks":
                found.append(label)
        for label, end in zip(found, [*(label.start() for label in found[1:]), None], strict=False):
            self._take(
                _FIELD_OF[label[1].casefold()], line[label.end() : end].strip(" ,;|" if end else " ,|")
            )
        return bool(found)

    def remark(self, cells: Sequence[str]) -> None:
        self._take("remarks", _line(cells))

    def _take(self, field: str, value: str) -> None:
        if field == "period":
            starts, ends = [*re.split(r"\s*[~至到]\s*|(?<=:\d\d)\s*-+\s*", value, maxsplit=1), ""][:2]
            self.fields |= {"starts": starts, "ends": ends}
        elif field == "remarks":
            self.fields[field] = f"{self.fields.get(field, '')} {as_written(value)}".strip()
        elif field != "other" and value:
            self.fields[field] = value


def _line(cells: Sequence[str]) -> str:
    return " ".join(filter(None, map(plain, cells)))
