"""An update's file: a line that names the format, a line with the signed manifest, and then the payload."""

import hashlib
import os
import re
import shutil
from pathlib import Path
from typing import Annotated, BinaryIO, Literal, TypeAlias

import msgspec
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from msgspec import Meta, Struct

from app.errors import InputError
from app.files.decoding import UNDECODABLE
from app.files.text import MEGABYTE, read_text

Kind: TypeAlias = Literal["map", "settings", "program"]
Target: TypeAlias = Literal["loco", "base"]

MARK = b"shuntguard-update-1\n"
PRIVATE_MARK, PUBLIC_MARK = "shuntguard-signing-key-1", "shuntguard-public-key-1"
LONGEST_MANIFEST = 4096
LIMITS_MB: dict[Kind, int] = {"map": 64, "settings": 1, "program": 512}


class Manifest(Struct, frozen=True, kw_only=True):
    kind: Kind
    target: Target
    version: Annotated[str, Meta(min_length=1, max_length=80)]  # for people
    serial: Annotated[int, Meta(ge=1, le=2**53)]  # a device never takes one that is not above what it has
    size: Annotated[int, Meta(ge=1, le=max(LIMITS_MB.values()) * MEGABYTE)]
    sha256: Annotated[str, Meta(pattern=r"^[0-9a-f]{64}\Z")]
    yard: Annotated[str, Meta(max_length=80)] = ""
    map_checksum: Annotated[str, Meta(pattern=r"^(sha256:[0-9a-f]{64})?\Z")] = ""

    @property
    def slot(self) -> str:
        """What it replaces."""
        return f"map {self.yard}" if self.kind == "map" else self.kind

    def shares_slot(self, other: "Manifest") -> bool:
        return (self.target, self.slot) == (other.target, other.slot)


class Signed(Struct, frozen=True):
    manifest: str  # JSON, exactly as it was signed
    signer: bytes
    signature: bytes

    def opened(self, trusted: bytes | None) -> Manifest:
        """With no key to trust, it shows only that it is as its signer left it."""
        if trusted is not None and trusted != self.signer:
            raise InputError("it is signed with a key that is not trusted here")
        try:
            Ed25519PublicKey.from_public_bytes(self.signer).verify(
                self.signature, MARK + self.manifest.encode()
            )
            return msgspec.json.decode(self.manifest, type=Manifest)
        except (InvalidSignature, ValueError, *UNDECODABLE) as error:
            raise InputError("its signature does not fit: it has been altered") from error


def sha256_of(file: BinaryIO) -> str:
    digest = hashlib.sha256()
    while data := file.read(MEGABYTE):
        digest.update(data)
    return digest.hexdigest()


def write_package(path: Path, manifest: Manifest, payload: Path, key: Ed25519PrivateKey) -> None:
    text = msgspec.json.encode(manifest)
    signed = Signed(text.decode(), key.public_key().public_bytes_raw(), key.sign(MARK + text))
    draft = path.with_name(f"{path.name}.new")
    try:
        with draft.open("wb") as package, payload.open("rb") as source:
            package.write(MARK + msgspec.json.encode(signed) + b"\n")
            shutil.copyfileobj(source, package)
        draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


def open_package(path: Path, trusted: bytes | None = None) -> tuple[Signed, Manifest, int]:
    """Checks all of it. Returns where its payload begins as well."""
    try:
        with path.open("rb") as file:
            if file.readline(len(MARK)) != MARK:
                raise InputError("it is not an update; make one with `shuntguard updates sign`")
            signed = msgspec.json.decode(file.readline(LONGEST_MANIFEST), type=Signed)
            manifest, start = signed.opened(trusted), file.tell()
            if os.fstat(file.fileno()).st_size - start != manifest.size or sha256_of(file) != manifest.sha256:
                raise InputError("its contents are not those that were signed: it is cut short or altered")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    except (InputError, *UNDECODABLE) as error:
        raise InputError(f"{path}: {error}") from error
    return signed, manifest, start


def make_signing_key(path: Path) -> Path:
    """Returns the public half, which is what the devices are given."""
    key, public = Ed25519PrivateKey.generate(), path.with_suffix(".pub")
    if public == path or public.exists():
        raise InputError(f"{public}: is where the public key goes; choose another name, such as signing.key")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
            file.write(f"{PRIVATE_MARK} {key.private_bytes_raw().hex()}\n")
        public.write_text(f"{PUBLIC_MARK} {key.public_key().public_bytes_raw().hex()}\n", encoding="ascii")
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error
    return public


def load_signing_key(path: Path) -> Ed25519PrivateKey:
    return Ed25519PrivateKey.from_private_bytes(_key_in(path, PRIVATE_MARK))


def load_public_key(path: Path) -> bytes:
    return _key_in(path, PUBLIC_MARK)


def _key_in(path: Path, mark: str) -> bytes:
    if not (key := re.fullmatch(rf"\s*{mark}\s+([0-9a-fA-F]{{64}})\s*", read_text(path, limit_mb=1))):
        raise InputError(
            f"{path}: is not that kind of key; it must read {mark} and then 64 hexadecimal digits"
        )
    return bytes.fromhex(key[1])
