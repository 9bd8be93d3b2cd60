"""An intervention in words and figures."""

from app.network.intervention_reason import InterventionReason
from app.rolling_stock.consist import Consist
from app.station.station import Station
from app.supervision.ladder import Level
from app.units import HUANCHANG_M, to_kmh
from ui.cab.instrument import distance_text
from ui.cab.wording import LOADS
from ui.language import tr
from ui.maintenance import wording
from ui.maintenance.wording import NOTHING


def headline(grounds: InterventionReason, station: Station | None = None) -> str:
    level = tr(wording.LEVELS[grounds.level])
    if grounds.cause in wording.CAUSES:
        return tr("{}, because {}.").format(level, tr(wording.CAUSES[grounds.cause]))
    if grounds.speed_mps is None:
        return level
    target, speed, rung = grounds.target, _kmh(grounds.speed_mps), _kmh(grounds.ladder[grounds.level])
    name = wording.named(wording.target_text(target), station)
    if target.distance_m <= 0:
        text = tr("{} at {} km/h, where the limit was {} km/h ({}).").format(
            level, speed, _kmh(target.speed_mps), name
        )
    elif target.speed_mps:
        text = tr("{} at {} km/h, {} m before a limit of {} km/h ({}).")
        text = text.format(level, speed, distance_text(target.distance_m), _kmh(target.speed_mps), name)
    else:
        text = tr("{} at {} km/h, {} m before the stop point ({}).").format(
            level, speed, distance_text(target.distance_m), name
        )
    if grounds.speed_mps > grounds.ladder[grounds.level]:
        return f"{text} {tr('It acts above {} km/h there.').format(rung)}"
    allowed = tr("With its error and its rise, the speed could have passed {} km/h, where it acts.")
    return f"{text} {allowed.format(rung)}"


def facts(grounds: InterventionReason, station: Station | None = None) -> list[tuple[str, str]]:
    target, consist = grounds.target, grounds.consist
    distance = tr("{} m to the stop point or limit; {} m to the thing itself").format(
        f"{target.distance_m:.1f}", f"{target.object_m:.1f}"
    )
    speed = (
        NOTHING
        if grounds.speed_mps is None
        else f"{_kmh(grounds.speed_mps)} km/h, {grounds.gaining_mps2:+.2f} m/s²"
    )
    rungs = [tr("Permitted"), *(tr(wording.LEVELS[level]) for level in Level if level)]
    unstoppable = tr("it could not have stopped") if grounds.speed_mps else NOTHING
    stopping = unstoppable if grounds.stopping_m is None else f"{grounds.stopping_m:.0f} m"
    is_in_force = target.distance_m <= 0 if target.speed_mps else not (target.object_m or target.distance_m)
    rows = [
        (
            tr("Target"),
            f"{wording.named(wording.target_text(target), station)}, {_kmh(target.speed_mps)} km/h",
        ),
        (tr("Distance"), tr("In force") if is_in_force else distance),
        (tr("Speed"), speed),
        (
            tr("Curve"),
            " · ".join(f"{name} {_kmh(mps)}" for name, mps in zip(rungs, grounds.ladder, strict=True)),
        ),
        (tr("Consist"), _consist_text(consist, grounds) if consist else tr("Not entered")),
        (
            tr("Brakes"),
            tr("Ratio {}, idle time {} s, on {}‰. Stopping distance: {}").format(
                f"{grounds.braking_ratio:.3f}", f"{grounds.idle_s:.1f}", f"{target.gradient:g}", stopping
            ),
        ),
        (tr("Position"), NOTHING if grounds.error_m is None else f"±{grounds.error_m:.1f} m"),
    ]
    return rows + [(tr("Faults"), " · ".join(map(wording.fault_text, grounds.faults)))] * bool(grounds.faults)


def _consist_text(consist: Consist, reason: InterventionReason) -> str:
    if not consist.wagons:
        return tr("Light engine")
    how = tr("Propelling {}") if consist.is_propelled(reason.leading) else tr("Hauling {}")
    return tr("{}: {} loaded, {} with hoses, {} t, {} m (converted length {}), {}").format(
        how.format(consist.wagons),
        consist.loaded,
        consist.hoses,
        f"{consist.mass_t:.0f}",
        f"{consist.length_m:.0f}",
        f"{consist.length_m / HUANCHANG_M:.1f}",
        tr(LOADS[consist.load]),
    )


def _kmh(speed_mps: float) -> str:
    return f"{to_kmh(speed_mps):.1f}".removesuffix(".0")
