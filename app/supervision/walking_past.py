"""Walking pace past a thing that a shunter watches holds until the whole consist has passed it (safety rule 3)."""

from app.rolling_stock.consist import End
from app.supervision.heading import ROLL_BACK_M, Heading
from app.supervision.targets import Kind, Stop
from app.supervision.way import Way

WATCHED = (Kind.FOUL_WAGONS, Kind.FOUL_CONSIST, Kind.DERAILER)


class WalkingPast:
    def __init__(self, heading: Heading) -> None:
        self._heading = heading
        self._passing: dict[str, tuple[End, float, float]] = {}  # the odometer, from and to, towards that end

    @property
    def name(self) -> str | None:
        return next(iter(self._passing), None)

    def unlocked(self, stop: Stop, way: Way) -> None:
        run_m = self._heading.run_m
        self._passing[stop.name] = (
            self._heading.leading,
            run_m - ROLL_BACK_M,
            run_m + stop.at_m - way.extent.tail_m,
        )

    def follow(self) -> None:
        for name, (end, from_m, to_m) in list(self._passing.items()):
            if not from_m <= self._heading.odometer_m * end <= to_m:
                del self._passing[name]
