"""Each fault of the catalogue changes the bytes on its wire, or the entry on the DMI, and can be cleared."""

import math
import statistics
from random import Random

import pytest

from app.errors import InputError
from app.onboard.cycle.commands import Acknowledge, EnterConsist, SetDirection, SetPosition
from app.onboard.cycle.host import OnboardHost
from app.onboard.program.memory import Memory
from app.protocols import control_unit, lamp, nmea, tax
from app.rolling_stock.consist import End
from app.simulation.events import Detach, InjectFault, Reception
from app.simulation.faults.catalogue import CATALOGUE, Fault
from app.simulation.faults.false_fixes import DURATION_S, ERROR_M, SHARES, draw_false_fix
from app.simulation.scenario import Cab
from app.simulation.scenario_files import load_scenario
from app.station.position import Direction
from app.station.yard_state import decode_state
from app.supervision.ladder import Level
from tests.support import Drive, real_data, training_yard


def rolling(**more):
    return Drive.at("5G", 300, protection=False, **more).up_to(10, notch=8)


def heard(drive, fault, seconds=1.5, **more):
    """The host's inputs, from when the fault has reached it."""
    drive.happen(InjectFault(fault=fault, **more), then_s=0.4)
    return [drive.wait(0.1).simulation.inputs for _ in range(round(seconds * 10))]


def fixes(inputs):
    return nmea.Reader().feed(b"".join(each.gnss for each in inputs))


def point_of(fix):
    return training_yard().plane.to_plane(fix.lon, fix.lat)


def entered(drive, fault, **more):
    drive.simulation.happen(InjectFault(fault=fault, **more))
    return [command for _ in range(3) for command in drive.wait(0.1).simulation.inputs.commands]


def test_the_catalogue_is_whole():
    assert list(CATALOGUE) == list(Fault)
    assert all(
        kind.size.least <= kind.size.usual <= kind.size.most for kind in CATALOGUE.values() if kind.size
    )


def test_a_receiver_freezes_repeats_and_goes_blind():
    drive = rolling()
    frozen = fixes(heard(drive, Fault.PLACE_FROZEN))
    assert len({fix.lon for fix in frozen}) == 1 < len({fix.second for fix in frozen})
    assert len({each.gnss for each in heard(drive, Fault.EPOCH_REPEATED)} - {b""}) == 1
    drive.happen(InjectFault(fault=Fault.EPOCH_REPEATED, on=False))
    mended = fixes(heard(drive, Fault.PLACE_FROZEN, on=False))
    assert len({fix.lon for fix in mended}) == len(mended) > 4
    assert not fixes(heard(drive, Fault.OUTAGE))


def test_a_receivers_speed_is_zero_or_wild_once():
    drive = rolling()
    assert all(fix.speed_mps > 2 for fix in fixes(heard(drive, Fault.SPEED_ZERO_WHEN_LOW)))
    assert {fix.speed_mps for fix in fixes(heard(drive, Fault.SPEED_ZERO_WHEN_LOW, size=20))} == {0}
    drive.happen(InjectFault(fault=Fault.SPEED_ZERO_WHEN_LOW, on=False))
    drive.simulation.happen(InjectFault(fault=Fault.SPEED_WILD, size=360))
    speeds = [round(fix.speed_mps) for fix in fixes([drive.wait(0.1).simulation.inputs for _ in range(15)])]
    assert speeds.count(100) == 1
    assert not drive.simulation.faults.active
    assert {fix.speed_mps for fix in fixes(heard(drive, Fault.SPEED_ZERO))} == {0}


def test_a_receivers_clock_steps_and_its_sentences_lag():
    drive = Drive.at("5G", 300)
    stepped = fixes(heard(drive, Fault.CLOCK_STEP, size=-18))[-1]
    assert stepped.second - drive.world.gnss.first_second == pytest.approx(drive.world.now_s - 18, abs=0.6)
    sent = b"".join(each.gnss for each in heard(drive, Fault.GST_SLOW, seconds=2))
    assert (sent.count(b"GGA"), sent.count(b"GST")) == (10, 2)
    drive.happen(InjectFault(fault=Fault.GST_SLOW, on=False))
    assert any(each.gnss.startswith(b"$GNGST") for each in heard(drive, Fault.LAST_SENTENCE_LATE))


def test_a_shift_and_a_bias_add_up_by_their_bearings():
    drive = Drive.at("5G", 300).happen(InjectFault(fault=Fault.BIAS, size=2, bearing_deg=180))
    point = point_of(fixes(heard(drive, Fault.BASE_SHIFTED))[-1])
    near = next(near for near in training_yard().index.near(point, 10) if near.track == "5G")
    assert (near.offset_m - drive.truth.offset_m, near.left_m) == pytest.approx((-2, 5), abs=0.1)


def test_a_false_fix_claims_rtk_and_passes_by_itself():
    drive = Drive.at("5G", 300)
    drive.simulation.happen(InjectFault(fault=Fault.FALSE_RTK))
    inputs = []
    drive.until(lambda: inputs.append(drive.simulation.inputs) or not drive.simulation.faults.active)
    true = training_yard().point_of(drive.truth)
    false = fixes(inputs)[-1]
    assert false.quality.name == "RTK_FIXED"
    assert math.dist(point_of(false), true) > 4.9
    assert math.dist(point_of(fixes(heard(drive, Fault.FALSE_RTK, on=False))[-1]), true) < 0.1


def test_false_fixes_are_as_large_and_as_long_as_the_real_ones():
    rows = [
        line.split(",") for line in real_data("train-runs/false_rtk_episodes.csv").read_text().split()[1:]
    ]
    random = Random(1)
    drawn = [draw_false_fix(random) for _ in range(2000)]
    for column, summary in enumerate((DURATION_S, ERROR_M)):
        real = sorted(float(row[column]) for row in rows)
        assert [real[round(share * (len(real) - 1))] for share in SHARES] == list(summary)
        quartiles = statistics.quantiles(each[column] for each in drawn)
        assert quartiles == pytest.approx(statistics.quantiles(real, method="inclusive"), rel=0.15)


@pytest.mark.parametrize(
    ("fault", "counts"),
    [
        (Fault.WHEEL_1_DEAD, (0, 1)),
        (Fault.WHEEL_2_REVERSED, (1, -1)),
        (Fault.WHEELS_MISCOUNT, (0.7, 0.7)),
    ],
)
def test_wheels_count_wrongly(fault, counts):
    drive = rolling().wait(3)
    pulse_m = math.pi * drive.world.train.locomotive.wheel_diameter_m / 200
    for on, expected in ((True, counts), (False, (1, 1))):
        inputs = heard(drive, fault, seconds=1.1, on=on)
        first, *_, last = control_unit.status_reader().feed(b"".join(each.control_unit for each in inputs))
        true_hz = drive.world.train.speed_mps / pulse_m
        assert [wheel.rate_hz / true_hz for wheel in last.wheels] == pytest.approx(expected, abs=0.03)
        counted = [(b.pulses - a.pulses) / true_hz for a, b in zip(first.wheels, last.wheels, strict=True)]
        assert counted == pytest.approx(expected, abs=0.05)


@pytest.mark.parametrize("fix", ["rtk_fixed", "rtk_float", "single", "invalid"])
@pytest.mark.parametrize("restarted", [False, True])
def test_a_cab_with_no_wheels_is_braked_when_it_rolls_away_and_keeps_its_place(fix, restarted):
    drive = Drive.at("D4G", 280, cab=Cab(wheels=False, tax=True)).up_to(3, notch=1).park().wait(8)
    if restarted:
        simulation, memory = drive.simulation, Memory.of(drive.simulation.onboard, drive.outputs, False)
        simulation.onboard = OnboardHost(drive.world.station, simulation.settings)
        drive.press(memory.resume(), EnterConsist(memory.consist)).wait(2).press(SetDirection(drive.truth))
        drive.press(Acknowledge()).wait(8)
    drive.happen(Reception(fix=fix), then_s=2)
    stood_m = drive.world.train.middle_m
    drive.desk(handle=-1).until(lambda: drive.verdict.level is Level.EMERGENCY, within_s=60)
    assert 2 < drive.world.train.middle_m - stood_m < 6
    antenna_m = drive.truth.offset_m
    assert any(abs(at.offset_m - antenna_m) <= error_m for at, error_m in drive.outputs.estimate.intervals)


def test_a_cab_with_no_wheels_hears_a_tax_box_that_can_fail():
    drive = rolling(cab=Cab(wheels=False, tax=True))

    def speeds_kmh(fault, **more):
        inputs = heard(drive, fault, **more)
        assert not any(each.control_unit for each in inputs)
        frames = tax.Reader().feed(b"".join(each.tax for each in inputs))
        return [frame.speed_mps * 3.6 for frame in frames if isinstance(frame, tax.Running)]

    assert speeds_kmh(Fault.TAX_MISCOUNTS, size=0.5)[-1] == pytest.approx(drive.kmh / 2, abs=0.7)
    drive.desk(handle=1, notch=4)
    assert len(set(speeds_kmh(Fault.TAX_FROZEN))) == 1
    drive.happen(InjectFault(fault=Fault.TAX_FROZEN, on=False))
    assert set(speeds_kmh(Fault.TAX_ZERO)) == {0}
    assert not speeds_kmh(Fault.TAX_SILENT)


def test_a_lamp_controller_sticks_and_a_link_flaps():
    drive = Drive.at("5G", 300)
    frames = lamp.reader().feed(b"".join(each.lamp for each in heard(drive, Fault.LAMP_STUCK)))
    assert len(set(frames)) == 1 < len(frames)
    reports = [index for index, each in enumerate(heard(drive, Fault.LINK_FLAPS, 11, size=4)) if each.ground]
    assert {index // 25 for index in reports} == {1, 3}


def test_sections_show_clear_or_occupied_wrongly():
    drive = Drive.at("5G", 300)

    def shown(fault, **more):
        drive.happen(InjectFault(fault=fault, **more))
        return decode_state(training_yard(), drive.outputs.yard).occupied

    assert shown(Fault.SHOWS_OCCUPIED) == {"5G", "10-12DG"}
    assert shown(Fault.SHOWS_CLEAR) == {"10-12DG"}
    assert shown(Fault.SHOWS_OCCUPIED, size=-1) == {"9-11DG"}
    assert shown(Fault.SHOWS_CLEAR, on=False) == {"5G", "9-11DG"}


@pytest.mark.parametrize(
    ("fault", "field", "value"),
    [
        (Fault.WRONG_COUNT, "wagons", 7),
        (Fault.WRONG_LENGTH, "length_m", pytest.approx(114.4)),
        (Fault.WRONG_END, "wagons_at", End.REAR),
        (Fault.WRONG_HOSES, "hoses", 10),
        (Fault.WRONG_LOAD, "loaded", 0),
    ],
)
def test_a_wrong_consist_is_entered_and_put_right(fault, field, value):
    drive = Drive.at("5G", 300, wagons=10, loaded=10, hoses=4)
    (entry,) = entered(drive, fault)
    assert getattr(entry.consist, field) == value
    assert entered(drive, fault, on=False) == [EnterConsist(drive.simulation.true_consist())]


def test_a_wrong_entry_waits_for_a_stand_and_one_can_be_forgotten():
    drive = rolling(wagons=4, hoses=4)
    assert not entered(drive, Fault.WRONG_COUNT)
    assert drive.park().wait(2).outputs.consist.wagons == 1
    drive.happen(InjectFault(fault=Fault.WRONG_COUNT, on=False), InjectFault(fault=Fault.NOT_ENTERED_AGAIN))
    assert drive.happen(Detach(wagons=2)).outputs.consist.wagons == 4
    assert drive.happen(InjectFault(fault=Fault.NOT_ENTERED_AGAIN, on=False)).outputs.consist.wagons == 2


def test_a_wrong_direction_place_or_track_is_entered():
    (turned,) = entered(Drive.at("5G", 300), Fault.WRONG_DIRECTION)
    assert turned == SetDirection(("5G", pytest.approx(300), Direction.AGAINST))
    (placed,) = entered(Drive.at("5G", 300), Fault.WRONG_PLACE)
    assert placed == SetPosition(("5G", pytest.approx(270), Direction.ALONG))
    (beside,) = entered(Drive.at("5G", 300), Fault.WRONG_TRACK)
    assert beside.middle.track in ("4G", "6G")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ('fault = "outage"\nsize = 3', "size: outage has no size"),
        ('fault = "bias"\nsize = -1', "size: must be from 0 to 1000 m"),
        ('fault = "clock_step"\nbearing_deg = 0', "clock_step has no bearing"),
        ('fault = "tax_zero"', r"needs `tax = true` under \[cab\]"),
        ('fault = "wheel_dead"', "wheel_dead"),
    ],
)
def test_a_scenario_with_an_impossible_fault_is_refused(tmp_path, keys, cause):
    path = tmp_path / "bad.toml"
    path.write_text(f'version = 1\n[start]\ntrack = "5G"\noffset_m = 300\n[[events]]\ndo = "fault"\n{keys}\n')
    with pytest.raises(InputError, match=cause):
        load_scenario(str(path), training_yard())


def test_a_cock_closes_brakes_weaken_and_the_pipe_is_lowered():
    drive = Drive.at("5G", 300, wagons=10, hoses=10)
    train = drive.world.train
    sound_kn = train.train_block_kn - train.own_block_kn
    drive.happen(InjectFault(fault=Fault.COCK_CLOSED, size=4), InjectFault(fault=Fault.BRAKES_WEAK))
    assert train.train_block_kn - train.own_block_kn == pytest.approx(0.4 * 0.5 * sound_kn)
    drive.happen(*(InjectFault(fault=fault, on=False) for fault in (Fault.COCK_CLOSED, Fault.BRAKES_WEAK)))
    assert train.train_block_kn - train.own_block_kn == pytest.approx(sound_kn)
    for on, pipe_kpa in ((True, 500), (False, 600)):
        assert (
            drive.happen(InjectFault(fault=Fault.PIPE_500, on=on)).simulation.onboard.status.pipe_kpa
            == pipe_kpa
        )
