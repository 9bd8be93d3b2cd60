"""`shuntguard curve`."""

import click

from app.cli import options
from app.cli.options import Number
from app.rolling_stock.braking import Brake, BrakedTrain
from app.rolling_stock.vehicles import catalogue
from app.units import from_kmh


@click.command("curve")
@click.option("--speed", type=Number(0, 160), required=True, help="km/h.")
@click.option("--wagons", type=click.IntRange(0, 300), default=0, show_default=True)
@click.option("--wagon-mass", type=Number(1, 200), default=80.0, show_default=True, help="Tonnes each.")
@click.option(
    "--braking-ratio", type=Number(0, 2), required=True, help="ϑh: converted block force over weight."
)
@click.option(
    "--gradient", type=Number(-100, 100), default=0.0, show_default=True, help="‰, uphill positive."
)
@options.as_json
def command(
    speed: float, wagons: int, wagon_mass: float, braking_ratio: float, gradient: float, as_json: bool
) -> None:
    """The TB/T 1407 emergency distance behind a DF7C, with no margin."""
    usual = catalogue().wagon
    loaded = wagon_mass > (usual.empty_mass_t + usual.loaded_mass_t) / 2
    train = BrakedTrain(
        locomotive_t=catalogue().locomotives["DF7C"].mass_t,
        loaded_t=wagons * wagon_mass * loaded,
        empty_t=wagons * wagon_mass * (not loaded),
        braked_wagons=wagons,
        braking_ratio=braking_ratio,
    )
    distance_m = train.stopping_distance_m(from_kmh(speed), Brake.EMERGENCY, gradient)
    if distance_m is None:
        click.echo("This consist cannot stop: the gradient outweighs its brakes.", err=True)
    options.show({"distance_m": None if distance_m is None else round(distance_m, 2)}, as_json)
