"""The cab's sensors of place and speed: from their bytes to an estimate, and to what the driver is told of them."""

from app.hosts.cycle import Inputs
from app.hosts.settings import Settings
from app.hosts.tax_feed import TaxFeed
from app.positioning.estimate import Estimate, State
from app.positioning.positioner import Positioner
from app.protocols import nmea
from app.protocols.control_unit import Status
from app.station.station import Station
from app.station.yard_state import YardState
from app.supervision.notices import Notice


class PositionFeed:
    def __init__(self, station: Station, settings: Settings, tax: TaxFeed) -> None:
        wheel_diameter_m = settings.locomotive.locomotive.wheel_diameter_m
        self.positioner = Positioner(station, settings.positioning, wheel_diameter_m)
        self._tax = tax
        self._gnss_reader, self._beacon_reader = nmea.Reader(), nmea.Reader()
        self.faults: set[Notice] = set()
        self.notices: set[Notice] = set()

    def step(self, now_s: float, inputs: Inputs, status: Status | None, yard: YardState | None) -> Estimate:
        fixes, beacons = self._gnss_reader.feed(inputs.gnss), self._beacon_reader.feed(inputs.beacons)
        estimate = self.positioner.step(now_s, fixes, status, yard, inputs.gnss_age_s, beacons)
        if inputs.map_unconfirmed:
            return Estimate(state=State.UNKNOWN, motion=estimate.motion, fix=estimate.fix)
        return estimate
