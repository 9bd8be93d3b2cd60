"""Puts the on-board host on its ports and its disk. Whatever goes wrong with the disk is shown, and stops nothing."""

import logging
from collections.abc import Callable
from functools import partial

from app.hosts.journal import Recorder
from app.links.switchboard import Switchboard
from app.recording.housekeeper import Keeping
from app.site import record_keys
from app.site.cab import displays, memory
from app.site.cab.unit import CabUnit
from app.site.config import CabConfig
from app.site.keeper import Keeper
from app.site.keys import new_life
from app.site.service import Service, Unit
from app.site.stored_state import open_keeper
from app.station.station import Station

log = logging.getLogger(__name__)


def open_cab(
    station: Station,
    config: CabConfig,
    in_depot: bool = False,
    own: CabConfig | None = None,
    restart: Callable[[], None] = lambda: None,
) -> Service:
    """`own` is the locomotive's file, where `config` has had updates laid over it."""
    backup = record_keys.state_backup(config.records, config.data, config.locomotive.number)
    remembered = memory.recall(config.data, backup)
    late = (
        None
        if remembered.extract
        else partial(log.error, "a backup of the memory came too late, and is kept as %s")
    )
    keeper = open_keeper(
        config.data / memory.FILE, memory.FORMAT_VERSION, _keeping(config), backup, found_late=late
    )

    def build(station: Station, config: CabConfig) -> tuple[CabUnit, Recorder]:
        recorder = cab_recorder(station, config, "depot" if in_depot else "cab")
        unit = CabUnit(station, config, remembered, new_life(), lambda: keeper.machine(recorder), in_depot)
        unit.after_cycle, unit.record = lambda _s, _in, _out, kept: keeper.keep(kept), recorder.record
        return unit, recorder

    if in_depot or not (config.centre or config.corrections):
        unit, recorder = build(station, config)
        return _on_its_ports(config, unit, lambda: (unit, recorder), keeper, in_depot)
    from app.site.cab.rig import CabRig  # a site with no centre starts the sooner without them
    from app.site.field.aboard import working_for

    rig = CabRig(station, config, build)
    agent = working_for(own or config, rig, restart)
    service = _on_its_ports(config, rig, lambda: (rig.unit, rig.recorder), keeper, in_depot)
    service.at_close.enter_context(agent)
    service.at_close.callback(
        lambda: service.board.send(rig.unit.last_words())
    )  # before the agent is waited for
    return service


def _on_its_ports(
    config: CabConfig,
    unit: Unit,
    running: Callable[[], tuple[CabUnit, Recorder]],
    keeper: Keeper,
    in_depot: bool,
) -> Service:
    networks = config.ground.networks if config.ground else {}
    board = Switchboard(config.lines, networks | {displays.NETWORK: config.displays.address.address})
    if config.mss and not in_depot:
        board.add_if_free(config.mss.networks)
    service = Service(unit, board)
    service.at_close.callback(lambda: running()[1].close())
    service.at_close.callback(keeper.close)
    service.at_close.callback(lambda: board.send(running()[0].last_words()))
    return service


def cab_recorder(station: Station, config: CabConfig, role: str = "cab", patient: bool = False) -> Recorder:
    folder = config.data / record_keys.FOLDER
    return Recorder(folder, station, config.settings, role, patient, _keeping(config))


def _keeping(config: CabConfig) -> Keeping:
    return record_keys.keeping(
        config.records, config.data, config.displays.first.parent, config.locomotive.number
    )
