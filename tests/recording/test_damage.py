"""Rotten backups, disks that are not mounted, false versions and read-only media."""

import shutil
import threading

import pytest
import sqlcipher3

from app.ground.program.config import GroundConfig
from app.onboard.program.config import CabConfig
from app.recording import backup_schedule, database, inspections, mounts
from app.recording.backup_schedule import (
    BackupSchedule,
    StoragePolicy,
    back_up_and_expire,
    backup_folder_fault,
)
from app.recording.backups import damage_in
from app.recording.database import Keyring
from app.recording.writer import Writer
from app.service.config import Records, load_config
from app.service.record_keys import keeping
from app.site.setup import add_locomotive
from tests.formats.test_stored_files import V1
from tests.recording.test_clocks import day, runs_on
from tests.recording.test_keeping import KEY, TODAY, cycles_in, entry, until, written
from tests.support import query

pytestmark = pytest.mark.usefixtures("unsynced")


def wipe_an_index(path):
    ((page,),) = query(path, "SELECT rootpage FROM sqlite_master WHERE name = 'events_by_kind'")
    with path.open("r+b") as file:
        file.seek((page - 1) * 4096 + 3)
        file.write(bytes(2))  # its count of entries


ROT = {
    "a block": lambda path: query(path, "UPDATE cycles SET data = x'00' WHERE id = 2"),
    "the head": lambda path: query(path, "UPDATE head SET seal = x'00'"),
    "the version": lambda path: query(path, "PRAGMA user_version = 1"),
    "an index": wipe_an_index,
    "a column": lambda path: path.write_bytes(path.read_bytes().replace(b"+ at_s", b"- at_s")),
    "the schema": lambda path: path.write_bytes(
        path.read_bytes().replace(b"CREATE INDEX", b"CREATE \xffNDEX")
    ),
    "a name": lambda path: path.write_bytes(path.read_bytes().replace(b"seal BLOB", b"s\xffal BLOB")),
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:20_000]),
    "emptied": lambda path: path.write_bytes(b""),
}


@pytest.fixture
def backed_up(tmp_path):
    path, kept = written(tmp_path / "records", key=None), StoragePolicy(lambda: None, tmp_path / "backup")
    assert back_up_and_expire(path.parent, kept, TODAY) is None
    return path, kept.backup / path.name, kept


@pytest.mark.parametrize("rot", ROT)
def test_a_rotten_backup_is_renewed_and_a_rotten_original_never_replaces_it(backed_up, cli, rot):
    path, copy, kept = backed_up
    ROT[rot](copy)
    assert f"{copy}: was renewed" in back_up_and_expire(path.parent, kept, TODAY)
    assert back_up_and_expire(path.parent, kept, TODAY) is None
    ROT[rot](path)
    assert back_up_and_expire(path.parent, kept, TODAY).startswith(f"{path}: ")
    assert "restored" in cli("records", "restore", copy.parent, path.parent).stdout
    assert (damage_in(path, Keyring()), cycles_in(copy)) == (None, list(range(30)))


def test_a_rotten_backup_with_no_sound_original_is_alarmed_and_kept(backed_up):
    path, copy, kept = backed_up
    written(path.parent, key=None)
    ROT["a block"](copy)
    ROT["an index"](path)
    rotten = copy.read_bytes()
    assert "was not copied" in back_up_and_expire(path.parent, kept, TODAY)
    path.unlink()
    assert ("has no original" in back_up_and_expire(path.parent, kept, TODAY), copy.read_bytes()) == (
        True,
        rotten,
    )


def test_a_renewal_stands_as_an_alarm_for_an_hour(backed_up):
    path, copy, kept = backed_up
    (keeper := BackupSchedule(path.parent, kept, lambda: None)).close()
    alarmed = []
    for now_s in (0, 100, 400, 3600, 3900):
        if now_s == 100:
            ROT["a block"](copy)
        keeper.work(now_s, TODAY)
        alarmed.append(bool(keeper.trouble))
    assert alarmed == [False, True, True, True, False]


def test_a_round_that_breaks_is_an_alarm_and_not_the_last(tmp_path, monkeypatch):
    for pause in ("FIRST_ROUND_S", "AFTER_TROUBLE_S"):
        monkeypatch.setattr(backup_schedule, pause, 0.01)
    mended = threading.Event()
    keeper = BackupSchedule(tmp_path, StoragePolicy(lambda: None if mended.is_set() else 1 / 0), lambda: None)
    until(lambda: keeper.trouble)
    assert "have failed" in keeper.trouble
    mended.set()
    until(lambda: not keeper.trouble)
    keeper.close()


def test_rounds_take_turns_to_read_every_file_through(tmp_path, monkeypatch):
    monkeypatch.setattr(inspections, "ROUND_BYTES", 20)
    files, turns, read = [(tmp_path / str(number),) for number in range(6)], inspections.Inspections(), []
    for (path,) in files:
        path.write_bytes(bytes(10))
    for _ in range(3):
        for copies in turns.due(files):
            turns.passed(copies)
            read.append(copies)
    assert (sorted(read), turns.due(files)) == (files, set())
    monkeypatch.setattr(inspections, "AGAIN_S", -1)
    assert turns.due(files) == set(read[:2])


@pytest.mark.parametrize("backup", ["mnt/disk/cab-1", "mnt/cab-1", "data/beside"])
def test_a_backup_folder_that_is_named_and_absent_is_not_made(tmp_path, backup):
    (tmp_path / "mnt").mkdir()
    kept = keeping(Records(backup=tmp_path / backup), tmp_path / "data", tmp_path / "keys", "1")
    path = written(tmp_path / "data" / "records", key=kept.key())
    assert ("is not there" in back_up_and_expire(path.parent, kept, TODAY), kept.backup.exists()) == (
        True,
        False,
    )
    kept.backup.mkdir(parents=True)
    assert (back_up_and_expire(path.parent, kept, TODAY), (kept.backup / path.name).exists()) == (None, True)


@pytest.mark.parametrize("below", ["", "cab-1"])
def test_nothing_is_written_under_a_mount_point_that_is_not_mounted(tmp_path, monkeypatch, below):
    (backup := tmp_path / "disk 2" / below).mkdir(parents=True)
    row = f"/dev/sdb1 {tmp_path.resolve()}/disk\\0402 ext4 nofail 0 2\n"
    for name, text in (("LISTED", f"# disks\n{row}"), ("MOUNTED", "")):
        monkeypatch.setattr(mounts, name, tmp_path / name)
        (tmp_path / name).write_text(text)
    path, kept = written(tmp_path / "records"), StoragePolicy(lambda: KEY, backup)
    assert ("is not mounted" in back_up_and_expire(path.parent, kept, TODAY), list(backup.iterdir())) == (
        True,
        [],
    )
    mounts.MOUNTED.write_text(row)
    assert back_up_and_expire(path.parent, kept, TODAY) is None


def test_a_new_site_has_its_backup_folders(site):
    files = {
        "ground-a.toml": GroundConfig,
        "cab.toml": CabConfig,
        add_locomotive(site.folder, "7"): CabConfig,
    }
    for config in (load_config(site.folder / file, kind) for file, kind in files.items()):
        kept = keeping(config.records, config.data, site.folder / "keys", "any")
        assert backup_folder_fault(config.data / "records", kept) is None


@pytest.mark.parametrize("index", range(3))
def test_no_file_of_a_chain_passes_for_version_1(tmp_path, cli, index):
    path = runs_on(tmp_path, day(0), day(1), day(2))[index]

    def is_refused(records):
        verified = cli("records", "verify", records, "--chain-only")
        return verified.exit_code == 1 and "is marked as version 1" in verified.stdout

    query(path, "UPDATE events SET detail = 'changed'")
    query(path, "PRAGMA user_version = 1")
    assert is_refused(tmp_path)
    query(path, "DROP TABLE head")
    assert is_refused(shutil.copy(path, tmp_path / "renamed"))
    shutil.copy(V1 / "record.sqlite", path)
    assert is_refused(tmp_path)


@pytest.mark.parametrize("claim", [("role", "ground"), ("program", "0.2.0"), ("role", "cab")])
def test_a_version_1_records_tables_are_checked_whatever_it_claims(tmp_path, cli, claim):
    query(path := shutil.copy(V1 / "record.sqlite", tmp_path), "UPDATE positions SET speed_kmh = 99")
    query(path, "UPDATE meta SET value = ?2 WHERE key = ?1", *claim)
    assert "the positions table differs" in cli("records", "verify", path, "--chain-only").stdout


@pytest.mark.parametrize("key", [None, KEY], ids=["plain", "encrypted"])
def test_a_crashs_log_is_read_where_its_index_cannot_be_made(tmp_path, monkeypatch, key):
    recorder = Writer(tmp_path / "live", "cab-1", {}, lambda: key, patient=True)
    for cycle in range(16):
        recorder.write(entry(cycle))
    until(lambda: recorder._last and recorder._last.number == 15)
    medium = shutil.copytree(tmp_path / "live", tmp_path / "medium", ignore=shutil.ignore_patterns("*-shm"))
    recorder.close()
    before, connect = {path: path.read_bytes() for path in medium.iterdir()}, database.connect

    def read_only(path, key, options):
        if options == "mode=ro":  # as SQLite answers on such a medium; root ignores a folder's mode
            raise sqlcipher3.OperationalError("unable to open database file")
        return connect(path, key, options)

    monkeypatch.setattr(database, "connect", read_only)
    assert cycles_in(medium / recorder.path.name) == list(range(16))
    assert {path: path.read_bytes() for path in medium.iterdir()} == before
