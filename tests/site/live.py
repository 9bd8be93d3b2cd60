"""A site of real processes on real ports. The equipment and the DMI run here, where a test can see them."""

import signal
import subprocess
import time
from contextlib import ExitStack

import pytest

from app.network.names import HOST
from app.onboard.cycle.commands import Acknowledge, EnterConsist
from app.onboard.program.config import CabConfig
from app.onboard.program.display_link import DisplayLink
from app.rolling_stock.consist import Consist
from app.service.config import load_config
from app.service.keys import load_key, new_life
from app.simulation.feeds.config import FeedsConfig
from app.simulation.feeds.program import Feeds
from app.site.launcher import own_command
from app.site.setup import write_site
from app.station.map_file import load_map
from app.units import to_kmh
from station_maps import TRAINING_YARD
from tests.site.rig import MAIN_LINE

PROGRAMS = {
    "A": ("ground", "ground-a.toml"),
    "B": ("ground", "ground-b.toml"),
    "cab": ("onboard", "cab.toml"),
}


class LiveSite(ExitStack):
    def __init__(self, folder, sockets=False, scenario=MAIN_LINE, map_path=TRAINING_YARD, write=write_site):
        super().__init__()
        write(folder, map_path, sockets)
        self.folder, self.station, self._scenario = folder, load_map(map_path), scenario
        self.processes, self.services = {}, []
        self.link = self.feeds = None
        self.seen_faults, self.hardest = set(), 0

    def play(self):
        self.feeds = Feeds(self.station, load_config(self.folder / "feeds.toml", FeedsConfig), self._scenario)
        self.enter_context(self.feeds.service.at_close)
        return self

    def start(self, *names):
        for name in names:
            role, file = PROGRAMS[name]
            self.spawn(name, [*own_command(), role, "--config", self.folder / file])
        return self

    def spawn(self, name, command, **options):
        self.processes[name] = process = subprocess.Popen(command, stderr=subprocess.DEVNULL, **options)
        self.callback(process.wait)
        self.callback(process.kill)
        return process

    def attach(self, end="I"):
        config = load_config(self.folder / "cab.toml", CabConfig).displays
        key = load_key(config.keys[end])
        self.link = DisplayLink(self.station, end, key, HOST, config.address.address, new_life())
        return self.run(self.link.open())

    def run(self, service):
        self.services.append(service)
        self.enter_context(service.at_close)
        return self

    def ready(self, consist=None):
        """Everything started, the consist entered and the brake released."""
        self.play().start("A", "B", "cab").attach()
        self.until(lambda: self.view and self.view.outline and self.view.yard and not self.verdict.faults)
        self.press(EnterConsist(consist or Consist()), lambda: self.view.outputs.consist is not None)
        return self.press(Acknowledge(), lambda: not self.order.traction_cut).forget()

    def forget(self):
        self.seen_faults, self.hardest = set(), 0
        return self

    def press(self, command, done):
        """Again and again, as a driver would on a machine too busy to take it."""

        def pressing():
            self.link.command(command)
            return self.wait(0.25).view and done()

        return self.until(pressing)

    def signal(self, name, number=signal.SIGKILL):
        self.processes[name].send_signal(number)
        return self

    def type(self, *lines):
        self.feeds.typed.extend(lines)
        return self

    @property
    def world(self):
        return self.feeds.equipment.world

    @property
    def order(self):
        return self.world.control_unit.order(self.feeds.service.now_s)

    @property
    def kmh(self):
        return to_kmh(abs(self.world.train.speed_mps))

    @property
    def view(self):
        return self.link.view() if self.link else None

    @property
    def verdict(self):
        return self.view.outputs.verdict

    def log(self, name):
        path = next(self.folder.glob(f"data/*/logs/{name}.log"), None)
        return path.read_text(encoding="utf-8") if path else ""

    def turn(self):
        if self.feeds:
            self.feeds.service.turn(0.01)
        else:
            time.sleep(0.01)
        for service in self.services:
            service.turn(0)
        if self.link and (shown := self.link.shown) and shown.view:
            self.seen_faults.update(shown.view.outputs.verdict.faults)
            self.hardest = max(self.hardest, shown.view.outputs.verdict.level)

    def wait(self, seconds):
        until_s = time.monotonic() + seconds
        while time.monotonic() < until_s:
            self.turn()
        return self

    def until(self, condition, within_s=60):
        until_s = time.monotonic() + within_s
        while not condition():
            if time.monotonic() > until_s:
                pytest.fail(f"it had not happened after {within_s} s")
            self.turn()
        return self

    def seconds_until(self, condition):
        began_s = time.monotonic()
        self.until(condition)
        return time.monotonic() - began_s
