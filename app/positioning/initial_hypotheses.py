"""The hypotheses that one fix suggests by itself."""

import math

from app.positioning.bias import CREDIBLE_M, Bias
from app.positioning.candidate import Candidate, Residual
from app.positioning.hypothesis import CONTENDER, Hypothesis
from app.positioning.sighting import Sighting
from app.positioning.yard_evidence import REPORT_DELAY_S, YardEvidence
from app.station.position import Direction, Position
from app.station.station import Station
from app.station.yard_state import YardState

HALF_SPACING_M = 2.5  # between tracks
LEAST_REACH_M = 4.5
MAX_HYPOTHESES = 8
ESTABLISHED_S = 1.0  # of fixes that fit, before which a start is simply made again
PARKED_M = 2.0  # by which the stored place may be out


class Starts:
    def __init__(self, station: Station, evidence: YardEvidence, max_error_m: float) -> None:
        self._station, self._evidence, self._max_error_m = station, evidence, max_error_m
        self.yard: YardState | None = None

    def shows_clear(self, position: Position) -> bool:
        return self.yard is not None and self._evidence.is_clear(position.track, self.yard)

    def is_off_the_set_road(self, hypothesis: Hypothesis) -> bool:
        yard, places = self.yard, (interval.position for interval in hypothesis.intervals())
        return yard is not None and all(self._evidence.is_off_the_set_road(place, yard) for place in places)

    def on_the_track(self, fix: Sighting) -> list[Hypothesis]:
        """One, with a candidate on every track that a sound fix may be on; or none."""
        reach_m = min(fix.along_error_m, self._max_error_m) + fix.beside_m - fix.error_m
        seen = []
        for track, offset_m, left_m in self._station.index.near(fix.point, reach_m):
            seen += self._both_ways(Position(track, offset_m, Direction.ALONG), fix, left_m, reach_m)
        for candidate in seen:
            candidate.unseen_s = REPORT_DELAY_S  # so that the first report counts at once
            if self.yard and self._evidence.rules_out(candidate, self.yard):
                candidate.doubt += 2 * CONTENDER
        return [Hypothesis(self._station, self._evidence, seen)] if seen else []

    def beside_the_track(
        self, fix: Sighting, furthest_m: float, least_m: float = LEAST_REACH_M
    ) -> list[Hypothesis]:
        """One for the nearest track that is occupied, and for each that is not much further."""
        places = self._places_beside(fix, furthest_m)
        places = [(off_m, place) for off_m, place in places if not self.shows_clear(place)] or places
        found = []
        for off_m, place in places[:MAX_HYPOTHESES]:
            if off_m <= max(least_m, places[0][0] + HALF_SPACING_M):
                bias = self._bias(fix, place, guessed=off_m > HALF_SPACING_M)
                found.append(Hypothesis(self._station, self._evidence, self._both_ways(place, fix), bias))
        return found

    def on_the_road_of(self, parked: Position, fix: Sighting) -> list[Hypothesis]:
        """One, if the locomotive may still be where it was parked, however far from there the fix lies."""
        (x, y), (east, north) = self._station.point_of(parked), self._station.heading_of(parked)
        step, reach_m = (fix.point[0] - x, fix.point[1] - y), CREDIBLE_M + fix.error_m
        if self.shows_clear(parked):
            return []
        if abs(step[0] * east + step[1] * north) > PARKED_M + fix.along_error_m + fix.beside_m:
            unmoved = Hypothesis(self._station, self._evidence, self._both_ways(parked, fix))
            unmoved.bias.add(step, unmeasured_m=PARKED_M)
            unmoved.support_s = ESTABLISHED_S  # by the fixes before the power was cut
            return [unmoved]
        for off_m, place in self._places_beside(fix, reach_m):
            if place.track == parked.track:
                bias = self._bias(fix, place, guessed=False) if off_m > fix.beside_m else None
                return [Hypothesis(self._station, self._evidence, self._both_ways(place, fix), bias)]
        return []

    def _bias(self, fix: Sighting, place: Position, guessed: bool) -> Bias:
        x, y = self._station.point_of(place)
        return Bias.beside((fix.point[0] - x, fix.point[1] - y), guessed)

    def _places_beside(self, fix: Sighting, reach_m: float) -> list[tuple[float, Position]]:
        """On each track that passes the fix, with its distance, nearest first. Failing any, the ends of tracks."""
        station = self._station
        near = [
            Position(n.track, n.offset_m, Direction.ALONG) for n in station.index.near(fix.point, reach_m)
        ]
        passing = [place for place in near if 0 < place.offset_m < station.length_m(place.track)]
        return sorted((math.dist(station.point_of(place), fix.point), place) for place in passing or near)

    def _both_ways(
        self, position: Position, fix: Sighting, left_m: float = 0.0, reach_m: float = 1.0
    ) -> list[Candidate]:
        doubt, lies = (left_m / (reach_m / 2)) ** 2 / 2, self.yard.lies if self.yard else {}
        along = Candidate(position, fix.along_error_m, left_m, doubt, last=Residual(0.0, left_m))
        return [
            now for then in (along, along.turned()) for now in then.shifted(self._station, fix.since_m, lies)
        ]
