"""信令遥控: what each lamp signal makes the locomotive do (VSTR 7.4.5).

docs/drivers/automatic-driving.md prints the table.
"""

from enum import Enum, auto

from msgspec.structs import replace

from app.control.move import Move
from app.control.rules import DrivingRules
from app.protocols.lamp import LampCode
from app.rolling_stock.consist import End
from app.supervision.rules import Distances
from app.units import from_kmh

CREEP_MPS = from_kmh(2.5)  # below 3 km/h, whatever the regulator's ripple
UNDER_THE_LIMIT_MPS = from_kmh(0.6)


class Reaction(Enum):
    STOP = auto()
    NOTHING = auto()
    PUSH = auto()
    FORWARD = auto()
    BACKWARD = auto()
    CARS = auto()
    SLOW = auto()
    SPOT = auto()
    VENT = auto()
    VENT_OFF = auto()


# Any other code stops the move: emergency stops and their unlocks, 无码, and whatever is unknown.
REACTIONS: dict[int, Reaction] = {
    LampCode.PUSH: Reaction.PUSH,
    LampCode.FORWARD: Reaction.FORWARD,
    LampCode.BACKWARD: Reaction.BACKWARD,
    LampCode.TEN_CARS: Reaction.CARS,
    LampCode.FIVE_CARS: Reaction.CARS,
    LampCode.THREE_CARS: Reaction.CARS,
    LampCode.ONE_CAR: Reaction.CARS,
    LampCode.COUPLE: Reaction.CARS,
    LampCode.SLOW: Reaction.SLOW,
    LampCode.CAUTION: Reaction.SLOW,
    LampCode.DEAD_END_DEVICE_ON: Reaction.SLOW,
    LampCode.LOCATE: Reaction.SPOT,
    LampCode.VENT: Reaction.VENT,
    LampCode.VENT_OFF: Reaction.VENT_OFF,
    LampCode.START: Reaction.NOTHING,
    LampCode.KICK: Reaction.NOTHING,
    LampCode.HORN: Reaction.NOTHING,
    LampCode.HORN_OFF: Reaction.NOTHING,
}


def reaction_to(code: int) -> Reaction:
    return REACTIONS.get(code, Reaction.STOP)


class RemoteOrders:
    """The last signal governs (VSTR 7.4.5.3)."""

    def __init__(self, rules: DrivingRules, distances: Distances) -> None:
        self._rules = rules
        self._calls: dict[int, tuple[float, float]] = {
            LampCode.TEN_CARS: (distances.ten_cars_m, from_kmh(17) - UNDER_THE_LIMIT_MPS),
            LampCode.FIVE_CARS: (distances.five_cars_m, from_kmh(12) - UNDER_THE_LIMIT_MPS),
            LampCode.THREE_CARS: (distances.three_cars_m, from_kmh(7) - UNDER_THE_LIMIT_MPS),
            LampCode.ONE_CAR: (distances.coupling_m, CREEP_MPS),
            LampCode.COUPLE: (distances.coupling_m, CREEP_MPS),
        }
        self._called: Move | None = None
        self.move: Move | None = None
        self.vented = False

    def receive(self, code: int, trip_m: float, wagons_at: End, has_wagons: bool, mark: Move | None) -> None:
        """A new signal, never a repeat. `mark` is the move to a spotting mark, if one is near."""
        match reaction := reaction_to(code):
            case Reaction.PUSH | Reaction.FORWARD | Reaction.BACKWARD:
                leading = {Reaction.FORWARD: End.FRONT, Reaction.BACKWARD: End.REAR}.get(reaction, wagons_at)
                propelling = reaction is Reaction.PUSH or (has_wagons and leading is wagons_at)
                speed_mps = self._rules.propelling_mps if propelling else self._rules.hauling_mps
                self.move, self._called = (
                    Move(leading=leading, speed_mps=speed_mps, on_call=leading is wagons_at),
                    None,
                )
            case Reaction.CARS:
                distance_m, speed_mps = self._calls[code]
                self.move = self._called = Move(
                    leading=wagons_at,
                    speed_mps=min(speed_mps, self._rules.propelling_mps),
                    to_m=trip_m + distance_m * wagons_at,
                    up_to_wagons=True,
                    past_the_list=code == LampCode.COUPLE,
                )
            case Reaction.SLOW if self.move:
                self.move = replace(self.move, speed_mps=min(self.move.speed_mps, CREEP_MPS))
            case Reaction.SPOT:
                self.move = mark or (replace(self.move or self._called, exact=True) if self._called else None)
            case Reaction.VENT | Reaction.VENT_OFF:
                self.vented = reaction is Reaction.VENT
                self.forget()
            case Reaction.STOP:
                self.forget()
        if self.vented:
            self.forget()

    def arrive(self) -> None:
        """定位 may still make the called distance exact."""
        self.move = None

    def forget(self) -> None:
        self.move = self._called = None
