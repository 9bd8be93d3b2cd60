import signal
import socket
import sqlite3
from datetime import timedelta

import pytest

from app.errors import InputError
from app.links.traffic import Datagram, Traffic
from app.mss.alarm_lists import AlarmList
from app.mss.parts import State
from app.mss.program.config import load_mss
from app.mss.program.start import remembered
from app.mss.sequence import Arrival, Sequence
from app.protocols.mss import ats, monitor, power, zc
from app.protocols.mss.frames import Flaw, Frame
from app.site.launcher import own_command
from tests.mss.frames import EXAMPLES
from tests.site.live import LiveSite
from tests.site.rig import STARTED, edit
from tests.support import clause

PEERS = ("CI", "Monitor", "Power", "Axle", "LEU", "ZC", "DSU", "ATS", "VOBC 12")


def test_a_sound_site_raises_no_alarm_and_loses_nothing(mss):
    mss.watched("A", "B", "cab", "I").type("route start=D3 end=D7").wait(8)
    assert mss.alarms(standing=False) == set()
    assert {mss.peer(name).state for name in (*PEERS, "Ground A", "Ground B", "5001")} == {State.NORMAL}
    assert {link.lost for link in mss["mss"].links.values()} == {0}


@clause("MSS 7")
@clause("MSS 8")
@clause("MSS 9")
@clause("MSS 11")
@clause("MSS 12")
@clause("MSS 13")
def test_each_chapter_gets_its_own_reply_or_heartbeat(mss):
    mss.watched()
    heard = {name: {answer["msg_id"] for answer in mss.answers(name)} for name in PEERS}
    assert heard == {
        **{"ZC": {0x21}, "DSU": {0x91}, "Axle": {0x78}, "Power": {0x36, 0x39}, "LEU": {0x88}},
        **{"ATS": {0x57}, "CI": {0x42}, "Monitor": {0x10}, "VOBC 12": set()},
    }
    assert [answer["sn"] for answer in mss.answers("ZC")] == list(range(1, 10))


FAULTS = {
    "peer='VOBC 12' kind=board item=BTM": "VOBC 12: BTM: Fault",
    "peer='VOBC 12' kind=brake": "VOBC 12: Emergency brake: 超速 Overspeed",
    "peer=ZC kind=system": "ZC: System 1: Fault",
    "peer=ZC kind=link": "ZC: CI 1: Fault",
    "peer=ZC kind=clock": "ZC: Its clock: Differs from ours",
    "peer=DSU kind=vote": "DSU: System A: They disagree",
    "peer=ATS kind=alarm item=2": "ATS: 工作站 Workstation: 离线 Offline",
    "peer=ATS kind=version": "ATS: 服务器 Server: Not the expected version",
    "peer=CI kind=io item=3": "CI: 主灯丝 Filament: Fault",
    "peer=Axle kind=section item=IG": "Axle: IG: 受扰 Disturbed",
    "peer=Power kind=output item=4 value=28": "Power: 继电器 Relays: Above its limit",
    "peer=Power kind=ups": "Power: 市电 Mains: Fault",
    "peer=LEU kind=device item=C2": "LEU: C2: 故障 Fault",
    "peer=Monitor kind=insulation item=D3 value=4.99": "Monitor: D3: Bad insulation",
    "peer=Monitor kind=insulation item=D5 value=5": "Monitor: D5: Weak insulation",
}


def test_each_injected_fault_raises_its_alarm_and_recovers(mss):
    mss.watched().type(*(f"fault {fault}" for fault in FAULTS), "fault peer=Monitor kind=insulation value=20")
    assert mss.wait(3).alarms() == set(FAULTS.values())
    mss.wait(2).type(*(f"repair peer='{name}'" for name in PEERS)).wait(3)
    assert (mss.alarms(), mss.alarms(standing=False)) == (set(), set(FAULTS.values()))
    for alarm in mss.ask(lambda book: book.alarms()):
        times_s = [time_s - STARTED.timestamp() for time_s in (alarm.onset_s, alarm.recovery_s)]
        assert times_s == pytest.approx([10, 15], abs=1.6)


def test_master_and_standby_are_shown_and_a_swap_is_no_alarm(mss):
    mss.watched().type("fault peer=ZC kind=swap").wait(3)
    assert [str(mss.part("ZC", f"System {n}").says) for n in (1, 2)] == ["Standby", "Master"]
    assert mss.alarms() == set()


def test_a_silent_peer_is_unknown_and_its_alarms_do_not_recover(mss):
    mss.watched().type("fault peer=DSU kind=vote").wait(2)
    mss.type(*(f"fault peer='{name}' kind=silent" for name in PEERS)).wait(3)
    assert not any(map(mss.is_unknown, PEERS))
    assert all(map(mss.wait(5).is_unknown, PEERS))
    assert mss.alarms() == {
        "DSU: System A: They disagree",
        *(f"{name}: Reports: Not heard" for name in PEERS),
    }
    mss.type(*(f"repair peer='{name}'" for name in PEERS)).wait(7)
    assert (mss.alarms(), mss.part("ATS", "服务器 Server").value) == (set(), "4.0.1.0")


@pytest.mark.parametrize(("fault", "cause"), [("crc", "wrong CRC"), ("cut", "wrong length")])
def test_a_bad_frame_is_counted_with_its_cause_and_changes_nothing(mss, fault, cause):
    answered = mss.watched().answers("ZC")
    mss.type(f"fault peer=ZC kind={fault}", "fault peer=ZC kind=device").wait(3.5)
    assert mss.part("ZC", f"Refused: {cause}").value >= 2
    assert (mss.part("ZC", "CPU A").state, mss.alarms(), mss.answers("ZC")) == (State.NORMAL, set(), answered)


def test_strangers_other_devices_and_echoes_are_refused_unanswered(mss):
    unit, frames = mss.start("mss")["mss"], {example.table: example.data for example in EXAMPLES}
    own = unit.links["ZC"].peer.addresses[0]
    sent = [
        Datagram("network 1", ("127.0.0.9", 1), frames[5]),
        *(Datagram("network 1", own, frames[n]) for n in (5, 6)),
    ]
    assert [d for d in unit.step(0.0, Traffic(datagrams=sent)).datagrams if d.address == own] == []
    assert (unit.strangers, unit.links["ZC"].flaws) == (1, {Flaw.IDENTITY: 1, Flaw.DIRECTION: 1})


def test_wraps_restarts_and_second_copies_lose_nothing(mss):
    mss.watched()
    for fault in ("wrap", "twice", "restart"):
        mss.type(*(f"fault peer='{name}' kind={fault}" for name in PEERS)).wait(7)
    assert mss.alarms(standing=False) == set()
    assert {link.lost for link in mss["mss"].links.values()} == {0}
    assert mss.answers("ZC")[-1]["sn"] == 7
    assert mss.part("ZC", "Came twice").value >= 12


@pytest.mark.parametrize(
    ("numbers", "lost", "late"),
    [
        ([1, 2, 5, 6], 2, []),
        ([1, 3, 2, 4], 0, [2]),
        ([0xFFFFFFFE, 0xFFFFFFFF, 1, 2], 0, []),
        ([0xFFFFFFFE, 1], 0, []),
        ([0xFFFFFFFE, 2, 1], 1, [1]),
        ([0xFFFFFFFF, 0, 1], 0, []),
        ([20, 21, 1, 2], 0, []),
        ([9000, 9001, 3, 4], 0, []),
    ],
)
def test_sequence_numbers(numbers, lost, late):
    sequence = Sequence(0xFFFFFFFF, counts_each_table=False)
    arrivals = [sequence.take(Frame(zc.STATUS, {"sn": sn}, bytes([n]))) for n, sn in enumerate(numbers)]
    assert (sequence.lost, [sn for sn, a in zip(numbers, arrivals, strict=True) if a is Arrival.LATE]) == (
        lost,
        late,
    )


def test_a_peer_that_counts_each_table_by_itself_loses_nothing():
    sequence = Sequence(0xFFFFFFFF, counts_each_table=True)
    frames = [
        Frame(t, {"sn": n + 40 * (t is power.UPS)}, b"%d %r" % (n, t))
        for n in range(1, 9)
        for t in power.CHAPTER.reports
    ]
    assert ({sequence.take(frame) for frame in frames}, sequence.lost) == ({Arrival.NEW}, 0)


@clause("MSS 9")
def test_a_split_list_is_put_together_and_a_lost_part_recovers_nothing(mss):
    mss.watched().type("fault peer=ATS kind=flood").wait(3)
    assert len(mss.alarms()) == 400
    mss.type("fault peer=ATS kind=loss value=0.3").wait(12)
    alarms = [a for a in mss.ask(lambda book: book.alarms()) if a.source == "alarms"]
    assert (len(alarms), {alarm.recovery_s for alarm in alarms}) == (400, {None})
    assert mss.part("ATS", "Alarm lists with a part missing").value > 0
    assert mss.type("repair peer=ATS").wait(4).alarms() == set()


@clause("MSS 14")
def test_parts_that_count_only_themselves_are_believed_whole_when_two_lists_agree():
    gathering, alarm = AlarmList(), {"device_id": 1, "type": 1, "parameter": 0}

    def listed(sn, *sizes):
        for size in sizes:
            gathering.add(
                sn, ats.CHAPTER.decode(ats.ALARMS.encode({"time": None, "sn": sn, "alarms": [alarm] * size}))
            )
        return [(len(alarms), is_whole) for alarms, is_whole in gathering.overdue(sn + 0.6)]

    assert [listed(1, 140, 20), listed(2, 20), listed(3, 20)] == [[(160, True)], [(20, False)], [(20, True)]]


@clause("MSS 14")
def test_a_monitors_alarm_keeps_its_own_times_even_if_it_was_never_seen_standing(mss):
    unit = mss.start("mss")["mss"]
    times = {"onset": STARTED - timedelta(seconds=9), "recovery": STARTED - timedelta(seconds=8)}
    rows = {
        "station_id": 1,
        "time": STARTED,
        "alarms": [{"type": 0x21, "device": 2, "status": "normal", **times}],
    }
    for sn in (1, 2):
        frame = monitor.ALARMS.encode(rows | {"sn": sn, "private": b"\xbe\xef"})
        mss.processes["mss"].datagrams.append(
            Datagram("network 1", unit.links["Monitor"].peer.addresses[0], frame)
        )
        mss.wait(2)
    (alarm,) = mss.ask(lambda book: book.alarms())
    assert (str(alarm.part.name), alarm.onset_s, alarm.recovery_s) == (
        "IG",
        *(t.timestamp() for t in times.values()),
    )


def test_a_throw_and_a_jam_are_kept_with_three_phases(mss):
    mss.watched().type("throw turnout=3 lie=reverse", "fault peer=Monitor kind=jam item=5").wait(7)
    thrown, jammed = mss.ask(lambda book: book.latest_throws())
    assert (thrown.machine, thrown.direction, len(thrown.phases_a)) == ("3", "normal-reverse", 3)
    assert (jammed.direction, mss.alarms(standing=False)) == (
        "normal-fault",
        {"Monitor: 5: Ended with no indication"},
    )
    mss.type("fault peer=Monitor kind=phase item=5", "throw turnout=5 lie=reverse").wait(7)
    assert mss.alarms() == {"Monitor: 5: A phase is missing"}


def test_a_voltage_is_judged_only_within_a_settled_state(mss):
    mss.watched().type(
        "fault peer=Monitor kind=voltage item=4G", "fault peer=Monitor kind=shunt item=IG"
    ).wait(8)
    assert {alarm for alarm in mss.alarms() if "," in alarm} == {
        "Monitor: 4G, free: Below its limit",
        "Monitor: IG, occupied: Above its limit",
    }
    standing = mss.alarms()
    mss.type("fault peer=CI kind=silent").wait(12)
    assert (str(mss.part("Monitor", "3G").says), standing < mss.alarms()) == ("Unknown", True)


def test_a_restart_keeps_alarms_versions_and_tests(mss):
    mss.watched().type("fault peer=DSU kind=vote", "fault peer=Monitor kind=insulation item=D3").wait(3)
    before = mss.ask(lambda book: book.alarms())
    mss.kill("mss").start("mss").wait(4)
    assert mss.ask(lambda book: book.alarms()) == before
    assert (mss.part("ATS", "服务器 Server").value, mss.part("Monitor", "D3", "Cable insulation").value) == (
        "4.0.1.0",
        3,
    )


def test_a_dead_disk_stops_no_reply_and_loses_no_alarm(mss):
    mss.path.parent.parent.mkdir()
    mss.path.parent.write_text("in the way")
    mss.watched().type("fault peer=DSU kind=vote").wait(3).clerk.work()
    assert (bool(mss.clerk.failure), mss.answers("DSU")[-1]["sn"]) == (True, 12)
    mss.path.parent.unlink()
    assert (mss.alarms(), mss.clerk.failure) == ({"DSU: System A: They disagree"}, None)


def test_its_file_is_encrypted_and_is_never_written_over_with_another_key(mss):
    mss.watched().kill("mss")
    with pytest.raises(sqlite3.DatabaseError):
        sqlite3.connect(mss.path).execute("SELECT * FROM alarms")
    edit(mss.folder / "mss.toml", "records-mss.key", "ground.key")
    with pytest.raises(InputError, match="move it aside"):
        remembered(load_mss(mss.folder / "mss.toml")[0])


@clause("MSS 6")
def test_our_locomotive_reports_as_a_vobc(mss):
    mss.watched("A", "B", "cab", "I")
    assert [str(mss.part("5001", name, "Versions").says) for name in ("ATP", "Map")] == ["As expected"] * 2
    assert str(mss.part("5001", "Service brake").says) == "Host restarted"
    assert mss.type("silence port=lamp").wait(4).alarms() == {"5001: Lamp signals: Fault"}


@clause("VSTR 8.1.3.5")
@clause("MSS 10")
def test_a_ground_host_reports_over_udp_or_a_serial_line(mss):
    config = load_mss(mss.folder / "mss.toml")[0]
    own, listen = (
        "{}:{}".format(*address) for address in (config.peers[1].addresses[0], config.listen[0].address)
    )
    edit(mss.folder / "ground-b.toml", f'to = "{listen}"\nlocal = "{own}"', 'port = "ports/line"')
    edit(mss.folder / "mss.toml", f'address = ["{own}"]', 'port = "ports/line"')
    mss.watched("A", "B", "cab", "I")
    assert [str(mss.part(f"Ground {name}", "This host").says) for name in "AB"] == ["Master", "Standby"]
    mss.kill("A").wait(9)
    assert str(mss.part("Ground B", "This host").says) == "Master"
    assert {"Ground A: Reports: Not heard", "Ground B: The other host: Fault"} <= mss.alarms()


def test_supervision_goes_on_whatever_becomes_of_the_mss(site, monkeypatch):
    site.start().start("mss").moving().kill("mss").wait(2)
    monkeypatch.setattr("app.onboard.program.mss_reporter.locomotive_rows", lambda *_: 1 / 0)
    assert (site.wait(3).seen_faults, site.kmh > 5) == (set(), True)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('kind = "dsu"', 'kind = "dcs"', "DCS is not supported"),
        ('name = "DSU"', 'name = "ZC"', "ZC is given twice"),
        ('{ section = "IG" }', '{ section = "9G" }', "the map has no section 9G"),
        ('{ section = "IG" }', '{ section = "IG", free = [30, 15] }', "the lower limit comes first"),
        ('{ section = "IG" }', '{ section = "IG", normal = [1, 2] }', "is not a state of this kind"),
        ('version = "1.4.2"', 'version = "V1.4"', "software[0].version"),
        ("io_bytes = 1", "io_byte = 1", "is not a known key"),
    ],
)
def test_a_mistake_in_the_settings_is_named_with_its_line(mss, cli, old, new, said):
    edit(path := mss.folder / "mss.toml", old, new)
    line = path.read_text(encoding="utf-8").rpartition(new)[0].count("\n") + 1
    result = cli("mss", "--config", path)
    assert (result.exit_code, said in result.stderr, f"line {line}:" in result.stderr) == (2, True, True), (
        result.stderr
    )


def test_the_real_service_answers_over_udp_takes_a_long_frame_and_stops_cleanly(tmp_path):
    with LiveSite(tmp_path / "site") as site, socket.socket(type=socket.SOCK_DGRAM) as peer:
        config = load_mss(site.folder / "mss.toml")[0]
        peer.bind(next(one for one in config.peers if one.kind == "zc").addresses[0])
        peer.settimeout(30)
        service = site.spawn("mss", [*own_command(), "mss", "--config", site.folder / "mss.toml"])
        site.until(lambda: "listening" in site.log("mss"))
        rows = next(example.fields for example in EXAMPLES if example.table == 5)
        peer.sendto(
            zc.STATUS.encode(rows | {"zc_index": 1, "private": bytes(30_000)}), config.listen[0].address
        )
        assert zc.CHAPTER.decode(peer.recv(100)).sn == rows["sn"]
        site.wait(0.3).signal("mss", signal.SIGTERM)
        assert service.wait(30) == 0
        assert "CPU B" in {str(alarm.part.name) for alarm in remembered(config)[0]}
