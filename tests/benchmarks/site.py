"""A site of real processes, on pseudo-terminals and loopback UDP."""

import os
import signal
import sys
import time
from itertools import pairwise
from pathlib import Path
from random import Random
from statistics import median, quantiles
from tempfile import TemporaryDirectory

import msgspec
from msgspec.structs import replace

from app.onboard.cycle.commands import Acknowledge
from app.onboard.cycle.inputs_outputs import Inputs
from app.protocols import control_unit, lamp
from app.protocols.lamp import LampCode
from app.recording.reader import open_record, record_files
from app.service.record_keys import keyring_for
from app.simulation.scenario import Scenario, Start
from app.simulation.world.desk import Desk
from app.station.yard_state import Aspect, decode_state
from app.supervision import faults
from app.supervision.ladder import Level
from app.yard.state_feed import YardFeed
from tests.benchmarks.figure import Figure
from tests.benchmarks.real_data import NO_DATA, imported
from tests.site.live import LiveSite
from tests.site.rig import Site, edit
from tests.support import DATA, ROOT

TRIALS = int(os.environ.get("TRIALS", "200"))
CREEP_MPS = 0.02

# The real `cab` command, whose window repaints whole without a pause, and whose driver confirms everything.
REPAINTING_CAB = """
import sys
from PySide6.QtCore import QTimer
from app.cli import main
from app.onboard.cycle.commands import EnterConsist
from app.rolling_stock.consist import Consist
from ui.cab.window import AttachedCabWindow as Window
go_live, refresh = Window.go_live, Window.refresh
def repainting(self):
    go_live(self)
    self.resize(1920, 1440)
    timer = QTimer(self, interval=0)
    timer.timeout.connect(lambda: (self.dmi.diagram.redraw(), self.repaint()))
    timer.start()
def confirming(self):
    refresh(self)
    self.dmi.keys["confirm"].click()
    if (view := self._link.view()) and view.outputs.consist is None:
        self._link.command(EnterConsist(Consist()))
Window.go_live, Window.refresh = repainting, confirming
sys.argv = ["shuntguard", "cab", "--config", sys.argv[1]]
main()
"""


class Stopwatch:
    """Stands between the equipment and its ports: when a stop was written, and when the brake was read."""

    def __init__(self, live):
        self._live, self._step = live, live.feeds.equipment.step
        self._yard, self._lamp = YardFeed(live.station, faults.INTERLOCKING), lamp.reader()
        self._orders = control_unit.order_reader()
        self.stop_s = self.braked_s = None
        self.braking = True
        live.feeds.equipment.step = self.step

    def step(self, now_s, traffic):
        for order in self._orders.feed(traffic.serial.get("control_unit", b"")):
            self.braking = order.service_brake
            if self.braking and self.stop_s and not self.braked_s:
                self.braked_s = time.perf_counter()
        sent = self._step(now_s, traffic)
        stopping = any(frame.code == LampCode.STOP for frame in self._lamp.feed(sent.serial.get("lamp", b"")))
        if data := sent.serial.get("a-interlocking-1"):
            self._yard.listen(now_s, data)
            stopping |= decode_state(self._live.station, self._yard.block).aspects["XI"] is not Aspect.WHITE
        if stopping and not self.stop_s:
            self.stop_s = time.perf_counter()
        return sent

    def time_ms(self, stop, go):
        go()
        self._live.wait(0.3).until(lambda: not self.braking)
        self.stop_s = self.braked_s = None
        stop()
        self._live.until(lambda: self.braked_s)
        return 1000 * (self.braked_s - self.stop_s)


def reaction():
    """The engine creeps a few metres before signal XI with its brake cut out, so that every stop must brake."""
    scenario = Scenario(start=Start(track="IG", offset_m=1172), standing=())
    with TemporaryDirectory() as folder, LiveSite(Path(folder) / "site", scenario=scenario) as live:
        edit(live.folder / "feeds.toml", '"shuttle"', '"parked"')
        live.play().start("A", "B")
        command = [sys.executable, "-c", REPAINTING_CAB, live.folder / "cab.toml"]
        live.spawn("cab", command, cwd=ROOT, env=os.environ | {"QT_QPA_PLATFORM": "offscreen"})
        world, random = live.world, Random(1)

        def show(aspect):
            world.interlocking_port.DELAY_S = random.uniform(0, 0.1)  # at any moment of a cycle
            state = world.interlocking.state
            world.interlocking.state = replace(state, aspects={**state.aspects, "XI": aspect})

        def give(code):
            world.lamp.DELAY_S = random.uniform(0, 0.1)
            world.lamp.give(code)

        def creep(*_):
            world.train.speed_mps = CREEP_MPS
            world.train.middle_m += CREEP_MPS / 10
            return CREEP_MPS / 10

        live.wait(0.5)
        show(Aspect.WHITE)
        watch = Stopwatch(live)
        live.until(lambda: not watch.braking).wait(3)
        world.desk, world.train.step = Desk(handle=1, notch=1), creep  # with no power it would be settling
        live.wait(3)
        for name, stop, go, limit_ms in (
            ("A signal closes", lambda: show(Aspect.RED), lambda: show(Aspect.WHITE), 150),
            ("A lamp stop", lambda: give(LampCode.STOP), lambda: give(LampCode.PUSH), 50),
        ):
            times_ms = [watch.time_ms(stop, go) for _ in range(TRIALS)]
            go()
            note = f"median {median(times_ms):.0f}, worst {max(times_ms):.0f}, of {TRIALS}"
            p99 = quantiles(times_ms, n=100, method="inclusive")[-1]
            yield Figure(f"{name}: port to brake output, p99", p99, "ms", at_most=limit_ms, peer=note)


def failover():
    with TemporaryDirectory() as folder, LiveSite(Path(folder) / "site") as live:
        live.ready().until(lambda: live.kmh > 5).wait(2).forget()
        began_s, slowest_kmh = _report_times(live)[-1], live.kmh
        for _ in range(20):
            master = live.log("onboard").rpartition("following ground host ")[2][0]
            started = live.log(f"ground-{master.lower()}").count("state is known")
            live.signal(master).wait(1).start(master)
            live.until(
                lambda m=master, n=started: live.log(f"ground-{m.lower()}").count("state is known") > n
            )
            slowest_kmh = min(slowest_kmh, live.wait(1.5).kmh)
        gaps_s = [b - a for a, b in pairwise(_report_times(live)) if a >= began_s]
        troubles = len(live.seen_faults) + (live.hardest > Level.WARNING)
        note = f"at {slowest_kmh:.0f} km/h or more"
        yield Figure("kill -9 of the master, 20 times: longest gap", max(gaps_s), "s", at_most=1, peer=note)
        yield Figure("The same: alarms and interventions in the cab", troubles, at_most=0)


def _report_times(live):
    """From the on-board host's own record."""
    (path,) = record_files(live.folder / "data" / "cab-5001" / "records")
    cycles = msgspec.msgpack.Decoder(list[tuple[float, Inputs, msgspec.Raw]])
    with open_record(path, keyring_for([path])) as record:
        return [
            at_s for block in record.blocks() for at_s, inputs, _ in cycles.decode(block) if inputs.ground
        ]


def cuts():
    with TemporaryDirectory() as folder, LiveSite(Path(folder) / "site") as live:
        live.ready().type("driver to=parked")
        sources = ("interlocking", "ctc", "integrated")
        for fault, spare, port in (
            (faults.INTERLOCKING, sources[1:], "interlocking"),
            (faults.CTC, sources[::2], "ctc"),
            (faults.INTEGRATED, sources[:2], "integrated"),
            (faults.GROUND_LINK, (), None),
            (faults.LAMP, (), "lamp"),
            (faults.TAX, (), "tax"),
            (faults.RECEIVER, (), "gnss"),
        ):
            live.type(*(f"silence port={other}" for other in spare)).wait(3.5 if spare else 0.5).forget()
            live.type(f"silence port={port}" if port else "cut link=radio")
            taken_s = live.seconds_until(lambda fault=fault: fault.notice in live.seen_faults)
            yield Figure(f"{fault.name} cut, to the DMI's alarm", taken_s, "s", at_most=fault.within_s)
            live.type("cut link=radio cut=false", *(f"mend port={name}" for name in (*spare, port) if name))
            live.until(lambda: live.view and not live.verdict.faults)
        live.type("driver to=shuttle").press(Acknowledge(), lambda: live.kmh > 3).services.clear()
        yield Figure(
            "DMI frozen, to the traction cut", live.seconds_until(lambda: live.order.traction_cut), "s", 2
        )
        live.signal("cab", signal.SIGSTOP)
        yield Figure(
            "Host frozen, to the emergency brake",
            live.seconds_until(lambda: live.order.emergency_brake),
            "s",
            1,
        )


def bad_network():
    with TemporaryDirectory() as folder, LiveSite(Path(folder) / "site") as live:
        live.ready().type("network number=2 loss=1", "network number=1 loss=0.2 duplicate=0.2 reorder=0.2")
        began_s = _report_times(live.wait(2).forget())[-1]
        live.wait(120)
        gap_s = max(b - a for a, b in pairwise(_report_times(live)) if a >= began_s)
        troubles = len(live.seen_faults) + (live.hardest > Level.WARNING)
        yield Figure(
            "One network cut, one bad, 2 min: alarms", troubles, at_most=0, peer=f"longest gap {gap_s:.2f} s"
        )


def bandwidth():
    if not DATA.exists():
        yield Figure("Radio traffic in Gremberg", None, peer=NO_DATA)
        return
    with TemporaryDirectory() as folder:
        gremberg = imported(DATA / "yards" / "gremberg.osm", training_signals=True)
        up, down = (
            Site(Path(folder) / "site", gremberg, scenario=None).moving().bit_rates(60, changes_a_second=2)
        )
    yield Figure("Gremberg, both networks together: up", up / 1000, "kbit/s", at_most=8)
    yield Figure("Gremberg, both networks together: down", down / 1000, "kbit/s", at_most=32)
