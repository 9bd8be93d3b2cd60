"""Finds the UDP datagrams among captured frames, and the flow of each, many thousands at a time."""

from ipaddress import ip_address
from typing import NamedTuple

import numpy as np

from app.analysis.capture_files import Frames, Numbers, field

MOST_FLOWS = 4096
IPV4, IPV6, UDP = 0x0800, 0x86DD, 17
VLAN_TAGS, MOST_TAGS = (0x8100, 0x88A8, 0x9100), 3
V6_OPTIONS, V6_FRAGMENT, MOST_V6_HEADERS = (0, 43, 60), 44, 3
# By link type: where the EtherType is, if there is one, and the length of the header.
LINKS = {
    1: (12, 14),  # Ethernet
    113: (14, 16),  # Linux cooked
    276: (0, 20),  # Linux cooked, version 2
    **dict.fromkeys((0, 108), (None, 4)),  # BSD loopback
    **dict.fromkeys((12, 14, 101, 228, 229), (None, 0)),  # raw IP
}


class Datagrams(NamedTuple):
    times_ns: Numbers
    flows: Numbers
    marks: Numbers  # the same for two copies of one datagram

    def at(self, which: Numbers | slice | np.ndarray) -> "Datagrams":
        return Datagrams(*(column[which] for column in self))


class Flows:
    """Numbers each pair of ends as it is met."""

    def __init__(self) -> None:
        self._numbers: dict[bytes, int] = {}
        self.unknown_links: set[int] = set()
        self.left_out = 0  # datagrams of flows beyond the limit

    def ends(self) -> list[tuple[str, str]]:
        return [
            (_end(key[: len(key) // 2 - 2], key[-4:-2]), _end(key[len(key) // 2 - 2 : -4], key[-2:]))
            for key in self._numbers
        ]

    def datagrams(self, frames: Frames) -> Datagrams:
        data, ends = frames.data, frames.starts + frames.lengths
        ip, version = self._network_layer(frames)
        flows, marks = np.full(len(ip), -1), np.zeros(len(ip), np.int64)
        for wanted, transport, addresses in ((4, _past_ipv4, range(12, 20)), (6, _past_ipv6, range(8, 40))):
            if len(which := np.flatnonzero(version == wanted)):
                udp = transport(data, ip[which])
                whole = (udp >= 0) & (udp + 8 <= ends[which])
                which, udp = which[whole], udp[whole]
                flows[which] = self._number(data, ip[which] + addresses.start, len(addresses), udp)
                identity = field(data, ip[which] + 4, ">u2")
                marks[which] = identity << 32 | field(data, udp + 4, ">u4")
                # Where the sender gives neither an identity nor a checksum, the payload must tell them apart.
                marks[which] ^= field(data, np.minimum(udp + 8, ends[which] - 8), "<i8")
        return Datagrams(frames.times_ns, flows, marks).at(flows >= 0)

    def _network_layer(self, frames: Frames) -> tuple[Numbers, Numbers]:
        data, ip, is_ip = frames.data, frames.starts.copy(), np.zeros(len(frames.starts), bool)
        for link_type in np.flatnonzero(np.bincount(frames.link_types)).tolist():
            if link_type not in LINKS:
                self.unknown_links.add(link_type)
                continue
            which, (type_at, header) = np.flatnonzero(frames.link_types == link_type), LINKS[link_type]
            at = frames.starts[which] + header
            kinds = np.full(len(at), IPV4) if type_at is None else field(data, at - header + type_at, ">u2")
            for _ in range(MOST_TAGS):
                if len(tagged := np.flatnonzero(np.isin(kinds, VLAN_TAGS))):
                    kinds[tagged] = field(data, at[tagged] + 2, ">u2")
                    at[tagged] += 4
            ip[which], is_ip[which] = at, (kinds == IPV4) | (kinds == IPV6)
        return ip, np.where(is_ip, field(data, ip, "u1") >> 4, 0)

    def _number(self, data: bytes, addresses: Numbers, size: int, udp: Numbers) -> Numbers:
        """Sorted, like keys lie together, so only the first of each is looked up."""
        keys = [field(data, addresses + at, "<i8") for at in range(0, size, 8)] + [field(data, udp, "<u4")]
        order = np.lexsort(keys)
        is_first = np.ones(len(order), bool)
        is_first[1:] = np.any([np.diff(key[order]) != 0 for key in keys], axis=0)
        known = []
        for address, ports in zip(
            addresses[order[is_first]].tolist(), udp[order[is_first]].tolist(), strict=True
        ):
            key = data[address : address + size] + data[ports : ports + 4]
            has_room = key in self._numbers or len(self._numbers) < MOST_FLOWS
            known.append(self._numbers.setdefault(key, len(self._numbers)) if has_room else -1)
        numbers = np.empty(len(order), np.int64)
        numbers[order] = np.array(known, np.int64)[np.cumsum(is_first) - 1]
        self.left_out += int(np.count_nonzero(numbers < 0))
        return numbers


def _past_ipv4(data: bytes, ip: Numbers) -> Numbers:
    """Where UDP begins, or −1. A datagram in fragments counts once, by its first."""
    header = (field(data, ip, "u1") & 0x0F) * 4
    wanted = (field(data, ip + 9, "u1") == UDP) & (field(data, ip + 6, ">u2") & 0x1FFF == 0) & (header >= 20)
    return np.where(wanted, ip + header, -1)


def _past_ipv6(data: bytes, ip: Numbers) -> Numbers:
    kinds, at = field(data, ip + 6, "u1"), ip + 40
    for _ in range(MOST_V6_HEADERS):
        at = np.minimum(at, len(data) - 8)
        is_first_fragment = (kinds == V6_FRAGMENT) & (field(data, at + 2, ">u2") >> 3 == 0)
        more = np.isin(kinds, V6_OPTIONS) | is_first_fragment
        size = np.where(is_first_fragment, 8, 8 * (field(data, at + 1, "u1") + 1))
        kinds, at = np.where(more, field(data, at, "u1"), kinds), np.where(more, at + size, at)
    return np.where(kinds == UDP, at, -1)


def _end(address: bytes, port: bytes) -> str:
    host = ip_address(address)
    return f"{host if host.version == 4 else f'[{host}]'}:{int.from_bytes(port)}"
