import pytest

from app.errors import InputError
from app.protocols.fix import Quality
from app.protocols.gnss_log import read_gnss_log
from app.protocols.nmea import sentence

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
