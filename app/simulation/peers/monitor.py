"""A 微机监测 that measures the simulated yard."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

import numpy as np

from app.mss.peers import Monitor
from app.mss.working_states import Working, working_state
from app.protocols.mss import monitor
from app.protocols.mss.rows import Fields
from app.simulation.peers import electrics
from app.simulation.peers.peer import Moment, Report, SimulatedPeer, in_parts
from app.simulation.world.interlocking import THROW_S
from app.station.features import Lie
from app.station.station import Station

ALARMS_A_FRAME = 66  # fill 1,024 bytes
RECOVERY_LISTED = timedelta(seconds=10)
TEST_ROUND_S = 3600
LAST_ALARM_DEVICE = 255


class MicrocomputerMonitor(SimulatedPeer[Monitor]):
    FAULTS = ("voltage", "shunt", "flood", "friction", "phase", "jam", "insulation", "version")

    def __init__(self, peer: Monitor, station: Station, random: np.random.Generator) -> None:
        super().__init__(peer, station, random)
        self._own = np.array([electrics.individuality(voltage.title) for voltage in peer.voltages])
        self._alarms: dict[int, Fields] = {}
        self._lies: dict[str, Lie] = {}
        self._throws = [1000 + int(9000 * electrics.individuality(machine.title)) for machine in peer.points]
        self._tested: dict[int, tuple[int, float | None]] = {}

    def items(self, kind: str) -> Sequence[str]:
        lists = dict.fromkeys(("voltage", "shunt"), "voltages") | dict.fromkeys(
            ("friction", "phase", "jam"), "points"
        )
        return [
            one.title for one in self.peer.lists.get((lists | {"insulation": "cables"}).get(kind, ""), ())
        ]

    def reports(self, moment: Moment) -> Iterator[Report]:
        own = {"station_id": self.id}
        yield monitor.HEARTBEAT, own
        if not self.is_connected(moment.now_s):
            return
        if versions := self.new_versions():
            yield monitor.VERSIONS, own | {"versions": versions}
        states = [
            working_state(moment.yard, v.thing) if v.thing else Working.FREE for v in self.peer.voltages
        ]
        voltages_v = self._voltages_v(moment.clock, states)
        yield monitor.VOLTAGES, own | {"voltages_v": voltages_v}
        yield (
            monitor.ALARMS,
            in_parts(self._listed_alarms(moment.clock, states, voltages_v), ALARMS_A_FRAME, **own),
        )
        yield from ((monitor.CURRENTS, own | rows) for rows in self._thrown(moment))
        yield from ((monitor.INSULATION, own | rows) for rows in self._next_test(moment.now_s))

    def _voltages_v(self, clock: datetime, states: Sequence[Working]) -> list[float]:
        times_s = np.full(len(states), clock.timestamp())
        voltages_v: list[float] = electrics.voltages_v(
            self._own, times_s, np.array(states, np.uint8), self.random
        ).tolist()
        for index, state in enumerate(states):
            if state in (Working.FREE, Working.NORMAL) and (self.has("voltage", index) or self.has("flood")):
                voltages_v[index] = self.value("voltage", index, 12.0)
            elif state is Working.OCCUPIED and self.has("shunt", index):
                voltages_v[index] = self.value("shunt", index, 9.0)
        return voltages_v

    def _listed_alarms(
        self, clock: datetime, states: Sequence[Working], voltages_v: Sequence[float]
    ) -> list[Fields]:
        measured = zip(self.peer.voltages[:LAST_ALARM_DEVICE], states, voltages_v, strict=False)
        for number, (voltage, state, voltage_v) in enumerate(measured, 1):
            low_v, high_v = voltage.limits.get(state, (0.0, np.inf))
            is_out, alarm = not low_v <= voltage_v <= high_v, self._alarms.get(number)
            if is_out and voltage.section and (alarm is None or alarm["recovery"]):
                onset = {"onset": clock, "recovery": None, "status": "fault"}
                self._alarms[number] = {"type": monitor.VOLTAGE_ALARM, "device": number, **onset}
            elif alarm and not is_out and not alarm["recovery"]:
                alarm.update(recovery=clock, status="normal")
        return [
            a for a in self._alarms.values() if not a["recovery"] or clock - a["recovery"] < RECOVERY_LISTED
        ]

    def _thrown(self, moment: Moment) -> Iterator[Fields]:
        for index, machine in enumerate(self.peer.points):
            lie = moment.yard.lies.get(machine.turnout or "")
            before = self._lies.get(machine.title, lie)
            if lie:
                self._lies[machine.title] = lie
            if self.once("jam", index):
                yield self._throw(index, moment.clock, f"{before or Lie.NORMAL}-fault")
            elif lie and lie is not before:
                yield self._throw(index, moment.clock, f"{before}-{lie}")

    def _throw(self, index: int, clock: datetime, direction: str) -> Fields:
        jams, load = (
            direction.endswith("fault"),
            self.value("friction", index, 1.4) if self.has("friction", index) else 1,
        )
        duration_s = electrics.JAMMED_S if jams else THROW_S
        phases = electrics.currents_a(
            self.peer.points[index].title, duration_s, self.random, min(load, 10), jams
        )
        if self.has("phase", index):
            phases[1] = [0.0] * len(phases[1])
        self._throws[index] += 1
        return {
            "item_no": index + 1,
            "start_time": clock - timedelta(seconds=duration_s),
            "direction": direction,
            "curve_type": "ac",
            "curves_a": phases,
            "switch_count": self._throws[index],
        }

    def _next_test(self, now_s: float) -> Iterator[Fields]:
        """A few cables a second: each in every round, and again when it has been damaged or mended."""
        due = {
            index: (
                int(now_s // TEST_ROUND_S),
                self.value("insulation", index, 3.0) if self.has("insulation", index) else None,
            )
            for index in range(len(self.peer.cables))
        }
        for index in [index for index in due if self._tested.get(index) != due[index]][:8]:
            self._tested[index] = _, damaged_mohm = due[index]
            sound_mohm = electrics.insulation_mohm(self.peer.cables[index].title, 0.0, self.random)
            yield {
                "item_no": index + 1,
                "insulation_mohm": sound_mohm if damaged_mohm is None else damaged_mohm,
            }
