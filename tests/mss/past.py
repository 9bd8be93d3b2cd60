"""Months of one track's voltage, for the tests and the benchmarks."""

import numpy as np

from app.mss import schema
from app.mss.drift import DAY_S, find_drift
from app.mss.entries import Channel
from app.mss.parts import DiagramObject
from app.mss.peers import USUAL_LIMITS_V
from app.mss.working_states import STATES_OF, Working
from app.simulation.peers.electrics import wetness
from app.simulation.peers.history import made_up_samples
from tests.site.rig import STARTED

START_S = STARTED.timestamp()


def track(name="IG"):
    return Channel(
        name, DiagramObject("section", name), {state: USUAL_LIMITS_V[state] for state in STATES_OF["section"]}
    )


def samples(days, seed, fall_v_a_day=0.0, from_day=0, every_s=300, start_s=START_S, name="IG"):
    random, times_s = np.random.default_rng(seed), np.arange(start_s, start_s + days * DAY_S, float(every_s))
    fallen_v = fall_v_a_day * np.maximum((times_s - start_s) / DAY_S - from_day, 0)
    made = made_up_samples(track(name), times_s, wetness(times_s, random), random, -np.minimum(fallen_v, 12))
    return made[np.argsort(made["time_s"])]


def first_warning_day(made, from_day, every_h=24, states=(Working.FREE,)):
    """As the service would have seen it, looking again every so many hours."""
    hours = np.array([row for row in schema.hour_rows(made) if row[1] in states])
    times_s, means_v = hours[:, 0] * 3600.0, hours[:, 3] / hours[:, 2] / 10
    for now_s in np.arange(times_s[0] + from_day * DAY_S, times_s[-1], every_h * 3600):
        seen = (times_s < now_s) & (times_s > now_s - 28 * DAY_S)
        if find_drift(now_s, times_s[seen], means_v[seen], USUAL_LIMITS_V[Working.FREE]):
            return (now_s - times_s[0]) / DAY_S
    return None
