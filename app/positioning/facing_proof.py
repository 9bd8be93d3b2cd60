"""What movement has shown of the way that the front end faces. A locomotive cannot turn round while it stands."""

import math

PROVING_M, MOST_M = 2.0, 20.0
UNFOLLOWED_M = 50.0  # no curve turns a locomotive through a right angle in this distance
INSISTING_S = (1.0, 60.0)  # after a refusal: sooner is a double press, and later is a new claim


class FacingProof:
    def __init__(self) -> None:
        self._shown_m = self._unfollowed_m = 0.0
        self._refused_s = -math.inf

    @property
    def is_proved(self) -> bool:
        return self._shown_m >= PROVING_M

    def count(self, borne_out_m: float) -> None:
        """The distance is negative if the fixes went against the handle."""
        self._shown_m = min(max(self._shown_m + borne_out_m, 0.0), MOST_M)

    def follow(self, moved_m: float, oriented: bool) -> None:
        """The heading is carried round curves by the candidates, so it goes stale without them."""
        self._unfollowed_m = 0.0 if oriented else self._unfollowed_m + abs(moved_m)
        if self._unfollowed_m > UNFOLLOWED_M:
            self.forget()

    def forget(self) -> None:
        self._shown_m, self._refused_s = 0.0, -math.inf

    def gives_way(self, now_s: float) -> bool:
        """To an entry of the other facing. The handle may be miswired, so a driver who insists is believed."""
        if not self.is_proved or INSISTING_S[0] <= now_s - self._refused_s <= INSISTING_S[1]:
            return True
        self._refused_s = now_s
        return False
