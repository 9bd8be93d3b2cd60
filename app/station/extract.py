"""The few tracks of a map that a stored list refers to, so that the list can be carried to another map."""

from collections.abc import Iterable
from functools import lru_cache

from msgspec import Struct
from shapely import LineString

from app.station.position import Leg
from app.station.station import Station

TOLERANCE_M = 0.1
PER_DEGREE = 10**7  # about a centimetre


class Course(Struct, frozen=True, array_like=True):
    """Where one track lies on the ground."""

    label: str  # of its section, or else its own name
    points: tuple[tuple[float, int, int], ...]  # the offset, and the longitude and latitude times PER_DEGREE


class MapExtract(Struct, frozen=True):
    checksum: str
    courses: dict[str, Course] = {}
    roads: dict[str, tuple[Leg, ...]] = {}  # by the names that plans give them


def label_of(station: Station, track: str) -> str:
    section = station.sections.get(station.section_of.get(track, ""))
    return (section.label or section.name) if section else track


@lru_cache(maxsize=4096)
def course_of(station: Station, track: str) -> Course:
    line = station.lines[track]
    corners = set(LineString(line.points).simplify(TOLERANCE_M).coords)
    points = (
        (offset_m, *station.plane.to_degrees(*point))
        for offset_m, point in zip(line.offsets, line.points, strict=True)
        if point in corners
    )
    return Course(
        label_of(station, track),
        tuple(
            (round(at_m, 3), round(lon * PER_DEGREE), round(lat * PER_DEGREE)) for at_m, lon, lat in points
        ),
    )


def courses_of(station: Station, tracks: Iterable[str], before: MapExtract | None) -> dict[str, Course]:
    """A track that this map lacks keeps the course that it had, for a later map may have it again."""
    known = before.courses if before else {}
    return {
        track: course_of(station, track) if track in station.tracks else known[track]
        for track in sorted(tracks)
        if track in station.tracks or track in known
    }
