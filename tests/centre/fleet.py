"""Statuses and updates, ready made."""

import tempfile
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from app.centre import messages as m
from app.centre.registry import Registry
from app.centre.registry_editor import RegistryEditor
from app.network.locomotive_report import LocomotiveReport
from app.protocols.corrections.frames import Place
from app.site.update_signing import sign
from app.station.map_file import save_map
from app.station.position import Direction, Position
from app.supervision.ladder import Level
from app.supervision.modes import Mode

NOON_S = datetime(2026, 3, 2, 12, tzinfo=UTC).timestamp()
KEY = Ed25519PrivateKey.from_private_bytes(bytes(range(32)))
MIDDLE = Position("IG", 100.0, Direction.ALONG)


def place_in(station):
    return Place(*station.plane.to_degrees(*station.point_of(MIDDLE))[::-1])


def loco_status(station, speed_mps=0.0, level=Level.NONE):
    report = LocomotiveReport(
        type="DF7C",
        length_m=18.8,
        mode=Mode.SIGNALS,
        level=level,
        middle=MIDDLE,
        speed_mps=speed_mps,
        signal=("D3", 120),
    )
    return m.LocoStatus(m.Condition("0.1.0"), 0.0, place_in(station), station.checksum, report, 0.5)


def depot_status(station, as_of_s, state):
    return m.DepotStatus(m.Condition("0.1.0"), as_of_s, station.checksum, state)


def signed(path, kind, source, key=KEY, target="loco", version=None):
    """`source` is a station, the text of settings, or a program as a shell script."""
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "shuntguard"
        save_map(source, file) if kind == "map" else file.write_text(source, encoding="utf-8")
        file.chmod(0o755)
        return sign(kind, file.parent if kind == "program" else file, target, version, key, path)


def published(data, kind, source, **options):
    signed(path := data / "last.update", kind, source, **options)
    with closing(Registry(data)) as registry:
        return RegistryEditor(registry).publish_file(path)
