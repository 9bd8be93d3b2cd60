"""Reports the locomotive to a site's MSS."""

from collections.abc import Collection, Iterable, Iterator

from app.links.traffic import Traffic
from app.mss.host_reporter import HostReporter
from app.mss.own_reports import FAULT_BITS, REASON_BITS, OwnVersions
from app.onboard.cycle.inputs_outputs import Outputs
from app.protocols.driving import DrivingMode
from app.protocols.mss import vobc
from app.protocols.mss.frames import Table
from app.protocols.mss.rows import Fields
from app.service.link_config import MssLink
from app.service.machine import Machine
from app.station.station import Station
from app.supervision.faults import YARD_FAULTS
from app.supervision.ladder import Level
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.units import to_kmh


class CabReporter(HostReporter):
    """As a VOBC."""

    def __init__(self, station: Station, link: MssLink) -> None:
        super().__init__(station, link, vobc.CHAPTER)

    def send(self, now_s: float, machine: Machine, outputs: Outputs) -> Traffic:
        def reports() -> Iterator[tuple[Table, Fields]]:
            failed = bool(machine.disk_failure)
            yield vobc.STATUS, locomotive_rows(self._versions, self._link.id, outputs, failed)

        return self._send(now_s, machine.clock, reports())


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


def _bits(order: Iterable[object], holding: Collection[object]) -> int:
    return sum(1 << n for n, one in enumerate(order) if one in holding)
