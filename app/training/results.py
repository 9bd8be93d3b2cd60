"""Each attempt at a lesson is a small file of its own, so one that is damaged costs no other."""

import secrets
from datetime import UTC, datetime
from pathlib import Path

from msgspec import Struct
from platformdirs import user_data_path

from app.errors import InputError
from app.files.state import load_kept, save_kept
from app.simulation.scenario import Text
from app.training.marks import Mark, score_of

FOLDER, FORMAT_VERSION = "results", 1
LONGEST_NAME = 40


def training_folder() -> Path:
    return user_data_path("shuntguard", appauthor=False) / "training"


class Attempt(Struct, frozen=True, kw_only=True):
    trainee: str
    lesson: str
    title: Text
    started_s: float  # since 1970; marks are timed from it
    duration_s: float
    pass_mark: int
    marks: tuple[Mark, ...]
    is_demonstration: bool = False  # a scripted driver had some part in it
    records: tuple[str, ...] = ()  # within the folder of records

    @property
    def score(self) -> int:
        return score_of(self.marks)

    @property
    def has_passed(self) -> bool:
        return self.score >= self.pass_mark


class Results:
    def __init__(self, records: Path | None) -> None:
        """With no folder, they last only while the program runs."""
        self._folder = records / FOLDER if records else None
        self.attempts: list[Attempt] = []
        self.troubles: list[str] = []
        for path in sorted(self._folder.glob("*.json")) if self._folder else ():
            try:
                self.attempts += filter(None, [load_kept(path, Attempt, FORMAT_VERSION)])
            except InputError as error:
                self.troubles.append(str(error))

    @property
    def trainees(self) -> list[str]:
        """The latest first."""
        return list(dict.fromkeys(attempt.trainee for attempt in reversed(self.attempts)))

    def of(self, trainee: str) -> list[Attempt]:
        return [attempt for attempt in self.attempts if attempt.trainee == trainee]

    def keep(self, attempt: Attempt) -> None:
        self.attempts.append(attempt)
        if self._folder:
            started = datetime.fromtimestamp(attempt.started_s, UTC)
            path = self._folder / f"{started:%Y%m%d-%H%M%S}-{secrets.token_hex(3)}.json"
            try:
                save_kept(path, attempt, FORMAT_VERSION)
            except OSError as error:
                raise InputError(f"{path}: cannot be written: {error.strerror}") from error
