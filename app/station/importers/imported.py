"""What every importer takes and gives."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError

from app.errors import InputError
from app.station.station import Station

Points: TypeAlias = tuple[tuple[float, ...], ...]
ToDegrees: TypeAlias = Callable[[Sequence[Sequence[float]]], Points]

# CGCS2000, WGS 84 and ETRS89 agree with a receiver's output to well within an imported map's accuracy.
SATELLITE_DATUMS = ("China 2000", "World Geodetic System 1984", "European Terrestrial Reference System 1989")


class Imported(NamedTuple):
    station: Station
    notes: list[str]
    left_out: list[str]


def degrees_from(crs_name: str | None) -> ToDegrees:
    """Converts easting and northing in the named system to longitude and latitude. Never shifts a datum."""
    if crs_name is None:
        return lambda points: tuple(tuple(point) for point in points)
    try:
        crs = CRS.from_user_input(crs_name)
    except CRSError as error:
        raise InputError(f"--crs {crs_name}: is not a known coordinate system") from error
    if not crs.datum or not crs.datum.name.startswith(SATELLITE_DATUMS):
        raise InputError(f"--crs {crs_name}: {crs.name} needs a datum shift; convert the file to CGCS2000")
    transformer = Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True)
    return lambda points: tuple(
        (*transformer.transform(point[0], point[1]), *point[2:]) if len(point) > 1 else tuple(point)
        for point in points
    )
