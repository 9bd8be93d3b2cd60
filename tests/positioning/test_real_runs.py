"""Infrabel trains near Brussels Airport. The paths are tp-lib's, checked by its author."""

from itertools import pairwise

import pytest

from app.onboard.cycle.settings import Settings
from app.onboard.log_playback import Playback, playback_settings
from app.positioning.estimate import State
from app.positioning.log_matching import locate
from app.protocols.fix import Quality
from app.protocols.gnss_log import read_gnss_log
from app.simulation.campaigns.positioning import along_track_m
from app.supervision.modes import Mode
from tests.real_runs import PATHS, accuracy
from tests.support import real_data


def log_of(run):
    return read_gnss_log(real_data(f"train-runs/run_{run}.csv"))


@pytest.mark.parametrize("run", PATHS)
def test_fixes_are_put_on_the_known_path(airport, run):
    score = accuracy(airport, log_of(run), PATHS[run])
    assert score.put_on_path >= 0.8 * score.rtk_near_path
    assert score.located > 200
    assert score.located_off_path <= 0.01 * score.located


@pytest.mark.parametrize("run", [29083, 30908])
def test_rtk_fixes_far_from_any_track_are_unknown(airport, run):
    log = log_of(run)
    far = [
        estimate.state
        for entry, estimate in zip(log, locate(airport, log), strict=True)
        if entry.fix.quality is Quality.RTK_FIXED
        and not airport.index.near(airport.plane.to_plane(entry.fix.lon, entry.fix.lat), 50)
    ]
    assert len(far) > 50
    assert set(far) == {State.UNKNOWN}


@pytest.mark.parametrize("run", [28586, 31241])
def test_poor_reception_never_makes_an_impossible_jump(airport, run):
    log = log_of(run)
    pairs = zip(log, locate(airport, log), strict=True)
    located = [(entry.at_s, e.intervals[0].position) for entry, e in pairs if e.state is State.LOCATED]
    assert 100 < len(located) < len(log)
    for (then_s, a), (now_s, b) in pairwise(located):
        if now_s - then_s < 30:  # after longer, the train may have reversed
            reach_m = 50 * (now_s - then_s) + 20
            assert along_track_m(airport, a, b, reach_m) <= reach_m


def test_a_real_run_plays_through_the_on_board_host(airport):
    playback = Playback(airport, log_of(28876), playback_settings(Settings()))
    tracks = []
    for _ in range(450):
        for _ in range(10):
            playback.step()
        outputs = playback.view().outputs
        if outputs.estimate.state is State.LOCATED:
            tracks.append(outputs.estimate.intervals[0].position.track)
    assert set(tracks) <= PATHS[28876]
    assert len(tracks) > 420
    assert (outputs.verdict.mode, round(outputs.estimate.motion.speed_mps * 3.6 / 5)) == (Mode.NO_SIGNALS, 15)
