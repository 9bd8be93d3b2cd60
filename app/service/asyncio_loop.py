"""Runs asyncio's work beside a program that has none, or as a whole program."""

import asyncio
import sys
import threading
from collections.abc import Callable, Coroutine, Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any

from app.links.watchdog import BEAT_S, Watchdog
from app.service.loop import SWITCH_INTERVAL_S, on_stop_signal

Work = Callable[[], Coroutine[Any, Any, None]]

STOP_S = 3.0


def _finish(loop: asyncio.AbstractEventLoop, task: asyncio.Task[None]) -> None:
    try:
        with suppress(asyncio.CancelledError):
            loop.run_until_complete(task)
    finally:
        if others := asyncio.all_tasks(loop):
            for other in others:
                if not other.cancelling():
                    other.cancel()
            loop.run_until_complete(asyncio.wait(others, timeout=STOP_S))
        loop.close()


@contextmanager
def on_a_thread(work: Work) -> Iterator[asyncio.AbstractEventLoop]:
    loop = asyncio.new_event_loop()
    task = loop.create_task(work())
    thread = threading.Thread(target=_finish, args=(loop, task), name="agent", daemon=True)
    thread.start()
    try:
        yield loop
    finally:
        with suppress(RuntimeError):  # it has ended by itself
            loop.call_soon_threadsafe(task.cancel)
        thread.join(STOP_S)


async def _beat() -> None:
    with closing(Watchdog()) as watchdog:
        while True:
            watchdog.beat()
            await asyncio.sleep(BEAT_S)


def until_signal(work: Work, or_until: asyncio.Event | None = None) -> None:
    sys.setswitchinterval(SWITCH_INTERVAL_S)
    loop = asyncio.new_event_loop()
    task = loop.create_task(work())
    on_stop_signal(lambda: loop.is_closed() or task.cancelling() or loop.call_soon_threadsafe(task.cancel))
    loop.create_task(_beat())  # noqa: RUF006  (the loop's timer holds it)
    if or_until:
        loop.create_task(or_until.wait()).add_done_callback(lambda _: task.cancel())
    _finish(loop, task)
