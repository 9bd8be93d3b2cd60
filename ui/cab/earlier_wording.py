"""What release 0.1's DMI said where today's says something else, so that a replay shows what its driver saw."""

from app.network.versions import release_of
from app.onboard.cycle.cab_view import CabView
from app.supervision.modes import Mode
from app.supervision.notices import Notice
from app.supervision.unlocks import Withheld
from ui.cab.wording import MODE_NOTES, NOTICES, WITHHELD
from ui.language import later

IN_0_1 = {
    NOTICES[Notice.REFUSED_POSITION]: later("Refused: that does not fit the satellites' position"),
    MODE_NOTES[Mode.WITHDRAWN]: later("The display in control is lost. The locomotive is being stopped."),
    MODE_NOTES[Mode.DEGRADED]: later(
        "The position is unknown. Only the speed is supervised: drive on sight."
    ),
    WITHHELD[Withheld.TOO_FAR]: later("too far or fast"),
}


def is_of_0_1(view: CabView | None) -> bool:
    return bool(view and view.recorded_by and release_of(view.recorded_by) == ["0", "1"])


def as_shown(text: str, view: CabView | None) -> str:
    return IN_0_1.get(text, text) if is_of_0_1(view) else text
