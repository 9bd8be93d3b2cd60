"""Which of the two ground hosts is master (VSTR 8.1.1.4).

Each spell as master has a higher term than any before. A's terms are odd and B's even, so two never tie.
"""

import math
from collections.abc import Sequence

from app.network.claims import Claim, Witness

HEARTBEAT_S = 0.1
TAKEOVER_S = 0.5
LISTENING_S = 1.5  # after starting, before it concludes that there is no master
DOZED_S = 0.3
HANDOVER_S = 0.2  # the same news reaches the two hosts a moment apart


class Standby:
    def __init__(self, first: bool, term: int = 0) -> None:
        self._first = first
        self._stepped_s = self._awake_s = -math.inf
        self._started_s = self._fitter_since_s = math.inf
        self._covering = False  # the partner was master when last heard
        self.claim = Claim(term=term)

    def review(self, now_s: float, fit: bool, partner: Claim | None, witnesses: Sequence[Witness]) -> Claim:
        """`partner` is None unless it has been heard within TAKEOVER_S."""
        # A host that was itself held up has not heard silence.
        if now_s - self._stepped_s > DOZED_S:
            self._awake_s = now_s
        self._stepped_s, self._started_s = now_s, min(self._started_s, now_s)
        fitter = fit and partner is not None and not partner.fit
        self._fitter_since_s = min(self._fitter_since_s, now_s) if fitter else math.inf
        own = self.claim
        terms = [own.term, partner.term if partner else 0, *(witness.term for witness in witnesses)]
        served = [witness.term for witness in witnesses if witness.served]
        if own.master:
            rivals = [*served, partner.term] if partner and partner.master else served
            master, self._covering = all(term <= own.term for term in rivals), False
        elif partner:
            master, self._covering = self._outranks(now_s, fit, partner), partner.master
        else:
            listened = now_s - self._started_s >= LISTENING_S and not served
            master = now_s - self._awake_s >= TAKEOVER_S and (self._covering or listened)
        term = max(terms)
        if master and not (own.master and term == own.term):
            term += 1 if term % 2 != self._first else 2
        self.claim = Claim(master, term, fit)
        return self.claim

    def _outranks(self, now_s: float, fit: bool, partner: Claim) -> bool:
        if partner.master:
            return now_s - self._fitter_since_s >= HANDOVER_S
        return (fit, self._first) > (partner.fit, not self._first)
