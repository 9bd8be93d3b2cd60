"""A survey by driving."""

import csv
import io
import json
import math
from random import Random

import pytest
from pytest import approx

from app.analysis.recorded_runs import survey_logs
from app.engineering.importers.sources import finished
from app.engineering.survey.logs import Antenna, read_log
from app.engineering.survey.surveyed_map import drift, surveyed
from app.recording.database import Keyring
from app.simulation.scenario import Scenario, Start
from app.station import checks
from app.station.features import Marker
from app.station.position import Direction, Leg
from tests.driven_surveys import furthest_from_the_rails_m, log_of, write_logs
from tests.recorded_stops import Tester
from tests.support import clause, real_data

pytestmark = clause("VSTR 8.4.1")
ROAD = [Leg("3G", Direction.ALONG)]
CLEAN = {"false_every_s": math.inf}


def on(truth, station, point):
    return truth.plane.to_plane(*station.plane.to_degrees(*point))


@pytest.fixture
def logged(yard, tmp_path):
    def log(antenna=None, **options):
        (path := tmp_path / f"{len(list(tmp_path.iterdir()))}.nmea").write_bytes(
            log_of(yard, ROAD, Random(1), **CLEAN | options)
        )
        return read_log(path, antenna or Antenna())

    return log


def test_two_passes_a_road_with_false_fixes_give_every_turnout_and_the_rails_within_20_cm(yard, tmp_path):
    logs = [read_log(path, Antenna(left_m=0.8)) for path in write_logs(yard, tmp_path, seed=1, left_m=0.8)]
    station = finished(surveyed(logs).imported, "survey", "survey")
    toes = [on(yard, station, station.point_of_end(turnout.toe[0])) for turnout in station.turnouts.values()]
    assert (len(toes), checks.errors(station), station.header.accuracy_m) == (len(yard.turnouts), [], 0.1)
    assert all(
        min(math.dist(yard.point_of_end(real.toe[0]), toe) for toe in toes) < 12
        for real in yard.turnouts.values()
    )
    assert furthest_from_the_rails_m(station, yard) < 0.2


def test_a_survey_from_two_real_runs_locates_a_third(cli, tmp_path):
    first, second, third = (real_data(f"train-runs/run_{number}.csv") for number in (28554, 28573, 31259))
    path = tmp_path / "line.geojson"
    assert cli("map", "survey", first, second, "-o", path).exit_code == 0
    states = [row["state"] for row in csv.DictReader(io.StringIO(cli("locate", third, "--map", path).stdout))]
    kinds = [row["position_type"] for row in csv.DictReader(io.StringIO(third.read_text()))]
    tunnel = "".join("R" if kind == "NARROW_INT3" else "-" for kind in kinds).index("-" * 20)
    before = [state for state, kind in zip(states[:tunnel], kinds, strict=False) if kind == "NARROW_INT3"]
    assert (len(before) > 300, before.count("located") >= 0.8 * len(before)) == (True, True)


def test_passes_that_disagree_are_one_track_whose_accuracy_is_their_disagreement(yard, logged):
    beside = 2j * complex(*yard.lines["3G"].tangent_at(0))
    imported, one_pass, disagreements = surveyed([logged(), logged(shift=beside)])
    assert (len(finished(imported, "x", "x").tracks), imported.accuracy_m, one_pass) == (
        1,
        approx(2, abs=0.1),
        [],
    )
    assert disagreements[0].span.to_m - disagreements[0].span.from_m > 0.9 * yard.length_m("3G")


def test_a_road_with_one_pass_is_named_and_is_not_called_accurate(logged):
    log = logged()
    imported, one_pass, _ = surveyed([log._replace(fixes=log.fixes[: len(log.fixes) // 2])])
    assert (len(one_pass), imported.accuracy_m) == (1, 1.1)


def test_gradients_come_from_the_heights_and_a_stop_marks_the_leading_end(yard, logged):
    station = finished(surveyed([logged(Antenna(to_front_m=13), stop_at=500)]).imported, "x", "x")
    (marker,) = station.all(Marker)
    assert (
        math.dist(on(yard, station, station.point_of(marker.position)), yard.lines["3G"].point_at(413)) < 0.5
    )
    leg = marker.position.leg
    rises = [
        next(rise for _, to_m, rise in station.gradient_profile(leg) if at_m < to_m) for at_m in (50, 600)
    ]
    assert rises == approx([-1.5, -1.0], abs=0.4)


def test_a_map_that_has_drifted_from_the_rails_is_told_from_one_that_has_not(yard, logged):
    beside = 0.8j * complex(*yard.lines["3G"].tangent_at(0))
    (doubt,), compared_m = drift(yard, [logged(shift=beside)])
    assert (doubt.span.track, doubt.apart_m, compared_m > 1000) == ("3G", approx(0.8, abs=0.1), True)
    assert drift(yard, [logged()])[0] == []


def test_a_record_shows_the_joints_and_the_antennas_place(cli, yard, tmp_path):
    tester = Tester(tmp_path, Scenario(start=Start(track="IAG", offset_m=60), standing=()), protection=False)
    for handle, end_m in ((1, 260), (-1, 10)):
        tester.until(lambda: tester.kmh > 12, handle=handle, notch=3)
        tester.until(lambda: (tester.world.train.middle_m - end_m) * handle > 0, handle=handle, notch=1)  # noqa: B023
        tester.until(lambda: not tester.kmh, handle=handle, independent=1).wait(6, handle=handle)
    tester.recorder.close()
    station = finished(surveyed(survey_logs([tmp_path], Keyring(), Antenna())).imported, "x", "x")
    assert {"IAG", "1DG"} <= station.sections.keys()
    assert sum(map(station.length_m, station.sections["1DG"].tracks)) == approx(
        sum(yard.length_m(track) for track in yard.sections["1DG"].tracks[:2]), abs=2
    )
    assert json.loads(cli("brakes", tmp_path, "--json").stdout)["antenna_offset_m"] == approx(-4, abs=0.5)


def test_a_log_with_no_rtk_is_refused(cli, tmp_path):
    (log := tmp_path / "plain.csv").write_text("time,lat,lon\n2026-03-01T08:00:00,35,119\n")
    result = cli("map", "survey", log, "-o", tmp_path / "map.geojson")
    assert (result.exit_code, "plain.csv: has no RTK fix" in result.stderr) == (2, True)
