"""One attempt at a lesson, from its first hint to its marks."""

from pathlib import Path
from typing import NamedTuple

from app.errors import InputError
from app.ground.office.requests import Asked, Confirm, GrantLeave
from app.onboard.cycle.settings import Settings
from app.protocols.orders import LeaveKind
from app.simulation.scenario import Style
from app.simulation.simulation import Simulation
from app.training.examiner import Examiner
from app.training.exercise import Training
from app.training.goals import Moment, Stopped
from app.training.lesson import Offered, Step
from app.training.marks import Item, score_of
from app.training.pupil import Pupil
from app.training.results import Attempt

LINGER_S = 3.0  # so that the trainee, and the replay, see how it ended


class Standing(NamedTuple):
    step: int  # from 0; the number of steps once all are done
    score: int
    left_s: float
    is_over: bool
    is_short: bool = False  # at rest, but too far from where the step wants the stop


class LessonAttempt(Training):
    def __init__(
        self, offered: Offered, settings: Settings | None = None, records: Path | None = None
    ) -> None:
        self._name, self.lesson, station = offered
        try:
            super().__init__(Simulation(station, self.lesson, settings=settings), records)
        except InputError as error:
            raise InputError(f"{self._name}: {error}") from error
        crew = self.lesson.crew
        self._examiner = Examiner(self.simulation.world, crew.unlocks, 1 if crew.handle == "forward" else -1)
        self._pupil: Pupil | None = None
        self._was_shown = False
        self._step, self._began_s = -1, 0.0
        self._ends_s: float | None = None
        self.standing = Standing(0, score_of(()), self.lesson.duration_s, False)
        self.prepare()
        self._next_step()

    def hand_over(self, style: Style | None) -> None:
        super().hand_over(None)
        try:
            self._pupil = Pupil(self.simulation, style) if style else None
        except InputError:  # the plan cannot be worked from where the consist now stands
            super().hand_over(None)
            self._pupil = None
        self._was_shown |= self._pupil is not None

    def step(self) -> None:
        if self.standing.is_over:
            return
        super().step()
        if self._step < 0:
            return
        now_s, steps = self.simulation.world.now_s, self.lesson.steps
        self._examiner.watch(self.outputs)
        while self._step < len(steps) and self._is_done(steps[self._step]):
            self._next_step()
        if self._pupil and self._step < len(steps):
            self._pupil.follow(steps[self._step].until, self.outputs)
        score, left_s = score_of(self._examiner.marks), max(self.lesson.duration_s - now_s, 0.0)
        if self._ends_s is None and (self._step == len(steps) or not score or not left_s):
            self._ends_s = now_s + LINGER_S
        is_over = self._ends_s is not None and now_s >= self._ends_s
        wants_stop = self._step < len(steps) and isinstance(steps[self._step].until, Stopped)
        is_short = wants_stop and not self.simulation.world.train.speed_mps
        self.standing = Standing(self._step, score, left_s, is_over, is_short)

    def finish(self, trainee: str) -> Attempt:
        """Once it is no longer being stepped. It may not be over."""
        self.close()
        if self._step < len(self.lesson.steps) and score_of(self._examiner.marks):
            self._examiner.note(Item.UNFINISHED, True, self._step + 1)
        return Attempt(
            trainee=trainee,
            lesson=self._name,
            title=self.lesson.title,
            started_s=self.started.timestamp(),
            duration_s=self.simulation.world.now_s,
            pass_mark=self.lesson.pass_mark,
            marks=tuple(self._examiner.marks),
            is_demonstration=self._was_shown,
            records=tuple(path.name for path in self.recorded),
        )

    def _is_done(self, step: Step) -> bool:
        world = self.simulation.world
        return step.until.is_met(Moment(world, self.outputs, self._examiner, world.now_s - self._began_s))

    def _next_step(self) -> None:
        self._step, self._began_s = self._step + 1, self.simulation.world.now_s
        for step in self.lesson.steps[self._step : self._step + 1]:
            self.simulation.schedule(step.events)
            if leave := step.leave:
                number, token = self.lesson.locomotive.number, f"step {self._step}"
                self.send(
                    Asked(token, 1, GrantLeave(number, LeaveKind.BEYOND_LIMIT, leave.limit, leave.minutes))
                )
                self.send(Asked(token, 2, Confirm()))


def try_out(offered: Offered, style: Style, records: Path | None = None) -> Attempt:
    attempt = LessonAttempt(offered, records=records)
    attempt.hand_over(style)
    while not attempt.standing.is_over:
        attempt.step()
    return attempt.finish(style)
