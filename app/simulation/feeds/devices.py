"""Equipment that only a site's ports carry: CTC, the station's other systems, the yard radio and the TAX box."""

from collections import deque
from datetime import datetime, timedelta

from app.onboard.cycle.settings import Engine
from app.protocols import interlocking, plan_feed, tax
from app.simulation.world.sensors import TICK_S, InterlockingPort, Wire
from app.simulation.world.world import World
from app.station.station import Station
from app.station.yard_state import YardState, state_on_the_wire


class CtcPort(InterlockingPort):
    PERIOD_S = 1.0
    DELAY_S = 0.6


class Broadcast:
    """The whole state, under the station's mark, at a steady period."""

    DELAY_S = 0.3

    def __init__(self, station: Station, period_s: float) -> None:
        self._station, self._period_s = station, period_s
        self._mark = interlocking.station_mark(station.header.name, station.header.data_version)
        self._encoded: tuple[YardState, bytes] | None = None
        self._due_s, self._sent = 0.0, 0
        self.wire = Wire()

    def step(self, now_s: float, state: YardState) -> None:
        if now_s + TICK_S >= self._due_s:
            if self._encoded is None or self._encoded[0] is not state:
                self._encoded = state, self._mark + state_on_the_wire(self._station, state)
            self._due_s, self._sent = now_s + self._period_s, self._sent + 1
            frame = interlocking.Frame(interlocking.NAMED_STATE, self._encoded[1], self._sent)
            self.wire.send(now_s + self.DELAY_S, interlocking.encode(frame))


class StationSystem:
    """Shows each second that it is alive, and sends a sheet three times over."""

    PERIOD_S, REPEATS = 1.0, 3

    def __init__(self) -> None:
        self._waiting: deque[bytes] = deque()
        self._due_s = 0.0
        self.wire = Wire()

    def send(self, sheet: plan_feed.SentSheet) -> None:
        self._waiting += [plan_feed.sheet_frames(sheet)] * self.REPEATS

    def step(self, now_s: float) -> None:
        if now_s + TICK_S >= self._due_s:
            self._due_s = now_s + self.PERIOD_S
            self.wire.send(now_s, self._waiting.popleft() if self._waiting else plan_feed.alive_frame())


class TaxBox:
    PERIOD_S = 0.3
    TRAIN = tax.TrainNumber("", 51001)  # a number of the range that shunting engines use

    def __init__(self, engine: Engine, started: datetime) -> None:
        self._number = int(engine.number) if engine.number.isdecimal() else 0
        self._started, self._due_s = started, 0.0
        self._speed_mps = 0.0
        self.wire = Wire()
        self.frozen = False  # its speed, while its clock runs
        self.count = 1.0  # what it makes of the true speed

    def step(self, now_s: float, world: World) -> None:
        if now_s + TICK_S < self._due_s:
            return
        self._due_s, train, desk = now_s + self.PERIOD_S, world.train, world.desk
        if not self.frozen:
            self._speed_mps = abs(train.speed_mps) * self.count
        running = tax.Running(
            time=self._started + timedelta(seconds=now_s),
            speed_mps=self._speed_mps,
            handle=desk.handle,
            zero=not desk.notch,
            traction=bool(desk.notch),
            mass_t=round(train.mass_t - train.locomotive.mass_t),
            length_m=train.wagons_m,
            wagons=len(train.wagons),
            locomotive_number=self._number,
            pipe_kpa=train.brake.pipe_kpa,
            shunting=True,
        )
        self.wire.send(now_s, tax.encode(self.TRAIN) + tax.encode(running))
