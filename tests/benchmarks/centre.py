"""The centre under a whole fleet, beside RTKLIB's caster, and while parts of a cluster are killed."""

import asyncio
import gc
import os
import random
import shutil
import struct
import subprocess
import tempfile
import time
from array import array
from contextlib import closing
from pathlib import Path

import msgspec
import numpy as np
from msgspec.structs import replace

from app.centre import messages as m
from app.centre.registry import Registry
from app.centre.registry_cache import Release
from app.centre.registry_editor import RegistryEditor, new_device
from app.centre.yards import Outline
from app.links.streams import allow_many_connections
from app.network.locomotive_report import LocomotiveReport
from app.network.users import Role
from app.protocols import ntrip
from app.protocols.corrections import rtcm3
from app.protocols.corrections.frames import Place
from app.service.asyncio_loop import on_a_thread
from app.simulation.feeds.beidou import observation_frame, station_frame
from app.station.position import Direction, Position
from app.supervision.modes import Mode
from app.updates.package import Manifest, Signed
from tests.benchmarks.figure import Figure
from tests.centre.failover import Traffic
from tests.centre.harness import (
    PASSWORD,
    LocalCluster,
    Processes,
    enrol,
    free_ports,
    gga,
    is_listening,
    until,
)
from tests.support import training_yard

BASES = LOCOS = 1000
DEPOTS, RUN_S, SETTLING_S = 200, int(os.environ.get("FLEET_S", "600")), 20
OBSERVATIONS = b"".join(
    observation_frame(kind, n, 0, bytes(15 * n)) for kind, n in ((1124, 14), (1074, 9), (1084, 6))
)
STAMP, MARK = struct.Struct(">4sId"), b"\xff\xf0SG"
CHECKSUM = "sha256:" + "0" * 64


class Wire(asyncio.Protocol):
    """As cheap as a client can be, so that the load costs less than serving it."""

    def __init__(self, load, head, hear):
        self.load, self.head, self.hear, self.held, self.welcomed = load, head, hear, b"", asyncio.Event()
        self.last = None

    def connection_made(self, transport):
        self.transport, self.write = transport, transport.write
        transport.write(self.head)

    def data_received(self, data):
        self.held += data
        if not self.welcomed.is_set():
            if answer := ntrip.answer_in(self.held):
                assert ntrip.is_welcome(answer[0]), answer
                self.held = answer[1]
                self.welcomed.set()
        else:
            self.hear(self)

    def connection_lost(self, exc):
        self.load.dropped += 1


class Load:
    def __init__(self, address):
        self.address, self.pace, self.wires = address, 1.0, []
        self.begin()

    def begin(self):
        self.delays_s, self.lost, self.dropped, self.asked, self.answered, self.with_state = (
            array("d"),
            0,
            0,
            0,
            0,
            0,
        )

    async def open(self, head, hear=None):
        _, wire = await asyncio.get_running_loop().create_connection(
            lambda: Wire(self, head, hear or self.hear_replies), *self.address
        )
        await wire.welcomed.wait()
        self.wires.append(wire)
        return wire

    def link(self, name, **headers):
        return self.open(ntrip.request("GET", m.PATH, name, PASSWORD, 2, Upgrade=m.UPGRADE, **headers))

    def every(self, period_s, act, paced=True):
        loop = asyncio.get_running_loop()

        def tick(due_s, number):
            if self.pace:
                act(number)
                due_s = max(due_s + period_s / (self.pace if paced else 1), loop.time())
                loop.call_at(due_s, tick, due_s, number + 1)

        loop.call_at(first_s := loop.time() + random.uniform(0, period_s), tick, first_s, 0)

    def ask(self, wire, message):
        self.asked += 1
        wire.write(m.framed(1, message))

    def hear_replies(self, wire):
        while len(wire.held) >= 4 and len(wire.held) >= (end := 4 + int.from_bytes(wire.held[:4], "big")):
            if end < 1000:  # and not the terminal's overview
                number, reply = m.REPLIES.decode(wire.held[4:end])
                self.answered += bool(number) and not isinstance(reply, m.Refused)
                self.with_state += bool(number and getattr(reply, "state", None))
            else:
                self.answered += 1
            wire.held = wire.held[end:]

    def hear_corrections(self, wire):
        while (at := wire.held.find(MARK)) >= 0 and len(wire.held) >= at + STAMP.size:
            _, number, sent_s = STAMP.unpack_from(wire.held, at)
            self.delays_s.append(time.monotonic() - sent_s)
            self.lost += number - wire.last - 1 if wire.last is not None else 0
            wire.last, wire.held = number, wire.held[at + STAMP.size :]

    async def base(self, name, place):
        upload, first = (
            await self.open(f"SOURCE {PASSWORD} {name}\r\n\r\n".encode()),
            station_frame(place) + OBSERVATIONS,
        )
        self.every(1.0, lambda n: upload.write(first + _stamp(n)))
        await self.agent(
            name,
            lambda _: m.BaseStatus(
                m.Condition("0.1.0"), "RTCM 3", {"BDS": 14, "GPS": 9}, 560, "127.0.0.1", 30
            ),
        )

    async def loco(self, name, place):
        rover, sentence = (
            await self.open(ntrip.request("GET", "AUTO", name, PASSWORD, 1), self.hear_corrections),
            gga(place),
        )
        self.every(5.0, lambda _: rover.write(sentence))
        report = LocomotiveReport(
            type="DF7C", length_m=18.8, mode=Mode.SIGNALS, speed_mps=4.0, signal=("D3", 120)
        )

        def status(n):
            moved = replace(report, middle=Position("IG", 4.0 * (n % 150), Direction.ALONG))
            return m.LocoStatus(m.Condition("0.1.0"), float(n), place, CHECKSUM, moved, 0.5)

        await self.agent(name, status)

    async def depot(self, name):
        link = await self.link(name)
        self.every(
            1.0,
            lambda n: self.ask(
                link, m.DepotStatus(m.Condition("0.1.0"), time.time(), CHECKSUM, bytes([n // 5 % 256]) * 40)
            ),
        )

    async def agent(self, name, status):
        live, files = await self.link(name), await self.link(name)
        self.every(1.0, lambda n: self.ask(live, status(n)))
        self.every(20.0, lambda _: self.ask(files, m.AskOffers()), paced=False)

    async def join(self, places):
        for start in range(0, BASES, 50):
            await asyncio.gather(*(self.base(f"B{n}", places[n]) for n in range(start, start + 50)))
        await asyncio.gather(*(self.depot(f"D{n}") for n in range(DEPOTS)))
        await asyncio.sleep(2)  # or a rover would begin on a far base and change
        for start in range(0, LOCOS, 50):
            await asyncio.gather(*(self.loco(f"L{n}", places[n]) for n in range(start, start + 50)))
        terminal = await self.link("watcher", **{"shuntguard-user": "1"})
        self.every(1.0, lambda _: self.ask(terminal, m.Look("L1")), paced=False)
        gc.freeze()
        await asyncio.sleep(SETTLING_S)

    @property
    def p99_ms(self):
        return float(np.percentile(self.delays_s, 99)) * 1000


def _stamp(number):
    return rtcm3.encode(STAMP.pack(MARK, number, time.monotonic()))


def _enrol_fleet(data):
    """200 copies of the training yard across the country, each with a depot, five bases and five locomotives."""
    outline, places = Outline.of(training_yard()), []
    with closing(Registry(data)) as registry:
        for n in range(DEPOTS):
            points = np.add(outline.points, (n // 15 * 0.7 - 8, n % 15 * -0.9))
            manifest = Manifest(
                kind="map",
                target="loco",
                version="1",
                serial=n + 1,
                size=1,
                sha256="0" * 64,
                yard=f"D{n}",
                map_checksum=CHECKSUM,
            )
            release = Release(
                Signed("{}" * 150, bytes(32), bytes(64)), manifest, (), Outline(points.tobytes(), b"")
            )
            registry.put([(f"release {n}", msgspec.msgpack.encode(release))])
            along = points[np.argsort(points[:, 1])]
            places += [Place(*along[(2 * k + 1) * len(along) // 10].tolist()) for k in range(5)]
        counts = {("base", "B"): BASES, ("loco", "L"): LOCOS, ("station", "D"): DEPOTS}
        RegistryEditor(registry).enrol(
            [
                new_device(kind, f"{c}{n}", PASSWORD)
                for (kind, c), count in counts.items()
                for n in range(count)
            ]
        )
        RegistryEditor(registry).set_user("watcher", Role.OPERATOR, PASSWORD)
    return places


def _use_of(process):
    """Its memory in MB, and its processor time."""
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return int(fields[21]) * os.sysconf("SC_PAGE_SIZE") / 1e6, (
        int(fields[11]) + int(fields[12])
    ) / os.sysconf("SC_CLK_TCK")


def _under_load(work):
    allow_many_connections()
    with tempfile.TemporaryDirectory() as folder, Processes() as processes:
        places = _enrol_fleet(Path(folder))
        load = Load(processes.centre(folder).address)

        async def run():
            await load.join(places)
            try:
                return await work(load, processes.processes["centre"])
            finally:
                for wire in load.wires:
                    wire.transport.abort()

        return asyncio.run(run())


def fleet():
    async def work(load, centre):
        load.begin()
        memory_mb, began_s = [], _use_of(centre)[1]
        for _ in range(RUN_S // 5):
            await asyncio.sleep(5)
            memory_mb.append(_use_of(centre)[0])
        load.pace, busy = 0, (_use_of(centre)[1] - began_s) / RUN_S
        await asyncio.sleep(2)
        fifth = len(memory_mb) // 5
        spread = f"median {np.median(load.delays_s) * 1000:.1f}, worst {max(load.delays_s) * 1000:.0f}"
        return [
            Figure(
                f"2,200 devices for {RUN_S} s: epochs lost",
                load.lost,
                at_most=0,
                peer=f"of {len(load.delays_s):,}",
            ),
            Figure(
                "Requests unanswered",
                max(load.asked - load.answered, 0),
                at_most=0,
                peer=f"of {load.asked:,}; {load.with_state:,} had a yard's state",
            ),
            Figure("Connections dropped", load.dropped, at_most=0, peer=f"of {len(load.wires):,}"),
            Figure("Relay delay, p99", load.p99_ms, "ms", at_most=50, peer=spread),
            Figure(
                "Peak memory: the last fifth less the second",
                max(memory_mb[-fifth:]) - max(memory_mb[fifth : 2 * fifth]),
                "MB",
                at_most=5,
                peer=f"of {max(memory_mb):.0f}",
            ),
            Figure("The centre's share of one core", 100 * busy, "%"),
        ]

    return _under_load(work)


def breaking():
    """The same fleet, with every device speaking so many times as often, until the standard's 500 ms is passed."""

    async def work(load, centre):
        figures = []
        for pace in (2, 3, 4, 5, 6, 8, 10):
            load.begin()
            load.pace, began_s, own_s = pace, _use_of(centre)[1], time.process_time()
            await asyncio.sleep(20)
            shares = (_use_of(centre)[1] - began_s) * 5, (time.process_time() - own_s) * 5
            carried = (
                f"{len(load.delays_s) / 20:,.0f} epochs a second, {load.lost} lost, {load.dropped} dropped"
            )
            carried += "; centre {:.0f}% busy, load {:.0f}%".format(*shares)
            figures.append(
                Figure(f"{pace} times the load: relay delay, p99", load.p99_ms, "ms", peer=carried)
            )
            if load.p99_ms > 500 or load.lost or load.dropped:
                break
        return figures

    return _under_load(work)


def against_str2str():
    """One source at 10 Hz and 32 clients. str2str is given its source by plain TCP, as it takes no upload."""

    async def median_ms(clients_at, source_at, source_head):
        load = Load(clients_at)
        _, source = await asyncio.open_connection(*source_at)
        source.write(source_head)
        for _ in range(32):
            await load.open(ntrip.request("GET", "B1", "L1", "secret", 1), load.hear_corrections)
        for number in range(300):
            source.write(OBSERVATIONS + _stamp(number))
            await asyncio.sleep(0.1 * random.uniform(0.9, 1.1))
        assert len(load.delays_s) > 32 * 290
        return float(np.median(load.delays_s)) * 1000

    if not shutil.which("str2str"):
        yield Figure("Against str2str", None, peer="install Debian's rtklib")
        return
    with tempfile.TemporaryDirectory() as folder, Processes() as processes:
        with closing(Registry(Path(folder))) as registry:
            RegistryEditor(registry).enrol(
                [new_device("base", "B1", "secret"), new_device("loco", "L1", "secret")]
            )
        ours, (source, caster) = processes.centre(folder).address, free_ports(2)
        processes.spawn(
            "str2str",
            ["str2str", "-in", f"tcpsvr://:{source}", "-out", f"ntripc://L1:secret@:{caster}/B1"],
            stdin=subprocess.DEVNULL,
        )
        until(lambda: is_listening(("127.0.0.1", source)))
        time.sleep(1)
        theirs_ms = asyncio.run(median_ms(("127.0.0.1", caster), ("127.0.0.1", source), b""))
        ours_ms = asyncio.run(median_ms(ours, ours, b"SOURCE secret B1\r\n\r\n"))
    yield Figure(
        "32 clients: median relay delay", ours_ms, "ms", at_most=theirs_ms, peer=f"str2str {theirs_ms:.2f} ms"
    )


def cluster():
    """Each of the six processes in turn, twice over."""
    with tempfile.TemporaryDirectory() as folder, LocalCluster(Path(folder)) as nodes:
        enrol(nodes.folder / "centre-1", base=["B1"], loco=["L1"])
        nodes.start()
        until(lambda: nodes.knows("L1"), 60)
        traffic, gaps_s = Traffic(nodes.addresses, nodes.folder), {"centre": [], "nats": []}
        with on_a_thread(traffic.run):
            until(lambda: traffic.heard_s and traffic.acknowledged)
            for name in [*nodes.programs] * 2:
                killed_s = time.monotonic()
                nodes.processes[name].kill()
                time.sleep(8)
                gaps_s[name.partition("-")[0]].append(traffic.longest_gap_s(killed_s))
                nodes.start(name)
                time.sleep(4)
            traffic.is_sending = False
            until(lambda: traffic.is_between_records, 60)
        time.sleep(5)
        for kind, gaps in gaps_s.items():
            yield Figure(
                f"kill -9 of a {kind} node, {len(gaps)} times: longest gap", max(gaps), "s", at_most=3
            )
        lost = sum(traffic.lost(nodes.folder / f"centre-{number}") for number in (1, 2, 3))
        yield Figure(
            "Acknowledged bytes that a centre lacks",
            lost,
            at_most=0,
            peer=f"of {sum(traffic.acknowledged.values()):,}",
        )
