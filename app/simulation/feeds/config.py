"""The file of `shuntguard feeds`."""

from pathlib import Path
from typing import Annotated, Literal, TypeAlias

from msgspec import Meta

from app.links.traffic import Endpoint
from app.service.config import Config
from app.service.link_config import Mistakes, Table

Device: TypeAlias = Literal[
    "gnss",
    "beacons",
    "control_unit",
    "lamp",
    "tax",
    "train_control",
    "radio",
    "interlocking",
    "ctc",
    "integrated",
    "plans",
    "hump",
    "base",
    "short_messages",
]


class SimulatedPort(Table, frozen=True, kw_only=True):
    name: str
    plays: Device
    port: Annotated[str, Meta(min_length=1)]


class Relay(Table, frozen=True, kw_only=True):
    network: Literal[1, 2]
    listen: Endpoint
    to: Endpoint


class FeedsConfig(Config, frozen=True, kw_only=True):
    ROLE = "feeds"
    scenario: str | None = None
    driver: Literal["shuttle", "parked"] = "shuttle"
    ports: tuple[SimulatedPort, ...]
    mss: Path | None = None  # the file of a maintenance support service
    relays: tuple[Relay, ...] = ()

    def mistakes(self) -> Mistakes:
        """A made-up yard must never reach a real locomotive."""
        for index, played in enumerate(self.ports):
            if "://" in played.port and not played.port.startswith("socket://127."):
                yield f"ports[{index}]", "must be a path, or a socket:// port on loopback"
        for index, relay in enumerate(self.relays):
            for key, endpoint in (("listen", relay.listen), ("to", relay.to)):
                if not endpoint.address[0].startswith("127."):
                    yield f"relays[{index}].{key}", "must be on loopback"
