"""Sixteen locomotives at once: on one ground host, and on the operator's screen."""

import gc
import os
import time
from contextlib import ExitStack
from datetime import timedelta
from itertools import count
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from msgspec.structs import replace
from PySide6.QtWidgets import QApplication

from app.ground.office.ledger import Admission, Ledger
from app.ground.office.request_sender import RequestSender
from app.ground.office.view import Card, HostState, OfficeView, Plant
from app.ground.program.config import GroundConfig
from app.ground.program.unit import GroundUnit
from app.links.port_set import PortSet
from app.links.simulated_ports import far_end
from app.links.traffic import Traffic
from app.network.claims import Claim
from app.network.exchange import NETWORKS
from app.network.locomotive_report import LocomotiveReport
from app.network.versions import Versions
from app.onboard.program.config import CabConfig
from app.onboard.program.ground_client import GroundClient
from app.protocols import interlocking
from app.rolling_stock.consist import Consist
from app.service.config import load_config
from app.service.keys import new_life
from app.service.link_config import addresses
from app.service.machine import Machine
from app.simulation.world.interlocking import Interlocking
from app.site.setup import add_locomotive, write_site
from app.station.map_file import load_map
from app.station.position import Direction, Position
from app.station.yard_state import encode_state
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from station_maps import TRAINING_YARD
from tests.benchmarks.figure import Figure
from tests.benchmarks.real_data import NO_DATA, imported
from tests.site.rig import STARTED
from tests.support import DATA
from ui.application import start
from ui.diagram.scene import Scene
from ui.operator.window import OperatorWindow

NUMBERS = [str(number) for number in range(5001, 5017)]
HOURS = float(os.environ.get("HOURS", "8"))
TICK_S = 0.25


class Fleet:
    """Reports of locomotives that run up and down the longest tracks, and a yard whose sections come and go."""

    def __init__(self, station):
        self._station, self._random = station, Random(1)
        self._tracks = sorted(station.tracks, key=station.length_m)[-len(NUMBERS) :]
        self._yard = Interlocking(station)
        self._yard.step(0.0, frozenset())

    def report(self, index, now_s):
        track = self._tracks[index]
        return LocomotiveReport(
            type="DF7C",
            length_m=18.8,
            mode=Mode.SIGNALS,
            consist=Consist(wagons=12, mass_t=900, length_m=170),
            faults=(Notice.LAMP_LINK_LOST,) * (int(now_s + 200 * index) % 3000 < 20),
            middle=Position(track, (now_s * 4 + 40 * index) % self._station.length_m(track), Direction.ALONG),
            speed_mps=4 + self._random.random(),
            permitted_mps=8.0,
            signal=(next(iter(self._station.signals)), int(now_s) % 500),
        )

    def state(self):
        occupied = frozenset(self._random.sample(sorted(self._station.sections), 16))
        return encode_state(self._station, replace(self._yard.state, occupied=occupied))


def soak():
    """The ground host's unit on real ports, with each locomotive's real end of the link. The clock is simulated."""
    with TemporaryDirectory() as folder, ExitStack() as stack:
        site, station = Path(folder) / "site", load_map(TRAINING_YARD)
        write_site(site, TRAINING_YARD, sockets=True)
        cabs = [load_config(add_locomotive(site, f"{n}a"), CabConfig) for n in NUMBERS]
        config, now_s, fleet = load_config(site / "ground-a.toml", GroundConfig), 0.0, Fleet(station)
        ledger = replace(
            Ledger.opening(station), postings={cab.locomotive.number: Admission() for cab in cabs}
        )
        ground = GroundUnit(
            station, config, ledger, new_life(), lambda: Machine(STARTED + timedelta(seconds=now_s))
        )
        line = {"interlocking 1": config.lines["interlocking 1"]}
        feed = far_end(line["interlocking 1"].url)
        board = PortSet(line, dict(zip(NETWORKS, addresses(config.networks), strict=True)))
        clients = [
            (
                GroundClient(
                    c.locomotive.number, replace(c.ground, B=None), Versions.of(station), new_life()
                ),
                PortSet({}, c.ground.networks),
            )
            for c in cabs
        ]
        for port in (feed, board, *(its for _, its in clients)):
            stack.callback(port.close)
        time.sleep(1)
        feed.read()
        sizes_mb, heard_s, gap_s, state, began_s = (
            [],
            [5.0] * len(clients),
            0.0,
            fleet.state(),
            time.process_time(),
        )
        for tick in range(round(HOURS * 3600 / TICK_S) + 1):
            now_s = tick * TICK_S
            state = fleet.state() if tick % 20 == 0 else state
            if tick % 2 == 0:
                feed.write(interlocking.encode(interlocking.Frame(interlocking.FULL_STATE, state, tick)))
            board.send(ground.step(now_s, board.wait(0)))
            for index, (client, its) in enumerate(clients):
                if client.receive(now_s, its.wait(0).datagrams):
                    heard_s[index] = max(heard_s[index], now_s)
                client.report = fleet.report(index, now_s) if tick % 2 == 0 else client.report
                its.send(Traffic(datagrams=client.send(now_s)))
            gap_s = max(gap_s, now_s - min(heard_s))
            if tick % round(HOURS * 3600 / TICK_S / 8) == 0:
                sizes_mb.append(_resident_mb())
    note = " ".join(f"{size:.1f}" for size in sizes_mb) + f" MB; longest gap {gap_s:g} s"
    name = f"16 locomotives, {HOURS:g} h: growth after the first eighth"
    yield Figure(name, max(sizes_mb[-1] - sizes_mb[1], 0.0), "MB", at_most=2, peer=note)
    yield Figure(
        "The same: share of one core, both ends together", (time.process_time() - began_s) / HOURS / 36, "%"
    )


def _resident_mb():
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


class _Terminal:
    other_versions = None

    def __init__(self, station):
        self.counter, self._fleet, self._frames = RequestSender(), Fleet(station), count()
        self._states = [self._fleet.state() for _ in range(20)]

    def view(self):
        """Every locomotive moves in every frame, and the yard changes in every fifteenth."""
        frame = next(self._frames)
        cards = (
            Card(number=number, report=self._fleet.report(index, frame / 2), silent_s=0, posting=Admission())
            for index, number in enumerate(NUMBERS)
        )
        plant = Plant(self._states[frame // 15 % 20], (HostState(name="A", role="master"),))
        return OfficeView(claim=Claim(), cards=tuple(cards), plant=plant, time_s=1_800_000_000 + frame // 30)


def operator():
    if not DATA.exists():
        yield Figure("The operator's window on Gremberg", None, peer=NO_DATA)
        return
    start("zh", offscreen=True)
    station = load_map(imported(DATA / "yards" / "gremberg.osm", training_signals=True))
    window = OperatorWindow(Scene(station), _Terminal(station), lambda: None)
    window.resize(1920, 1080)
    window.show()

    def frames_a_second(frames=150):
        began_s = time.perf_counter()
        for _ in range(frames):
            window.refresh()
            QApplication.processEvents()
        return frames / (time.perf_counter() - began_s)

    frames_a_second(10)
    yield Figure("Operator, 16 locomotives, all Gremberg", frames_a_second(), "fps", at_least=30)
    middle, rates = window.diagram.scene.anchor(window.diagram.overlay.consists[0].middle).point, []
    for _ in range(7):
        window.diagram.zoom(1.5, window.diagram.view.map(middle))
        rates.append(frames_a_second(60))
    yield Figure("The same, at the worst of seven zoom steps", min(rates), "fps", at_least=30)
    window.close()
