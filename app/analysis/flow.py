"""One periodic flow: its period, and every gap in it.

The method is Xiang, Yu, Yu and Chen's (铁路通信信号工程技术 21(6), 2024): a gap is an interval that is much longer than
the period. Here the period is found rather than given, and packets that were only held up are not taken for lost.
"""

from typing import NamedTuple

import numpy as np

from app.analysis.capture_files import Numbers

BATCH = 4096
LOOK_AHEAD = 512  # packets, for the end of a burst
SETTLING = 3  # packets after a gap, by the promptest of which it is measured
COPY_NS = 200_000  # a mirror port or a cooked capture can show one datagram twice
LEAST_PACKETS = 5
LONG, BURST, CLOSE = 1.5, 0.5, 0.3  # in periods
LEAST_FITTING, LEAST_SINGLE = 0.8, 0.15  # of the intervals


class Gap(NamedTuple):
    time_ns: int  # when the first that is missing was due
    lost: int
    silence_ns: int


class Flow:
    """It holds a few thousand packets at most, and four numbers for each gap."""

    def __init__(self) -> None:
        self._held: list[tuple[Numbers, Numbers]] = []
        self._holding = 0
        self._period_ns: float | None = None
        self._spanned_ns = self._periods = 0.0
        self._gaps: list[
            Numbers
        ] = []  # the time before, a time after, the packets between those, and the next time
        self.packets = self.copies = 0
        self.first_ns: int | None = None
        self.last_ns = 0

    @property
    def period_ns(self) -> float | None:
        """None if it has none."""
        return self._spanned_ns / self._periods if self._periods else self._period_ns

    def add(self, times_ns: Numbers, marks: Numbers) -> None:
        self._held.append((times_ns, marks))
        self._holding += len(times_ns)
        if self._holding >= BATCH:
            self._digest(LOOK_AHEAD)

    def finish(self) -> list[Gap]:
        """Each is counted by the period of the whole flow, which a long gap needs."""
        self._digest(0)
        if not (self._gaps and (period_ns := self.period_ns)):
            return []
        before, after, between, next_ns = np.concatenate(self._gaps, axis=1)
        counts = np.rint((after - before) / period_ns).astype(np.int64) - between - 1
        found = zip(
            (before + round(period_ns)).tolist(), counts.tolist(), (next_ns - before).tolist(), strict=True
        )
        return [Gap(*gap) for gap in found if gap[1] > 0]

    def _digest(self, kept: int) -> None:
        times, marks = (np.concatenate(column) for column in zip(*self._held, strict=True))
        order = np.argsort(times, kind="stable")
        times, marks = times[order], marks[order]
        fresh = np.ones(len(times), bool)
        fresh[1:] = (np.diff(times) > COPY_NS) | (np.diff(marks) != 0)
        # A flow that is itself that quick, and whose packets are all alike, has no copies.
        if np.count_nonzero(fresh) > len(fresh) / 8:
            self.copies += len(times) - int(np.count_nonzero(fresh))
            times, marks = times[fresh], marks[fresh]
        done = max(len(times) - kept, 1)
        self._period_ns = self._period_ns or period_of(np.diff(times))
        if self._period_ns:
            self._measure(times, done - 1)
        self.first_ns, self.last_ns = (
            int(times[0]) if self.first_ns is None else self.first_ns,
            int(times[-1]),
        )
        self.packets += done - 1 if kept else done
        self._held, self._holding = [(times[done - 1 :], marks[done - 1 :])], len(times) - done + 1

    def _measure(self, times: Numbers, intervals: int) -> None:
        period_ns = self.period_ns or 0.0
        steps = np.diff(times) / period_ns
        long = np.flatnonzero(steps[:intervals] >= LONG)
        # Packets that were held up come in a burst, and the gap is measured from its end.
        calm = np.append(np.flatnonzero(steps >= BURST), len(steps))
        burst_ends = calm[np.searchsorted(calm, long + 1)]
        after = np.minimum(burst_ends + np.arange(SETTLING + 1)[:, None], len(times) - 1)
        missing = (times[after] - times[long]) / period_ns - (after - long)
        best = np.argmin(missing, axis=0), np.arange(len(long))
        after, lost = after[best], np.rint(missing[best])
        real = lost > 0
        self._gaps.append(np.array([times[long], times[after], after - long - 1, times[long + 1]])[:, real])
        # Jitter cancels out over a whole stretch, but a long gap's own count cannot be trusted to refine the period.
        counted = np.ones(intervals)
        counted[long[real]] += lost[real]
        sure = counted <= 8
        self._spanned_ns += float(np.diff(times)[:intervals][sure].sum())
        self._periods += float(counted[sure].sum())


def period_of(intervals_ns: Numbers) -> float | None:
    """The longest of which nearly every interval is a multiple. It is found even where most packets are lost."""
    if len(intervals_ns) < LEAST_PACKETS - 1:
        return None
    best, best_share = None, LEAST_FITTING
    for guess in np.quantile(intervals_ns, (0.5, 0.25, 0.1), method="nearest"):
        if guess <= 0:
            continue
        period = float(intervals_ns[abs(intervals_ns / guess - 1) < 0.5].mean())
        steps = intervals_ns / period
        whole = np.maximum(np.rint(steps), 1)
        fitting = abs(steps - whole) <= CLOSE
        if fitting.mean() >= best_share and (fitting & (whole == 1)).mean() >= LEAST_SINGLE:
            best, best_share = period, fitting.mean() + 0.05
    return best
