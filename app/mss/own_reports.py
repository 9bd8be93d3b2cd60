"""What our own hosts put in the rows that are left to the vendor. A bit keeps its meaning for good."""

from enum import IntFlag, auto
from typing import NamedTuple

from app import __version__
from app.phrases import phrase
from app.station.station import Station
from app.supervision.notices import Notice
from app.supervision.situation import Cause

IO_BYTES = 2
PROGRAM, MAP = 1, 4  # as DEVICE_ID, and as a place among a VOBC's versions

FAULT_BITS = {  # AtpDetailFault
    Notice.DISPLAY_LOST: phrase("Display"),
    Notice.CONTROL_UNIT_LOST: phrase("Control unit"),
    Notice.RECEIVER_LOST: phrase("Satellite receiver"),
    Notice.LAMP_LINK_LOST: phrase("Lamp signals"),
    Notice.TAX_LOST: phrase("TAX box"),
    Notice.TRAIN_CONTROL_LOST: phrase("Train-control output"),
    Notice.GROUND_LINK_LOST: phrase("Ground link"),
    Notice.RESERVE_LOST: phrase("Reserve link"),
    Notice.MAP_MISMATCH: phrase("Map"),
    Notice.VERSION_MISMATCH: phrase("Program"),
    Notice.RECORDING_FAILED: phrase("Recording"),
    Notice.WHEEL_1_FAULT: phrase("Wheel sensor 1"),
    Notice.WHEEL_2_FAULT: phrase("Wheel sensor 2"),
    Notice.SPEED_IN_DOUBT: phrase("Agreement of speeds"),
    Notice.RECEIVER_PLACE_FAULT: phrase("Satellite position"),
    Notice.RECEIVER_SPEED_FAULT: phrase("Satellite speed"),
    Notice.RECEIVER_CLOCK_FAULT: phrase("Receiver's clock"),
    Notice.TAX_SPEED_FAULT: phrase("TAX speed"),
    Notice.LAMP_STUCK: phrase("Lamp controller"),
    Notice.OCCUPANCY_FAULT: phrase("Occupancy"),
}
REASON_BITS = {  # of the traction cut and of both brakes
    Cause.SPEED: phrase("Too fast"),
    Cause.NO_WAY: phrase("Power with no way ahead"),
    Cause.NO_SPEED: phrase("Speed unknown"),
    Cause.ROLL_AWAY: phrase("Rolling away"),
    Cause.AGAINST_HANDLE: phrase("Moving against the handle"),
    Cause.NO_DISPLAY: phrase("No display"),
    Cause.UNACKNOWLEDGED: phrase("Alarm not confirmed"),
    Cause.RESTART: phrase("Host restarted"),
    Cause.HANDSET: phrase("Shunter's stop"),
    Cause.SIGNAL_PASSED: phrase("Closed signal passed"),
}


class GroundBit(IntFlag):
    """CI_IO, low byte first."""

    YARD_LOST = auto()
    PORT_DEAD = auto()
    PARTNER_DOWN = auto()
    DISK_FAILED = auto()
    DISK_LOW = auto()
    BACKUP_FAILED = auto()
    NETWORK_DEAD = auto()
    MASTER = auto()


GROUND_FAULTS = {
    GroundBit.YARD_LOST: phrase("The yard's state"),
    GroundBit.PORT_DEAD: phrase("Serial ports"),
    GroundBit.PARTNER_DOWN: phrase("The other host"),
    GroundBit.NETWORK_DEAD: phrase("Networks"),
    GroundBit.DISK_FAILED: phrase("Disk"),
    GroundBit.DISK_LOW: phrase("Disk space"),
    GroundBit.BACKUP_FAILED: phrase("Backup"),
}


class OwnVersions(NamedTuple):
    program: str
    map: str  # the first four bytes of its checksum

    @classmethod
    def of(cls, station: Station) -> "OwnVersions":
        seal = bytes.fromhex(station.checksum.partition(":")[2][:8].ljust(8, "0"))
        return cls(".".join([*__version__.split(".")[:3], "0"]), ".".join(map(str, seal)))
