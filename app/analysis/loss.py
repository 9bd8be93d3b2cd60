"""Packet loss in many captures at once, as one timeline (VSTR 8.5.2.5)."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from app.analysis.capture_files import NANO, Capture
from app.analysis.flow import Flow, Gap
from app.analysis.udp_packets import MOST_FLOWS, Datagrams, Flows

SUFFIXES = (".pcap", ".pcapng", ".cap", ".gz")
PEEK_BYTES = 1 << 16


class FlowLoss(NamedTuple):
    source: str
    destination: str
    packets: int
    copies: int
    period_ms: float | None
    gaps: Sequence[Gap]
    first_ns: int
    last_ns: int

    @property
    def lost(self) -> int:
        return sum(gap.lost for gap in self.gaps)

    @property
    def loss(self) -> float:
        return self.lost / (self.packets + self.lost)

    def plain(self) -> dict[str, Any]:
        gaps = [
            {"time": time_text(gap.time_ns), "count": gap.lost, "silence_ms": round(gap.silence_ns / 1e6, 3)}
            for gap in self.gaps
        ]
        return {
            "source": self.source,
            "destination": self.destination,
            "packets": self.packets,
            "period_ms": self.period_ms,
            "lost": self.lost,
            "gaps": gaps,
            "copies": self.copies,
        }


class Losses(NamedTuple):
    flows: list[FlowLoss]  # the worst first
    warnings: list[str]


def capture_files(paths: Sequence[Path]) -> list[Path]:
    """A folder stands for the captures in it, and a file that is named twice is read once."""
    files = (
        file
        for path in paths
        for file in (
            sorted(f for f in path.iterdir() if _is_capture(f)) or [path] if path.is_dir() else [path]
        )
    )
    return list({file.resolve(): file for file in files}.values())


def find_losses(paths: Sequence[Path], progress: Callable[[float], object] = lambda _: None) -> Losses:
    files, names, flows = capture_files(paths), Flows(), defaultdict[int, Flow](Flow)
    waiting = sorted(((_first_ns(file), Capture(file)) for file in files), key=lambda pair: pair[0])
    captures, whole, done = [capture for _, capture in waiting], sum(f.stat().st_size for f in files) or 1, 0

    def advanced(size: int) -> None:
        nonlocal done
        progress((done := done + size) / whole)

    for datagrams in _in_order([(ns, map(names.datagrams, c.frames(advanced))) for ns, c in waiting]):
        by_flow = datagrams.at(np.argsort(datagrams.flows.astype(np.int16), kind="stable"))
        edges = [0, *(np.flatnonzero(np.diff(by_flow.flows)) + 1).tolist(), len(by_flow.flows)]
        for start, end in pairwise(edges):
            flows[int(by_flow.flows[start])].add(
                by_flow.times_ns[start:end].copy(), by_flow.marks[start:end].copy()
            )
    ends = names.ends()
    found = sorted(
        (_summed(*ends[n], flow) for n, flow in flows.items()), key=lambda f: (-f.lost, -f.packets, f[:2])
    )
    warnings = [warning for capture in captures for warning in capture.warnings]
    warnings += (
        f"Frames of link type {link_type} cannot be read, and are left out"
        for link_type in names.unknown_links
    )
    if names.left_out:
        warnings.append(
            f"Only the first {MOST_FLOWS} flows are followed; {names.left_out} datagrams are left out"
        )
    return Losses(found, warnings)


def time_text(time_ns: int) -> str:
    seconds, rest_ns = divmod(time_ns, NANO)
    return f"{datetime.fromtimestamp(max(seconds, 0), UTC):%Y-%m-%dT%H:%M:%S}.{rest_ns // 1000:06}Z"


def _is_capture(path: Path) -> bool:
    """tcpdump numbers its files by adding digits to the suffix."""
    return path.is_file() and path.suffix.lower().rstrip("0123456789") in SUFFIXES


def _first_ns(path: Path) -> int:
    for frames in Capture(path).frames(lambda _: None, PEEK_BYTES):
        if len(frames.times_ns):
            return int(frames.times_ns.min())
    return 0


def _in_order(waiting: list[tuple[int, Iterator[Datagrams]]]) -> Iterator[Datagrams]:
    """A file is opened only when its time comes, so only files that overlap are in memory together."""
    reading: dict[Iterator[Datagrams], Datagrams] = {}
    while waiting or reading:
        horizon_ns = min((int(held.times_ns.max()) for held in reading.values()), default=math.inf)
        if waiting and waiting[0][0] <= horizon_ns:
            _refill(reading, waiting.pop(0)[1])
            continue
        due = []
        for file, held in list(reading.items()):
            is_due = held.times_ns <= horizon_ns
            due.append(held if is_due.all() else held.at(is_due))
            reading[file] = held.at(~is_due)
            if is_due.all():
                _refill(reading, file)
        yield Datagrams(*(np.concatenate(column) for column in zip(*due, strict=True)))


def _refill(reading: dict[Iterator[Datagrams], Datagrams], file: Iterator[Datagrams]) -> None:
    reading.pop(file, None)
    with suppress(StopIteration):
        reading[file] = next(datagrams for datagrams in file if len(datagrams.flows))


def _summed(source: str, destination: str, flow: Flow) -> FlowLoss:
    gaps = flow.finish()
    period_ms = None if flow.period_ns is None else round(flow.period_ns / 1e6, 4)
    return FlowLoss(
        source, destination, flow.packets, flow.copies, period_ms, gaps, flow.first_ns or 0, flow.last_ns
    )
