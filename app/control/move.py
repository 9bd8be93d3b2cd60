"""One move, as a shunter or the hump system orders it."""

import math

from msgspec import Struct

from app.rolling_stock.consist import End


class Move(Struct, frozen=True, kw_only=True):
    leading: End
    speed_mps: float
    to_m: float | None = None  # on the trip; None is as far as the route is safe
    on_call: bool = False  # the shunter may call ten cars at any moment
    up_to_wagons: bool = False  # it ends at listed wagons, where otherwise it stops a car short of them
    past_the_list: bool = False  # the shunter can see better than the list
    exact: bool = False  # the jog finishes it

    def left_m(self, trip_m: float) -> float:
        return math.inf if self.to_m is None else (self.to_m - trip_m) * self.leading
