"""Files that are taken from under a host, replaced computers, and backup folders that hosts share."""

import shutil

import pytest

from app.recording import database, day_file, writer
from app.recording.backup_schedule import StoragePolicy, back_up_and_expire, expire
from app.recording.backups import back_up, restore
from app.recording.database import Keyring
from app.recording.writer import Writer
from tests.recording.test_clocks import DAYS, UNSET, day, run_on, runs_on
from tests.recording.test_damage import ROT
from tests.recording.test_keeping import KEY, cycles_in, entry, until, written
from tests.support import query

pytestmark = pytest.mark.usefixtures("unsynced")


def feed(recorder, cycles):
    for cycle in cycles:
        recorder.write(entry(cycle))
    until(lambda: recorder._last and recorder._last.number == cycles[-1])


@pytest.mark.parametrize("how", ["deleted", "moved", "restored over"])
def test_a_file_that_is_taken_from_the_writer_is_alarmed_and_missed(tmp_path, cli, monkeypatch, how):
    recorder = Writer(records := tmp_path / "records", "cab-1", {}, patient=True)
    feed(recorder, range(8))
    back_up(path := recorder.path, tmp_path / "backup", Keyring())
    feed(recorder, range(8, 16))
    if how == "deleted":
        database.remove(path)
    elif how == "moved":
        path.rename(tmp_path / "moved")
    else:
        query(path, "UPDATE cycles SET data = x'00' WHERE id = 1")
        assert not any(one.failed for one in restore(tmp_path / "backup", records, Keyring()))
    feed(recorder, range(16, 32))
    recorder.close()
    assert (path.name in recorder.failure, cycles_in(recorder.path)) == (True, list(range(16, 32)))
    verified = cli("records", "verify", records)
    assert (verified.exit_code, verified.stdout.count("its chain is whole")) == (1, how == "restored over")
    if how == "moved":
        (tmp_path / "moved").rename(path)
        assert (cli("records", "verify", records).exit_code, cycles_in(path)) == (0, list(range(16)))
    monkeypatch.setattr(writer, "LOSS_ALARM_S", 0)
    assert recorder.failure is None


def test_a_file_that_can_be_neither_written_nor_closed_is_followed_by_a_new_one(tmp_path, monkeypatch):
    class BadPage:
        def __init__(self, connection):
            self.close = connection.close

        def __getattr__(self, _):
            raise MemoryError

    database.finish(BadPage(database.connect(written(tmp_path / "other"), KEY)))
    monkeypatch.setattr(writer, "RETRY_S", 0.01)
    recorder = Writer(tmp_path, "cab-1", {})
    feed(recorder, range(8))
    recorder._file._connection = BadPage(recorder._file._connection)
    monkeypatch.setattr(day_file.DayFile, "close", lambda file: file._connection.close() or 1 / 0)
    feed(recorder, range(8, 16))
    recorder.close()
    assert cycles_in(*tmp_path.glob("*.sqlite")) == list(range(16))


@pytest.mark.parametrize("rot", ["an index", "a column"])
def test_verify_finds_what_the_chain_does_not_cover(tmp_path, cli, rot):
    ROT[rot](path := written(tmp_path, key=None))
    assert cli("records", "verify", path, "--chain-only").exit_code == 1


@pytest.mark.parametrize("key", [None, KEY], ids=["readable", "under another key"])
def test_a_replacement_computers_shift_stays_its_days_whatever_its_date(tmp_path, key):
    runs_on(tmp_path / "old", *map(day, range(DAYS + 1)))
    shift = run_on(new := tmp_path / "new", day(-2), key=key)
    shutil.copytree(tmp_path / "old", new, dirs_exist_ok=True)
    for number in range(DAYS + 1, 2 * DAYS + 3):
        assert shift.exists()
        run_on(new, day(number))
        expire(new, DAYS, day(number))
    assert not shift.exists()


@pytest.mark.parametrize("is_backed_up_first", [False, True])
def test_two_records_with_one_name_are_both_kept(tmp_path, cli, is_backed_up_first):
    records, keeping = tmp_path / "records", StoragePolicy(lambda: None, tmp_path / "backup")
    runs_on(records, UNSET, day(0))
    back_up_and_expire(records, keeping, day(0))
    shutil.rmtree(records)
    runs_on(records, UNSET, day(1))
    if is_backed_up_first:
        assert "same name" in back_up_and_expire(records, keeping, day(1))
    for _ in range(2):
        assert cli("records", "restore", keeping.backup, records).exit_code == 0
    back_up_and_expire(records, keeping, day(1))
    assert back_up_and_expire(records, keeping, day(1)) is None
    for folder in (records, keeping.backup):
        assert (len(list(folder.iterdir())), cli("records", "verify", folder).exit_code) == (4, 0)


@pytest.mark.parametrize("key", [None, KEY], ids=["one key", "two keys"])
def test_hosts_that_share_a_backup_folder_expire_only_their_own(tmp_path, key):
    (backup := tmp_path / "backup").mkdir()
    theirs = runs_on(backup, UNSET, *map(day, range(DAYS + 3)), source="ground-B", key=key)
    runs_on(records := tmp_path / "records", day(DAYS + 2))
    assert back_up_and_expire(records, StoragePolicy(lambda: None, backup, DAYS), day(DAYS + 2)) is None
    assert all(path.exists() for path in theirs)
