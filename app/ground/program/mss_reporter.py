"""Reports a ground host to a site's MSS."""

from collections.abc import Iterator

from app.ground.office.view import HostState
from app.links.traffic import Traffic
from app.mss.host_reporter import HostReporter
from app.mss.own_reports import IO_BYTES, MAP, PROGRAM, GroundBit, OwnVersions
from app.protocols.mss import ci
from app.protocols.mss.frames import Table
from app.protocols.mss.rows import Fields
from app.service.link_config import MssLink
from app.service.machine import Machine
from app.station.station import Station
from app.station.yard_state import state_size, swap_polarity


class GroundReporter(HostReporter):
    """As an interlocking (VSTR 8.1.3.5)."""

    def __init__(self, station: Station, link: MssLink) -> None:
        super().__init__(station, link, ci.CHAPTER)

    def send(
        self, now_s: float, machine: Machine, state: bytes | None, own: HostState, other: HostState | None
    ) -> Traffic:
        def reports() -> Iterator[tuple[Table, Fields]]:
            identity = {"ci_id": self._link.id}
            yield ci.STATUS, identity | ground_rows(self._station, state, own, other)
            yield ci.VERSIONS, identity | ground_versions(self._versions)

        return self._send(now_s, machine.clock, reports())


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
    info = swap_polarity(station, state or bytes(state_size(station)))
    return {"ci_info": info, "ci_io": bits.to_bytes(IO_BYTES, "little")}


def ground_versions(versions: OwnVersions) -> Fields:
    listed = {PROGRAM: versions.program, MAP: versions.map}
    return {"versions": [{"device_id": id_, "version": version} for id_, version in listed.items()]}
