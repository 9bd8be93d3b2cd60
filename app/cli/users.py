"""`shuntguard users`: for the first administrator, or one whose password is forgotten."""

import sys
from pathlib import Path

import click

from app.cli import options
from app.errors import InputError
from app.hosts.network.exchange import NETWORKS
from app.hosts.network.names import CONSOLE
from app.hosts.office.requests import Outcome, Role, SetUser
from app.hosts.office.user_desk import PASSWORD_LENGTHS
from app.links.traffic import Address
from app.site.config import GroundConfig, addresses, load_config, local_end_for
from app.site.keys import load_key, new_life
from app.site.terminal_link import TerminalLink
from app.station.map_file import load_map

ANSWER_S = 5.0


@click.group("users")
def command() -> None:
    """Manage users from a ground host's own console."""


@command.command("set")
@click.argument("name")
@options.config_file
@click.option("--role", type=click.Choice([role.value for role in Role]), required=True)
@click.option(
    "--password-stdin", is_flag=True, help="Read the password from standard input. It asks if left out."
)
def set_user(name: str, config_path: Path, role: str, password_stdin: bool) -> None:
    """Add a user, or give one a new password and end a lock-out. A ground host must be running."""
    config = load_config(config_path, GroundConfig)
    password = (
        sys.stdin.readline()
        if password_stdin
        else click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    )
    hosts: dict[str, list[Address]] = {config.name: addresses(config.networks)}
    if config.partner:
        hosts["B" if config.name == "A" else "A"] = addresses(config.partner)
    networks = dict(zip(NETWORKS, map(local_end_for, hosts[config.name]), strict=False))
    link = TerminalLink(load_map(config.map), CONSOLE, load_key(config.key), hosts, networks, new_life())
    service = link.open()
    with service.at_close:
        while link.view() is None:
            service.turn()
            if service.now_s > ANSWER_S:
                raise InputError(f"{config_path}: no ground host answers; start one first")
        too_long = PASSWORD_LENGTHS[1] + 1
        link.ask(SetUser(name[:too_long], Role(role), password.strip()[:too_long]))
        while (answer := link.counter.take_answer()) is None:
            service.turn()
    if answer.outcome is not Outcome.DONE:
        raise InputError(" ".join(map(str, answer.said)))
    click.echo(answer.said[0])
