"""Targets for what people type, paste or save from a spreadsheet."""

import io
import math
import re
import zipfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from unittest.mock import patch

import msgspec
from argon2 import PasswordHasher

from app.centre import passwords
from app.centre.device_list import read_device_list
from app.errors import InputError
from app.files.angles import degrees_from_text
from app.files.spreadsheets import write_table
from app.files.tables import tidy
from app.links.traffic import Endpoint
from app.plans.hook_notes import FASTEST_KMH, SLOWEST_KMH, forbidden_by
from app.plans.plan import Plan
from app.plans.sheet import load_sheet
from app.protocols.gnss_log import read_gnss_log
from app.recording.files import named
from app.recording.periods import ClockTime, moment_text, parse_moment
from app.simulation.feeds.console import parse_event
from app.station.open_line import post_from_text, post_text
from tests.fuzz.serial_wires import nmea_samples, with_sentences_repaired
from tests.fuzz.target import as_file
from tests.sheet_files import Cell, as_html, as_xls, struck, word_body, zipped

PLANS = (
    "调车作业通知单\n计划号：A-12,调机号：5001\n作业名称,解体,计划起止时间,08:00-09:30\n顺序,股道,作业方法,辆数,记事\n"
    "1,5道,+,12,禁溜\n2,3道,-,四,限速十五\n3,牵1,顶,,\n4,Ⅰ道,摘,全部,（15）\n注意事项：3道有人作业\n",
    "顺序\t股道\t辆数\t\t记事\n\t\t挂\t摘\t\n1\t5\t12\t\t5km/h\n2\t3\t\t4\t\n3\t牵1顶\t\t\t\n",
    "勾序;股道;摘挂;辆数;;勾序;股道;摘挂;辆数\n1;5;+;12;;3;牵1;顶;\n2;3;-;4;;4;I;-;8",
    "2026-12-20 白班\n1. 5道挂12辆 禁溜\n2、3摘4\n第3钩 牵1 顶\n4) I-8(15)",
    "车次 调车长\n41003 甲\n股道 顺序 辆数 摘挂\n-----\n5道 1 12 +\n3 2 4 -",
    "Train: 41003  Foreman: Li\nNo|Track|Method|Wagons|Note\n1|5|couple|12|limit 15, no kicking\n2|3|Detach|all|",
    "1 5+12 禁溜   3 牵1顶\n2 3-4   4 I-8 (15)",
)
LINES = (
    *(
        "route start=D3 end=D7",
        "lamp code=0x81",
        "network number=1 loss=0.5 delay_s=0.2",
        "sheet file='a b.csv'",
    ),
    *("reception fix=single east_m=3.5", "2026-03-02", "2026年3月2日 08:30:15", "2026-03-02T08:30:00+08:00"),
    *(
        "08:00",
        "35°07′13.08″N",
        "北纬 35,1203",
        "K12+345",
        "10.1.0.5:7000",
        "cab-5001-20260302-010000+0800-1",
    ),
)
SHEET = "xl/worksheets/sheet1.xml"


def plan_samples():
    return [*(text.encode() for text in PLANS), PLANS[0].encode("gbk"), PLANS[3].encode("utf-16")]


def check_plan(data):
    plan = load_sheet(as_file(data)).plan
    # A locomotive refuses a document with a plan that is beyond the limits of its type.
    assert msgspec.msgpack.decode(msgspec.msgpack.encode(plan), type=Plan) == plan
    for hook in plan.hooks:
        assert SLOWEST_KMH <= (forbidden_by((), hook).above_kmh or SLOWEST_KMH) <= FASTEST_KMH
    return plan.hooks


@cache
def _workbook():
    write_table(path := as_file(b"", ".xlsx"), [("股道", "摘挂", "辆数"), ("5", "+", 12), (3, "-", 4.0)])
    with zipfile.ZipFile(path) as archive:
        return {
            name: archive.read(name) for name in archive.namelist() if not re.search("theme|docProps", name)
        }


def workbook_with(sheet, packing=zipfile.ZIP_STORED):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in (_workbook() | {SHEET: sheet}).items():
            archive.writestr(zipfile.ZipInfo(name), content, packing)
    return file.getvalue()


def workbook_samples():
    return [_workbook()[SHEET], workbook_with(_workbook()[SHEET], zipfile.ZIP_DEFLATED)]


def check_workbook(data):
    """What is not an archive is a sheet's XML, which is put into one."""
    return check_plan(data if data.startswith(b"PK") else workbook_with(data))


MARKED = [["股道", "摘挂", "记事"], [5, "+12", Cell("禁溜", down=2)], [3, "-4", None], struck(4, "-8", "")]


def document_samples():
    return [word_body([["计划号:7"], *MARKED]), as_html(MARKED, hidden=[3]), as_xls(MARKED)]


def check_document(data):
    """A web page or an xls file is taken as it is, and a Word document's XML is put into an archive."""
    return check_plan(zipped({"word/document.xml": data}) if data.startswith(b"<w:") else data)


def table_samples():
    table = (
        "timestamp,latitude,longitude,position_type,solution_status\n"
        "2026-03-01T08:00:00.400,39.0,117.5,NARROW_INT,SOL_COMPUTED\n2026-03-01T16:00:01+08:00,39.0,117.5,4,\n"
    )
    chinese = '# 记录\n时间;纬度(°);经度\n2026年3月1日 8:00:00;"39,1";117,25\n'
    devices = "类型,名称,password,纬度,经度,站场\n基准站,BASE1,one,39.0,117.5,\nloco,5001,two,,,\n站段,D.1,3,,,海湾站\n"
    logs = nmea_samples()
    logs.append(
        "日期,北京时间,lat,N/S,lon,定位状态\n20260301,下午 4:00:00,35°30′,N,119,固定解\n20260301,160001,,,,0".encode()
    )
    logs.append(b'<gpx><trkpt lat="35" lon="119"><time>1772352000</time><fix>dgps</fix></trkpt></gpx>')
    return [table.encode(), chinese.encode("gbk"), devices.encode(), logs[0].decode().encode("utf-16"), *logs]


def check_table(data):
    return _check_device_list(data) if b"password" in data else _check_receiver_log(data)


def _check_receiver_log(data):
    log = read_gnss_log(as_file(with_sentences_repaired(data) if data.startswith(b"$") else data))
    assert [logged.at_s for logged in log] == sorted(logged.at_s for logged in log)
    assert all(abs(fix.lat) <= 90 and abs(fix.lon) <= 180 and fix.time_text for _, _, fix in log)
    return log


def _check_device_list(data):
    # Both hashes are slow on purpose.
    with patch.multiple(passwords, FOR_DEVICES=PasswordHasher(1, 8, 1), short_message_key=lambda *_: b""):
        devices = read_device_list(as_file(data))
    # Each name becomes a folder's.
    assert len({device.name.casefold() for device in devices}) == len(devices)
    assert all(Path(device.name).name == device.name != ".." for device in devices)
    return devices


def line_samples():
    return [line.encode() for line in LINES]


def check_line(data):
    """One line, as each reader of a line or a cell takes it."""
    text, taken = data.decode(errors="replace"), []
    with suppress(InputError):
        taken.append(event := parse_event(text))
        assert all(math.isfinite(value) for value in msgspec.structs.astuple(event) if type(value) is float)
    with suppress(InputError):
        taken.append(time_s := parse_moment(text))
        assert moment_text(time_s)
    for read in (ClockTime, Endpoint, lambda text: degrees_from_text(tidy(text), "NS")):
        with suppress(ValueError):
            taken.append(read(text))
    if (km := post_from_text(text)) is not None and km < 99_999:
        taken.append(km)
        assert abs(post_from_text(post_text(km)) - km) < 0.001
    return taken or named(Path(f"{text[:240]}.sqlite"))
