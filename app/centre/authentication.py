"""Reads a new connection's request, proves who it is, and gives it its role (AUX 6.2a, 6.2b)."""

import logging
import sqlite3
import time
from contextlib import suppress
from http import HTTPStatus
from typing import ClassVar

from app.centre import messages, passwords
from app.centre.connection import HEAD_S, Connection, Role
from app.centre.device_link import DeviceLink
from app.centre.registry_cache import Device, User
from app.centre.registry_editor import AUTO
from app.centre.shared_state import SharedState
from app.centre.streams import Download, Upload
from app.centre.terminal_link import TerminalLink
from app.files.tables import tidy
from app.links.streams import is_loopback
from app.network.users import key_of
from app.protocols import ntrip

AS_USER = "shuntguard-user"  # the header by which a terminal says that its name is a person's
TAKEN_S = 2.0  # an upload that was heard so lately is not replaced
MOST_PROVING = 8  # people, whose passwords are slow to check

log = logging.getLogger(__name__)


class RefusalError(Exception):
    def __init__(self, status: HTTPStatus, why: str) -> None:
        super().__init__(why)
        self.status = status


class Authentication:
    idle_s: float | None = HEAD_S
    _proving: ClassVar[set["Authentication"]] = set()

    def __init__(self, hub: SharedState, line: Connection) -> None:
        self._shared, self._line, self._held = hub, line, b""
        self._asked: ntrip.Request | None = None
        self._opened_s = time.monotonic()

    @property
    def is_allowed(self) -> bool:
        return time.monotonic() - self._opened_s < HEAD_S

    def receive(self, data: bytes) -> None:
        self._held += data
        if self._asked:
            return (
                self._line.drop("it did not wait for the answer")
                if len(self._held) > ntrip.LONGEST_HEAD
                else None
            )
        try:
            if whole := ntrip.split_head(self._held):
                self._asked, self._held = ntrip.request_in(whole[0]), whole[1]
                self._admit(self._asked)
        except ntrip.NtripError as error:
            too_long = len(self._held) >= ntrip.LONGEST_HEAD
            self._refuse(
                HTTPStatus.REQUEST_HEADER_FIELDS_TOO_LARGE if too_long else HTTPStatus.BAD_REQUEST, str(error)
            )
        except RefusalError as refusal:
            self._refuse(refusal.status, str(refusal))
        return None

    def end(self) -> None:
        pass

    def _admit(self, asked: ntrip.Request) -> None:
        shared, line = self._shared, self._line
        if asked.method in ("SOURCE", "POST"):
            base = self._device(asked, asked.mountpoint, "base")
            if (
                base.name in shared.uploads
                and time.monotonic() - shared.caster.base(base.name).heard_s < TAKEN_S
            ):
                raise RefusalError(HTTPStatus.CONFLICT, "Mount Point Taken")
            self._become(Upload(shared, line, base, asked))
        elif asked.method != "GET":
            raise RefusalError(HTTPStatus.METHOD_NOT_ALLOWED, "Only GET, POST and SOURCE")
        elif asked.mountpoint == messages.PATH:
            self._admit_link(asked)
        elif asked.mountpoint == AUTO or self._enrolled(asked.mountpoint, "base"):
            self._become(Download(shared, line, self._device(asked, asked.user, "loco"), asked))
        elif asked.mountpoint and asked.is_version_2:
            raise RefusalError(HTTPStatus.NOT_FOUND, "No such mountpoint")
        else:
            line.finish(ntrip.source_table(shared.caster.streams(time.monotonic()), asked.is_version_2))

    def _admit_link(self, asked: ntrip.Request) -> None:
        """A signal's aspect travels on it, so it never crosses a network in clear."""
        if asked.head.headers.get("upgrade") != messages.UPGRADE:
            raise RefusalError(HTTPStatus.UPGRADE_REQUIRED, f"This centre speaks {messages.UPGRADE}")
        if not (self._line.is_sealed or is_loopback(self._line.host)):
            raise RefusalError(HTTPStatus.FORBIDDEN, "From another computer, use the centre's --tls port")
        if AS_USER not in asked.head.headers:
            return self._upgrade(DeviceLink(self._shared, self._line, self._device(asked, asked.user, None)))
        with suppress(sqlite3.Error):
            self._shared.roll.refresh()
        user = self._shared.roll.users.get(name := key_of(asked.user))
        self._check_throttle(name, login := passwords.login_of(name, user.password_hash if user else None))
        if len(self._proving) >= MOST_PROVING:
            raise RefusalError(HTTPStatus.SERVICE_UNAVAILABLE, "Too many are logging in; try again")
        self._proving.add(self)
        return self._shared.start(self._admit_user(asked, user, login))

    async def _admit_user(self, asked: ntrip.Request, user: User | None, login: str) -> None:
        shared, name = self._shared, key_of(asked.user)
        hashed, password = user.password_hash if user else None, tidy(asked.password or "")
        try:
            got_in = await shared.disk.on(
                "passwords", passwords.is_right, passwords.FOR_PEOPLE, hashed, password
            )
            self._check_throttle(name, login)  # it may have been shut while this waited its turn
            if not got_in:
                shared.share_failure(self._line.host, login)
            self._note(name, login, got_in)
            if user and self._line.is_open:
                self._upgrade(TerminalLink(shared, self._line, user))
        except RefusalError as refusal:
            self._refuse(refusal.status, str(refusal))
        finally:
            self._proving.discard(self)

    def _enrolled(self, name: str, kind: str | None) -> Device | None:
        if name not in self._shared.roll.devices:  # it may have been added a moment ago
            self._shared.roll.refresh()
        device = self._shared.roll.devices.get(name)
        return device if device and kind in (None, device.kind) else None

    def _device(self, asked: ntrip.Request, name: str, kind: str | None) -> Device:
        if asked.password is None:  # some clients try without first
            raise RefusalError(HTTPStatus.UNAUTHORIZED, "A name and a password are needed")
        self._check_throttle(name[:40], name[:40])
        device = self._enrolled(name, kind)
        self._note(
            name[:40],
            name[:40],
            passwords.is_right(
                passwords.FOR_DEVICES, device.password_hash if device else None, asked.password
            ),
        )
        assert device
        return device

    def _check_throttle(self, name: str, login: str) -> None:
        if self._shared.gate.is_shut(time.monotonic(), self._line.host, login):
            self._shared.fleet.shut_out(self._shared.clock.now_s(), name)
            raise RefusalError(HTTPStatus.TOO_MANY_REQUESTS, "Too many failed logins; wait a minute")

    def _note(self, name: str, login: str, got_in: bool) -> None:
        self._shared.gate.note(time.monotonic(), self._line.host, login, got_in)
        if not got_in:
            known = (
                name in self._shared.roll.devices or name in self._shared.roll.users
            )  # or it may be a password
            log.warning("%s failed to log in as %s", self._line.host, name if known else "an unknown name")
            raise RefusalError(HTTPStatus.UNAUTHORIZED, "The name or the password is wrong")
        self._line.name = f"{name} at {self._line.host}"

    def _upgrade(self, role: Role) -> None:
        self._line.send(
            ntrip.response(
                HTTPStatus.SWITCHING_PROTOCOLS, True, {"Connection": "Upgrade", "Upgrade": messages.UPGRADE}
            )
        )
        self._become(role)

    def _become(self, role: Role) -> None:
        self._line.role = role
        if self._held:
            role.receive(self._held)

    def _refuse(self, status: HTTPStatus, why: str) -> None:
        self._line.finish(ntrip.refusal(self._asked, status, why))
