"""Finds the spotting mark (对位标) that 定位 means."""

from app.control.distances import LineOfTrack, antenna_in
from app.control.move import Move
from app.control.picture import Picture
from app.rolling_stock.consist import Consist, End
from app.station.features import SpottingMark
from app.station.station import Station
from app.supervision.way import Body

WITHIN_M = 33.0  # three cars


class SpottingMarks:
    def __init__(self, station: Station, body: Body) -> None:
        self._marks, self._sighting, self._body = station.all(SpottingMark), LineOfTrack(station), body

    def move(self, picture: Picture, trip_m: float, speed_mps: float) -> Move | None:
        """To the nearest. The locomotive's own end goes on it, since the wagons' length is not known so well."""
        antenna, yard = antenna_in(picture.estimate), picture.yard
        if antenna is None or yard is None:
            return None
        bearings = filter(
            None, (self._sighting.bearing(antenna, yard, mark.position) for mark in self._marks)
        )
        moves_m = [front_m - self._body.reach_m(Consist(), end) * end for front_m, end in bearings]
        move_m = min(moves_m, key=abs, default=None)
        if move_m is None or abs(move_m) > WITHIN_M:
            return None
        leading = End.FRONT if move_m >= 0 else End.REAR
        return Move(leading=leading, speed_mps=speed_mps, to_m=trip_m + move_m, up_to_wagons=True, exact=True)
