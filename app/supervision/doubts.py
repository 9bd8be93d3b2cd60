"""What the equipment has shown against the entered consist. It outlasts a restart (safety rule 12)."""

from msgspec import Struct

from app.rolling_stock.consist import Consist, End
from app.supervision.length_check import Suspicion


class Shortfall(Struct, frozen=True):
    """The locomotive's brake gave only this share of what that consist's entry promised."""

    share: float
    consist: Consist


class Doubts(Struct, frozen=True, kw_only=True):
    lengths: tuple[tuple[End, Suspicion], ...] = ()  # that the track circuits have shown
    detached: tuple[tuple[End, Consist], ...] = ()  # as it was, before an entry left wagons out at that end
    braking: Shortfall | None = None
