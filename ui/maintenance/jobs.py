"""Work that takes a while runs on a thread, with a bar that shows it and a key that stops it."""

import logging
import threading
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from app.analysis.archive import Archive
from app.analysis.history import Progress
from app.errors import InputError
from ui.controls import button, label, row, set_role
from ui.error_wording import error_text
from ui.language import Retranslate, later, tr

Result = TypeVar("Result")

LOOK_MS = 30
STEPS = 1000


class _StoppedError(Exception):
    pass


class _Job:
    def __init__(self, work: Callable[[Progress], Any], done: Callable[[Any], object]) -> None:
        self.done, self.share, self.stopped = done, 0.0, False
        self.result: Any = None
        self.failure: InputError | str | None = None
        self.thread = threading.Thread(target=self._run, args=(work,), name="job", daemon=True)
        self.thread.start()

    def _run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self.result = work(self._advance)
        except _StoppedError:
            pass
        except InputError as error:
            self.failure = error
        except Exception as error:  # one strange record must not close the terminal
            logging.getLogger("app").exception("a job has failed")
            self.failure = f"{type(error).__name__}: {error}"

    def _advance(self, share: float) -> None:
        if self.stopped:
            raise _StoppedError
        self.share = share


class JobLine(QWidget):
    """One job at a time: a new one calls the last one off. Between jobs it says how the last one went."""

    def __init__(self) -> None:
        super().__init__()
        self._job: _Job | None = None
        self._failure: InputError | str | None = None
        self._timer = QTimer(self, interval=LOOK_MS)
        self._timer.timeout.connect(self._look)
        self.message, self.bar = (
            label(role="muted", wrap=True),
            QProgressBar(textVisible=False, maximum=STEPS),
        )
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.stop_key = button(later("Cancel"), self.stop)
        self.setLayout(layout := row(self.message, self.bar, self.stop_key))
        layout.setStretch(0, 1)
        layout.setStretch(1, 1)
        Retranslate(self, self._write)
        self._show_busy(False)

    def start(self, work: Callable[[Progress], Result], done: Callable[[Result], object]) -> None:
        """`work` runs on the thread, and `done` on the window's."""
        self.stop()
        self._job = _Job(work, done)
        self.say("")
        self._show_busy(True)

    def read(
        self, archive: Archive, work: Callable[[Archive, Progress], Result], done: Callable[[Result], object]
    ) -> None:
        """With an archive of the thread's own. Any record that had to be left out is named."""
        self.start(partial(_reading, archive, work), lambda outcome: self._have_read(done, *outcome))

    def stop(self) -> None:
        if self._job:
            self._job.stopped, self._job = True, None
        self._show_busy(False)

    def wait(self) -> None:
        while self._job:
            self._job.thread.join()
            self._look()

    def say(self, text: str, problem: bool = False) -> None:
        self._failure = None
        self.message.setText(text)
        set_role(self.message, "problem" if problem else "muted")

    def refuse(self, failure: InputError | str) -> None:
        self.say(error_text(failure), problem=True)
        self._failure = failure

    def _write(self) -> None:
        if self._failure:
            self.refuse(self._failure)

    def _have_read(self, done: Callable[[Result], object], result: Result, troubles: list[str]) -> None:
        done(result)
        if troubles:
            self.say(
                tr("Records left out: {}. {}").format(len(troubles), error_text(troubles[0])), problem=True
            )

    def _look(self) -> None:
        if (job := self._job) is None:
            return
        self.bar.setMaximum(STEPS if job.share else 0)
        self.bar.setValue(round(job.share * STEPS))
        if not job.thread.is_alive():
            self.stop()
            if job.failure:
                self.refuse(job.failure)
            else:
                job.done(job.result)

    def _show_busy(self, busy: bool) -> None:
        self.message.setVisible(not busy)
        self.bar.setVisible(busy)
        self.stop_key.setVisible(busy)
        (self._timer.start if busy else self._timer.stop)()


def _reading(
    archive: Archive, work: Callable[[Archive, Progress], Result], progress: Progress
) -> tuple[Result, list[str]]:
    with archive.another() as own:
        return work(own, progress), list(own.troubles.values())
