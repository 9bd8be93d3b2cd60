"""Tells a workbook, a Word document and a web page by their content, and names the formats that are not read."""

import io
import re
import zipfile

from app.errors import InputError
from app.files.page import Page
from app.files.text import MEGABYTE, decode_sheet
from app.files.web_pages import web_page
from app.files.word_pages import BODY, word_page

ZIP, OLE = WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
UNPACKED_TIMES = 10
NOT_READ = {
    rb"%PDF-": "a PDF file; save its source as xlsx, or paste its text",
    rb"\{\\rtf": "a rich text (RTF) file; save it as docx",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*": "a picture; type its text, or ask for the table",
    rb"\x1f\x8b|Rar!\x1a|7z\xbc\xaf|\xfd7zXZ|BZh\d1AY": "a compressed archive; unpack it",
    rb"(?i:MIME-Version:|From: <Saved)": "a single-file web page (MHT); open it in a spreadsheet, and save it as xlsx",
    rb"(?s:.{0,600}<(?:ss:)?Workbook\b)": "an XML spreadsheet of Excel 2003; save it as xlsx",
}
STREAMS_NOT_READ = {
    "EncryptedPackage": "protected by a password; save a copy without one",
    "WordDocument": "a Word 97 or WPS document; save it as docx",
}
_WEB_PAGE = re.compile(
    r"\s*<(?:[!?]|(?:html|head|body|meta|style|table|div|center|form|h\d|p)\b)", re.IGNORECASE
)


def refuse_other_formats(data: bytes, source: str) -> None:
    for pattern, what in NOT_READ.items():
        if re.match(pattern, data):
            raise InputError(f"{source}: is {what}")


def refuse_other_xml(root: str, source: str, remedy: str) -> None:
    """A web page is left for the reader of tables."""
    if root and not _WEB_PAGE.match(f"<{root}"):
        raise InputError(f"{source}: is XML of the kind <{root}>, which is not read; {remedy}")


def pages_or_text(data: bytes, source: str, limit_mb: int, most_rows: int) -> list[Page] | str:
    """Plain text is given back as it is, since only its reader can tell where its cells are."""
    refuse_other_formats(data, source)
    text = "" if data.startswith(WORKBOOK_MARKS) else decode_sheet(data, source)
    if not (data.startswith(WORKBOOK_MARKS) or _WEB_PAGE.match(text)):
        return text
    if re.search("<frameset", text, re.IGNORECASE):
        raise InputError(f"{source}: is a web page whose sheets are in other files; save it as xlsx")
    try:
        return (
            [web_page(text, source, most_rows)] if text else _office_pages(data, source, limit_mb, most_rows)
        )
    except InputError:
        raise
    except Exception as error:  # the libraries have no one error for damage
        for stream, what in STREAMS_NOT_READ.items():
            if stream.encode("utf-16-le") in data:
                raise InputError(f"{source}: is {what}") from error
        kind = "web page" if text else "workbook"
        raise InputError(f"{source}: is not a {kind} that can be read: {error}") from error


def _office_pages(data: bytes, source: str, limit_mb: int, most_rows: int) -> list[Page]:
    from app.files.workbooks import workbook_pages  # most tables are text

    archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(ZIP) else None
    if archive:
        names, most_mb = archive.namelist(), UNPACKED_TIMES * limit_mb
        if sum(member.file_size for member in archive.infolist()) > most_mb * MEGABYTE:
            raise InputError(f"{source}: unpacks to more than the limit of {most_mb} MB")
        if BODY in names:
            return [word_page(archive, source, most_rows)]
        if not any(name.startswith(("xl/", "content.xml")) for name in names):
            raise InputError(f"{source}: is an archive, and no workbook or Word document; unpack it")
    return list(workbook_pages(data, archive, source, most_rows))
