"""The files of `shuntguard operator` and `shuntguard maintenance`."""

from pathlib import Path
from typing import Annotated

from msgspec import Meta

from app.recording.periods import USUAL_SHIFTS, ClockTime
from app.service.config import Config, TerminalName
from app.service.link_config import GroundLink, Mistakes, repeated


class OperatorConfig(Config, frozen=True, kw_only=True):
    ROLE = "operator"
    name: TerminalName
    ground: GroundLink

    def mistakes(self) -> Mistakes:
        return self.ground.mistakes()


class MaintenanceConfig(Config, frozen=True, kw_only=True):
    ROLE = "maintenance"
    name: TerminalName
    ground: GroundLink
    records: tuple[Path, ...] = ()
    keys: tuple[Path, ...] = ()
    mss: Path | None = None  # the data folder of the maintenance support service
    shifts: Annotated[tuple[ClockTime, ...], Meta(min_length=1, max_length=6)] = USUAL_SHIFTS

    def mistakes(self) -> Mistakes:
        yield from self.ground.mistakes()
        yield from repeated(("shifts", str(start)) for start in self.shifts)
