"""What users have stored must open in every later release."""

from pathlib import Path

from app.hosts.rerun import verify
from app.hosts.settings import load_settings
from app.recording.reader import open_record
from app.simulation.scenario import load_scenario

V1 = Path(__file__).parent / "v1"


def test_a_version_1_scenario_opens_with_its_map():
    scenario, station = load_scenario(str(V1 / "scenario.toml"))
    assert (scenario.consist.wagons, station.header.name, len(station.signals)) == (2, "示例站", 6)


def test_version_1_settings_open():
    rules = load_settings(V1 / "settings.toml").supervision
    assert (rules.profile, rules.speeds.hauling_mps) == ("auxiliary", 10)


def test_a_version_1_record_opens_whole():
    with open_record(V1 / "record.sqlite") as record:
        assert ("lamp", "停车") in [(event.kind, event.name) for event in record.events()]
        assert (len(list(record.samples())), len(list(record.blocks())) >= 8) == (8, True)
    assert verify(V1 / "record.sqlite").cycles > 0  # a release that supervises differently may stop early
