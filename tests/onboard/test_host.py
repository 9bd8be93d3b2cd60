import re
import threading

import pytest
from msgspec import to_builtins

from app.errors import InputError
from app.onboard.cycle.commands import Acknowledge, EnterConsist
from app.onboard.cycle.ground_feed import GroundFeed
from app.onboard.cycle.host import OnboardHost
from app.onboard.cycle.inputs_outputs import Inputs
from app.onboard.cycle.settings import Settings, load_settings
from app.onboard.worker import Worker
from app.protocols import ground_link, interlocking
from app.protocols.ground_link import YardReport
from app.protocols.interlocking import CHANGES, FULL_STATE, Frame
from app.rolling_stock.consist import Consist
from app.simulation.events import CutLink
from app.simulation.ground_radio import GroundRadio
from app.station.yard_state import state_size
from app.supervision.notices import Notice
from tests.support import ROOT, Drive, clause


@pytest.fixture
def settings_from(tmp_path):
    def load(text):
        (tmp_path / "cab.toml").write_text(text, encoding="utf-8")
        return load_settings(tmp_path / "cab.toml")

    return load


def test_settings_give_speeds_in_kmh_and_change_supervision(settings_from):
    rules = settings_from("[supervision.speeds]\nhauling_kmh = 25\n").supervision
    assert Drive.at("IG", 100, rules=rules).permitted_kmh == pytest.approx(25)


def test_the_manual_lists_every_setting_at_its_default(settings_from):
    listing = re.search(
        r"```toml\n(.*?)```", (ROOT / "docs/reference/configuration.md").read_text(encoding="utf-8"), re.S
    )[1]

    def flat(table):
        return [
            leaf
            for key, value in table.items()
            for leaf in (flat(value) if isinstance(value, dict) else [(key, value)])
        ]

    listed, defaults = (flat(to_builtins(settings)) for settings in (settings_from(listing), Settings()))
    assert [value for _, value in listed] == pytest.approx([value for _, value in defaults])
    of_vehicles = {"figures", *to_builtins(Settings().wagon)}  # these come from a file of their own
    assert {key.replace("_mps", "_kmh") for key, _ in defaults} - of_vehicles <= set(
        re.findall(r"(\w+) =", listing)
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "[supervision.speeds]\n\nhaulling_kmh = 25",
            r"line 3: supervision.speeds.haulling_kmh: is not a known key",
        ),
        ("[supervision.speeds]\nhauling_kmh = 'fast'", "line 2: .* must be a number from 0 to 80"),
        ("[supervision.speeds]\nhauling_mps = 5", "line 2: .* speeds are given in km/h"),
        ("[supervision.distances]\nsafety_m = 19", r"line 2: .*safety_m: Expected `float` >= 20"),
        ("[supervision.distances]\nbuffer_stop_m = 9", r"line 2: .*buffer_stop_m: Expected `float` >= 10"),
        ("[supervision.margins]\nwarning_kmh = 5", "must rise from warning to emergency"),
        ("[locomotive]\ntype = 'DF99'", "'DF99' is not one of DF7C"),
        ("[positioning]\nlatency_s = nan", "nan is not a usable number"),
        ("version = 2", "line 1: version: is 2"),
        ("version = '1'", "line 1: version: must be a number, with no quotation marks"),
        ("[fitted", "not TOML"),
    ],
)
def test_a_wrong_setting_is_named_with_its_line(settings_from, text, message):
    with pytest.raises(InputError, match=message):
        settings_from(text)


def test_with_no_input_at_all_the_host_permits_nothing_and_then_brakes(yard):
    host = OnboardHost(yard, Settings())
    first = host.step(0.0, Inputs())
    assert (first.verdict.ladder.permitted, first.order.traction_cut, first.yard) == (0, True, None)
    assert [host.step(tenth / 10, Inputs()) for tenth in range(1, 105)][-1].order.service_brake


def test_a_consist_is_refused_while_moving_or_if_impossible():
    drive = Drive.at("IG", 100).press(EnterConsist(Consist(wagons=3)))
    drive.up_to(3).press(EnterConsist(Consist(wagons=1, mass_t=80, length_m=14)))
    assert {Notice.REFUSED_CONSIST, Notice.REFUSED_MOVING} <= drive.notices
    assert drive.outputs.consist == Consist()


def test_the_control_unit_brakes_by_itself_when_the_cycle_falls_silent():
    drive = Drive.at("IG", 100).up_to(15).happen(CutLink(link="control_unit"), then_s=0.7)
    assert drive.world.control_unit.order(drive.world.now_s).emergency_brake
    assert drive.verdict.faults == (Notice.CONTROL_UNIT_LOST,)
    assert drive.outputs.estimate.motion.speed_mps * 3.6 == pytest.approx(drive.kmh, abs=1.5)


@clause("AUX 5.4b")
def test_a_dead_lamp_link_is_announced_within_two_seconds_and_shows_no_code():
    drive = Drive.at("IG", 100).happen(CutLink(link="lamp"), then_s=2)
    assert (drive.verdict.notices[0], drive.outputs.lamp_code) == (Notice.LAMP_LINK_LOST, None)
    assert not drive.press(Acknowledge()).wait(8).outputs.order.service_brake


def reported(ground, now_s, *frames):
    (datagram,) = ground.step(now_s, b"".join(map(interlocking.encode, frames)))
    return ground_link.decode(datagram).state


def test_the_ground_applies_changes_but_not_after_a_missed_frame_or_a_silence(yard):
    ground, zeros = GroundRadio(yard), bytes(state_size(yard))
    assert (
        reported(ground, 0, Frame(FULL_STATE, zeros, 7), Frame(CHANGES, b"\0\1\5", 8)) == b"\0\5" + zeros[2:]
    )
    assert reported(ground, 0.1, Frame(CHANGES, b"\0\2\5", 10)) is None
    assert reported(ground, 0.2, Frame(FULL_STATE, zeros, 11)) == zeros
    assert reported(ground, 1.8) is None


def test_the_cab_ignores_an_old_report_and_one_for_another_map(yard):
    feed, size = GroundFeed(yard, timeout_s=3), state_size(yard)

    def report(sequence, byte, checksum=yard.checksum):
        return ground_link.encode(
            YardReport(sequence=sequence, map_checksum=checksum, state=bytes([byte]) * size)
        )

    feed.receive(0, [report(5, 1), report(4, 2), b"noise"])
    assert feed.fresh_block(0)[0] == 1
    feed.receive(1, [report(6, 3, "sha256:other")])
    assert (feed.fresh_block(1), feed.fault(1)) == (None, Notice.MAP_MISMATCH)


class Counter:
    def __init__(self, dies_at):
        self.steps, self.dies_at, self.died, self.closed = 0, dies_at, threading.Event(), False

    def step(self):
        self.steps += 1
        if self.steps == self.dies_at:
            self.died.set()
            raise RuntimeError("a fault in the cycle")

    def view(self):
        return self.steps

    def close(self):
        self.closed = True


def test_a_worker_whose_cycle_dies_stops_offering_its_last_view():
    now, rig = [0.0], Counter(dies_at=3)
    worker = Worker(rig, clock=lambda: now[0])
    worker.start()
    assert rig.died.wait(10)
    worker.stop()
    assert (worker.latest(), rig.closed) == (2, True)
    now[0] = 1.0
    assert worker.latest() is None
