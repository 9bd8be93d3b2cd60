"""The words and colours of the equipment pages."""

from app.mss.entries import PeerView
from app.mss.parts import Part, State
from app.mss.working_states import Working
from app.recording.periods import local
from ui import theme
from ui.language import current_language, later, said, tr
from ui.maintenance.wording import ALERT, NOTHING

LOOKS = {  # colour is never the only cue
    State.PLAIN: ("", theme.TEXT),
    State.NORMAL: ("✓", theme.GOOD),
    State.UNKNOWN: ("?", theme.MUTED),
    State.WARNING: ("▲", theme.YELLOW),
    State.FAULT: ("×", ALERT),
}
STATES = {
    State.PLAIN: "",
    State.NORMAL: later("Normal"),
    State.UNKNOWN: later("Unknown"),
    State.WARNING: later("Caution"),
    State.FAULT: later("Fault"),
}
USUAL_PEERS = {
    "Ground A": later("Ground A"),
    "Ground B": later("Ground B"),
    "Monitor": later("Monitor"),
    "Power": later("Power panel"),
    "Axle": later("Axle"),
}
KINDS = {
    "vobc": later("On-board controller"),
    "zc": later("Zone controller"),
    "dsu": later("Data storage unit"),
    "ats": later("Train supervision"),
    "ci": later("Interlocking"),
    "axle": later("Axle counter"),
    "power": later("Power supply"),
    "leu": later("Lineside electronic units"),
    "monitor": later("Signalling monitor"),
    "mss": later("This service"),
}
OUR_KINDS = {"ci": later("Ground host"), "vobc": later("On-board host")}
THINGS = {"section": later("Section {}"), "turnout": later("Turnout {}"), "signal": later("Signal {}")}
DIRECTIONS = {
    "normal-reverse": later("Normal to reverse"),
    "reverse-normal": later("Reverse to normal"),
    "normal-normal": later("Normal, and back"),
    "reverse-reverse": later("Reverse, and back"),
    "normal-fault": later("Normal to a fault"),
    "reverse-fault": later("Reverse to a fault"),
}
WORKING_COLOURS = {  # as on the diagram
    Working.UNKNOWN: theme.FAINT,
    Working.FREE: "#5d9bff",
    Working.OCCUPIED: "#ff5454",
    Working.NORMAL: theme.NORMAL,
    Working.REVERSE: theme.REVERSE,
    Working.NONE: "#9aa5b3",
}
LONGEST_VALUE = 48


def moment(time_s: float) -> str:
    return f"{local(time_s):%Y-%m-%d %H:%M:%S}"


def marked(state: State, text: str) -> str:
    return f"{LOOKS[state][0]} {text}".strip()


def colour(state: State) -> str:
    """Of a line of text. Only what wants attention is coloured."""
    return LOOKS[state][1] if state >= State.UNKNOWN else theme.TEXT


def state_text(state: State) -> str:
    return marked(state, tr(STATES[state]))


def says_text(part: Part) -> str:
    return marked(part.state, said(part.says)) if part.says else state_text(part.state)


def value_text(part: Part) -> str:
    if part.value is None:
        return NOTHING if part.unit else ""
    if isinstance(part.value, str):
        return part.value if len(part.value) <= LONGEST_VALUE else f"{part.value[:LONGEST_VALUE]}…"
    return f"{part.value:.10g} {part.unit}".strip()


def expected_text(part: Part) -> str:
    if isinstance(part.expected, tuple):
        return f"{part.expected[0]:g} – {part.expected[1]:g} {part.unit}".strip()
    return f"{part.expected} {part.unit}".strip() if part.expected else ""


def kind_text(peer: PeerView) -> str:
    return tr(OUR_KINDS.get(peer.kind, KINDS[peer.kind]) if peer.is_ours else KINDS[peer.kind])


def peer_text(name: str) -> str:
    """A peer's name is the site's own, but those that `site init` gives are English words."""
    return tr(USUAL_PEERS[name]) if name in USUAL_PEERS and current_language() != "en" else name
