"""The ground's rules, asked directly, with no window to hold anything back."""

from concurrent.futures import Future
from itertools import count
from typing import get_args

import msgspec
import pytest

from app.ground.office import alarms, requests, user_requests
from app.ground.office.ledger import Ledger
from app.ground.office.office import Office
from app.ground.office.requests import (
    AcknowledgeAlarms,
    Admit,
    Asked,
    ChangePassword,
    Confirm,
    EnterStanding,
    FirstAdministrator,
    GrantLeave,
    Lift,
    LogIn,
    LogOut,
    Place,
    RemoveStanding,
    RemoveUser,
    SendPlan,
    SetLimit,
    SetStop,
    SetUser,
    SignOff,
)
from app.ground.office.view import Card, HostState, Plant
from app.network.claims import Claim
from app.network.locomotive_report import LocomotiveReport
from app.network.users import Role
from app.plans.sheet import read_sheet
from app.protocols.orders import LeaveKind
from app.rolling_stock.consist import Consist
from app.station.position import Direction, Position
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from tests.support import clause

PASSWORD = "correct horse"
REPORT = LocomotiveReport(type="DF7C", length_m=18.8, mode=Mode.SIGNALS, consist=Consist(), speed_mps=0.0)
SOUND = Plant(b"", (HostState(name="A", role="master"),))
REAL_HASHER = user_requests._HASHER


class Ground:
    def __init__(self, yard, hashing=None):
        self.office = Office(yard, Ledger.opening(yard), hashing)
        self.time_s, self.token, self._numbers = 1_800_000_000, "first run", count(1)
        self.hear()

    def hear(self, plant=SOUND, silent_s=0, **report):
        card = Card(number="5001", report=msgspec.structs.replace(REPORT, **report), silent_s=silent_s)
        self.office.review(self.time_s, plant, [card])

    def view(self, terminal="desk"):
        return self.office.view(
            self.time_s, terminal, self.token, Claim(), SOUND, self.office.ledger.revision
        )

    def ask(self, request, terminal="desk"):
        self.office.serve(self.time_s, terminal, Asked(self.token, next(self._numbers), request))
        answer = self.view(terminal).answer
        return answer.outcome, " ".join(map(str, answer.said))

    def do(self, *asked):
        for request in asked:
            outcome, said = self.ask(request)
            assert (self.ask(Confirm())[0] if outcome == "question" else outcome) == "done", said
        return self

    @property
    def trail(self):
        return [(entry.user, str(entry.text)) for entry in self.office.ledger.trail]


@pytest.fixture
def ground(yard):
    users = [
        SetUser(name, role, PASSWORD) for name, role in (("张值班", Role.OPERATOR), ("电务", Role.MAINTAINER))
    ]
    return Ground(yard).do(
        FirstAdministrator("Admin", PASSWORD), *users, LogIn("张值班", PASSWORD), Admit("5001")
    )


@clause("VSTR 8.9.5")
def test_there_is_no_default_user_and_only_an_argon2_hash_is_kept(yard, monkeypatch):
    monkeypatch.setattr(user_requests, "_HASHER", REAL_HASHER)
    ground = Ground(yard)
    assert (ground.view().has_users, ground.ask(LogIn("admin", ""))[0]) == (False, "refused")
    assert "8 to 128 characters" in ground.ask(FirstAdministrator("admin", "short"))[1]
    ground.do(FirstAdministrator("admin", PASSWORD))
    assert ground.ask(FirstAdministrator("other", PASSWORD), "another")[0] == "refused"
    stored, shown = msgspec.json.encode(ground.office.ledger), msgspec.json.encode(ground.view())
    assert (b"$argon2id$v=19$m=65536" in stored, PASSWORD.encode() in stored, b"argon2" in shown) == (
        True,
        False,
        False,
    )


@clause("VSTR 8.9.5")
def test_five_wrong_passwords_lock_a_user_out_for_a_time_or_until_an_administrator_acts(ground):
    def guess_five_times():
        return [ground.ask(LogIn("电务", "guess"))[1] for _ in range(5)][-1]

    assert ground.ask(LogIn("nobody", "guess"))[1] == ground.ask(LogIn("admin", "guess"))[1]
    assert guess_five_times() == "电务 is locked out after 5 wrong passwords."
    assert ground.ask(LogIn("电务", PASSWORD)) == ("refused", "电务 is locked out for 15 more minutes.")
    ground.time_s += 15 * 60
    ground.do(LogIn("电务", PASSWORD))
    guess_five_times()
    ground.do(LogIn("ＡＤＭＩＮ", PASSWORD), SetUser("电务", Role.MAINTAINER), LogIn("电务", PASSWORD))
    assert not any("guess" in text or "nobody" in text for _, text in ground.trail)


@clause("VSTR 8.9.5")
@pytest.mark.parametrize(
    ("who", "may"),
    [
        (None, set()),
        ("电务", {"alarms"}),
        ("张值班", {"alarms", "yard"}),
        ("Admin", {"alarms", "yard", "users"}),
    ],
)
def test_the_ground_enforces_each_roles_rights(ground, who, may):
    ground.do(LogIn(who, PASSWORD) if who else LogOut())
    asked = {
        "alarms": AcknowledgeAlarms(()),
        "yard": SetLimit("5", 10),
        "users": SetUser("新", Role.OPERATOR, PASSWORD),
    }
    assert {name for name, request in asked.items() if ground.ask(request)[0] == "done"} == may
    assert (bool(ground.view().users), bool(ground.view().trail)) == (
        who == "Admin",
        who in ("Admin", "电务"),
    )
    assert sum("want of the right" in text for _, text in ground.trail) == 3 - len(may)


@clause("VSTR 8.9.5")
def test_only_logging_in_and_out_is_open_to_anyone():
    assert {kind for kind in get_args(requests.Request) if None in kind.MAY} == {
        LogIn,
        LogOut,
        FirstAdministrator,
    }


@clause("VSTR 8.9.5")
def test_a_log_in_ends_with_the_terminals_run_the_shift_or_the_user(ground):
    ground.time_s += 13 * 3600
    assert ground.view().user is None
    ground.do(LogIn("张值班", PASSWORD)).token = "second run"
    assert ground.view().user is None
    ground.do(LogIn("张值班", PASSWORD), ChangePassword(PASSWORD, "battery staple")).ask(
        LogIn("admin", PASSWORD), "other"
    )
    assert [ground.ask(request, "other")[0] for request in (RemoveUser("张值班"), Confirm())] == [
        "question",
        "done",
    ]
    assert (ground.view().user, ground.ask(RemoveUser("admin"), "other")[1]) == (
        None,
        "There must be an administrator.",
    )


def test_a_password_is_hashed_off_the_cycle(yard):
    class Later:
        def submit(self, function, *arguments):
            self.finish = lambda: future.set_result(function(*arguments))
            return future

    future, hashing = Future(), Later()
    ground, asked = Ground(yard, hashing), Asked("first run", 1, FirstAdministrator("admin", PASSWORD))
    ground.office.serve(ground.time_s, "desk", asked)
    assert ground.view().answer is None
    hashing.finish()
    ground.office.serve(ground.time_s, "desk", asked)
    assert ground.view().user.name == "admin"


def test_whatever_relaxes_protection_takes_a_second_confirmation_and_is_recorded_by_name(ground):
    ledger = ground.do(SetLimit("5", 10), SetStop("4", 100)).office.ledger
    for request in (
        Lift(ledger.limits[0].serial),
        Lift(ledger.stops[0].serial),
        RemoveStanding(ledger.standing[0]),
        GrantLeave("5001", LeaveKind.BEYOND_LIMIT, "S站界", 10),
        Place("5001", Position("4G", 10, Direction.ALONG)),
        SignOff("5001"),
    ):
        before = ground.office.orders(0, "5001"), ground.office.ledger.standing
        assert ground.ask(request)[0] == "question"
        assert (ground.office.orders(0, "5001"), ground.office.ledger.standing) == before
        outcome, said = ground.ask(Confirm())
        assert (outcome, ground.trail[-1]) == ("done", ("张值班", said))
        assert (ground.office.orders(0, "5001"), ground.office.ledger.standing) != before


@pytest.mark.parametrize("meanwhile", ["nothing asked", "another request", "time", "another user"])
def test_a_yes_answers_only_the_question_just_asked(ground, meanwhile):
    serial = ground.do(SetStop("4", 100)).office.ledger.stops[0].serial
    if meanwhile != "nothing asked":
        ground.ask(Lift(serial))
    ground.time_s += 121 * (meanwhile == "time")
    ground.do(
        *{"another request": [SetLimit("5", 10)], "another user": [LogIn("admin", PASSWORD)]}.get(
            meanwhile, ()
        )
    )
    assert (ground.ask(Confirm())[0], len(ground.office.ledger.stops)) == ("refused", 1)


def test_a_request_that_is_repeated_is_carried_out_once(ground):
    for _ in range(3):
        ground.office.serve(ground.time_s, "desk", Asked(ground.token, 100, SetLimit("5", 10)))
    assert len(ground.office.ledger.limits) == 1


def plan(text):
    return read_sheet(text, "").plan


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        (GrantLeave("5001", LeaveKind.FOLLOWING, "S站界", 10, 501), "A following move goes 30 to 500 m."),
        (GrantLeave("5001", LeaveKind.FOLLOWING, "S站界", 10), "A following move goes 30 to 500 m."),
        (GrantLeave("5001", LeaveKind.BEYOND_LIMIT, "S站界", 0), "Give a time from 1 to 240 minutes."),
        (GrantLeave("5002", LeaveKind.BEYOND_LIMIT, "S站界", 5), "Locomotive 5002 has not been admitted."),
        (Admit("5002"), "Locomotive 5002 is not being heard."),
        (SetLimit("5", float("nan")), "Give a speed from 3 to 40 km/h."),
        (SetLimit("5", 10, (50, 50)), "The stretch has no length."),
        (SetStop("5", 5000), "5道 runs from 0 to 990 m."),
        (SetStop("1DG", 10), "1DG has turnouts"),
        (Place("5001", Position("nowhere", 1, Direction.ALONG)), "There is no track nowhere."),
        (EnterStanding("5", 250, 2, 28, False), "Other wagons are listed there on 5道."),
        (EnterStanding("4", 250, 2, 280, False), "That length is not possible"),
        (SendPlan("5001", plan("5+2 9-3")), "Hook 2: There is no track 9. Hook 2: It detaches 3 wagons"),
        (SendPlan("5001", plan("5+2"), revises=(1, 1)), "That has changed meanwhile."),
    ],
)
def test_a_wrong_request_is_refused_with_its_cause_and_changes_nothing(ground, request_, cause):
    before = ground.office.ledger
    outcome, said = ground.ask(request_)
    assert (outcome, said[: len(cause)], ground.office.ledger.decisions) == (
        "refused",
        cause,
        before.decisions,
    )


def test_a_doubtful_plan_is_asked_about_and_an_unfinished_one_is_not_replaced(ground):
    assert ground.ask(SendPlan("5001", plan("调机号：5002\n5+13"))) == (
        "question",
        "Hook 1: Only 12 wagons are listed on 5道, not 13. The sheet is for locomotive 5002, not 5001. "
        "Send it all the same?",
    )
    assert "is not finished" in ground.do(Confirm()).ask(SendPlan("5001", plan("5+1")))[1]


@clause("VSTR 7.2.5")
@clause("VSTR 7.5.1")
@clause("VSTR 7.5.4")
def test_alarms_are_listed_by_priority_and_keep_who_acknowledged_them(ground):
    def listed():
        return [
            (str(a.text), a.times, a.cleared_s is None, a.acknowledged_by)
            for a in alarms.in_order(ground.view().alarms)
        ]

    for plant in (Plant(None), SOUND, Plant(None)):
        ground.hear(plant, faults=(Notice.TAX_LOST,))
    lost, tax = "The state of signals and turnouts is lost.", "Locomotive 5001 has lost its TAX box."
    assert listed() == [(lost, 2, True, None), (tax, 1, True, None)]
    ground.do(AcknowledgeAlarms((ground.view().alarms[-1].serial,))).hear(silent_s=4)
    silent = "Locomotive 5001 is not being heard."
    assert listed() == [(silent, 1, True, None), (tax, 1, False, None), (lost, 2, False, "张值班")]


def test_the_ledger_stays_bounded_through_any_number_of_alarms_and_actions(ground):
    for minute in range(600):
        ground.time_s += 60
        ground.hear(Plant(b"", (HostState(name="A", role="master", dead_ports=(f"ctc {minute}",)),)))
        ground.do(LogIn("张值班", PASSWORD))
    assert (len(ground.office.ledger.alarms), len(ground.office.ledger.trail)) == (200, 200)
