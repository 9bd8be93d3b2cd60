"""Runs a scenario with its scripted driver and no display, and saves pictures of it."""

from collections.abc import Iterator
from pathlib import Path

from app.errors import InputError
from app.onboard.cycle.inputs_outputs import CYCLE_S
from app.simulation.run import GIVEN_UP_S
from app.supervision.ladder import Level
from app.training.scenario_list import ScenarioList
from app.units import to_kmh
from ui.application import save_screenshot
from ui.cab.dmi import Dmi
from ui.training.course_window import CourseWindow
from ui.training.lesson_window import LessonWindow
from ui.training.window import SIZE, TrainingWindow

RESTED_S = 2.0


def save_demonstration(course: ScenarioList, folder: Path, at_s: float | None) -> Iterator[str]:
    """The moment `at_s`, or else the whole story. Yields a line for each picture."""
    window = TrainingWindow(course)
    window.resize(SIZE)
    window.choose_driver(course.scenarios[course.chosen].crew.driver)
    exercise = window.exercise
    simulation = exercise.training.simulation
    dmi = Dmi(window.scene, simulation.settings, exercise.training.send, window.voice, training=True)

    def show() -> None:
        exercise.worker.tick(0)
        window.refresh()
        dmi.show_view(exercise.training.view().cab)

    try:
        for moment in _moments(window, at_s):
            show()
            yield f"{save_screenshot(dmi, folder / f'dmi-{moment}.png')}  {_describe(window)}"
        show()
        yield f"{save_screenshot(dmi, folder / 'dmi.png')}  {_describe(window)}"
        yield str(save_screenshot(window, folder / "training.png"))
        office = window.open_office()
        office.resize(SIZE)
        exercise.worker.tick(0)
        office.refresh()
        yield str(save_screenshot(office, folder / "operator.png"))
    finally:
        window.close()


def save_lesson(window: CourseWindow, folder: Path, at_s: float | None) -> Iterator[Path]:
    """Of the one that has been started: at `at_s` or on its last step, and then its debrief."""
    if not isinstance(page := window.page, LessonWindow):
        raise InputError(window.list.trouble.text())
    attempt, last = page.sitting, len(page.sitting.lesson.steps) - 1
    world = attempt.simulation.world
    while attempt.standing.step <= last and not attempt.standing.is_over:
        if attempt.standing.step == last if at_s is None else world.now_s >= at_s:
            break
        attempt.step()
    page.exercise.worker.tick(0)
    page.exercise.refresh()
    page.show_standing()
    yield save_screenshot(window, folder / "lesson.png")
    yield save_screenshot(page.open_instructor(), folder / "instructor.png")
    while not attempt.standing.is_over:
        attempt.step()
    page.refresh()
    yield save_screenshot(window, folder / "debrief.png")


def _moments(window: TrainingWindow, at_s: float | None) -> Iterator[str]:
    """Runs on to the end, pausing at the first warning and the first braking."""
    training = window.exercise.training
    world = training.simulation.world
    if at_s is not None:
        window.exercise.worker.tick(max(round((at_s - world.now_s) / CYCLE_S), 0))
        return
    awaited, rest_ends_s = {Level.WARNING: "warned", Level.SERVICE: "braked"}, GIVEN_UP_S
    while world.now_s < min(rest_ends_s, training.simulation.scenario.duration_s):
        training.step()
        if world.train.speed_mps:
            rest_ends_s = world.now_s + RESTED_S
            for level in [level for level in awaited if training.outputs.verdict.level >= level]:
                yield awaited.pop(level)


def _describe(window: TrainingWindow) -> str:
    training = window.exercise.training
    world, verdict = training.simulation.world, training.outputs.verdict
    hazard = world.judge.next_hazard(verdict.leading, world.interlocking.state, world.interlocking.blades)
    where = (
        f", {hazard.distance_m:.0f} m short of {hazard.kind.replace('_', ' ')} {hazard.name}"
        if hazard
        else ""
    )
    return f"at {world.now_s:.0f} s: {to_kmh(abs(world.train.speed_mps)):.0f} km/h{where}"
