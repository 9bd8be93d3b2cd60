"""`shuntguard voice`."""

import time
import wave
from pathlib import Path

import click

from app.cli.options import FILE
from app.errors import InputError
from app.supervision.notices import Notice
from ui.voice.speaker import SAMPLE_RATE, Speaker, clip_path, samples_of

OPENING_S, PAUSE_S = 1.0, 0.3


@click.command("voice")
@click.argument("names", metavar="[CLIP]...", nargs=-1)
@click.option("--lang", type=click.Choice(["zh", "en"]), default="zh", show_default=True)
@click.option("--save", "folder", type=FILE, metavar="DIR", help="Write WAV files, and play nothing.")
def command(names: tuple[str, ...], lang: str, folder: Path | None) -> None:
    """Play the cab's voice clips, such as sound_test, or all of them in turn."""
    if unknown := [name for name in names if name not in {*map(str, Notice)}]:
        raise InputError(f"{unknown[0]}: is no clip; leave it out to have them all, each with its name")
    clips = [clip_path(name, lang) for name in names or Notice]
    _save(clips, folder) if folder else _play(clips)


def _play(clips: list[Path]) -> None:
    speaker = Speaker()
    speaker.open()
    time.sleep(OPENING_S)
    try:
        for clip in clips:
            speaker.play([clip])
            if not speaker.working:
                raise click.ClickException(
                    f"{clip.stem}: cannot be played. Connect a sound device, or use --save."
                )
            click.echo(clip.stem)
            while speaker.speaking:
                time.sleep(PAUSE_S)
            time.sleep(PAUSE_S)
    finally:
        speaker.close()


def _save(clips: list[Path], folder: Path) -> None:
    for clip in clips:
        path, samples = folder / f"{clip.stem}.wav", samples_of(clip)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with path.open("wb") as file, wave.open(file, "wb") as sound:
                sound.setparams((1, 2, SAMPLE_RATE, 0, "NONE", ""))
                sound.writeframes(samples)
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}") from error
        click.echo(f"{path}  {len(samples) / 2 / SAMPLE_RATE:.1f} s")
