"""The part of a host's self-test that looks at its files. A thread waits for the disk, so that no cycle does."""

import os
import threading
from collections.abc import Iterator
from pathlib import Path

from app.hosts.findings import Finding, failed, passed
from app.phrases import phrase
from app.site.config import CabConfig, GroundConfig
from app.site.record_keys import key_name
from app.site.self_test.key_test import key_findings
from app.updates.installed import Installed

LAST_WAIT_S = 0.2  # after the time that the inputs took, and well within the control unit's watchdog
ITEMS = frozenset(item.text for item in (phrase("Keys"), phrase("Key {}"), phrase("List of updates")))


class FileTest:
    def __init__(self, config: CabConfig | GroundConfig) -> None:
        self._config = config
        self._looking: threading.Thread | None = None
        self._found: tuple[Finding, ...] = ()

    def start(self) -> None:
        if not (self._looking and self._looking.is_alive()):
            self._found = ()
            self._looking = threading.Thread(target=self._look, name="file test", daemon=True)
            self._looking.start()

    def findings(self) -> tuple[Finding, ...]:
        if self._looking:
            self._looking.join(LAST_WAIT_S)
        return self._found or (failed(phrase("Keys"), phrase("No answer."), phrase("Check the disk.")),)

    def _look(self) -> None:
        config = self._config
        found = list(key_findings(secret_files(config), _records_key(config)))
        if isinstance(config, CabConfig) and config.centre:
            found.append(_updates_finding(Installed(config.data)))
        self._found = tuple(found)


def secret_files(config: CabConfig | GroundConfig) -> Iterator[Path]:
    if isinstance(config, CabConfig):
        yield from config.displays.keys.values()
        yield from [config.ground.key] if config.ground else []
        yield from (login.password for login in (config.centre, config.corrections) if login)
    else:
        yield config.key
        yield from (one.key for one in config.locomotives)
        yield from (one.key for one in config.terminals)
    yield from _records_key(config)


def _records_key(config: CabConfig | GroundConfig) -> Iterator[Path]:
    if isinstance(config, CabConfig):
        made = config.displays.first.with_name(key_name(config.locomotive.number))
    else:
        made = config.key.with_name(key_name(f"ground-{config.name.lower()}"))
    if config.records.key:
        yield config.records.key
    elif os.path.lexists(made):  # it is made with the first record
        yield made


def _updates_finding(installed: Installed) -> Finding:
    item = phrase("List of updates")
    if installed.loss:
        remedy = phrase("No update is taken until `shuntguard updates recover` is run here.")
        return failed(item, phrase("{}", installed.loss), remedy)
    if installed.record.mishap:
        return passed(item, phrase("Its copy is used: {}", installed.record.mishap))
    return passed(item, phrase("It is whole."))
