"""A user's link, from the management terminal. What each may do is decided here, and not there (AUX 6.2b)."""

import time
from collections.abc import Awaitable

from app.centre import messages as m
from app.centre.connection import Connection
from app.centre.fleet import CENTRE
from app.centre.overview import catalogue, overview
from app.centre.passwords import login_of
from app.centre.registry_cache import User
from app.centre.registry_editor import new_device, release_name
from app.centre.request_handler import RequestHandler
from app.centre.shared_state import SharedState
from app.network.users import Role, key_of


def may(role: Role, request: m.Request) -> bool:
    if isinstance(request, m.Enrol | m.SetUser) or (
        isinstance(request, m.Remove) and request.what != "release"
    ):
        return role is Role.ADMINISTRATOR
    return role is not Role.OPERATOR or not isinstance(request, m.Remove | m.PutPiece | m.Publish)


class TerminalLink(RequestHandler):
    def __init__(self, hub: SharedState, line: Connection, user: User) -> None:
        super().__init__(hub, line)
        self._user, line.most_unsent = user, m.LONGEST_REPLY
        self._login = login_of(key_of(user.name), user.password_hash)

    @property
    def is_allowed(self) -> bool:
        is_locked_out = self.hub.gate.is_shut(time.monotonic(), self.line.host, self._login)
        return not is_locked_out and self.hub.roll.users.get(key_of(self._user.name)) == self._user

    def answer(self, request: m.Request, size: int) -> m.Reply | Awaitable[m.Reply]:
        if not self.is_allowed:
            return m.Refused("your log-in has ended")
        if not may(self._user.role, request):
            return m.Refused("your role does not allow that")
        match request:
            case m.Look(chosen):
                self.line.charge(1 << 19)  # it is dear
                return overview(self.hub, self._user.role, chosen)
            case m.Survey():
                return catalogue(self.hub, self._user.role)
            case m.Fetch():
                return self.piece(request)
            case m.Search() | m.Replay() | m.Report():
                return self._look_up(request)
            case m.Acknowledge() | m.Enrol() | m.SetUser() | m.Remove() | m.PutPiece() | m.Publish():
                return self._change(request)
        return m.Refused("only a device may ask that")

    async def _look_up(self, query: m.Query) -> m.Reply:
        disk = self.hub.disk
        device = query.device if isinstance(query, m.Replay) else None
        for presence in () if isinstance(query, m.Search) else self.hub.fleet:
            if (
                isinstance(query, m.Report)
                or presence.name == device
                or isinstance(presence.status, m.DepotStatus)
            ):
                presence.end_spell()
        await disk.flush()
        if isinstance(query, m.Search):
            return await disk.on("queries", disk.history.search, query)
        if isinstance(query, m.Replay):
            return await disk.on("queries", disk.history.replay, query)
        return await disk.on("queries", disk.history.report, query)

    async def _change(self, change: m.Change) -> m.Reply:
        if (done := await self.hub.disk.on("registry", self._register, change)) is not None:
            self.hub.disk.write(m.Event(time.time(), CENTRE, "action", f"{self._user.name}: {done}"))
            self.hub.roll.refresh()
        return m.Done()

    def _register(self, change: m.Change) -> str | None:
        """Returns what was done, for the history."""
        editor = self.hub.disk.registrar
        match change:
            case m.Acknowledge(device, what):
                editor.acknowledge(device, what, self._user.name, time.time())
                return f"acknowledge {device} {what}"
            case m.Enrol(kind, name, password, yard):
                editor.enrol([new_device(kind, name, password, yard=yard)])
                return f"enrol {kind} {name}"
            case m.SetUser(name, role, password):
                editor.set_user(name, role, password)
                return f"set {role} {name}"
            case m.Remove(what, name):
                editor.remove(what, name)
                return f"remove {what} {name}"
            case m.Publish(signed, to):
                manifest = editor.publish(signed, to)
                return f"publish {manifest.slot} {manifest.version} ({release_name(manifest)})"
        editor.put_piece(change.sha256, change.offset, change.data)
        return None
