"""Holds the end at which the wagons were entered against the move that coupled them."""

from collections.abc import Set

from app.rolling_stock.consist import Consist, End
from app.supervision.heading import Heading

MOVE_M = 2.0  # less is a rebound, or a stretch of the couplers
DRAWN_AWAY_M = 30.0  # a driver may draw new wagons this far before he enters them


class EndCheck:
    """While an entry is `challenged`, its wagons are supervised at both ends."""

    def __init__(self, heading: Heading) -> None:
        self._heading = heading
        self._came_by: End | None = None
        self._turned_m = 0.0  # the odometer at the furthest point of the present move
        self._before_m: float | None = None  # and at that of the move before
        self._insists = False
        self._unmet: list[End] = []  # the ends at which a consist with wagons at both has gained some unseen
        self.challenged = False
        self.doubted: End | None = None  # the entered end, if it was challenged when the power failed
        self.proved = False  # a section has shown clear where the wagons would be at the other end
        self.unsupported = (
            False  # no move towards the wagons bears the entry out, so it is only the driver's word
        )

    def follow(self) -> None:
        moved_m = self._heading.odometer_m - self._turned_m
        if self._came_by and moved_m * self._came_by >= 0:
            self._turned_m += moved_m
        elif abs(moved_m) > MOVE_M:
            self._before_m = self._turned_m if self._came_by else None
            self._came_by = End.FRONT if moved_m > 0 else End.REAR
            self._turned_m += moved_m

    def entered(self, before: Consist | None, consist: Consist, met: Set[End], left: bool) -> None:
        """Since the entry `before`, the ends `met` have reached listed wagons, and its own may have been `left`."""
        end, had = consist.wagons_at, before.wagons if before else 0
        same_end = before is not None and had > 0 and before.wagons_at is end
        doubted, self.doubted = self.doubted, None
        if not consist.wagons:
            self.settle(proved=False)
        elif end is doubted:
            self.challenged = self._insists = True
        elif before and (consist.opposite or before.opposite):
            self._of_both_ends(before, consist, met)
        elif end.other in met and end not in met and not (same_end and consist.wagons <= had):
            self.challenged, self._insists, self.proved = True, True, False
        elif same_end:  # saying it again proves nothing; a move towards that end outweighs the earlier move
            self.challenged &= self._insists or self._came_by is not end
        elif before is None or self.challenged or end in met:
            self.settle(proved=False)
        else:  # wagons cannot change ends unless they are left
            self._insists, self.proved = self.proved and not left, False
            self.challenged = self._insists or self._led_away_from(end)
        self._weigh_the_support(before, consist, met)

    def challenge(self) -> None:
        """For a section that shows clear under the wagons."""
        self.challenged = self._insists = not self.proved

    def settle(self, proved: bool) -> None:
        self.challenged, self._insists, self.proved, self._unmet = False, False, proved, []
        self.unsupported = False

    def _weigh_the_support(self, before: Consist | None, consist: Consist, met: Set[End]) -> None:
        """It takes a coupling move to gain wagons, and the first entry after a start has had none."""
        if gained := [
            end for end in End if consist.wagons_on(end) > (before.wagons_on(end) if before else 0)
        ]:
            self.unsupported = not self.proved and any(
                end not in met and end is not self._came_by for end in gained
            )

    def _of_both_ends(self, before: Consist, consist: Consist, met: Set[End]) -> None:
        """Wagons are gained only at an end that has met some. Taking them back ends the challenge."""
        if gained := [end for end in End if consist.wagons_on(end) > before.wagons_on(end)]:
            self._unmet = unmet = [end for end in gained if end not in met]
            self._insists, self.proved = bool(unmet) and not met <= set(gained), False
            self.challenged = self._insists or any(map(self._led_away_from, unmet))
        elif self._unmet and all(consist.wagons_on(end) < before.wagons_on(end) for end in self._unmet):
            self.settle(proved=False)

    def _led_away_from(self, end: End) -> bool:
        drew_them = self._before_m is not None and abs(self._turned_m - self._before_m) <= DRAWN_AWAY_M
        return self._came_by is end.other and not drew_them
