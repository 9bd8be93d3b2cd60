import math
import shutil
import sqlite3
from contextlib import closing
from datetime import datetime

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.analysis import rerun
from app.analysis.rerun import verify
from app.errors import InputError
from app.onboard.record import Recorder
from app.recording.differences import patch_between, patched
from app.recording.reader import open_record
from app.recording.schema import Entry
from app.recording.segments import SegmentPacker, unwind
from app.service.record_keys import keyring_for
from app.simulation.run import recording, run
from app.simulation.scenario_files import load_scenario
from app.simulation.simulation import Simulation
from app.supervision.ladder import Level
from app.units import to_kmh
from tests.support import clause, query
from tests.worked_site import OFFICER


def record_a_run(yard, folder, started=None, seconds=200, falsify=lambda now_s, outputs: outputs):
    simulation = Simulation(yard, load_scenario("blue-signal", yard)[0])
    recorder = Recorder(folder, yard, simulation.settings, "simulation", patient=True)
    record = recording(simulation, recorder, started or datetime(2026, 3, 1, 12).astimezone())
    run(simulation, lambda t, i, o: record(t, i, falsify(t, o)), lambda: simulation.world.now_s >= seconds)
    recorder.close()
    return recorder.writer.path


@pytest.fixture(scope="module")
def recorded(tmp_path_factory, yard):
    return record_a_run(yard, tmp_path_factory.mktemp("记录 #1"))


def test_a_record_reruns_to_identical_outputs(recorded):
    cycles, difference = verify(recorded)
    assert (cycles > 600, difference, query(recorded, "PRAGMA user_version")) == (True, None, [(2,)])
    assert list(recorded.parent.iterdir()) == [recorded]


@clause("AUX 9.5.5")
def test_positions_alarms_and_actions_can_be_read_with_any_sqlite_tool(recorded):
    events = query(
        recorded, "SELECT kind, name FROM events WHERE track IS NOT NULL OR kind IN ('action', 'yard')"
    )
    wanted = [
        ("action", "consist"),
        ("notice", "slow_down"),
        ("intervention", "service"),
        ("yard", "section 3DG"),
    ]
    assert set(wanted) <= set(events)
    columns = "round(lat, 1), track, diagram_y, target_kind, target_name, speed_kmh, leading_end, reckoned"
    last = query(recorded, f"SELECT {columns} FROM positions ORDER BY at_s DESC LIMIT 1")
    assert last == [(35.1, "D3G", 45.0, "signal", "D7", 0.0, "front", 0)]
    ((utc,),) = query(recorded, "SELECT utc FROM positions WHERE at_s = 10.1")
    assert datetime.fromisoformat(utc) == datetime(2026, 3, 1, 12, 0, 10, 100_000).astimezone()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("DELETE FROM cycles WHERE id = 5", "block 5 of the cycles is missing"),
        ("DELETE FROM cycles WHERE id = (SELECT max(id) FROM cycles)", "of the cycles is missing"),
        ("UPDATE cycles SET data = x'00' WHERE id = 3", "block 3 has been changed"),
        ("UPDATE cycles SET seal = 'text' WHERE id = 3", "block 3"),
        ("DELETE FROM events WHERE name = 'service'", "or has lost a row"),
        ("UPDATE positions SET speed_kmh = 1 WHERE speed_kmh > 15", "has been changed"),
        ("UPDATE tallies SET protected_ms = 0", "has been changed"),
        (
            "INSERT INTO events (id, at_s, kind, name, detail) VALUES (1, 0, 'a', 'b', '')",
            "outside the chain",
        ),
        ("INSERT INTO events (at_s, kind, name, detail) VALUES (0, 'a', 'b', '')", "has been changed"),
        ("UPDATE meta SET value = replace(value, '\"safety_m\":20.0', '\"safety_m\":25.0')", "its settings"),
        ("DELETE FROM head", "the end of its chain is missing"),
        ("DROP TABLE links", "it is damaged"),
    ],
)
def test_a_changed_record_fails(recorded, tmp_path, cli, change, message):
    query(path := shutil.copy(recorded, tmp_path / "copy.sqlite"), change)
    verified = cli("records", "verify", path)
    assert (verified.exit_code, message in verified.stdout) == (1, True), verified.stdout


def test_outputs_that_the_inputs_do_not_give_are_named_with_their_time(yard, tmp_path, cli, monkeypatch):
    def falsify(now_s, outputs):
        verdict = msgspec.structs.replace(outputs.verdict, level=Level.EMERGENCY)
        return msgspec.structs.replace(outputs, verdict=verdict) if now_s == 3 else outputs

    path = record_a_run(yard, tmp_path, seconds=4, falsify=falsify)
    assert verify(path).difference == "at 3.0 s, outputs.verdict.level differs"
    verified = cli("records", "verify", path)
    assert (verified.exit_code, "its chain is whole, but" in verified.stdout) == (1, True)
    monkeypatch.setattr(rerun, "__version__", f"{rerun.__version__}1")  # a later third number
    verified = cli("records", "verify", path)
    assert (verified.exit_code, "supervises differently: at 3.0 s" in verified.stdout) == (0, True)


@clause("VSTR 7.6.3")
def test_a_run_past_midnight_is_two_files_that_rerun_as_one(yard, tmp_path, cli):
    second = record_a_run(yard, tmp_path, datetime(2026, 3, 1, 23, 59, 55).astimezone(), seconds=12)
    first, _ = sorted(tmp_path.iterdir())
    assert ("20260301-235955" in first.name, "20260302-000000" in second.name) == (True, True)
    assert [line.split(": ")[-1] for line in cli("records", "verify", tmp_path).stdout.splitlines()] == [
        "identical over 49 cycles",
        "identical over 71 cycles",
    ]
    first.unlink()  # as expiry does
    alone = cli("records", "verify", tmp_path)
    assert (alone.exit_code, "without the start of its run" in alone.stdout) == (0, True)


def test_a_file_that_is_removed_or_neatly_cut_short_shows_in_the_next(yard, tmp_path, cli):
    paths = [
        record_a_run(yard, tmp_path, datetime(2026, 3, day, 12).astimezone(), seconds=3) for day in (1, 2, 3)
    ]
    for table in ("events", "positions"):
        query(paths[0], f"DELETE FROM {table} WHERE id >= 3 << 16")
    query(paths[0], "DELETE FROM cycles WHERE id >= 3")
    query(paths[0], "UPDATE head SET block = 2, seal = (SELECT seal FROM cycles WHERE id = 2)")
    assert verify(paths[0]).difference is None
    assert f"{paths[0].name} has been cut short" in cli("records", "verify", tmp_path).stdout
    paths[1].unlink()
    verified = cli("records", "verify", tmp_path)
    assert (verified.exit_code, f"{paths[1].name}, is missing" in verified.stdout) == (1, True)


def test_what_is_not_a_record_is_refused(recorded, tmp_path):
    (tmp_path / "text").write_text("not a database, whatever its name may say")
    with pytest.raises(InputError, match="is not a readable record"):
        verify(tmp_path / "text")
    query(path := shutil.copy(recorded, tmp_path / "newer.sqlite"), "PRAGMA user_version = 99")
    with pytest.raises(InputError, match="schema version 99"):
        verify(path)


@clause("VSTR 8.9.3")
def test_a_sites_records_are_encrypted_and_open_only_with_its_keys(story, cli, tmp_path):
    files = list(story.folder.glob("data/*/records/*.sqlite"))
    assert len(files) == 4
    for path in files:
        assert not any(word in path.read_bytes() for word in (b"SQLite", b"service_brake", b"CREATE TABLE"))
        with pytest.raises(sqlite3.DatabaseError), closing(sqlite3.connect(path)) as connection:
            connection.execute("SELECT * FROM meta")
    copy = shutil.copy(files[0], tmp_path)
    for keys, said in (
        ((), "give its key"),
        (("--key", story.folder / "keys/ground.key"), "no key here fits"),
    ):
        refused = cli("records", "verify", copy, *keys)
        assert (refused.exit_code, said in refused.stderr) == (2, True)
    assert cli("records", "verify", copy, "--key", story.folder / "keys", "--chain-only").exit_code == 0


def test_a_sites_shift_reruns_to_identical_outputs(story, cli):
    verified = cli("records", "verify", story.folder)
    assert (verified.exit_code, verified.stdout.count("identical"), verified.stdout.count("whole")) == (
        0,
        2,
        2,
    )


@clause("VSTR 7.6.1")
def test_the_ground_keeps_the_yard_its_wires_and_what_people_entered_but_no_password(story, cli, tmp_path):
    (path,) = story.folder.glob("data/ground-a/records/*.sqlite")
    with open_record(path, keyring_for([path])) as record:
        kinds, everything = (
            {event.kind for event in record.events()},
            repr([*record.cycles(), *record.events()]),
        )
        assert {"office", "office_alarm", "office_recovery", "alarm", "intervention", "mode"} <= kinds
        assert ("5001" in record.meta["settings"], "海湾站" in record.meta["map"]) == (True, True)
    assert (OFFICER in everything, "correct horse" in everything, "argon2" in everything) == (
        True,
        False,
        False,
    )
    for port, protocol, least in (("A interlocking 1", "interlocking", 100), ("gnss", "nmea", 500)):
        (raw := tmp_path / "raw").write_bytes(cli("records", "wire", story.folder, port).stdout_bytes)
        assert len(cli("decode", protocol, raw).stdout.splitlines()) > least
    assert "5001 gnss" in cli("records", "wire", story.folder, "gps").stderr


trees = st.recursive(
    st.none() | st.booleans() | st.integers(-5000, 5000) | st.text("甲a", max_size=2) | st.binary(max_size=2),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from("abc"), inner, max_size=3),
    max_leaves=8,
)
reads = st.dictionaries(st.sampled_from("xy"), st.lists(st.sampled_from(b"\0\1\xff"), max_size=4).map(bytes))


@given(st.lists(st.tuples(st.floats(0, 1e6), reads, trees), min_size=1, max_size=12))
def test_a_reel_gives_back_what_was_put_in(cycles):
    winder, entries = SegmentPacker(0), [Entry(at_s, 0, heard, shown) for at_s, heard, shown in cycles]
    blocks = [(1, entries[at].at_s, winder.pack(entries[at : at + 5])) for at in range(0, len(entries), 5)]
    assert [tuple(cycle) for block in unwind(blocks) for cycle in block] == cycles


@given(st.floats(0, 2000), st.lists(st.floats(-2, 2) | st.sampled_from((0.1, 1 / 3.6, 1e-5)), max_size=30))
def test_a_creeping_number_prints_the_same_however_it_is_rounded(start, steps):
    def printed(value):
        return (
            int(value * 10 + 1e-6),
            math.ceil(value * 10 - 1e-6),
            int(to_kmh(value) * 10 + 1e-6),
            value > 1e-7,
        )

    true, kept, written, read = start, start, {}, {}
    for step in steps:
        patch = patch_between(true, true := true + step, written, taken := [])
        kept = patched(kept, patch, read, iter(taken))
        assert abs(kept - true) < 1 / 700
        assert printed(abs(kept)) == printed(abs(true)) or abs(true * 360 - round(true * 360)) < 1e-3
