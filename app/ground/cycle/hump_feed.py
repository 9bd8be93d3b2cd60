"""The ground's end of the hump system's wires (VSTR 8.8.4): its orders in, and the locomotives' receipts out."""

import math
from collections.abc import Callable, Iterable, Mapping

from app.network.locomotive_report import LocomotiveReport
from app.protocols import hump
from app.protocols.hump import HumpOrder, Receipt
from app.supervision.faults import HUMP_FEED
from app.units import to_kmh

MOST_CRESTS = 8


class HumpFeed:
    def __init__(self, ports: Iterable[str]) -> None:
        self._readers = {port: hump.order_reader() for port in ports}
        self._latest: dict[str, tuple[float, int, HumpOrder]] = {}
        self._receipts_s = -math.inf
        self.heard_s = dict.fromkeys(self._readers, 0.0)

    @property
    def orders(self) -> list[HumpOrder]:
        return [order for _, _, order in self._latest.values()]

    def listen(self, now_s: float, received: Mapping[str, bytes]) -> None:
        for port, reader in self._readers.items():
            for sequence, order in reader.feed(received.get(port, b"")):
                self.heard_s[port], last = now_s, self._latest.get(order.signal)
                # The second wire's copy is not news, and a sender that is stuck on one frame has failed.
                ahead = (sequence - last[1]) % 0x100 if last else 1
                restarted = last is not None and now_s - last[0] > HUMP_FEED.silence_s
                if ahead and (ahead < 0x80 or restarted) and (last or len(self._latest) < MOST_CRESTS):
                    self._latest[order.signal] = now_s, sequence, order
        for signal, (heard_s, sequence, order) in self._latest.items():
            if now_s - heard_s > HUMP_FEED.silence_s and order.locomotive:
                self._latest[signal] = heard_s, sequence, HumpOrder(serial=0, signal=signal, locomotive="")

    def order_for(self, locomotive: str) -> HumpOrder | None:
        """Two crests that both claim one locomotive cannot both be right."""
        its = [order for order in self.orders if locomotive and order.locomotive == locomotive]
        return its[0] if len(its) == 1 else None

    def receipts(self, now_s: float, report_of: Callable[[str], LocomotiveReport | None]) -> bytes:
        """Each period, from every commanded locomotive that holds an order (VSTR 7.4.6.8)."""
        if now_s - self._receipts_s < hump.PERIOD_S - 0.01:
            return b""
        self._receipts_s, frames = now_s, b""
        for number in (order.locomotive for order in self.orders if order.locomotive):
            report = report_of(number)
            if report and report.driving and report.driving.hump_serial is not None:
                receipt = Receipt(
                    serial=report.driving.hump_serial,
                    locomotive=number,
                    mode=report.driving.mode,
                    obeying=report.driving.obeying,
                    speed_kmh=None if report.speed_mps is None else to_kmh(report.speed_mps),
                    crest_m=report.driving.crest_m,
                )
                frames += hump.encode_receipt(receipt)
        return frames

    def dead(self, now_s: float) -> list[str]:
        return [port for port, heard_s in self.heard_s.items() if now_s - heard_s > HUMP_FEED.silence_s]
