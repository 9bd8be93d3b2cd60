"""What users have stored must open in every later release."""

import shutil
from pathlib import Path

import pytest
from msgspec.structs import replace

from app.analysis.archive import Archive
from app.analysis.history import History
from app.analysis.interventions import recorded_reason
from app.analysis.replay import Replay
from app.analysis.rerun import verify
from app.analysis.scores import depot_tests
from app.analysis.search import Query, search
from app.files.state import load_kept
from app.ground.office.ledger import Ledger
from app.ground.office.office import Office
from app.ground.office.requests import LogIn
from app.ground.office.user_requests import prove
from app.ground.program.config import GroundConfig
from app.ground.program.start import load_ledger
from app.mss.program.config import MssConfig
from app.mss.references import References
from app.mss.store_reader import open_reader
from app.onboard.cycle.settings import load_settings
from app.onboard.program.config import CabConfig
from app.onboard.program.memory import Memory, recall
from app.plans.roads import Roads
from app.protocols.lamp import LampCode
from app.protocols.sealing import Channel
from app.recording import audit
from app.recording.database import Keyring
from app.recording.periods import EVER, Period
from app.recording.reader import open_record
from app.service.config import load_config
from app.service.keys import load_key
from app.service.record_keys import keyring_for
from app.simulation.feeds.config import FeedsConfig
from app.simulation.scenario_files import load_scenario
from app.site.terminal_config import MaintenanceConfig, OperatorConfig
from app.station.features import Derailer, LevelCrossing
from app.station.map_file import load_map
from app.supervision.ladder import Level
from tests.support import query
from tests.surveys import surveyed

V1, V2, V3 = (Path(__file__).parent / name for name in ("v1", "v2", "v3"))


def test_a_version_1_scenario_opens_with_its_map():
    scenario, station = load_scenario(str(V1 / "scenario.toml"))
    assert (scenario.consist.wagons, station.header.name, len(station.signals)) == (2, "示例站", 6)


def test_a_version_2_map_opens_with_its_works():
    station = load_map(V2 / "map.geojson")
    assert (len(station.hand_worked), len(station.all(Derailer)), len(station.all(LevelCrossing))) == (
        3,
        2,
        2,
    )


def test_version_1_settings_open():
    rules = load_settings(V1 / "settings.toml").supervision
    assert (rules.profile, rules.speeds.hauling_mps) == ("auxiliary", 10)


def test_a_version_1_record_opens_whole():
    with open_record(V1 / "record.sqlite") as record:
        assert ("lamp", "停车") in [(event.kind, event.name) for event in record.events()]
        assert (len(list(record.samples())), len(list(record.blocks())) >= 8) == (8, True)
    cycles, difference = verify(V1 / "record.sqlite")
    assert (cycles > 70, difference) == (True, None)


@pytest.mark.parametrize(
    ("records", "checked"),
    [
        ([V1 / "record.sqlite"], "its tables agree with its cycles"),
        ([V2, "--key", V2 / "example.key"], "its chain is whole"),
    ],
)
def test_a_record_of_an_earlier_release_is_checked_and_says_why_it_is_not_re_run(cli, records, checked):
    verified = cli("records", "verify", *records)
    assert verified.exit_code == 0
    assert f"{checked}; it was not re-run, because version 0.1.0 recorded it" in verified.stdout
    assert "supervises differently" in verified.stdout


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("DELETE FROM cycles WHERE id = 5", "block 5 of the cycles is missing"),
        ("DELETE FROM cycles WHERE id > 5", "rows beyond the last cycle"),
        ("UPDATE cycles SET data = x'00' WHERE id = 3", "block 3 of the cycles cannot be unpacked"),
        ("DELETE FROM events WHERE kind = 'lamp'", "the events table differs"),
        ("UPDATE positions SET speed_kmh = 99", "the positions table differs"),
    ],
)
def test_a_changed_version_1_record_fails(tmp_path, change, message):
    query(path := shutil.copy(V1 / "record.sqlite", tmp_path / "copy.sqlite"), change)
    assert message in verify(path).difference


def test_a_version_1_record_is_searched_and_replayed():
    with Archive([V1 / "record.sqlite"], Keyring()) as archive:
        stop = search(archive, Query(kinds=["lamp"]))[0]
        view = Replay(archive, stop.locomotive).cab_at(stop.time_s).view
    assert (stop.row.name, view.outputs.lamp_code, view.outline is not None) == ("停车", LampCode.STOP, True)
    assert len(view.profile.permitted_mps) > 40


def test_the_encrypted_records_of_a_version_2_site_open_whole():
    with Archive([V2], keyring_for([V2], [V2 / "example.key"])) as archive:
        found = search(archive, Query(kinds=["intervention", "office", "test"]))
        braked = next(one for one in found if one.row.name == "service" and one.row.speed_kmh)
        replay = Replay(archive, "5001")
        cab, ground = replay.cab_at(braked.time_s), replay.ground_at(braked.time_s + 1)
        assert [archive.record(file.path).first_break() for file in archive.files] == [None, None]
        assert (recorded_reason(braked.row).target.name, cab.view.outputs.verdict.level) == (
            "D3",
            Level.SERVICE,
        )
        assert ground.view.card("5001").report.level is Level.SERVICE
        assert depot_tests(History(archive, EVER))[0].score == 95
    assert load_config(V2 / "maintenance.toml", MaintenanceConfig).keys == (V2 / "keys",)


def test_the_files_of_a_version_1_site_open(yard):
    site = V1 / "site"
    cab, ground = load_config(site / "cab.toml", CabConfig), load_config(site / "ground-a.toml", GroundConfig)
    assert (cab.settings.fitted.tax, len(ground.lines), len(load_key(site / "example.key"))) == (True, 7, 32)
    assert load_config(site / "operator.toml", OperatorConfig).name == ground.terminals[0].name
    assert len(load_config(site / "feeds.toml", FeedsConfig).relays) == 4


def test_a_version_1_ledger_memory_and_audit_trail_open_whole():
    ledger, memory = (
        load_kept(V1 / "site/ledger.json", Ledger, 1),
        load_kept(V1 / "site/memory.json", Memory, 1),
    )
    assert prove(LogIn("站长", "correct horse"), ledger, "").verified
    assert (
        ledger.limits[0].speed_kmh,
        ledger.stops[0].reason,
        ledger.postings["5001"].grant.leave.limit,
    ) == (10, "换轨", "S站界")
    assert memory.orders.assignment.progress == ledger.postings["5001"].assignment.progress
    assert (memory.consist.wagons, len(memory.orders.assignment.progress.ticks)) == (2, 1)
    assert [text for *_, text in audit.read(V1 / "site/audit.sqlite")] == [
        str(entry.text) for entry in ledger.trail
    ]


def test_a_version_2_memory_opens_with_its_trip_and_version_1_with_none():
    first, second = (recall(folder) for folder in (V1 / "site", V2))
    assert (first.consist.wagons, first.resume().passed_signal) == (2, None)
    assert (second.consist.wagons, second.resume().passed_signal) == (6, "D16")
    assert (first.resume().challenged_end, second.resume().challenged_end) == (None, 1)
    assert (first.resume().parked, second.resume().parked) == (None, ("5G", 200, 1))
    doubts = second.resume().doubts
    assert (first.resume().doubts, doubts.lengths[0][1].most_m, doubts.braking.share) == (None, 124, 0.45)


def test_a_version_1_site_starts_with_all_that_it_had_and_nothing_to_check(tmp_path, yard):
    config = replace(
        load_config(V1 / "site/ground-a.toml", GroundConfig),
        data=shutil.copytree(V1 / "site", tmp_path / "data"),
    )
    stored, ledger = (
        load_kept(V1 / "site/ledger.json", Ledger, 1),
        Office(yard, load_ledger(yard, config)).ledger,
    )
    assert (replace(ledger, extract=None), ledger.extract.checksum) == (stored, yard.checksum)


def test_a_version_2_ledger_and_a_version_3_memory_open_and_are_carried_to_another_map():
    ledger, memory, station = load_kept(V2 / "ledger.json", Ledger, 2), recall(V3), surveyed("renumbered")
    assert (ledger.liftings[0].by, ledger.shunter_stops, memory.lost) == (
        "console",
        memory.orders.shunter_stops,
        None,
    )
    for stops in (Office(station, ledger).ledger.stops, memory.on(station).orders.stops):
        assert Roads(station).find("IG").locate(stops[0].position)[0] == pytest.approx(300, abs=0.2)


def test_a_datagram_of_version_1_is_still_understood():
    """A call from locomotive 5001, under the key of all zeros. It is genuine, so it is greeted."""
    call = bytes.fromhex(
        "01054c353030310000000000000000000000000000000000010ed62430f49af5bffca7df925777dce26b3ff8e8f8013112"
    )
    assert Channel(bytes(32), "A", "L5001", b"\1" * 12).open(0, call).greeting


def test_a_version_1_equipment_file_opens_whole_with_its_settings_and_references():
    folder = V1 / "mss"
    assert len(load_config(folder / "mss.toml", MssConfig).peers) == 9
    with open_reader(folder / "equipment.db", Keyring([load_key(folder / "example.key")])) as logbook:
        assert [str(alarm.part.says) for alarm in logbook.alarms()] == ["They disagree"]
        assert (len(logbook.last_snapshot().peers), len(logbook.latest_insulation())) == (9, 52)
        assert logbook.hours("IG", EVER)["number"].sum() > 288
        assert len(logbook.samples("IG", Period(logbook.newest_s() - 90_000, logbook.newest_s()))) > 288
        assert (
            load_kept(folder / "references.json", References, 1).throws[0].count
            == logbook.throws("3", 1)[0].count
        )
