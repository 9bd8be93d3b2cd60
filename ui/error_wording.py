"""An error about a file, in the window's language. A library's rarer details stay as they are."""

import re
from functools import cache

from PySide6.QtCore import QTranslator

from app.station.map_file import BrokenMapError
from resources import RESOURCES
from ui.language import CONTEXT, current_language, later

CAUSES_FILE = RESOURCES / "translations" / "causes.txt"  # `make translations` collects it from the readers
LONGEST, MOST_PARTS = 2000, 12

# The places, the system's own causes, and those that a reader puts together before it raises them.
OTHERS = (
    later("line {}"),
    later("row {}"),
    later("and {} more"),
    later("line {}, column {}"),
    later("No such file or directory"),
    later("Permission denied"),
    later("Is a directory"),
    later("Not a directory"),
    later("No space left on device"),
    later("Read-only file system"),
    later("Input/output error"),
    later("File name too long"),
    later("is a PDF file; save its source as xlsx, or paste its text"),
    later("is a rich text (RTF) file; save it as docx"),
    later("is a picture; type its text, or ask for the table"),
    later("is a compressed archive; unpack it"),
    later("is a single-file web page (MHT); open it in a spreadsheet, and save it as xlsx"),
    later("is an XML spreadsheet of Excel 2003; save it as xlsx"),
    later("is protected by a password; save a copy without one"),
    later("is a Word 97 or WPS document; save it as docx"),
    later("is not a workbook that can be read"),
    later("is not a web page that can be read"),
    later("{}; or {}"),
    later("no line among the first {} has the headings {}. Line {} has only {}"),
    later("{} is a web map's system, and hundreds of metres from the true place"),
    later("a log must be in CGCS2000 or WGS 84"),
    later("has the full-width {}; type a plain {} in its place"),
    later("a backslash between double quotes is an escape; write a path with /, or between single quotes"),
    later("Chinese text, in a name too, must stand between quotes"),
    later("not JSON"),
    later("it is cut short"),
    later("the number is too large"),
    later("holds no cycle"),
    later("latitude and longitude are swapped"),
    later("X (north) and Y (east) are swapped"),
)
# The commonest of the details that the libraries for JSON and XML give.
DETAILS = (
    later("Expecting {} delimiter"),
    later("Expecting value"),
    later("Expecting property name enclosed in double quotes"),
    later("Extra data"),
    later("Invalid enum value {} - at {}"),
    later("Expected {}, got {} - at {}"),
    later("Object missing required field {}"),
    later("Object contains unknown field {}"),
    later("XML parsing error at line {}, column {}"),
    later("unclosed token"),
    later("no element found"),
    later("mismatched tag"),
    later("not well-formed (invalid token)"),
    later("characters after coordinate"),
    later("feature {}"),
)


def error_text(error: object) -> str:
    return str(error) if current_language() == "en" else in_chinese(error)


def in_chinese(error: object) -> str:
    """An error is its places and its cause, with a colon between them. This needs no running application."""
    if isinstance(error, BrokenMapError):
        return f"{error.source}: {'；'.join(map(in_chinese, error.shown))}"
    if len(text := str(error)) > LONGEST:
        return text
    return _translated(text.split(": ", MOST_PARTS), is_of_a_table=".toml" not in text)


def _translated(parts: list[str], is_of_a_table: bool) -> str:
    """A cause may have a colon of its own."""
    for count in (2, 1):
        if words := _as_a_cause(": ".join(parts[:count]), is_of_a_table):
            break
    rest = [_translated(parts[count:], is_of_a_table)] if parts[count:] else []
    return ": ".join([words or parts[0], *rest])


def _as_a_cause(text: str, is_of_a_table: bool) -> str | None:
    if is_of_a_table and all(name in _columns() for name in text.split(", ")):
        return "、".join(_columns()[name] for name in text.split(", "))
    for form, pattern, chinese in _forms():
        fits = form.count(": ") == text.count(": ") and all(piece in text for piece in form.split("{}"))
        if fits and (found := pattern.fullmatch(text)):
            return chinese.format(*(_as_a_cause(blank, is_of_a_table) or blank for blank in found.groups()))
    kind, _, name = text.rpartition(" ")
    return f"{_kinds()[kind]} {name}" if kind in _kinds() else None


@cache
def _kinds() -> dict[str, str]:
    """Of a map's objects, as in `turnout 5`."""
    from ui.workbench.wording import KINDS

    return {spelt: _in_catalogue(word) for kind, word in KINDS.items() for spelt in (kind, word)}


@cache
def _columns() -> dict[str, str]:
    """The first Chinese heading that each reader of tables takes for a column."""
    from app.engineering.codes import point_table  # a cab has no other use for these
    from app.engineering.importers import survey_rows
    from app.protocols.logs import rows

    return {
        column: next((heading for heading in headings if not heading.isascii()), column)
        for reader in (rows, point_table, survey_rows)
        for column, headings in reader.HEADINGS.items()
    }


@cache
def _forms() -> list[tuple[str, re.Pattern[str], str]]:
    """Those with the most words come first, since a blank of a shorter one could swallow the rest."""
    forms = [*CAUSES_FILE.read_text(encoding="utf-8").splitlines(), *OTHERS, *DETAILS]
    return [
        (
            form,
            re.compile(re.escape(form).replace(r"\{\}", "(.*?)"), re.DOTALL),
            _in_catalogue(form),
        )
        for form in sorted(forms, key=lambda form: len(form.replace("{}", "")), reverse=True)
    ]


def _in_catalogue(english: str) -> str:
    return _catalogue().translate(CONTEXT, english) or english


@cache
def _catalogue() -> QTranslator:
    (translator := QTranslator()).load(str(CAUSES_FILE.with_name("zh.qm")))
    return translator
