"""Brings a source's coordinates to CGCS2000 degrees. A datum is never shifted silently."""

import math
from collections.abc import Sequence

from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError

from app.errors import InputError
from app.files.angles import OF_A_WEB_MAP, OFFSET_DATUM
from app.station.features import Point

# These agree with a receiver's output to well within an imported map's accuracy.
SATELLITE_DATUMS = ("China 2000", "World Geodetic System 1984", "European Terrestrial Reference System 1989")
FURTHEST_RAILWAY_DEGREES = 72.0
ZONE_M = 1e6
AREA_SLACK_DEGREES = 1.0


class Coordinates:
    def __init__(self, crs_name: str | None = None, shift: Sequence[float] = ()) -> None:
        """`shift` is dx, dy, dz in metres, then perhaps rx, ry, rz in arc seconds and a scale in ppm."""
        if shift and crs_name is None:
            raise InputError("--shift: goes with --crs, which names the datum to shift from")
        if len(shift) not in (0, 3, 7):
            raise InputError(f"--shift: has {len(shift)} numbers; it takes 3 or 7")
        try:
            self._crs = crs = CRS.from_user_input(crs_name or "EPSG:4490")
        except CRSError as error:
            raise InputError(f"--crs {crs_name}: is not a known coordinate system") from error
        if not (crs.datum and crs.ellipsoid and (crs.is_projected or crs.is_geographic)):
            raise InputError(f"--crs {crs_name}: {crs.name} is neither degrees nor a plane")
        if not shift and not crs.datum.name.startswith(SATELLITE_DATUMS):
            raise InputError(
                f"--crs {crs_name}: {crs.name} is on the datum {crs.datum.name}, which can lie 100 m from CGCS2000. "
                "Give the site's own transformation parameters with --shift"
            )
        self.projected, self._name = crs.is_projected, crs_name
        given: dict[str, object] = (
            {p.name: p.value for p in crs.coordinate_operation.params} if crs.coordinate_operation else {}
        )
        is_bare = given.get("False easting") == ZONE_M / 2
        self._meridian = given.get("Longitude of natural origin") if is_bare else None
        self._area = crs.area_of_use if crs_name else None
        self._unproject = (
            Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True) if self.projected else None
        )
        self._shift = (
            _helmert(crs.ellipsoid.semi_major_metre, crs.ellipsoid.semi_minor_metre, shift) if shift else None
        )

    def must_be(self, declared: CRS, name: str, source: str) -> None:
        """Whatever the order of its axes. Satellite degrees are all taken alike."""
        if not (
            declared.to_epsg() == self._crs.to_epsg() is not None
            or declared.equals(self._crs, ignore_axis_order=True)
            or (is_satellite_degrees(declared) and is_satellite_degrees(self._crs))
        ):
            raise InputError(
                f"{source}: declares the coordinate system {name}, which is not the one in --crs, {self._name}"
            )

    def to_degrees(self, east: float, north: float) -> Point:
        """Longitude and latitude. Raises ValueError for a place where no yard can be."""
        east -= self._zone_prefix_m(east)
        point = self._on_the_globe(east, north)
        if point is None:
            names = "X (north) and Y (east)" if self.projected else "latitude and longitude"
            if self._on_the_globe(north, east):
                raise ValueError(f"{names} are swapped")
            if not self.projected and max(abs(east), abs(north)) > 360:
                raise ValueError(f"{east:.10g}, {north:.10g} are not degrees; name their system with --crs")
            raise ValueError(f"{east:.10g}, {north:.10g} lies outside the area of {self._crs.name}")
        if self._shift:
            lon, lat, _ = self._shift.transform(*point, 0.0)
            point = lon, lat
        return round(point[0], 9), round(point[1], 9)

    def _zone_prefix_m(self, east: float) -> float:
        """Surveyors put the zone's number before a Gauss-Krüger easting, whether the system has it or not."""
        zone = int(east // ZONE_M) if self._meridian is not None and 13 * ZONE_M < east < 46 * ZONE_M else 0
        meridian = 3 * zone if zone > 23 else 6 * zone - 3
        if zone and meridian != self._meridian:
            raise ValueError(
                f"Y carries the zone number {zone}, whose meridian is {meridian}°E, and not that of {self._crs.name}"
            )
        return zone * ZONE_M

    def _on_the_globe(self, east: float, north: float) -> Point | None:
        lon, lat = self._unproject.transform(east, north) if self._unproject else (east, north)
        if not (math.isfinite(lon) and abs(lon) <= 180 and abs(lat) <= FURTHEST_RAILWAY_DEGREES):
            return None
        area, slack = self._area, AREA_SLACK_DEGREES
        if area and area.west < area.east:
            inside = (
                area.west - slack <= lon <= area.east + slack
                and area.south - slack <= lat <= area.north + slack
            )
            return (lon, lat) if inside else None
        return lon, lat


def is_satellite_degrees(system: CRS | str) -> bool:
    try:
        crs = CRS.from_user_input(system)
    except CRSError:
        return False
    return bool(crs.is_geographic and crs.datum and crs.datum.name.startswith(SATELLITE_DATUMS))


def coordinates_for(declared: str | None, given: Coordinates | None, source: str) -> Coordinates:
    """What a file declares must agree with what its user says."""
    if declared is None:
        return given or Coordinates()
    try:
        crs = CRS.from_user_input(declared)
    except CRSError as error:
        if OFFSET_DATUM.search(declared):
            raise InputError(f"{source}: {declared[:40]} {OF_A_WEB_MAP}") from error
        if given:
            return given
        raise InputError(f"{source}: its coordinate system is not known; name it with --crs") from error
    code = crs.to_epsg()
    name = f"EPSG:{code}" if code else crs.name
    if given:
        given.must_be(crs, name, source)
        return given
    try:
        return Coordinates(name if code else declared)
    except InputError as error:
        cause = str(error).rpartition(f"{name if code else declared}: ")[2]
        raise InputError(f"{source}: declares {name}: {cause}") from error


def _helmert(major_m: float, minor_m: float, shift: Sequence[float]) -> Transformer:
    """Bursa–Wolf with the coordinate-frame sense of rotation, as Chinese survey reports give it."""
    terms = " ".join(
        f"+{name}={value!r}"
        for name, value in zip(("x", "y", "z", "rx", "ry", "rz", "s"), shift, strict=False)
    )
    return Transformer.from_pipeline(
        f"+proj=pipeline +step +proj=cart +a={major_m} +b={minor_m} "
        f"+step +proj=helmert {terms} +convention=coordinate_frame +step +inv +proj=cart +ellps=GRS80"
    )
