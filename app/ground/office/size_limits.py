"""Keeps the ledger small enough to cross the network, with room always left for restrictions."""

import zlib
from functools import lru_cache

import msgspec
from msgspec.structs import replace

from app.ground.office.ledger import Ledger
from app.plans.plan import Plan

PLANS_BYTES = 200_000
INBOX_BYTES = 60_000  # apart, so that the station system cannot keep a plan from being sent
HISTORY_BYTES = 60_000
COPIES = 4  # a plan being worked is sent as it stands, as signed, and twice as its ticks
TICK_BYTES = 40
LEAST_TRAIL = 20


def has_room(ledger: Ledger) -> bool:
    """For its plans to be revised and worked to their ends."""
    plans = [admission.assignment.plan for admission in ledger.postings.values() if admission.assignment]
    working = sum(COPIES * _size(plan) + TICK_BYTES * len(plan.hooks) for plan in plans)
    return working <= PLANS_BYTES


def inbox_has_room(ledger: Ledger) -> bool:
    return sum(_size(sheet.plan) for sheet in ledger.inbox) <= INBOX_BYTES


def with_short_history(ledger: Ledger) -> Ledger:
    """The audit trail and the records have whatever is dropped."""
    while _exceeds((ledger.past, ledger.trail), HISTORY_BYTES):
        if ledger.past:
            ledger = replace(ledger, past=ledger.past[1:])
        elif len(ledger.trail) > LEAST_TRAIL:
            ledger = replace(ledger, trail=ledger.trail[max(len(ledger.trail) // 10, 1) :])
        else:
            break
    return ledger


@lru_cache(maxsize=128)
def _size(plan: Plan) -> int:
    return len(zlib.compress(msgspec.msgpack.encode(plan)))


def _exceeds(value: object, limit: int) -> bool:
    packed = msgspec.msgpack.encode(value)
    return len(packed) > limit and len(zlib.compress(packed, 1)) > limit
