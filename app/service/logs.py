"""A service's log: rotating files and standard error, written by a thread so that no cycle waits for either."""

import logging
import queue
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from logging.handlers import QueueHandler, QueueListener, RotatingFileHandler
from pathlib import Path

from app import __version__
from app.files.text import MEGABYTE

FILE_MB, OLD_FILES = 2, 5
BACKLOG = 1000

log = logging.getLogger(__name__)


class _Dropping(QueueHandler):
    def enqueue(self, record: logging.LogRecord) -> None:
        with suppress(queue.Full):
            super().enqueue(record)


@contextmanager
def logging_to(folder: Path, name: str) -> Iterator[None]:
    handlers: list[logging.Handler] = [logging.StreamHandler()]
    handlers[0].setFormatter(logging.Formatter(f"%(asctime)s {name}: %(message)s", "%H:%M:%S"))
    trouble = None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        path = folder / f"{name}.log"
        handlers.append(RotatingFileHandler(path, "a", FILE_MB * MEGABYTE, OLD_FILES, "utf-8"))
        handlers[1].setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    except OSError as error:  # a dead disk must not stop protection
        trouble = f"{folder}: no log can be kept here: {error.strerror}"
    backlog: queue.Queue[logging.LogRecord] = queue.Queue(BACKLOG)
    entrance, listener, root = _Dropping(backlog), QueueListener(backlog, *handlers), logging.getLogger("app")
    root.setLevel(logging.INFO)
    root.addHandler(entrance)
    listener.start()
    log.info("ShuntGuard %s is starting", __version__)
    if trouble:
        log.error(trouble)
    try:
        yield
    finally:
        root.removeHandler(entrance)
        with suppress(queue.Full):
            listener.stop()
        for handler in handlers:
            handler.close()
