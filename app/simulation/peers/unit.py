"""Plays every peer of a service's file, each on its own socket, but for our own hosts and those on serial ports."""

import math
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from app.errors import InputError
from app.links.traffic import Address, Datagram, Traffic
from app.mss.program.config import MssConfig
from app.simulation.peers import controllers, lineside, monitor
from app.simulation.peers.events import Inject, Repair
from app.simulation.peers.peer import Moment, SimulatedPeer
from app.station.station import Station
from app.station.yard_state import YardState

PERIOD_S = 1.0
PLAYERS: dict[str, type[SimulatedPeer[Any]]] = {
    "vobc": controllers.Train,
    "zc": controllers.ZoneController,
    "dsu": controllers.DataStorageUnit,
    "ats": controllers.TrainSupervision,
    "ci": controllers.Interlocking,
    "axle": lineside.AxleCounter,
    "power": lineside.PowerSupply,
    "leu": lineside.LinesideUnits,
    "monitor": monitor.MicrocomputerMonitor,
}


class Peers:
    def __init__(
        self,
        station: Station,
        config: MssConfig,
        yard: Callable[[], YardState],
        started: datetime,
        seed: int = 0,
    ) -> None:
        random, self._yard, self._started = np.random.default_rng(seed), yard, started
        played = [peer for peer in config.peers if peer.address and not peer.is_ours]
        self._mss = config.listen[0].address
        self.players = {f"peer {p.name}": PLAYERS[p.kind](p, station, random) for p in played}
        self.sockets: dict[str, Address] = {f"peer {peer.name}": peer.addresses[0] for peer in played}
        for name, (host, _) in ({"listen": self._mss} | self.sockets).items():
            if not host.startswith("127."):  # made-up alarms must never reach a real system
                raise InputError(f"{name} is at {host}, and only what is on loopback is simulated")
        self._due_s = {name: float(random.uniform(0, PERIOD_S)) for name in self.players}

    @property
    def due_s(self) -> float:
        return min(self._due_s.values(), default=math.inf)

    def step(self, now_s: float, traffic: Traffic) -> Traffic:
        for name, _, data in traffic.datagrams:
            if name in self.players:
                self.players[name].hear(now_s, data)
        sent: list[Datagram] = []
        for name in [name for name, due_s in self._due_s.items() if due_s <= now_s]:
            self._due_s[name] = max(self._due_s[name] + PERIOD_S, now_s + PERIOD_S / 2)
            moment = Moment(now_s, self._started + timedelta(seconds=now_s), self._yard())
            sent += (Datagram(name, self._mss, frame) for frame in self.players[name].frames(moment))
        return Traffic(datagrams=sent)

    def happen(self, event: Inject | Repair) -> None:
        if (player := self.players.get(f"peer {event.peer}")) is None:
            names = ", ".join(player.peer.name for player in self.players.values())
            raise InputError(f"{event.peer} is not one of the simulated peers: {names}")
        if isinstance(event, Inject):
            player.inject(event)
        else:
            player.repair()
