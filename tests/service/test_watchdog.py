"""What systemd would hear, on a socket of the test's own."""

import asyncio
import os
import socket
import tempfile
import threading
from pathlib import Path

import pytest

from app.links.port_set import PortSet
from app.links.traffic import Traffic
from app.links.watchdog import Watchdog
from app.service.asyncio_loop import until_signal
from app.service.loop import Service
from tests.support import clause

pytestmark = [clause("VSTR 8.10.2"), pytest.mark.skipif(os.name != "posix", reason="systemd is Linux's")]
BEAT = b"READY=1\nWATCHDOG=1"


@pytest.fixture
def systemd(monkeypatch):
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as ear:
        ear.bind(path := str(Path(folder) / "notify"))
        ear.settimeout(10)
        monkeypatch.setenv("NOTIFY_SOCKET", path)
        yield ear


class Hanging:
    due_s = 1e9

    def __init__(self):
        self.may_go, self.is_stuck = threading.Event(), threading.Event()
        self.may_go.set()

    def step(self, now_s, traffic):
        if not self.may_go.is_set():
            self.is_stuck.set()
            self.may_go.wait(10)
        return Traffic()


def test_a_cycle_beats_only_while_it_turns(systemd):
    with Service(unit := Hanging(), PortSet({}, {})).in_worker_thread():
        assert [systemd.recv(99), systemd.recv(99)] == [BEAT, BEAT]
        unit.may_go.clear()
        unit.is_stuck.wait(10)
        systemd.settimeout(0.8)
        with pytest.raises(TimeoutError):
            [systemd.recv(99) for _ in range(5)]
        unit.may_go.set()
        systemd.settimeout(10)
        assert systemd.recv(99) == BEAT


def test_the_centre_and_its_devices_beat_from_their_loop(systemd, monkeypatch):
    monkeypatch.setattr("app.service.asyncio_loop.on_stop_signal", lambda _: None)
    until_signal(lambda: asyncio.sleep(0.05))
    assert systemd.recv(99) == BEAT


def test_a_long_start_is_asked_for_without_saying_that_it_is_over(systemd):
    (watchdog := Watchdog()).allow_start(3600.0)
    watchdog.close()
    assert systemd.recv(100) == b"EXTEND_TIMEOUT_USEC=3600000000"
