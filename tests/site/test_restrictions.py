"""What a cab, a host and their files do when something is lost (safety rule 12)."""

import shutil
import sqlite3
from contextlib import closing
from datetime import timedelta

import pytest

from app.ground.office.ledger import FORMAT_VERSION, Ledger
from app.ground.office.requests import (
    Admit,
    ConfirmCheck,
    FirstAdministrator,
    GrantLeave,
    Lift,
    SetStop,
    SetUser,
)
from app.ground.program.audit_join import AuditJoin
from app.ground.program.start import open_ledger_file
from app.ground.program.stores import (
    LEDGER_FILE,
    AuditTrailWriter,
    backup_folder,
    restore_stores,
)
from app.network.names import CONSOLE
from app.network.users import Role
from app.onboard.cycle.commands import AcceptLeave
from app.phrases import phrase
from app.protocols.lamp import EMERGENCY_BASE, UNLOCK_BASE, LampCode
from app.protocols.orders import LeaveKind
from app.recording import audit
from app.recording.backup_schedule import StoragePolicy
from app.service.keys import make_key
from app.service.state_backup import open_state_file
from app.service.state_file import StateFile
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from tests.site.disk_site import CABS, DiskSite
from tests.site.rig import PASSWORD, edit
from tests.support import clause
from tests.surveys import surveyed

pytestmark = clause("VSTR 8.10.2")

CAB = CABS[0]


@pytest.fixture
def worked(tmp_path):
    """One host and one cab, with a user and a protection stop."""
    site = DiskSite(tmp_path, surveyed("first")).start("A", CAB, CONSOLE).wait(2.2)
    return site.do(SetUser("站长", Role.ADMINISTRATOR, PASSWORD), Admit(CAB), SetStop("IG", 300))


def alarms(site, cleared_too=False):
    return " ".join(str(alarm.text) for alarm in site.office.alarms if cleared_too or alarm.cleared_s is None)


def outputs(site):
    return site[CAB].outputs


@pytest.mark.parametrize("damage", [None, b"", b'{"version": 2}', b"\0" * 900])
def test_a_ledger_that_is_missing_or_damaged_comes_back_from_its_backup_with_a_check(worked, damage):
    path, before = worked.kill("A").disks["A"].path, worked.disks["A"].path.read_bytes()
    path.unlink() if damage is None else path.write_bytes(damage)
    ledger = restore_stores(surveyed("first"), worked.configs["A"])
    assert (len(ledger.stops), list(ledger.users), ledger.was_lost) == (1, ["站长"], False)
    assert "has its backup" in str(ledger.checks[0].text)
    assert (path.with_name("ledger.json.damaged").exists(), worked.disks["A"].copy.read_bytes()) == (
        damage is not None,
        before,
    )


def test_a_changed_digit_is_damage(worked):
    edit(worked.kill("A").disks["A"].path, "300.0", "800.0")
    assert restore_stores(surveyed("first"), worked.configs["A"]).stops[0].position.offset_m == 300


@pytest.mark.parametrize("traces", [True, False], ids=["records left", "a new disk"])
def test_with_no_backup_either_the_cab_gives_its_stop_back_and_drives_on_sight_until_a_check(worked, traces):
    disk = worked.kill("A").disks["A"]
    shutil.rmtree(disk.copy.parent)
    disk.path.unlink() if traces else shutil.rmtree(disk.path.parent)
    worked.start("A").wait(5.5)
    assert (len(worked.office.stops), "The ledger has been lost" in alarms(worked)) == (1, True)
    assert Notice.RESTRICTIONS_UNKNOWN in outputs(worked).verdict.faults
    assert worked.ask(FirstAdministrator("Anyone", PASSWORD)).outcome == "refused"
    worked.do(ConfirmCheck(worked.office.checks[0].serial))
    assert Notice.RESTRICTIONS_UNKNOWN not in outputs(worked).verdict.faults


def test_a_stop_that_no_disk_has_taken_is_enforced_but_not_answered_as_done(worked):
    worked.disks["A"].is_full = True
    answer = worked.ask(SetStop("3G", 100))
    assert (answer.outcome, len(outputs(worked).duty.stops)) == ("unstored", 2)
    assert worked.start("B").wait(1).ask(SetStop("3G", 200)).outcome == "done"


def test_a_cab_confirms_a_stop_only_once_it_is_on_its_disk(worked):
    worked.disks[CAB].is_full = True
    held = worked.do(SetStop("3G", 100)).office.card(CAB).report.compliance.protections
    assert (len(outputs(worked).duty.stops), len(held)) == (2, 1)
    worked.disks[CAB].is_full = False
    assert len(worked.wait(0.8).office.card(CAB).report.compliance.protections) == 2


@pytest.mark.parametrize("backup_too", [False, True])
def test_a_cab_that_loses_its_memory_says_so_and_has_the_emergency_stop_again(worked, backup_too):
    worked.signal(CAB, EMERGENCY_BASE + 2).wait(0.2).signal(CAB, LampCode.NONE).wait(0.6).kill(CAB)
    for path in (worked.disks[CAB].path, *[worked.disks[CAB].copy] * backup_too):
        path.unlink()
    worked.cut_between.add(frozenset(("A", CAB)))
    faults = outputs(worked.start(CAB).wait(0.3)).verdict.faults
    assert (Notice.MEMORY_LOST in faults, Notice.RESTRICTIONS_UNKNOWN in faults) == (True, backup_too)
    assert (outputs(worked).emergency_handsets, worked[CAB].host.supervisor.lamp.stopped) == (
        (2,) * (not backup_too),
        backup_too,
    )
    worked.cut_between.clear()
    verdict = outputs(worked.wait(1.5)).verdict
    assert (verdict.level, len(outputs(worked).duty.stops)) == (Level.EMERGENCY, 1)
    assert (Notice.RESTRICTIONS_UNKNOWN in verdict.faults, "had lost its memory" in alarms(worked)) == (
        False,
        True,
    )


@clause("VSTR 7.3.1h")
def test_an_emergency_stop_is_listed_until_its_handset_or_the_duty_officer_ends_it(worked):
    worked.signal(CAB, EMERGENCY_BASE + 1).wait(0.2).signal(CAB, EMERGENCY_BASE + 2).wait(0.6)
    first, second = worked.office.shunter_stops
    assert outputs(worked.do(Lift(second.serial))).emergency_handsets == (1,)
    worked.signal(CAB, EMERGENCY_BASE + 1).wait(0.6)
    assert [(one.handset, one == first) for one in worked.office.shunter_stops] == [(1, False)]
    worked.signal(CAB, UNLOCK_BASE + 1).wait(0.6)
    assert (worked.office.shunter_stops, outputs(worked).emergency_handsets) == ((), ())
    assert [one.by for one in worked["A"].office.ledger.liftings] == [CONSOLE, "#1", "#1"]


@clause("VSTR 7.3.1h")
def test_a_lifting_does_not_end_an_emergency_stop_that_was_pressed_after_it(worked):
    (stop,) = worked.signal(CAB, EMERGENCY_BASE + 1).wait(0.6).office.shunter_stops
    worked.cut_between.add(frozenset(("A", CAB)))
    worked.do(Lift(stop.serial)).signal(CAB, EMERGENCY_BASE + 1).wait(0.2).signal(CAB, LampCode.STOP).wait(
        0.2
    )
    worked.cut_between.clear()
    assert (len(worked.wait(1.5).office.shunter_stops), outputs(worked).emergency_handsets) == (1, (1,))


@clause("VSTR 8.9.2")
@pytest.mark.parametrize("how", ["deleted", "replaced", "struck out"])
def test_a_key_is_revoked_with_no_restart_and_shuts_out_only_its_own_locomotive(worked, how):
    worked.start(CABS[1])
    key, path = worked.configs[CAB].ground.key, worked.folder / "ground-a.toml"
    sound, worked["A"].keys.config_path = key.read_bytes(), path
    if how == "struck out":
        edit(path, f'[[locomotives]]\nnumber = "{CAB}"\nkey = "keys/locomotive-{CAB}.key"\n', "")
    else:
        key.unlink()
    if how == "replaced":
        make_key(key)
    assert not worked.wait(3.5)[CAB].ground.follower.witness.served
    assert (worked[CABS[1]].ground.follower.witness.served, f"no key for {CAB}" in alarms(worked)) == (
        True,
        how == "deleted",
    )
    key.write_bytes(sound)
    assert worked.wait(3)[CAB].ground.follower.witness.served == (how != "struck out")


def test_two_locomotives_with_one_number_are_named_but_a_restart_is_not(worked):
    for _ in range(2):
        worked.kill(CAB).start(CAB).wait(0.7)
    assert not worked.office.card(CAB).doubled
    worked.add("double", *worked._locomotive(CAB))
    assert f"Two locomotives are using the number {CAB}" in alarms(worked.wait(3))


@clause("VSTR 7.2.10")
def test_leave_keeps_its_length_through_a_clock_step_and_a_standby_with_another_clock(parked):
    parked.staffed().do(GrantLeave("5001", LeaveKind.BEYOND_LIMIT, "S站界", 1))
    parked.press(AcceptLeave(parked.outputs.duty.leave.leave.serial))
    ends_s = parked.now_s + parked.outputs.duty.leave.remaining_s
    parked["B"]._machine = lambda: parked.machine()._replace(
        clock=parked.machine().clock + timedelta(hours=1)
    )
    parked.started += timedelta(days=1)
    parked.wait(1.5).kill("A").wait(1.5)
    grant = parked.office.card("5001").posting.grant
    for left_s in (parked.outputs.duty.leave.remaining_s, grant.until_s - parked.office.time_s):
        assert left_s == pytest.approx(ends_s - parked.now_s, abs=2.5)
    assert "The clock of ground host B disagrees" in alarms(parked)
    assert "The clock of locomotive 5001 disagrees" in alarms(parked)


def entries(serials):
    return [(serial, 0, "站长", "desk", phrase("Entry {}", serial)) for serial in serials]


@clause("VSTR 8.9.5")
def test_two_audit_trails_are_joined_however_long_they_were_apart(tmp_path):
    paths = tmp_path / "a.sqlite", tmp_path / "b.sqlite"
    audit.append(paths[0], entries(range(700)))
    audit.append(paths[1], entries([*range(100), *range(700, 950)]))
    a, b = map(AuditJoin, paths)
    for _ in range(20):
        a.heard, b.heard = b.offer, a.offer
        a.work()
        b.work()
    assert [len(list(audit.read(path))) for path in paths] == [950, 950]
    assert (a.offer.rows, b.offer.rows) == ((), ())


@clause("VSTR 8.9.3")
def test_the_ledger_and_the_whole_trail_are_backed_up_and_restored(worked):
    config, ledger = worked.configs["A"], worked["A"].office.ledger
    audit.append(config.data / audit.FILE, entries(range(300)))
    keeping = StoragePolicy(lambda: None, config.records.backup, makes_backup=False)
    trails = AuditTrailWriter(config.data).keep
    with closing(
        open_state_file(config.data / LEDGER_FILE, FORMAT_VERSION, keeping, backup_folder(config), trails)
    ) as keeper:
        keeper.keep(ledger)
    assert keeper.machine().on_disk(ledger) is ledger
    whole = list(audit.read(config.data / audit.FILE))
    shutil.rmtree(config.data)
    restored = restore_stores(surveyed("first"), config)
    assert (restored.users, list(audit.read(config.data / audit.FILE)), len(restored.checks)) == (
        ledger.users,
        whole,
        2,
    )


def test_a_backup_whose_disk_comes_up_after_the_start_is_merged_and_not_written_over(worked):
    config = worked.kill("A").kill(CAB).configs["A"]
    shutil.rmtree(config.data)
    away = config.records.backup.rename(worked.folder / "not mounted")
    worked.start("A").wait(0.02)
    away.rename(config.records.backup)
    open_ledger_file(config, worked["A"].office.ledger, worked["A"].late_backups).close()
    ledger = worked.wait(0.1)["A"].office.ledger
    assert (
        len(ledger.stops),
        list(ledger.users),
        "changes that the ledger lacked" in str(ledger.checks[-1].text),
    ) == (1, ["站长"], True)
    assert (backup_folder(config) / "ledger.json.earlier").exists()


@pytest.mark.parametrize("older", ["ledger", "backup"])
def test_a_ledger_that_is_older_than_its_backup_is_merged_with_it(worked, older):
    disk, config = worked.disks["A"], worked.configs["A"]
    before = disk.path.read_bytes()
    worked.do(SetStop("IG", 500)).kill("A").kill(CAB)
    (disk.path if older == "ledger" else disk.copy).write_bytes(before)
    started, copy = restore_stores(surveyed("first"), config), disk.copy.read_bytes()
    worked.start("A").wait(0.02)
    disk.copy.write_bytes(copy)  # the rig's disk has no care for what it writes over
    open_ledger_file(config, started, worked["A"].late_backups).close()
    ledger = worked.wait(0.1)["A"].office.ledger
    assert (len(ledger.stops), len(ledger.checks)) == (2, older == "ledger")


def test_a_cab_keeps_a_stop_that_only_the_backup_of_its_memory_holds(worked):
    before = worked.wait(1.5).disks[CAB].path.read_bytes()
    worked.do(SetStop("IG", 500)).wait(1.5).kill("A").kill(CAB).disks[CAB].path.write_bytes(before)
    worked.start(CAB).wait(1)
    assert (
        len(worked[CAB].host.duty.orders.stops),
        Notice.MEMORY_LOST in outputs(worked).verdict.faults,
    ) == (2, True)


def test_an_audit_trail_in_the_backup_shows_that_the_site_has_run(worked):
    config = worked.kill("A").configs["A"]
    shutil.rmtree(config.data)
    worked.disks["A"].copy.unlink()
    audit.append(backup_folder(config) / audit.FILE, entries(range(3)))
    assert restore_stores(surveyed("first"), config).was_lost


def test_an_admitted_cab_shows_the_loss_even_after_a_first_administrator_was_made(worked):
    config = worked.wait(1.5).kill("A").kill(CAB).configs["A"]
    shutil.rmtree(config.data)
    worked.disks["A"].copy.unlink()
    worked.start("A").wait(2.2).do(SetUser("新人", Role.ADMINISTRATOR, PASSWORD))
    assert not worked["A"].office.ledger.was_lost
    assert worked.start(CAB).wait(3)["A"].office.ledger.was_lost


def test_a_mistake_in_the_settings_of_a_running_host_is_an_alarm(worked):
    worked["A"].keys.config_path = path = worked.folder / "ground-a.toml"
    edit(path, "days = 92", "days = 90")
    assert "mistake in its settings" in alarms(worked.wait(4))
    edit(path, "days = 90", "days = 92")
    assert "mistake in its settings" not in alarms(worked.wait(3))


def test_a_write_to_the_audit_trail_that_a_power_cut_interrupted_is_rolled_back(tmp_path):
    audit.append(written := tmp_path / audit.FILE, entries(range(300)))
    (after := tmp_path / "after").mkdir()
    with closing(sqlite3.connect(written)) as connection:
        connection.execute("PRAGMA cache_size = 1")
        connection.execute("UPDATE audit SET user = hex(zeroblob(200))")
        for path in tmp_path.glob("audit.*"):
            shutil.copy(path, after)
    assert (audit.damage_in(after / audit.FILE), list(audit.read(after / audit.FILE))) == (
        None,
        list(audit.read(written)),
    )


def test_a_second_display_with_no_key_does_not_stop_the_cab(worked):
    worked.kill(CAB).configs[CAB].displays.second.unlink()
    assert len(worked.start(CAB).wait(1)[CAB].host.duty.orders.stops) == 1


def test_a_file_that_rots_under_a_running_host_is_written_again_with_an_alarm(tmp_path):
    keeper = StateFile(path := tmp_path / LEDGER_FILE, FORMAT_VERSION)
    keeper.keep(ledger := Ledger(serial=1234))
    keeper.close()
    sound = path.read_bytes()
    path.write_bytes(sound.replace(b"1234", b"1235"))
    assert keeper.machine().disk_failure is None
    keeper._write()
    assert (path.read_bytes(), "written again" in keeper.machine().disk_failure, keeper.machine().stored) == (
        sound,
        True,
        ledger,
    )


def test_a_backup_disk_that_is_absent_is_not_created_and_delays_no_answer(tmp_path, worked):
    ledger, backup = worked["A"].office.ledger, tmp_path / "not mounted"
    keeping = StoragePolicy(lambda: None, backup, makes_backup=False)
    with closing(
        open_state_file(tmp_path / "data" / LEDGER_FILE, FORMAT_VERSION, keeping, backup / "state")
    ) as keeper:
        keeper.keep(ledger)
    machine = keeper.machine()
    assert (backup.exists(), bool(machine.backup_failure), machine.on_disk(ledger)) == (False, True, ledger)
