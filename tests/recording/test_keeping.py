"""Power cuts, disks, backups and expiry."""

import os
import threading
import time
from datetime import date, datetime, timedelta
from random import Random

import pytest

from app.analysis.archive import Archive
from app.analysis.replay import RecordPlayer
from app.errors import InputError
from app.onboard.program.config import CabConfig
from app.recording import day_file, writer
from app.recording.backup_schedule import StoragePolicy, back_up_and_expire, expire
from app.recording.backups import back_up
from app.recording.database import Keyring, connect
from app.recording.reader import open_record
from app.recording.schema import Entry
from app.recording.writer import Writer
from app.service.config import Records, load_config
from app.service.record_keys import keeping, keyring_for
from app.supervision.ladder import Level
from tests.recording.killing import KEY, kill_once
from tests.site.rig import edit
from tests.support import clause

NOON_S = datetime(2026, 3, 1, 12).astimezone().timestamp()
TODAY = date(2026, 3, 1)


def entry(cycle, size=10):
    return Entry(cycle / 10, NOON_S + cycle / 10, {"gnss": os.urandom(size)}, {"cycle": cycle})


def written(folder, cycles=range(30), key=KEY):
    recorder = Writer(folder, "cab-1", {}, lambda: key, patient=True)
    for cycle in cycles:
        recorder.write(entry(cycle))
    recorder.close()
    return recorder.path


def cycles_in(*paths):
    found = []
    for path in sorted(paths):
        with open_record(path, Keyring([KEY])) as record:
            assert record.first_break() is None
            found += [cycle.shown["cycle"] for cycle in record.cycles()]
    return found


def until(condition):
    deadline_s = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline_s
        time.sleep(0.01)


def test_after_kill_9_every_file_opens_with_its_chain_whole(tmp_path):
    """How much is lost is timed by `make bench`."""
    random = Random(1)
    for _ in range(4):
        kill_once(tmp_path, random.uniform(0.6, 1.2))
    kill_once(tmp_path, 3)
    assert back_up_and_expire(tmp_path, StoragePolicy(lambda: KEY), date(2000, 1, 1)) is None
    assert cycles_in(*tmp_path.glob("*.sqlite")) and not list(tmp_path.glob("*-wal"))


def test_two_runs_in_one_second_keep_both_records(tmp_path):
    assert cycles_in(written(tmp_path), written(tmp_path)) == [*range(30), *range(30)]


def test_a_clock_that_is_set_begins_a_new_file(tmp_path):
    recorder = Writer(tmp_path, "cab-1", {}, patient=True)
    for cycle in range(20):
        recorder.write(entry(cycle)._replace(time_s=cycle / 10 + (NOON_S if cycle >= 5 else NOON_S - 600)))
    recorder.close()
    with open_record(recorder.path) as record:
        assert (record.origin_s, record.fact("first_cycle")) == (NOON_S, "5")


def test_a_full_disk_is_reported_and_what_waited_is_written_when_it_has_room(tmp_path, monkeypatch):
    append, full = day_file.DayFile.append, threading.Event()

    def appending(file, *block):
        file._connection.execute(f"PRAGMA max_page_count = {1 if full.is_set() else 100_000}")
        append(file, *block)

    monkeypatch.setattr(day_file.DayFile, "append", appending)
    monkeypatch.setattr(writer, "RETRY_S", 0.05)
    recorder = Writer(tmp_path, "cab-1", {}, lambda: KEY)
    full.set()
    for cycle in range(100):
        recorder.write(entry(cycle, size=5000))
    until(lambda: recorder.failure)
    assert "full" in recorder.failure
    full.clear()
    until(lambda: not recorder.failure)
    recorder.close()
    assert sorted(cycles_in(*tmp_path.glob("*.sqlite"))) == list(range(100))


def test_a_disk_that_hangs_never_holds_up_a_cycle_and_the_gap_is_written_down(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "BACKLOG_CYCLES", 20)
    back = threading.Event()
    recorder = Writer(tmp_path, "cab-1", {}, lambda: back.wait() and KEY)
    for cycle in range(200):
        recorder.write(entry(cycle))
    assert "fallen 20 cycles behind" in recorder.failure
    back.set()
    until(lambda: recorder._queue.empty())
    recorder.write(entry(200))
    recorder.close()
    files, gaps = list(tmp_path.glob("*.sqlite")), []
    for path in files:  # a thread that starts late leaves two gaps
        with open_record(path, Keyring([KEY])) as record:
            gaps += [
                int(event.detail.removesuffix(" cycles")) for event in record.events() if event.name == "gap"
            ]
    assert 0 < sum(gaps) == 201 - len(cycles_in(*files))


@clause("VSTR 7.5.6")
def test_a_failed_or_nearly_full_disk_alarms_and_protection_goes_on(site):
    site.staffed().free_mb = 300
    alarms = {str(alarm.text) for alarm in site.wait(11).office.alarms}
    assert {
        "The disk of ground host A is nearly full.",
        "The disk of locomotive 5001 is nearly full.",
    } <= alarms
    site.disk_failure = "No space left on device"
    alarms = {str(alarm.text) for alarm in site.wait(7).office.alarms}
    assert {
        "The disk of ground host B cannot be written.",
        "Locomotive 5001 cannot write its records.",
    } <= alarms
    assert (site["I"].view().recording_failed, site.kmh > 5, site.verdict.level) == (True, True, Level.NONE)
    site.type("lamp code=0x81").until(lambda: site.order.service_brake or site.order.emergency_brake, 2)


def test_an_open_replay_does_not_make_the_log_grow(tmp_path):
    recorder = Writer(tmp_path, "cab-1", {}, lambda: KEY, patient=True)
    for cycle in range(20):
        recorder.write(entry(cycle))
    until(lambda: recorder._last)
    with Archive([tmp_path], Keyring([KEY])) as archive:
        deck = RecordPlayer(archive, lambda _: True)
        assert deck.cycle_at(NOON_S + 0.3)[1].shown == {"cycle": 3}
        halfway = archive.record(recorder.path).cycles()
        next(halfway)
        for cycle in range(20, 820):
            recorder.write(entry(cycle, size=30_000))
        until(lambda: recorder._last.number >= 810)
        assert (
            recorder.path.stat().st_size
            > 18e6
            > 6e6
            > recorder.path.with_suffix(".sqlite-wal").stat().st_size
        )
        assert deck.cycle_at(NOON_S + 80)[1].shown == {"cycle": 800}
    recorder.close()


@clause("VSTR 7.6.2")
@clause("VSTR 7.6.3")
@clause("AUX 9.6f")
def test_92_whole_days_are_kept_and_a_wrong_clock_deletes_no_more(tmp_path):
    for age in range(100):
        (tmp_path / f"cab-1-{TODAY - timedelta(age):%Y%m%d}-000000+0800-1.sqlite").touch()
    (tmp_path / "cab-20250101-000000-1.sqlite").touch()
    (tmp_path / "incident.sqlite").touch()
    assert len(expire(tmp_path, 92, TODAY)) == 8
    assert min(tmp_path.iterdir()).name.startswith(f"cab-1-{TODAY - timedelta(92):%Y%m%d}")
    assert expire(tmp_path, 92, date(2099, 1, 1)) == expire(tmp_path, 92, date(1970, 1, 1)) == []
    assert (tmp_path / "incident.sqlite").exists()


def test_fewer_days_cannot_be_set(site):
    edit(site.folder / "cab.toml", "days = 92", "days = 30")
    with pytest.raises(InputError, match=r"line \d+: records.days"):
        load_config(site.folder / "cab.toml", CabConfig)


def test_a_site_from_before_there_were_record_keys_gets_one(tmp_path):
    kept = keeping(Records(), tmp_path / "data", tmp_path / "keys", "5001")
    path = written(tmp_path / "data" / "records", key=kept.key())
    with open_record(path, keyring_for([path])) as record:
        assert (record.key, kept.backup) == (kept.key(), tmp_path / "data" / "backup")


@clause("VSTR 8.9.3")
def test_what_is_deleted_or_damaged_comes_back_from_the_backup(tmp_path, cli):
    records, backup = tmp_path / "records", tmp_path / "other disk"
    (key := tmp_path / "a.key").write_text(f"shuntguard-key-1 {KEY.hex()}")
    deleted, damaged, sound = (written(records) for _ in range(3))
    assert back_up_and_expire(records, StoragePolicy(lambda: KEY, backup), TODAY) is None
    assert all(b"SQLite" not in path.read_bytes() for path in backup.iterdir())
    deleted.unlink()
    damaged.write_bytes(damaged.read_bytes()[:9000] + bytes(60_000))
    assert damaged.name in back_up_and_expire(records, StoragePolicy(lambda: KEY, backup), TODAY)
    restored = cli("records", "restore", backup, records, "--key", key)
    assert [line.split(": ")[1][:8] for line in restored.stdout.splitlines()] == [
        "restored",
        "restored",
        "is sound",
    ]
    assert cycles_in(deleted, damaged, sound) == list(range(30)) * 3
    assert cli("records", "verify", records, "--key", key, "--chain-only").exit_code == 0
    assert damaged.with_suffix(".sqlite.damaged").exists()


def test_todays_file_is_backed_up_as_it_grows_and_a_changed_one_never_replaces_its_backup(tmp_path):
    recorder = Writer(tmp_path / "records", "cab-1", {}, lambda: KEY, patient=True)
    for upto in (16, 32):
        for cycle in range(upto - 16, upto):
            recorder.write(entry(cycle))
        until(lambda upto=upto: recorder._last and recorder._last.number == upto - 1)
        back_up(recorder.path, tmp_path / "backup", Keyring([KEY]))
        assert cycles_in(*(tmp_path / "backup").iterdir()) == list(range(upto))
    recorder.close()
    with connect(recorder.path, KEY) as connection:
        connection.execute("UPDATE cycles SET first_s = 7 WHERE id = 2")
    connection.close()
    with pytest.raises(InputError, match="block 2 has been changed"):
        back_up(recorder.path, tmp_path / "backup", Keyring([KEY]))
    assert cycles_in(*(tmp_path / "backup").iterdir()) == list(range(32))
