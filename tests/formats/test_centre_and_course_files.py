"""What a centre, its devices and a training room have stored must open in every later release."""

import shutil
from contextlib import closing
from pathlib import Path

import pytest

from app.centre.devices.config import BaseConfig, DepotConfig
from app.centre.history import History
from app.centre.messages import Replay, Report, Search
from app.centre.passwords import FOR_PEOPLE, is_right
from app.centre.registry import Registry
from app.centre.registry_cache import RegistryCache
from app.files.state import load_kept
from app.network.users import Role
from app.onboard.centre_link.record_upload import Uploaded
from app.onboard.program.config import CabConfig
from app.service.config import load_config
from app.training.lesson import load_lesson
from app.training.marks import Item
from app.training.results import Results
from app.updates.installed import Installed
from app.updates.package import load_public_key, load_signing_key, open_package
from app.updates.serials import last_serial

V1 = Path(__file__).parent / "v1"
FROM_S, TO_S = 1_797_822_790, 1_797_823_200


@pytest.fixture
def fleet(tmp_path):
    """A copy, since a centre opens its files for writing."""
    return shutil.copytree(V1 / "fleet", tmp_path / "fleet")


def test_the_settings_of_version_1_devices_open(fleet):
    assert load_config(fleet / "base.toml", BaseConfig).centre.name == "BASE1"
    assert load_config(fleet / "depot.toml", DepotConfig).centre.name == "DEPOT1"
    assert load_config(fleet / "cab.toml", CabConfig).centre.card == "1000001"


def test_a_version_1_registry_keeps_its_devices_users_and_releases(fleet):
    with closing(Registry(fleet / "centre", must_exist=True)) as registry:
        roll = RegistryCache(registry)
    assert {name: device.kind for name, device in roll.devices.items()} == {
        "5001": "loco",
        "BASE1": "base",
        "DEPOT1": "station",
    }
    user, release = roll.users["admin"], roll.maps["海湾站"]
    assert (user.role, is_right(FOR_PEOPLE, user.password_hash, "a long password")) == (
        Role.ADMINISTRATOR,
        True,
    )
    assert release.signed.opened(load_public_key(fleet / "signing.pub")) == release.manifest
    assert Installed(fleet / "cab").record.slots == {"map 海湾站": release.manifest}


def test_a_version_1_history_is_searched_replayed_and_summed(fleet):
    with closing(History(fleet / "centre", 92)) as history:
        alarms = history.search(Search(FROM_S, TO_S, kind="alarm")).events
        past, totals = (
            history.replay(Replay("5001", FROM_S, TO_S)),
            history.report(Report(FROM_S, TO_S)).totals,
        )
    assert [(alarm.device, alarm.what) for alarm in alarms] == [("BASE1", "silent"), ("DEPOT1", "silent")]
    assert (len(past.statuses), len(past.states)) == (84, 53)
    assert [(total.device, total.moving_s > 0) for total in totals] == [
        ("5001", True),
        ("BASE1", False),
        ("DEPOT1", False),
    ]


def test_a_version_1_update_signing_key_and_list_of_uploads_open(fleet):
    _, manifest, start = open_package(fleet / "settings.update", load_public_key(fleet / "signing.pub"))
    assert (manifest.kind, b'"auxiliary"' in (fleet / "settings.update").read_bytes()[start:]) == (
        "settings",
        True,
    )
    (fleet / "signing.key").write_text(f"shuntguard-signing-key-1 {'07' * 32}\n")
    assert load_signing_key(fleet / "signing.key").private_bytes_raw() == b"\7" * 32
    assert load_kept(fleet / "cab/uploaded.json", Uploaded, 1).names == {
        "cab-5001-20261221-031318+0000-1.sqlite"
    }


def test_a_version_1_copy_of_what_is_installed_and_a_count_of_serials_open(fleet):
    installed = Installed(fleet / "recovered")
    assert (installed.loss, installed.record.serials, installed.record.least_serial) == (
        None,
        {"settings": 1_000_000_000_000_002},
        1_000_000_000_000_001,
    )
    assert last_serial(fleet / "signing.key.serials") == 1_000_000_000_000_002


def test_a_version_1_lesson_and_result_open():
    lesson, results = load_lesson(str(V1 / "training/lesson.toml")).lesson, Results(V1 / "training")
    assert (len(lesson.steps), lesson.steps[2].leave.minutes, results.troubles) == (5, 10, [])
    (attempt,) = results.of("学员甲")
    assert [(mark.item, mark.points) for mark in attempt.marks] == [
        (Item.SERVICE, 25),
        (Item.UNFINISHED, 100),
    ]
