import gzip

import pytest
from click.testing import CliRunner

from app.cli import locate
from app.errors import InputError
from app.protocols.fix import Quality
from app.protocols.gnss_log import read_gnss_log, read_receiver_log
from app.protocols.nmea import sentence
from station_maps import TRAINING_YARD
from tests.sheet_files import as_csv, as_xlsx

CLEAN = (
    "timestamp,latitude,longitude,position_type\n"
    "2026-03-01T23:59:59.600,35.12,119.32,NARROW_INT3\n"
    "2026-03-02T00:00:00,35.1201,119.32,PROPAGATED\n"
)


def read(tmp_path, content):
    path = tmp_path / "log.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return [(round(at_s, 3), fix.lat, fix.lon, fix.quality) for at_s, _, fix in read_gnss_log(path)]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace("35.", "35,").replace("119.", "119,"),
        ("一号机车\n\n" + CLEAN.replace("timestamp,latitude,longitude", "时间,纬度,经度") + ",,,\n").encode(
            "gbk"
        ),
        CLEAN.replace("2026-03-01T", "2026/3/1 ").replace("35.12,", "３５．１２,"),
        CLEAN.replace("2026-03-02T00:00:00", "2026-03-02T08:00:00+08:00"),
    ],
)
def test_a_log_reads_alike_however_it_was_saved(tmp_path, content):
    assert read(tmp_path, content) == [
        (0, 35.12, 119.32, Quality.RTK_FIXED),
        (0.4, 35.1201, 119.32, Quality.RECKONED),
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("35.1201", "north", "line 3: latitude: 'north' is not a number"),
        ("35.1201,119.32", "119.32,35.1201", "line 3: latitude: 119.32 is beyond ±90°"),
        ("2026-03-02T", "02/03/2026 ", "line 3: timestamp: .* is not a time"),
        ("2026-03-02", "2026-03-01", "line 3: timestamp: .* is earlier"),
        ("PROPAGATED", "GUESS", "line 3: position_type: 'GUESS'"),
        ("35.1201", "35,1201", "line 3: has 5 cells under 4 headings"),
        ("longitude", "x", "no line among the first 30 has the headings timestamp, latitude, longitude"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, CLEAN.replace(old, new))


def test_an_nmea_log_runs_on_across_midnight_but_never_jumps_a_day(tmp_path):
    data = b"".join(
        sentence(f"GNGGA,{clock},3507.2,N,11919.2,E,4,,,,M,,M,,")
        for clock in ("235959.8", "000000.0", "235959.9")
    )
    assert [row[0] for row in read(tmp_path, data)] == [0, 0.2, 0.2]


GGA = "GNGGA,0800{:02},3507.2,N,11919.2,E,{},,,,M,,M,,"
TWO_ROWS = [(0, 35.12, 119.32, Quality.RTK_FIXED), (1, 35.13, 119.32, Quality.RTK_FLOAT)]
GPX = """<?xml version="1.0"?><gpx xmlns="http://www.topografix.com/GPX/1/1"><wpt lat="1" lon="2"/><trk><trkseg>
<trkpt lat="35.12" lon="119.32"><ele>4</ele><time>2026-03-01T08:00:00Z</time></trkpt>
<trkpt lat="35.13" lon="119.32"><time>2026-03-01T08:00:01Z</time><fix>none</fix></trkpt></trkseg></trk></gpx>"""


def whole(tmp_path, content):
    (path := tmp_path / "log").write_bytes(content if isinstance(content, bytes) else content.encode())
    fixes, not_used = read_receiver_log(path)
    return [entry.fix for entry in fixes], [each.removeprefix(f"{path}: ") for each in not_used]


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("日期,时间", "2026-03-01,08:00:00", "2026-03-01,8:00:01"),
        ("date,time", "20260301,080000.00", "20260301,80001"),
        ("日期,北京时间", "2026年3月1日,16时00分00秒", "2026年3月1日,16时0分1秒"),
        ("时间(UTC+8)", "2026/3/1 16:00:00", "2026/3/1 16:00:01"),
        ("年,月,日,时,分,秒", "2026,3,1,8,0,0", "2026,3,1,8,0,1.0"),
        ("北京时间", "2026年3月1日 下午 4:00:00", "2026/3/1 下午4:00:01"),
        ("time", "1772352000", "1772352001000"),
        ("time", "20260301080000", "2026-03-01 16:00:01 UTC+8"),
    ],
)
def test_a_time_may_stand_in_any_of_the_usual_columns(tmp_path, headings, first, second):
    content = f"{headings},纬度,经度,定位状态\n{first},35.12,119.32,固定解\n{second},35.13,119.32,5.0\n"
    fixes, not_used = whole(tmp_path, content)
    assert [fix.time_text for fix in fixes] == ["2026-03-01T08:00:00.000Z", "2026-03-01T08:00:01.000Z"]
    assert (read(tmp_path, content), not_used) == (TWO_ROWS, [])


def test_a_clock_with_no_date_runs_on_across_midnight(tmp_path):
    content = "time,lat,lon,fix_quality\n23:59:59,35.12,119.32,4\n00:00:00,35.13,119.32,5"
    assert (read(tmp_path, content), whole(tmp_path, content)[0][0].day) == (TWO_ROWS, None)


def test_a_workbook_and_a_compressed_log_read_like_the_text(tmp_path):
    rows = [["时间", "纬度", "经度", "定位类型", "司机"], ["2026-03-01 08:00:00", 35.12, 119.32, 4, "甲"]]
    rows.append(["2026-03-01 08:00:01", 35.13, 119.32, 5])
    assert read(tmp_path, as_xlsx(rows)) == read(tmp_path, gzip.compress(as_csv(rows))) == TWO_ROWS
    assert whole(tmp_path, as_xlsx(rows))[1] == ["Column E (司机) was not read, in row 2: 甲"]


def test_gpx_track_points_are_fixes(tmp_path):
    assert read(tmp_path, GPX) == [(0, 35.12, 119.32, Quality.SINGLE), (1, 35.13, 119.32, Quality.INVALID)]
    assert whole(tmp_path, GPX)[1] == [
        "1 rows have no fix: point 2",
        "1 waypoints and routes were not read: item 1",
        "elements that were not read: ele (point 1)",
    ]


@pytest.mark.parametrize("outage", [",,0", ",,", "0,0,1", "NaN,NaN,4", "35.12,119.32,未定位"])
def test_an_outage_keeps_its_row(tmp_path, outage):
    content = CLEAN.replace("35.1201,119.32,PROPAGATED", outage)
    fixes, not_used = whole(tmp_path, content)
    assert ([fix.quality for fix in fixes], not_used) == ([4, 0], ["1 rows have no fix: line 3"])


def test_all_else_in_a_table_is_named_with_its_line(tmp_path):
    content = "一号机车\ntime,lat,lon,speed,\n# 雨\n2026-03-01T08:00:00,35.12,119.32,3,停车\n"
    content += "记录人,甲\n合计,35.12,119.32\n"
    assert whole(tmp_path, content)[1] == [
        "1 lines above the headings were not read: line 1",
        "1 remarks were not read: line 3",
        "1 rows have a cell with no heading, which was not read: line 4",
        "2 rows have no time, and were not read: line 5, line 6",
        "columns that were not read: speed (line 2)",
    ]


@pytest.mark.parametrize(
    ("headings", "cells", "place"),
    [
        ("lat,N/S,lon,E/W", "33.5,S,70.5,W", (-33.5, -70.5)),
        ("纬度(度分秒),经度(度分秒)", "35.3000,119.1500", (35.5, 119.25)),
        ("纬度,经度", "35°30′00″N,119°15′E", (35.5, 119.25)),
    ],
)
def test_an_angle_is_read_as_its_heading_and_its_side_say(tmp_path, headings, cells, place):
    assert read(tmp_path, f"time,{headings}\n2026-03-01T08:00:00,{cells}")[0][1:3] == place


def test_every_sentence_that_gives_no_fix_is_counted_with_its_line(tmp_path):
    lines = [sentence(GGA.format(second, 4)) for second in range(6)]
    lines[1] = lines[1].replace(b"3507", b"3508")
    lines[2] = lines[2][:30] + b"\r\n" + lines[2][30:]
    lines[3] = sentence(GGA.format(3, 0)) + sentence("GPGSV,1,1,00") + b"restarted\r\n"
    fixes, not_used = whole(tmp_path, b"".join(lines)[:-20])
    assert [fix.second % 60 for fix in fixes] == [0, 4]
    assert not_used == [
        "3 damaged sentences were passed over: line 2, line 3, line 9",
        "1 pieces of other data were passed over: line 7",
        "1 sentences have no position: line 5",
        "sentences that were not read: GPGSV (line 6)",
    ]


def test_a_late_sentence_at_midnight_keeps_its_day_and_takes_no_time(tmp_path):
    data = sentence("GNRMC,235959,A,3507.2,N,11919.2,E,0,,211226,,,R")
    clocks = ("000000", "235959.5", "000001")
    data += b"".join(sentence(f"GNGGA,{clock},3507.2,N,11919.2,E,4,,,,M,,M,,") for clock in clocks)
    assert [fix.day.day for fix in whole(tmp_path, data)[0]] == [21, 22, 21, 22]
    assert [row[0] for row in read(tmp_path, data)] == [0, 1, 1, 2]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("$" + GGA.format(0, 4), "NMEA sentences with no checksum"),
        (sentence(GGA.format(0, 0)), "holds no fix; 1 sentences have no position: line 1"),
        (CLEAN.replace("latitude", "纬度(西安80)"), "line 2: latitude: .* must be in CGCS2000"),
        ("time,lat,lon,坐标系\n08:00:00,35,119,GCJ02", "line 2: datum: is GCJ02"),
        (
            sentence("GNDTM,999,,0.0,N,0.07,E,0,W84") + sentence(GGA.format(0, 4)),
            "line 1: DTM gives a local datum",
        ),
        ("% program   : RTKPOST", "solution file of RTKLIB"),
        ("<kml></kml>", "is XML of the kind <kml>, which is not read; save the log as"),
        (b"%PDF-1.7 \xff\xff", "is a PDF file"),
        (CLEAN.replace("latitude", "纬度(GCJ-02)"), "line 2: latitude: .* is a web map's"),
        (CLEAN.replace("T23:59:59.600", " 23:59"), "may have dropped its seconds"),
        (CLEAN.replace("35.1201", ""), "line 3: latitude: is empty"),
    ],
)
def test_a_log_that_is_not_read_is_named_for_what_it_is(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


def test_locate_warns_of_what_it_left_and_prints_an_outage_as_unknown(tmp_path):
    rows = [f"2026-03-01T08:00:0{n},35.11946003,119.31744518,4,7" for n in range(3)]
    rows[2] = "2026-03-01T08:00:02,,,0,0"
    (path := tmp_path / "log.csv").write_text("\n".join(["time,lat,lon,quality,sats", *rows]))
    done = CliRunner().invoke(locate.command, [str(path), "--map", str(TRAINING_YARD)])
    assert [row.split(",")[2] for row in done.stdout.splitlines()[1:]] == ["5G", "5G", ""]
    assert "columns that were not read: sats" in done.stderr


@pytest.mark.parametrize(
    ("heading", "status", "quality"),
    [
        ("解状态", "浮点解", 5),
        ("解状态", "单点解", 1),
        ("定位状态", "有效", 4),
        ("status", "V", 0),
        ("VALID", "NO FIX", 0),
    ],
)
def test_the_worse_of_two_qualities_counts(tmp_path, heading, status, quality):
    assert (
        read(tmp_path, f"time,lat,lon,定位类型,{heading}\n08:00:00,35,119,固定解,{status}")[0][3] == quality
    )


def test_a_last_line_that_may_be_cut_short_is_named(tmp_path):
    content = "time,lat,lon\n08:00:00,35.12,119.31749526\n08:00:01,35.12,119.3175"
    assert whole(tmp_path, content)[1] == ["1 last line has no end, and may have been cut short: line 3"]
    assert whole(tmp_path, content + "\n")[1] == []
