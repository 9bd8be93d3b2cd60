"""One period summed up: its statistics, its interventions, and the state of the equipment."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from app.analysis.causes import Explanation, Origin
from app.analysis.first_cause import explain
from app.analysis.history import Found, History, Progress
from app.analysis.interventions import recorded_reason
from app.analysis.row_names import place_of_row, without_ids
from app.analysis.scores import DepotTest, Scorecard, depot_tests, scorecards
from app.analysis.statistics import Figures, Statistics, Topic
from app.network.self_test_report import Result
from app.plans.place_names import is_id
from app.recording.periods import USUAL_SHIFTS, By, ClockTime, Period, moment_text
from app.recording.schema import Event
from app.station.station import Station
from app.supervision.ladder import Level
from app.supervision.targets import Restriction

WORST_PLACES = 5


class ShiftReport(NamedTuple):
    period: Period
    statistics: Statistics
    scorecards: Sequence[Scorecard]
    tests: Sequence[DepotTest]
    explanations: Sequence[Explanation] = ()  # one for each of the statistics' episodes
    stations: Mapping[Path, Station | None] = {}  # the map of each record that has an episode
    station: Station | None = None  # the newest

    def explained(self) -> Iterator[tuple[Found[Event], Explanation | None, Station | None]]:
        """Each intervention at its hardest rung."""
        for episode, told in zip_longest(self.statistics.episodes, self.explanations):
            yield episode.hardest, told, self.stations.get(episode.hardest.path, self.station)

    def causes(self) -> list[tuple[Origin, int]]:
        """The commonest first."""
        return Counter(told.origin for told in self.explanations).most_common()

    def plain(self, ids: bool = False) -> dict[str, Any]:
        """With `ids`, an imported map's own ids are kept, for a program to match with the map."""
        statistics = self.statistics
        return {
            "from": moment_text(self.period.from_s),
            "to": moment_text(self.period.to_s),
            "total": plain_figures(statistics.total),
            "periods": [
                {"period": p.label(statistics.by), **plain_figures(f)} for p, f in statistics.periods
            ],
            "interventions": [_plain_episode(*each, ids) for each in self.explained()],
            "causes": [{"first_cause": origin.value, "interventions": n} for origin, n in self.causes()],
            "places": [
                {
                    "topic": topic.value,
                    "place": place_of_row(self.station, s.track, s.offset_m),
                    "track": s.track if ids or not is_id(s.track) else place_of_row(self.station, s.track),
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
    archive = history.archive
    statistics = Statistics(history, by, shifts, lambda share: progress(share / 3))
    cards = scorecards(history, lambda share: progress((1 + share) / 3))
    explanations, stations = [], {}
    for done, (_, hardest) in enumerate(statistics.episodes):
        progress((2 + done / len(statistics.episodes)) / 3)
        explanations.append(explain(archive, hardest))
        stations[hardest.path] = archive.station_at(hardest.path)
    tests = depot_tests(history)
    return ShiftReport(
        history.period, statistics, cards, tests, explanations, stations, archive.newest_station()
    )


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


def _plain_episode(
    found: Found[Event], told: Explanation | None, station: Station | None, ids: bool
) -> dict[str, Any]:
    reason = told.reason if told else recorded_reason(found.row)
    plain = {
        "time": moment_text(found.time_s),
        "locomotive": found.locomotive,
        "level": found.row.name,
        "first_cause": told.origin.value if told else None,
        "subject": ", ".join(told.subjects) or None if told else None,
        "cause": reason.cause if reason else None,
        "target": f"{reason.target.kind} {reason.target.name}".strip() if reason else None,
        "distance_m": round(_to_go_m(reason.target), 1) if reason else None,
        "speed_kmh": found.row.speed_kmh,
        "place": place_of_row(station, found.row.track, found.row.offset_m),
        "track": found.row.track,
    }
    return {key: without_ids(None if ids else station, value) for key, value in plain.items()}


def _to_go_m(target: Restriction) -> float:
    """A stop can be overrun, but a limit that has been reached is simply in force."""
    return max(target.distance_m, 0.0) if target.speed_mps else target.distance_m
