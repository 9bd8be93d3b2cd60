"""A centre's self-test, its lock-outs and revocations, and its time limits under a clock that steps."""

import asyncio
import json
import os
import time
from contextlib import closing
from functools import partial

import pytest
from argon2 import PasswordHasher

from app.centre import messages as m
from app.centre.authentication import AS_USER
from app.centre.certificate import own_certificate
from app.centre.client.connector import Connector
from app.centre.fleet import CENTRE
from app.centre.overview import overview
from app.centre.passwords import FAILURES_OF_A_NAME
from app.centre.registry_editor import new_device
from app.centre.self_test import centre_findings
from app.centre.shared_state import SharedState
from app.links.bus import is_open_to_all
from app.network.users import Role
from app.onboard.centre_link.ntrip_client import NtripClient
from app.service.asyncio_loop import on_a_thread
from tests.centre.fleet import NOON_S, depot_status, loco_status
from tests.centre.harness import PASSWORD, LocalCentre, enrol, until

AS_LINK = f"Upgrade: {m.UPGRADE}\r\n"
on_posix = pytest.mark.skipif(os.name != "posix", reason="it needs modes")


def failures(cli, data, *options):
    result = cli("centre", "--data", data, "--check", "--json", *options)
    found = [one for one in json.loads(result.stdout)["findings"] if one["result"] == "fail"]
    assert result.exit_code == bool(found) and "hunter2" not in result.output
    return {one["item"]: one["remedy"] for one in found}


@pytest.mark.parametrize(
    ("bus", "has_password", "fails"),
    [
        ("nats://127.0.0.1:4222,nats://[::1]:4222/,nats://LOCALHOST", False, []),
        ("nats://127.0.0.1:4222,tls://bus.invalid:4222", False, ["Bus bus.invalid:4222"]),
        ("nats://127.0.0.1.invalid", False, ["Bus 127.0.0.1.invalid"]),
        ("nats://bus.invalid:4222", True, []),
        ("nats://shuntguard:hunter2@bus.invalid", False, ["Bus bus.invalid"]),
    ],
)
def test_a_bus_off_loopback_needs_a_password_in_a_file(cli, tmp_path, monkeypatch, bus, has_password, fails):
    monkeypatch.delattr("app.cli.centre.Centre")  # so that nothing can be started, or called
    (file := tmp_path / "bus.password").write_text("hunter2")
    file.chmod(0o600)
    assert list(failures(cli, tmp_path, "--bus", bus, *["--bus-password", file] * has_password)) == fails


def test_a_server_that_asks_for_no_password_is_known_by_its_greeting():
    greetings = {"host": "0.0.0.0"}, {"host": "0.0.0.0", "auth_required": True}, {"host": "127.0.0.1"}
    assert list(map(is_open_to_all, greetings)) == [True, False, False]


@on_posix
def test_each_secret_of_a_centre_that_others_can_read_fails(cli, tmp_path):
    enrol(tmp_path, loco=["L1"])
    (password := tmp_path / "bus.password").write_text("hunter2")
    for file in (files := (password, tmp_path / "registry.db", own_certificate(tmp_path)[1])):
        file.chmod(0o640)
    found = failures(cli, tmp_path, "--bus-password", password)
    assert len(found) == 3 and all(f"chmod 600 {file}" in found[f"Key {file.name}"] for file in files)


@on_posix
def test_a_running_centre_alarms_while_its_self_test_fails(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr("app.centre.server.TURN_S", 0.001)
    monkeypatch.setattr("app.centre.server.SELF_TEST_S", 0.01)
    with LocalCentre(tmp_path, self_test=partial(centre_findings, tmp_path, [], None, None)) as centre:
        (tmp_path / "registry.db").chmod(0o644)
        until(lambda: "centre_test_failed" in centre.hub.fleet[CENTRE].alarms)
        (tmp_path / "registry.db").chmod(0o600)
        until(lambda: not centre.hub.fleet[CENTRE].alarms)
    assert caplog.text.count("chmod 600") == 1


@pytest.fixture
def staffed(centre, monkeypatch):
    monkeypatch.setattr("app.centre.passwords.FOR_PEOPLE", PasswordHasher(1, 8, 1))
    for name in ("wang", "li"):
        centre.registrar().set_user(name, Role.OPERATOR, PASSWORD)
    return centre


def log_in(centre, name, password=PASSWORD):
    client = centre.get(m.PATH, name, password, f"{AS_LINK}{AS_USER}: 1\r\n")
    return int(client.take(b"\r\n\r\n")[9:12]), client


def test_a_lock_out_ends_that_users_log_in_and_a_new_password_ends_the_lock_out(staffed, monkeypatch):
    (_, wang), (_, li) = log_in(staffed, "wang"), log_in(staffed, "li")
    assert {log_in(staffed, "WANG", "a guess")[0] for _ in range(FAILURES_OF_A_NAME)} == {401}
    monkeypatch.setattr(time, "time", lambda: NOON_S * 2)
    staffed.refresh()
    assert (wang.rest(), log_in(staffed, "wang")[0]) == (b"", 429)
    assert li.send(m.framed(1, m.Survey())).take(b"Catalogue")
    for name in ("wang", "li"):
        staffed.registrar().set_user(name, Role.OPERATOR, "another password")
    assert log_in(staffed, "wang", "another password")[0] == 101
    staffed.refresh()
    li.rest()
    assert log_in(staffed, "li")[0] == 401


def test_guessing_at_a_devices_password_does_not_cut_its_corrections(centre):
    centre.get("B1").welcomed()
    for _ in range(FAILURES_OF_A_NAME):
        centre.get("B1", password="a guess").rest()
    centre.refresh()
    assert "L1" in centre.hub.downloads


def test_a_new_password_cuts_off_the_old_and_is_taken_up_with_no_restart_at_either_end(
    centre, tmp_path, monkeypatch
):
    monkeypatch.setattr("app.centre.client.connector.FIRST_PAUSE_S", 0.01)
    (file := tmp_path / "L1.password").write_text(PASSWORD)
    rover = NtripClient(Connector([centre.address], "L1", PASSWORD, None, file), "B1", bytes, lambda _: None)
    centre.enter_context(on_a_thread(rover.run))
    old = until(lambda: centre.hub.downloads.get("L1"))
    link, upload = centre.get(m.PATH, more=AS_LINK), centre.source("B1").welcomed()
    link.take(b"\r\n\r\n")
    file.write_text("another password")
    devices = [new_device(kind, name, "another password") for kind, name in (("loco", "L1"), ("base", "B1"))]
    centre.registrar().enrol(devices, replacing=True)
    centre.refresh()
    assert (link.rest(), upload.rest(), centre.get("B1").rest()[9:12]) == (b"", b"", b"401")
    until(lambda: centre.hub.downloads.get("L1", old) != old)


def test_a_depot_that_comes_from_a_centre_with_another_clock_loses_no_state(centre, yard):
    centre.as_device("海湾站", lambda link: link.ask(depot_status(yard, NOON_S, b"\1"), m.StatusReply))
    assert centre.hub.fleet.state_of(centre.hub.clock.now_s(), "海湾站").state == b"\1"


class Clocks:
    """Both of a computer's, simulated."""

    def __init__(self):
        self.steady_s, self.error_s = 0.0, 0.0

    def monotonic(self):
        return self.steady_s

    def time(self):
        return NOON_S + self.steady_s + self.error_s


@pytest.fixture
def clocks(monkeypatch):
    made = Clocks()
    for module in ("clock", "cluster", "shared_state", "overview"):
        monkeypatch.setattr(f"app.centre.{module}.time", made)
    return made


@pytest.mark.parametrize("step_s", [-3600, 3600])
def test_a_step_of_the_clock_moves_no_time_limit_and_the_history_follows_it(tmp_path, clocks, yard, step_s):
    enrol(tmp_path, loco=["L1"], station=["海湾站"])
    with closing(SharedState(tmp_path, 92)) as hub:

        def after(seconds):
            clocks.steady_s += seconds
            hub.roll.refresh()
            hub.fleet.review(hub.clock.now_s(), clocks.steady_s, "L1", 1.0)
            return {alarm.what: alarm for alarm in overview(hub, Role.OPERATOR, None).alarms}

        hub.disk.registrar.acknowledge("L1", "silent", "yesterday's", clocks.time())
        hub.share(hub.roll.devices["L1"], loco_status(yard))
        hub.share(hub.roll.devices["海湾站"], depot_status(yard, hub.clock.now_s(), b"\1"))
        hub.fleet.shut_out(hub.clock.now_s(), "L1")
        clocks.error_s = step_s
        assert list(after(2)) == ["failed_logins"] and hub.fleet.state_of(hub.clock.now_s(), "海湾站")
        assert after(5)["silent"] == m.Alarm("L1", "silent", clocks.time(), None)
        assert hub.fleet.state_of(hub.clock.now_s(), "海湾站") is None
        clocks.error_s = -step_s
        hub.disk.registrar.acknowledge("L1", "silent", "wang", clocks.time())
        assert {what: alarm.acknowledged_by for what, alarm in after(300).items()} == {"silent": "wang"}


class PostedBus:
    """It holds what is told until the test delivers it."""

    is_up = True

    def __init__(self, urls, hear):
        self.hear, self.told = hear, []

    async def tell(self, data):
        self.told.append(data)


@pytest.fixture
def pair(tmp_path, clocks, monkeypatch):
    """Two centres, started by clocks that were an hour apart, which have heard each other."""
    monkeypatch.setattr("app.centre.cluster.Bus", PostedBus)
    hubs = []
    for clocks.error_s in (0, 3600):
        enrol(tmp_path / str(clocks.error_s), station=["海湾站"])
        hubs.append(SharedState(tmp_path / str(clocks.error_s), 92, ["posted"]))

    def carry(sender, receiver, delay_s=0.0):
        batch, sender.cluster._batch = sender.cluster._batch, []
        asyncio.run(sender.cluster._send(batch))
        clocks.steady_s += delay_s
        clocks.error_s -= 500
        receiver.cluster._bus.hear(sender.cluster._bus.told.pop())

    carry(*hubs), carry(*reversed(hubs))
    yield *hubs, carry
    for hub in hubs:
        hub.close()


@pytest.mark.parametrize(("delay_s", "age_s"), [(0.5, 1.5), (2.5, None), (3.5, None)])
def test_a_state_keeps_its_age_between_centres_whose_clocks_differ(pair, yard, delay_s, age_s):
    here, there, carry = pair
    for sender, receiver in ((here, there), (there, here)):
        sender.share(sender.roll.devices["海湾站"], depot_status(yard, sender.clock.now_s() - 1, b"\1"))
        carry(sender, receiver, delay_s)
        state = receiver.fleet.state_of(now_s := receiver.clock.now_s(), "海湾站")
        assert (state and now_s - state.as_of_s) == (age_s and pytest.approx(age_s, abs=delay_s))
        assert state is None or now_s - state.as_of_s >= age_s


def test_news_of_release_0_1_is_still_heard(pair, clocks, yard):
    _, there, _ = pair
    there.cluster._bus.hear(
        m.encode((clocks.time(), [("海湾站", depot_status(yard, clocks.time() - 1, b"\1"))]))
    )
    assert there.fleet.state_of(now_s := there.clock.now_s(), "海湾站").as_of_s == now_s - 1


def test_a_users_lock_out_holds_at_every_centre(pair, clocks):
    here, there, carry = pair
    for _ in range(FAILURES_OF_A_NAME):
        here.share_failure("::1", "wang")
    carry(here, there)
    assert [there.gate.is_shut(clocks.steady_s + s, "::1", "wang") for s in (59, 61)] == [True, False]
