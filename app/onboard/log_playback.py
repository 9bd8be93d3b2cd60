"""Plays a receiver's log through the on-board host, as the bytes that the receiver would have sent."""

from collections import deque
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from msgspec.structs import replace

from app.onboard.cycle.cab_view import CabView, cab_view
from app.onboard.cycle.commands import Command, EnterConsist
from app.onboard.cycle.host import OnboardHost
from app.onboard.cycle.inputs_outputs import CYCLE_S, Inputs
from app.onboard.cycle.settings import Fitted, Settings
from app.onboard.record import Recorder
from app.protocols import nmea
from app.protocols.logs.logged_fix import LoggedFix
from app.rolling_stock.consist import Consist
from app.station.station import Station


def playback_settings(settings: Settings) -> Settings:
    """A log has nothing but fixes, and its times are those of the fixes."""
    positioning = replace(settings.positioning, latency_s=0.0, latency_error_s=0.0)
    return replace(
        settings, fitted=Fitted(ground_link=False, control_unit=False, lamp=False), positioning=positioning
    )


class Playback:
    def __init__(
        self, station: Station, log: Sequence[LoggedFix], settings: Settings, recorder: Recorder | None = None
    ) -> None:
        self._host = OnboardHost(station, settings)
        self._log = deque(log)
        self._recorder = recorder
        self._started = log[0].fix.utc or datetime.now(UTC)
        self._commands: deque[Command] = deque([EnterConsist(Consist())])
        self._cycles = 0
        self.now_s = 0.0

    def command(self, command: Command) -> None:
        """May be called from any thread."""
        self._commands.append(command)

    def step(self) -> None:
        self.now_s, self._cycles = round(self._cycles * CYCLE_S, 3), self._cycles + 1
        due = []
        while self._log and self._log[0].at_s <= self.now_s:
            due.append(self._log.popleft())
        inputs = Inputs(
            gnss=b"".join(nmea.encode(entry.fix) for entry in due),
            gnss_age_s=self.now_s - due[-1].at_s if due else 0.0,
            commands=tuple(self._commands.popleft() for _ in range(len(self._commands))),
        )
        self._outputs = self._host.step(self.now_s, inputs)
        if self._recorder:
            self._recorder.record(self.now_s, inputs, self._outputs, self.view())

    def view(self) -> CabView:
        failed = bool(self._recorder and self._recorder.writer.failure)
        return cab_view(self._host, self._outputs, self._started + timedelta(seconds=self.now_s), failed)

    def close(self) -> None:
        if self._recorder:
            self._recorder.close()
