"""The first cause of an intervention, against what the simulator knows to be true."""

import csv
import io
import json

import pytest

from app.analysis.archive import Archive
from app.analysis.causes import Fall, Origin, Unheeded
from app.analysis.first_cause import explain
from app.analysis.history import History
from app.analysis.interventions import episodes
from app.analysis.search import Query, search
from app.plans.place_names import is_id
from app.protocols.orders import TemporaryLimit
from app.recording.database import Keyring
from app.recording.periods import EVER
from app.service.record_keys import keyring_for
from app.simulation.campaigns.faults.campaign import FaultCampaign
from app.simulation.events import CloseSignal, CutLink, InjectFault, SetRoute
from app.simulation.faults.catalogue import Fault
from app.simulation.scenario import Crew, Scenario, Start, Wagons
from app.simulation.world.desk import Desk
from app.station.map_file import load_map
from app.station.position import Span
from app.supervision.notices import Notice
from app.units import to_kmh
from station_maps import TRAINING_YARD
from tests.analysis.explained_runs import Outcome, judged_run, recorded, run_at_a_nameless_buffer_stop
from tests.formats.test_stored_files import V1
from tests.support import clause
from tests.ui.reading import SOURCE_ID

# A short run of seed 2 in which the fault has a part, when to end it, and the first cause that is given.
# No alarm shows the faults that leave a late driver, who did run above the dial.
BRINGS_ONE = {
    Fault.PLACE_FROZEN: (12, 17, Origin.SENSOR),
    Fault.EPOCH_REPEATED: (0, 11, Origin.SENSOR),
    Fault.SPEED_ZERO: (12, 19, Origin.SENSOR),
    Fault.SPEED_ZERO_WHEN_LOW: (12, 15, Origin.SENSOR),
    Fault.SPEED_WILD: (12, 15, Origin.SENSOR),
    Fault.BASE_SHIFTED: (3, 15, Origin.SENSOR),
    Fault.BIAS: (0, 14, Origin.SENSOR),
    Fault.OUTAGE: (0, 11, Origin.SENSOR),
    Fault.FALSE_RTK: (3, 15, Origin.SENSOR),
    Fault.WHEEL_1_DEAD: (12, 20, Origin.SENSOR),
    Fault.WHEEL_2_DEAD: (12, 20, Origin.SENSOR),
    Fault.WHEELS_DEAD: (3, 15, Origin.SENSOR),
    Fault.WHEEL_1_REVERSED: (3, 9, Origin.POSITION),
    Fault.WHEEL_2_REVERSED: (3, 16, Origin.SENSOR),
    Fault.WHEELS_REVERSED: (3, 9, Origin.POSITION),
    Fault.WHEEL_1_MISCOUNTS: (5, 18, Origin.SENSOR),
    Fault.WHEEL_2_MISCOUNTS: (5, 18, Origin.SENSOR),
    Fault.WHEELS_MISCOUNT: (5, 18, Origin.SENSOR),
    Fault.TAX_MISCOUNTS: (9, 17, Origin.SENSOR),
    Fault.LINK_FLAPS: (3, 41, Origin.LINK),
    Fault.SHOWS_OCCUPIED: (15, 24, Origin.LATE_DRIVER),
    Fault.COCK_CLOSED: (0, 19, Origin.BRAKES),
    Fault.WRONG_COUNT: (0, 13, Origin.LATE_DRIVER),
    Fault.WRONG_LENGTH: (0, 16, Origin.ACCELERATION),
    Fault.WRONG_END: (8, 11, Origin.POSITION),
    Fault.WRONG_HOSES: (12, 22, Origin.BRAKES),
    Fault.WRONG_LOAD: (21, 16, Origin.BRAKES),
    Fault.WRONG_DIRECTION: (3, 11, Origin.POSITION),
    Fault.WRONG_PLACE: (0, 12, Origin.SENSOR),
}
# These only raise an alarm, or are tolerated, or need a long run. The benchmark has them all.
BRINGS_NONE_SOON = {
    Fault.CLOCK_STEP,
    Fault.LAST_SENTENCE_LATE,
    Fault.GST_SLOW,
    Fault.TAX_SILENT,
    Fault.TAX_FROZEN,
    Fault.TAX_ZERO,
    Fault.LAMP_STUCK,
    Fault.SHOWS_CLEAR,
    Fault.BRAKES_WEAK,
    Fault.PIPE_500,
    Fault.WRONG_TRACK,
    Fault.NOT_ENTERED_AGAIN,
}
ON_THE_LEAD = Start(track="D3G", offset_m=100)


def explained(*folders, keys=None):
    with Archive(folders, keys or Keyring()) as archive:
        return [
            explain(archive, one.hardest) for one in episodes(History(archive, EVER).events("intervention"))
        ]


def driven(folder, then):
    """At 20 km/h, far from any target, `then` happens once."""
    pending = [then]

    def drive(simulation):
        fast = to_kmh(simulation.world.train.speed_mps) > 20
        simulation.hand_over(None)
        if simulation.world.now_s > 4:
            simulation.world.desk = Desk(handle=1, notch=0 if fast else 6)
        if fast and pending:
            pending.pop()(simulation)

    scenario = Scenario(start=ON_THE_LEAD, standing=(), crew=Crew(driver="absent"))
    return explained(recorded(load_map(TRAINING_YARD), scenario, folder, drive))[-1]


@pytest.mark.parametrize("fault", BRINGS_ONE)
def test_each_fault_that_brings_an_intervention_is_named_or_else_nobody_is_blamed_falsely(fault):
    number, until_s, expected = BRINGS_ONE[fault]
    judged = judged_run(FaultCampaign(TRAINING_YARD, 2, [fault], pairs=False), number, until_s=until_s)
    assert [one for one in judged if one.outcome not in (Outcome.TRUE, Outcome.HIDDEN)] == []
    its = [one for one in judged if fault in one.truth.faults][-1]
    assert its.told.origin is expected


def test_no_fault_of_the_catalogue_is_forgotten():
    assert sorted([*BRINGS_ONE, *BRINGS_NONE_SOON]) == sorted(Fault)


@clause("VSTR 7.6.2")
def test_a_signal_that_closes_in_the_drivers_face_comes_first(tmp_path):
    campaign = FaultCampaign(TRAINING_YARD, 2, [Fault.GST_SLOW], pairs=False)
    closed = next(one for one in judged_run(campaign, 10, tmp_path) if one.truth.signals)
    told, signal = closed.told, closed.told.subject
    assert (told.origin, signal in closed.truth.signals, closed.truth.driver) == (
        Origin.SIGNAL_CLOSED,
        True,
        False,
    )
    assert [type(step.what).__name__ for step in told.steps][-3:] == ["Event", "Fall", "Event"]
    assert (told.steps[0].what.name, told.steps[-1].what.kind) == (f"signal {signal}", "intervention")


def test_a_limit_that_is_set_under_the_wheels_comes_first(tmp_path):
    limit = TemporaryLimit(serial=1, name="牵1", spans=(Span("D3G", 0, 600),), speed_kmh=5)
    told = driven(tmp_path, lambda simulation: simulation.impose(limit))
    fall = told.steps[0].what
    assert (told.origin, told.subject, type(fall), round(fall.to_kmh)) == (
        Origin.LIMIT_CHANGED,
        "牵1",
        Fall,
        5,
    )


def test_an_alarm_that_nobody_answers_is_put_down_to_its_fault(tmp_path):
    told = driven(tmp_path, lambda simulation: simulation.happen(CutLink(link="lamp")))
    assert (told.origin, told.subject) == (Origin.LINK, Notice.LAMP_LINK_LOST)
    assert told.steps[-1].time_s - told.steps[0].time_s == pytest.approx(7, abs=0.2)


@pytest.mark.parametrize(("whose", "powering"), [("*", True), ("ground-*", None)])
def test_a_late_driver_is_named_from_either_record(story, whose, powering):
    (told,) = explained(*story.folder.glob(f"data/{whose}"), keys=keyring_for([story.folder]))
    (late,) = (step.what for step in told.steps if isinstance(step.what, Unheeded))
    assert (told.origin, late.powering, late.seconds > 1) == (Origin.LATE_DRIVER, powering, True)


def test_a_record_of_version_1_is_explained_from_its_cycles():
    (told,) = explained(V1 / "record.sqlite")  # its scenario has the shunter order a stop
    assert (told.origin, told.steps[0].what.name) == (Origin.ORDER, "停车")


def test_reports_exports_and_searches_use_the_railways_names(niehl, cli, tmp_path):
    run_at_a_nameless_buffer_stop(niehl, tmp_path)
    asked = (
        ["report"],
        ["report", "--json"],
        ["export"],
        ["export", "--table", "positions"],
        ["export", "--format", "geojson"],
    )
    for command, *options in asked:
        assert (options, SOURCE_ID.findall(cli("records", command, tmp_path, *options).stdout)) == (
            options,
            [],
        )
    report = json.loads(cli("records", "report", tmp_path, "--json", "--ids").stdout)
    one = report["interventions"][-1]
    assert (one["first_cause"], is_id(one["track"]), is_id(one["place"])) == ("late_driver", True, False)
    rows = list(
        csv.DictReader(io.StringIO(cli("records", "export", tmp_path, "--kind", "intervention").stdout))
    )
    with Archive([tmp_path], Keyring()) as archive:
        assert search(archive, Query(kinds=["intervention"], place=rows[-1]["track"]))


@pytest.mark.parametrize(("run", "at_s", "origin"), [(62, 46, Origin.BRAKES), (135, 20, Origin.SENSOR)])
def test_a_fault_that_lowers_a_distant_stops_curve_comes_before_the_driver(run, at_s, origin):
    judged = judged_run(FaultCampaign(TRAINING_YARD, 117), run, until_s=at_s + 1)
    assert {(one.told.origin, one.outcome) for one in judged if one.at_s > at_s - 1} == {
        (origin, Outcome.TRUE)
    }


@pytest.mark.long
@pytest.mark.parametrize(
    ("seed", "run", "at_s", "origin"),
    [
        (118, 64, 24.3, Origin.ALLOWANCE),  # the receiver's speed had failed, and that changed nothing
        (118, 40, 72.4, Origin.LATE_DRIVER),  # nor did a track circuit that showed clear
        (118, 112, 23.9, Origin.LATE_DRIVER),  # the wagons' true end set the dial
        (118, 48, 106.4, Origin.CONSIST),  # too many had been entered
        (7, 86, 47.8, Origin.CONSIST),  # the entry from before a coupling set the dial
        (119, 55, 12.9, Origin.ACCELERATION),  # two empty wagons hardly slow a locomotive
        (121, 171, 19.5, Origin.CONSIST),  # twice the wagons had been entered, from the start
        (120, 65, 12.3, Origin.SENSOR),  # the wheels were reversed, and no receiver could say so
    ],
)
def test_a_fault_is_the_cause_only_if_it_changed_the_dial_or_the_speed(seed, run, at_s, origin):
    judged = judged_run(FaultCampaign(TRAINING_YARD, seed), run, until_s=at_s + 5)
    one = min(judged, key=lambda each: abs(each.at_s - at_s))
    assert (one.told.origin, one.outcome) == (origin, Outcome.TRUE)


@pytest.mark.long
def test_wagons_entered_at_the_wrong_end_are_the_cause_even_before_the_alarm_finds_them(tmp_path):
    judged = judged_run(FaultCampaign(TRAINING_YARD, 119), 235, tmp_path)
    entry, *_, brake, alarm = (step.what for step in judged[0].told.steps)
    assert (entry.name, brake.at_s, alarm.name) == ("consist", judged[0].at_s, Notice.CONSIST_END)
    assert {(one.told.subject, one.outcome) for one in judged} == {(Notice.CONSIST_END, Outcome.TRUE)}


def test_where_both_the_end_and_the_length_are_doubted_afterwards_both_are_named(cli, tmp_path):
    (tmp_path / "many.toml").write_text(
        """version = 1
        duration_s = 60
        start = { track = "D3G", offset_m = 640, facing = "along" }
        consist = { wagons = 8, loaded = 8, hoses = 8, end = "front" }
        crew = { driver = "late", handle = "forward", notch = 4, tries_brakes = true }
        events = [{ do = "route", start = "D3", end = "D7" }, { do = "fault", fault = "wrong_count", size = 4 }]"""
    )
    cli("simulate", tmp_path / "many.toml", "--record", tmp_path / "record")
    first = explained(tmp_path / "record", keys=keyring_for([tmp_path / "record"]))[0]
    assert (first.reason.faults, first.subjects) == ((), (Notice.CONSIST_END, Notice.CONSIST_LENGTH))


def test_dead_wheel_sensors_do_not_clear_a_reckless_driver_and_are_among_the_steps(tmp_path):
    scenario = Scenario(
        start=Start(track="D3G", offset_m=640),
        consist=Wagons(wagons=8, loaded=8, hoses=8),
        crew=Crew(driver="reckless", notch=4, tries_brakes=True),
        events=(SetRoute(start="D3", end="D7"), InjectFault(at_s=12, fault=Fault.WHEELS_DEAD)),
    )
    told = explained(recorded(load_map(TRAINING_YARD), scenario, tmp_path))[-1]
    assert told.origin is Origin.LATE_DRIVER
    assert {step.what.name for step in told.steps[:2]} == {Notice.WHEEL_1_FAULT, Notice.WHEEL_2_FAULT}
    assert told._replace(subject=Notice.WHEEL_2_FAULT).subjects == (
        Notice.WHEEL_1_FAULT,
        Notice.WHEEL_2_FAULT,
    )


def test_a_careful_driver_with_dead_wheel_sensors_is_not_said_to_have_run_above_the_dial(tmp_path):
    scenario = Scenario(
        start=Start(track="D3G", offset_m=640),
        consist=Wagons(wagons=8, loaded=8, hoses=8),
        crew=Crew(driver="careful", tries_brakes=True),
        events=(SetRoute(start="D3", end="D7"), InjectFault(at_s=25, fault=Fault.WHEELS_DEAD)),
    )
    told = explained(recorded(load_map(TRAINING_YARD), scenario, tmp_path))[0]
    warned = [step.what.is_over for step in told.steps if isinstance(step.what, Unheeded)]
    assert (told.origin, warned) == (Origin.SENSOR, [False])


def test_a_signal_that_closes_as_a_sleeping_driver_moves_off_does_not_clear_him(tmp_path):
    scenario = Scenario(
        start=Start(track="D3G", offset_m=785),
        consist=Wagons(wagons=4, loaded=4, hoses=4),
        crew=Crew(driver="asleep", notch=4),
        events=(SetRoute(start="D3", end="D15"), CloseSignal(at_s=3, signal="D3")),
    )
    told = explained(recorded(load_map(TRAINING_YARD), scenario, tmp_path))[-1]
    assert (told.origin, told.reason.target.name) == (Origin.LATE_DRIVER, "D3")
