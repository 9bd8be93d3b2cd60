"""The first cause of an intervention, and each step from there, in words."""

import math

from app.analysis.causes import Doubt, Explanation, Fall, Happening, Origin, Standing, Unheeded
from app.recording.schema import Event, EventKind
from app.station.station import Station
from app.supervision.notices import Notice
from app.units import from_kmh
from ui.cab.instrument import limit_text
from ui.language import later, tr
from ui.maintenance import wording
from ui.table import time_text

ORIGINS = {
    Origin.SIGNAL_CLOSED: later("A closing signal"),
    Origin.ROUTE_CHANGED: later("A change in the way ahead"),
    Origin.LIMIT_CHANGED: later("A changed limit"),
    Origin.ORDER: later("A shunter's or the hump's order"),
    Origin.SENSOR: later("A failed sensor"),
    Origin.POSITION: later("A wrong position or direction"),
    Origin.LINK: later("A failed link"),
    Origin.EQUIPMENT: later("Failed equipment"),
    Origin.BRAKES: later("Brakes that fell short"),
    Origin.CONSIST: later("A consist that was not as entered"),
    Origin.ALLOWANCE: later("The allowance for an inexact speed"),
    Origin.LATE_DRIVER: later("A late driver"),
    Origin.ACCELERATION: later("Gaining speed too fast"),
    Origin.HANDLING: later("The handling of the locomotive"),
    Origin.AUTOMATIC: later("Automatic driving"),
    Origin.RESTART: later("A restart of the host"),
    Origin.UNKNOWN: later("Not shown by the record"),
}
_OF_A_TARGET = (
    Origin.ROUTE_CHANGED,
    Origin.LIMIT_CHANGED,
    Origin.LATE_DRIVER,
    Origin.ACCELERATION,
    Origin.AUTOMATIC,
)


def cause_text(told: Explanation, station: Station | None) -> str:
    origin, reason = told.origin, told.reason
    if origin is Origin.SIGNAL_CLOSED:
        text = tr("Signal {} closed in the driver's face").format(told.subject)
    elif origin in _OF_A_TARGET and reason:
        text = tr("{} ({})").format(tr(ORIGINS[origin]), wording.target_text(reason.target))
    elif origin is Origin.HANDLING and reason and reason.cause in wording.CAUSES:
        text = tr("{} ({})").format(tr(ORIGINS[origin]), tr(wording.CAUSES[reason.cause]))
    elif origin is Origin.SENSOR and told.subject == Notice.AGAINST_HANDLE:
        text = tr("The sensors gave the wrong direction under power, and may be wired in reverse")
    elif told.subject:
        text = tr("{} ({})").format(tr(ORIGINS[origin]), " · ".join(map(wording.fault_text, told.subjects)))
    elif origin is Origin.SENSOR:
        text = tr("A sensor is suspected, though no alarm names one")
    else:
        text = tr(ORIGINS[origin])
    return wording.named(text, station)


def first_cause_text(told: Explanation, station: Station | None) -> str:
    return tr("First cause: {}").format(cause_text(told, station))


def step_rows(told: Explanation, station: Station | None) -> list[tuple[str, str]]:
    """The time of each, and what happened."""
    rungs = (s for s, what in told.steps if isinstance(what, Event) and what.kind == EventKind.INTERVENTION)
    acted_s = max(filter(None, rungs), default=math.inf)
    return [
        (
            tr("Earlier") if time_s is None else time_text(int(time_s)),
            (tr("Afterwards: {}") if (time_s or 0.0) > acted_s else "{}").format(
                wording.named(_step_text(what), station)
            ),
        )
        for time_s, what in told.steps
    ]


def _step_text(what: Happening) -> str:
    match what:
        case Standing(fault):
            return wording.fault_text(fault)
        case Fall(was_kmh, now_kmh, speed_kmh):
            text = tr("The permitted speed fell at once from {} to {} km/h, at a speed of {} km/h")
            return text.format(*(limit_text(from_kmh(kmh)) for kmh in (was_kmh, now_kmh)), f"{speed_kmh:.0f}")
        case Doubt(position_m, speed_kmh):
            if position_m is None:
                return tr("The speed might have been {} km/h higher, and that was supervised").format(
                    f"{speed_kmh:.0f}"
                )
            return tr("The position was known only to ±{} m, so each target counted as nearer").format(
                f"{position_m:.1f}"
            )
        case Unheeded():
            return _unheeded_text(what)
        case Event(kind=EventKind.ALARM):
            return wording.fault_text(what.name)
    return " · ".join(filter(None, (what.user, wording.event_text(what))))


def _unheeded_text(what: Unheeded) -> str:
    if what.seconds < 1:
        text = tr("The speed was reaching the permitted speed on the dial")
    elif not what.is_over:
        text = tr("A warning stood for {} s").format(f"{what.seconds:.0f}")
    else:
        text = tr("The speed was at or above the permitted speed on the dial for {} s").format(
            f"{what.seconds:.0f}"
        )
    if what.powering:
        return tr("{}, with the throttle open").format(text)
    if what.braking is None:
        return text
    return (
        tr("{}, with too little brake") if what.braking else tr("{}, with no train brake applied")
    ).format(text)
