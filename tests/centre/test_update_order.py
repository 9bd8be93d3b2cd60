"""No older update gets in, whatever befalls a device's files or the signer's clock."""

import json
import shutil
import time

import pytest
from msgspec.structs import replace

from app.errors import InputError
from app.onboard.centre_link.installed_updates import in_force
from app.onboard.program.config import CabConfig
from app.service.config import load_config
from app.service.self_test.file_test import FileTest
from app.site.fleet_setup import write_fleet
from app.updates.installed import COPY, FILE, FOLDER, Installed
from app.updates.package import open_package
from app.updates.serials import take_serial
from station_maps import TRAINING_YARD
from tests.centre.fleet import signed

YEAR_S = 365 * 86_400
EMPTY = {"version": 1, "slots": {}, "trial": None, "setbacks": {}, "yard": None}


def settings(kmh):
    return f"[supervision.speeds]\nhauling_kmh = {kmh}\n"


def fetch(installed, path):
    _, manifest, start = open_package(path)
    installed.part_of(manifest).write_bytes(path.read_bytes()[start:])
    installed.unpack(manifest)
    return manifest


def install(data, path):
    (installed := Installed(data)).begin_trial(fetch(installed, path), [])
    installed.commit()
    return installed


def as_release_0_1_writes(data):
    stored = json.loads((data / FOLDER / FILE).read_text())
    (data / FOLDER / FILE).write_text(json.dumps({key: stored[key] for key in EMPTY}))


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("updates")
    return {
        (path := folder / f"{kmh}.update"): signed(path, "settings", settings(kmh)) for kmh in (30, 25, 20)
    }


def wanted(data, packages):
    (installed := Installed(data)).start_up()
    return [installed.wants(manifest) for manifest in packages.values()]


DAMAGE = {
    "empty": lambda file: file.write_bytes(b""),
    "missing": lambda file: file.unlink(),
    "cut short": lambda file: file.write_bytes(file.read_bytes()[:90]),
    "zeroed": lambda file: file.write_bytes(bytes(400)),
    "no fields": lambda file: file.write_text('{"version": 1}'),
    "a lower digit": lambda file: file.write_text(file.read_text().replace(": 1000", ": 100")),
    "a higher digit": lambda file: file.write_text(file.read_text().replace(": 1000", ": 1900")),
}


@pytest.mark.parametrize(
    "damage", [*DAMAGE.values(), lambda file: file.write_text(json.dumps(EMPTY))], ids=[*DAMAGE, "no slots"]
)
def test_a_damaged_list_gives_way_to_its_copy(tmp_path, packages, damage):
    before = install(tmp_path, list(packages)[1]).record
    damage(tmp_path / FOLDER / FILE)
    assert wanted(tmp_path, packages) == [False, False, True]
    (tmp_path / COPY).unlink()  # the start has written the list again
    after = Installed(tmp_path).record
    assert after.slots == before.slots and FILE in after.mishap


@pytest.mark.parametrize("damage", DAMAGE.values(), ids=list(DAMAGE))
def test_with_no_copy_either_nothing_is_taken_however_often_it_starts(tmp_path, packages, damage):
    install(tmp_path, list(packages)[1])
    (tmp_path / COPY).unlink()
    damage(tmp_path / FOLDER / FILE)
    (installed := Installed(tmp_path)).enter("a yard")
    installed.prune([])
    assert wanted(tmp_path, packages) == wanted(tmp_path, packages) == [False] * 3


def test_what_went_with_the_whole_folder_is_fetched_again_and_nothing_older(tmp_path, packages):
    install(tmp_path, list(packages)[1])
    shutil.rmtree(tmp_path / FOLDER)
    assert wanted(tmp_path, packages) == [False, True, True]


def test_a_list_from_a_backup_and_an_emptied_slot_let_nothing_older_in(tmp_path, packages):
    first, _, last = packages
    old = (install(tmp_path, first).folder / FILE).read_bytes()
    (install(tmp_path, last).folder / FILE).write_bytes(old)
    assert wanted(tmp_path, packages) == [False] * 3
    Installed(tmp_path).forget("settings")
    as_release_0_1_writes(tmp_path)
    assert wanted(tmp_path, packages) == [False, False, True]


def test_a_first_download_and_a_failed_trial_bar_nothing(tmp_path, packages):
    manifest = fetch(Installed(tmp_path), list(packages)[2])
    assert wanted(tmp_path, packages) == [True] * 3
    (installed := Installed(tmp_path)).begin_trial(manifest, [])
    installed.roll_back("it failed")
    assert wanted(tmp_path, packages) == [True, True, False]


def test_a_list_of_release_0_1_is_believed_and_gets_its_copy(tmp_path, packages):
    install(tmp_path, list(packages)[1])
    as_release_0_1_writes(tmp_path)
    (tmp_path / COPY).unlink()
    assert (wanted(tmp_path, packages), Installed(tmp_path).record.mishap) == ([False, False, True], None)
    (tmp_path / FOLDER / FILE).write_bytes(b"")
    assert wanted(tmp_path, packages) == [False, False, True]


def test_after_a_loss_protection_starts_the_self_test_fails_and_a_person_gives_the_way_on(
    cli, tmp_path, packages
):
    write_fleet(tmp_path, TRAINING_YARD)
    config, (_, (path, manifest), _) = load_config(tmp_path / "cab.toml", CabConfig), packages.items()
    recover = "updates", "recover", "--config", tmp_path / "cab.toml", "--serial", manifest.serial
    install(config.data, path)
    assert "is not lost" in cli(*recover).stderr
    for file in (config.data / FOLDER / FILE, config.data / COPY):
        file.write_bytes(b"")
    (test := FileTest(config)).start()
    assert in_force(config)[1] == config
    keys, updates = test.findings()
    assert (keys.result, updates.result, FILE in str(updates.detail)) == ("pass", "fail", True)
    assert (cli(*recover).exit_code, wanted(config.data, packages)) == (0, [False, True, True])


@pytest.fixture
def sign(cli, tmp_path, monkeypatch):
    cli("updates", "keygen", tmp_path / "k.key")

    def on(computer, kmh, *options, key=tmp_path / "k.key"):
        monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / computer))
        (source := tmp_path / "s.toml").write_text(settings(kmh))
        cli("updates", "sign", "settings", source, "--key", key, "-o", tmp_path / f"{kmh}.update", *options)
        return open_package(tmp_path / f"{kmh}.update")[1]

    return on


def test_serials_rise_whatever_the_clocks_of_the_computers_that_the_key_visits(sign, tmp_path, monkeypatch):
    today_s, installed = time.time(), Installed(tmp_path / "cab")
    # Release 0.1 signed this in what it took for the year 9999.
    installed.put(replace(sign("first", 35), serial=253_402_300_799_000))
    for kmh, years in enumerate((50, 0, -50, 0), 20):
        monkeypatch.setattr(time, "time", lambda years=years: today_s + years * YEAR_S)
        monkeypatch.setattr(time, "time_ns", lambda: int(time.time() * 1e9))
        manifest = sign(f"computer {kmh}", kmh)
        assert installed.wants(manifest)
        installed.put(manifest)


def test_a_key_that_came_without_its_count_is_caught_when_it_is_published(sign, cli, tmp_path):
    def publish(kmh):
        return cli("updates", "publish", tmp_path / f"{kmh}.update", "--data", tmp_path / "centre")

    _, last = sign("office", 30), sign("office", 29)
    assert publish(29).stderr == ""
    copy = shutil.copy(tmp_path / "k.key", tmp_path / "copy.key")
    sign("laptop", 28, key=copy), sign("laptop", 27, key=copy)
    overtaken, tied = publish(28), publish(27)
    assert (overtaken.exit_code, tied.exit_code) == (0, 2)
    assert all(f"--after {last.serial}" in result.stderr for result in (overtaken, tied))
    assert sign("other", 26, "--after", last.serial + 5, key=copy).serial == last.serial + 6
    assert publish(26).stderr == ""


def test_the_count_outlasts_a_torn_line_and_a_key_whose_folder_takes_no_write(tmp_path, monkeypatch):
    first = take_serial(key := tmp_path / "k.key")
    with (count := tmp_path / "k.key.serials").open("a") as file:
        file.write("shuntguard-serial-1 100")
    assert take_serial(count / "read-only.key") == first + 1
    monkeypatch.setenv("XDG_STATE_HOME", str(count))
    assert [take_serial(key), take_serial(key)] == [first + 1, first + 2]
    with pytest.raises(InputError, match="cannot be numbered"):
        take_serial()
