"""Whatever befalls a site, in any order, no restriction is lost (safety rule 12)."""

import shutil
import sys
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple
from unittest import mock

from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)
from msgspec.structs import replace

from app.errors import InputError
from app.files.state import load_kept
from app.ground.office.ledger import Ledger
from app.ground.office.requests import Lift, SetLimit, SetStop
from app.ground.office.stamps import with_seen
from app.network.names import CONSOLE
from app.onboard.program.memory import Memory
from app.plans.roads import Roads
from app.protocols.lamp import EMERGENCY_BASE, UNLOCK_BASE
from app.supervision.ladder import Level
from app.supervision.targets import Kind
from tests.site.disk_site import CABS, HOSTS, DiskSite
from tests.surveys import surveyed

MACHINES = (*HOSTS, *CABS)
LIMIT_M, NEAR_M = 40, 2.0
STEPS = 10
COUNTS = Counter()

machines, cabs = st.sampled_from(MACHINES), st.sampled_from(CABS)
roads = st.sampled_from(["IG", "3G"])
pauses = st.sampled_from([0.02, 0.3, 0.8, 2.2])
afterwards = st.one_of(
    st.tuples(pauses, st.just("_restrict"), st.just("stop"), roads, st.sampled_from([60, 300, 480])),
    st.tuples(pauses, st.just("_restrict"), st.just("limit"), roads, st.sampled_from([60, 300])),
    st.tuples(pauses, st.just("_lift"), st.integers(0, 3)),
    st.tuples(pauses, st.just("_press_a_handset"), cabs, st.integers(1, 2)),
    st.tuples(pauses, st.none()),
)
maps = st.sampled_from(["renumbered", "slipped", "resurveyed", "first"])
PARTITIONS = [
    [("A", "B")],
    [("A", "B"), ("A", CONSOLE), *(("A", cab) for cab in CABS)],
    [("A", "B"), ("B", CONSOLE), *(("B", cab) for cab in CABS)],
    [("A", "B"), ("B", CONSOLE), *(("A", cab) for cab in CABS)],
    [(host, cab) for host in HOSTS for cab in CABS],
    [(host, CABS[0]) for host in HOSTS],
    [],
]


class Set(NamedTuple):
    """A restriction, as the person who gave it means it."""

    kind: str
    road: str = ""
    at_m: float = 0.0
    number: str = ""
    handset: int = 0


class History(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self._folder, self._no_waiting = Path(mkdtemp()), mock.patch("os.fsync")
        self._no_waiting.start()
        self.site = DiskSite(self._folder, surveyed("first"))
        self.given, self.asked_to_lift, self.lifted = {}, set(), set()
        self.heard = {cab: set() for cab in CABS}
        self.images, self.has_lost_files = {}, False

    @property
    def in_force(self):
        return {serial: one for serial, one in self.given.items() if serial not in self.asked_to_lift}

    @initialize(off=st.sets(machines, max_size=3), then=afterwards)
    def switch_on(self, off, then):
        self.site.start(*MACHINES, CONSOLE).wait(1.2)
        for name in sorted(off):
            self._kill(name)
        self.site.wait(0.7)
        self._go_on(then)

    @rule(then=afterwards)
    def work(self, then):
        self._go_on(then)

    @rule(name=machines, then=afterwards)
    def kill_or_start(self, name, then):
        self._kill(name) if name in self.site.processes else self.site.start(name)
        COUNTS["kills and starts"] += 1
        self._go_on(then)

    @rule(back=st.sets(machines, min_size=1), then=afterwards)
    def cut_the_power(self, back, then):
        for name in MACHINES:
            self._kill(name)
        self.site.start(*sorted(back))
        COUNTS["power cuts"] += 1
        self._go_on(then)

    @rule(then=afterwards)
    def boot_the_host_that_was_off_alone(self, then):
        off = [name for name in HOSTS if name not in self.site.processes]
        for name in HOSTS:
            self._kill(name)
        self.site.start(*off[:1] or ["B"])
        COUNTS["stale boots"] += 1
        self._wait(1.6)
        self._go_on(then)

    @rule(cut=st.sampled_from(PARTITIONS), then=afterwards)
    def partition(self, cut, then):
        self.site.cut_between = set(map(frozenset, cut))
        COUNTS["partitions"] += 1
        self._go_on(then)

    @rule(
        name=machines,
        how=st.sampled_from(["deleted", "cut short", "one digit", "old"]),
        backup_too=st.booleans(),
        then=afterwards,
    )
    def spoil_a_file(self, name, how, backup_too, then):
        """Never the last copy of a restriction, which nothing could bring back."""
        self._kill(name)
        disk, for_good = (
            self.site.disks[name],
            backup_too or how == "old" or not self._is_sound(name, copy=True),
        )
        others = set().union(*(self._on_disk(other) for other in MACHINES if other != name))
        if disk.path.exists() and not (for_good and self.in_force.keys() - others):
            for path in (disk.path, disk.copy) if backup_too else (disk.path,):
                self._spoil(path, how, self.images[name])
            self.has_lost_files |= for_good
            self.heard |= {name: set()} if name in CABS and for_good else {}
            COUNTS["spoilt files"] += 1
        self.site.start(name)
        self._go_on(then)

    @rule(name=machines)
    def fill_or_clear_a_disk(self, name):
        self.site.disks[name].is_full ^= True
        COUNTS["full disks"] += 1

    @rule(name=machines, by_s=st.sampled_from([-86_400 * 3650, -3600, -3, 90, 86_400 * 400]), then=afterwards)
    def step_a_clock(self, name, by_s, then):
        self.site.clocks_s[name] = by_s
        COUNTS["clock steps"] += 1
        self._go_on(then)

    @rule(new=maps, names=st.one_of(st.just(MACHINES), st.sets(machines, min_size=1)), then=afterwards)
    def update_the_map(self, new, names, then):
        self._install(new, [*sorted(names), *[CONSOLE] * ("A" in names)])
        COUNTS["map updates"] += 1
        self._go_on(then)

    @invariant()
    def each_cab_enforces_what_it_has_heard(self):
        for cab in CABS:
            if cab in self.site.processes and (unit := self.site[cab]).outputs:
                for serial in self.heard[cab] & self.in_force.keys():
                    assert _enforces(unit, self.given[serial]), f"{cab} has lost {self.given[serial]}"
                    COUNTS["checks in a cab"] += 1

    def teardown(self):
        try:
            if self.site.now_s and not self._has_failed():
                self._mend_and_look()
        finally:
            self._no_waiting.stop()
            shutil.rmtree(self._folder)

    def _has_failed(self):
        return sys.exc_info()[0] is not None

    def _mend_and_look(self):
        site = self.site
        site.cut_between = set()
        for disk in site.disks.values():
            disk.is_full = False
        station = site.maps["A"]
        self._install(None, [name for name in site.maps if site.maps[name] is not station], station)
        site.start(*(name for name in MACHINES if name not in site.processes))
        until_s, looks = site.now_s + 8, [self._still_wrong()]
        while (len(looks) < 2 or any(looks[-2:])) and site.now_s < until_s:  # right, and staying so
            self._wait(0.6)
            looks.append(self._still_wrong())
        assert not any(looks[-2:]), looks[-1] or looks[-2]
        COUNTS["histories"] += 1

    def _still_wrong(self):
        site, view = self.site, self.site.office
        if not (view and all(site[cab].outputs and site[cab].ground.follower.witness.served for cab in CABS)):
            return "the site has not come together again"
        if not site["A"].office.ledger.includes(site["B"].office.ledger) and not site[
            "B"
        ].office.ledger.includes(site["A"].office.ledger):
            return "the two ledgers differ"
        listed = {one.serial for one in (*view.stops, *view.limits, *view.shunter_stops)}
        for serial, one in self.in_force.items():
            if serial not in listed:
                return f"the terminal lacks {one}"
            if not all(_enforces(site[cab], one) for cab in ([one.number] if one.number else CABS)):
                return f"a cab lacks {one}"
        held = listed.union(*(_held(site[cab]) for cab in CABS))
        if not self.has_lost_files and self.lifted & held:
            return "a restriction that was lifted has come back"
        return None

    def _go_on(self, then):
        """People go on working after whatever has happened."""
        pause_s, act, *details = then
        self._wait(pause_s)
        if act:
            getattr(self, act)(*details)
            self._note_what_is_heard()

    def _restrict(self, kind, road, at_m):
        if not self.site.office:
            return
        reason = str(self.site.now_s)
        request = (
            SetStop(road, at_m, reason)
            if kind == "stop"
            else SetLimit(road, 10, (at_m, at_m + LIMIT_M), reason)
        )
        if self.site.ask(request).outcome == "done":
            for one in (*self.site.office.stops, *self.site.office.limits):
                self.given |= {one.serial: Set(kind, road, at_m)} if one.reason == reason else {}
            COUNTS["restrictions"] += 1

    def _lift(self, index):
        if not (self.site.office and self.in_force):
            return
        serial = list(self.in_force)[index % len(self.in_force)]
        self.asked_to_lift.add(serial)
        if self.site.ask(Lift(serial)).outcome == "done":
            self.lifted |= {serial} if self.given[serial].kind != "shunter" else set()
            COUNTS["liftings"] += 1

    def _press_a_handset(self, cab, handset):
        """Its emergency stop, or its unlock if that stands."""
        if cab not in self.site.processes:
            return
        stop = Set("shunter", number=cab, handset=handset)
        standing = {serial for serial, one in self.in_force.items() if one == stop}
        self.asked_to_lift |= standing
        self.site.signal(cab, (UNLOCK_BASE if standing else EMERGENCY_BASE) + handset).wait(0.25)
        for held in self.site[cab].host.duty.restrictions.held.shunter_stops:
            self.given |= {held.serial: stop} if held.handset == handset else {}
        COUNTS["emergency stops"] += not standing

    def _wait(self, seconds):
        self.site.wait(seconds)
        self._note_what_is_heard()

    def _note_what_is_heard(self):
        for cab in CABS:
            self.heard[cab] |= _held(self.site[cab]) if cab in self.site.processes else set()

    def _kill(self, name):
        """What had not reached its disk was never confirmed, and so was not heard."""
        site = self.site
        if name not in site.processes:
            return
        unit = site[name]
        site.kill(name)
        if name in CABS:
            confirmed = unit.ground.report.compliance.protections if unit.ground.report else ()
            self.heard[name] &= {*confirmed, *self._on_disk(name)}
            stored = set().union(*map(self._on_disk, MACHINES))
            self.given = {s: one for s, one in self.given.items() if one.number != name or s in stored}
        if name in MACHINES and site.disks[name].path.exists():
            self.images.setdefault(name, site.disks[name].path.read_bytes())

    def _install(self, new, names, station=None):
        for name in names:
            was_on = name in self.site.processes
            self._kill(name)
            self.site.maps[name] = station or surveyed(new)
            self.site.start(*[name] * was_on)

    def _is_sound(self, name, copy=False):
        return self._read(name, copy) is not None

    def _read(self, name, copy):
        disk = self.site.disks[name]
        try:
            return load_kept(disk.copy if copy else disk.path, Memory if name in CABS else Ledger, 99)
        except InputError:
            return None

    def _on_disk(self, name):
        stored = self._read(name, copy=False) or self._read(name, copy=True)
        lists = stored.orders if stored and name in CABS else stored
        return {one.serial for one in (*lists.stops, *lists.limits, *lists.shunter_stops)} if lists else set()

    def _spoil(self, path, how, old):
        data = path.read_bytes() if path.exists() else b""
        if how == "deleted":
            path.unlink(missing_ok=True)
        else:
            spoilt = {
                "cut short": data[: len(data) // 2],
                "one digit": data.replace(b"0", b"7", 1),
                "old": old,
            }
            path.write_bytes(spoilt[how])


def _held(unit):
    held = unit.host.duty.restrictions.held
    return {one.serial for one in (*held.stops, *held.limits, *held.shunter_stops)}


def _enforces(unit, one):
    """By what supervision has laid on the rails of that road, on the map that the cab has."""
    if one.kind == "shunter":
        return (
            unit.outputs.verdict.level is Level.EMERGENCY and one.handset in unit.outputs.emergency_handsets
        )
    station, landmarks = unit.host.station, unit.host.supervisor._way_finder._landmarks
    road = Roads(station).find(one.road)
    if one.kind == "stop":
        places = [road.position(one.at_m, sense) for sense in (1, -1)]
        return all(
            any(
                s.kind is Kind.PROTECTION and abs(s.at_m - station.run_m(p)) <= NEAR_M
                for s in landmarks.stops[p.leg]
            )
            for p in places
        )
    places = [road.position(one.at_m + NEAR_M), road.position(one.at_m + LIMIT_M - NEAR_M)]
    return all(
        any(
            z.kind is Kind.TEMPORARY_LIMIT and z.from_m <= station.run_m(p) <= z.to_m
            for z in landmarks.zones[p.leg]
        )
        for p in places
    )


def run_histories(number, first_seed):
    """Raises for the first that fails, unshrunk. Returns how often each thing happened."""
    COUNTS.clear()
    chosen = settings(
        max_examples=number,
        stateful_step_count=STEPS,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(seed(first_seed)(type("History", (History,), {})), settings=chosen)
    return +COUNTS


@contextmanager
def without_the_merge():
    """The hosts choose one of their two ledgers instead."""

    def choose(own, other, time_s):
        chosen = other if other.is_newer_than(own) else own
        return replace(
            chosen, seen=with_seen(own.seen, other.seen), revision=max(own.revision, other.revision)
        )

    with mock.patch("app.ground.office.ledger_copy.merged", choose):
        yield
