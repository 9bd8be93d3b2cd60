"""What the commands that run a service share."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from app.service.config import Config
from app.service.logs import logging_to
from app.service.loop import Service, on_stop_signal
from app.site.launcher import own_command
from app.station.map_file import load_map
from app.station.station import Station
from app.updates.handover import RESTART, run_in_force


def serve(name: str, config: Config, opened: Callable[[Station], Service]) -> NoReturn:
    """Until a signal. The status is 1 if the cycle dies, so that whatever started it starts it again."""
    on_stop_signal(lambda: sys.exit(0))
    station = load_map(config.map)
    with logging_to(config.data / "logs", name):
        stopped = opened(station).run_until_signal()
    sys.exit(0 if stopped else 1)


class Restart:
    """How an update asks, from another thread, for the program to give way to a new one."""

    def __init__(self) -> None:
        self.is_asked = False
        self.stop: Callable[[], None] = lambda: None

    def ask(self) -> None:
        self.is_asked = True
        self.stop()

    def status(self, otherwise: int) -> int:
        return RESTART if self.is_asked else otherwise


def run_updatable(data: Path | None, work: Callable[[], int]) -> NoReturn:
    """`data` is None for a device that takes no updates."""
    on_stop_signal(lambda: sys.exit(0))
    sys.exit(run_in_force(data, work, own_command(), sys.argv[1:]) if data else work())
