"""Makes an update, having read its source as a device will."""

import tempfile
import time
from pathlib import Path

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from app.centre.devices.config import load_update
from app.errors import InputError
from app.files.text import MEGABYTE
from app.recording.periods import local
from app.station.map_file import load_map
from app.updates import programs
from app.updates.package import LIMITS_MB, Kind, Manifest, Target, sha256_of, write_package
from app.updates.serials import take_serial


def sign(
    kind: Kind,
    source: Path,
    target: Target,
    version: str | None,
    key: Ed25519PrivateKey,
    output: Path,
    key_path: Path | None = None,
    after: int = 0,
) -> Manifest:
    """The count of serials is kept beside `key_path`. This one's is above `after` as well."""
    if kind == "map" and target == "base":
        raise InputError("a base station has no map")
    if output.resolve() == source.resolve():
        raise InputError(f"{output}: is the source itself, which would be lost")
    with tempfile.TemporaryDirectory() as scratch:
        payload, yard, checksum, own_version = source, "", "", f"{local(time.time()):%Y-%m-%d %H:%M:%S}"
        if kind == "map":
            station = load_map(source)
            yard, checksum, own_version = station.header.name, station.checksum, station.header.data_version
        elif kind == "settings":
            load_update(source, target)
        else:
            programs.pack(source, payload := Path(scratch) / "program.tar.gz")
            own_version = version or programs.version_of(source)
        if not 0 < (size := payload.stat().st_size) <= LIMITS_MB[kind] * MEGABYTE:
            raise InputError(f"{source}: is empty, or larger than the limit of {LIMITS_MB[kind]} MB")
        with payload.open("rb") as file:
            manifest = Manifest(
                kind=kind,
                target=target,
                version=(version or own_version)[:80],
                serial=take_serial(key_path, after),
                size=size,
                sha256=sha256_of(file),
                yard=yard,
                map_checksum=checksum,
            )
        write_package(output, manifest, payload, key)
    return manifest
