"""Changes to the registry, whether from the command line or from the management terminal."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import msgspec

from app.centre import passwords
from app.centre.messages import PIECE_BYTES, DeviceKind
from app.centre.registry import PIECES, Registry
from app.centre.registry_cache import Acknowledgement, Device, Release, User
from app.centre.yards import Outline
from app.errors import InputError
from app.files.json_files import parse_json
from app.files.tables import tidy
from app.files.text import MEGABYTE, decode_text
from app.network.users import LONGEST_NAME, PASSWORD_LENGTHS, Role, key_of
from app.protocols.corrections.frames import Place
from app.station.map_file import station_from
from app.updates.package import LIMITS_MB, Manifest, Signed, open_package

AUTO = "AUTO"
DEVICE_NAME = re.compile(r"\w[\w.-]*(?<!\.)")
LONGEST_DEVICE_NAME = 32  # in bytes, so that it fits a short message
_encode = msgspec.msgpack.encode


def new_device(
    kind: DeviceKind, name: str, password: str, place: Place | None = None, yard: str | None = None
) -> Device:
    if not DEVICE_NAME.fullmatch(name) or len(name.encode()) > LONGEST_DEVICE_NAME or name.upper() == AUTO:
        raise InputError(
            f"{name[:40]!r}: a name is up to {LONGEST_DEVICE_NAME} bytes of letters, digits, "
            f"underscores, hyphens and dots, and is not {AUTO}"
        )
    if not (0 < len(password) <= PASSWORD_LENGTHS[1] and password.isprintable()):
        raise InputError(f"{name}: a password is one line of 1 to {PASSWORD_LENGTHS[1]} characters")
    if (place and kind != "base") or (yard and kind != "station"):
        raise InputError(f"{name}: only a base has a position, and only a station a yard")
    hashed, key = passwords.FOR_DEVICES.hash(password), passwords.short_message_key(name, password)
    return Device(name, kind, hashed, key, place, yard or name if kind == "station" else None)


def piece_key(sha256: str, offset: int) -> str:
    return f"{PIECES}{sha256} {offset}"


def release_name(manifest: Manifest) -> str:
    return f"{manifest.serial}-{manifest.sha256[:8]}"


def overtakes(one: Manifest, its_devices: Sequence[str], other: Manifest, devices: Sequence[str]) -> bool:
    """Whether `one` is offered in place of `other` to all whom that is for. No list means every device."""
    is_for_them = not its_devices or (bool(devices) and set(devices) <= set(its_devices))
    return one.shares_slot(other) and one.serial > other.serial and is_for_them


class RegistryEditor:
    def __init__(self, registry: Registry) -> None:
        self._registry = registry

    def enrol(self, devices: Sequence[Device], replacing: bool = False) -> None:
        """Names that differ only in case would share a folder on Windows."""
        taken = {key.partition(" ")[2].casefold(): key for key in self._registry.keys("device ")}
        for device in devices:
            key = f"device {device.name}"
            if (old := taken.get(device.name.casefold())) and not (replacing and old == key):
                raise InputError(f"{old} is enrolled already; remove it first, or give --replace")
            taken[device.name.casefold()] = key
        self._registry.put((f"device {device.name}", _encode(device)) for device in devices)

    def set_user(self, name: str, role: Role, password: str) -> None:
        name, password, (shortest, longest) = tidy(name), tidy(password), PASSWORD_LENGTHS
        if not (0 < len(name) <= LONGEST_NAME and name.isprintable()) or ":" in name:
            raise InputError(f"a user's name is 1 to {LONGEST_NAME} characters, with no colon")
        if not shortest <= len(password) <= longest or key_of(password) == key_of(name):
            raise InputError(f"a password is {shortest} to {longest} characters, and is not the name")
        if role is not Role.ADMINISTRATOR:
            self._keep_an_administrator(name)
        self._registry.put(
            [(f"user {key_of(name)}", _encode(User(name, role, passwords.FOR_PEOPLE.hash(password))))]
        )

    def remove(self, what: str, name: str) -> None:
        key = f"{what} {key_of(name) if what == 'user' else name}"
        if (value := self._registry.get(key)) is None:
            raise InputError(f"there is no {what} {name}")
        if what == "user":
            self._keep_an_administrator(name)
        pieces: list[str] = []
        if what == "release":
            sha256 = msgspec.msgpack.decode(value, type=Release).manifest.sha256
            if sum(other.endswith(sha256[:8]) for other in self._registry.keys("release ")) == 1:
                pieces = self._registry.keys(f"{PIECES}{sha256}")
        self._registry.put((gone, None) for gone in (key, *pieces))

    def acknowledge(self, device: str, what: str, user: str, time_s: float) -> None:
        self._registry.put([(f"acknowledgement {device} {what}", _encode(Acknowledgement(user, time_s)))])

    def put_piece(self, sha256: str, offset: int, data: bytes) -> None:
        if (
            offset % PIECE_BYTES
            or not 0 < len(data) <= PIECE_BYTES
            or offset >= max(LIMITS_MB.values()) * MEGABYTE
        ):
            raise InputError("that is not a piece of an update")
        if any(key.endswith(sha256[:8]) for key in self._registry.keys("release ")):
            return  # it is whole already, and must stay so
        self._registry.put([(piece_key(sha256, offset), data)])

    def publish_file(self, path: Path, to: Sequence[str] = ()) -> Manifest:
        signed, manifest, start = open_package(path)
        with path.open("rb") as file:
            file.seek(start)
            for first in range(
                0, manifest.size, 64 * PIECE_BYTES
            ):  # never for so long that a centre must wait
                offsets = range(first, min(first + 64 * PIECE_BYTES, manifest.size), PIECE_BYTES)
                self._registry.put(
                    (piece_key(manifest.sha256, offset), file.read(PIECE_BYTES)) for offset in offsets
                )
        return self.publish(signed, to)

    def publish(self, signed: Signed, to: Sequence[str]) -> Manifest:
        """Once its pieces are in."""
        manifest, digest, outline = signed.opened(None), hashlib.sha256(), None
        for name in to:
            device = self._registry.get(f"device {name}")
            if device is None or msgspec.msgpack.decode(device, type=Device).kind != manifest.target:
                raise InputError(f"there is no {manifest.target} {name}")
        if manifest.kind == "map" and to:
            raise InputError("a map goes to every locomotive that comes to its yard, and to no list of them")
        for rival in self._rivals(manifest):
            if rival.manifest.serial == manifest.serial and rival.manifest != manifest:
                raise InputError(
                    f"release {release_name(rival.manifest)} has the same serial, so a device that has one "
                    f"would not take the other; sign it again with --after {self._highest(manifest)}"
                )
        for piece in self._pieces(manifest):
            digest.update(piece)
        if digest.hexdigest() != manifest.sha256:
            raise InputError("its contents are not those that were signed")
        if manifest.kind == "map":
            text = decode_text(b"".join(self._pieces(manifest)), manifest.slot)
            outline = Outline.of(station_from(parse_json(text, manifest.slot), manifest.slot))
        self._registry.put(
            [(f"release {release_name(manifest)}", _encode(Release(signed, manifest, tuple(to), outline)))]
        )
        return manifest

    def overtaken(self, manifest: Manifest, to: Sequence[str]) -> str | None:
        """Why a release is offered to nobody."""
        if not any(overtakes(rival.manifest, rival.to, manifest, to) for rival in self._rivals(manifest)):
            return None
        return (
            f"a release of {manifest.slot} with a higher serial is offered in its place; "
            f"to replace that one, sign this again with --after {self._highest(manifest)}"
        )

    def _rivals(self, manifest: Manifest) -> list[Release]:
        stored = filter(None, map(self._registry.get, self._registry.keys("release ")))
        releases = (msgspec.msgpack.decode(value, type=Release) for value in stored)
        return [release for release in releases if release.manifest.shares_slot(manifest)]

    def _highest(self, manifest: Manifest) -> int:
        return max((rival.manifest.serial for rival in self._rivals(manifest)), default=manifest.serial)

    def _pieces(self, manifest: Manifest) -> Iterator[bytes]:
        offsets = range(0, manifest.size, PIECE_BYTES)
        return (self._registry.get(piece_key(manifest.sha256, offset)) or b"" for offset in offsets)

    def _keep_an_administrator(self, leaving: str) -> None:
        users = (
            msgspec.msgpack.decode(self._registry.get(key) or b"", type=User)
            for key in self._registry.keys("user ")
        )
        if [key_of(user.name) for user in users if user.role is Role.ADMINISTRATOR] == [key_of(leaving)]:
            raise InputError("there must be an administrator")
