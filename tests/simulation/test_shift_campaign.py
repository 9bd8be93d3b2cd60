"""`campaign shift`, in a few minutes of the yard's time."""

import json

import pytest
from click.testing import CliRunner

from app.cli import shuntguard
from app.simulation.campaigns.shift import crew
from app.simulation.campaigns.shift.berths import Berths
from app.simulation.campaigns.shift.campaign import ShiftCampaign, summary
from app.station.map_file import load_map
from station_maps import PORT_YARD


def test_the_ports_berths_keep_clear_of_its_signals_fouling_points_and_derailer():
    berths = Berths(load_map(PORT_YARD))
    quay, lead = berths.on_track["码1"], berths.on_track["D2G"]
    assert (quay.low_m > 36, quay.high_m, quay.exits) == (True, 330 - 32, {-1})
    assert {berth.road.name for berth in berths.sidings} == {"IG", "2G", "3G", "衡1", "码1", "码2"}
    assert lead in berths.all
    assert all(legs[0].track == "XJG" for legs in berths.train_ways) and berths.train_ways


def test_the_command_works_hooks_through_the_real_ground_host():
    result = CliRunner().invoke(shuntguard, ["campaign", "shift", "--hours", "0.07", "--seed", "1", "--json"])
    report = json.loads(result.stdout)
    assert (result.exit_code, report["locomotive_hours"], report["findings"]) == (0, 0.21, [])
    assert report["hooks"] > 0


@pytest.mark.parametrize("protection", [True, False])
def test_drivers_who_all_slip_do_harm_only_without_protection(monkeypatch, protection):
    monkeypatch.setattr(crew, "DOZES", 1.0)
    monkeypatch.setattr(crew, "SETS_OFF_EARLY", 1.0)
    known = set()
    result = ShiftCampaign(PORT_YARD, 1, 0.04, protection).run_one(
        0, lambda cab, _, outputs: known.update((cab.number, other.number) for other in outputs.neighbours)
    )
    report = summary([result])
    assert bool(report["overruns"] + report["collisions"]) is not protection
    assert bool(report["interventions_after_slips"]) is protection
    assert len(known) == 6
