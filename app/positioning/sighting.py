"""A fix as it is held against the track in one cycle."""

from msgspec import Struct

from app.station.features import Point


class Sighting(Struct, frozen=True):
    point: Point
    beside_m: float  # the furthest that a sound fix lies from the mapped track
    error_m: float
    along_error_m: float  # with the doubt about its time
    since_m: float  # travelled since it was taken
    step_s: float  # since the fix before it
