"""The radio between one locomotive and the ground. It loses, repeats, holds back and damages datagrams."""

import heapq
import math
from collections.abc import Iterable, Sequence
from itertools import count
from random import Random
from typing import Annotated, Literal, TypeAlias

from msgspec import Meta

from app.links.traffic import Address, Datagram
from app.simulation.events import Timed
from app.simulation.feeds.config import Relay

Share: TypeAlias = Annotated[float, Meta(ge=0, le=1)]

HELD_BACK_S = (0.05, 0.8)  # long enough for later ones to overtake it
MOST_IN_FLIGHT = 10_000


class SetNetworkFaults(Timed, frozen=True, kw_only=True, tag="network"):
    """From now on. With nothing but its number, the network is sound again."""

    number: Literal[1, 2]
    loss: Share = 0.0
    duplicate: Share = 0.0
    reorder: Share = 0.0
    damage: Share = 0.0
    delay_s: Annotated[float, Meta(ge=0, le=60)] = 0.0


class RadioNetworks:
    def __init__(self, relays: Sequence[Relay], random: Random) -> None:
        self._random = random
        self._relays = {f"relay {index}": relay for index, relay in enumerate(relays, 1)}
        self._locomotive: dict[str, Address] = {}
        self._in_flight: list[tuple[float, int, Datagram]] = []
        self._order = count()
        self.states: dict[int, SetNetworkFaults] = {
            1: SetNetworkFaults(number=1),
            2: SetNetworkFaults(number=2),
        }

    @property
    def sockets(self) -> dict[str, Address]:
        return {name: relay.listen.address for name, relay in self._relays.items()}

    @property
    def due_s(self) -> float:
        return self._in_flight[0][0] if self._in_flight else math.inf

    def carry(self, now_s: float, datagrams: Iterable[Datagram]) -> list[Datagram]:
        for name, source, data in datagrams:
            relay = self._relays[name]
            if source != relay.to.address:
                self._locomotive[name] = source
            if target := self._locomotive.get(name) if source == relay.to.address else relay.to.address:
                self._launch(now_s, self.states[relay.network], Datagram(name, target, data))
        arrived = []
        while self.due_s <= now_s:
            arrived.append(heapq.heappop(self._in_flight)[2])
        return arrived

    def _launch(self, now_s: float, state: SetNetworkFaults, datagram: Datagram) -> None:
        chance = self._random.random
        if chance() < state.loss or len(self._in_flight) > MOST_IN_FLIGHT:
            return
        for _ in range(2 if chance() < state.duplicate else 1):
            data = bytearray(datagram.data)
            if data and chance() < state.damage:
                data[self._random.randrange(len(data))] ^= 1 << self._random.randrange(8)
            late_s = state.delay_s + (self._random.uniform(*HELD_BACK_S) if chance() < state.reorder else 0.0)
            heapq.heappush(
                self._in_flight, (now_s + late_s, next(self._order), datagram._replace(data=bytes(data)))
            )
