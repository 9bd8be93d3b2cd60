from contextlib import closing
from datetime import timedelta

import numpy as np
import pytest

from app.mss import schema
from app.mss.drift import DAY_S
from app.mss.entries import Scan
from app.mss.program.config import load_mss
from app.mss.program.start import open_store
from app.mss.store import Retention, Store
from app.mss.store_reader import StoreReader
from app.mss.trends import MOST_BINS, read_trend
from app.mss.working_states import Working
from app.recording.periods import Period
from app.simulation.scenario import Scenario, Start
from tests.mss import past
from tests.mss.past import START_S
from tests.support import clause


@pytest.fixture
def store(tmp_path, yard):
    with closing(
        Store(tmp_path / schema.FILE, None, yard, [past.track()], Retention(sample_days=31, years=2))
    ) as made:
        yield made


def filled(store, samples):
    with store.connection:
        store.add_samples("IG", samples)
    return StoreReader(store.connection)


def trend_of(store, days, from_s=START_S):
    return read_trend(StoreReader(store.connection), past.track(), Period(from_s, from_s + days * DAY_S))


@clause("MSS 14")
def test_a_slow_fall_that_the_mixed_curve_hides_is_warned_of_before_the_limit():
    for seed in range(5):
        falling = past.samples(40, seed, fall_v_a_day=0.12, from_day=10)
        day = past.first_warning_day(falling, 10)
        so_far = falling[falling["time_s"] < START_S + day * DAY_S]
        assert so_far["tenths"][so_far["state"] == Working.FREE].min() > 150
        assert np.ptp(so_far["tenths"]) > 5 * 10 * 0.12 * (
            day - 10
        )  # the mixed curve swings five times as far


def test_a_healthy_month_with_its_rain_raises_none():
    assert {past.first_warning_day(past.samples(58, seed), 28) for seed in range(20)} == {None}


def test_the_service_raises_the_warning_from_its_own_file_and_for_that_track_alone(mss):
    config, station = load_mss(mss.folder / "mss.toml")
    with closing(open_store(station, config)) as store, store.connection:
        for name, fall in (("IG", 0.15), ("3G", 0.0)):
            store.add_samples(name, past.samples(30, 1, fall, start_s=START_S - 30 * DAY_S, name=name))
    mss.watched().clerk.work()
    assert mss.wait(2).alarms() == {"Monitor: IG, free: Falling towards its limit"}


def test_a_year_keeps_a_spike_of_one_sample_in_its_own_state(store):
    samples = past.samples(365, 1, every_s=1200)
    free, occupied = (
        np.flatnonzero(samples["state"] == state)[777] for state in (Working.FREE, Working.OCCUPIED)
    )
    samples["tenths"][[free, occupied]] = 31, 399
    filled(store, samples)
    traces = trend_of(store, 365).traces
    assert (traces[Working.FREE].least_v.min(), traces[Working.OCCUPIED].most_v.max()) == (3.1, 39.9)
    assert len(traces[Working.FREE].times_s) <= MOST_BINS
    assert 15 < traces[Working.FREE].means_v.min() < 23


def test_an_hour_reads_the_same_before_and_after_it_is_sorted_away(store):
    states = [Working.FREE, Working.OCCUPIED]
    store.add(
        Scan(START_S + n, ["IG"], [20 + n % 7 / 10 - 19 * (n // 600 % 2)], [states[n // 600 % 2]])
        for n in range(4000)
    )
    before = [trend_of(store, days) for days in (1, 30)]
    store.tidy(START_S + 4000)
    assert store.connection.execute("SELECT count(*) FROM scans").fetchone() == (400,)
    for old, new in zip(before, [trend_of(store, days) for days in (1, 30)], strict=True):
        assert all(np.array_equal(old.traces[state], new.traces[state]) for state in states)
    assert (before[0].spells(Working.FREE).tolist(), before[1].shares(Working.FREE).tolist()) == (
        [10, 20, 30],
        [0.5, 1],
    )


def test_old_samples_expire_and_their_hours_stay_and_a_wrong_clock_deletes_no_more(store):
    logbook = filled(store, past.samples(40, 1, every_s=1800))
    store.tidy(START_S + 10_000 * DAY_S)
    kept_s = logbook.samples("IG", Period(START_S, START_S + 40 * DAY_S))["time_s"]
    assert 31 <= np.ptp(kept_s) / DAY_S <= 32
    assert (trend_of(store, 1).bin_s, len(trend_of(store, 1).traces[Working.FREE].times_s) > 12) == (
        3600,
        True,
    )


def test_a_moving_train_puts_no_voltage_in_the_wrong_state(mss):
    mss.scenario = Scenario(start=Start(track="IG", offset_m=mss.station.length_m("IG") - 60), standing=())
    mss.watched("A", "cab", "I").type("driver to=shuttle").ready().wait(80)
    now_s, changed = (mss.started + timedelta(seconds=mss.now_s)).timestamp(), 0
    for channel in mss.ask(lambda book: book.channels()):
        samples = mss.ask(lambda book, name=channel.name: book.samples(name, Period(START_S, now_s)))
        changed += len(set(samples["state"].tolist()) & channel.limits_v.keys()) > 1
        for state, (low_v, high_v) in channel.limits_v.items():
            assert all(
                low_v <= tenths / 10 <= high_v for tenths in samples["tenths"][samples["state"] == state]
            )
    assert changed >= 2
