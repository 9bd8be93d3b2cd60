import pytest

from app.plans.checks import problems_in
from app.plans.makeup import Makeup, usual_vehicle
from app.plans.plan import Handling
from app.plans.revisions import compare
from app.plans.roads import Roads
from app.plans.sheet import read_sheet
from app.plans.standing import after_handling
from app.rolling_stock.consist import Consist, End, Load
from app.station.features import Joint, Section, StandingWagons
from station_maps import TRAINING_YARD
from tests.supervision.parts.bench import station_of
from tests.support import clause

pytestmark = clause("VSTR 7.2.5")


def hooks(text):
    return read_sheet(text, "").plan.hooks


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("5", "5道"),
        ("５道", "5道"),
        ("05", "5道"),
        ("5g", "5道"),
        ("Ⅰ", "I道"),
        ("1", "I道"),
        ("II", "2道"),
        ("牵1", "牵1"),
    ],
)
def test_a_track_is_found_however_it_is_spelt(yard, name, label):
    assert Roads(yard).find(name).label == label


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("5+12 3-4 4-8", []),
        ("5+全 3-全 7+ 3-40", []),
        ("5+2 9-2", [(1, "There is no track 9.", True)]),
        ("5+2 3-1 4-2", [(2, "It detaches 2 wagons, but only 1 are held.", True)]),
        ("5+12 3-12 3+13", [(2, "Only 12 wagons are listed on 3道, not 13.", False)]),
        ("7+20 货1-1", [(1, "The consist is 305 m long, and 货1 only 250 m.", False)]),
        ("7+20 货1-14", [(1, "257 m of wagons would stand on 货1, which is 250 m long.", True)]),
    ],
)
def test_a_plan_is_worked_through_on_paper(yard, text, expected):
    problems = problems_in(
        hooks(text.replace(" ", "\n")), Roads(yard), yard.all(StandingWagons), Consist(), 18.8
    )
    assert [(hook, str(said), fatal) for hook, said, fatal in problems] == expected


def test_the_command_checks_a_sheet_against_a_map(cli, tmp_path):
    (tmp_path / "plan.txt").write_text("3-2", encoding="utf-8")
    results = [cli("plan", tmp_path / "plan.txt", "--map", TRAINING_YARD, "--wagons", n) for n in (2, 1)]
    assert [result.exit_code for result in results] == [0, 1]
    assert "hook 1: error: It detaches 2 wagons" in results[1].stderr


def test_a_revision_shows_what_was_struck_out_and_what_is_new():
    lines = compare(hooks("5+4 3-2 4-2"), hooks("5+4 3-1 6-1 4-2"))
    assert [(line.number, str(line.hook), line.change) for line in lines] == [
        (1, "5 +4", ""),
        (None, "3 -2", "struck"),
        (2, "3 -1", "added"),
        (3, "6 -1", "added"),
        (4, "4 -2", ""),
    ]


@pytest.mark.parametrize(
    ("handling", "left"),
    [
        (Handling("5G", 100, 1, 3, 45, True), [(145, 160, 1), (200, 228, 2)]),
        (Handling("5G", 100, 1, 5, 74, True), [(214, 228, 1)]),
        (Handling("5G", 228, -1, 3, 43, True), [(100, 145, 3)]),
        (Handling("5G", 70, 1, -2, 30, True), [(70, 100, 2), (100, 160, 4), (200, 228, 2)]),
    ],
)
def test_the_list_of_standing_wagons_follows_a_hook_from_either_end(yard, handling, left):
    standing = [
        StandingWagons(name="5", track="5G", from_m=from_m, to_m=to_m, wagons=wagons)
        for from_m, to_m, wagons in ((100, 160, 4), (200, 228, 2))
    ]
    assert (
        sorted((e.from_m, e.to_m, e.wagons) for e in after_handling(Roads(yard), standing, handling)) == left
    )


def test_detaching_takes_off_the_outer_wagons_with_their_mass_and_hoses():
    entered = Consist(
        wagons=2, loaded=0, hoses=2, mass_t=46, length_m=28, wagons_at=End.REAR, load=Load.GASES
    )
    five = (
        Makeup(Consist())
        .as_entered(entered)
        .coupled((usual_vehicle(loaded=True, length_m=12),) * 3, End.REAR)
    )
    assert (five.consist.wagons, five.consist.loaded, five.consist.hoses, five.consist.length_m) == (
        5,
        3,
        2,
        64,
    )
    assert five.detached(3).consist == entered
    assert five.detached(5).consist == Consist(wagons_at=End.REAR)


def test_a_road_is_measured_from_the_same_end_whichever_of_its_tracks_is_asked_for_first():
    station = station_of(
        {"A": 100, "B": 300, "C": 200},
        Joint(name="AB", ends=("A:end", "B:end")),
        Joint(name="BC", ends=("B:start", "C:start")),
        Section(name="1G", tracks=("A", "B", "C")),
    )
    places = {Roads(station).through(track).position(250)[:2] for track in "ABC"}
    assert places == {Roads(station).find("1G").position(250)[:2]} == {("B", 50)}
