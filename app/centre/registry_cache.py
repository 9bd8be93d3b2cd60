"""The registry's devices, users, releases and acknowledgements, held in memory."""

import zlib
from collections.abc import Iterable
from typing import Any

import msgspec
from msgspec import Struct

from app.centre.messages import DeviceKind
from app.centre.registry import Registry
from app.centre.yards import Outline, Yards
from app.network.users import Role
from app.protocols.corrections.frames import Place
from app.protocols.short_message import map_seal
from app.updates.package import Manifest, Signed


class Device(Struct, frozen=True):
    name: str
    kind: DeviceKind
    password_hash: str
    short_message_key: bytes
    place: Place | None = None  # of a base whose stream does not say
    yard: str | None = None  # that a station speaks for


class User(Struct, frozen=True):
    name: str
    role: Role
    password_hash: str


class Release(Struct, frozen=True):
    signed: Signed
    manifest: Manifest
    to: tuple[str, ...] = ()  # every device of its kind, if none is named
    outline: Outline | None = None


class Acknowledgement(Struct, frozen=True):
    user: str
    time_s: float


class RegistryCache:
    def __init__(self, registry: Registry) -> None:
        self.registry, self._change = registry, 0
        self.devices: dict[str, Device] = {}
        self.users: dict[str, User] = {}
        self.releases: dict[str, Release] = {}
        self.acknowledgements: dict[str, Acknowledgement] = {}
        self.maps: dict[str, Release] = {}  # the present one of each yard
        self.yards, self.offers_mark = Yards({}), 0
        self._others: list[Release] = []
        self.refresh()

    def refresh(self) -> None:
        tables: dict[str, tuple[dict[str, Any], type]] = {
            "device": (self.devices, Device),
            "user": (self.users, User),
            "release": (self.releases, Release),
            "acknowledgement": (self.acknowledgements, Acknowledgement),
        }
        changed = set()
        for change, key, value in self.registry.changes_after(self._change):
            what, _, name = key.partition(" ")
            self._change = change
            if what in tables:
                table, kind = tables[what]
                table.pop(name, None)
                table.update({name: msgspec.msgpack.decode(value, type=kind)} if value else {})
                changed.add(what)
        if "release" in changed:
            self._sort_releases()

    def offers(self, device: Device, yards: Iterable[str]) -> list[Release]:
        """The newest for each slot."""
        others = (
            r for r in self._others if r.manifest.target == device.kind and (not r.to or device.name in r.to)
        )
        return [
            *(self.maps[yard] for yard in yards if yard in self.maps),
            *{r.manifest.slot: r for r in others}.values(),
        ]

    def is_present_map(self, seal: bytes, place: Place) -> bool:
        return any(
            map_seal(self.maps[yard].manifest.map_checksum) == seal for yard in self.yards.around(place)
        )

    def _sort_releases(self) -> None:
        in_order = sorted(self.releases.values(), key=lambda release: release.manifest.serial)
        maps = {release.manifest.yard: release for release in in_order if release.outline}
        self._others = [release for release in in_order if not release.outline]
        self.offers_mark = zlib.crc32(
            repr([(r.manifest.sha256, r.manifest.serial, r.to) for r in in_order]).encode()
        )
        if maps != self.maps:
            self.maps, self.yards = maps, Yards({yard: r.outline for yard, r in maps.items() if r.outline})
