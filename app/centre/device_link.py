"""A device's link: AUX's interfaces B and C, and a base station's word of itself."""

import time
from collections.abc import Awaitable

from msgspec.structs import replace

from app.centre import messages, uploaded_records
from app.centre.connection import Connection
from app.centre.messages import (
    AskOffers,
    BaseStatus,
    DepotStatus,
    Fetch,
    LocoStatus,
    Offers,
    PutRecord,
    Refused,
    Reply,
    Request,
    Stored,
)
from app.centre.registry_cache import Device
from app.centre.request_handler import RequestHandler
from app.centre.shared_state import SharedState

STATUSES = {"loco": LocoStatus, "base": BaseStatus, "station": DepotStatus}
MOST_A_SECOND = 25  # statuses


class DeviceLink(RequestHandler):
    def __init__(self, hub: SharedState, line: Connection, device: Device) -> None:
        super().__init__(hub, line)
        self._device = device
        self._yard: str | None = None
        self._stored: tuple[str, int] = ("", 0)  # how far the bus has taken which record
        self._second, self._statuses = 0, 0
        self._opened_s: float | None = hub.clock.now_s()  # until its first status

    @property
    def is_allowed(self) -> bool:
        return self.hub.roll.devices.get(self._device.name) == self._device

    def answer(self, request: Request, size: int) -> Reply | Awaitable[Reply]:
        if not self.is_allowed:
            return Refused("this device's password has been revoked")
        match request:
            case LocoStatus() | BaseStatus() | DepotStatus() if isinstance(
                request, STATUSES[self._device.kind]
            ):
                return (
                    self._hear(request)
                    if size <= messages.LONGEST_STATUS
                    else Refused("that status is too long")
                )
            case AskOffers():
                return self._offers()
            case Fetch():
                return self.piece(request)
            case PutRecord() if self._device.kind == "loco":
                return self._store(request)
        return Refused(f"a {self._device.kind} may not ask that")

    def end(self) -> None:
        self._enter(None)

    def _hear(self, status: messages.Status) -> Reply:
        second = int(time.monotonic())
        self._second, self._statuses = second, self._statuses * (second == self._second) + 1
        if self._statuses > MOST_A_SECOND:
            return Refused(f"at most {MOST_A_SECOND} statuses a second")
        if isinstance(status, DepotStatus) and self._opened_s is not None:
            # It has not heard this centre's clock yet, but it read its state after the link was opened.
            status, self._opened_s = replace(status, as_of_s=self._opened_s), None
        self.hub.share(self._device, status)
        reply = self.hub.fleet.tidings(self.hub.clock.now_s(), self._device.name)
        if reply.yard != self._yard:
            self._enter(reply.yard)
        return reply

    def _enter(self, yard: str | None) -> None:
        if self._yard:
            self.hub.in_yard[self._yard].discard(self._tell)
        if yard:
            self.hub.in_yard[yard].add(self._tell)
        self._yard = yard

    def _tell(self) -> None:
        self.line.send(messages.framed(0, self.hub.fleet.tidings(self.hub.clock.now_s(), self._device.name)))

    def _offers(self) -> Offers:
        presence, registry = self.hub.fleet[self._device.name], self.hub.roll
        yards = [presence.yard or "", *registry.yards.near(presence.place)] if presence.place else []
        return Offers(
            tuple(release.signed for release in registry.offers(self._device, dict.fromkeys(yards)))
        )

    async def _store(self, put: PutRecord) -> Reply:
        uploaded_records.check(put)
        disk, cluster, name = self.hub.disk, self.hub.cluster, self._device.name
        if not (put.data and cluster):
            return await disk.on("vault", disk.vault.add if put.data else disk.vault.progress, name, put)
        if (put.sha256, put.offset) != self._stored:
            own = await disk.on("vault", disk.vault.progress, name, put)
            if own.offset != put.offset:
                return own
        await cluster.put_record(name, put)
        self._stored = put.sha256, put.offset + len(put.data)
        return Stored(self._stored[1])
