"""Each link's quality over a period, as the hosts recorded it (VSTR 8.5.2.5)."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from app.analysis.archive import DEPOT, GROUND
from app.analysis.history import History, Progress
from app.errors import InputError
from app.network.names import locomotive_name
from app.recording.schema import LinkSample

_SUMS = """SELECT link, network, sum(heard), sum(lost), total(delay_ms), count(delay_ms), max(delay_ms),
    total(jitter_ms), count(jitter_ms) FROM links WHERE id >= ? AND id < ? AND at_s >= ? AND at_s < ? GROUP BY 1, 2"""


class Link(NamedTuple):
    receiver: str  # a ground host's letter, or a locomotive as the network names it
    sender: str  # another device, or a port
    network: int | None


@dataclass
class Sums:
    heard: int = 0
    lost: int = 0
    delays_ms: float = 0.0
    delays: int = 0
    worst_delay_ms: int = 0
    jitters_ms: float = 0.0
    jitters: int = 0

    @property
    def loss(self) -> float:
        return self.lost / (self.heard + self.lost) if self.heard else 1.0

    @property
    def delay_ms(self) -> float | None:
        return self.delays_ms / self.delays if self.delays else None

    @property
    def jitter_ms(self) -> float | None:
        return self.jitters_ms / self.jitters if self.jitters else None


def link_history(history: History, progress: Progress = lambda _: None) -> dict[Link, Sums]:
    links: dict[Link, Sums] = defaultdict(Sums)
    for done, file in enumerate(history.files):
        progress(done / len(history.files))
        record = history.archive.record(file.path)
        if record is None or file.role == DEPOT or record.table(LinkSample) is None:
            continue
        receiver = file.name if file.role == GROUND else locomotive_name(file.name)
        from_s, to_s = (time_s - record.origin_s for time_s in history.period)
        try:
            rows = record.query(_SUMS, [*record.ids_between(from_s, to_s), from_s, to_s])
        except InputError as error:
            history.archive.troubles[file.path] = str(error)
            continue
        for sender, network, heard, lost, delays_ms, delays, worst_ms, jitters_ms, jitters in rows:
            if history.locomotive is None or locomotive_name(history.locomotive) in (receiver, sender):
                sums = links[Link(receiver, sender, network)]
                sums.heard, sums.lost = sums.heard + heard, sums.lost + lost
                sums.delays_ms, sums.delays = sums.delays_ms + delays_ms, sums.delays + delays
                sums.jitters_ms, sums.jitters = sums.jitters_ms + jitters_ms, sums.jitters + jitters
                sums.worst_delay_ms = max(sums.worst_delay_ms, worst_ms or 0)
    return dict(sorted(links.items(), key=lambda item: (item[0].receiver, not item[0].network, item[0][1:])))
