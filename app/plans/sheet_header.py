"""The labelled lines above and below a sheet's hooks, such as `计划号：12  车次：41003`."""

import re
from collections.abc import Sequence

from app.phrases import phrase
from app.plans.hook_text import HOOK_WITHIN, NOTICE_WORDS, HookError, as_written, plain

# `period` is a start and an end in one. A plan has no place for an `other`.
LABELS = {
    "number": ("计划号", "计划编号", "通知单号", "单号", "批次", "编号", "Plan number", "Plan no"),
    "locomotive": ("调机号", "调车机", "机车号", "调机", "Locomotive"),
    "train": ("车次", "Train"),
    "title": ("作业名称", "作业内容", "作业项目", "Job"),
    "period": ("计划起止时间", "计划起讫时间", "起止时间", "起讫时间", "计划时间"),
    "starts": ("计划开始时间", "计划开始", "开始时间", "Starts"),
    "ends": ("计划结束时间", "计划结束", "结束时间", "终了时间", "完成时间", "Ends"),
    "foreman": ("调车长", "Foreman"),
    "author": ("编制人", "填写人", "填表人", "制表人", "制表", "编制", "填表", "调车领导人", "Written by"),
    "written": ("编制时间", "编制日期", "填表时间", "填表日期", "日期", "Written at"),
    "remarks": (
        "注意事项",
        "安全注意事项",
        "安全事项",
        "安全提示",
        "注意",
        "提示",
        "备注",
        "附记",
        "Remarks",
        "Notice",
    ),
    "other": (
        *(
            "合计",
            "总计",
            "共计",
            "小计",
            "签收",
            "签收人",
            "签字",
            "审核",
            "审核人",
            "车站",
            "站名",
            "班次",
            "班别",
        ),
        *(
            "司机",
            "副司机",
            "连结员",
            "连接员",
            "制动员",
            "值班员",
            "车站值班员",
            "调车区长",
            "调度员",
            "打印时间",
        ),
        *("Total", "Signed", "Driver"),
    ),
}
ONE_FOR_A_PLAN = ("number", "locomotive")
ONE_FOR_A_BATCH = ("train", "title", "starts", "ends")

_FIELD_OF = {label.casefold().replace(" ", ""): field for field, labels in LABELS.items() for label in labels}
# Forms space short labels out, as 司 机.
_SPELLINGS = (
    label if label.isascii() else " ?".join(label)
    for label in sorted((label for labels in LABELS.values() for label in labels), key=len, reverse=True)
)
_LABEL = re.compile(
    rf"(?:^|(?<=[\s,;|。]))({'|'.join(_SPELLINGS)})(?:\((?:签[字名章])\)|签[字名])?(?:\s*:|(?=\s|$))",
    re.I | re.ASCII,  # or ı would pass for i, and name no field
)
_UNKNOWN_LABEL = re.compile(r"(?<=[\s,;])[一-鿿]{2,6}:")
_FORM_WORDS = re.compile(
    r"[^\W\d]{0,12}(?:通知单|计划单|(?:调车|作业)计划表?)(?:\(续\))?|.{0,30}shunting plan|以下空白",
    re.IGNORECASE,
)
_PAGE_NUMBER = re.compile(
    r"(?:[第共] ?\d* ?(?:/ ?\d+ ?)?页[ ,/]*)+|- ?\d+ ?-|page \d+(?: ?(?:of|/) ?\d+)?", re.I
)


def is_labelled(cells: Sequence[str]) -> bool:
    return bool(_LABEL.match(_line(cells)))


def is_the_title(text: str) -> bool:
    return bool(_FORM_WORDS.fullmatch(text) or _FORM_WORDS.fullmatch(text.replace(" ", "")))


def is_a_page_number(text: str) -> bool:
    return bool(_PAGE_NUMBER.fullmatch(text))


class Header:
    def __init__(self) -> None:
        self.fields: dict[str, str] = {}
        self._above: dict[int, tuple[str, str]] = {}
        self._before_hooks: set[str] = set()
        # Of the last row, each with its column:
        self.unlabelled: list[tuple[int, str]] = []
        self.passed_over: list[tuple[int, str]] = []
        self.remarks_go_on = False

    @property
    def awaits_values(self) -> bool:
        return bool(self._above)

    def note_a_hook(self) -> None:
        self._before_hooks, self._above, self.remarks_go_on = set(self.fields), {}, False

    def read(self, cells: Sequence[str]) -> bool:
        """Returns whether the row said anything. Values follow their labels, or stand under a row of labels."""
        above, self._above, self.unlabelled, self.passed_over = self._above, {}, [], []
        texts = {at: text for at, cell in enumerate(cells) if (text := plain(cell))}
        labels = {at: (field_of(text), text) for at, text in texts.items() if field_of(text)}
        if len(labels) == len(texts) > 1:
            self._above = labels
        elif above and not is_labelled(cells):
            for at, text in texts.items():
                self._take_value(at, *above.get(at, ("", "")), text)
        else:
            return self._read_along(texts)
        return True

    def remark(self, cells: Sequence[str]) -> None:
        self.take("remarks", _line(cells))

    def take(self, field: str, value: str) -> None:
        before = self.fields.get(field, "")
        if field == "period":
            starts, ends = [*re.split(r"\s*[~至到]\s*|(?<=:\d\d)\s*-+\s*", value, maxsplit=1), ""][:2]
            self.take("starts", starts)
            self.take("ends", ends)
        elif field == "remarks" and as_written(value) != before:
            self.fields[field] = f"{before} {as_written(value)}".strip()
        elif field != "remarks" and value and value != before:
            if before and (
                field in ONE_FOR_A_PLAN or (field in ONE_FOR_A_BATCH and field in self._before_hooks)
            ):
                raise HookError(phrase("It holds two plans, with {} and with {}. Keep one.", before, value))
            self.fields[field] = f"{before} {value}".strip()

    def _read_along(self, texts: dict[int, str]) -> bool:
        field, label, said = "remarks" * self.remarks_go_on, "", False  # that of a value in a later cell
        for at, text in texts.items():
            found = self._labels_in(text, field)
            if before := text[: found[0].start() if found else None].strip(" ,|"):
                self._take_value(at, field, label, before)
                field *= field == "remarks"
            for match, end in zip(found, [*(each.start() for each in found[1:]), None], strict=False):
                field, label, said = field_of(match[1]), match[0], True
                self.remarks_go_on = field == "remarks"
                if value := text[match.end() : end].strip(" ,;|" if end else " ,|"):
                    self._take_value(at, field, label, value)
                    field *= field == "remarks"
        return said

    def _labels_in(self, text: str, field: str) -> list[re.Match[str]]:
        """Remarks may speak of the foreman without naming one."""
        found = []
        for match in _LABEL.finditer(text):
            if match[0].endswith(":") or field != "remarks" or match[0] == text:
                found.append(match)
                field = field_of(match[1])
        return found

    def _take_value(self, at: int, field: str, label: str, value: str) -> None:
        if is_a_page_number(value):
            return
        if field and field != "remarks" and (unknown := _UNKNOWN_LABEL.search(value)):
            self.unlabelled.append((at, value[unknown.start() :]))
            value = value[: unknown.start()].strip(" ,;")
        is_free_text = field in ("remarks", "title")
        if not field or (not is_free_text and (NOTICE_WORDS.search(value) or HOOK_WITHIN.search(value))):
            self.unlabelled.append((at, f"{label} {value}".strip() if field else value))
        elif field == "other":
            self.passed_over.append((at, f"{label} {value}"))
        else:
            self.take(field, value)


def field_of(label: str) -> str:
    return _FIELD_OF.get(label.casefold().replace(" ", ""), "")


def _line(cells: Sequence[str]) -> str:
    return " ".join(filter(None, map(plain, cells)))
