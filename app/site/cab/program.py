"""Puts the on-board host on its ports and its disk."""

import logging

from app.errors import InputError
from app.hosts.cycle import Inputs, Outputs
from app.hosts.journal import Recorder
from app.links.switchboard import Switchboard
from app.site.cab import displays, memory
from app.site.cab.memory import Memory
from app.site.cab.unit import CabUnit
from app.site.config import CabConfig
from app.site.keeper import Keeper, Machine
from app.site.keys import new_life
from app.site.service import Service
from app.station.station import Station

log = logging.getLogger(__name__)


class _Disk:
    """Whatever goes wrong here is shown to the driver, and stops nothing."""

    def __init__(self, config: CabConfig) -> None:
        self._keeper = Keeper(config.data / memory.FILE, memory.FORMAT_VERSION)
        self._recorder: Recorder | None = None
        self._refusal: str | None = None

    def start_recording(self, station: Station, config: CabConfig) -> None:
        try:
            self._recorder = Recorder(config.data / "records", station, config.settings, "cab")
        except InputError as error:
            self._refusal = str(error)
            log.error(self._refusal)

    def machine(self) -> Machine:
        machine = self._keeper.machine()
        recording = self._recorder.writer.failure if self._recorder else self._refusal
        return machine._replace(disk_failure=machine.disk_failure or recording)

    def keep(self, now_s: float, inputs: Inputs, outputs: Outputs, remembered: Memory) -> None:
        self._keeper.keep(remembered)
        if self._recorder:
            self._recorder.record(now_s, inputs, outputs)

    def close(self) -> None:
        self._keeper.close()
        if self._recorder:
            self._recorder.writer.close()


def open_cab(station: Station, config: CabConfig, in_depot: bool = False) -> Service:
    remembered = memory.recall(config.data)
    disk = _Disk(config)
    unit = CabUnit(station, config, remembered, new_life(), disk.machine, in_depot)
    networks = config.ground.networks if config.ground else {}
    board = Switchboard(config.lines, networks | {displays.NETWORK: config.displays.address.address})
    if not in_depot:
        disk.start_recording(station, config)
    unit.after_cycle = disk.keep
    service = Service(unit, board)
    service.at_close.callback(disk.close)
    service.at_close.callback(lambda: board.send(unit.last_words()))
    return service
