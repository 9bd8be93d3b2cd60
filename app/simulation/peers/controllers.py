"""A train, a zone controller, a data storage unit, an ATS and an interlocking."""

import math
from collections.abc import Iterator, Sequence
from typing import TypeVar

from app.mss.peers import Ats, Ci, Dsu, Vobc, Zc
from app.protocols.mss import ats, ci, dsu, vobc, zc
from app.protocols.mss.rows import Fields
from app.simulation.peers.peer import Moment, Report, SimulatedPeer, in_parts
from app.station.yard_state import state_on_the_wire

Paired = TypeVar("Paired", Zc, Dsu)

ATS_ALARMS_A_FRAME, FLOOD = 140, 400
OPERATION_S = 45


class Train(SimulatedPeer[Vobc]):
    FAULTS = ("board", "brake", "position", "link", "version")

    def items(self, kind: str) -> Sequence[str]:
        return self.peer.bits.atp_detail_fault if kind == "board" else ()

    def reports(self, moment: Moment) -> Iterator[Report]:
        rows = ("atp_version", "ato_version", "mmi_version", "map_version")
        stopped = self.has("brake") or self.has("position")
        status = {
            "sender": {"train": self.id, "end": 1},
            "choice_mode": "CBTC-AM",
            "ctrl_level": "IL" if self.has("position") else "CBTC",
            "drive_mode": "RM" if stopped else "AM",
            "speed_kmh": 0 if stopped else round(30 + 25 * math.sin(moment.now_s / 20)),
            "ebi_speed_kmh": 65,
            "atp_detail_fault": sum(self.has("board", bit) << bit for bit in range(32)),
            "atp_eb": int(stopped),
            "atp_eb_reason": int(stopped),
            "atp_lose_loc": int(self.has("position")),
            "zc_id_1": 1,
            "zc_com_1": "fault" if self.has("link") else "normal",
            "head_or_tail": 1,
        }
        versions = {
            rows[v["device_id"] - 1]: v["version"] for v in self.versions() if 1 <= v["device_id"] <= 4
        }
        yield vobc.STATUS, status | versions


class _TwoSystems(SimulatedPeer[Paired]):
    def items(self, kind: str) -> Sequence[str]:
        return self.peer.devices if kind == "device" else ()

    def shared_rows(self) -> Fields:
        style = (
            "fault/master"
            if self.has("system")
            else "standby/master"
            if self.has("swap")
            else "master/standby"
        )
        return {
            "devices": [
                "fault" if self.has("device", n) else "normal" for n in range(len(self.peer.devices) or 2)
            ],
            "host_style": style,
            "versions": [software["version"] for software in self.versions()],
        }


class ZoneController(_TwoSystems[Zc]):
    FAULTS = ("device", "system", "swap", "link", "arb", "version")

    def reports(self, moment: Moment) -> Iterator[Report]:
        status = {
            "zc_index": self.id,
            "dsu_com": "normal",
            "ats_com": "normal",
            "cis": [{"id": 1, "com": "fault" if self.has("link") else "normal"}],
            "axle_sections": [{"id": 101, "state": "arb" if self.has("arb") else "normal"}],
            "trains": [{"id": 12, "com": "normal"}],
        }
        yield zc.STATUS, self.shared_rows() | status


class DataStorageUnit(_TwoSystems[Dsu]):
    FAULTS = ("device", "system", "swap", "vote", "version")

    def reports(self, moment: Moment) -> Iterator[Report]:
        votes = {"vote_status_a": "disagree" if self.has("vote") else "agree", "vote_status_b": "agree"}
        yield dsu.STATUS, self.shared_rows() | votes | {"dsu_index": self.id}


class TrainSupervision(SimulatedPeer[Ats]):
    FAULTS = ("alarm", "flood", "version")

    def items(self, kind: str) -> Sequence[str]:
        return [device.name for device in self.peer.devices] if kind == "alarm" else ()

    def reports(self, moment: Moment) -> Iterator[Report]:
        yield ats.HEARTBEAT, {}
        if not self.is_connected(moment.now_s):
            return
        if versions := self.new_versions():
            yield ats.VERSIONS, {"ats_id": self.id, "versions": versions}
        ids = [device.id for device in self.peer.devices] or [1]
        ill = [id_ for index, id_ in enumerate(ids) if self.has("alarm", index)]
        ill += range(9001, 9001 + FLOOD * self.has("flood"))
        alarms = [{"device_id": id_, "type": 1, "parameter": 0} for id_ in ill]
        yield ats.ALARMS, in_parts(alarms, ATS_ALARMS_A_FRAME)
        yield ats.YARD, {"yard_state": state_on_the_wire(self.station, moment.yard)}
        if int(moment.now_s) % OPERATION_S == 3:
            record = {
                "source_id": ids[-1],
                "type": int(self.random.integers(1, 3)),
                "parameters": self.random.bytes(2),
            }
            yield ats.OPERATIONS, {"records": [record]}


class Interlocking(SimulatedPeer[Ci]):
    FAULTS = ("io", "version")

    def items(self, kind: str) -> Sequence[str]:
        return self.peer.io_faults if kind == "io" else ()

    def reports(self, moment: Moment) -> Iterator[Report]:
        size, io_bytes = self.vendor.ci_info_bytes or 0, self.peer.io_bytes
        info = state_on_the_wire(self.station, moment.yard) if self.peer.yard else b""
        io = sum(self.has("io", bit) << bit for bit in range(8 * io_bytes)).to_bytes(io_bytes, "little")
        yield ci.STATUS, {"ci_id": self.id, "ci_info": info.ljust(size, b"\0")[:size], "ci_io": io}
        yield ci.VERSIONS, {"ci_id": self.id, "versions": self.versions()}
