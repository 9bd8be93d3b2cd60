"""A yard's diagram, from what the centre has heard of it."""

from collections.abc import Iterable

from app.ground.office.view import Card, OfficeView, Plant
from app.network.claims import Claim
from app.network.locomotive_report import LocomotiveReport
from app.station.features import StandingWagons
from app.station.station import Station
from app.station.yard_state import state_size
from ui.diagram.scene import Overlay
from ui.operator.picture import Picture


def overlay_for(
    picture: Picture, station: Station, state: bytes | None, reports: Iterable[tuple[str, LocomotiveReport]]
) -> Overlay:
    """A locomotive that names a track which this map lacks is left off it."""
    cards = tuple(
        Card(number=name, report=report, silent_s=0)
        for name, report in reports
        if report.middle and report.middle.track in station.tracks
        if 0 <= report.middle.offset_m <= station.length_m(report.middle.track) and 0 < report.length_m < 100
        if not any(consist and consist.wrong_field() for consist in (report.consist, report.longer_consist))
    )
    plant = Plant(state if state and len(state) == state_size(station) else None)
    view = OfficeView(claim=Claim(), plant=plant, cards=cards, standing=tuple(station.all(StandingWagons)))
    return picture.overlay(view, ())
