"""Reads a receiver's log: raw NMEA, GPX, or a table with a row for each fix."""

import re
from pathlib import Path
from typing import NamedTuple

from app.errors import InputError
from app.files.compressed import read_unpacked
from app.files.documents import WORKBOOK_MARKS, refuse_other_formats, refuse_other_xml
from app.files.tables import Table, read_rows
from app.files.tally import Tally
from app.files.text import decode_text
from app.files.xml_files import root_of
from app.protocols.logs.gpx import rows_of_gpx
from app.protocols.logs.logged_fix import LoggedFix
from app.protocols.logs.rows import HEADINGS, REQUIRED, from_rows
from app.protocols.logs.sentences import from_sentences, holds_sentences

LIMIT_MB = 200
RTKLIB = re.compile(r"%\s*(?:program\s*:|GPST\s|UTC\s)")


class ReceiverLog(NamedTuple):
    fixes: list[LoggedFix]
    not_used: list[str]  # each names the file


def read_gnss_log(path: Path) -> list[LoggedFix]:
    return read_receiver_log(path).fixes


def read_receiver_log(path: Path) -> ReceiverLog:
    left = Tally()
    fixes, told = _fixes_in(path, left)
    told = left.report() + told
    if not fixes:
        raise InputError("; ".join([f"{path}: holds no fix", *told]))
    return ReceiverLog(fixes, [f"{path}: {each}" for each in told])


def _fixes_in(path: Path, left: Tally) -> tuple[list[LoggedFix], list[str]]:
    """With the report of a workbook, which names its own cells."""
    data, source = read_unpacked(path, LIMIT_MB), str(path)
    is_workbook = data.startswith(WORKBOOK_MARKS)
    if not is_workbook and holds_sentences(data):
        return from_sentences(data, source, left), []
    refuse_other_formats(data, source)
    text = "" if is_workbook else decode_text(data, source)
    if holds_sentences(data := text.encode()):  # it was saved as UTF-16
        return from_sentences(data, source, left), []
    if (root := root_of(text)) == "gpx":
        return from_rows(rows_of_gpx(text, source, left), left), []
    refuse_other_xml(root, source, "save the log as NMEA, GPX or CSV")
    if RTKLIB.match(text):
        raise InputError(f"{source}: is a solution file of RTKLIB; have it write NMEA")
    if not (is_workbook or root):
        return from_rows(read_rows(text, source, HEADINGS, REQUIRED, left), left), []
    table = Table(path, LIMIT_MB, HEADINGS, REQUIRED)
    return from_rows(table.rows, left), list(map(str, table.report()))
