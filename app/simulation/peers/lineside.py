"""An axle counter, a station's LEUs, and its power supply."""

from collections.abc import Iterator, Sequence

from app.mss.peers import Axle, Gauge, Leu, Meaning, Power
from app.protocols.mss import axle, leu, power
from app.simulation.peers.electrics import individuality
from app.simulation.peers.peer import Moment, Report, SimulatedPeer

LEUS, MODULES_OF_A_TYPE, UPSS = 2, 2, 2


def _code(meanings: Sequence[Meaning], fault: bool, which: int = 0) -> int:
    codes = [meaning.code for meaning in meanings if meaning.fault == fault] or [0xFF * fault]
    return codes[min(which, len(codes) - 1)]


class AxleCounter(SimulatedPeer[Axle]):
    """The first sound state of a section is taken for free, and the second for occupied."""

    FAULTS = ("section", "sensor")

    def items(self, kind: str) -> Sequence[str]:
        return {"section": self.peer.sections, "sensor": self.peer.sensors}.get(kind, ())

    def reports(self, moment: Moment) -> Iterator[Report]:
        peer, occupied = self.peer, moment.yard.occupied
        status = {
            "axle_index": self.id,
            "sections": [
                _code(peer.section_states, self.has("section", n), name in occupied)
                for n, name in enumerate(peer.sections)
            ],
            "sensors": [_code(peer.states, self.has("sensor", n)) for n in range(len(peer.sensors))],
            "types": [[_code(peer.states, False)] * len(names) for names in peer.devices],
        }
        yield axle.STATUS, status


class LinesideUnits(SimulatedPeer[Leu]):
    FAULTS = ("host", "unheard", "device", "version")

    def items(self, kind: str) -> Sequence[str]:
        return self.peer.devices if kind == "device" else ()

    def reports(self, moment: Moment) -> Iterator[Report]:
        peer, first = (
            self.peer,
            "fault" if self.has("host") else "unknown" if self.has("unheard") else "normal",
        )
        leus = [
            {
                "index": index + 1,
                "status": "normal" if index else first,
                "devices": [
                    _code(peer.states, not index and self.has("device", n)) for n in range(len(peer.devices))
                ],
                "versions": [software["version"] for software in self.versions(size=3)],
            }
            for index in range(LEUS)
        ]
        yield leu.STATUS, {"station_index": self.id, "leus": leus}


class PowerSupply(SimulatedPeer[Power]):
    FAULTS = ("input", "output", "switch", "alarm", "module", "ups")

    def items(self, kind: str) -> Sequence[str]:
        peer = self.peer
        gauges = {"input": peer.inputs, "output": peer.outputs}.get(kind, ())
        names = {"switch": peer.switches, "alarm": peer.alarms, "ups": peer.ups_alarms}
        return names.get(kind) or [gauge.name for gauge in gauges]

    def reports(self, moment: Moment) -> Iterator[Report]:
        peer = self.peer
        types = [
            {
                "type": kind.type,
                "modules": [
                    {
                        "id": n + 1,
                        "outputs": self._values("", kind.outputs),
                        "states": [int(not n)] * len(kind.states),
                        "alarms": self._bits(
                            "module" if kind is peer.modules[0] and not n else "", kind.alarms
                        ),
                    }
                    for n in range(MODULES_OF_A_TYPE)
                ],
            }
            for kind in peer.modules
        ]
        panel = {
            "inputs": self._values("input", peer.inputs),
            "switches": ["open" if is_open else "closed" for is_open in self._bits("switch", peer.switches)],
            "alarms": self._bits("alarm", peer.alarms),
            "outputs": self._values("output", peer.outputs),
            "module_types": types,
        }
        units = [
            {
                "id": n + 1,
                "analogs": self._values("", peer.ups_values),
                "alarms": self._bits("" if n else "ups", peer.ups_alarms),
            }
            for n in range(UPSS)
        ]
        yield power.PANEL, panel | {"station_index": self.id}
        yield power.UPS, {"station_index": self.id, "units": units}

    def _bits(self, kind: str, names: Sequence[str]) -> list[bool]:
        return [self.has(kind, index) for index in range(len(names))]

    def _values(self, kind: str, gauges: Sequence[Gauge]) -> list[float]:
        values = []
        for index, gauge in enumerate(gauges):
            low, high = gauge.limits or (0.0, 10.0)
            share = 0.4 + 0.2 * individuality(gauge.name) + float(self.random.normal(0, 0.01))
            usual = min(max(low + share * (high - low), 0.0), 655.0)
            values.append(self.value(kind, index, 0.0) if self.has(kind, index) else usual)
        return values
