"""A lesson being driven: the simulator, under its present hint and its running mark."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal

from app.training.attempt import LessonAttempt
from ui.controls import Elided, button, card, label, row, set_role
from ui.language import later, tr
from ui.training.log import in_language
from ui.training.mark_wording import clock_text
from ui.training.simulator import Simulator
from ui.voice.voice import Voice


class LessonWindow(Simulator):
    ended = Signal()

    def __init__(self, begin: Callable[[], LessonAttempt], voice: Voice | None = None) -> None:
        title = Elided("title")
        super().__init__(begin, title, voice)
        self._title = title
        self.step, self.hint, self.score = label(role="muted"), label(role="hint", wrap=True), label()
        self.finish_key = button(later("End the lesson"), self.ended.emit)
        self.finish_key.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        strip, line = card(), row(self.step, self.hint, self.score, self.finish_key, spacing=14)
        line.setContentsMargins(12, 4, 6, 4)
        line.setStretch(1, 1)
        strip.setLayout(line)
        self.column.insertWidget(1, strip)
        self.refresh()

    @property
    def sitting(self) -> LessonAttempt:
        assert isinstance(self.exercise.training, LessonAttempt)
        return self.exercise.training

    def refresh(self) -> None:
        super().refresh()
        self.show_standing()
        if self.sitting.standing.is_over:
            self.ended.emit()

    def show_standing(self) -> None:
        lesson, standing = self.sitting.lesson, self.sitting.standing
        count = len(lesson.steps)
        self._title.setText(in_language(lesson.title))
        self.step.setText(tr("Step {} of {}").format(min(standing.step + 1, count), count))
        done = standing.step == count
        hint = tr("Every step is done.") if done else in_language(lesson.steps[standing.step].hint)
        self.hint.setText(f"{tr('Draw further up.')} {hint}" if standing.is_short else hint)
        self.score.setText(tr("Mark {} · {} left").format(standing.score, clock_text(standing.left_s)))
        set_role(self.score, "good" if standing.score >= lesson.pass_mark else "problem")
