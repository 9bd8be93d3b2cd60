"""Centres on loopback, and plain sockets to talk to them with."""

import asyncio
import base64
import socket
import subprocess
import threading
import time
from contextlib import ExitStack, closing
from itertools import islice

import pytest

from app.centre.client.connector import Connector
from app.centre.client.link import linked
from app.centre.client.user_session import UserSession
from app.centre.registry import Registry
from app.centre.registry_editor import RegistryEditor, new_device
from app.centre.server import Centre, Setup
from app.network.users import Role
from app.protocols import nmea
from app.protocols.corrections.frames import Place
from app.protocols.corrections.stream import Reader
from app.protocols.fix import Fix, Quality
from app.service.asyncio_loop import on_a_thread
from app.simulation.feeds.beidou import observation_frame, station_frame
from app.site.launcher import own_command
from app.site.local_cluster import local_cluster
from app.site.setup import free_addresses

PASSWORD = "a long password"
WEST, EAST = Place(39.0, 117.0), Place(39.0, 117.5)
WITHIN_S = 30


def until(condition, within_s=WITHIN_S):
    until_s = time.monotonic() + within_s
    while not (result := condition()):
        if time.monotonic() > until_s:
            pytest.fail(f"it had not happened after {within_s} s")
        time.sleep(0.02)
    return result


def free_ports(count):
    return [port for _, port in islice(free_addresses(), count)]


def gga(place):
    fix = Fix(day=None, second=0.0, lat=place.lat, lon=place.lon, quality=Quality.SINGLE)
    return nmea.encode(fix).partition(b"\n")[0] + b"\n"


def epoch(place, mark):
    return station_frame(place) + observation_frame(1124, 12, 0, mark.ljust(200, b"."))


def enrol(data, **kinds):
    with closing(Registry(data)) as registry:
        devices = [new_device(kind, name, PASSWORD) for kind, names in kinds.items() for name in names]
        RegistryEditor(registry).enrol(devices)


class Client:
    """It builds its requests by hand, as another maker's would."""

    def __init__(self, address, head):
        self.socket = socket.create_connection(address, WITHIN_S)
        self.socket.sendall(head)
        self.heard, self.reader = b"", Reader()

    def send(self, data):
        self.socket.sendall(data)
        return self

    def take(self, end):
        """Up to and with `end`, or so many bytes."""
        while len(self.heard) < end if isinstance(end, int) else end not in self.heard:
            self.heard += (data := self.socket.recv(1 << 16))
            assert data, self.heard
        at = end if isinstance(end, int) else self.heard.index(end) + len(end)
        taken, self.heard = self.heard[:at], self.heard[at:]
        return taken

    def rest(self):
        """Until the other end hangs up."""
        try:
            while data := self.socket.recv(1 << 16):
                self.heard += data
        except ConnectionResetError:
            pass
        return self.heard

    def welcomed(self):
        assert self.take(b"\r\n") == b"ICY 200 OK\r\n"
        return self


class Calls(ExitStack):
    address = None

    def call(self, head):
        client = Client(self.address, head.encode() if isinstance(head, str) else head)
        self.callback(client.socket.close)
        return client

    def get(self, mountpoint, name="L1", password=PASSWORD, more=""):
        coded = base64.b64encode(f"{name}:{password}".encode()).decode()
        return self.call(f"GET /{mountpoint} HTTP/1.0\r\nAuthorization: Basic {coded}\r\n{more}\r\n")

    def source(self, mountpoint, password=PASSWORD):
        return self.call(f"SOURCE {password} {mountpoint}\r\nSource-Agent: NTRIP test\r\nSTR: \r\n\r\n")

    def as_device(self, name, talk):
        async def run():
            async with linked(Connector([self.address], name, PASSWORD), self.address) as link:
                return await talk(link)

        return asyncio.run(run())

    def log_in(self, name, password=PASSWORD):
        session = UserSession([self.address], None, name, password)
        self.callback(session.close)
        until(lambda: session.overview or session.is_refused)
        return session


class LocalCentre(Calls):
    """On a thread of this process, where a test can look into it."""

    def __init__(self, data, tls=None, address=("127.0.0.1", 0), **setup):
        super().__init__()
        self.data, listening = data, threading.Event()
        self.centre = Centre(
            Setup(data, [(address, None), *([(("127.0.0.1", 0), tls)] if tls else ())], **setup)
        )
        self._loop = self.enter_context(on_a_thread(lambda: self.centre.run(listening.set)))
        assert listening.wait(WITHIN_S)
        self.address, self.hub = self.centre.addresses[0], self.centre.hub

    def refresh(self):
        """What its next round would do, without the wait."""

        async def review():
            self.hub.roll.refresh()
            for line in list(self.centre.lines):
                line.review(time.monotonic())

        asyncio.run_coroutine_threadsafe(review(), self._loop).result(WITHIN_S)

    def registrar(self):
        return RegistryEditor(self.enter_context(closing(Registry(self.data))))

    def user(self, role=Role.ADMINISTRATOR):
        self.registrar().set_user(role.value, role, PASSWORD)
        return self.log_in(role.value)


class Processes(Calls):
    def __init__(self):
        super().__init__()
        self.processes = {}

    def spawn(self, name, command, **options):
        self.processes[name] = process = subprocess.Popen(
            list(map(str, command)), **{"stderr": subprocess.DEVNULL} | options
        )
        self.callback(process.wait)
        self.callback(process.kill)
        return process

    def centre(self, data):
        self.address = "127.0.0.1", free_ports(1)[0]
        self.spawn(
            "centre", [*own_command(), "centre", "--data", data, "--ntrip", f"127.0.0.1:{self.address[1]}"]
        )
        until(lambda: is_listening(self.address))
        return self


class LocalCluster(Processes):
    """What `shuntguard cluster` runs, but with nothing started again by itself."""

    def __init__(self, folder):
        super().__init__()
        ports, self.folder = free_ports(9), folder
        self.addresses = [("127.0.0.1", port) for port in ports[:3]]
        self.programs = {program.name: program for program in local_cluster(folder, ports[:3], ports[3:])}

    def start(self, *names):
        for program in (self.programs[name] for name in names or self.programs):
            self.spawn(
                program.name,
                [*([program.executable] if program.executable else own_command()), *program.arguments],
            )
        until(lambda: all(map(is_listening, self.addresses)))
        return self

    def knows(self, name):
        """Whether every centre does."""
        for number in (1, 2, 3):
            with closing(Registry(self.folder / f"centre-{number}")) as registry:
                if not registry.get(f"device {name}"):
                    return False
        return True


def is_listening(address):
    with socket.socket() as trial:
        return trial.connect_ex(address) == 0
