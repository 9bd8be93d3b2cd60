"""The restrictions that a cab holds. Each stays until the cab has seen that very one lifted (safety rule 12)."""

from collections.abc import Container, Sequence
from typing import TypeVar

from msgspec.structs import replace

from app.protocols.orders import Orders, Protection, Restrictions, ShunterStop
from app.supervision.lamp_orders import LampOrders

ENDED_KEPT = 64
MOST_OFFERED = 16  # of each kind in one report
HANDSETS = 16

Held = TypeVar("Held", bound=Protection)


class HeldRestrictions:
    def __init__(self, number: str, lamp: LampOrders) -> None:
        self._number, self._lamp = number, lamp
        self._listed = Orders()
        self._ended: dict[int, None] = {}  # the serials of shunters' stops, oldest first
        self.held = Restrictions()

    @property
    def unlisted(self) -> Restrictions | None:
        """For the ground to learn, or to say that they have been lifted."""
        held, listed = self.held, self._listed
        lacking = Restrictions(
            _without(held.limits, listed.limits)[:MOST_OFFERED],
            _without(held.stops, listed.stops)[:MOST_OFFERED],
            _without(held.shunter_stops, listed.shunter_stops)[:MOST_OFFERED],
        )
        return lacking if lacking != Restrictions() else None

    @property
    def unlocked(self) -> tuple[ShunterStop, ...]:
        return tuple(stop for stop in self._listed.shunter_stops if stop.serial in self._ended)

    def laid_over(self, orders: Orders) -> Orders:
        """With all that is held. Read back after a restart, they give the same state again."""
        held = self.held
        return replace(
            orders,
            limits=held.limits,
            stops=held.stops,
            shunter_stops=held.shunter_stops,
            lifted=tuple(self._ended),
        )

    def resume(self, orders: Orders) -> None:
        self._ended = dict.fromkeys(orders.lifted)

    def receive(self, orders: Orders) -> None:
        self._drop_unlocked()
        before, self._listed = self.held, orders
        self._end([stop.serial for stop in before.shunter_stops if stop.serial in orders.lifted])
        self.held = Restrictions(
            _joined(orders.limits, before.limits, orders.lifted),
            _joined(orders.stops, before.stops, orders.lifted),
            _joined(orders.shunter_stops, before.shunter_stops, self._ended),
        )
        holding = {stop.handset for stop in self.held.shunter_stops}
        self._lamp.emergencies -= (
            {stop.handset for stop in before.shunter_stops} - holding - self._lamp.pressed
        )
        self._lamp.emergencies |= holding

    def follow_lamp(self, time_s: float) -> None:
        """Each press is a new stop, which no earlier lifting can end. Its serial is from the time of day."""
        lamp = self._lamp
        if not (lamp.emergencies or lamp.pressed or self.held.shunter_stops):
            return
        self._drop_unlocked()
        unnumbered = lamp.emergencies - {stop.handset for stop in self.held.shunter_stops}
        for handset in sorted(unnumbered | (lamp.pressed & lamp.emergencies)):
            serial = round(time_s * 1000) * HANDSETS + handset
            stop = ShunterStop(serial=serial, name=self._number, since_s=int(time_s), handset=handset)
            others = (one for one in self.held.shunter_stops if one.handset != handset)
            self.held = replace(self.held, shunter_stops=(*others, stop))
        lamp.pressed.clear()

    def _drop_unlocked(self) -> None:
        stops = self.held.shunter_stops
        self._end([stop.serial for stop in stops if stop.handset not in self._lamp.emergencies])
        self.held = replace(self.held, shunter_stops=_joined((), stops, self._ended))

    def _end(self, serials: Sequence[int]) -> None:
        self._ended = dict.fromkeys([*self._ended, *serials][-ENDED_KEPT:])


def _without(these: tuple[Held, ...], others: tuple[Held, ...]) -> tuple[Held, ...]:
    serials = {one.serial for one in others}
    return tuple(one for one in these if one.serial not in serials)


def _joined(listed: tuple[Held, ...], held: tuple[Held, ...], lifted: Container[int]) -> tuple[Held, ...]:
    return tuple(one for one in (*listed, *_without(held, listed)) if one.serial not in lifted)
