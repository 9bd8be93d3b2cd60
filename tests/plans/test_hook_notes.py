"""What a plan's notes forbid, and whether the consist is in the plan's road."""

import pytest

from app.plans.hook_notes import forbidden_by
from app.plans.plan import Handling, Hook, Tick
from app.plans.road_check import RoadCheck
from app.plans.roads import Roads
from app.plans.route_check import RouteCheck
from app.protocols.lamp import LampCode
from app.rolling_stock.consist import End
from app.simulation.events import GiveLamp
from app.station.features import StandingWagons
from app.station.position import Direction, Position
from app.supervision.notices import Notice
from tests.support import Drive, clause


@pytest.mark.parametrize(
    ("note", "forbidden"),
    [
        ("(15)", (15, False)),
        ("（１５）禁溜", (15, True)),
        ("限速10 (25 km/h)", (10, False)),
        ("禁止溜放", (None, True)),
        ("送禁溜线 (2) 限5辆", (None, False)),
        ("限速：15 不准溜放", (15, True)),
        ("限速:10km/h，不得溜放", (10, True)),
        ("15km/h", (15, False)),
        ("不超过7.5公里/小时", (7, False)),
        ("限速十五", (15, False)),
        ("限速五公里", (5, False)),
        ("限速2", (3, False)),
        ("do not kick, max 10", (10, True)),
        ("不超过三辆 限15 m 限高4.8", (None, False)),
    ],
)
def test_a_note_gives_a_speed_or_forbids_kicking(note, forbidden):
    assert forbidden_by((), Hook("5", "+", 3, note)) == forbidden


@pytest.mark.parametrize(("left_at", "forbidden"), [(End.REAR, (10, True)), (End.FRONT, (None, False))])
def test_a_note_outlasts_wagons_that_are_left_from_the_other_end(left_at, forbidden):
    ticks = [
        Tick(Hook("3", "+", 2, "(10) 禁溜"), 0, "driver", Handling("3G", 0, 1, 2, 28, True, end=End.FRONT)),
        Tick(Hook("3", "-", 5), 0, "driver", Handling("3G", 0, 1, -5, 70, True, end=left_at)),
    ]
    assert forbidden_by(ticks, None) == forbidden


def test_the_note_of_a_coupling_holds_until_those_wagons_have_been_left():
    hooks = (
        Hook("4", "+", 2),
        Hook("5", "+", 3, "(15)"),
        Hook("6", "-", 2, "(10)"),
        Hook("7", "-", 1),
        Hook("8", "-", 2),
    )
    ticks = [Tick(hook, 0, "driver") for hook in hooks]
    assert [forbidden_by(ticks[:done], hooks[done]).above_kmh for done in range(5)] == [
        None,
        15,
        10,
        15,
        None,
    ]


def test_the_cab_supervises_a_notes_speed_and_refuses_a_kick():
    drive = Drive.at("D3G", 100, plan=("5道+3 (15)禁溜",))
    assert drive.permitted_kmh == pytest.approx(15)
    drive.happen(GiveLamp(code=LampCode.KICK))
    assert (drive.permitted_kmh, Notice.NO_KICKING in drive.verdict.notices) == (pytest.approx(5), True)


@clause("VSTR 7.4.4")
def test_running_on_into_another_road_is_wrong_but_backing_out_and_drawing_out_are_not(yard):
    check, road = RoadCheck(yard, RouteCheck(yard)), Roads(yard).find("5道")
    cut = StandingWagons(name="6G", track="6G", from_m=300, to_m=340, wagons=3)

    def is_wrong(track, offset_m, sense):
        return check.is_wrong(Position(track, offset_m, Direction(sense)), End(sense), road, [cut])

    assert [is_wrong("D3G", 800, 1), is_wrong("6G", 50, 1), is_wrong("6G", 50, -1)] == [False, True, False]
    assert [is_wrong("D3G", 800, -1), is_wrong("6G", 50, 1), is_wrong("6G", 280, 1)] == [False, False, True]
