"""What our own hosts put in the rows that are left to the vendor. A bit keeps its meaning for good."""

from collections.abc import Collection, Iterable
from enum import IntFlag, auto
from typing import NamedTuple

from app import __version__
from app.hosts.cycle import Outputs
from app.hosts.office.view import HostState
from app.phrases import phrase
from app.protocols.driving import DrivingMode
from app.protocols.mss.rows import Fields
from app.station.station import Station
from app.station.yard_state import state_size
from app.supervision.faults import YARD_FAULTS
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.supervision.situation import Cause
from app.units import to_kmh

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


def locomotive_rows(versions: OwnVersions, train: int, outputs: Outputs, disk_failed: bool) -> Fields:
    verdict, motion, end = outputs.verdict, outputs.estimate.motion, outputs.active_end
    faults = {*verdict.faults, *[Notice.RECORDING_FAILED] * disk_failed}
    reason, supervised = _bits(REASON_BITS, {verdict.cause}), verdict.mode is Mode.SIGNALS
    automatic = outputs.driving is not None and outputs.driving.mode is not DrivingMode.MANUAL
    rungs = {
        "atp_cutoff_propulsion": verdict.level >= Level.TRACTION_CUT,
        "atp_eba": verdict.level is Level.SERVICE,
        "atp_eb": verdict.level is Level.EMERGENCY,
    }
    emergency_kmh = to_kmh(verdict.ladder.emergency)
    return {
        "sender": {"train": train, "end": 1},
        "choice_mode": "CBTC-AM",
        "ctrl_level": "CBTC" if supervised else "IL",
        "drive_mode": "AM" if automatic else "CM" if supervised else "RM",
        "speed_kmh": round(to_kmh(abs(motion.speed_mps))) if motion else None,
        "ebi_speed_kmh": int(emergency_kmh) if emergency_kmh < 0xFFFF else None,
        "atp_detail_fault": _bits(FAULT_BITS, faults),
        **{row: int(acts) for row, acts in rungs.items()},
        **{f"{row}_reason": reason * acts for row, acts in rungs.items()},
        "atp_lose_loc": int(Notice.DISTANCE_UNKNOWN in faults),
        "train_brake_fault": int(Notice.SELF_TEST_FAILED in faults or Notice.BRAKES_WEAK in faults),
        "map_version": versions.map,
        "atp_version": versions.program,
        "ci_id": 1 if outputs.yard is not None or faults & YARD_FAULTS else 0,
        "ci_com": "fault" if outputs.yard is None else "normal",
        "head_or_tail": {"I": 1, "II": 2, None: None}[end],
    }


def ground_rows(station: Station, state: bytes | None, own: HostState, other: HostState | None) -> Fields:
    holds = {
        GroundBit.YARD_LOST: state is None,
        GroundBit.PORT_DEAD: own.dead_ports,
        GroundBit.PARTNER_DOWN: other and other.role == "down",
        GroundBit.NETWORK_DEAD: other and other.dead_networks,
        GroundBit.DISK_FAILED: own.disk_failed,
        GroundBit.DISK_LOW: own.health.disk_low,
        GroundBit.BACKUP_FAILED: own.health.backup_failed,
        GroundBit.MASTER: own.role == "master",
    }
    bits = sum(bit for bit, held in holds.items() if held)
    return {"ci_info": state or bytes(state_size(station)), "ci_io": bits.to_bytes(IO_BYTES, "little")}


def ground_versions(versions: OwnVersions) -> Fields:
    listed = {PROGRAM: versions.program, MAP: versions.map}
    return {"versions": [{"device_id": id_, "version": version} for id_, version in listed.items()]}


def _bits(order: Iterable[object], holding: Collection[object]) -> int:
    return sum(1 << n for n, one in enumerate(order) if one in holding)
