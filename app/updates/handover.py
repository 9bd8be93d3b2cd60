"""The program that was first installed never changes. It starts whichever is in force, and watches a new one."""

import logging
import os
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from app.updates.installed import Installed
from app.updates.programs import own_environment

RESTART = 75  # the exit status by which a program asks for whichever is now in force
STARTED_BY_US = "SHUNTGUARD_HANDED_OVER"
TRIAL_S = 180.0
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)

log = logging.getLogger(__name__)


def run_in_force(
    data: Path, own: Callable[[], int], own_command: Sequence[str], arguments: Sequence[str]
) -> int:
    """`own` runs this very program's work, which can be done only once in a process."""
    if os.environ.get(STARTED_BY_US):
        return own()
    is_fresh = True
    status: int | None
    while True:
        installed = Installed(data)
        with suppress(OSError):  # a dead disk must not stop protection
            installed.start_up()
        if (program := installed.path_in("program")) is None and is_fresh:
            status, was_stopped = own(), False
        else:
            status, was_stopped = _watch([*([str(program)] if program else own_command), *arguments], data)
        is_fresh, after = False, Installed(data)
        if was_stopped:
            return status or 0
        if status is None and program and not after.record.trial:
            log.error("%s cannot be started, so the first program is used", program)
            after.forget("program")
        elif status != RESTART and not (status != 0 and program and after.record.trial):
            return 1 if status is None else status


def _watch(command: Sequence[str], data: Path) -> tuple[int | None, bool]:
    """Its exit status, or None if it cannot be started; and whether it was told to stop."""
    try:
        child = subprocess.Popen(command, env=own_environment() | {STARTED_BY_US: "1"})
    except OSError:
        return None, False
    stops: list[int] = []

    def stop(number: int, _: object) -> None:
        stops.append(number)
        child.terminate()

    for number in STOP_SIGNALS:
        signal.signal(number, stop)
    on_trial, until_s = Installed(data).record.trial, time.monotonic() + TRIAL_S
    while child.poll() is None:
        time.sleep(0.1)
        if on_trial and time.monotonic() > until_s:
            if Installed(data).record.trial == on_trial:  # it hangs
                child.kill()
            on_trial = None
    return child.returncode, bool(stops)
