"""Marks each change to the ledger, so that two hosts can tell later which of them changed what."""

from collections.abc import Iterable

from msgspec.structs import replace

from app.ground.office.ledger import Ledger, Stamp

LIVES_KEPT = 64  # a change from before these is taken to clash, and is shown to the duty officer
STANDING, INBOX, USER, ADMISSION = "standing", "inbox", "user ", "locomotive "


def subjects(ledger: Ledger) -> dict[str, object]:
    """What people decide, restrictions apart. A count of wrong passwords is no decision."""
    return {
        STANDING: ledger.standing,
        INBOX: ledger.inbox,
        **{USER + key: (user.role, user.password_hash) for key, user in ledger.users.items()},
        **{ADMISSION + number: admission for number, admission in ledger.postings.items()},
    }


def stamped(before: Ledger, after: Ledger, life: int) -> Ledger:
    """`after`, as the next revision."""
    stamp = life, max(before.revision, after.revision) + 1
    old, new = subjects(before), subjects(after)
    changed = [subject for subject in {*old, *new} if old.get(subject) != new.get(subject)]
    return replace(
        after,
        revision=stamp[1],
        author=life,
        seen=with_seen(after.seen, [stamp]),
        stamps=after.stamps | dict.fromkeys(sorted(changed), stamp) if changed else after.stamps,
    )


def with_seen(seen: Iterable[Stamp], more: Iterable[Stamp]) -> tuple[Stamp, ...]:
    latest = dict(seen)
    for life, revision in more:
        latest[life] = max(latest.pop(life, 0), revision)
    return tuple(latest.items())[-LIVES_KEPT:]
