"""A key that others can read fails the self-test."""

import os
import threading

import pytest

from app.ground.program.config import GroundConfig
from app.onboard.cycle.commands import RunSelfTest
from app.onboard.program.config import CabConfig
from app.service.config import load_config
from app.service.keys import make_key
from app.service.self_test import file_test
from app.service.self_test.file_test import FileTest
from app.service.self_test.key_test import key_findings
from app.site.fleet_setup import write_fleet
from station_maps import TRAINING_YARD
from tests.site.rig import edit

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it needs modes")


def failing(paths):
    return {str(finding.item) for finding in key_findings(paths) if finding.result == "fail"}


def test_the_host_names_the_file_and_the_remedy(parked):
    (key := parked.config("cab.toml", CabConfig).ground.key).chmod(0o644)
    parked.start("cab", "check").wait(0.5).press(RunSelfTest(False), end="check").wait(3.5)
    finding = parked["check"].shown.self_test.findings[-2]
    assert (finding.result, str(finding.detail)) == ("fail", f"Others can read {key}.")
    assert f"chmod 600 {key}" in str(finding.remedy) and finding.item.text in file_test.ITEMS


def test_a_ground_host_tests_every_key_that_it_names_and_passes_over_one_that_has_gone(site):
    config = site.config("ground-a.toml", GroundConfig)
    site.start("A")
    gone = config.locomotives[0].key
    for key in (keys := [config.key, config.records.key, *(one.key for one in config.terminals)]):
        key.chmod(0o604)
    gone.unlink()
    site["A"]._test.start(0.0)
    results = {str(one.item): one.result for one in site.wait(3.5)["A"]._test.report.findings}
    assert {item: result for item, result in results.items() if item.startswith("Key")} == {
        f"Key {gone.name}": "skipped",
        **{f"Key {key.name}": "fail" for key in keys},
    }


def test_a_locomotive_tests_its_passwords_and_the_record_key_that_it_made_itself(tmp_path):
    write_fleet(tmp_path, TRAINING_YARD)
    edit(tmp_path / "cab.toml", 'key = "keys/records-5001.key"', "")
    with (tmp_path / "cab.toml").open("a") as file:
        file.write('\n[corrections]\naddresses = ["127.0.0.1:1"]\nname = "x"\npassword = "keys/caster"\n')
    make_key(tmp_path / "keys" / "caster")
    config = load_config(tmp_path / "cab.toml", CabConfig)
    assert [finding.result for finding in key_findings(config.secret_files())] == ["pass"]
    for file in (tmp_path / "keys").iterdir():
        file.chmod(0o640)
    names = (
        "5001.password",
        "caster",
        "records-5001.key",
        *(key.name for key in config.displays.keys.values()),
    )
    assert failing(config.secret_files()) == {f"Key {name}" for name in names}


@pytest.mark.parametrize(("mode", "fails"), [(0o600, False), (0o400, False), (0o440, True), (0o602, True)])
def test_a_link_is_judged_by_the_file_that_it_leads_to(tmp_path, mode, fails):
    (tmp_path / "real").touch()
    (tmp_path / "real").chmod(mode)
    (tmp_path / "link").symlink_to("real")
    assert bool(failing([tmp_path / "link"])) is fails


def test_a_disk_that_hangs_fails_the_item_and_holds_up_no_cycle(site, monkeypatch):
    freed = threading.Event()
    monkeypatch.setattr(file_test, "key_findings", lambda *_: [] if freed.wait(30) else None)
    monkeypatch.setattr(file_test, "LAST_WAIT_S", 0.01)
    (test := FileTest(site.config("cab.toml", CabConfig))).start()
    findings = test.findings()
    freed.set()
    assert [(finding.result, str(finding.detail)) for finding in findings] == [("fail", "No answer.")]


def test_a_key_of_records_is_to_be_kept_and_another_replaced(site):
    config = site.config("cab.toml", CabConfig)
    for key in (config.ground.key, config.records.key):
        key.chmod(0o644)
    (test := FileTest(config)).start()
    test._looking.join()
    link, records = (str(finding.remedy) for finding in test.findings())
    assert ("replace" in link, "replace" in records, "Keep this key" in records) == (True, False, True)


def test_every_other_role_has_its_keys_tested(site, tmp_path, cli):
    write_fleet(fleet := tmp_path / "fleet", TRAINING_YARD)
    files = [site.folder / f"{role}.toml" for role in ("mss", "operator", "maintenance")]
    files += [fleet / "base.toml", fleet / "depot.toml"]
    for mode, status in ((0o600, 0), (0o644, 1)):
        for key in (*(site.folder / "keys").iterdir(), *(fleet / "keys").iterdir()):
            key.chmod(mode)
        for file in files:
            checked = cli("check", "--config", file)
            assert (checked.exit_code, "only the rights of keys" in checked.stdout) == (status, True)
            assert ("Keep this key" in checked.stdout) == bool(status and file.stem in ("mss", "maintenance"))
