"""Records under wrong clocks: their order, their chain and their expiry."""

import os
import shutil
from datetime import date, datetime, timedelta

import pytest

from app.analysis.archive import Archive
from app.centre.uploaded_records import UploadedRecords
from app.recording import day_file
from app.recording.backup_schedule import StoragePolicy, back_up_and_expire, expire
from app.recording.database import Keyring
from app.recording.files import files_of
from app.recording.schema import Entry
from app.recording.writer import Writer
from tests.recording.test_records import record_a_run
from tests.support import query

pytestmark = pytest.mark.usefixtures("unsynced")

DAYS = 4  # in place of 92
FIRST = date(2026, 3, 1)
UNSET, FUTURE = date(2000, 1, 1), date(2099, 1, 1)
WRONG = [UNSET, FIRST - timedelta(200), FUTURE]


def day(number):
    return FIRST + timedelta(number)


def noon_s(when):
    return datetime(when.year, when.month, when.day, 12).astimezone().timestamp()


def run_on(folder, *clocks, source="ground-A", key=None):
    """One run, whose clock reads each date in turn. Returns its last file."""
    writer = Writer(folder, source, {"role": "ground"}, lambda: key, patient=True)
    for cycle, clock in enumerate(clocks):
        writer.write(Entry(cycle, noon_s(clock) + cycle, {}, cycle))
    writer.close()
    return writer.path


def runs_on(folder, *clocks, **options):
    return [run_on(folder, clock, **options) for clock in clocks]


@pytest.fixture
def as_release_0_1(monkeypatch):
    """It wrote no serial, and named the file with the latest date."""

    def succession(folder, source, *_):
        return {"previous": files[-1].path.name} if (files := files_of(folder, source)) else {}

    monkeypatch.setattr(day_file, "succession", succession)
    return monkeypatch


@pytest.mark.parametrize("wrong", WRONG, ids=str)
def test_a_shift_under_a_wrong_clock_stays_as_long_as_its_neighbours(tmp_path, wrong):
    records, keeping = tmp_path / "records", StoragePolicy(lambda: bytes(32), tmp_path / "backup", DAYS)
    written = runs_on(records, *map(day, range(DAYS + 1)), wrong, key=bytes(32))

    def left(today):
        assert back_up_and_expire(records, keeping, today) is None
        assert {records / copy.name for copy in keeping.backup.iterdir()} == set(records.iterdir())
        return set(records.iterdir())

    assert left(wrong) == set(written)
    written += runs_on(records, *map(day, range(DAYS + 1, 2 * DAYS + 1)), key=bytes(32))
    assert left(day(2 * DAYS)) == set(written[DAYS:])
    written += runs_on(records, day(2 * DAYS + 1), day(2 * DAYS + 2), key=bytes(32))
    assert left(day(2 * DAYS + 2)) == set(written[-DAYS - 1 :])


def test_a_clock_that_keeps_jumping_ahead_expires_nothing(tmp_path):
    jumps = [day(60 * number) for number in range(1, 8)] + [FUTURE + timedelta(n) for n in range(3)]
    runs_on(tmp_path, *map(day, range(DAYS + 1)), *jumps)
    assert [path for today in jumps for path in expire(tmp_path, DAYS, today)] == []


def test_a_short_series_expires_with_the_file_that_was_begun_after_it(tmp_path):
    tests = runs_on(tmp_path, day(0), UNSET, source="depot-1")
    first, *_ = runs_on(tmp_path, *map(day, range(DAYS + 2)))
    run_on(tmp_path, day(-1), source="depot-1")
    assert set(expire(tmp_path, DAYS, day(DAYS + 1))) == {*tests, first}


def test_a_new_disks_first_shift_outlasts_the_records_that_are_restored_beside_it(tmp_path):
    runs_on(tmp_path / "old", *map(day, range(DAYS + 1)))
    shift = run_on(new := tmp_path / "new", UNSET)
    shutil.copytree(tmp_path / "old", new, dirs_exist_ok=True)
    runs_on(new, day(DAYS + 1), day(DAYS + 2))
    assert (len(expire(new, DAYS, day(DAYS + 2))), shift.exists()) == (2, True)


def test_the_centre_keeps_a_record_with_an_unset_date_from_when_it_came(tmp_path):
    (folder := tmp_path / "records" / "5001").mkdir(parents=True)
    for dated, came in ((UNSET, DAYS), *((day(number), number) for number in range(DAYS + 2))):
        (path := folder / f"cab-5001-{dated:%Y%m%d}-000000+0800-1.sqlite").touch()
        os.utime(path, (noon_s(day(came)),) * 2)
    UploadedRecords(tmp_path, DAYS).expire(day(DAYS + 1))
    assert [file.began.date() for file in files_of(folder)] == [UNSET, *map(day, range(1, DAYS + 2))]


@pytest.mark.parametrize("wrong", [UNSET, FUTURE], ids=str)
def test_any_file_that_is_removed_from_among_wrong_dates_is_missed(tmp_path, cli, wrong):
    written = runs_on(tmp_path, day(0), wrong, wrong, day(1), day(2), day(3))
    assert cli("records", "verify", tmp_path).exit_code == 0
    for path in written[1:-1]:
        aside = path.rename(path.with_suffix(".aside"))
        verified = cli("records", "verify", tmp_path)
        assert (verified.exit_code, f"{path.name}, is missing" in verified.stdout) == (1, True)
        aside.rename(path)
    for path in written[:-1]:  # as expiry does
        path.unlink()
        assert cli("records", "verify", tmp_path).exit_code == 0


def test_a_name_that_an_unset_clock_gives_again_breaks_no_chain(tmp_path, cli):
    first, _ = runs_on(tmp_path, UNSET, day(0))
    first.unlink()
    assert (run_on(tmp_path, UNSET), cli("records", "verify", tmp_path).exit_code) == (first, 0)


def test_a_damaged_file_with_a_future_date_does_not_unchain_later_days(tmp_path):
    _, future = runs_on(tmp_path, day(0), FUTURE)
    future.write_bytes(b"rot" * 999)
    before, last = runs_on(tmp_path, day(1), day(2))
    assert query(last, "SELECT value FROM meta WHERE key = 'previous'") == [(before.name,)]


@pytest.mark.parametrize("wrong", [UNSET, FUTURE], ids=str)
def test_files_of_release_0_1_are_put_in_order_and_the_chain_goes_on(tmp_path, cli, as_release_0_1, wrong):
    written = runs_on(tmp_path, day(0), day(1), wrong, day(2), day(3))
    as_release_0_1.undo()
    written += runs_on(tmp_path, day(4), day(5))
    listed = cli("records", "list", tmp_path).stdout
    assert [line.split(": ")[0] for line in listed.splitlines()] == list(map(str, written))
    assert (listed.count("a clock was wrong"), expire(tmp_path, DAYS, day(5))) == (1, written[:1])
    assert cli("records", "verify", tmp_path).exit_code == 0


def test_a_run_whose_clock_is_stepped_back_twice_reruns_as_one(yard, tmp_path, cli, monkeypatch):
    write = Writer.write

    def stepped(writer, entry):
        write(writer, entry._replace(time_s=entry.time_s - 60 * (entry.at_s // 1.5)))

    monkeypatch.setattr(Writer, "write", stepped)
    record_a_run(yard, tmp_path, seconds=4)
    assert cli("records", "verify", tmp_path).stdout.count("identical over") == 3


def test_todays_events_say_where_the_shift_before_the_clock_was_set_lies(tmp_path, cli):
    run_on(tmp_path, UNSET, day(0))
    assert "2000-01-01 12:00:00" in cli("records", "export", tmp_path, "--from", FIRST).stdout
    assert "started" in cli("records", "export", tmp_path, "--from", UNSET, "--to", "2000-01-02").stdout


def test_a_future_date_is_not_the_latest_shift(tmp_path):
    runs_on(tmp_path, FUTURE, day(0))
    with Archive([tmp_path], Keyring()) as archive:
        assert archive.extent(noon_s(day(1))).to_s < noon_s(day(1)) < archive.extent().to_s
