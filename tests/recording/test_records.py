import shutil
import sqlite3
import zlib
from contextlib import closing
from datetime import UTC, datetime

import msgspec
import pytest

from app.errors import InputError
from app.hosts.journal import Recorder
from app.hosts.rerun import verify
from app.recording import writer
from app.recording.writer import Entry, Writer
from app.simulation.run import run
from app.simulation.scenario import load_scenario
from app.simulation.simulation import Simulation
from tests.support import clause


@pytest.fixture(scope="module")
def recorded(tmp_path_factory, yard):
    simulation = Simulation(yard, load_scenario("blue-signal", yard)[0])
    recorder = Recorder(tmp_path_factory.mktemp("记录 #1"), yard, simulation.settings, "test", patient=True)
    run(simulation, recorder.record)
    recorder.writer.close()
    return recorder.writer.path


def query(path, sql, *values):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(sql, values).fetchall()


def test_a_record_reruns_to_identical_outputs(recorded):
    cycles, difference = verify(recorded)
    assert (cycles > 600, difference, query(recorded, "PRAGMA user_version")) == (True, None, [(1,)])


@clause("AUX 9.5.5")
def test_positions_alarms_and_actions_can_be_read_with_any_sqlite_tool(recorded):
    events = query(recorded, "SELECT kind, name FROM events WHERE track IS NOT NULL OR kind = 'action'")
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


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("DELETE FROM cycles WHERE id = 5", "block 5 of the cycles is missing"),
        ("DELETE FROM cycles WHERE id > 5", "rows beyond the last cycle"),
        ("UPDATE cycles SET data = x'00' WHERE id = 3", "block 3 of the cycles cannot be unpacked"),
        ("DELETE FROM events WHERE name = 'service'", "the events table differs"),
        ("UPDATE positions SET speed_kmh = 1 WHERE speed_kmh > 15", "the positions table differs"),
        (
            "UPDATE meta SET value = replace(value, '\"safety_m\":20.0', '\"safety_m\":25.0')",
            "outputs.verdict",
        ),
    ],
)
def test_a_changed_record_fails(recorded, tmp_path, change, message):
    query(path := shutil.copy(recorded, tmp_path / "copy.sqlite"), change)
    assert message in verify(path).difference


def test_a_changed_output_is_named_with_its_time(recorded, tmp_path):
    path = shutil.copy(recorded, tmp_path / "copy.sqlite")
    ((data,),) = query(path, "SELECT data FROM cycles WHERE id = 20")
    block = msgspec.msgpack.decode(zlib.decompress(data))
    block[0][2]["order"]["emergency_brake"] = True
    query(path, "UPDATE cycles SET data = ? WHERE id = 20", zlib.compress(msgspec.msgpack.encode(block)))
    assert verify(path).difference == f"at {block[0][0]:.1f} s, outputs.order.emergency_brake differs"


def test_what_is_not_a_record_is_refused(recorded, tmp_path):
    (tmp_path / "text").write_text("not a database, whatever its name may say")
    with pytest.raises(InputError, match="is not a readable record"):
        verify(tmp_path / "text")
    query(path := shutil.copy(recorded, tmp_path / "newer.sqlite"), "PRAGMA user_version = 99")
    with pytest.raises(InputError, match="schema version 99"):
        verify(path)


def test_two_runs_in_one_second_keep_both_records(tmp_path):
    writers = [Writer(tmp_path, datetime(2026, 3, 1, tzinfo=UTC), {}) for _ in range(2)]
    for each in writers:
        each.close()
    assert len(list(tmp_path.iterdir())) == 2


def test_a_failing_disk_is_reported_and_never_blocks_the_cycle(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "TABLES", writer.TABLES + "PRAGMA max_page_count = 8;")
    monkeypatch.setattr(writer, "BACKLOG_CYCLES", 20)
    failing = Writer(tmp_path, datetime(2026, 3, 1, tzinfo=UTC), {}, patient=True)
    for number in range(3000):
        failing.write(Entry(number, msgspec.msgpack.encode(str(number**50)), (), None))
    failing.close()
    assert "full" in failing.failure
