"""A plan in the cab, against the true world."""

import pytest

from app.ground.office.requests import SendPlan, WithdrawPlan
from app.onboard.cycle.commands import ConfirmHook, EnterConsist, SignPlan
from app.plans.roads import Roads
from app.plans.sheet import read_sheet
from app.protocols.lamp import LampCode
from app.simulation.campaigns.hooks import HookCampaign
from app.simulation.events import CutLink, Detach, GiveLamp, SetRoute
from app.simulation.foreman import Foreman, tasks_for
from app.simulation.scenario import Standing
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from tests.support import Drive, clause

pytestmark = clause("VSTR 7.2.11")


def plan_of(text):
    return read_sheet(text, "").plan


def assignment(drive):
    return drive.outputs.duty.plan.assignment


def sign(drive):
    return drive.press(SignPlan(assignment(drive).serial, assignment(drive).revision))


def signed(text, *place, **more):
    standing = (Standing(track="3G", from_m=120, wagons=6, loaded=True),)
    drive = Drive.at(*(place or ("D3G", 858)), office=True, **({"standing": standing} | more))
    return sign(drive.order(SendPlan("5001", plan_of(text))))


def work(drive, text):
    foreman = Foreman(drive.world, tasks_for(plan_of(text).hooks, Roads(drive.world.station)))
    drive.simulation.work(foreman)
    return foreman


def listed(drive):
    return [(entry.track, round(entry.from_m), entry.wagons) for entry in drive.office.view().standing]


def test_a_coupling_is_in_doubt_until_the_tail_is_measured_and_is_then_ticked_with_its_time():
    drive = signed("3+4 4-4")
    foreman = work(drive, "3+4")
    drive.until(lambda: foreman.worked).wait(5)
    assert (drive.outputs.consist.wagons, drive.outputs.duty.doubt.wagons) == (0, 4)
    drive.until(lambda: assignment(drive).progress.ticks).wait(1)
    (tick,), consist = assignment(drive).progress.ticks, drive.outputs.consist
    assert (tick.by, tick.time_s) == ("movement", pytest.approx(drive.world.now_s - 1, abs=1.1))
    assert (consist.wagons, consist.loaded, consist.hoses, drive.outputs.duty.doubt) == (4, 4, 0, None)
    assert consist.length_m == pytest.approx(drive.world.train.wagons_m, abs=1)
    assert (listed(drive), max(drive.levels), drive.verdict.faults) == ([("3G", 177, 2)], Level.NONE, ())


def test_a_crew_that_leaves_without_the_wagons_is_not_ticked():
    drive = signed("3+4")
    foreman = work(drive, "3顶")
    drive.until(lambda: foreman.returned)
    assert (assignment(drive).progress.ticks, drive.outputs.duty.doubt, drive.outputs.consist.wagons) == (
        (),
        None,
        0,
    )


def test_a_wrong_count_is_not_ticked_and_the_drivers_entry_settles_it():
    drive = signed("3+4")
    foreman = work(drive, "3+3")
    drive.until(lambda: foreman.returned)
    assert (assignment(drive).progress.ticks, Notice.CONFIRM_HOOK in drive.verdict.notices) == ((), True)
    drive.wait(1).press(EnterConsist(drive.simulation.true_consist())).wait(1)
    assert (assignment(drive).progress.ticks[0].by, listed(drive)) == ("driver", [("3G", 163, 3)])


def test_while_a_change_is_in_doubt_the_longer_end_and_the_weaker_brakes_both_count():
    def permitted(**consist):
        return Drive.at("4G", 700, standing=(), **consist).simulation.onboard.supervisor.permitted_ahead(
            [0, 150, 290]
        )

    drive = signed("4-10", "4G", 700, standing=(), wagons=10, loaded=10, hoses=10).wait(1)
    before, after = permitted(wagons=10, loaded=10, hoses=10), permitted()
    both = drive.simulation.onboard.supervisor.permitted_ahead([0, 150, 290])
    assert (drive.outputs.duty.doubt.wagons, both) == (
        0,
        pytest.approx(list(map(min, before, after)), abs=0.05),
    )
    assert both[2] == 0 < after[2]


def test_wagons_just_coupled_are_not_pushed_past_the_signal_beyond_them():
    standing = (Standing(track="4G", from_m=900, wagons=8, stored=False),)
    drive = signed("4+8", "4G", 880, standing=standing).up_to(2, notch=1)
    drive.until(lambda: drive.world.train.wagons).park().by("reckless").to_a_stand().wait(20)
    assert (drive.judge.overruns, drive.hazard.distance_m < 40) == ([], True)


@clause("VSTR 7.2.8")
def test_the_driver_confirms_a_hook_once_and_the_consist_and_the_list_follow():
    drive = signed("4-2 4-1", "4G", 300, standing=(), wagons=5, loaded=5, hoses=5).happen(Detach(wagons=2))
    drive.press(ConfirmHook(0), ConfirmHook(0)).wait(1)
    assert (
        len(assignment(drive).progress.ticks),
        drive.outputs.consist.wagons,
        drive.outputs.consist.hoses,
    ) == (1, 3, 3)
    assert listed(drive) == [("4G", 352, 2)]
    drive.happen(GiveLamp(code=LampCode.PLAN_FINISHED), then_s=1.5)
    assert (assignment(drive).progress.ticks[1].by, Notice.PLAN_FINISHED in drive.notices) == (
        "shunter",
        True,
    )
    assert "was finished in 0:0" in str(drive.office.view().trail[-1].text)


def test_nothing_is_ticked_or_doubted_before_the_driver_has_signed():
    drive = Drive.at("4G", 300, wagons=5, office=True).order(SendPlan("5001", plan_of("4-2")))
    drive.press(ConfirmHook(0), SignPlan(assignment(drive).serial, 2))
    assert (assignment(drive).progress.signed_revision, drive.outputs.duty.doubt) == (0, None)
    assert {Notice.PLAN_RECEIVED, Notice.REFUSED_PLAN} <= drive.notices


def test_a_revision_that_crosses_with_the_hook_it_changes_cannot_be_signed_and_is_alarmed():
    drive = signed("4-2 5-1", "4G", 300, standing=(), wagons=5).wait(1).happen(CutLink(link="radio"))
    drive.press(ConfirmHook(0)).order(SendPlan("5001", plan_of("4-3 5-1"), (assignment(drive).serial, 1)))
    sign(drive.happen(CutLink(link="radio", cut=False), then_s=1.5))
    assert (assignment(drive).is_signed, drive.outputs.consist.wagons) == (False, 3)
    assert "Locomotive 5001 has done a hook that the revision changes. Revise again." in drive.alarms
    drive.order(SendPlan("5001", plan_of("4-2 5-2"), (assignment(drive).serial, 2)))
    assert assignment(sign(drive)).is_signed


def test_a_doubt_outlasts_the_withdrawal_of_its_plan():
    drive = signed("4-2", "4G", 300, standing=(), wagons=5).wait(1).order(WithdrawPlan("5001"))
    assert (
        drive.outputs.duty.plan,
        drive.outputs.duty.doubt.wagons,
        Notice.PLAN_WITHDRAWN in drive.notices,
    ) == (None, 3, True)


@pytest.mark.parametrize(
    ("place", "start", "end", "warned"),
    [
        (("D3G", 858), "D3", "D13", True),
        (("D3G", 858), "D3", "D15", False),
        (("D3G", 858), "D3", "D7", False),
        (("4G", 60, "against"), "D13", "D3", False),
    ],
    ids=["another road", "the hook's road", "part of the way", "drawing out"],
)
def test_a_route_that_does_not_lead_to_the_next_hook_is_warned_of(place, start, end, warned):
    drive = signed("5+2", *place).happen(SetRoute(start=start, end=end), then_s=5)
    assert not drive.simulation.refusals
    assert (Notice.WRONG_ROUTE in drive.verdict.notices, any("does not lead" in a for a in drive.alarms)) == (
        warned,
        warned,
    )


def test_a_run_of_the_campaign_ticks_every_hook_and_none_wrongly():
    result = HookCampaign(seed=1).run_one(1)
    assert (result.automatic, result.wrong, result.unfinished, result.overruns) == (result.hooks, 0, False, 0)
