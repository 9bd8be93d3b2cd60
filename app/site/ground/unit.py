"""A ground host among its wires: it hears the yard, agrees with its partner who is master, and tells the cabs."""

import logging
from collections.abc import Callable, Iterator
from datetime import UTC, datetime

from msgspec.structs import replace

from app.hosts.commands import RunSelfTest
from app.hosts.findings import Finding
from app.hosts.network.exchange import NETWORKS, Exchange
from app.hosts.network.follower import SERVED_S, TO_STANDBY_S
from app.hosts.network.standby import HEARTBEAT_S, TAKEOVER_S, Claim, Standby
from app.hosts.network.versions import Versions
from app.hosts.office.ledger import Ledger
from app.hosts.yard_feed import YardFeeds
from app.links.traffic import Traffic
from app.phrases import phrase
from app.site.attendant import Attendant
from app.site.config import GroundConfig, addresses
from app.site.documents import CHECK, FromLocomotive, ToLocomotive, ToPartner, locomotive_name
from app.site.keeper import Machine
from app.site.keys import load_key
from app.site.self_test import common
from app.site.self_test.ground_test import GroundTest
from app.station.station import Station
from app.supervision.faults import GROUND_LINK

REPEAT_S = GROUND_LINK.period_s / 4  # so that a lossy network still brings a report in every period

log = logging.getLogger(__name__)


class GroundUnit:
    def __init__(
        self,
        station: Station,
        config: GroundConfig,
        ledger: Ledger,
        life: bytes,
        machine: Callable[[], Machine],
        in_depot: bool = False,
    ) -> None:
        """`in_depot` it serves a test alone, and never becomes master."""
        self._station, self._machine, self._in_depot = station, machine, in_depot
        self.feeds = YardFeeds(station, {source: list(lines) for source, lines in config.sources.items()})
        self.exchange = Exchange(config.name, Versions.of(station), life, NETWORKS[: len(config.networks)])
        key, self._partner_name = load_key(config.key), "B" if config.name == "A" else "A"
        self._partner = (
            self.exchange.add(self._partner_name, key, ToPartner, HEARTBEAT_S, addresses(config.partner))
            if config.partner
            else None
        )
        self.locomotives = {
            one.number: self.exchange.add(
                locomotive_name(one.number), load_key(one.key), FromLocomotive, REPEAT_S
            )
            for one in config.locomotives
        }
        self._checker = Attendant(self.exchange, CHECK, key)
        self._test = GroundTest(self.feeds, self._findings)
        self._standby = Standby(config.name == "A", ledger.term)
        self._had_yard = False
        self.claim = Claim(term=ledger.term)
        self.ledger = ledger
        self.keep: Callable[[Ledger], None] = lambda _: None

    @property
    def due_s(self) -> float:
        return self.exchange.due_s

    def step(self, now_s: float, traffic: Traffic) -> Traffic:
        self.feeds.listen(now_s, traffic.serial)
        self.exchange.receive(now_s, traffic.datagrams)
        if any(isinstance(command, RunSelfTest) for command in self._checker.commands()):
            self._test.start(now_s)
        self._test.step(now_s, traffic)
        self._checker.show(None, self._test.report)
        if not self._in_depot:
            self._elect(now_s)
            self._publish()
        elif self._partner:
            self._partner.publish(ToPartner(self.claim, self.ledger, candidate=False))
        return Traffic(datagrams=self.exchange.send(now_s))

    def amend(self, ledger: Ledger) -> None:
        """Only the master may."""
        self._adopt(replace(ledger, term=self.claim.term, revision=self.ledger.revision + 1))

    def _adopt(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.keep(ledger)

    def _elect(self, now_s: float) -> None:
        partner = self._partner.fresh(now_s, TAKEOVER_S) if self._partner else None
        if partner and partner.ledger.is_newer_than(self.ledger):
            self._adopt(partner.ledger)
        heard = (peer.fresh(now_s, SERVED_S + TO_STANDBY_S) for peer in self.locomotives.values())
        before = self.claim
        self.claim = self._standby.review(
            now_s,
            self.feeds.is_prompt(now_s),
            partner.claim if partner and partner.candidate else None,
            [document.witness for document in heard if document],
        )
        if self.claim.master != before.master:
            log.warning("now %s, in term %d", "master" if self.claim.master else "standby", self.claim.term)
        if self._had_yard != (self.feeds.block is not None):
            self._had_yard = not self._had_yard
            log.warning("the yard's state is %s", "known" if self._had_yard else "lost")

    def _publish(self) -> None:
        claim = self.claim
        if self._partner:
            self._partner.publish(ToPartner(claim, self.ledger))
        bare = ToLocomotive(claim)
        whole = ToLocomotive(claim, self.feeds.block, self.ledger.standing) if claim.master else bare
        for peer in self.locomotives.values():
            peer.period_s = REPEAT_S if claim.master else SERVED_S
            if peer.versions:  # until it has given them, it is told nothing
                peer.publish(bare if peer.mismatch else whole)

    def _findings(self, now_s: float, since_s: float) -> Iterator[Finding]:
        yield common.map_finding(self._station)
        if partner := self._partner:
            yield from common.link_findings(self._partner_name, partner, self.exchange.networks, since_s)
            if partner.versions:
                item = phrase("Versions of ground host {}", self._partner_name)
                yield common.versions_finding(item, self.exchange.versions, partner.versions)
        times_s = []
        for number, peer in self.locomotives.items():
            if peer.versions and peer.heard_s >= since_s:
                item = phrase("Versions of locomotive {}", number)
                yield common.versions_finding(item, self.exchange.versions, peer.versions)
                if peer.document and peer.document.report and peer.document.report.satellite_time_s:
                    times_s.append(peer.document.report.satellite_time_s + now_s - peer.heard_s)
        machine = self._machine()
        yield common.disk_finding(machine)
        yield common.clock_finding(machine, datetime.fromtimestamp(max(times_s), UTC) if times_s else None)
