"""A voltage over a day, a month or a year, by working state, in few enough points to draw."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.mss.drift import DAY_S, Drift
from app.mss.entries import Channel
from app.mss.schema import HOUR_S, TENTHS
from app.mss.store_reader import StoreReader
from app.mss.working_states import Working
from app.recording.periods import Period

MOST_BINS = 1500  # about one for each pixel
BINS_S = (1, 2, 5, 10, 30, 60, 120, 300, 600, HOUR_S, 2 * HOUR_S, 6 * HOUR_S, DAY_S)

Numbers = NDArray[np.float64]


class Trace(NamedTuple):
    """One state's readings in each bin that has any. The least and the most keep every spike."""

    times_s: Numbers  # at which each bin begins
    numbers: Numbers
    means_v: Numbers
    least_v: Numbers
    most_v: Numbers


class Trend(NamedTuple):
    channel: Channel
    period: Period
    bin_s: int
    traces: dict[Working, Trace]
    drifts: dict[Working, Drift]  # as they stood at `judged_s`
    judged_s: float

    def spells(self, state: Working) -> NDArray[np.intp]:
        """The index of each bin with which that state begins again."""
        return np.flatnonzero(np.diff(self.traces[state].times_s) > self.bin_s) + 1

    def shares(self, state: Working) -> Numbers:
        """How much of each of its bins that state had."""
        times_s = np.concatenate([trace.times_s for trace in self.traces.values()])
        bins, which = np.unique(times_s, return_inverse=True)
        totals = np.bincount(which, np.concatenate([trace.numbers for trace in self.traces.values()]))
        trace = self.traces[state]
        return trace.numbers / totals[np.searchsorted(bins, trace.times_s)]


def read_trend(logbook: StoreReader, channel: Channel, period: Period) -> Trend:
    """From every sample for a day or less, while they are kept, and otherwise from the hours."""
    length_s = period.to_s - period.from_s
    if length_s <= 25 * HOUR_S and len(samples := logbook.samples(channel.name, period)):
        times_s, states, tenths = samples["time_s"], samples["state"], samples["tenths"].astype(np.int64)
        columns = np.ones_like(tenths), tenths, tenths, tenths
        finest_s = float(np.median(np.diff(times_s))) if len(times_s) > 1 else 1
    else:
        hours = logbook.hours(channel.name, period)
        times_s, states, finest_s = hours["hour"] * HOUR_S, hours["state"], HOUR_S
        columns = hours["number"], hours["sum"], hours["least"], hours["most"]
    bin_s = next((s for s in BINS_S if s >= finest_s and length_s / s <= MOST_BINS), DAY_S)
    bins_s = period.from_s + (times_s - period.from_s) // bin_s * bin_s
    traces = {
        Working(state): _trace(bins_s[states == state], *(column[states == state] for column in columns))
        for state in np.unique(states).tolist()
    }
    judged_s = min(period.to_s, logbook.newest_s() or period.to_s) // HOUR_S * HOUR_S
    return Trend(channel, period, bin_s, traces, dict(logbook.drifts(channel, judged_s)), judged_s)


def _trace(bins_s: Numbers, numbers: Numbers, sums: Numbers, least: Numbers, most: Numbers) -> Trace:
    times_s, starts = np.unique(bins_s, return_index=True)
    totals = np.add.reduceat(numbers, starts).astype(float)
    return Trace(
        times_s,
        totals,
        np.add.reduceat(sums, starts) / totals / TENTHS,
        np.minimum.reduceat(least, starts) / TENTHS,
        np.maximum.reduceat(most, starts) / TENTHS,
    )
