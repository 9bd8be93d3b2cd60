"""The stops that a turnout makes: a facing move is held at its blades, and a trailing one at its fouling point."""

from collections.abc import Iterator, Sequence

from app.station.clearances import Clearances, Fouled
from app.station.position import Leg
from app.station.station import Lies, Station
from app.supervision.rules import Distances
from app.supervision.targets import Kind, Stop


class TurnoutStops:
    def __init__(self, station: Station, distances: Distances) -> None:
        self._station, self._safety_m = station, distances.turnout_safety_m
        self.clearances = Clearances(station)

    def unless_set(self, leg: Leg, at_m: float, lies: Lies) -> Stop | None:
        """For a turnout at the end of a leg that is not proved to lie for the move. Hand points are the crew's."""
        station = self._station
        if any(passage.is_set(lies) for passage in station.passages(leg)):
            return None
        possible = [passage for passage in station.passages(leg) if passage.may_be_set(lies)]
        if possible:
            unproved = (name for passage in possible for name, _ in passage.needs if name not in lies)
            kind, names = Kind.TURNOUT_UNKNOWN, [name for name in unproved if name not in station.hand_worked]
        else:
            needs = (need for passage in station.passages(leg) for need in passage.needs)
            kind, names = (
                Kind.TURNOUT_AGAINST,
                [name for name, lie in needs if lies.get(name, lie) is not lie],
            )
        if not names:
            return None
        facing = station.is_facing(leg, names[0])
        short_m = (
            station.turnouts[names[0]].to_the_blades_m if facing else self.clearances.fouling_m(names[0])
        )
        return Stop(at_m, kind, names[0], self._safety_m, short_m)

    def for_foul_wagons(self, leg: Leg, at_m: float, lies: Lies, fouled: Sequence[Fouled]) -> Iterator[Stop]:
        """For wagons on the other road. They are alongside from the centre to the fouling point."""
        needs = {need for way in self._station.passages(leg) if way.may_be_set(lies) for need in way.needs}
        for name, lie in sorted(needs):
            if any(each.turnout == name and each.lie is not lie for each in fouled):
                fouling_m = self.clearances.fouling_m(name)
                far_m = at_m + fouling_m * self._station.is_facing(leg, name)
                yield Stop(far_m, Kind.FOUL_WAGONS, name, self._safety_m, fouling_m)
