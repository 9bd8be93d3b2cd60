"""Joins the ledgers of two hosts that have worked apart (safety rule 12).

Restrictions, checks and liftings are sets that only grow, so their union is right. Of anything else, the host that
changed it is believed. Where both did, the safer is taken, and the duty officer is asked to check it.
"""

from collections.abc import Iterable, Iterator
from typing import Protocol, TypeVar

from msgspec.structs import replace

from app.ground.office import alarms
from app.ground.office.ledger import LIFTINGS_KEPT, TRAIL_KEPT, Admission, Ledger, Priority
from app.ground.office.plan_requests import PAST_KEPT, SEEN_KEPT
from app.ground.office.stamps import ADMISSION, INBOX, STANDING, USER, subjects, with_seen
from app.phrases import Phrase, phrase
from app.plans.plan import Assignment

MOST_NAMED = 6


class Numbered(Protocol):
    @property
    def serial(self) -> int: ...


Item = TypeVar("Item", bound=Numbered)


def merged(own: Ledger, other: Ledger, time_s: int) -> Ledger:
    """Both must be on the same map and the same clock."""
    ledger = _with_records(_with_restrictions(own, other), other)
    ours, theirs = subjects(own), subjects(other)
    for subject in sorted({*ours, *theirs, *other.stamps}):
        we_changed, they_changed = _changed(own, other, subject), _changed(other, own, subject)
        if ours.get(subject) != theirs.get(subject) and we_changed and they_changed:
            ledger = _with_both(ledger, other, subject, time_s)
        elif they_changed or (not we_changed and _is_better_known(other, own, subject)):
            ledger = _with_theirs(ledger, other, subject)
    ledger = _with_lock_outs(ledger, own, other)
    they_decided = any(_changed(other, own, subject) for subject in other.stamps)
    if they_decided or (ledger.limits, ledger.stops) != (own.limits, own.stops):
        text = phrase("The two ground hosts had worked apart. Their ledgers have been joined.")
        ledger = alarms.happened(ledger, time_s, Priority.MEDIUM, text)
    if ledger.was_lost and any(side.users and not side.was_lost for side in (own, other)):
        ledger = _restored(ledger, time_s)
    return ledger


def _with_restrictions(own: Ledger, other: Ledger) -> Ledger:
    liftings = _union(other.liftings, own.liftings)
    lifted = {lifting.serial for lifting in liftings}

    def in_force(ours: Iterable[Item], theirs: Iterable[Item]) -> tuple[Item, ...]:
        return tuple(one for one in _union(ours, theirs) if one.serial not in lifted)

    checks = {check.text: check for check in reversed(in_force(own.checks, other.checks))}
    return replace(
        own,
        limits=in_force(own.limits, other.limits),
        stops=in_force(own.stops, other.stops),
        shunter_stops=in_force(own.shunter_stops, other.shunter_stops),
        checks=tuple(reversed(checks.values())),
        liftings=tuple(sorted(liftings, key=lambda lifting: lifting.time_s))[-LIFTINGS_KEPT:],
    )


def _with_records(own: Ledger, other: Ledger) -> Ledger:
    """The trail, the alarms and the rest, in which nothing can clash."""
    trail = {(entry.serial, entry.text): entry for entry in (*other.trail, *own.trail)}
    past = {one.assignment.serial: one for one in (*other.past, *own.past)}
    listed = {alarm.text for alarm in own.alarms}
    waiting = [alarm for alarm in other.alarms if not alarm.acknowledged_by and alarm.text not in listed]
    later = {
        terminal: seat
        for terminal, seat in other.seats.items()
        if terminal not in own.seats or seat.answered_s > own.seats[terminal].answered_s
    }
    ledger = replace(
        own,
        term=max(own.term, other.term),
        revision=max(own.revision, other.revision),
        decisions=max(own.decisions, other.decisions),
        serial=max(own.serial, other.serial),
        seen=with_seen(own.seen, other.seen),
        trail=tuple(sorted(trail.values(), key=lambda entry: entry.serial))[-TRAIL_KEPT:],
        past=tuple(past.values())[-PAST_KEPT:],
        sheets_seen=tuple(dict.fromkeys((*other.sheets_seen, *own.sheets_seen)))[-SEEN_KEPT:],
        seats=own.seats | later,
    )
    for alarm in waiting:  # with a serial of ours, since the two hosts may have given out the same
        serial = ledger.serial + 1
        ledger = replace(ledger, serial=serial, alarms=(*ledger.alarms, replace(alarm, serial=serial)))
    return ledger


def _with_lock_outs(ledger: Ledger, *sides: Ledger) -> Ledger:
    """The longer of the two, for a user whose password is still that one."""
    users = dict(ledger.users)
    for key, user in (pair for side in sides for pair in side.users.items()):
        if key in users and user.password_hash == users[key].password_hash:
            users[key] = replace(
                users[key], locked_until_s=max(users[key].locked_until_s, user.locked_until_s)
            )
    return replace(ledger, users=users)


def _changed(side: Ledger, other: Ledger, subject: str) -> bool:
    """Whether it has a change that the other has never seen."""
    stamp = side.stamps.get(subject)
    return stamp is not None and stamp != other.stamps.get(subject) and not other.has_seen(stamp)


def _is_better_known(side: Ledger, other: Ledger, subject: str) -> bool:
    """A ledger of version 1, or one begun afresh, has no stamps."""
    return subject not in other.stamps and (subject in side.stamps or side.is_newer_than(other))


def _with_theirs(ledger: Ledger, other: Ledger, subject: str) -> Ledger:
    if subject in other.stamps:
        ledger = replace(ledger, stamps=ledger.stamps | {subject: other.stamps[subject]})
    if subject == STANDING:
        return replace(ledger, standing=other.standing)
    if subject == INBOX:
        return replace(ledger, inbox=other.inbox)
    if subject.startswith(ADMISSION):
        number = subject.removeprefix(ADMISSION)
        return ledger.with_posting(number, other.postings.get(number))
    key = subject.removeprefix(USER)
    users = {known: user for known, user in ledger.users.items() if known != key}
    return replace(ledger, users=users | {key: other.users[key]} if key in other.users else users)


def _with_both(ledger: Ledger, other: Ledger, subject: str, time_s: int) -> Ledger:
    if subject == STANDING:
        roads = sorted({entry.name for entry in {*ledger.standing} ^ {*other.standing}})
        named = ", ".join(roads[:MOST_NAMED]) + "…" * (len(roads) > MOST_NAMED)
        ledger = replace(ledger, standing=tuple(dict.fromkeys((*ledger.standing, *other.standing))))
        text = phrase(
            "The two ground hosts listed different wagons on {}. Both lists are kept: check them.", named
        )
        return ledger.with_check(time_s, text) if roads else ledger
    if subject == INBOX:
        sheets = {sheet.plan: sheet for sheet in (*other.inbox, *ledger.inbox)}
        return replace(ledger, inbox=_union(sheets.values(), ()))
    if subject.startswith(ADMISSION):
        return _with_both_admissions(ledger, other, subject.removeprefix(ADMISSION), time_s)
    key = subject.removeprefix(USER)
    name = (ledger.users.get(key) or other.users[key]).name
    ledger = ledger if key in other.users else _with_theirs(ledger, other, subject)  # a removal stands
    return ledger.with_check(
        time_s, phrase("The two ground hosts both changed user {}. Check that user.", name)
    )


def _with_both_admissions(ledger: Ledger, other: Ledger, number: str, time_s: int) -> Ledger:
    """The master's plan is the one that the locomotive is working to, so it stands."""
    ours, theirs = ledger.postings.get(number), other.postings.get(number)
    admission = ours or replace(theirs or Admission(), grant=None, placing=None)
    if ours and theirs:
        grant = ours.grant
        if grant:  # leave that the other host lacks may have been ended there
            until_s = theirs.grant.until_s if theirs.grant and theirs.grant.leave == grant.leave else time_s
            grant = replace(grant, until_s=min(grant.until_s, until_s))
        admission = replace(ours, grant=grant, assignment=_furthest(ours.assignment, theirs.assignment))
    ledger = ledger.with_posting(number, admission)
    for text in _clashes(number, ours, theirs):
        ledger = ledger.with_check(time_s, text)
    return ledger


def _furthest(ours: Assignment | None, theirs: Assignment | None) -> Assignment | None:
    """A hook that either host has heard of is done, and its wagons must not be listed a second time."""
    if ours and theirs and ours.serial == theirs.serial:
        latest = theirs if theirs.revision > ours.revision else ours
        return replace(
            latest, progress=(theirs if theirs.progress.is_beyond(ours.progress) else ours).progress
        )
    return ours


def _clashes(number: str, ours: Admission | None, theirs: Admission | None) -> Iterator[Phrase]:
    if not (ours and theirs):
        yield phrase("One ground host had signed off locomotive {}. It is admitted: check it.", number)
        return
    plans = [side.assignment and side.assignment.plan for side in (ours, theirs)]
    if plans[0] != plans[1]:
        blanks = number, *(plan.number if plan else "–" for plan in plans)
        yield phrase("The two ground hosts gave locomotive {} different plans: {} and {}. Check it.", *blanks)
    if (ours.grant and ours.grant.leave) != (theirs.grant and theirs.grant.leave):
        yield phrase("The two ground hosts gave locomotive {} different leave. Check it.", number)


def _restored(ledger: Ledger, time_s: int) -> Ledger:
    for check in (check for check in ledger.checks if check.holds):
        ledger = ledger.with_lifting(check.serial, "", time_s)
    text = phrase("A ground host had lost its ledger, and has the other's. Check what is in force.")
    return ledger.with_check(time_s, text)


def _union(first: Iterable[Item], second: Iterable[Item]) -> tuple[Item, ...]:
    items: dict[int, Item] = {}
    for item in (*first, *second):
        items.setdefault(item.serial, item)
    return tuple(items.values())
