"""A site's files, and the mistakes that people make in them."""

import errno
import logging
import re
import stat

import pytest

from app.cli.site_programs import programs_in
from app.errors import InputError
from app.files.state import load_kept
from app.ground.office.ledger import Ledger
from app.ground.program.config import GroundConfig
from app.links.udp import UdpPort
from app.mss.program.config import load_mss
from app.onboard.program.config import CabConfig
from app.onboard.program.memory import Memory, recall
from app.rolling_stock.consist import Consist
from app.service import logs, state_file
from app.service.config import load_config
from app.service.keys import load_key
from app.simulation.feeds.console import parse_event
from tests.site.rig import edit

COMMANDS = {"cab.toml": "onboard", "ground-a.toml": "ground", "feeds.toml": "feeds"}


def test_every_site_and_every_device_gets_a_fresh_key_that_only_its_owner_reads(cli, tmp_path):
    assert [cli("site", "init", tmp_path / name).exit_code for name in "12"] == [0, 0]
    assert cli("site", "add", tmp_path / "1", "东风-7").exit_code == 0
    files = list(tmp_path.glob("*/keys/*.key"))
    assert len({load_key(path) for path in files}) == len(files) > 10
    assert {stat.S_IMODE(path.stat().st_mode) for path in files} == {0o600}
    ground = load_config(tmp_path / "1/ground-b.toml", GroundConfig)
    cab = load_config(tmp_path / "1/cab-东风-7.toml", CabConfig)
    assert [one.number for one in ground.locomotives] == ["5001", "东风-7"]
    assert (cab.ground.key, cab.ground.hosts["B"][1]) == (
        ground.locomotives[1].key,
        ground.networks[1].address,
    )
    mss = load_mss(tmp_path / "1/mss.toml")[0]
    peer = mss.peers[-1]
    assert (peer.name, peer.id, peer.addresses[0]) == ("东风-7", cab.mss.id, cab.mss.local.address)
    assert cab.mss.to.address in mss.networks.values()


def test_nothing_that_exists_is_overwritten(cli, site):
    before = {path: path.read_bytes() for path in site.folder.rglob("*.*")}
    for arguments, message in (
        (("init", site.folder), "is not an empty folder"),
        (("add", site.folder, "5001"), "already has locomotive 5001"),
        (("add", site.folder, "../x"), "1 to 8 letters"),
        (("run", site.folder / "keys"), "holds no site"),
    ):
        result = cli("site", *arguments)
        assert (result.exit_code, message in result.stderr) == (2, True)
    assert before == {path: path.read_bytes() for path in site.folder.rglob("*.*")}


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("cab.toml", "lamp = {", "lamps = {", "ports.lamps: is not a known key"),
        ("cab.toml", "baud = 9600", 'baud = "fast"', "ports.lamp.baud: Expected `int"),
        ("cab.toml", '"ports/tax"', '"ports/lamp"', "ports.tax: .*lamp is given twice"),
        ("cab.toml", '"ports/tax"', '"tcp://box:1"', 'ports.tax: "tcp://box:1" is not a port'),
        ("cab.toml", 'A = ["127.0.0.1', 'A = ["ground-a', "ground.A.0.: .* is not an IPv4 address"),
        ("cab.toml", 'profile = "control"', "speeds.hauling_kmh = 400", "must be a number from 0 to 80"),
        ("cab.toml", 'role = "cab"', 'role = "ground"', "role: is 'ground'; this command needs \"cab\""),
        ("ground-a.toml", 'name = "A"', 'name = "C"', "name: Invalid enum value 'C'"),
        ("ground-a.toml", 'a-ctc-2", baud = 19200', 'a-ctc-2", baud = 1', "feeds.ctc.1..baud: Expected"),
        ("ground-a.toml", 'a-ctc-1", baud', 'a-ctc-1", bawd', "feeds.ctc.0..bawd: is not a known key"),
        ("ground-a.toml", 'data = "data/ground-a"', "data = 5", "data: must be text"),
        ("ground-a.toml", "version = 1", "version = 2", "version: is 2"),
        ("feeds.toml", 'plays = "tax"', 'plays = "taxi"', "Invalid enum value 'taxi'"),
        ("feeds.toml", 'port = "ports/tax"', 'port = "socket://192.0.2.1:1"', "on loopback"),
    ],
)
def test_a_wrong_setting_is_named_with_its_line(cli, site, file, old, new, message):
    path = site.folder / file
    line = path.read_text(encoding="utf-8").partition(old)[0].count("\n") + 1
    edit(path, old, new)
    result, said = cli(COMMANDS[file], "--config", path), []
    started = {program.name for program in programs_in(site.folder, [], False, said.append)}
    assert (
        result.exit_code == 2
        and path.stem not in started
        and {"ground-b", "operator"} - {path.stem} <= started
    )
    assert all(re.search(rf"{file}: line {line}: .*{message}", text) for text in (result.stderr, said[0]))


def test_settings_saved_by_windows_read_alike(site):
    path = site.folder / "cab.toml"
    before = load_config(path, CabConfig)
    text = path.read_text(encoding="utf-8").replace('"keys/', '"keys\\\\').replace("\n", "\r\n")
    path.write_bytes(text.encode("utf-16"))
    after = load_config(path, CabConfig)
    assert (after.lines, after.settings, after.ground.key) == (
        before.lines,
        before.settings,
        before.ground.key,
    )


def test_a_damaged_key_a_later_ledger_and_a_taken_address_stop_the_ground_with_their_cause(cli, site):
    config = load_config(site.folder / "ground-a.toml", GroundConfig)

    def complaint():
        result = cli("ground", "--config", site.folder / "ground-a.toml")
        assert result.exit_code == 2
        return result.stderr

    taken = UdpPort("test", config.networks[1].address)
    assert "is the program already running?" in complaint()
    taken.close()
    config.key.write_text("shuntguard-key-1 00ff")
    assert "ground.key: is not a key" in complaint()
    (config.data / "ledger.json").write_text('{"version": 99, "stops": []}')
    assert "ledger.json: has version 99" in complaint()


def test_what_is_kept_comes_back_and_a_damaged_memory_is_set_aside(tmp_path, yard):
    memory = Memory(consist=Consist(wagons=1, mass_t=80, length_m=14), emergency_handsets=(2,))
    for name, value in (("memory.json", memory), ("ledger.json", Ledger.opening(yard))):
        keeping = state_file.StateFile(tmp_path / name, 1)
        keeping.keep(value)
        keeping.close()
        assert load_kept(tmp_path / name, type(value), 1) == value
    (tmp_path / "memory.json").write_text('{"version": 1, "cons')
    assert (recall(tmp_path), (tmp_path / "memory.json.damaged").exists()) == (Memory(lost="all"), True)


def test_a_full_disk_is_reported_and_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "memory.json").write_text("old")
    monkeypatch.setattr("os.fsync", full)
    keeping = state_file.StateFile(tmp_path / "memory.json", 1)
    keeping.keep(Memory())
    keeping.close()
    assert ("No space left" in keeping.machine().disk_failure, (tmp_path / "memory.json").read_text()) == (
        True,
        "old",
    )


def test_logs_rotate_and_only_so_many_are_kept(tmp_path, capsys):
    with logs.logging_to(tmp_path, "ground-a"):
        for _ in range(20):
            logging.getLogger("app.site").info("x" * (1 << 20))
    capsys.readouterr()
    assert len(list(tmp_path.iterdir())) == logs.OLD_FILES + 1


@pytest.mark.parametrize(
    "line", ["", "fly", "route start=D3", "lamp code=red", "network number=3", 'close "']
)
def test_a_mistyped_event_is_refused(line):
    with pytest.raises(InputError):
        parse_event(line)
