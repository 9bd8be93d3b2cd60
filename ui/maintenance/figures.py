"""Statistics, places and scores as rows of text, for the screen and for paper alike."""

from collections.abc import Callable

from app.analysis.statistics import Figures, Spot, Topic
from app.network.self_test_report import Result
from app.supervision.ladder import Level
from app.units import clock_text
from ui import theme
from ui.language import later
from ui.maintenance.wording import ALERT, NOTHING

COLUMNS: dict[str, Callable[[Figures], str]] = {
    later("Hours"): lambda f: f"{f.working_s / 3600:.1f}",
    later("Availability"): lambda f: NOTHING if f.availability is None else f"{f.availability:.2%}",
    later("Kilometres"): lambda f: f"{f.distance_m / 1000:.1f}",
    later("Traction cuts"): lambda f: str(f.interventions[Level.TRACTION_CUT]),
    later("Service brakes"): lambda f: str(f.interventions[Level.SERVICE]),
    later("Emergency brakes"): lambda f: str(f.interventions[Level.EMERGENCY]),
    later("Unlocks"): lambda f: str(f.unlocks),
    later("Cab alarms"): lambda f: str(f.alarms),
    later("Office alarms"): lambda f: str(f.office_alarms),
    later("Hooks"): lambda f: str(f.hooks),
    later("Mean hook"): lambda f: NOTHING if f.mean_hook_s is None else clock_text(f.mean_hook_s),
    later("Longest hook"): lambda f: clock_text(max(f.hook_times_s)) if f.hook_times_s else NOTHING,
    later("Signals passed"): lambda f: str(f.signals_passed),
}
RESULTS = {
    Result.PASS: ("✓", later("Passed"), theme.GOOD),
    Result.FAIL: ("×", later("Failed"), ALERT),
    Result.SKIPPED: ("–", later("Not tested"), theme.YELLOW),
}


def figure_cells(figures: Figures) -> list[str]:
    return [cell(figures) for cell in COLUMNS.values()]


def amount_text(topic: Topic, spot: Spot) -> str:
    if spot.share is not None:
        return f"{clock_text(max(spot.amount, 1))} ({spot.share:.0%})"
    return clock_text(spot.amount * 60) if topic is Topic.HOOKS else f"{spot.amount:.0f}"


def score_colour(score: int) -> str:
    return theme.GOOD if score == 100 else theme.YELLOW if score >= 80 else ALERT
