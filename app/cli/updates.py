"""`shuntguard updates`."""

from contextlib import closing
from pathlib import Path
from typing import get_args

import click

from app.centre.devices.config import BaseConfig
from app.centre.registry import Registry
from app.centre.registry_cache import RegistryCache
from app.centre.registry_editor import RegistryEditor, release_name
from app.cli import options
from app.cli.options import FILE
from app.onboard.program.config import CabConfig
from app.service.config import RoleFile, load_config
from app.site.update_signing import sign
from app.updates import package
from app.updates.installed import Installed
from app.updates.package import Kind, Target
from app.updates.serials import HIGHEST_GIVEN


@click.group("updates")
def command() -> None:
    """Sign maps, settings and programs, and publish them at a centre."""


@command.command("keygen")
@click.argument("key", type=FILE)
def keygen(key: Path) -> None:
    """Make a signing key. Keep it away from the centre, and give each device the .pub beside it."""
    click.echo(package.make_signing_key(key))


@command.command("sign")
@click.argument("kind", type=click.Choice(get_args(Kind)))
@click.argument("source", type=FILE)
@click.option("--key", type=FILE, required=True, help="As `updates keygen` writes it.")
@click.option("-o", "--output", type=FILE, required=True, help="The update, such as yard.update.")
@click.option("--for", "target", type=click.Choice(get_args(Target)), default="loco", show_default=True)
@click.option("--version", help="For people. A map's or a program's own, or else the date, if left out.")
@click.option(
    "--after",
    type=click.IntRange(0),
    default=0,
    metavar="SERIAL",
    help="Count on from this serial, where the key has come without its .serials file.",
)
def sign_source(
    kind: Kind, source: Path, key: Path, output: Path, target: Target, version: str | None, after: int = 0
) -> None:
    """SOURCE is a map, a TOML file of settings, or the folder of a packaged program. It is checked first."""
    click.echo("Checking and signing…", err=True)
    manifest = sign(kind, source, target, version, package.load_signing_key(key), output, key, after)
    click.echo(
        f"{output}: {manifest.slot} {manifest.version}, {manifest.size:,} bytes, serial {manifest.serial}"
    )


@command.command("publish")
@click.argument("update", type=FILE)
@options.centre_data
@click.option("--to", multiple=True, metavar="NAME", help="Only for this device. Give it again for more.")
def publish(update: Path, data: Path, to: tuple[str, ...]) -> None:
    """Offer an update. Devices fetch it by themselves, and take it up at rest."""
    with closing(Registry(data)) as registry:
        editor = RegistryEditor(registry)
        click.echo(release_name(manifest := editor.publish_file(update, to)))
        if why := editor.overtaken(manifest, to):
            click.echo(f"{update}: {why}.", err=True)


@command.command("withdraw")
@click.argument("release")
@options.centre_data
def withdraw(release: str, data: Path) -> None:
    """Offer it no longer. Devices that have it keep it: to go back, sign the old one again."""
    with closing(Registry(data, must_exist=True)) as registry:
        RegistryEditor(registry).remove("release", release)


@command.command("recover")
@options.config_file
@click.option(
    "--serial",
    type=click.IntRange(1, HIGHEST_GIVEN),
    required=True,
    help="The lowest that it may take. `updates list` shows each before the hyphen.",
)
def recover(config_path: Path, serial: int) -> None:
    """On a locomotive or a base that has lost its list of updates, let it take them again."""
    config: RoleFile = load_config(config_path, CabConfig, BaseConfig)
    Installed(config.data).recover(serial)
    click.echo(f"It takes updates again, from serial {serial}.")


@command.command("list")
@options.centre_data
def list_releases(data: Path) -> None:
    """What is published, the oldest first."""
    with closing(Registry(data, must_exist=True)) as registry:
        releases = sorted(RegistryCache(registry).releases.items())
    options.show_table(
        (name, r.manifest.target, r.manifest.slot, r.manifest.version, " ".join(r.to) or "all")
        for name, r in releases
    )
