"""What the shunter's lamp signals demand of hump control (VSTR 7.4.1c, 7.4.4b).

The hump signal stays open while a shunter stops the push, perhaps to go between the wagons. So the stop lasts
until the shunter gives a go, whatever the hump shows and whichever driving mode is chosen meanwhile.
"""

from msgspec.structs import replace

from app.control.move import Move
from app.control.remote import CREEP_MPS, Reaction, reaction_to
from app.protocols.lamp import LampCode, emergency_handset

STOPS = (LampCode.STOP, LampCode.FAULT_STOP, LampCode.DEAD_END_EMERGENCY, LampCode.VENT)
GOES = (LampCode.PUSH, LampCode.ENTER_AUTOMATIC)
# A driver moves off on these too. They would not start the move that the hump signal orders.
GOES_TO_A_DRIVER = (
    *(LampCode.START, LampCode.KICK, LampCode.FORWARD, LampCode.BACKWARD, LampCode.COUPLE),
    *(LampCode.TEN_CARS, LampCode.FIVE_CARS, LampCode.THREE_CARS, LampCode.ONE_CAR),
)


class ShunterOrders:
    def __init__(self) -> None:
        self.stopped = self._slowed = False

    def receive(self, code: int, by_hand: bool) -> None:
        """A new signal, never a repeat."""
        if code in STOPS or emergency_handset(code):
            self.stopped = True
        elif code in GOES or (by_hand and code in GOES_TO_A_DRIVER):
            self.stopped = self._slowed = False
        elif reaction_to(code) is Reaction.SLOW:
            self._slowed = True

    def allowed(self, move: Move | None) -> Move | None:
        """What is left of the move that the hump signal orders. 减速 is as in VSTR 7.4.5.2h."""
        if move is None or self.stopped:
            return None
        return replace(move, speed_mps=min(move.speed_mps, CREEP_MPS)) if self._slowed else move
