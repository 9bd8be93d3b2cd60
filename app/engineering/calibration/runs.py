"""What a calibration takes from a record."""

from collections.abc import Sequence
from typing import NamedTuple

from app.positioning.rules import PositioningRules
from app.protocols.control_unit import Order, Status
from app.protocols.fix import Fix
from app.rolling_stock.consist import Consist
from app.rolling_stock.vehicles import Locomotive, Wagon
from app.station.position import Position
from app.station.station import Station


class Moment(NamedTuple):
    """One cycle."""

    at_s: float
    speed_mps: float  # towards the front end
    distance_m: float  # since the cycle before
    status: Status | None
    order: Order
    consist: Consist | None
    position: Position | None  # of the antenna, facing the front end, while it is sure
    occupied: frozenset[str] | None
    fixes: Sequence[Fix] = ()
    fixes_came_s: float = 0.0


class Run(NamedTuple):
    """One record of one locomotive."""

    number: str
    type: str
    locomotive: Locomotive
    wagon: Wagon
    rules: PositioningRules
    station: Station
    origin_s: float  # the time of day at which its clock read 0
    moments: Sequence[Moment]
