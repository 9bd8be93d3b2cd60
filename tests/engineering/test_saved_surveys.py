"""Surveys as surveyors save them. No value in one is dropped or misread in silence."""

import pytest

from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.sources import Options, import_map
from app.errors import InputError
from app.station.features import SpeedLimit
from tests.sheet_files import as_csv, as_xlsx, struck
from tests.support import clause

pytestmark = clause("VSTR 8.4.2")

HEAD = ["线别", "类型", "名称", "北坐标", "东坐标", "方向", "区段", "限速", "里程"]
NORTH = 4_000_000


def rows(posts=("", "", "", ""), speeds=("", "", "", ""), zone=0):
    """800 m of line, with a joint at 300 m and a signal at 500 m."""
    things = (("车挡", "A", 0, 0), ("绝缘节", "", 300, 0), ("信号机", "D1", 500, 3), ("车挡", "B", 800, 0))
    return [
        [
            "1道",
            kind,
            name,
            NORTH + aside_m,
            zone * 1_000_000 + 500_000 + at_m,
            "顺向" * bool(aside_m),
            "",
            speed,
            post,
        ]
        for (kind, name, at_m, aside_m), post, speed in zip(things, posts, speeds, strict=True)
    ]


@pytest.fixture
def imported(tmp_path):
    def survey(content, crs="EPSG:4548"):
        (path := tmp_path / "survey.csv").write_bytes(
            content if isinstance(content, bytes) else as_csv(content)
        )
        station, report = import_map(path, Options(Coordinates(crs) if crs else None))
        return station, report.left_out

    return survey


def test_a_limit_a_section_and_a_post_count_on_a_signals_row(imported):
    table = rows(posts=("K3+000", "", "K3+500", ""), speeds=("-", "", "15km/h", "/"))
    table[2][6] = "1G"
    station, left_out = imported([HEAD, *table])
    (limit,) = station.all(SpeedLimit)
    assert (limit.from_m, limit.to_m, limit.speed_kmh) == pytest.approx((200, 500, 15), abs=0.1)
    assert station.sections["1G"].tracks == (limit.track,)
    assert (station.tracks[limit.track].kilometres, left_out) == (pytest.approx((3.3, 3.8), abs=0.001), [])


@pytest.mark.parametrize("posts", [("DK3+000", "IDK 3+800"), (3, 3.8), (3000, 3800), ("K3.0", "3+800")])
def test_posts_read_alike_however_they_are_written(imported, posts):
    station, _ = imported([HEAD, *rows(posts=(posts[0], "", "", posts[1]))])
    assert [km for track in station.tracks.values() for km in track.kilometres] == pytest.approx(
        [3, 3.3, 3.3, 3.8]
    )


@pytest.mark.parametrize(
    ("zone", "head"), [(39, HEAD), (20, HEAD), (0, [*HEAD[:3], "N(m)", "E(m)", *HEAD[5:]])]
)
def test_a_zones_prefix_and_other_headings_give_the_same_map(imported, zone, head):
    assert imported([head, *rows(zone=zone)])[0].features == imported([HEAD, *rows()])[0].features


def test_angles_are_packed_where_the_heading_says_so(imported):
    table = [
        ["线别", "类型", "名称", "纬度(度.分秒)", "经度(ddd.mmss)"],
        [1, "车挡", "A", 36.3, 116.15],
        [1, "车挡", "B", 36.3018, 116.15],
    ]
    (track,) = imported(table, crs=None)[0].tracks.values()
    assert [point[:2] for point in track.points] == [(116.25, 36.5), (116.25, 36.505)]


def test_titles_footers_struck_out_rows_and_other_sheets_are_named_and_a_second_table_is_read(imported):
    first, joint, signal, last = rows()
    main = [
        ["成果表"],
        HEAD,
        first,
        joint,
        struck(*signal[:2], "D9", *signal[3:6]),
        last,
        ["测量：甲", "", "", "日期：2027年1月"],
    ]
    station, left_out = imported(as_xlsx(main, [HEAD, signal], [["说明"]], hidden=[4]))
    assert (list(station.signals), len(station.tracks)) == (["D1"], 2)
    for text in (
        "成果表",
        "struck out and was not read: A: 1道",
        "测量：甲",
        "Sheet3 was not read",
        "Hidden cells were read",
    ):
        assert sum(text in line for line in left_out) == 1


def with_cell(table, row, column, value):
    table[row][column] = value
    return table


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            [HEAD, *rows(posts=("K3+000", "K3+900", "", "K3+800"))],
            "line 3: kilometre: K3.900 is 900 m on .* 300 m long",
        ),
        ([HEAD, *rows(posts=("K3+000", "", "", "K803+000"))], "line 5: kilometre: .* 800,000 m on"),
        ([HEAD, *rows(speeds=("", "", "", 15))], "line 5: speed: a limit runs from its row"),
        ([HEAD, *rows(speeds=("#N/A", "", "", ""))], "line 2: speed: is the spreadsheet error #N/A"),
        ([HEAD, *rows(zone=38)], "line 2: x, y: Y carries the zone number 38, whose meridian is 114"),
        ([[*HEAD[:7], "最高速度", "里程"], *rows()], "the column 最高速度 may hold speed limits"),
        ([[*HEAD[:7], "限速(m/s)", "里程"], *rows()], "must be in km/h"),
        (
            [[*HEAD[:7], "备注", "里程"], *rows(speeds=("限速5", "", "", ""))],
            "line 2: 限速5 is in a cell that is not read",
        ),
        ([[*HEAD[:3], "甲", "乙"], *rows()], "Line 1 has only line, type, name"),
        (as_xlsx([HEAD, *with_cell(rows(), 0, 7, *struck(15))]), "line 2: column H is struck out"),
    ],
    ids=range(10),
)
def test_what_could_change_a_limit_or_a_position_is_refused(imported, content, message):
    with pytest.raises(InputError, match=message):
        imported(content)
