import asyncio
import io
import os
import signal
import sys
import tarfile
from contextlib import closing, suppress

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from hypothesis import given
from hypothesis import strategies as st

from app.centre.devices.updater import Updater
from app.centre.messages import Fetch
from app.centre.registry import Registry
from app.centre.registry_editor import piece_key
from app.errors import InputError
from app.updates import programs
from app.updates.handover import RESTART, run_in_force
from app.updates.installed import Installed
from app.updates.package import PUBLIC_MARK, open_package
from station_maps import TRAINING_YARD
from tests.centre.fleet import KEY, published, signed
from tests.centre.harness import until
from tests.support import clause

TRUSTED = KEY.public_key().public_bytes_raw()
SLOWER, SLOWEST = (f"[supervision.speeds]\nhauling_kmh = {kmh}\n" for kmh in (25, 20))


class PowerCut(BaseException):
    pass


class Cab:
    """A locomotive as the updater sees it. Settings that say "breaks" fail its self-test."""

    TARGET = "loco"

    def __init__(self, data, trusted=TRUSTED):
        self.installed, self.is_idle, self.restarts = Installed(data), True, 0
        self.installed.start_up()
        self.updater, self.running = Updater(self.installed, self, trusted), self.stored

    @property
    def stored(self):
        return path.read_text() if (path := self.installed.path_in("settings")) else ""

    @property
    def stages(self):
        return [update.stage for update in self.updater.updates()]

    def is_in_force(self, manifest):
        return True

    def check(self, manifest, path):
        pass

    async def self_test(self):
        return {"Map", *["Lamp"] * ("breaks" in self.running)}

    async def reload(self):
        self.running = self.stored

    def work(self, centre, spy=lambda link: link):
        async def talk(link):
            await self.updater.fetch_offers(spy(link))
            running = asyncio.create_task(self.updater.run())
            for _ in range(500 if self.is_idle else 5):
                await asyncio.wait([running], timeout=0.01)
                if running.done() or not {"waiting", "testing"} & set(self.stages):
                    break
            return running.result() if running.done() else running.cancel()

        centre.as_device("L1", talk)
        return self


@pytest.fixture(autouse=True)
def quickly(monkeypatch):
    monkeypatch.setattr("app.centre.devices.updater.LOOK_S", 0.001)
    monkeypatch.setattr("app.centre.devices.updater.SETTLING_S", 0)


@pytest.fixture
def offer(centre):
    def publish(text, **options):
        manifest = published(centre.data, "settings", text, **options)
        until(lambda: manifest in [release.manifest for release in list(centre.hub.roll.releases.values())])
        return manifest

    return publish


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    signed(path := tmp_path_factory.mktemp("update") / "a.update", "settings", SLOWER)
    return path


@given(st.data())
def test_no_altered_or_cut_package_opens(package, draw):
    data = bytearray(package.read_bytes())
    at = draw.draw(st.integers(0, len(data) - 1))
    data[at] ^= 1 << draw.draw(st.integers(0, 7))
    (altered := package.with_name("altered")).write_bytes(draw.draw(st.sampled_from([data, data[:at]])))
    with pytest.raises(InputError, match=r"altered: .+"):
        open_package(altered, TRUSTED)


@clause("AUX 9.5.6")
def test_an_update_waits_for_rest_and_an_older_one_is_never_taken(centre, offer, tmp_path):
    cab, old = Cab(tmp_path / "cab"), offer(SLOWEST)
    offer(SLOWER)
    cab.is_idle = False
    assert (cab.work(centre).running, cab.stages) == ("", ["waiting"])
    cab.is_idle = True
    assert (cab.work(centre).running, cab.stages, cab.installed.wants(old)) == (SLOWER, ["installed"], False)


@clause("AUX 9.5.6")
def test_one_that_fails_the_self_test_is_rolled_back_and_not_tried_again(centre, offer, tmp_path):
    offer(SLOWER)
    cab = Cab(tmp_path / "cab").work(centre)
    broken = offer(SLOWEST + "# breaks")
    assert (cab.work(centre).running, cab.updater.updates()[0].detail) == (
        SLOWER,
        "the self-test failed: Lamp",
    )
    assert not Cab(tmp_path / "cab").installed.wants(broken)


def test_a_strangers_signature_and_a_payload_altered_at_the_centre_change_nothing(centre, offer, tmp_path):
    offer(SLOWER, key=Ed25519PrivateKey.generate())
    cab = Cab(tmp_path / "cab").work(centre)
    assert (cab.running, cab.updater.updates()[0].detail) == (
        "",
        "it is signed with a key that is not trusted here",
    )
    with closing(Registry(centre.data)) as registry:
        registry.put([(piece_key(offer(SLOWEST).sha256, 0), SLOWEST.replace("20", "90").encode())])
    with pytest.raises(InputError, match="not those that were signed"):
        cab.work(centre)
    assert (cab.stored, cab.stages) == ("", ["failed"])


def test_a_download_goes_on_from_where_it_broke(centre, offer, tmp_path):
    offer(text := SLOWER + "#" * 200_000)
    offsets = []

    class Breaking:
        def __init__(self, link):
            self.link = link

        def ask(self, request, wanted):
            offsets.extend([request.offset >> 16] if isinstance(request, Fetch) else [])
            if offsets == [0, 1, 2]:
                offsets.append("broke")
                raise ConnectionError
            return self.link.ask(request, wanted)

    with pytest.raises(ConnectionError):
        Cab(tmp_path / "cab").work(centre, Breaking)
    assert (Cab(tmp_path / "cab").work(centre, Breaking).running, offsets) == (text, [0, 1, 2, "broke", 2, 3])


@clause("AUX 9.5.6")
def test_a_power_cut_at_any_write_leaves_the_old_or_the_new_and_the_update_still_arrives(
    centre, offer, tmp_path, monkeypatch
):
    offer(SLOWER)
    folders = [Cab(tmp_path / f"cab {n}").work(centre).installed.folder.parent for n in range(12)]
    offer(SLOWEST)
    found, left = [], [0]

    def cutting(real):
        def cut(*arguments):
            left[0] -= 1
            if not left[0]:
                raise PowerCut
            return real(*arguments)

        return cut

    monkeypatch.setattr(os, "fsync", cutting(os.fsync))
    monkeypatch.setattr(os, "replace", cutting(os.replace))
    for left[0], folder in enumerate(folders, 1):
        with suppress(PowerCut):
            Cab(folder).work(centre)
        left[0] = 0
        found.append((restarted := Cab(folder)).running)
        assert restarted.work(centre).running == SLOWEST
    assert found == sorted(found, reverse=True) and set(found) == {SLOWER, SLOWEST}


def test_a_lost_list_is_reported_and_updates_come_again_after_recovery_with_no_restart(centre, tmp_path):
    manifest = published(centre.data, "settings", SLOWER)
    centre.refresh()
    cab = Cab(tmp_path / "cab").work(centre)
    (file := cab.installed.folder / "installed.json").write_bytes(b"")
    cab = Cab(tmp_path / "cab")
    assert (cab.work(centre).running, cab.updater.troubles()) == (SLOWER, ["updates_restored"])
    assert Cab(tmp_path / "cab").updater.troubles() == []
    for lost in (file, tmp_path / "cab" / "installed-copy.json"):
        lost.unlink()
    cab = Cab(tmp_path / "cab")
    assert (cab.work(centre).running, cab.updater.troubles()) == ("", ["updates_lost"])
    Installed(tmp_path / "cab").recover(manifest.serial)
    assert (cab.work(centre).running, cab.updater.troubles()) == (SLOWER, [])


def test_a_signing_key_is_revoked_with_no_restart_even_for_an_update_that_waits(centre, tmp_path):
    (trusted := tmp_path / "signing.pub").write_text(f"{PUBLIC_MARK} {TRUSTED.hex()}")
    published(centre.data, "settings", SLOWER)
    centre.refresh()
    cab = Cab(tmp_path / "cab", trusted)
    cab.is_idle = False
    assert cab.work(centre).stages == ["waiting"]
    trusted.unlink()
    cab.is_idle = True
    with pytest.raises(TimeoutError):  # out of the centre's reach
        asyncio.run(asyncio.wait_for(cab.updater.run(), 0.05))
    assert (cab.stored, cab.work(centre).stages) == ("", ["failed"])
    trusted.write_text(f"{PUBLIC_MARK} {TRUSTED.hex()}")
    assert cab.work(centre).running == SLOWER


def on_trial(data, script, tmp_path):
    manifest = signed(tmp_path / "p.update", "program", f"#!/bin/sh\n{script}\n", version="2")
    _, _, start = open_package(tmp_path / "p.update")
    (installed := Installed(data)).part_of(manifest).write_bytes((tmp_path / "p.update").read_bytes()[start:])
    installed.unpack(manifest)
    installed.begin_trial(manifest, [])


@pytest.mark.skipif(os.name == "nt", reason="the programs are shell scripts")
@pytest.mark.parametrize("script", ["exit 1", "kill -9 $$", "exec sleep 30", "commits"])
def test_a_new_program_that_dies_or_hangs_gives_way_to_the_old(tmp_path, monkeypatch, script):
    monkeypatch.setattr("app.updates.handover.TRIAL_S", 0.3 if "sleep" in script else 60)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    commit = f"from app.updates.installed import *; Installed(Path('{tmp_path}')).commit()"

    def old():
        on_trial(
            tmp_path, f'{sys.executable} -c "{commit}"; exit 7' if script == "commits" else script, tmp_path
        )
        return RESTART

    status = run_in_force(tmp_path, old, ["sh", "-c", "exit 9"], [])
    record = Installed(tmp_path).record
    assert (status, list(record.slots), record.trial) == (
        (7, ["program"], None) if script == "commits" else (9, [], None)
    )


def test_a_program_cannot_unpack_outside_its_folder(tmp_path):
    with tarfile.open(tmp_path / "p.tar", "w") as tar:
        tar.addfile(tarfile.TarInfo("../outside"), io.BytesIO())
    with pytest.raises(InputError, match="cannot be unpacked"):
        programs.unpack(tmp_path / "p.tar", tmp_path / "in")
    assert not (tmp_path / "outside").exists()


@clause("AUX 6.2k")
def test_the_commands_sign_publish_list_and_withdraw(cli, tmp_path):
    key, data, update = tmp_path / "k.key", tmp_path / "centre", tmp_path / "地图.update"
    assert cli("updates", "keygen", key).exit_code == 0
    assert cli("updates", "keygen", key).exit_code == 2
    assert cli("updates", "sign", "map", TRAINING_YARD, "--key", key, "-o", update).exit_code == 0
    release = cli("updates", "publish", update, "--data", data).stdout.strip()
    assert cli("updates", "list", "--data", data).stdout.split() == [
        release,
        "loco",
        "map",
        "海湾站",
        "1",
        "all",
    ]
    assert cli("updates", "withdraw", release, "--data", data).exit_code == 0
    assert cli("updates", "list", "--data", data).stdout == ""
    (wrong := tmp_path / "wrong.toml").write_text('[ports]\ngnss = { port = "x" }\n')
    assert (
        "line 1: ports: is not a known key"
        in cli("updates", "sign", "settings", wrong, "--key", key, "-o", update).stderr
    )
