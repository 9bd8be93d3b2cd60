"""An error about a file, in the window's language. What a library says of the details stays as it is."""

import re
from functools import cache

from resources import RESOURCES
from ui.language import current_language, later, tr

CAUSES_FILE = RESOURCES / "translations" / "causes.txt"  # `make translations` collects it from the readers
LONGEST, MOST_PARTS = 2000, 12

# The places, the system's own causes, and those that a reader puts together before it raises them.
OTHERS = (
    later("line {}"),
    later("row {}"),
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
    later("the number is too large"),
    later("holds no cycle"),
)


def error_text(error: object) -> str:
    """An error is its places and its cause, with a colon between them."""
    text = str(error)
    parts = text.split(": ", MOST_PARTS)
    return text if current_language() == "en" or len(text) > LONGEST else _translated(parts)


def _translated(parts: list[str]) -> str:
    """A cause may have a colon of its own."""
    for count in (2, 1):
        if words := _as_a_cause(": ".join(parts[:count])):
            break
    rest = [_translated(parts[count:])] if parts[count:] else []
    return ": ".join([words or parts[0], *rest])


def _as_a_cause(text: str) -> str | None:
    for pieces, pattern, form in _forms():
        fits = form.count(": ") == text.count(": ") and all(piece in text for piece in pieces)
        if fits and (found := pattern.fullmatch(text)):
            return tr(form).format(*(_as_a_cause(blank) or blank for blank in found.groups()))
    return None


@cache
def _forms() -> list[tuple[list[str], re.Pattern[str], str]]:
    """Those with the most words come first, since a blank of a shorter one could swallow the rest."""
    forms = [*CAUSES_FILE.read_text(encoding="utf-8").splitlines(), *OTHERS]
    return [
        (form.split("{}"), re.compile(re.escape(form).replace(r"\{\}", "(.*?)"), re.DOTALL), form)
        for form in sorted(forms, key=lambda form: len(form.replace("{}", "")), reverse=True)
    ]
