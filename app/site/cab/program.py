"""Puts the on-board host on its ports and its disk. Whatever goes wrong with the disk is shown, and stops nothing."""

from app.hosts.journal import Recorder
from app.links.switchboard import Switchboard
from app.site import record_keys
from app.site.cab import displays, memory
from app.site.cab.unit import CabUnit
from app.site.config import CabConfig
from app.site.keeper import Keeper
from app.site.keys import new_life
from app.site.service import Service
from app.station.station import Station


def open_cab(station: Station, config: CabConfig, in_depot: bool = False) -> Service:
    remembered = memory.recall(config.data)
    keeper = Keeper(config.data / memory.FILE, memory.FORMAT_VERSION)
    recorder = cab_recorder(station, config, "depot" if in_depot else "cab")
    unit = CabUnit(station, config, remembered, new_life(), lambda: keeper.machine(recorder), in_depot)
    networks = config.ground.networks if config.ground else {}
    board = Switchboard(config.lines, networks | {displays.NETWORK: config.displays.address.address})
    if config.mss and not in_depot:
        board.add_if_free(config.mss.networks)
    unit.after_cycle, unit.record = lambda _s, _in, _out, kept: keeper.keep(kept), recorder.record
    service = Service(unit, board)
    service.at_close.callback(recorder.close)
    service.at_close.callback(keeper.close)
    service.at_close.callback(lambda: board.send(unit.last_words()))
    return service


def cab_recorder(station: Station, config: CabConfig, role: str = "cab", patient: bool = False) -> Recorder:
    keeping = record_keys.keeping(
        config.records, config.data, config.displays.first.parent, config.locomotive.number
    )
    return Recorder(config.data / record_keys.FOLDER, station, config.settings, role, patient, keeping)
