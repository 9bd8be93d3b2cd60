"""Gives each voltage the working state that its object was in, and holds it against that state's limits."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence

from app.mss.drift import Drift
from app.mss.entries import Channel, Scan
from app.mss.parts import DiagramObject, Part, State, Subject, as_given
from app.mss.peers import Monitor
from app.mss.readings.common import TOO_HIGH, TOO_LOW
from app.mss.working_states import WORDS, Working, voltage_name, working_state
from app.phrases import Phrase, phrase
from app.station.station import Station
from app.station.yard_state import YardState, decode_state, swap_polarity

SETTLING_S = 2.0  # the voltage and the state come from two peers, each of which reports once a second
IN_A_ROW = 3  # readings beyond a limit make an alarm, and as many within it end one
MOST_WAITING = 100


def channels_of(peer: Monitor) -> list[Channel]:
    return [Channel(voltage.title, voltage.thing, voltage.limits) for voltage in peer.voltages]


class Yard:
    """The yard's state as the interlocking gives it, and when each object last changed."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._state: YardState | None = None
        self._changed_s: dict[DiagramObject, float] = {}
        self._known_s = math.inf
        self.block: bytes | None = None

    def hear(self, now_s: float, block: bytes | None) -> None:
        """`block` is as the interlocking sends it."""
        block = block and swap_polarity(self._station, block)
        if block == self.block:
            return
        old, new = self._state, None if block is None else decode_state(self._station, block)
        self.block, self._state = block, new
        if old and new:
            changed = [DiagramObject("section", name) for name in old.occupied ^ new.occupied]
            changed += [DiagramObject("turnout", name) for name, _ in old.lies.items() ^ new.lies.items()]
            self._changed_s |= dict.fromkeys(changed, now_s)
        else:
            self._known_s = now_s if new else math.inf

    def state_since(self, since_s: float, thing: DiagramObject | None) -> Working:
        if thing is None or thing.kind == "signal" or self._known_s > since_s:
            return Working.UNKNOWN
        if self._changed_s.get(thing, -math.inf) > since_s:
            return Working.NONE if thing.kind == "turnout" else Working.UNKNOWN
        return working_state(self._state, thing)


class Voltages:
    def __init__(self, peer: Monitor) -> None:
        self._channels = channels_of(peer)
        self._names = [channel.name for channel in self._channels]
        self._waiting: deque[tuple[float, float, Sequence[float]]] = deque(maxlen=MOST_WAITING)
        self._runs: dict[tuple[str, Working], tuple[Phrase | None, int]] = {}
        self._judged: dict[tuple[str, Working], tuple[Phrase | None, float]] = {}
        self._latest: Scan | None = None
        self.surplus = 0  # how many more the peer sends than the settings name; negative if fewer

    def hear(self, now_s: float, time_s: float, voltages_v: Sequence[float]) -> None:
        self._waiting.append((now_s, time_s, voltages_v[: len(self._names)]))
        self.surplus = len(voltages_v) - len(self._names)

    def settled(self, now_s: float, yard: Yard) -> Iterator[Scan]:
        """A reading belongs to a state only if that state held from well before it until well after."""
        while self._waiting and now_s - self._waiting[0][0] >= SETTLING_S:
            heard_s, time_s, voltages_v = self._waiting.popleft()
            channels = self._channels[: len(voltages_v)]
            states = [yard.state_since(heard_s - SETTLING_S, channel.thing) for channel in channels]
            for channel, state, voltage_v in zip(channels, states, voltages_v, strict=True):
                if state in channel.limits_v:
                    self._judge(channel, state, voltage_v)
            self._latest = Scan(time_s, self._names[: len(channels)], voltages_v, states)
            yield self._latest

    def readings(self) -> Iterator[Part]:
        scan = self._latest or Scan(0, (), (), ())
        for channel, voltage_v, state in zip(self._channels, scan.voltages_v, scan.states, strict=False):
            limits = channel.limits_v.get(state)
            look = State.NORMAL if limits and limits[0] <= voltage_v <= limits[1] else State.PLAIN
            yield _part(channel, as_given(channel.name), look, WORDS[state], voltage_v, "V", limits)

    def verdicts(self) -> Iterator[Part]:
        """A low voltage when free is not mended by a train's arrival, so each state keeps its own."""
        for channel in self._channels:
            for state, limits in channel.limits_v.items():
                if (judged := self._judged.get((channel.name, state))) is None:
                    yield _part(channel, voltage_name(channel.name, state), State.UNKNOWN)
                elif judged[0]:
                    yield _part(channel, voltage_name(channel.name, state), State.FAULT, *judged, "V", limits)

    def warnings(self, drifts: Mapping[tuple[str, Working], Drift]) -> Iterator[Part]:
        for channel, state, drift in _of(self._channels, drifts):
            says = (
                phrase("Falling towards its limit")
                if drift.v_a_day < 0
                else phrase("Rising towards its limit")
            )
            name, limits = voltage_name(channel.name, state), channel.limits_v[state]
            yield _part(channel, name, State.WARNING, says, round(drift.level_v, 1), "V", limits)

    def _judge(self, channel: Channel, state: Working, voltage_v: float) -> None:
        key, (low_v, high_v) = (channel.name, state), channel.limits_v[state]
        wrong = TOO_LOW if voltage_v < low_v else TOO_HIGH if voltage_v > high_v else None
        last, run = self._runs.get(key, (None, 0))
        self._runs[key] = wrong, (run := run + 1 if wrong is last else 1)
        if run >= IN_A_ROW:
            self._judged[key] = wrong, voltage_v


def _of(
    channels: Iterable[Channel], drifts: Mapping[tuple[str, Working], Drift]
) -> Iterator[tuple[Channel, Working, Drift]]:
    for channel in channels if drifts else ():
        yield from ((channel, s, drift) for s in channel.limits_v if (drift := drifts.get((channel.name, s))))


def _part(
    channel: Channel,
    name: Phrase,
    state: State,
    says: Phrase | None = None,
    value: float | None = None,
    unit: str = "",
    limits: tuple[float, float] | None = None,
) -> Part:
    of_turnout = channel.thing and channel.thing.kind == "turnout"
    group = phrase("Indication voltages") if of_turnout else phrase("Track voltages")
    return Part(group, name, state, says, value, unit, limits, channel.thing, Subject("trends", channel.name))
