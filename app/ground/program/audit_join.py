"""Fills each host's audit trail from the other's, however long they were apart. A thread does the waiting."""

import logging
import threading
from pathlib import Path

from app.errors import InputError
from app.ground.program.documents import AuditOffer
from app.recording import audit

PAGE_ROWS = 200
LOOK_S = 1.0
PATIENCE = 3  # looks: the standby writes each entry a moment after the master
REST = 300  # looks, after a whole trail has been offered in vain

log = logging.getLogger(__name__)


class AuditJoin:
    """While the two differ, each host offers its own entries, the latest first, one page at a time."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._before = audit.LAST_ROW
        self._wait = PATIENCE
        self._closing = threading.Event()
        self.offer = AuditOffer()
        self.heard: AuditOffer | None = None

    def start(self) -> None:
        threading.Thread(target=self._run, name="audit", daemon=True).start()

    def close(self) -> None:
        self._closing.set()

    def work(self) -> None:
        if (theirs := self.heard) is None:
            return
        own = self.offer
        if theirs.rows:
            audit.add_rows(self._path, theirs.rows)
        digest, taken = audit.digest(self._path), theirs.page
        page, rows = own.page, own.rows
        if digest == theirs.digest:
            self._before, self._wait, rows = audit.LAST_ROW, PATIENCE, ()
        elif self._wait:
            self._wait -= 1
        elif not rows or theirs.taken == page:
            found, self._before = audit.page(self._path, self._before, PAGE_ROWS)
            page, rows = page + 1, tuple(found)
            if not rows:
                self._before, self._wait = audit.LAST_ROW, REST
        self.offer = AuditOffer(digest, page, rows, taken)

    def _run(self) -> None:
        failed = False
        while not self._closing.wait(LOOK_S):
            try:
                self.work()
                failed = False
            except (OSError, InputError) as error:
                if not failed:
                    log.error("the audit trails cannot be joined: %s", error)
                failed = True
