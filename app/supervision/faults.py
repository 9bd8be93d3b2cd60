"""Every fault, how soon it must be noticed, and what then happens. `shuntguard faults` prints this table."""

from enum import Enum
from typing import NamedTuple

from app.protocols import control_unit, hump, lamp
from app.supervision.notices import Notice

ACKNOWLEDGE_S = 7.0  # VSTR 7.5


class Reaction(Enum):
    AT_THE_OFFICE = "Alarm at the operator terminal alone"
    AS_RED = "As for a red hump signal: a message, and the push stops"
    PROMPT = "A message while it lasts"
    ALARM_ALONE = "Alarm until 确认, with no brake"
    ALARM = "Alarm; service brake after 7 s with no 确认"
    # AUX 5.3.2.3 asks only that the driver be told.
    ALARM_IN_CONTROL = "Alarm; service brake after 7 s with no 确认, but not in the auxiliary profile"


class Fault(NamedTuple):
    name: str
    clause: str
    notice: Notice | None  # in the cab
    reaction: Reaction
    then: str = ""
    period_s: float = 0.0  # of a link
    silence_s: float = 0.0  # after which it has failed
    within_s: float | None = None  # the standard's limit for the reaction


_NO_YARD = "No signal or turnout is shown. After 确认, only the map's limits are supervised."
_SET_ASIDE = "It is set aside until it has agreed for 10 s of movement."

GROUND_LINK = Fault(
    "Train–ground link",
    "VSTR 7.5.2, 8.5.1.2; AUX 5.4e",
    Notice.GROUND_LINK_LOST,
    Reaction.ALARM_IN_CONTROL,
    _NO_YARD,
    period_s=1.0,
    silence_s=3.0,
    within_s=3.5,
)
INTERLOCKING = Fault(
    "Interlocking feed",
    "VSTR 7.5.1, 8.8.1.5",
    Notice.INTERLOCKING_LOST,
    Reaction.ALARM_IN_CONTROL,
    _NO_YARD,
    period_s=0.5,
    silence_s=1.5,
    within_s=3.0,
)
CTC = INTERLOCKING._replace(
    name="CTC feed", clause="VSTR 7.5.1, 8.8.2.4", period_s=1, silence_s=3, within_s=4
)
INTEGRATED = INTERLOCKING._replace(name="Integrated-automation feed", clause="VSTR 7.5.1, 8.8.3.3")
YARD_RADIO = INTERLOCKING._replace(
    name="Yard radio, where it is the only source",
    clause="AUX 5.3.2.3a, 5.4e, 5.5.5",
    period_s=1.0,
    silence_s=3.0,
    within_s=6.5,
)
LAMP = Fault(
    "Lamp-signal link",
    "VSTR 7.5.4, 8.8.6.3",
    Notice.LAMP_LINK_LOST,
    Reaction.ALARM_IN_CONTROL,
    "No lamp signal is shown. An emergency stop stays.",
    period_s=lamp.PERIOD_S,
    silence_s=1.0,
    within_s=3.0,
)
TAX = Fault(
    "TAX box",
    "VSTR 7.5.4; AUX 9.6d",
    Notice.TAX_LOST,
    Reaction.ALARM_IN_CONTROL,
    "Its data are no longer shown.",
    period_s=0.3,
    silence_s=6.0,
    within_s=8.0,
)
CONTROL_UNIT = Fault(
    "Control unit",
    "VSTR 7.5.4",
    Notice.CONTROL_UNIT_LOST,
    Reaction.ALARM,
    "Speed is taken from the satellites. A unit that hears no order brakes by itself.",
    period_s=0.1,
    silence_s=control_unit.WATCHDOG_S,
)
RECEIVER = Fault(
    "Satellite receiver",
    "VSTR 7.5.4; AUX 5.4b",
    Notice.RECEIVER_LOST,
    Reaction.ALARM_IN_CONTROL,
    "The position is reckoned.",
    period_s=0.2,
    silence_s=1.5,
    within_s=2.0,
)
DISPLAY = Fault(
    "The DMI that is in control",
    "VSTR 7.5.5",
    Notice.DISPLAY_LOST,
    Reaction.ALARM,
    "Supervision is withdrawn and traction cut at once. Stops ahead still brake. The reverser gives 确认.",
    period_s=0.5,
    silence_s=1.5,
)
PLAN_FEED = Fault(
    "Station information system",
    "VSTR 8.8.5.2",
    None,
    Reaction.AT_THE_OFFICE,
    period_s=1.0,
    silence_s=3.0,
    within_s=4.0,
)
HUMP_FEED = Fault(
    "Hump system",
    "VSTR 8.8.4.3",
    Notice.HUMP_STOP,
    Reaction.AS_RED,
    "No hump aspect is shown, and the operator terminal alarms.",
    period_s=hump.PERIOD_S,
    silence_s=1.5,
    within_s=3.0,
)
FAULTS = (
    GROUND_LINK,
    INTERLOCKING,
    CTC,
    INTEGRATED,
    YARD_RADIO,
    PLAN_FEED,
    HUMP_FEED,
    Fault(
        "Another map on the ground", "VSTR 8.2.4", Notice.MAP_MISMATCH, Reaction.ALARM_IN_CONTROL, _NO_YARD
    ),
    Fault(
        "Another program or protocol on the ground",
        "VSTR 8.2.4",
        Notice.VERSION_MISMATCH,
        Reaction.ALARM_IN_CONTROL,
        _NO_YARD,
    ),
    LAMP,
    LAMP._replace(
        name="Lamp controller stuck on one frame", clause="VSTR 7.5.4, A.2", notice=Notice.LAMP_STUCK
    ),
    TAX,
    CONTROL_UNIT,
    RECEIVER,
    DISPLAY,
    Fault("Train-control port", "VSTR 7.5.4; AUX 5.5.7", Notice.TRAIN_CONTROL_LOST, Reaction.ALARM),
    Fault("Brake test failed", "VSTR 7.5.4", Notice.SELF_TEST_FAILED, Reaction.ALARM, "Until a test passes."),
    Fault(
        "The cab's memory was damaged or missing",
        "VSTR 7.5.4, 8.10.2",
        Notice.MEMORY_LOST,
        Reaction.ALARM,
        "Its backup is used. With none, the locomotive waits for a shunter's go.",
    ),
    Fault(
        "Restrictions may be missing",
        "VSTR 7.5.4, 8.10.2",
        Notice.RESTRICTIONS_UNKNOWN,
        Reaction.ALARM,
        "Driving is on sight, until the ground is heard and has a ledger that was restored or confirmed.",
    ),
    Fault(
        "Position unknown",
        "VSTR 7.3.5; AUX 5.3.2.3b",
        Notice.DISTANCE_UNKNOWN,
        Reaction.ALARM_IN_CONTROL,
        "No locomotive is shown, and driving is on sight. Each place still in question is protected.",
    ),
    Fault(
        "Occupancy contradicts the consist",
        "VSTR 7.5.4",
        Notice.CONSIST_LENGTH,
        Reaction.ALARM,
        "The extra length is supervised.",
    ),
    Fault(
        "A coupling or occupancy contradicts the consist's end",
        "VSTR 7.5.4",
        Notice.CONSIST_END,
        Reaction.ALARM,
        "Wagons are supervised at both ends.",
    ),
    Fault(
        "The pipe or occupancy shows a parting",
        "VSTR 7.5.4",
        Notice.CONSIST_PARTED,
        Reaction.ALARM,
        "Setting back is limited to the coupling speed, until the consist is entered again.",
    ),
    Fault(
        "A closed signal passed with no unlock",
        "VSTR 7.3.1a",
        Notice.SIGNAL_PASSED,
        Reaction.ALARM_ALONE,
        "The emergency brake is applied at once, and held until an unlock.",
    ),
    Fault(
        "The brake output is cut out",
        "VSTR 7.5.4",
        Notice.CUT_OUT,
        Reaction.ALARM_ALONE,
        "It is named after 5 s of movement against a brake order, until the pipe falls for one.",
    ),
    Fault(
        "Slowing is weaker than expected",
        "VSTR 7.5.4",
        Notice.BRAKES_WEAK,
        Reaction.ALARM_ALONE,
        "The curves are lowered.",
    ),
    *(
        Fault(name, "VSTR 7.5.4", notice, Reaction.ALARM_IN_CONTROL, then, within_s=3.0)
        for name, notice, then in (
            ("Wheel sensor 1", Notice.WHEEL_1_FAULT, _SET_ASIDE),
            ("Wheel sensor 2", Notice.WHEEL_2_FAULT, _SET_ASIDE),
            ("Speeds disagree, with no majority", Notice.SPEED_IN_DOUBT, "The highest is supervised."),
        )
    ),
    *(
        Fault(name, "VSTR 7.5.6", notice, Reaction.ALARM_ALONE, then, within_s=3.0)
        for name, notice, then in (
            ("The receiver's places", Notice.RECEIVER_PLACE_FAULT, "The interval is widened."),
            ("The receiver's speed", Notice.RECEIVER_SPEED_FAULT, _SET_ASIDE),
            ("The receiver's clock", Notice.RECEIVER_CLOCK_FAULT, "Fixes are dated afresh."),
            ("The TAX speed", Notice.TAX_SPEED_FAULT, _SET_ASIDE),
        )
    ),
    Fault(
        "The locomotive's section shows clear",
        "VSTR 7.5.6",
        Notice.OCCUPANCY_FAULT,
        Reaction.ALARM_ALONE,
        "Occupancy no longer narrows the position.",
    ),
    Fault("RTK is lost", "VSTR 7.5.6", Notice.RTK_LOST, Reaction.PROMPT, "The interval is wider."),
    Fault(
        "No usable fix", "VSTR 7.5.6", Notice.SATELLITES_LOST, Reaction.PROMPT, "The position is reckoned."
    ),
    Fault(
        "The ground is lost, but the yard radio is heard",
        "VSTR 7.5.6, 8.5.2.1",
        Notice.YARD_BY_RADIO,
        Reaction.PROMPT,
        "Signals are still supervised.",
    ),
    Fault(
        "One network, one ground host, or the yard radio in reserve",
        "VSTR 7.5.6, 8.10.1",
        Notice.RESERVE_LOST,
        Reaction.PROMPT,
        silence_s=10.0,
    ),
    Fault("The disk", "VSTR 7.5.6", Notice.RECORDING_FAILED, Reaction.PROMPT, "Protection goes on."),
)


def notices_with(reaction: Reaction) -> frozenset[Notice]:
    return frozenset(fault.notice for fault in FAULTS if fault.notice and fault.reaction is reaction)


PROMPTS = notices_with(Reaction.PROMPT)
YARD_FAULTS = frozenset(fault.notice for fault in FAULTS if fault.notice and fault.then == _NO_YARD)
RESERVE = next(fault for fault in FAULTS if fault.notice is Notice.RESERVE_LOST)
