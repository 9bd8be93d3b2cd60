"""Reads a plan from a workbook, a document, delimited text or plain lines, as people save and paste them."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from app.files.account import Account
from app.files.documents import pages_or_text
from app.files.page import Page, TooManyRowsError
from app.files.text import read_bytes
from app.phrases import Phrase, phrase
from app.plans.plan import Plan
from app.plans.sheet_export import exported_plan
from app.plans.sheet_hooks import SheetError
from app.plans.sheet_rows import PageReading, headings_in
from app.plans.sheet_text import page_of

LIMIT_MB = 2
MOST_ROWS, LONGEST_ROW = 2000, 1000


class Sheet(NamedTuple):
    plan: Plan
    warnings: tuple[Phrase, ...] = ()


class Source:
    """The pages of a file or a text. After reading, `account` is that of the page with the hooks, or the fault."""

    def __init__(self, found: list[Page] | str, name: str) -> None:
        self._name = name
        if isinstance(found, str):
            if len(found) > MOST_ROWS * LONGEST_ROW:
                raise _too_long(name)
            found = [page_of(found, MOST_ROWS)]
        self._pages = [page for page in found if page.rows or page.loose] or [Page()]
        if sum(len(page.rows) for page in self._pages) > MOST_ROWS:
            raise _too_long(name)
        self.account = Account(self._pages[0])

    @classmethod
    def of_file(cls, path: Path) -> "Source":
        try:
            return cls(pages_or_text(read_bytes(path, LIMIT_MB), str(path), LIMIT_MB, MOST_ROWS), str(path))
        except TooManyRowsError as error:
            raise _too_long(str(path)) from error

    def read(self) -> Sheet:
        shown = [page for page in self._pages if not page.hidden]
        headed = [page for page in shown if any(map(headings_in, page.rows.values()))] or shown
        read = []
        for page in shown:
            # A cover or a legend need not read as a plan.
            with suppress(*[SheetError] * all(page is not each for each in headed)):
                self.account = Account(page)
                if (sheet := self._read_page()).plan.hooks:
                    read.append((sheet, self.account))
        if len(read) > 1:
            cause = phrase("{} sheets of the workbook hold hooks. Keep one, or paste it.", len(read))
            raise SheetError(self._name, None, cause)
        if not read:
            cause = phrase("It holds no hook. One reads 5道+12, or stands under 股道, 摘挂 and 辆数.")
            raise SheetError(self._name, None, cause)
        ((sheet, self.account),) = read
        accounts = (self.account, *(Account(page) for page in self._pages if page is not self.account.page))
        return Sheet(sheet.plan, (*(told for each in accounts for told in each.report()), *sheet.warnings))

    def _read_page(self) -> Sheet:
        for row, cells in self.account.page.rows.items():
            if sum(map(len, cells)) > LONGEST_ROW:
                raise SheetError(self._name, row, phrase("It is longer than {} characters.", LONGEST_ROW))
        if plan := exported_plan(self.account):
            return Sheet(plan)
        reading = PageReading(self.account, self._name)
        return Sheet(reading.plan(), tuple(reading.warnings))


def load_sheet(path: Path) -> Sheet:
    return Source.of_file(path).read()


def read_sheet(text: str, source: str) -> Sheet:
    return Source(text, source).read()


def _too_long(name: str) -> SheetError:
    return SheetError(name, None, phrase("It has more than {} rows.", MOST_ROWS))
