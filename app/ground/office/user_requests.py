"""Users, their passwords and their lock-outs (VSTR 8.9.5). There is no default user."""

from contextlib import suppress
from functools import cache
from typing import NamedTuple

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from msgspec.structs import replace

from app.files.tables import tidy
from app.ground.office import alarms, requests
from app.ground.office.decision import Decision, Desk, RefusedError
from app.ground.office.ledger import Ledger, Priority, User
from app.ground.office.requests import Request
from app.network.users import LONGEST_NAME, PASSWORD_LENGTHS, Role, key_of
from app.phrases import Phrase, phrase

MOST_USERS = 100
MOST_FAILURES, LOCKED_S = 5, 15 * 60
RESERVED_NAMES = ("console",)

_HASHER = PasswordHasher(parallelism=1)  # Argon2id; one lane leaves the other core to the cycle


class Proof(NamedTuple):
    verified: bool = False
    new_hash: str | None = None


class WrongPasswordError(RefusedError):
    """A refusal that still changes the ledger."""

    def __init__(self, ledger: Ledger, cause: Phrase) -> None:
        super().__init__(cause)
        self.ledger = ledger


def needs_proof(request: Request) -> bool:
    return getattr(request, "password", None) is not None


def prove(request: Request, ledger: Ledger, user: str) -> Proof:
    """Slow on purpose, so it is run off the cycle's thread. It takes as long for a name that does not exist."""
    match request:
        case requests.LogIn(name, password):
            return Proof(_verified(ledger, name, password))
        case requests.ChangePassword(old, password):
            return Proof(_verified(ledger, user, old), _HASHER.hash(tidy(password)))
        case requests.FirstAdministrator(password=password) | requests.SetUser(password=str(password)):
            return Proof(new_hash=_HASHER.hash(tidy(password)))
    return Proof()


def decide(desk: Desk, terminal: str, request: requests.UserRequest, proof: Proof) -> Decision:
    ledger = desk.ledger
    match request:
        case requests.LogIn(name):
            user = _proved(desk, name, proof)
            return Decision(
                _seated(_with(ledger, user), terminal, user.name, desk.time_s),
                phrase("{} logged in.", user.name),
            )
        case requests.LogOut():
            return Decision(_seated(ledger, terminal, None, 0), phrase("{} logged out.", desk.user))
        case requests.FirstAdministrator(name, password):
            if ledger.users:
                raise RefusedError(phrase("There are users already. Log in."))
            if ledger.was_lost:
                raise RefusedError(phrase("The users have been lost. Set one up at a ground host's console."))
            made = _set_user(desk, requests.SetUser(name, Role.ADMINISTRATOR, password), proof)
            return made._replace(ledger=_seated(made.ledger, terminal, tidy(name), desk.time_s))
        case requests.ChangePassword(_, password):
            user = replace(
                _proved(desk, desk.user, proof), password_hash=_new_hash(desk.user, password, proof)
            )
            return Decision(_with(ledger, user), phrase("{} has a new password.", user.name))
        case requests.SetUser():
            return _set_user(desk, request, proof)
        case requests.RemoveUser(name):
            if key_of(name) not in ledger.users:
                raise RefusedError(phrase("That has changed meanwhile. Look at the list again."))
            users = {key: user for key, user in ledger.users.items() if key != key_of(name)}
            ledger = _with_an_administrator(_unseated(replace(ledger, users=users), name))
            return Decision(ledger, phrase("Removed user {}.", name), (phrase("Remove user {}?", name),))


def _set_user(desk: Desk, request: requests.SetUser, proof: Proof) -> Decision:
    ledger, name = desk.ledger, tidy(request.name)
    old = ledger.users.get(key_of(name))
    if not (0 < len(name) <= LONGEST_NAME and name.isprintable()) or key_of(name) in RESERVED_NAMES:
        raise RefusedError(phrase("A name is 1 to {} characters, and is not “console”.", LONGEST_NAME))
    if old and request.must_be_new:
        raise RefusedError(phrase("There is a user {} already.", old.name))
    if not old and len(ledger.users) >= MOST_USERS:
        raise RefusedError(phrase("The list is full, with {} entries.", MOST_USERS))
    keeps = old is not None and request.password is None
    password_hash = old.password_hash if old and keeps else _new_hash(name, request.password or "", proof)
    user = User(name=old.name if old else name, role=request.role, password_hash=password_hash)
    ledger = ledger if keeps or key_of(name) == key_of(desk.user) else _unseated(ledger, name)
    record = {
        Role.OPERATOR: phrase("Set up {} as an operator.", user.name),
        Role.MAINTAINER: phrase("Set up {} as a maintainer.", user.name),
        Role.ADMINISTRATOR: phrase("Set up {} as an administrator.", user.name),
    }[user.role]
    return Decision(_with_an_administrator(_with(ledger, user)), record)


def _proved(desk: Desk, name: str, proof: Proof) -> User:
    ledger, user = desk.ledger, desk.ledger.users.get(key_of(name))
    wrong = phrase("The name or the password is wrong.")
    if user is None:  # what was typed is not recorded, since it may be a password
        raise WrongPasswordError(ledger, wrong)
    if desk.time_s < user.locked_until_s:
        minutes = -((desk.time_s - user.locked_until_s) // 60)
        raise WrongPasswordError(ledger, phrase("{} is locked out for {} more minutes.", user.name, minutes))
    if proof.verified:
        return replace(user, failures=0)
    if user.failures + 1 < MOST_FAILURES:
        raise WrongPasswordError(_with(ledger, replace(user, failures=user.failures + 1)), wrong)
    locked = phrase("{} is locked out after {} wrong passwords.", user.name, MOST_FAILURES)
    ledger = _unseated(
        _with(ledger, replace(user, failures=0, locked_until_s=desk.time_s + LOCKED_S)), user.name
    )
    raise WrongPasswordError(alarms.happened(ledger, desk.time_s, Priority.LOW, locked), locked)


def _new_hash(name: str, password: str, proof: Proof) -> str:
    shortest, longest = PASSWORD_LENGTHS
    password = tidy(password)
    if proof.new_hash is None or not shortest <= len(password) <= longest or key_of(password) == key_of(name):
        raise RefusedError(
            phrase("A password is {} to {} characters, and is not the name.", shortest, longest)
        )
    return proof.new_hash


def _verified(ledger: Ledger, name: str, password: str) -> bool:
    user = ledger.users.get(key_of(name))
    with suppress(VerificationError, InvalidHashError):
        return (
            _HASHER.verify(user.password_hash if user else _nobodys_hash(), tidy(password))
            and user is not None
        )
    return False


@cache
def _nobodys_hash() -> str:
    return _HASHER.hash("")


def _with(ledger: Ledger, user: User) -> Ledger:
    return replace(ledger, users=ledger.users | {key_of(user.name): user})


def _with_an_administrator(ledger: Ledger) -> Ledger:
    if not any(user.role is Role.ADMINISTRATOR for user in ledger.users.values()):
        raise RefusedError(phrase("There must be an administrator."))
    return ledger


def _seated(ledger: Ledger, terminal: str, name: str | None, since_s: int) -> Ledger:
    return replace(
        ledger, seats=ledger.seats | {terminal: replace(ledger.seats[terminal], user=name, since_s=since_s)}
    )


def _unseated(ledger: Ledger, name: str) -> Ledger:
    for terminal, seat in ledger.seats.items():
        if seat.user and key_of(seat.user) == key_of(name):
            ledger = _seated(ledger, terminal, None, 0)
    return ledger
