"""Two hosts that have worked apart, clocks that step, and a ledger that must fit its message."""

from random import Random

import msgspec
import pytest
from msgspec.structs import replace

from app.ground.office import size_limits
from app.ground.office.ledger import LIFTINGS_KEPT, Admission, Ledger, Lifting, Received
from app.ground.office.office import Office
from app.ground.office.requests import (
    Admit,
    EndLeave,
    EnterStanding,
    FirstAdministrator,
    GrantLeave,
    Lift,
    LogIn,
    RemoveStanding,
    RemoveUser,
    SendPlan,
    SetLimit,
    SetStop,
    SetUser,
    SignOff,
)
from app.ground.office.view import Card
from app.ground.program.config import MAX_LOCOMOTIVES
from app.network.users import Role
from app.plans.plan import MAX_HOOKS, MAX_TEXT, Handling, Hook, Plan, Progress, Tick
from app.protocols.mirror import Mirror
from app.protocols.orders import Compliance, LeaveKind, Restrictions, ShunterStop
from app.protocols.plan_feed import SentSheet
from tests.ground.test_office import PASSWORD, REPORT, SOUND, Ground
from tests.support import clause

pytestmark = clause("VSTR 8.1.1.4")

LEAVE = GrantLeave("5001", LeaveKind.BEYOND_LIMIT, "S站界", 10)
PLANS = [Plan(number=str(n), hooks=(Hook("5", "+", n), Hook("4", "-", n))) for n in (1, 2)]


def host(yard, life, ledger=None):
    ground = Ground(yard)
    ground.office, ground.token = Office(yard, ledger or Ledger.opening(yard), life=life), f"at host {life}"
    ground.office.start(ground.time_s)
    ground.hear()
    return ground


@pytest.fixture
def hosts(yard):
    """With the same ledger, and then cut off from each other."""
    a = host(yard, 1).do(
        FirstAdministrator("Admin", PASSWORD),
        SetUser("乙", Role.OPERATOR, PASSWORD),
        Admit("5001"),
        SetStop("4", 100),
    )
    return a, host(yard, 2, a.office.ledger).do(LogIn("Admin", PASSWORD))


def healed(master, standby):
    master.office.compare(master.time_s, standby.office.ledger, 0, follows=False, leads=True)
    standby.office.compare(master.time_s, master.office.ledger, 0, follows=True, leads=False)
    assert standby.office.ledger == master.office.ledger
    return master.office.ledger


def checks(ledger):
    return [str(check.text) for check in ledger.checks]


@pytest.mark.parametrize("master", [0, 1])
def test_what_each_host_did_alone_is_all_kept_whichever_is_master(hosts, master):
    a, b = hosts
    a.do(
        Lift(a.office.ledger.stops[0].serial), SetStop("5", 50), SendPlan("5001", PLANS[0]), RemoveUser("乙")
    )
    b.do(
        SetStop("6", 50),
        SetLimit("6", 10),
        EnterStanding("3", 100, 2, 28, False),
        SetUser("丙", Role.OPERATOR, PASSWORD),
    )
    ledger = healed(hosts[master], hosts[1 - master])
    assert sorted(one.name for one in (*ledger.stops, *ledger.limits)) == ["5道 50 m", "6道", "6道 50 m"]
    assert (ledger.postings["5001"].assignment.plan, ledger.standing[-1].name) == (PLANS[0], "3道")
    assert (sorted(ledger.users), checks(ledger), ledger.liftings[0].by) == (["admin", "丙"], [], "Admin")
    trail = [str(entry.text) for entry in ledger.trail]
    assert {"Lifted the protection stop on 4道 100 m.", "Set 10 km/h on 6道. "} <= set(trail)


def test_decisions_that_clash_take_the_safer_side_and_are_shown(hosts):
    a, b = hosts
    wagons = a.office.ledger.standing[0]
    a.do(RemoveStanding(wagons), SendPlan("5001", PLANS[0]), SetUser("乙", Role.MAINTAINER))
    b.do(EnterStanding("3", 100, 2, 28, False), SendPlan("5001", PLANS[1]), LEAVE, RemoveUser("乙"))
    ledger = healed(a, b)
    posting = ledger.postings["5001"]
    assert (wagons in ledger.standing, posting.assignment.plan, posting.grant, list(ledger.users)) == (
        True,
        PLANS[0],
        None,
        ["admin"],
    )
    assert checks(ledger) == [
        "The two ground hosts gave locomotive 5001 different plans: 1 and 2. Check it.",
        "The two ground hosts gave locomotive 5001 different leave. Check it.",
        "The two ground hosts listed different wagons on 3道, 5G. Both lists are kept: check them.",
        "The two ground hosts both changed user 乙. Check that user.",
    ]
    a.hear()
    assert set(checks(ledger)) <= {str(alarm.text) for alarm in a.view().alarms}


def test_a_locomotive_that_one_host_signed_off_while_the_other_worked_it_stays_admitted(hosts):
    a, b = hosts
    ledger = healed(a.do(SignOff("5001")), b.do(SendPlan("5001", PLANS[0])))
    assert (ledger.postings["5001"].assignment.plan, len(ledger.checks)) == (PLANS[0], 1)


def test_a_hook_that_both_hosts_heard_of_lists_its_wagons_once(yard, hosts):
    a = hosts[0].do(SendPlan("5001", Plan(number="1", hooks=(Hook("3", "顶"), Hook("4", "顶")))))
    b, sent = host(yard, 3, a.office.ledger), a.office.ledger.postings["5001"].assignment
    tick = Tick(sent.plan.hooks[0], 0, "driver", Handling("3G", 100, 1, -2, 28, False))
    done = Compliance(Progress(sent.serial, 1, 0, (tick,)))
    for ground in (a, b):
        ground.hear(compliance=done)
    healed(a, b)
    a.hear(compliance=done)
    assert (
        [entry.wagons for entry in a.office.ledger.standing if entry.track == "3G"],
        a.office.ledger.checks,
    ) == ([2], ())


def test_a_lost_ledger_holds_every_cab_and_keeps_the_first_form_shut_until_the_partner_is_heard(yard, hosts):
    fresh = host(yard, 3)
    fresh.hear(compliance=Compliance(admitted=True))
    assert (fresh.view().has_users, fresh.office.orders(0, "5001").incomplete) == (True, True)
    assert fresh.ask(FirstAdministrator("Nobody", PASSWORD))[0] == "refused"
    ledger = healed(fresh, hosts[0])
    assert (ledger.was_lost, len(ledger.stops), sorted(ledger.users), len(ledger.checks)) == (
        False,
        1,
        ["admin", "乙"],
        1,
    )


def test_a_cab_that_was_away_is_told_of_an_old_lifting_and_gives_back_only_what_was_never_lifted(hosts):
    ground = hosts[0]
    (stop,) = ground.office.ledger.stops
    ground.do(Lift(stop.serial))
    later = tuple(Lifting(n, "乙", 0) for n in range(LIFTINGS_KEPT - 1))
    ground.office.amend(replace(ground.office.ledger, liftings=ground.office.ledger.liftings + later))
    assert stop.serial not in ground.office.orders(0, "5001").lifted
    unknown = replace(stop, serial=10**9)
    ground.hear(compliance=Compliance(unlisted=Restrictions(stops=(stop, unknown))))
    orders = ground.office.orders(0, "5001")
    assert (orders.stops, stop.serial in orders.lifted) == ((unknown,), True)
    assert "has given it back" in str(ground.view().alarms[-1].text)


def lock_out(ground, name):
    for _ in range(5):
        ground.ask(LogIn(name, "not the password"), "another desk")


@clause("VSTR 8.9.5")
def test_a_lock_out_ends_the_open_log_in_and_the_lock_does_not_return_at_a_start(yard, hosts):
    lock_out(ground := hosts[0], "Admin")
    assert (ground.view().user, ground.ask(SetStop("5", 50))[0]) == (None, "refused")
    ground.time_s += 15 * 60
    ground.hear()
    assert host(yard, 3, ground.office.ledger).ask(LogIn("Admin", PASSWORD))[0] == "done"


@pytest.mark.parametrize("step_s", [-86_400, 86_400])
def test_leave_a_lock_out_and_a_log_in_keep_their_length_when_the_clock_steps(hosts, step_s):
    lock_out(ground := hosts[0].do(LEAVE), "乙")
    ground.office.follow_clock(step_s)
    ground.time_s += step_s + 60
    assert (ground.office.orders(ground.time_s, "5001").leave.remaining_s, ground.view().user.name) == (
        540,
        "Admin",
    )
    assert "14 more minutes" in ground.ask(LogIn("乙", PASSWORD), "another desk")[1]


@pytest.mark.parametrize("step_s", [-86_400, 86_400])
def test_a_start_with_no_partner_ends_leave_and_keeps_a_lock_out_whatever_the_clock_says(yard, hosts, step_s):
    lock_out(ground := hosts[0].do(LEAVE), "乙")
    ground.office, ground.time_s = Office(yard, ground.office.ledger), ground.time_s + step_s
    ground.office.start(ground.time_s)
    assert ground.office.orders(ground.time_s, "5001").leave is None
    assert "15 more minutes" in ground.ask(LogIn("乙", PASSWORD), "another desk")[1]


def test_leave_that_one_host_ended_stays_ended(hosts):
    a, b = hosts
    healed(a.do(LEAVE), b)
    b.do(LogIn("Admin", PASSWORD), EndLeave("5001")).hear()
    healed(a.do(SendPlan("5001", PLANS[0])), b)
    assert a.office.orders(a.time_s, "5001").leave is None


def test_a_lock_out_on_the_standby_outlasts_the_merge(hosts):
    a, b = hosts
    lock_out(b, "Admin")
    healed(a.do(SetStop("5", 50)), b)
    assert (a.view().user, "locked out" in a.ask(LogIn("Admin", PASSWORD))[1]) == (None, True)


def test_an_unlock_from_one_of_two_locomotives_with_one_number_lifts_nothing(hosts):
    ground, stop = hosts[0], ShunterStop(serial=7, name="5001", handset=1)
    ground.hear(compliance=Compliance(unlisted=Restrictions(shunter_stops=(stop,))))
    for doubled in (True, False):
        report = replace(REPORT, compliance=Compliance(unlocked=(stop,)))
        ground.office.review(
            ground.time_s, SOUND, [Card(number="5001", report=report, silent_s=0, doubled=doubled)]
        )
        assert ground.office.ledger.shunter_stops == (stop,) * doubled


def noise(random, length):
    return "".join(chr(0x4E00 + random.randrange(20_000)) for _ in range(length))


def longest_plan(random):
    return Plan(
        number=noise(random, 20),
        hooks=tuple(Hook("I", "顶", None, noise(random, MAX_TEXT)) for _ in range(MAX_HOOKS)),
    )


def crosses(document):
    sender, receiver = Mirror(), Mirror()
    sender.document = msgspec.msgpack.encode(document)
    return [receiver.read(part) for part in sender.write()][-1] == sender.document


@pytest.mark.parametrize("ordinary", [True, False])
def test_a_ground_that_is_full_in_every_way_fits_its_messages_and_still_takes_a_stop(hosts, ordinary):
    ground, random = hosts[0], Random(1)
    numbers = [str(6000 + n) for n in range(MAX_LOCOMOTIVES)]
    ground.office.amend(replace(ground.office.ledger, postings=dict.fromkeys(numbers, Admission())))
    sent = 0
    for number in numbers:
        usual = Plan(
            number=number,
            hooks=tuple(
                Hook(random.choice("345"), "顶", None, "禁溜" * (n % 9 == 0)) for n in range(MAX_HOOKS)
            ),
        )
        sent += ground.ask(SendPlan(number, usual if ordinary else longest_plan(random)))[0] == "done"
    for n in range(20):
        rows = "".join(f"5,+,1,{noise(random, MAX_TEXT)}\n" for _ in range(MAX_HOOKS))
        ground.office.receive_sheet(ground.time_s, SentSheet(n, f"股道,摘挂,辆数,记事\n{rows}".encode()))
    ground.do(*(SetLimit("I", 10, None, noise(random, MAX_TEXT)) for _ in range(62)), SetStop("I", 300))
    ledger, cards = ground.office.ledger, []
    for number, posting in ledger.postings.items():
        if one := posting.assignment:
            ticks = tuple(
                Tick(
                    hook,
                    random.getrandbits(31),
                    "driver",
                    Handling("5G", random.random(), 1, 1, random.random(), False),
                )
                for hook in one.plan.hooks
            )
            progress = replace(one.progress, ticks=ticks)
            ledger = ledger.with_posting(
                number, replace(posting, assignment=replace(one, progress=progress, signed=one.plan.hooks))
            )
            cards.append(
                Card(number=number, report=replace(REPORT, compliance=Compliance(progress)), silent_s=9)
            )
    wagons = tuple(
        replace(ledger.standing[0], from_m=random.random(), to_m=1 + random.random()) for _ in range(400)
    )
    liftings = tuple(Lifting(random.getrandbits(48), noise(random, 3), n) for n in range(LIFTINGS_KEPT))
    ground.office.amend(replace(ledger, standing=wagons, liftings=liftings))
    ground.office.review(ground.time_s, SOUND, cards)
    assert (sent == MAX_LOCOMOTIVES if ordinary else 1 <= sent < 5, len(ground.office.ledger.inbox)) == (
        True,
        4,
    )
    assert (crosses(ground.office.ledger), crosses(ground.view())) == (True, True)


def test_a_stored_inbox_that_could_not_be_sent_is_cut_down_at_the_start_with_an_alarm(yard):
    random = Random(1)
    ledger = host(
        yard, 1, Ledger(inbox=tuple(Received(n, 0, longest_plan(random)) for n in range(20)))
    ).office.ledger
    assert (size_limits.inbox_has_room(ledger), len(ledger.inbox) + len(ledger.alarms)) == (True, 20)


def test_a_small_change_to_a_long_document_costs_little():
    sender, receiver, random = Mirror(), Mirror(), Random(1)
    sender.document = random.randbytes(200_000)
    for part in sender.write():
        receiver.read(part)
    sender.read(receiver.write()[0])
    sender.document = b"more" + sender.document[:100_000] + sender.document[100_500:]
    parts = sender.write()
    assert ([receiver.read(part) for part in parts][-1], len(parts) <= 3) == (sender.document, True)
