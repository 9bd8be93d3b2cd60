"""The maintenance support service under load, a year's trend, and how well drifts are found."""

import gc
import re
import tempfile
import time
from contextlib import closing
from datetime import UTC, datetime
from itertools import count, cycle, islice
from pathlib import Path
from statistics import median

import numpy as np

from app.links.port_set import PortSet
from app.links.traffic import Traffic
from app.links.udp import is_free
from app.mss import schema
from app.mss.drift import DAY_S
from app.mss.program.config import load_mss
from app.mss.store import Retention, Store
from app.mss.store_reader import open_reader
from app.mss.working_states import Working
from app.recording.database import Keyring
from app.service.loop import Service
from app.service.record_keys import keyring_for
from app.simulation.peers.unit import Peers
from app.site.launcher import own_command
from app.station.yard_state import decode_state, state_size
from tests.benchmarks.figure import Figure, seconds
from tests.mss import past
from tests.site.live import LiveSite
from tests.support import training_yard

PEERS, RUN_S, MONTHS = 200, 120, 1000


class Stopwatch:
    """Stands between the peers and their sockets, and times each reply."""

    def __init__(self, peers):
        self.peers, self.sending, self.sent = peers, True, dict.fromkeys(peers.players, 0)
        self.waiting, self.replies_s = {}, []

    @property
    def due_s(self):
        return self.peers.due_s if self.sending else np.inf

    def step(self, now_s, traffic):
        for name, _, data in traffic.datagrams:
            if began_s := self.waiting.pop((name, data[10:14]), None):
                self.replies_s.append(time.perf_counter() - began_s)
        sent = self.peers.step(now_s, traffic) if self.sending else Traffic()
        for name, _, data in sent.datagrams:
            self.sent[name] += 1
            player = self.peers.players[name]
            if player.peer.chapter.replies:
                sn = player.peer.chapter.decode(data, player.vendor).sn
                self.waiting[name, sn.to_bytes(4, "big")] = time.perf_counter()
        return sent


def _multiply_peers(path):
    """The site's nine kinds over and over, each on a port of its own."""
    text = path.read_text(encoding="utf-8")
    head, *tables = re.split(r"(?m)^(?=\[\[peers\]\])", text)
    ports, copies = (port for port in count(31_000) if is_free(("127.0.0.1", port))), []
    for n, table in enumerate(islice(cycle(t for t in tables if "shuntguard" not in t), PEERS)):
        table = re.sub(r'(?m)^name = "(.*)"', rf'name = "\1 {n}"', table, count=1)
        table = re.sub(r"(?m)^address = .*", f'address = ["127.0.0.1:{next(ports)}"]', table)
        named = r'(?m)^    \{ (?:name = "([^"]*)", )?(section|turnout|signal) = "([^"]*)"'
        copies.append(re.sub(named, rf'    {{ name = "{n} \1\3", \2 = "\3"', table))
    path.write_text(head + "".join(copies), encoding="utf-8")


def peers():
    with tempfile.TemporaryDirectory() as folder, LiveSite(Path(folder) / "site") as site:
        _multiply_peers(path := site.folder / "mss.toml")
        config, station = load_mss(path)
        site.spawn("mss", [*own_command(), "mss", "--config", path])
        site.until(lambda: "listening" in site.log("mss"))
        yard = decode_state(station, b"\x55" * state_size(station))
        watch = Stopwatch(Peers(station, config, lambda: yard, datetime.now(UTC)))
        service = Service(watch, PortSet({}, watch.peers.sockets))
        gc.freeze()
        with service.at_close:
            while service.now_s < RUN_S + 3:
                watch.sending = service.now_s < RUN_S
                service.turn()
        with open_reader(config.data / schema.FILE, keyring_for([site.folder])) as logbook:
            views = logbook.last_snapshot().peers
    counted = sum(part.value for view in views for part in view.parts if str(part.name) == "Frames")
    sent, replies_ms = sum(watch.sent.values()), np.array(watch.replies_s) * 1000
    yield Figure(
        f"{len(views)} peers for {RUN_S} s: frames lost", sent - counted, at_most=0, peer=f"of {sent:,}"
    )
    yield Figure("Replies that never came", len(watch.waiting), at_most=0, peer=f"of {len(replies_ms):,}")
    spread = f"median {np.median(replies_ms):.1f}, worst {replies_ms.max():.0f}"
    yield Figure("A reply, p99", np.percentile(replies_ms, 99), "ms", at_most=20, peer=spread)


def trend():
    """A reading every second for a year, in an encrypted file, from the click to the painted plot."""
    from ui.application import start
    from ui.equipment.source import Source
    from ui.equipment.trends_page import TrendsPage

    key, start_s = bytes(range(32)), datetime(2025, 1, 1, tzinfo=UTC).timestamp()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / schema.FILE
        with closing(Store(path, key, training_yard(), [past.track()], Retention())) as store:
            for fifth in range(73):
                samples = past.samples(5, fifth, every_s=1, start_s=start_s + 5 * fifth * DAY_S)
                if fifth == 40:
                    samples["tenths"][np.flatnonzero(samples["state"] == Working.FREE)[12_345]] = 31
                with store.connection:
                    store.add_samples("IG", samples)
        start("en", offscreen=True)
        page = TrendsPage(Source(path, Keyring([key])))
        page.resize(1600, 900)
        page.show()
        page.open()
        page.job.wait()

        def choose(span):
            page.span.buttons[span].click()
            page.job.wait()
            page.grab()

        yield Figure(
            "A year's trend, of 31,536,000 readings", seconds(lambda: choose("year")), "s", at_most=1
        )
        yield Figure(
            "The least that it draws when free",
            page.plot.ranges[Working.FREE].getData()[1].min(),
            "V",
            at_most=3.1,
            peer="one reading was 3.1",
        )
        yield Figure("A month's", seconds(lambda: choose("month")), "s", at_most=1)
        yield Figure("A day's", seconds(lambda: choose("day")), "s", at_most=1)
        yield Figure("One voltage's day on disk", path.stat().st_size / 365 / 1000, "kB")
        page.close()


def drift():
    """Each month begins on another day of the year, and is looked at every six hours."""

    def start_s(seed):
        return past.START_S + seed * 37 % 365 * DAY_S

    seeds = range(1000, 1000 + MONTHS)
    false = sum(
        past.first_warning_day(past.samples(58, s, start_s=start_s(s)), 28, 6) is not None for s in seeds
    )
    yield Figure(f"Healthy months with a warning, of {MONTHS:,}", false, at_most=MONTHS / 100)
    for fall in (0.05, 0.15, 0.5):
        leads = []
        for seed in seeds[:100]:
            samples = past.samples(28 + round(8 / fall), seed, fall, 28, start_s=start_s(seed))
            low = samples[(samples["state"] == Working.FREE) & (samples["tenths"] < 150)]
            day = past.first_warning_day(samples, 28, 12)
            leads.append(-1 if day is None else (low["time_s"][0] - start_s(seed)) / DAY_S - day)
        name, usual = (
            f"Falls of {fall} V a day warned of in time, of 100",
            f"median {median(leads):.0f} days ahead",
        )
        yield Figure(name, sum(lead > 0 for lead in leads), at_least=90, peer=usual)
