"""How a locomotive or a terminal hears both ground hosts, and believes only the master."""

import math
from collections.abc import Mapping, Sequence
from typing import Generic, Protocol, TypeVar

from app.links.traffic import Address
from app.network.claims import Claim, Witness
from app.network.exchange import Exchange
from app.network.peer import Peer

SERVED_S = 1.0
TWO_MASTERS_S = 2.0  # ample for the old one to hear from us that it has been replaced
TO_MASTER_S, TO_STANDBY_S = 0.5, 1.0


class Claiming(Protocol):
    @property
    def claim(self) -> Claim: ...


Document = TypeVar("Document", bound=Claiming)


class Follower(Generic[Document]):
    def __init__(
        self, exchange: Exchange, key: bytes, kind: type[Document], hosts: Mapping[str, Sequence[Address]]
    ) -> None:
        self.hosts: dict[str, Peer[Document]] = {
            name: exchange.add(name, key, kind, TO_MASTER_S, addresses) for name, addresses in hosts.items()
        }
        self._rival_since_s = math.inf
        self._letters = 0
        self.master: str | None = None
        self.heard_s = -math.inf
        self.witness = Witness()

    def follow(self, now_s: float) -> Document | None:
        """The master's document, each time that it arrives. A term that has been left is never gone back to."""
        masters = sorted(
            (document.claim.term, name)
            for name, host in self.hosts.items()
            if (document := host.fresh(now_s, SERVED_S)) and document.claim.master and not host.mismatch
        )
        self._rival_since_s = min(self._rival_since_s, now_s) if len(masters) > 1 else math.inf
        term, name = masters[-1] if masters else (-1, "")
        served = term >= self.witness.term
        self.witness = Witness(max(term, self.witness.term), served)
        for known, host in self.hosts.items():
            host.period_s = TO_STANDBY_S if served and known != name else TO_MASTER_S
        if not served or now_s - self._rival_since_s > TWO_MASTERS_S:
            return None
        host = self.hosts[name]
        if (name, host.letters) == (self.master, self._letters):
            return None
        self.master, self._letters, self.heard_s = name, host.letters, host.heard_s
        return host.document

    def stranger(self, now_s: float) -> Peer[Document] | None:
        """A host of other versions, where none of ours serves."""
        others = (host for host in self.hosts.values() if host.mismatch and now_s - host.heard_s <= SERVED_S)
        return None if self.witness.served else next(others, None)
