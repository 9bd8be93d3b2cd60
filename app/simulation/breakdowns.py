"""Faults of equipment that a simulation in one process does not have, as the on-board host would learn of them."""

from collections.abc import Set

import msgspec

from app.simulation.events import Part
from app.supervision.notices import Notice

FAULTS: dict[Part, Notice] = {
    "display": Notice.DISPLAY_LOST,
    "receiver": Notice.RECEIVER_LOST,
    "train_control": Notice.TRAIN_CONTROL_LOST,
    "brakes": Notice.SELF_TEST_FAILED,
    "reserve": Notice.RESERVE_LOST,
}
WRONG_FIELDS: dict[Part, dict[str, object]] = {
    "map": {"map_checksum": "another"},
    "version": {"compatible": False},
}


def faults_of(broken: Set[Part]) -> tuple[Notice, ...]:
    return tuple(fault for part, fault in FAULTS.items() if part in broken) if broken else ()


def as_sent(report: bytes, broken: Set[Part]) -> bytes:
    """The ground's report, from a ground with another map or version."""
    for part in broken & WRONG_FIELDS.keys():
        report = msgspec.msgpack.encode(msgspec.msgpack.decode(report) | WRONG_FIELDS[part])
    return report
