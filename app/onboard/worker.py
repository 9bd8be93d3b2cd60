"""The worker thread: it runs the cycle on time, whatever the window is doing."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Generic, Protocol, TypeVar

from app.onboard.cycle.inputs_outputs import CYCLE_S

STALLED_S = 0.7  # the DMI must say so within a second

View = TypeVar("View")
View_co = TypeVar("View_co", covariant=True)


class HostWithFeed(Protocol[View_co]):
    """A host together with whatever feeds it."""

    def step(self) -> None: ...

    def view(self) -> View_co: ...

    def close(self) -> None: ...


class Worker(Generic[View]):
    def __init__(self, rig: HostWithFeed[View], clock: Callable[[], float] = time.monotonic) -> None:
        self._host, self._clock = rig, clock
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="worker", daemon=True)
        self.pace = 1  # cycles in each real one; 0 pauses
        rig.step()
        self._latest = rig.view(), clock()

    def latest(self) -> View | None:
        """The newest view, or None if the cycle has stalled or died."""
        view, made_s = self._latest
        return view if self._clock() - made_s <= STALLED_S else None

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join(timeout=2.0)
        self._host.close()

    def tick(self, cycles: int) -> None:
        for _ in range(cycles):
            self._host.step()
        self._latest = self._host.view(), self._clock()

    def _run(self) -> None:
        due_s = self._clock()
        try:
            while not self._stopping.wait(max(0.0, due_s - self._clock())):
                self.tick(self.pace)
                due_s = max(due_s + CYCLE_S, self._clock())  # lost time is not made up in a rush
        except Exception:
            logging.getLogger(__name__).exception("the cycle has died")
