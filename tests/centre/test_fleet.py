import hashlib
import os
import time
from contextlib import closing

import numpy as np
import pytest
from msgspec.structs import replace

from app.centre import messages as m
from app.centre.caster import Caster
from app.centre.fleet import Fleet
from app.centre.history import History
from app.centre.registry import Entry, Registry
from app.centre.registry_cache import RegistryCache
from app.centre.registry_editor import RegistryEditor, new_device
from app.centre.short_messages import MapQueries
from app.centre.yards import Outline, Yards
from app.errors import InputError
from app.network.users import Role
from app.onboard.centre_link.map_confirmation import MapConfirmation
from app.onboard.centre_link.record_upload import send_record
from app.protocols.corrections.frames import Place
from app.service.asyncio_loop import on_a_thread
from app.simulation.feeds.beidou import ShortMessages
from app.supervision.ladder import Level
from tests.centre.failover import Traffic
from tests.centre.fleet import NOON_S, depot_status, loco_status, place_in, published
from tests.centre.harness import PASSWORD, LocalCluster, enrol, until
from tests.support import clause

RECORD = "cab-L1-20260302-010000+0000-1.sqlite"


class Bench:
    """A centre's fleet on a simulated clock."""

    def __init__(self, data, yard):
        enrol(data, loco=["L1"], station=[yard.header.name], base=["B1"])
        self.registry = Registry(data)
        published(data, "map", yard)
        self.roll, self.history, self.written = RegistryCache(self.registry), History(data, 92), []
        self.fleet = Fleet(self.roll, Caster(), self.written.append, NOON_S)

    def hear(self, at_s, name, status):
        self.fleet.hear(NOON_S + at_s, self.roll.devices[name], status)
        return self.fleet.tidings(NOON_S + at_s, name)

    def alarms(self, at_s, name):
        self.fleet.review(NOON_S + at_s, at_s, name, 1.0)
        return set(self.fleet[name].alarms)


@pytest.fixture
def bench(tmp_path, yard):
    made = Bench(tmp_path, yard)
    yield made
    made.history.close()
    made.registry.close()


@clause("AUX 6.2d")
@clause("AUX 6.2g")
@clause("AUX 5.5.3")
def test_a_locomotive_gets_the_state_of_the_yard_that_it_is_in_while_that_is_fresh(bench, yard):
    bench.hear(0, "海湾站", depot_status(yard, NOON_S, b"\1"))
    here = bench.hear(1, "L1", loco_status(yard))
    assert (here.yard, here.map_checksum, here.state, here.state_age_s) == ("海湾站", yard.checksum, b"\1", 1)
    assert bench.hear(3.5, "L1", loco_status(yard)).state is None
    bench.hear(4, "海湾站", depot_status(yard, NOON_S, b"\2"))  # it was held up on the way
    assert bench.hear(4, "L1", loco_status(yard)).state is None
    assert bench.hear(5, "L1", replace(loco_status(yard), place=(30.0, 110.0))).yard is None


@clause("AUX 6.2h")
def test_where_maps_overlap_it_changes_near_the_edge_and_does_not_dither():
    def line(west, east):
        points = np.array([(39.0, lon) for lon in np.arange(west, east, 0.0001)])
        return Outline(points.tobytes(), points[[0, -1]].tobytes())

    yards, present, passed = Yards({"A": line(117.0, 117.03), "B": line(117.02, 117.05)}), None, []
    for lon in (*np.arange(117.01, 117.04, 0.0002), *np.arange(117.04, 117.01, -0.0002)):
        if (now := yards.at(Place(39.0, lon), present)) != present:
            passed.append((present := now, round(lon, 3)))
    assert passed == [("A", 117.01), ("B", 117.027), ("A", 117.023)]
    assert (yards.near(Place(39.1, 117.0)), yards.near(Place(40.0, 117.0))) == (["A", "B"], [])


@clause("AUX 6.2i")
def test_faults_and_silence_alarm_and_switching_off_does_not(bench, yard):
    bench.hear(20, "L1", loco_status(yard, level=Level.EMERGENCY))
    bench.hear(20, "海湾站", replace(depot_status(yard, NOON_S + 20, None), map_checksum="other"))
    assert bench.alarms(21, "L1") == {"emergency_brake"}
    assert (bench.alarms(21, "海湾站"), bench.alarms(21, "B1")) == ({"no_yard_state", "old_map"}, {"silent"})
    assert bench.alarms(27, "L1") == {"silent", "emergency_brake"}
    bench.hear(30, "L1", replace(loco_status(yard), condition=m.Condition(is_leaving=True)))
    assert bench.alarms(99, "L1") == set()


@clause("AUX 6.2e")
@clause("AUX 6.2j")
def test_a_run_is_recorded_searched_replayed_and_summed(bench, yard):
    for second in range(130):
        bench.hear(second, "海湾站", depot_status(yard, NOON_S + second, bytes([second // 100])))
        bench.hear(
            second,
            "L1",
            loco_status(yard, 5.0 * (second < 101), Level.SERVICE if 90 <= second < 110 else Level.NONE),
        )
    for presence in bench.fleet:
        presence.end_spell()
    bench.history.add(bench.written)
    day = NOON_S - 3600, NOON_S + 3600
    assert bench.history.search(m.Search(*day, "海湾", "intervention")).events == [
        m.Event(NOON_S + 90, "L1", "intervention", "service", "海湾站")
    ]
    assert bench.history.search(m.Search(*day, "%' OR 1 --")).events == []
    past = bench.history.replay(m.Replay("L1", *day[:1], NOON_S + 1))
    assert [time_s - NOON_S for time_s, _ in past.statuses] == list(range(60))
    assert {
        state.state for _, state in bench.history.replay(m.Replay("L1", NOON_S, NOON_S + 200)).states
    } == {b"\0", b"\1"}
    assert bench.history.report(m.Report(*day)).totals[0] == m.Total("L1", 129, 100, 500, 1, 0)


@pytest.mark.parametrize(
    ("is_stale", "password", "verdict"),
    [(False, PASSWORD, True), (True, PASSWORD, False), (False, "other", None)],
)
def test_a_stored_map_is_confirmed_or_refused_by_short_message_through_the_terminal_that_works(
    bench, yard, is_stale, password, verdict
):
    key, sky, desk = (
        new_device("loco", "L1", password).short_message_key,
        ShortMessages(["centre", "second"]),
        MapQueries(bench.roll),
    )
    proof, said = MapConfirmation(yard, "L1", key, "1000001", ["dead", "second"], bytes(8)), {}
    proof.checksum = "sha256:" + "0" * 64 if is_stale else proof.checksum
    assert proof.step(20, {}, Place(30.0, 110.0)) == {}
    for now_s in range(20, 40):
        sent = proof.step(now_s, said, place_in(yard)) | {"centre": desk.step(now_s, said.get("centre", b""))}
        said = sky.step(now_s, sent)
    assert proof.verdict is verdict


def test_an_upload_goes_on_from_where_it_broke_and_a_record_is_never_written_over(centre, tmp_path):
    (path := tmp_path / RECORD).write_bytes(data := os.urandom(300_000))
    offsets = []

    def note(offset):
        offsets.append(offset)
        if len(offsets) == 2:
            raise ConnectionError

    with pytest.raises(ConnectionError):
        centre.as_device("L1", lambda link: send_record(link, path, note))
    centre.as_device("L1", lambda link: send_record(link, path, note))
    path.write_bytes(b"forged")
    centre.as_device("L1", lambda link: send_record(link, path, note))
    assert (offsets, (centre.data / "records" / "L1" / RECORD).read_bytes()) == (
        [*range(65536, 300_000, 65536), 300_000],
        data,
    )


@pytest.mark.parametrize(
    ("name", "asked"),
    [
        ("L1", m.PutRecord(f"../{RECORD}", 1, hashlib.sha256(b"x").hexdigest(), 0, b"x")),
        ("L1", m.PutRecord(RECORD, 2**31, "0" * 64)),
        ("B1", m.PutRecord(RECORD, 1, "0" * 64)),
        ("L1", m.DepotStatus(m.Condition(), 0, "", b"\xff")),
        ("L1", m.Enrol("loco", "L9", PASSWORD)),
        ("L1", m.Look()),
    ],
)
def test_a_device_may_ask_only_what_its_kind_may(centre, name, asked):
    assert centre.as_device(name, lambda link: link.ask(asked, m.Refused)).why
    assert not list(centre.data.parent.rglob("*.sqlite*"))


@clause("AUX 6.2b")
def test_a_user_must_log_in_and_may_do_only_what_the_role_allows(centre):
    sessions = {role: centre.user(role) for role in reversed(Role)}
    assert (centre.log_in("operator", "a wrong password").overview, centre.log_in("L1").is_refused) == (
        None,
        True,
    )

    def allowed(request):
        return [r.value for r, session in sessions.items() if session.ask(request, m.Message) == m.Done()]

    assert allowed(m.Acknowledge("B1", "silent")) == ["administrator", "maintainer", "operator"]
    assert allowed(m.PutPiece("0" * 64, 0, b"x")) == ["administrator", "maintainer"]
    assert allowed(m.SetUser("new", Role.OPERATOR, PASSWORD)) == ["administrator"]
    with pytest.raises(InputError, match="there must be an administrator"):
        sessions[Role.ADMINISTRATOR].ask(m.Remove("user", "administrator"), m.Done)
    sessions[Role.ADMINISTRATOR].ask(m.Remove("user", "operator"), m.Done)
    until(lambda: sessions[Role.OPERATOR].is_refused)
    actions = sessions[Role.MAINTAINER].ask(m.Search(0, time.time() + 9, kind="action"), m.Events).events
    assert actions[0].what == "administrator: remove user operator"


def test_a_whole_fleet_is_enrolled_from_a_table_or_none_of_it(cli, tmp_path):
    rows = [
        f"{kind},{kind[0]}{n},password {n}"
        for kind, count in (("基准站", 1000), ("loco", 1000), ("depot", 200))
        for n in range(count)
    ]
    (table := tmp_path / "设备.csv").write_text(
        "\n".join(["类型,名称,密码", *rows, "loco,a/b,password"]), encoding="gbk"
    )
    refused = cli("devices", "import", table, "--data", tmp_path / "centre")
    assert (refused.exit_code, "line 2202" in refused.stderr, (tmp_path / "centre").exists()) == (
        2,
        True,
        False,
    )
    table.write_text("\n".join(["类型,名称,密码", *rows]), encoding="gbk")
    assert cli("devices", "import", table, "--data", tmp_path / "centre").exit_code == 0
    assert len(cli("devices", "list", "--data", tmp_path / "centre").stdout.splitlines()) == 2200
    assert "enrolled already" in cli("devices", "add", "base", "L7", "--data", tmp_path / "centre").stderr
    assert b"password 7" not in b"".join(path.read_bytes() for path in (tmp_path / "centre").iterdir())


def test_of_two_entries_the_later_wins_in_whatever_order_they_come(tmp_path):
    with closing(Registry(tmp_path)) as registry:
        RegistryEditor(registry).enrol([new_device("loco", "L1", PASSWORD)])
        (added,) = registry.unshared(9)
        registry.merge([Entry(added.key, added.made_ns + 1, None), added])
        assert (RegistryCache(registry).devices, [entry.value for entry in registry.unshared(9)]) == (
            {},
            [None],
        )


@clause("AUX 6.2m")
def test_corrections_and_acknowledged_records_outlast_a_centre_and_a_node_of_the_bus(tmp_path):
    with LocalCluster(tmp_path) as nodes:
        enrol(tmp_path / "centre-3", base=["B1"], loco=["L1"])
        nodes.start()
        until(lambda: nodes.knows("L1"), 90)
        traffic = Traffic(nodes.addresses, tmp_path)
        nodes.enter_context(on_a_thread(traffic.run))
        for name in (None, "centre-2", "nats-1"):
            if name:
                nodes.processes[name].kill()
                nodes.processes[name].wait()
            heard, records = len(traffic.heard_s), len(traffic.acknowledged)
            until(
                lambda h=heard, r=records: len(traffic.heard_s) > h + 5 and len(traffic.acknowledged) > r + 1,
                90,
            )
        traffic.is_sending = False
        nodes.start("centre-2")
        until(
            lambda: (
                traffic.is_between_records
                and not any(traffic.lost(tmp_path / f"centre-{n}") for n in (1, 2, 3))
            ),
            90,
        )
