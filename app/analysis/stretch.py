"""One locomotive's positions and interventions over a stretch of time, for a replay to plot."""

from bisect import bisect_right
from pathlib import Path

from app.analysis.archive import Archive
from app.analysis.history import Found, History
from app.analysis.interventions import level_of
from app.recording.periods import Period
from app.recording.schema import Event, EventKind, Sample

EXPLAINED_FOR_S = 60.0


class Stretch:
    def __init__(self, archive: Archive, period: Period, locomotive: str | None, lesson: Path | None) -> None:
        self.period = period
        history = History(archive, period, locomotive)
        history.keep_to(lesson)
        history.files = history.files if locomotive else []
        self.samples = sorted(history.rows(Sample), key=_time)
        self.interventions = history.events(EventKind.INTERVENTION)

    def covers(self, period: Period) -> bool:
        return self.period.from_s <= period.from_s and period.to_s <= self.period.to_s

    def trail(self, period: Period) -> list[Found[Sample]]:
        return self.samples[
            bisect_right(self.samples, period.from_s, key=_time) : bisect_right(
                self.samples, period.to_s, key=_time
            )
        ]

    def latest_rise(self, time_s: float) -> Found[Event] | None:
        """The rung that the ladder last climbed to, while it is held and for a minute after."""
        past = self.interventions[: bisect_right(self.interventions, time_s + 1e-4, key=_time)]
        if not past or (not level_of(past[-1].row) and time_s - past[-1].time_s > EXPLAINED_FOR_S):
            return None
        levels = [0, *(level_of(found.row) for found in past)]
        return next((past[i] for i in reversed(range(len(past))) if levels[i + 1] > levels[i]), None)


def _time(found: Found[Sample] | Found[Event]) -> float:
    return found.time_s
