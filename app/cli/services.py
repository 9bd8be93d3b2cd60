"""What the commands that run a service share."""

import sys
from collections.abc import Callable
from typing import NoReturn

from app.site.config import Config
from app.site.logs import logging_to
from app.site.service import Service, on_stop_signal
from app.station.map_file import load_map
from app.station.station import Station


def serve(name: str, config: Config, opened: Callable[[Station], Service]) -> NoReturn:
    """Until a signal. The status is 1 if the cycle dies, so that whatever started it starts it again."""
    on_stop_signal(lambda: sys.exit(0))
    station = load_map(config.map)
    with logging_to(config.data / "logs", name):
        stopped = opened(station).run_until_signal()
    sys.exit(0 if stopped else 1)
