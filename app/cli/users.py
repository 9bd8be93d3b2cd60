"""`shuntguard users`: for the first administrator, or one whose password is forgotten."""

from contextlib import closing
from pathlib import Path

import click

from app.centre.registry import Registry
from app.centre.registry_editor import RegistryEditor
from app.cli import options
from app.errors import InputError
from app.ground.office.requests import Outcome, SetUser
from app.ground.program.config import GroundConfig
from app.ground.program.terminal_link import TerminalLink
from app.links.traffic import Address
from app.network.exchange import NETWORKS
from app.network.names import CONSOLE
from app.network.users import PASSWORD_LENGTHS, Role
from app.service.config import load_config
from app.service.keys import load_key, new_life
from app.service.link_config import addresses, local_end_for
from app.station.map_file import load_map

ANSWER_S = 5.0


@click.group("users")
def command() -> None:
    """Manage users from a ground host's or a centre's own console."""


@command.command("set")
@click.argument("name")
@click.option(
    "--config", "config_path", type=options.FILE, help="A ground host's file, for a user of that site."
)
@click.option(
    "--data", type=options.FILE, metavar="DIR", help="A centre's folder, for a user of its terminal."
)
@click.option("--role", type=click.Choice([role.value for role in Role]), required=True)
@click.option(
    "--password-stdin", is_flag=True, help="Read the password from standard input. It asks if left out."
)
def set_user(name: str, config_path: Path | None, data: Path | None, role: str, password_stdin: bool) -> None:
    """Add a user, or give one a new password and end a lock-out. On a site, a ground host must be running."""
    if bool(config_path) == bool(data):
        raise click.UsageError("Give either --config FILE or --data DIR.")
    config = load_config(config_path, GroundConfig) if config_path else None
    password = (
        options.password_from_stdin()
        if password_stdin
        else click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    )
    if config and config_path:
        _set_on_site(config_path, config, name, role, password)
    elif data:
        with closing(Registry(data)) as registry:
            RegistryEditor(registry).set_user(name, Role(role), password)
        click.echo(f"Set up {name} as {role}.")


def _set_on_site(config_path: Path, config: GroundConfig, name: str, role: str, password: str) -> None:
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
