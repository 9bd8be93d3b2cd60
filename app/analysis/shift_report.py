"""One period summed up: its statistics, its interventions, and the state of the equipment."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from app.analysis.history import History, Progress
from app.analysis.interventions import Episode, recorded_reason
from app.analysis.scores import DepotTest, Scorecard, depot_tests, scorecards
from app.analysis.statistics import Figures, Statistics, Topic
from app.network.self_test_report import Result
from app.recording.periods import USUAL_SHIFTS, By, ClockTime, Period, moment_text
from app.supervision.ladder import Level

WORST_PLACES = 5


class ShiftReport(NamedTuple):
    period: Period
    statistics: Statistics
    scorecards: Sequence[Scorecard]
    tests: Sequence[DepotTest]

    def plain(self) -> dict[str, Any]:
        statistics = self.statistics
        return {
            "from": moment_text(self.period.from_s),
            "to": moment_text(self.period.to_s),
            "total": plain_figures(statistics.total),
            "periods": [
                {"period": p.label(statistics.by), **plain_figures(f)} for p, f in statistics.periods
            ],
            "interventions": list(map(_plain_episode, statistics.episodes)),
            "places": [
                {
                    "topic": topic.value,
                    "track": s.track,
                    "offset_m": round(s.offset_m),
                    "amount": round(s.amount, 1),
                }
                for topic in Topic
                for s in statistics.spots(topic)[:WORST_PLACES]
            ],
            "scores": [{"locomotive": card.locomotive, "score": card.score} for card in self.scorecards],
            "findings": list(self._findings()),
            "tests": [
                {
                    "time": moment_text(test.time_s),
                    "host": test.host,
                    "score": test.score,
                    "not_passed": "; ".join(
                        str(f.item) for f in test.findings if f.result is not Result.PASS
                    ),
                }
                for test in self.tests
            ],
        }

    def _findings(self) -> Iterator[dict[str, Any]]:
        for card in self.scorecards:
            for time_s, item, text, _ in card.anomalies:
                yield {
                    "time": moment_text(time_s),
                    "locomotive": card.locomotive,
                    "item": item.value,
                    "text": str(text),
                }


def shift_report(
    history: History, by: By, shifts: Sequence[ClockTime] = USUAL_SHIFTS, progress: Progress = lambda _: None
) -> ShiftReport:
    statistics = Statistics(history, by, shifts, lambda share: progress(share / 2))
    cards = scorecards(history, lambda share: progress((1 + share) / 2))
    return ShiftReport(history.period, statistics, cards, depot_tests(history))


def plain_figures(figures: Figures) -> dict[str, float | None]:
    return {
        "working_h": round(figures.working_s / 3600, 2),
        "availability_percent": None
        if figures.availability is None
        else round(100 * figures.availability, 2),
        "distance_km": round(figures.distance_m / 1000, 2),
        "traction_cuts": figures.interventions[Level.TRACTION_CUT],
        "service_brakes": figures.interventions[Level.SERVICE],
        "emergency_brakes": figures.interventions[Level.EMERGENCY],
        "unlocks": figures.unlocks,
        "cab_alarms": figures.alarms,
        "office_alarms": figures.office_alarms,
        "hooks": figures.hooks,
        "mean_hook_s": None if figures.mean_hook_s is None else round(figures.mean_hook_s),
        "longest_hook_s": max(figures.hook_times_s, default=None),
        "signals_passed": figures.signals_passed,
    }


def _plain_episode(episode: Episode) -> dict[str, Any]:
    found, reason = episode.hardest, recorded_reason(episode.hardest.row)
    return {
        "time": moment_text(found.time_s),
        "locomotive": found.locomotive,
        "level": found.row.name,
        "cause": reason.cause if reason else None,
        "target": f"{reason.target.kind} {reason.target.name}".strip() if reason else None,
        "distance_m": round(reason.target.distance_m, 1) if reason else None,
        "speed_kmh": found.row.speed_kmh,
        "track": found.row.track,
    }
