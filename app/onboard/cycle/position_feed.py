"""The cab's sensors of place and speed: from their bytes to an estimate, and to what the driver is told of them."""

import math

from app.onboard.cycle.inputs_outputs import Inputs
from app.onboard.cycle.settings import Settings
from app.onboard.cycle.tax_feed import TaxFeed
from app.positioning.estimate import Estimate, State
from app.positioning.positioner import Positioner
from app.positioning.sources import Source
from app.protocols import nmea
from app.protocols.control_unit import Status
from app.protocols.fix import Quality
from app.station.station import Station
from app.station.yard_state import YardState
from app.supervision.notices import Notice

NAMES = {
    Source.WHEEL_1: Notice.WHEEL_1_FAULT,
    Source.WHEEL_2: Notice.WHEEL_2_FAULT,
    Source.PLACES: Notice.RECEIVER_PLACE_FAULT,
    Source.DOPPLER: Notice.RECEIVER_SPEED_FAULT,
    Source.CLOCK: Notice.RECEIVER_CLOCK_FAULT,
    Source.TAX: Notice.TAX_SPEED_FAULT,
    Source.OCCUPANCY: Notice.OCCUPANCY_FAULT,
}
RTK_MISSED_S = 2.0


class PositionFeed:
    def __init__(self, station: Station, settings: Settings, tax: TaxFeed) -> None:
        wheel_diameter_m = settings.locomotive.locomotive.wheel_diameter_m
        self.positioner = Positioner(station, settings.positioning, wheel_diameter_m)
        self._tax = tax
        self._gnss_reader, self._beacon_reader = nmea.Reader(), nmea.Reader()
        self._rtk_s = math.inf  # a receiver that has never had RTK has not lost it
        self.faults: set[Notice] = set()
        self.notices: set[Notice] = set()

    def step(self, now_s: float, inputs: Inputs, status: Status | None, yard: YardState | None) -> Estimate:
        fixes = self._gnss_reader.feed(inputs.gnss, now_s - inputs.gnss_age_s)
        age_s = now_s - self._gnss_reader.fix_began_s if fixes else 0.0
        beacons = self._beacon_reader.feed(inputs.beacons)
        estimate = self.positioner.step(now_s, fixes, status, yard, age_s, beacons, self._tax.just_heard)
        self._name_faults(now_s, estimate)
        if inputs.map_unconfirmed:
            return Estimate(state=State.UNKNOWN, motion=estimate.motion, fix=estimate.fix)
        return estimate

    def _name_faults(self, now_s: float, estimate: Estimate) -> None:
        self.faults = {NAMES[source] for source in self.positioner.suspects}
        if self.positioner.speed_is_disputed:
            self.faults.add(Notice.SPEED_IN_DOUBT)
        if estimate.fix and estimate.fix.quality is Quality.RTK_FIXED:
            self._rtk_s = now_s
        lost = now_s - self._rtk_s > RTK_MISSED_S and estimate.matched and not estimate.by_beacon
        self.notices = {Notice.RTK_LOST} if lost else set()
