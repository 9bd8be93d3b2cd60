import os
import shutil
from contextlib import closing
from datetime import UTC, datetime

import pytest
from msgspec.structs import replace

from app.errors import InputError
from app.files.state import load_kept, save_kept
from app.links.traffic import Traffic
from app.mss import copies, schema
from app.mss.drift import DAY_S
from app.mss.entries import Insulation, Throw
from app.mss.parts import State
from app.mss.program.config import load_mss
from app.mss.program.start import open_store, remembered, restored
from app.mss.program.unit import MssUnit
from app.mss.references import References
from app.mss.store_reader import find_store, open_reader
from app.recording.database import Keyring
from app.service.keys import load_key
from app.site.setup import write_site
from station_maps import TRAINING_YARD
from tests.support import clause

NOW_S = 1_800_000_000.0
THROW = Throw(NOW_S, "3", "normal-reverse", 1, [[1.0]])
RESTORED = "Restoration: Restored; anything since the backup is missing"
EMPTIER = "Backup: Failed: the file holds less than its backup, which is kept"
RENEWED = "Renewal of the backup: It was damaged; check its disk"


class History:
    """The service's files, without its peers."""

    def __init__(self, config, station):
        self.config, self.station = config, station
        self.path, self.copy = config.data / schema.FILE, config.copies / schema.FILE
        self.references = config.data / "references.json"

    def write(self, *days):
        with closing(open_store(self.station, self.config)) as store:
            store.add(Insulation(NOW_S + day * DAY_S, "D3", 50.0) for day in days)
        return self

    def choose(self, *throws):
        save_kept(self.references, References(throws), 1)
        return self

    def tests(self, path=None):
        with open_reader(path or self.path, Keyring([self.config.key and load_key(self.config.key)])) as book:
            return len(book.insulation("D3"))

    def start(self):
        self.backups = restored(self.config)
        return self

    def back_up(self):
        self.backups.work(self.backups.due_s)
        return self

    @property
    def alarms(self):
        return [f"{part.name}: {part.says}" for part in self.backups.parts if part.state >= State.WARNING]


@pytest.fixture(scope="module")
def settings(tmp_path_factory):
    write_site(folder := tmp_path_factory.mktemp("mss") / "site", TRAINING_YARD)
    return load_mss(folder / "mss.toml")


@pytest.fixture
def new(settings, tmp_path):
    (tmp_path / "backup").mkdir()
    config = replace(settings[0], data=tmp_path / "data", backup=tmp_path / "backup", peers=())
    return History(config, settings[1])


@pytest.fixture(scope="module")
def backed_up(settings):
    return (
        History(replace(settings[0], peers=()), settings[1])
        .write(0, 1)
        .choose(THROW)
        .start()
        .back_up()
        .config
    )


@pytest.fixture
def kept(new, backed_up):
    shutil.copytree(backed_up.data, new.config.data)
    shutil.copytree(backed_up.copies, new.config.copies)
    return new.start()


def overwrite(path, offset, data):
    with path.open("r+b") as file:
        file.seek(offset)
        file.write(data)


def spoil_a_table(path):
    overwrite(path, 13 * 4096 + 100, b"rot")


HARMS = {
    "missing": lambda path: path.unlink(),
    "emptied": lambda path: path.write_bytes(b""),
    "cut": lambda path: os.truncate(path, 8192),
    "zeroed": lambda path: overwrite(path, 0, bytes(4096)),
    "salt": lambda path: overwrite(path, 0, os.urandom(4096)),
    "table": spoil_a_table,
}


def test_a_new_site_has_its_backup_folder_and_a_first_start_raises_nothing(settings, new):
    assert settings[0].backup.is_dir()
    assert (new.start().alarms, new.write().back_up().alarms, new.tests(new.copy)) == ([], [], 0)


@clause("VSTR 8.9.3")
def test_a_backup_is_daily_encrypted_and_not_mistaken_for_the_file(kept):
    kept.back_up().write(2).backups.work(DAY_S)
    assert kept.tests(kept.copy) == 2
    kept.backups.work(DAY_S + 60)
    assert (kept.tests(kept.copy), b"SQLite" in kept.copy.read_bytes()) == (3, False)
    assert find_store([kept.config.data.parent]) == kept.path


def test_the_writer_goes_on_while_a_backup_reads(kept, monkeypatch):
    def copy_meanwhile(source, *rest):
        source.execute("BEGIN").execute("SELECT * FROM about").fetchone()
        store.add([Insulation(NOW_S, "D3", 1.0), Insulation(NOW_S + 9 * DAY_S, "D3", 1.0)])
        copy_checked(source, *rest)

    copy_checked = copies.copy_checked
    monkeypatch.setattr(copies, "copy_checked", copy_meanwhile)
    with closing(open_store(kept.station, kept.config)) as store:
        store.add([Insulation(NOW_S + 2 * DAY_S, "D3", 1.0)])
        assert (kept.back_up().alarms, kept.tests(kept.copy), kept.tests()) == ([], 3, 4)


@clause("VSTR 8.10.2")
@pytest.mark.parametrize("harm", HARMS)
def test_a_missing_or_damaged_file_is_set_aside_and_restored(kept, harm):
    HARMS[harm](kept.path)
    left = [kept.path.read_bytes()] if kept.path.exists() else []
    assert (kept.start().alarms, kept.tests()) == ([RESTORED], 2)
    assert [path.read_bytes() for path in kept.config.data.glob("*.damaged")] == left


def test_a_plain_file_with_no_backup_setting_is_restored_from_within_its_data(new):
    plain = History(replace(new.config, key=None, backup=None), new.station).write(0).start().back_up()
    HARMS["zeroed"](plain.path)
    assert (plain.start().alarms, plain.tests(), plain.config.data in plain.copy.parents) == (
        [RESTORED],
        1,
        True,
    )


def test_a_large_file_is_restored_at_the_start_after_a_backup_finds_it_damaged(kept, monkeypatch):
    monkeypatch.setattr("app.mss.program.history_files.READ_THROUGH_BYTES", 0)
    spoil_a_table(kept.path)
    assert kept.start().alarms == []
    assert kept.back_up().alarms == ["Backup: Failed: the file is damaged; restart the service to restore it"]
    assert (kept.start().alarms, kept.tests()) == ([RESTORED], 2)
    assert (kept.back_up().alarms, kept.back_up().alarms) == ([RESTORED], [])


@pytest.mark.parametrize("change", ["key", "no key", "file", "version"])
def test_another_key_or_a_later_version_stops_the_service_and_moves_nothing(kept, change):
    other = replace(kept.config, key=kept.config.key.with_name("ground.key"))
    if change == "version":
        with closing(open_store(kept.station, kept.config)) as store:
            store.connection.execute("PRAGMA user_version = 2")
    elif change == "file":
        kept.path.unlink()
        History(other, kept.station).write(0)
    else:
        kept.config = other if change == "key" else replace(other, key=None)
    before = kept.path.read_bytes()
    with pytest.raises(InputError, match="move it aside"):
        kept.start()
    assert kept.path.read_bytes() == before


@pytest.mark.parametrize("harm", ["salt", "table"])
def test_a_rotten_copy_is_renewed_and_alarmed(kept, harm):
    HARMS[harm](kept.copy)
    assert (kept.back_up().alarms, kept.tests(kept.copy)) == ([RENEWED], 2)
    assert kept.copy.with_suffix(".db.damaged").exists()


def test_an_absent_disk_is_not_made_and_a_history_begun_without_it_never_replaces_its_copy(kept):
    away = kept.config.backup.rename(kept.config.backup.with_name("away"))
    kept.path.unlink()
    assert kept.start().alarms == ["Restoration: Lost, with no usable backup; begun afresh"]
    assert "Backup: Failed: its folder is missing or not mounted" in kept.write(2, 3, 4).back_up().alarms
    assert (kept.config.backup.exists(), kept.backups.due_s) == (False, 60 + 300)
    away.rename(kept.config.backup)
    assert (EMPTIER in kept.back_up().alarms, kept.tests(kept.copy)) == (True, 2)
    shutil.rmtree(kept.config.copies)
    assert (EMPTIER in kept.back_up().alarms, kept.tests(kept.copy)) == (False, 3)


def test_what_has_expired_does_not_make_the_file_emptier(kept):
    with closing(open_store(kept.station, kept.config)) as store:
        first = int(NOW_S // DAY_S) + 1200
        with store.connection:
            rows = [(24 * day,) for day in range(first, first + 100)]
            store.connection.executemany("INSERT INTO samples VALUES (?, 1, '')", rows)
        store.tidy((first + 100) * DAY_S)
    assert (kept.back_up().alarms, kept.tests(kept.copy)) == ([], 0)


def test_references_are_restored_renewed_and_never_replaced_by_fewer(kept):
    copy = kept.config.copies / kept.references.name
    kept.references.write_text("{")
    assert (kept.start().alarms, load_kept(kept.references, References, 1).throws) == ([RESTORED], (THROW,))
    copy.write_text(copy.read_text().replace("1.0", "7.0"))
    assert kept.start().back_up().alarms == [RENEWED]
    assert kept.choose(replace(THROW, machine="5")).back_up().alarms == [EMPTIER]
    assert load_kept(copy, References, 1).throws == (THROW,)


def test_a_restoration_is_an_alarm_in_the_file_for_a_day_through_restarts(kept):
    def standing_after_a_start(time_s):
        standing = remembered(kept.start().config)[0]
        kept.backups.resume(standing, time_s)
        clock, entries = datetime.fromtimestamp(time_s, UTC), []
        unit = MssUnit(kept.station, kept.config, lambda: clock, entries.append, standing)
        unit.own_parts = lambda: kept.backups.parts
        unit.step(0.0, Traffic())
        with closing(open_store(kept.station, kept.config)) as store:
            store.add(entries)
        return [(alarm.peer, alarm.onset_s) for alarm in remembered(kept.config)[0]]

    kept.path.unlink()
    found = [standing_after_a_start(NOW_S + later_s) for later_s in (0, 3600, DAY_S + 1)]
    assert found == [[("MSS", NOW_S)], [("MSS", NOW_S)], []]
