"""The loop that runs a unit on real ports, in real time."""

import logging
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import Protocol

from app.links.port_set import PortSet
from app.links.traffic import Traffic
from app.links.watchdog import Watchdog

LONGEST_WAIT_S = 0.1
SWITCH_INTERVAL_S = 0.0005  # how long a busy window may keep the interpreter from a cycle

log = logging.getLogger(__name__)


class Unit(Protocol):
    """Reads no clock and opens no port, so tests run it on a clock and wires of their own."""

    @property
    def due_s(self) -> float: ...

    def step(self, now_s: float, traffic: Traffic) -> Traffic: ...


class Service:
    def __init__(self, unit: Unit, board: PortSet, clock: Callable[[], float] = time.monotonic) -> None:
        self.unit, self.board, self._clock = unit, board, clock
        self._started_s = clock()
        self._stopping = threading.Event()
        self.at_close = ExitStack()  # runs before the ports close
        self.at_close.callback(board.close)

    @property
    def now_s(self) -> float:
        return round(self._clock() - self._started_s, 6)  # whole microseconds take less room in a record

    def turn(self, longest_wait_s: float = LONGEST_WAIT_S) -> None:
        traffic = self.board.wait(min(self.unit.due_s - self.now_s, longest_wait_s))
        self.board.send(self.unit.step(self.now_s, traffic))

    def run(self) -> bool:
        """Returns whether it was stopped, rather than died."""
        sys.setswitchinterval(SWITCH_INTERVAL_S)
        with self.at_close, closing(Watchdog()) as watchdog:
            try:
                while not self._stopping.is_set():
                    self.turn()
                    watchdog.beat()
            except Exception:
                log.exception("the cycle has died")
                return False
        log.info("stopped")
        return True

    def stop(self) -> None:
        self._stopping.set()

    def run_until_signal(self) -> bool:
        on_stop_signal(self.stop)
        return self.run()

    @contextmanager
    def in_worker_thread(self) -> Iterator[None]:
        worker = threading.Thread(target=self.run, name="worker", daemon=True)
        worker.start()
        try:
            yield
        finally:
            self.stop()
            worker.join(timeout=5.0)


def on_stop_signal(action: Callable[[], object]) -> None:
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if number := getattr(signal, name, None):
            signal.signal(number, lambda *_: action())
