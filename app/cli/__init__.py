"""The command line. Exit status: 0 done, 1 a check failed, 2 bad input."""

import io
import multiprocessing
import sys
from importlib import import_module

import click

from app import __version__
from app.about import versions
from app.errors import InputError

COMMANDS = (
    *("train", "lesson", "cab", "operator", "maintenance", "manage", "edit"),
    *("centre", "cluster", "base", "depot", "devices", "updates"),
    *("site", "onboard", "ground", "mss", "feeds", "check", "probe", "faults", "users", "drivers", "audit"),
    *(
        "simulate",
        "campaign",
        "curve",
        "brakes",
        "locate",
        "map",
        "plan",
        "decode",
        "records",
        "loss",
        "voice",
        "departures",
        "power",
        "calls",
    ),
)


class BadInput(click.ClickException):
    exit_code = 2


class Commands(click.Group):
    """Loads only the command that is asked for, so that each starts quickly."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"app.cli.{cmd_name}").command
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """With no command, the options are those of `train`."""
        if not args or (args[0].startswith("-") and args[0] not in ("--help", "--version")):
            args = ["train", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise BadInput(_in_chinese(error) if ctx.meta.get("lang") == "zh" else str(error)) from error


def _in_chinese(error: InputError) -> str:
    """Of a window that was asked for in Chinese, and could not open."""
    from ui.error_wording import in_chinese  # Qt loads only when it is needed

    return in_chinese(error)


def _show_versions(context: click.Context, _: click.Parameter, is_asked: bool) -> None:
    """An updater reads the first line."""
    if is_asked:
        click.echo("\n".join([f"shuntguard, version {__version__}", *(str(each) for each in versions()[1:])]))
        context.exit()


@click.group(cls=Commands)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_versions,
    help="Show the program's, the protocols' and the data's versions, and exit.",
)
def shuntguard() -> None:
    """ShuntGuard (调车卫士) protects railway shunting moves. With no command, it opens training mode."""


def main() -> None:
    multiprocessing.freeze_support()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # names are Chinese whatever the locale is
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    shuntguard(prog_name="shuntguard")
