"""What the shunter's lamp signals demand of a move (VSTR 7.3.1h and appendix A)."""

from collections.abc import Iterator

from msgspec.structs import replace

from app.protocols.lamp import LampCode, LampFrame, emergency_handset, unlock_handset
from app.supervision.heading import ROLL_BACK_M
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.restrictions import coupling_restrictions
from app.supervision.rules import Rules
from app.supervision.targets import Kind, Restriction

DEAD_END_DEVICE = 0  # holds an emergency stop as a handset does

SPOKEN: dict[int, Notice] = {
    LampCode.TEN_CARS: Notice.TEN_CARS,
    LampCode.FIVE_CARS: Notice.FIVE_CARS,
    LampCode.THREE_CARS: Notice.THREE_CARS,
    LampCode.ONE_CAR: Notice.ONE_CAR,
    LampCode.COUPLE: Notice.LAMP_COUPLE,
    LampCode.SLOW: Notice.LAMP_SLOW,
    LampCode.PUSH: Notice.LAMP_PUSH,
    LampCode.START: Notice.LAMP_START,
}
STOPS = (LampCode.STOP, LampCode.FAULT_STOP)
AUTOMATIC_MOVES = (LampCode.LOCATE, LampCode.ENTER_AUTOMATIC)
NEW_MOVES = (LampCode.PUSH, LampCode.START, LampCode.KICK, LampCode.FORWARD, LampCode.BACKWARD)


class LampOrders:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        distances = rules.distances
        self._called_m: dict[int, float] = {
            LampCode.TEN_CARS: distances.ten_cars_m,
            LampCode.FIVE_CARS: distances.five_cars_m,
            LampCode.THREE_CARS: distances.three_cars_m,
            LampCode.ONE_CAR: distances.coupling_m,
            LampCode.COUPLE: distances.coupling_m,
        }
        self._last: tuple[int, int] | None = None
        self.wagons_m: float | None = None
        self._behind_m: float | None = None  # in its place, while the other end leads
        self._drawn_back_m = 0.0
        self._ignoring = False
        self._called_s, self._moved_since_call = 0.0, False
        self._before_call_mps = 0.0
        self._called: float | None = None
        self.code: int | None = None
        self.stopped = self.automatic = False
        self.emergencies: set[int] = set()
        self.pressed: set[int] = set()  # since the host last emptied this

    def receive(self, now_s: float, frame: LampFrame) -> Notice | None:
        """A repeated frame changes nothing; in particular it does not restart a distance. 无码 is not a go."""
        if (frame.code, frame.changes) == self._last:
            return None
        self._last = frame.code, frame.changes
        self.code = code = frame.code
        if code in self._called_m:
            self._call(now_s, self._called_m[code])
        elif code in STOPS or code in NEW_MOVES:
            self.wagons_m = self._behind_m = self._called = None
            self.stopped = code in STOPS
        elif code in AUTOMATIC_MOVES and self.automatic:
            self.stopped = False
        elif code == LampCode.DEAD_END_EMERGENCY or emergency_handset(code):
            self.emergencies.add(handset := emergency_handset(code) or DEAD_END_DEVICE)
            self.pressed.add(handset)
        elif code == LampCode.DEAD_END_UNLOCK or unlock_handset(code):
            self.emergencies.discard(unlock_handset(code) or DEAD_END_DEVICE)
        return SPOKEN.get(code)

    @property
    def demand(self) -> object:
        """Changes when something else is demanded, and not when the same is demanded again."""
        return self.stopped, self._called

    def travel(self, distance_m: float, meant: bool = True) -> None:
        """Towards the leading end. A roll-back is not `meant`, and does not show which way a call is for."""
        if self.wagons_m is not None:
            self.wagons_m -= distance_m
            self._drawn_back_m = max(self._drawn_back_m - distance_m, 0.0)
            self._moved_since_call |= meant and bool(distance_m)
        elif self._behind_m is not None:
            self._drawn_back_m += distance_m
            self._behind_m = None if self._drawn_back_m > ROLL_BACK_M else self._behind_m + distance_m

    def reverse(self) -> None:
        """The wagons that were called are now behind, unless the call came before the move was chosen.

        They count again if the move is resumed before it has drawn away.
        """
        if self._moved_since_call:
            self.wagons_m, self._behind_m = self._behind_m, self.wagons_m

    def abandon(self, stuck: bool = False) -> None:
        """The link is dead and the driver has taken that in. Only an unlock frees an emergency stop.

        A controller that is `stuck` goes on sending its last frame, which is not heard until it `recovers`.
        """
        self.stopped, self.code, self._ignoring = False, None, stuck
        self._last = self._last if stuck else None

    def recovers(self) -> None:
        if self._ignoring:
            self._last, self._ignoring = None, False

    def restrictions(self, now_s: float, gradient: float) -> Iterator[Restriction]:
        if self.stopped:
            yield Restriction(
                kind=Kind.LAMP,
                speed_mps=0.0,
                gradient=gradient if self.automatic else 0.0,
                hardest=Level.SERVICE,
            )
        if self.wagons_m is not None:
            # A call comes unannounced, so the driver has a moment to brake before we do.
            in_time = now_s - self._called_s < self._rules.times.lamp_reaction_s
            for step in coupling_restrictions(Kind.LAMP, "", self.wagons_m, gradient, self._rules):
                sudden = in_time and step.speed_mps < self._before_call_mps
                yield replace(step, hardest=Level.TRACTION_CUT if sudden else Level.SERVICE)

    def _call(self, now_s: float, wagons_m: float) -> None:
        """The limit that already held is not softened by the distance that the next is allowed."""
        steps = self._rules.coupling_steps()
        held = [speed for before_m, speed in steps if self.wagons_m is not None and self.wagons_m <= before_m]
        self._before_call_mps = min(held, default=float("inf"))
        self.wagons_m, self._called, self._called_s = wagons_m, wagons_m, now_s
        self._behind_m, self._drawn_back_m = None, 0.0
        self.stopped = self._moved_since_call = False
