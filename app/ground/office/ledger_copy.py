"""One host's copy of the ledger: how it is changed, and kept in step with its clock, its map and its partner."""

from collections.abc import Callable

from msgspec.structs import replace

from app.ground.office.ledger import Ledger
from app.ground.office.merge import merged
from app.ground.office.new_map import carried, with_extract
from app.ground.office.plan_requests import with_inbox_in_limits
from app.ground.office.size_limits import with_short_history
from app.ground.office.stamps import stamped
from app.ground.office.time_limits import after_a_start, shifted
from app.phrases import phrase
from app.station.station import Station


class LedgerCopy:
    def __init__(self, station: Station, ledger: Ledger, life: int = 0) -> None:
        self._station, self._life = station, life
        self._time_s = ledger.time_s
        self.ledger = carried(ledger, station, ledger.time_s)
        self.term = 0
        self.keep: Callable[[Ledger], None] = lambda _: None

    def adopt(self, ledger: Ledger) -> None:
        """As it is, with no new revision."""
        self.ledger = ledger
        self.keep(ledger)

    def amend(self, ledger: Ledger, decided: bool = False) -> None:
        if ledger is not self.ledger:
            self._sign(self.ledger, replace(ledger, decisions=ledger.decisions + decided))

    def start(self, time_s: int) -> None:
        """Before anything else. One that no host has signed is signed now, so that the partner takes it in."""
        self._time_s, ledger = time_s, after_a_start(self.ledger, time_s)
        if ledger.author:
            self.adopt(ledger)
        else:
            self._sign(ledger, with_inbox_in_limits(ledger, time_s))

    def follow_clock(self, stepped_s: int) -> None:
        if (ledger := shifted(self.ledger, stepped_s)) is not self.ledger:
            self.adopt(ledger)

    def compare(self, time_s: int, partners: Ledger, behind_s: int, follows: bool, leads: bool) -> None:
        """Takes in the ledger of a partner whose clock is `behind_s` behind. Only a master, which `leads`, merges.

        A standby that `follows` a master takes its time limits too.
        """
        own, self._time_s = self.ledger, time_s
        if own.includes(partners) and not (follows and partners.includes(own)):
            return
        if partners.includes(own):
            self.adopt(carried(shifted(partners, behind_s), self._station, time_s))
        elif leads:
            self._merge(time_s, shifted(partners, behind_s))

    def restore(self, time_s: int, backup: Ledger) -> None:
        """From a backup that is newer than the ledger was, or whose disk came after the start."""
        text = phrase(
            "The backup held changes that the ledger lacked, and has been merged. Check what is in force."
        )
        if not self.ledger.includes(backup):
            self._merge(time_s, after_a_start(backup, time_s))
            self.amend(self.ledger.with_check(time_s, text))

    def _merge(self, time_s: int, other: Ledger) -> None:
        self._time_s, theirs = time_s, carried(other, self._station, time_s)
        joined = with_extract(merged(self.ledger, theirs, time_s), self._station, theirs.extract)
        self._sign(joined, with_inbox_in_limits(joined, time_s))

    def _sign(self, before: Ledger, after: Ledger) -> None:
        after = replace(after, term=max(self.term, after.term), time_s=self._time_s)
        if _placed(after) != _placed(before):
            after = with_extract(after, self._station)
        self.adopt(stamped(before, with_short_history(after), self._life))


def _placed(ledger: Ledger) -> tuple[object, ...]:
    return ledger.limits, ledger.stops, ledger.standing, ledger.postings, ledger.inbox
