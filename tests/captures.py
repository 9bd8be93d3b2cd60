"""Builds captures with dpkt, which shares no code with the reader."""

import struct
from ipaddress import ip_address
from random import Random

import dpkt

BEGAN_S = 1_772_400_000
ETHERNET, COOKED, COOKED_2, RAW = 1, 113, 276, 101


def datagram(source, port, number, size=40):
    address, to = ip_address(source), ip_address("239.195.0.215" if "." in source else "ff02::1")
    udp = dpkt.udp.UDP(sport=port, dport=17224, ulen=8 + size, data=number.to_bytes(4).ljust(size, b"."))
    if address.version == 6:
        return bytes(dpkt.ip6.IP6(src=address.packed, dst=to.packed, nxt=17, plen=len(udp), data=udp))
    return bytes(dpkt.ip.IP(src=address.packed, dst=to.packed, p=17, id=number % 65536, data=udp))


def framed(packet, link=ETHERNET, tags=0):
    kind = b"\x08\x00" if packet[0] >> 4 == 4 else b"\x86\xdd"
    kinds = b"\x88\xa8\x00\x07" * (tags > 1) + b"\x81\x00\x00\x05" * (tags > 0) + kind
    header = {ETHERNET: bytes(12) + kinds, COOKED: bytes(14) + kinds, COOKED_2: kind + bytes(18), RAW: b""}
    return header[link] + packet


def beats(period_s, count, jitter=0.1, seed=1, wandering=False):
    """A `wandering` sender sleeps a period after each packet, so its errors add up."""
    random, drift = Random(seed), 0.0
    for number in range(count):
        error = random.uniform(-jitter, jitter)
        drift += error * wandering
        yield BEGAN_S + period_s * (1 + number + (drift if wandering else error))


def write(path, timed, link=ETHERNET, **options):
    with path.open("wb") as file:
        writer = (dpkt.pcapng if path.suffix == ".pcapng" else dpkt.pcap).Writer(
            file, linktype=link, **options
        )
        for time_s, frame in sorted(timed):
            writer.writepkt(frame, time_s)
    return path


def write_big_endian(path, timed):
    records = (struct.pack(">4I", int(t), round(t % 1 * 1e9), len(f), len(f)) + f for t, f in sorted(timed))
    path.write_bytes(struct.pack(">IHHiIII", 0xA1B23C4D, 2, 4, 0, 0, 65535, ETHERNET) + b"".join(records))
    return path
