"""`shuntguard devices`."""

import re
import secrets
from contextlib import closing
from pathlib import Path
from typing import get_args

import click

from app.centre.device_list import read_device_list
from app.centre.messages import DeviceKind
from app.centre.registry import Registry
from app.centre.registry_cache import RegistryCache
from app.centre.registry_editor import RegistryEditor, new_device
from app.cli import options
from app.cli.options import FILE
from app.errors import InputError
from app.files.tables import tidy
from app.protocols.corrections.frames import Place

SHORT_PASSWORD = 12

replacing = click.option("--replace", is_flag=True, help="Give one that is enrolled a new password.")


@click.group("devices")
def command() -> None:
    """Enrol base stations, locomotives and depots at a centre, whether or not it is running."""


@command.command("add")
@click.argument("kind", type=click.Choice(get_args(DeviceKind)))
@click.argument("name")
@options.centre_data
@click.option(
    "--password-stdin",
    is_flag=True,
    help="Read the password from standard input. If left out, one is made and printed.",
)
@click.option("--position", metavar="LAT,LON", help="Of a base whose stream does not give it, such as CMR.")
@click.option("--yard", help="That a station speaks for. Its own name if left out.")
@replacing
def add(
    kind: DeviceKind,
    name: str,
    data: Path,
    password_stdin: bool,
    position: str | None,
    yard: str | None,
    replace: bool,
) -> None:
    """A base's name is its mountpoint."""
    password = options.password_from_stdin() if password_stdin else secrets.token_urlsafe(18)
    device = new_device(kind, name, password, _place(position) if position else None, yard)
    with closing(Registry(data)) as registry:
        RegistryEditor(registry).enrol([device], replace)
    click.echo(f"Enrolled {kind} {name}.", err=True)
    if not password_stdin:
        click.echo(password)
    elif len(password) < SHORT_PASSWORD:
        click.echo(f"A password of under {SHORT_PASSWORD} characters is easily guessed.", err=True)


@command.command("import")
@click.argument("file", type=FILE)
@options.centre_data
@replacing
def import_list(file: Path, data: Path, replace: bool) -> None:
    """All of a table, or none of it. Its columns are kind, name and password, and perhaps lat, lon and yard."""
    devices = read_device_list(file)
    with closing(Registry(data)) as registry:
        RegistryEditor(registry).enrol(devices, replace)
    click.echo(f"Enrolled {len(devices)} devices.", err=True)


@command.command("remove")
@click.argument("name")
@options.centre_data
def remove(name: str, data: Path) -> None:
    """It is cut off within two seconds. Its records stay."""
    with closing(Registry(data, must_exist=True)) as registry:
        RegistryEditor(registry).remove("device", name)


@command.command("list")
@options.centre_data
@options.as_json
def list_devices(data: Path, as_json: bool) -> None:
    """Those that are enrolled."""
    with closing(Registry(data, must_exist=True)) as registry:
        devices = sorted(
            RegistryCache(registry).devices.values(), key=lambda device: (device.kind, device.name)
        )
    if as_json:
        return options.show(
            {"devices": [{"kind": d.kind, "name": d.name, "yard": d.yard} for d in devices]}, True
        )
    return options.show_table((device.kind, device.name, device.yard or "") for device in devices)


def _place(text: str) -> Place:
    parts = re.fullmatch(r"(-?\d+\.?\d*)\s*[, ]\s*(-?\d+\.?\d*)", tidy(text))
    if not (parts and abs(float(parts[1])) <= 90 and abs(float(parts[2])) <= 180):
        raise InputError(
            f'--position: "{text}" is not a latitude and a longitude in degrees, such as 38.97,117.75'
        )
    return Place(float(parts[1]), float(parts[2]))
