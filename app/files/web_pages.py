"""Reads the text and tables of a web page, which many information systems save under the name .xls."""

import re
from html.parser import HTMLParser

from app.errors import InputError
from app.files.page import Mark, Page
from app.files.page_builder import PageBuilder, Run

LINES = frozenset({"p", "div", "br", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6", "table", "tr"})
NEVER_CLOSED = frozenset({"br", "col", "hr", "img", "input", "link", "meta"})
NO_TEXT = frozenset({"script", "style", "title", "xml"})
DEEPEST = 50
TAGS_A_ROW = 30  # on average, since the parser is slow


def web_page(text: str, source: str, most_rows: int) -> Page:
    if text.count("<") > (most := TAGS_A_ROW * most_rows):
        raise InputError(f"{source}: has more than the limit of {most:,} tags; save it as xlsx")
    parser = _Parser(PageBuilder(source, most_rows))
    parser.feed(text)
    parser.close()
    parser.end_row()
    return parser.builder.page


class _Parser(HTMLParser):
    def __init__(self, builder: PageBuilder) -> None:
        super().__init__()
        self.builder = builder
        self._open: list[tuple[str, Mark | None]] = []
        self._runs: list[Run] = []
        self._cell: tuple[int, int] | None = None  # the columns and rows that it spans
        self._reaching: dict[
            int, tuple[int, int]
        ] = {}  # by column: the same, for what is left of a cell above
        self._selectors: dict[str, Mark] = {}
        self._is_unchosen = False  # the last option of a list

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        if tag in ("td", "th"):
            self._end_cell()
            self._close("td", "th", within="tr")
            self._cell = _span(given.get("colspan", "")), _span(given.get("rowspan", ""))
        elif tag in LINES:
            self._end_line(tag)
            if tag in ("tr", "p", "li"):
                self._close(tag, within="table")
        self._take_a_control(tag, given)
        if tag not in NEVER_CLOSED:
            self._open = [*self._open[-DEEPEST:], (tag, self._mark or self._mark_of(tag, given))]

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._end_cell()
        elif tag in LINES:
            self._end_line(tag)
        self._close(tag)

    def handle_data(self, data: str) -> None:
        tags = [tag for tag, _ in self._open]
        if "style" in tags:
            for selector, _, style in (rule.partition("{") for rule in data.split("}")):
                if mark := _mark_in(style):
                    self._selectors |= dict.fromkeys(re.findall(r"[.#][\w-]+", selector), mark)
        elif NO_TEXT.isdisjoint(tags) and not (self._is_unchosen and "option" in tags):
            first, *lines = data.split("\n") if "pre" in tags else [data]
            self._runs.append(Run(first, self._mark))
            for line in lines:
                self._end_line("br")
                self._runs.append(Run(line, self._mark))

    def _take_a_control(self, tag: str, given: dict[str, str]) -> None:
        kind, page = given.get("type", "text").lower(), self.builder.page
        if tag == "input" and kind in ("checkbox", "radio"):
            self.handle_data(" ☑" if "checked" in given else " ☐")
        elif tag == "img" or (tag == "input" and kind not in ("hidden", "button", "submit")):
            self.handle_data(f" {given.get('alt' if tag == 'img' else 'value', '')} ")
        elif tag == "option":
            self._close(tag, within="select")
            self._is_unchosen = "selected" not in given
        if tag in ("td", "th") and given.get("title"):
            page.loose.append(given["title"])
        page.marks_unknown |= tag == "link" and given.get("rel", "").lower() == "stylesheet"

    def end_row(self) -> None:
        self._end_cell()
        if self.builder.column:
            self._continue_cells()
        self.builder.end_row()

    @property
    def _mark(self) -> Mark | None:
        return self._open[-1][1] if self._open else None

    def _mark_of(self, tag: str, given: dict[str, str]) -> Mark | None:
        names = f"#{given.get('id')}", *(f".{name}" for name in given.get("class", "").split())
        by_class = next(filter(None, map(self._selectors.get, names)), None)
        by_tag = Mark.HIDDEN if "hidden" in given else Mark.STRUCK if tag in ("s", "strike", "del") else None
        return by_tag or by_class or _mark_in(given.get("style", ""))

    def _close(self, *tags: str, within: str = "") -> None:
        """With all that is open inside it, since pages often leave end tags out."""
        for depth in reversed(range(len(self._open))):
            if self._open[depth][0] in tags:
                del self._open[depth:]
            if depth == len(self._open) or self._open[depth][0] == within:
                return

    def _end_line(self, tag: str) -> None:
        if tag in ("table", "tr"):
            self.end_row()
            self._reaching = {} if tag == "table" else self._reaching
        elif self._cell or self.builder.column:
            self._runs.append(Run(" "))
        else:
            self._end_cell()

    def _end_cell(self) -> None:
        if self._cell:
            self._continue_cells()
            self._reaching[self.builder.column] = self._cell[0], self._cell[1] - 1
            self.builder.add_cell(self._runs, self._cell[0])
        else:
            self.builder.add_paragraph(self._runs)
        self._cell, self._runs = None, []

    def _continue_cells(self) -> None:
        while (span := self._reaching.get(self.builder.column)) and span[1]:
            self._reaching[self.builder.column] = span[0], span[1] - 1
            self.builder.continue_cell(span[0])


def _span(text: str) -> int:
    return max(int(text), 1) if re.fullmatch(r"[0-9]{1,6}", text) else 1


def _mark_in(style: str) -> Mark | None:
    if re.search(r"(?<![\w-])display\s*:\s*none", style, re.IGNORECASE):
        return Mark.HIDDEN
    return Mark.STRUCK if re.search(r"line-through(?!\s*:\s*none)", style, re.IGNORECASE) else None
