"""Reads the paragraphs and tables of a Word document (docx)."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, fromstring
from zipfile import ZipFile

from app.files.page import Mark, Page
from app.files.page_builder import PageBuilder, Run

BODY, STYLES = "word/document.xml", "word/styles.xml"
MARKING = ("strike", "dstrike", "vanish")
CHARACTERS = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "sym": "\ufffd"}
NO_TEXT = ("pPr", "rPr", "tcPr", "txbxContent", "Fallback", "instrText", "moveFrom")
_PAGE_NUMBER = re.compile(r"(?:[\d第共页/，,\s-]|page|of)*", re.IGNORECASE)


def word_page(archive: ZipFile, source: str, most_rows: int) -> Page:
    builder, body = PageBuilder(source, most_rows), fromstring(archive.read(BODY))
    _apply_styles(body, archive)
    _add_blocks(builder, body)
    beside = (
        n for n in archive.namelist() if re.fullmatch(r"word/(header|footer|comments|footnotes)\d*\.xml", n)
    )
    holders = (*body.iterfind(".//{*}txbxContent"), *(fromstring(archive.read(name)) for name in beside))
    texts = ("".join(piece.text or "" for piece in holder.iterfind(".//{*}t")) for holder in holders)
    builder.page.loose = [text for text in dict.fromkeys(texts) if not _PAGE_NUMBER.fullmatch(text)]
    fields = (field.text or "" for field in body.iterfind(".//{*}instrText"))
    builder.page.loose += (text for text in fields if not text.isascii())  # such as a circled character
    return builder.page


def _apply_styles(body: Element, archive: ZipFile) -> None:
    """A run takes its looks from its own style and its paragraph's, unless it sets them itself."""
    styles = fromstring(archive.read(STYLES)) if STYLES in archive.namelist() else Element("none")
    looks = {
        _attribute(style, "styleId"): [
            each for name in MARKING for each in style.iterfind(f"{{*}}rPr/{{*}}{name}")
        ]
        for style in styles
    }
    for paragraph in body.iterfind(".//{*}p") if any(looks.values()) else ():
        for run in paragraph.findall("{*}r"):
            named = _value(run, "{*}rPr/{*}rStyle"), _value(paragraph, "{*}pPr/{*}pStyle")
            SubElement(run, "rPr").extend(each for name in named if name for each in looks.get(name, ()))


def _add_blocks(builder: PageBuilder, holder: Element) -> None:
    for block in holder:
        if _name(block) == "p":
            _add_lines(builder, block)
        elif _name(block) == "tr" and block.find(".//{*}tbl") is None:
            _add_row(builder, block)
        else:  # a table that holds tables only frames them
            _add_blocks(builder, block)


def _add_lines(builder: PageBuilder, paragraph: Element) -> None:
    line: list[Run] = []
    for run in (*_runs(paragraph), Run("\n")):
        line.append(run)
        if run.text == "\n":
            builder.add_paragraph(line)
            line = []


def _add_row(builder: PageBuilder, row: Element) -> None:
    if skipped := int(_value(row, "{*}trPr/{*}gridBefore") or 0):
        builder.add_cell((), skipped)
    for cell in row.iterfind(".//{*}tc"):
        width = int(_value(cell, "{*}tcPr/{*}gridSpan") or 1)
        if _value(cell, "{*}tcPr/{*}vMerge") in ("", "continue"):
            builder.continue_cell(width)
        else:
            builder.add_cell(list(_runs(cell)), width)
    builder.end_row()


def _runs(element: Element, mark: Mark | None = None) -> Iterator[Run]:
    """A tracked deletion is shown struck out."""
    name = _name(element)
    if name == "del" or (name == "r" and (_is_on(element, "strike") or _is_on(element, "dstrike"))):
        mark = Mark.STRUCK
    elif name == "r" and _is_on(element, "vanish"):
        mark = Mark.HIDDEN
    if name == "r" and _value(element, "{*}rPr/{*}vertAlign") == "superscript":
        yield Run("^", mark)  # or a footnote's mark would be a further digit
    if name == "fldChar":
        entries = [_attribute(entry, "val") for entry in element.iterfind(".//{*}listEntry")]
        chosen = int(_value(element, ".//{*}ddList/{*}result") or 0)
        yield from (Run(entry, mark) for entry in entries[chosen : chosen + 1])
    elif name in ("t", "delText") or name in CHARACTERS:
        yield Run(CHARACTERS.get(name) or element.text or "", mark)
    elif name not in NO_TEXT:
        for child in element:
            yield from _runs(child, mark)
        yield from [Run(" ")] * (name == "p")


def _is_on(run: Element, setting: str) -> bool:
    return _value(run, f"{{*}}rPr/{{*}}{setting}") not in (None, "0", "false")


def _value(element: Element, path: str) -> str | None:
    found = element.find(path)
    return None if found is None else _attribute(found, "val")


def _attribute(element: Element, name: str) -> str:
    return next((value for key, value in element.items() if key.endswith(name)), "")


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]
