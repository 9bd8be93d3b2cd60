"""`make fuzz`, or `make fuzz ARGS="nmea map --seconds 600"`. Exits with 1 on a crash or a hang."""

import os
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from tests.fuzz.targets import TARGETS
from tests.support import ROOT

FOLDER = ROOT / "build" / "fuzz"
HANG_S = 5  # for one input
START_S = 120


@click.command()
@click.argument("names", metavar="[TARGET]...", nargs=-1, type=click.Choice(list(TARGETS)))
@click.option("--seconds", type=click.IntRange(1), default=60, show_default=True, help="For each target.")
@click.option("--again", type=click.Path(exists=True, dir_okay=False, path_type=Path), help="A saved input.")
def main(names, seconds, again):
    """Fuzz those targets, or all, one at a time. Each goes on from the inputs that its last run kept."""
    if again:
        if len(names) != 1:
            raise click.UsageError("--again needs one target")
        click.echo("It is taken." if TARGETS[names[0]].run(again.read_bytes()) else "It is refused.")
        return
    failed = [name for name in names or TARGETS if not survives(name, seconds)]
    click.echo(f"{len(names or TARGETS) - len(failed)} passed, {len(failed)} failed")
    sys.exit(bool(failed))


def survives(name, seconds):
    folder = FOLDER / name
    (corpus := folder / "corpus").mkdir(parents=True, exist_ok=True)
    for number, sample in enumerate(TARGETS[name].samples()):
        (corpus / f"sample-{number}").write_bytes(sample)
    flags = {
        "max_total_time": seconds,
        "timeout": HANG_S,
        "max_len": TARGETS[name].longest,
        "artifact_prefix": f"{folder}/",
        "print_final_stats": 1,
    }
    command = [sys.executable, "-m", "tests.fuzz.one_target", name, corpus]
    command += (f"-{flag}={value}" for flag, value in flags.items())
    # libFuzzer ends its process with none of Python's cleaning up.
    with (log := folder / "log").open("wb") as file, TemporaryDirectory() as scratch:
        try:
            options = {"cwd": ROOT, "env": os.environ | {"TMPDIR": scratch}, "timeout": seconds + START_S}
            is_sound = subprocess.run(command, stdout=file, stderr=file, **options).returncode == 0
        except subprocess.TimeoutExpired:
            is_sound = False
    text = log.read_text(errors="replace")
    if is_sound and (done := re.search(r"^Done (\d+) runs in (\d+) second", text, re.MULTILINE)):
        click.echo(f"{name:14} {int(done[1]):>9,} inputs in {done[2]} s")
        return True
    click.echo(f"{name:14} FAILED: see {log}")
    if saved := re.search(r"Test unit written to (.+)", text):
        click.echo(f'{"":14} make fuzz ARGS="{name} --again {os.path.relpath(saved[1], ROOT)}"')
    return False


main()
