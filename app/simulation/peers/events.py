"""What can be typed to `feeds` about a peer."""

from typing import Annotated

from msgspec import Meta

from app.simulation.events import Timed


class Inject(Timed, frozen=True, kw_only=True, tag="fault"):
    peer: str
    kind: str
    item: str = "1"  # which of its devices, by name or by number
    value: Annotated[float, Meta(ge=0, le=650)] | None = None


class Repair(Timed, frozen=True, kw_only=True, tag="repair"):
    peer: str
