"""Keeps leave, lock-outs and log-ins to their true length when a clock steps, or another host's takes over."""

from msgspec.structs import replace

from app.ground.office.ledger import Admission, Ledger, TerminalSession, User

STEP_S = 2  # less than this is rounding


def shifted(ledger: Ledger, by_s: int) -> Ledger:
    """For a clock that reads so much more."""
    if abs(by_s) < STEP_S:
        return ledger
    return replace(
        ledger,
        time_s=ledger.time_s + by_s,
        postings={number: _admission(admission, by_s) for number, admission in ledger.postings.items()},
        users={key: _user(user, by_s) for key, user in ledger.users.items()},
        seats={terminal: _seat(seat, by_s) for terminal, seat in ledger.seats.items()},
    )


def after_a_start(ledger: Ledger, time_s: int) -> Ledger:
    """Nothing says how long the host was off. So leave is over, and a lock-out still has the time that it had."""
    by_s = time_s - ledger.time_s if ledger.time_s else 0
    admissions = {
        number: replace(
            admission,
            placing=None,
            grant=admission.grant and replace(admission.grant, until_s=time_s - STEP_S),
        )
        for number, admission in ledger.postings.items()
    }
    seats = {
        terminal: replace(_seat(seat, min(by_s, 0)), questioned=None)
        for terminal, seat in ledger.seats.items()
    }
    return replace(shifted(ledger, by_s), postings=admissions, seats=seats)


def without_ended_lock_outs(ledger: Ledger, time_s: int) -> Ledger:
    """Or the next start would bring them back."""
    ended = {
        key: replace(user, locked_until_s=0)
        for key, user in ledger.users.items()
        if 0 < user.locked_until_s <= time_s
    }
    return replace(ledger, users=ledger.users | ended) if ended else ledger


def _admission(admission: Admission, by_s: int) -> Admission:
    grant = admission.grant and replace(admission.grant, until_s=admission.grant.until_s + by_s)
    placing_until_s = admission.placing_until_s + by_s if admission.placing else admission.placing_until_s
    return replace(admission, grant=grant, placing_until_s=placing_until_s)


def _user(user: User, by_s: int) -> User:
    return replace(user, locked_until_s=max(user.locked_until_s + by_s, 1)) if user.locked_until_s else user


def _seat(seat: TerminalSession, by_s: int) -> TerminalSession:
    return replace(seat, since_s=seat.since_s + by_s, answered_s=seat.answered_s + by_s)
