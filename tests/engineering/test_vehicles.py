"""A site's own vehicles, and the figures that test stops support."""

import json
from types import SimpleNamespace

import pytest
from pytest import approx

from app.analysis.as_recorded import recorded_settings
from app.engineering.calibration.proposal import Proposal
from app.engineering.site_vehicles import Fleet
from app.errors import InputError
from app.onboard.cycle.host import OnboardHost
from app.onboard.cycle.settings import load_settings
from app.plans.makeup import vehicles_in
from app.recording.files import record_files
from app.recording.reader import open_record
from app.rolling_stock.braking import Brake, BrakedTrain
from app.rolling_stock.consist import Consist
from app.rolling_stock.vehicles import catalogue
from app.simulation.world.truth import Truth
from tests.recorded_stops import TRUE_IDLE_S, WEAK, recorded_stops


@pytest.mark.parametrize(
    "truth",
    [WEAK, Truth(braking=1.1, wheels=(1.01, 1.01), resistance=1.2, brake_time=0.9)],
    ids=["weak", "strong"],
)
def test_five_stops_give_the_true_braking_within_5_percent_and_never_more(cli, qapp, tmp_path, truth):
    true_kn = recorded_stops(tmp_path / "stops", truth)
    found = json.loads(cli("brakes", tmp_path / "stops", "--json", "--plot", tmp_path / "stops.png").stdout)
    assert (len(found["stops"]), (tmp_path / "stops.png").exists()) == (5, True)
    assert 0.95 * true_kn <= found["block_force_kn"] <= true_kn
    true_idle_s = TRUE_IDLE_S * truth.brake_time
    assert true_idle_s <= found["idle_s"] <= true_idle_s + 0.6
    assert found["latency_s"] == approx(0.1, abs=0.03)


def test_a_wagons_force_is_told_from_the_locomotives_and_is_never_more_than_the_truth(cli, tmp_path):
    recorded_stops(tmp_path / "light", stops=3)
    true_kn = recorded_stops(tmp_path / "train", stops=3, wagons=4)
    assert (
        0.7 * true_kn
        <= json.loads(cli("brakes", tmp_path, "--json").stdout)["loaded_block_force_kn"]
        <= true_kn
    )


def test_too_few_stops_propose_nothing(cli, tmp_path):
    recorded_stops(tmp_path, stops=1)
    result = cli("brakes", tmp_path, "--json")
    assert (result.exit_code, json.loads(result.stdout)["block_force_kn"]) == (1, None)


@pytest.fixture
def settings(tmp_path):
    fleet = Fleet(tmp_path / "map.geojson")
    fleet.put("locomotives", "东风5", {"mass_t": 135, "block_force_kn": 300, "idle_s": 3.5})
    fleet.put("wagons", "ladle", {"length_m": 9, "loaded_mass_t": 140})

    def load(engine='type = "东风5"\nwagons = "ladle"', file='vehicles = "vehicles.toml"'):
        (tmp_path / "settings.toml").write_text(f"{file}\n[locomotive]\n{engine}\n", encoding="utf-8")
        return load_settings(tmp_path / "settings.toml")

    return load


def test_a_sites_vehicles_are_supervised_by_and_recorded(settings, yard, tmp_path):
    own = settings()
    late, usual = (
        BrakedTrain.of(engine, own.wagon, Consist())
        for engine in (own.locomotive.locomotive, catalogue().locomotives["DF7C"])
    )
    assert late.idle_time_s(Brake.SERVICE, 0) == usual.idle_time_s(Brake.SERVICE, 0) + 1
    assert vehicles_in((), 1, OnboardHost(yard, own).duty.work._makeup.wagon)[0][:2] == (140, 9)
    recorded_stops(tmp_path / "records", stops=0)
    with open_record(record_files(tmp_path / "records")[0]) as record:
        assert recorded_settings(record).locomotive.figures == catalogue().locomotives["DF7C"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (['type = "DF9"'], "line 3: locomotive.type: 'DF9' is not one of DF7C, .*东风5"),
        (['wagons = "C70"'], "'C70' is not a wagon of the `vehicles` file: it has ladle"),
        (['type = "东风5"', ""], "is not one of DF7C"),
        (["", 'vehicles = "gone.toml"'], "gone.toml: cannot be read"),
    ],
)
def test_a_type_that_is_not_defined_is_refused(settings, arguments, message):
    with pytest.raises(InputError, match=message):
        settings(*arguments)


def test_a_comment_in_the_sites_file_outlasts_an_edit(settings, tmp_path):
    path = tmp_path / "vehicles.toml"
    path.write_text(
        path.read_text(encoding="utf-8").replace("mass_t = 135.0", "mass_t = 135.0  # weighed"),
        encoding="utf-8",
    )
    Fleet(tmp_path / "map.geojson").put("locomotives", "东风5", {"power_kw": 1200})
    assert ("# weighed" in path.read_text(encoding="utf-8"), settings().locomotive.locomotive.power_kw) == (
        True,
        1200,
    )


def test_a_better_locomotive_does_not_raise_its_types_figures_and_nothing_is_dropped_unsaid(tmp_path):
    fleet, run = (
        Fleet(tmp_path / "map.geojson"),
        SimpleNamespace(number="5002", type="DF7C", locomotive=catalogue().locomotives["DF7C"]),
    )
    fleet.take(run, Proposal([], [], 239, 2.6, None, None, None, None))
    notes = list(map(str, fleet.take(run, Proposal([], [], 375, 3.0, 165, None, 0.2, None))))
    engine = fleet.own.locomotives["DF7C"]
    assert (engine.block_force_kn, engine.idle_s, fleet.own.wagons["measured"].loaded_block_force_kn) == (
        239,
        3.0,
        165,
    )
    assert ("keeps its weaker figures" in notes[0], "positioning.latency_s = 0.2" in notes[1]) == (True, True)


def test_a_loaded_wagon_that_proves_weak_makes_the_empty_one_no_stronger(tmp_path):
    fleet, run = Fleet(tmp_path / "map.geojson"), SimpleNamespace(number="5002", type="DF7C")
    fleet.take(run, Proposal([], [], None, None, 45, None, None, None))
    assert fleet.own.wagons["measured"].empty_block_force_kn == 45


def test_a_vehicles_file_that_was_emptied_does_not_bring_back_the_shipped_figures(settings, tmp_path):
    (tmp_path / "vehicles.toml").write_bytes(b"")
    with pytest.raises(InputError, match="is empty"):
        settings('type = "DF7C"')
