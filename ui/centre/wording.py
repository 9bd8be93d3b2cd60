"""The words that the management terminal gives to what the centre reports."""

from app.centre.fleet import CENTRE
from app.centre.messages import DeviceKind, DeviceLine, Event, Trouble
from app.supervision.faults import FAULTS
from app.supervision.ladder import Level
from app.units import clock_text
from ui import theme
from ui.cab import wording as cab
from ui.language import later, tr
from ui.maintenance.wording import ALERT

KINDS: dict[DeviceKind, str] = {
    "loco": later("Loco"),
    "base": later("Base station"),
    "station": later("Depot"),
}
TROUBLES: dict[str, str] = {
    Trouble.SILENT: later("Not heard"),
    Trouble.NO_FRAMES: later("No corrections are coming from it"),
    Trouble.NO_OBSERVATIONS: later("It sends no observations; check its antenna"),
    Trouble.NO_POSITION: later("Its position is unknown, so AUTO cannot choose it"),
    Trouble.NO_BEIDOU: later("It tracks no BeiDou satellite"),
    Trouble.DISK: later("The disk cannot be written"),
    Trouble.NO_YARD_STATE: later("It has lost the yard's state"),
    Trouble.OLD_MAP: later("Its map is not the published one"),
    Trouble.NO_CORRECTIONS: later("No corrections"),
    Trouble.MAP_UNCONFIRMED: later("Map not confirmed"),
    Trouble.UPDATE_FAILED: later("An update has failed"),
    Trouble.EMERGENCY_BRAKE: later("Emergency brake"),
    Trouble.FAILED_LOGINS: later("Shut out after wrong passwords"),
    Trouble.BUS_DOWN: later("The bus is down, or has no majority"),
    Trouble.UPDATES_LOST: later("It has lost its list of updates, and takes none"),
    Trouble.UPDATES_RESTORED: later("Its list of updates was damaged, and the copy is used"),
    Trouble.CENTRE_TEST_FAILED: later("Its self-test fails; its log says why"),
}
_NOTICES = {str(fault.notice): fault.notice for fault in FAULTS if fault.notice}
STAGES = {
    "fetching": later("Fetching"),
    "waiting": later("Waiting for rest"),
    "testing": later("On trial"),
    "installed": later("Installed"),
    "failed": later("Not installed"),
}
EVENT_KINDS = {
    None: later("All events"),
    "alarm": later("Alarm raised"),
    "recovery": later("Recovered"),
    "intervention": later("Intervention"),
    "mode": later("Mode"),
    "yard": later("Change of yard"),
    "update": later("Update"),
    "action": later("User's action"),
}
EVENT_COLOURS = {"alarm": theme.ORANGE, "intervention": ALERT, "recovery": theme.MUTED}
SLOTS = {"map": later("Map"), "settings": later("Settings"), "program": later("Software")}


def device_text(name: str) -> str:
    return tr("The centre") if name == CENTRE else name


def trouble_text(what: str) -> str:
    """What a newer device says is shown as it came. A driver's message loses its advice."""
    if what in _NOTICES:
        return tr(cab.NOTICES[_NOTICES[what]]).replace("，", ":").replace("：", ":").partition(":")[0]
    return tr(TROUBLES[what]) if what in TROUBLES else what


def slot_text(slot: str) -> str:
    kind, _, yard = slot.partition(" ")
    return f"{tr(SLOTS.get(kind, kind))} {yard}".strip()


def event_text(event: Event) -> str:
    what = event.what
    if event.kind in ("alarm", "recovery"):
        return trouble_text(what)
    if event.kind == "intervention" and what.upper() in Level.__members__:
        return tr(cab.LEVELS[Level[what.upper()]])
    if event.kind == "mode":
        return next((tr(text) for mode, text in cab.MODES.items() if mode == what), what)
    if event.kind == "update":
        stage, _, rest = what.partition(" ")
        return f"{tr(STAGES.get(stage, stage))} · {slot_text(rest)}"
    return what or tr("Between yards")


def state_of(line: DeviceLine) -> tuple[str, str]:
    """Its words and its colour."""
    if line.silent_s is None:
        return f"– {tr('Never heard')}", theme.ORANGE if line.alarms else theme.FAINT
    if line.silent_s:
        return (
            f"{'×' if line.alarms else '–'} {tr('Silent for {}').format(clock_text(line.silent_s))}",
            ALERT if line.alarms else theme.FAINT,
        )
    return (
        (f"▲ {tr('Alarms')} {line.alarms}", theme.YELLOW)
        if line.alarms
        else (f"✓ {tr('Normal')}", theme.GOOD)
    )
