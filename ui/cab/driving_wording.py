"""The words and colours of automatic driving, on the DMI and on the hump panel."""

from app.control.picture import Condition, ControlState
from app.control.steps import StepKind
from app.protocols.driving import DrivingMode
from app.protocols.hump import HumpAspect
from ui import theme
from ui.language import later

MODES = {
    DrivingMode.MANUAL: later("Manual driving"),
    DrivingMode.REMOTE: later("Remote control"),
    DrivingMode.HUMP: later("Hump control"),
}
CONDITIONS = {
    Condition.AUTHORISED: later("Authorised"),
    Condition.COMMAND: later("Order to move"),
    Condition.ROUTE: later("Route locked"),
    Condition.SIGNAL: later("Signal open"),
    Condition.PLAN: later("Plan agrees"),
    Condition.POSITION: later("Position agrees"),
    Condition.SYSTEM: later("System normal"),
}
STATES = {
    ControlState.PARKED: (later("Parked"), theme.GREY),
    ControlState.STARTING: (later("Starting"), theme.GOOD),
    ControlState.PULLING: (later("Under power"), theme.GOOD),
    ControlState.COASTING: (later("Coasting"), theme.GOOD),
    ControlState.BRAKING: (later("Braking"), theme.YELLOW),
    ControlState.SPOTTING: (later("Spotting"), theme.ACCENT),
    ControlState.STOPPING: (later("Stopping"), theme.ORANGE),
    ControlState.HELD: (later("Held"), theme.RED),
}
STEPS = {
    StepKind.DRAW_OUT: later("Draw out"),
    StepKind.PRE_PUSH: later("Pre-push"),
    StepKind.PUSH: later("Push over"),
    StepKind.STOP: later("Halt"),
    StepKind.SET_BACK: later("Set back"),
    StepKind.HAND_OVER: later("Remote control"),
    StepKind.PARK: later("Park"),
}
# What each aspect is called, what it orders, its colour, and whether it flashes.
ASPECTS = {
    HumpAspect.RED: (later("Steady red"), later("Halt"), theme.RED, False),
    HumpAspect.YELLOW: (later("Steady yellow"), later("Pre-push"), theme.YELLOW, False),
    HumpAspect.YELLOW_FLASHING: (later("Flashing yellow"), later("Push slowly"), theme.YELLOW, True),
    HumpAspect.GREEN: (later("Steady green"), later("Push over"), theme.NORMAL, False),
    HumpAspect.GREEN_FLASHING: (later("Flashing green"), later("Push fast"), theme.NORMAL, True),
    HumpAspect.RED_FLASHING: (later("Flashing red"), later("Set back"), theme.RED, True),
    HumpAspect.WHITE: (later("Steady white"), later("Go below"), theme.WHITE_ASPECT, False),
    HumpAspect.WHITE_FLASHING: (later("Flashing white"), later("Go aside"), theme.WHITE_ASPECT, True),
}
