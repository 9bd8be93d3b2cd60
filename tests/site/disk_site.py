"""A site whose hosts each have their own clock, map and files, and start from those as the programs do.

It has two locomotives and a console. There is no yard equipment, so that a history takes little time.
"""

import math
import shutil
from collections import defaultdict
from datetime import timedelta
from functools import partial

from msgspec.structs import replace

from app.files.state import save_kept
from app.ground.office import ledger
from app.ground.office.requests import Confirm
from app.ground.program.config import GroundConfig
from app.ground.program.stores import LEDGER_FILE, backup_folder, restore_stores
from app.ground.program.terminal_link import TerminalLink
from app.ground.program.unit import GroundUnit
from app.network.exchange import NETWORKS
from app.network.names import CONSOLE
from app.onboard.program import memory
from app.onboard.program.config import CabConfig
from app.onboard.program.unit import CabUnit
from app.protocols import lamp
from app.recording import audit
from app.service import record_keys
from app.service.keys import load_key, new_life
from app.service.link_config import addresses
from app.service.machine import Machine
from app.service.state_file import NOTHING
from app.site.setup import add_locomotive
from app.station.map_file import save_map
from tests.site.rig import Site

HOSTS, CABS = ("A", "B"), ("6001", "6002")
WRITING_S = 0.05


class Disk:
    """A value reaches it a moment after it is given, and is lost if the program ends before that."""

    def __init__(self, path, backup, version, clock):
        self.path, self.copy, self._version, self._clock = path, backup / path.name, version, clock
        self.is_full = False
        self.forget()

    def forget(self):
        self._wanted = self.stored = NOTHING
        self._due_s = math.inf

    def keep(self, value):
        if value != self._wanted:
            self._wanted, self._due_s = value, min(self._due_s, self._clock() + WRITING_S)

    def write(self):
        if self._clock() >= self._due_s and not self.is_full:
            save_kept(self.path, self._wanted, self._version, checked=True)
            self.copy.parent.mkdir(exist_ok=True)
            shutil.copyfile(self.path, self.copy)
            self.stored, self._due_s = self._wanted, math.inf


class DiskSite(Site):
    def __init__(self, folder, station):
        folder.mkdir(exist_ok=True)
        save_map(station, folder / "map.geojson")
        super().__init__(folder / "site", folder / "map.geojson")
        self.configs = {}
        for number in CABS:
            self.configs[number] = self.config(add_locomotive(self.folder, number), CabConfig)
        for name in HOSTS:
            self.configs[name] = replace(self.config(f"ground-{name.lower()}.toml", GroundConfig), mss=None)
        self.maps = dict.fromkeys((*HOSTS, *CABS, CONSOLE), station)
        self.clocks_s = defaultdict(float)
        self.disks = {name: self._disk(name, config) for name, config in self.configs.items()}
        self._lamp_changes = 0

    def start(self, *names):
        for name in names:
            self.add(
                name,
                *(self._host if name in HOSTS else self._locomotive if name in CABS else self._console)(name),
            )
        return self

    def kill(self, name):
        if name in self.disks:
            self.disks[name].write()
            self.disks[name].forget()
        return super().kill(name)

    def machine_of(self, name):
        disk = self.disks[name]
        disk.write()
        clock = self.started + timedelta(seconds=self.now_s + self.clocks_s[name])
        return Machine(clock, self.free_mb, "full" if disk.is_full else None, None, disk.stored)

    def ask(self, request, confirm=True):
        """As the console. Returns the answer, which may be that none came."""
        console = self[CONSOLE]
        console.ask(request)
        answer = self.until(lambda: not console.counter.waiting) and console.counter.take_answer()
        return self.ask(Confirm()) if confirm and answer.outcome == "question" else answer

    @property
    def office(self):
        return self[CONSOLE].view()

    def signal(self, number, code):
        self._lamp_changes += 1
        self.processes[number].serial["lamp"] += lamp.encode(
            lamp.LampFrame(code, self._lamp_changes, 0, self._lamp_changes)
        )
        return self

    def _disk(self, name, config):
        if name in HOSTS:
            return Disk(
                config.data / LEDGER_FILE, backup_folder(config), ledger.FORMAT_VERSION, lambda: self.now_s
            )
        backup = record_keys.state_backup(config.records, config.data, name)
        return Disk(config.data / memory.FILE, backup, memory.FORMAT_VERSION, lambda: self.now_s)

    def _has_run(self, config):
        """A running host leaves a record."""
        (config.data / "records").mkdir(parents=True, exist_ok=True)
        (config.data / "records/first.sqlite").touch()

    def _host(self, name):
        config, station = self.configs[name], self.maps[name]
        unit = GroundUnit(
            station, config, restore_stores(station, config), new_life(), partial(self.machine_of, name)
        )
        unit.office.keep = self.disks[name].keep
        self._has_run(config)
        audit.append(config.data / audit.FILE, ())
        return unit, {}, dict(zip(NETWORKS, addresses(config.networks), strict=True))

    def _locomotive(self, number):
        config, disk = self.configs[number], self.disks[number]
        remembered = memory.recall(config.data, disk.copy.parent, self.maps[number])
        unit = CabUnit(self.maps[number], config, remembered, new_life(), partial(self.machine_of, number))
        unit.after_cycle = lambda _s, _in, _out, kept: disk.keep(kept)
        self._has_run(config)
        return unit, {name: f"{number} {name}" for name in config.lines}, config.ground.networks

    def _console(self, _):
        hosts = {name: addresses(self.configs[name].networks) for name in HOSTS}
        networks = dict.fromkeys(NETWORKS, ("127.0.0.1", 0))
        link = TerminalLink(
            self.maps[CONSOLE], CONSOLE, load_key(self.configs["A"].key), hosts, networks, new_life()
        )
        return link, {}, networks

    def _unplugged(self, process):
        return {}
