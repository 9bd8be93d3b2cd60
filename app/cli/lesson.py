"""`shuntguard lesson`."""

import sys
from pathlib import Path

import click
import msgspec

from app.cli.options import FILE
from app.files.spreadsheets import Cell, write_table
from app.recording.periods import local
from app.simulation.scenario import Style
from app.training.attempt import try_out
from app.training.lesson import load_lesson, load_syllabus, shipped_lessons
from app.training.results import Attempt, Results, training_folder

EXPECTED: dict[Style, bool] = {"careful": True, "reckless": False}


@click.group("lesson")
def command() -> None:
    """List lessons, try one out, and export the trainees' results."""


@command.command("list")
def list_lessons() -> None:
    """Those that ship, in the order of the course."""
    for name, lesson, _ in load_syllabus([])[0]:
        click.echo(f"{name:22}{lesson.title.en}  {lesson.title.zh}")


@command.command("try")
@click.argument("names", metavar="[LESSON]...", nargs=-1)
@click.option("--json", "as_json", is_flag=True, help="One line for each attempt.")
def try_lessons(names: tuple[str, ...], as_json: bool) -> None:
    """Have the scripted drivers sit each LESSON, or all that ship. The careful must pass and the reckless fail."""
    is_sound = True
    for offered in [load_lesson(name) for name in names or shipped_lessons()]:
        for style, should_pass in EXPECTED.items():
            attempt = try_out(offered, style)
            is_sound &= attempt.has_passed == should_pass
            outcome = {"score": attempt.score, "passed": attempt.has_passed}
            click.echo(
                msgspec.json.encode(msgspec.to_builtins(attempt) | outcome) if as_json else _told(attempt)
            )
    sys.exit(0 if is_sound else 1)


@command.command("results")
@click.option("--record", type=FILE, metavar="DIR", help="As given to `train`.")
@click.option("-o", "--output", type=FILE, help="Write them to a CSV or XLSX file.")
def results(record: Path | None, output: Path | None) -> None:
    """Every trainee's attempts."""
    kept = Results(record or training_folder())
    rows: list[list[Cell]] = [["date", "trainee", "lesson", "mark", "result"]]
    rows += (
        [f"{local(a.started_s):%Y-%m-%d %H:%M}", a.trainee, a.lesson, a.score, _result(a)]
        for a in kept.attempts
    )
    for trouble in kept.troubles:
        click.echo(f"Left out: {trouble}", err=True)
    if output:
        write_table(output, rows)
    else:
        click.echo("\n".join("\t".join(map(str, row)) for row in rows))


def _result(attempt: Attempt) -> str:
    return "passed" if attempt.has_passed else "failed"


def _told(attempt: Attempt) -> str:
    lines = [f"{attempt.lesson}: the {attempt.trainee} driver {_result(attempt)}, with {attempt.score}"]
    for mark in attempt.marks:
        what = " ".join(str(part) for part in (mark.item, mark.value, mark.about, mark.name) if part)
        lines += [f"  {mark.at_s:6.0f} s  -{mark.points:<4}{what}"] * bool(mark.points)
    return "\n".join(lines)
