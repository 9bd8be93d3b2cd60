"""A ground host's link to the other one: their ledgers, their audit trails, and each other's state."""

from msgspec.structs import replace

from app.ground.cycle.standby import HEARTBEAT_S, LISTENING_S, TAKEOVER_S
from app.ground.office.ledger import Ledger
from app.ground.office.office import Office
from app.ground.office.view import HostState
from app.ground.program.audit_join import AuditJoin
from app.ground.program.config import GroundConfig
from app.ground.program.documents import ToPartner
from app.ground.program.locomotives import dead_networks
from app.network.claims import Claim
from app.network.exchange import Exchange
from app.service.link_config import addresses


class Partner:
    """A host that has none behaves as one whose partner is silent, but for the alarm."""

    def __init__(self, exchange: Exchange, config: GroundConfig, key: bytes) -> None:
        self._networks = exchange.networks
        self._compared: tuple[Ledger, Ledger, bool, bool] | None = None
        self.name = "B" if config.name == "A" else "A"
        places = addresses(config.partner or ())
        self.peer = exchange.add(self.name, key, ToPartner, HEARTBEAT_S, places) if places else None
        self.audit: AuditJoin | None = None

    @property
    def is_unheard(self) -> bool:
        """Since we started."""
        return self.peer is not None and self._compared is None

    def claim(self, now_s: float) -> Claim | None:
        heard = self._heard(now_s, TAKEOVER_S)
        return heard.claim if heard and heard.candidate else None

    def compare(self, now_s: float, time_s: int, office: Office, leads: bool) -> None:
        if (heard := self._heard(now_s, TAKEOVER_S)) is None:
            return
        follows = heard.claim.master and not leads
        if self._compared != (heard.ledger, office.ledger, follows, leads):
            office.compare(time_s, heard.ledger, time_s - heard.time_s if heard.time_s else 0, follows, leads)
        self._compared = heard.ledger, office.ledger, follows, leads
        if self.audit:
            self.audit.heard = heard.audit

    def tell(self, word: ToPartner) -> None:
        if self.peer:
            self.peer.publish(replace(word, audit=self.audit.offer) if self.audit else word)

    def safe_revision(self, now_s: float, own: Ledger) -> int:
        """It waits longer than a takeover takes, so a master that has been cut off is replaced before it answers."""
        heard = self._heard(now_s, LISTENING_S)
        if heard is None or not heard.candidate:
            return own.revision
        return heard.ledger.revision if own.includes(heard.ledger) and heard.ledger.term == own.term else 0

    def stored_revision(self, now_s: float, own: Ledger) -> int:
        heard = self._heard(now_s, LISTENING_S)
        return heard.stored if heard and self.safe_revision(now_s, own) and heard.candidate else 0

    def states(self, now_s: float) -> list[HostState]:
        """Its own, if there is a partner."""
        heard = self._heard(now_s, LISTENING_S)
        if self.peer and heard and heard.candidate and heard.health:
            return [replace(heard.health, dead_networks=dead_networks(self.peer, self._networks, now_s))]
        return [HostState(name=self.name, role="down")] if self.peer else []

    def _heard(self, now_s: float, within_s: float) -> ToPartner | None:
        return self.peer.fresh(now_s, within_s) if self.peer else None
