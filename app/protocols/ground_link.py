"""What the ground host tells a locomotive, one MessagePack datagram at a time."""

import msgspec

from app.files.decoding import UNDECODABLE
from app.protocols.hump import HumpOrder
from app.protocols.mirror import MAX_DOCUMENT
from app.protocols.neighbours import Neighbour
from app.protocols.orders import Orders
from app.station.features import StandingWagons

VERSION = 1
PERIOD_S = 0.5
MAX_DATAGRAM = MAX_DOCUMENT  # whatever the sealed link has carried reaches the host


class YardReport(msgspec.Struct, frozen=True, kw_only=True):
    version: int = VERSION
    sequence: int
    map_checksum: str
    state: bytes | None  # in the map's code table; None while the interlocking is silent
    standing_wagons: tuple[StandingWagons, ...] = ()
    compatible: bool = True  # whether the ground's program and protocol go with the locomotive's
    orders: Orders | None = None  # None where there is no duty officer
    hump: HumpOrder | None = None  # for this locomotive
    neighbours: tuple[Neighbour, ...] = ()


_DECODER = msgspec.msgpack.Decoder(YardReport)


def encode(report: YardReport) -> bytes:
    return msgspec.msgpack.encode(report)


def decode(datagram: bytes) -> YardReport | None:
    if len(datagram) > MAX_DATAGRAM:
        return None
    try:
        report = _DECODER.decode(datagram)
    except UNDECODABLE:
        return None
    return report if report.version == VERSION else None
