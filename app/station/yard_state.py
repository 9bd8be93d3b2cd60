"""What the interlocking shows (站场表示), and the code table that turns it into bits."""

from collections import Counter
from collections.abc import Iterable, Mapping
from enum import StrEnum
from functools import lru_cache

from msgspec import Struct

from app.station.code_bits import CodeBits
from app.station.features import AnyFeature, CodeBit, Derailer, Lie, Section, Signal, Turnout
from app.station.station import Station

# A bit is 1 for the permissive state, so a block of zeros is a yard at its most restrictive.
USUAL_ASPECTS = ("white", "green")
TRAIN_ASPECTS = ("yellow", "double_yellow", "green_yellow", "calling_on")
MEANINGS = {
    "signal": USUAL_ASPECTS + TRAIN_ASPECTS,
    "turnout": ("normal", "reverse", "locked", "blocked"),
    "section": ("clear", "locked", "poor_shunt"),
    "derailer": ("off",),
}
# An interlocking may report the restrictive state too, or only that. Inside, such a bit is turned over.
RESTRICTIVE_MEANINGS = {
    "signal": ("blue", "red"),
    "section": ("occupied",),
    "derailer": ("on",),
    "turnout": (),
}
STATES_KEPT = 16  # a train changes sections far more often than signals or turnouts


class Aspect(StrEnum):
    WHITE = "white"  # 月白: the only aspect that lets a shunting move pass
    BLUE = "blue"
    RED = "red"
    GREEN = "green"
    YELLOW = "yellow"
    DOUBLE_YELLOW = "double_yellow"
    GREEN_YELLOW = "green_yellow"
    CALLING_ON = "calling_on"  # 引导: red with white, for a train


class YardState(Struct, frozen=True):
    aspects: Mapping[str, Aspect]
    lies: Mapping[str, Lie]
    occupied: frozenset[str] = frozenset()
    locked: frozenset[str] = frozenset()
    poor_shunt: frozenset[str] = frozenset()  # 分路不良
    locked_turnouts: frozenset[str] = frozenset()  # 单锁
    blocked_turnouts: frozenset[str] = frozenset()  # 封锁
    derailers_off: frozenset[str] = frozenset()  # proved to be off the rail


def closed_aspect(signal: Signal) -> Aspect:
    return Aspect.BLUE if signal.type == "shunting" else Aspect.RED


def usual_code_table(features: Iterable[AnyFeature], in_full: bool = False) -> tuple[CodeBit, ...]:
    """Each object's meanings in turn, for a yard with no table of its own.

    A table `in_full` ends with the further aspects of train signals and the derailers, so no other bit moves.
    """
    table: list[CodeBit] = []
    further: list[CodeBit] = []
    for feature in features:
        if isinstance(feature, Signal):
            table += [("signal", feature.name, meaning) for meaning in USUAL_ASPECTS]
            if feature.type in ("starter", "home"):
                further += [("signal", feature.name, meaning) for meaning in TRAIN_ASPECTS]
        elif isinstance(feature, Derailer):
            further.append(("derailer", feature.name, "off"))
        elif isinstance(feature, Turnout):
            table += [("turnout", feature.name, meaning) for meaning in MEANINGS["turnout"]]
        elif isinstance(feature, Section):
            table += [("section", feature.name, meaning) for meaning in MEANINGS["section"]]
    return tuple(table + further if in_full else table)


def state_size(station: Station) -> int:
    return (len(station.header.code_table) + 7) // 8


def restrictive_bits(station: Station) -> int:
    """The few bits for which 1 is the worse news."""
    table = enumerate(station.header.code_table)
    return sum(1 << index for index, entry in table if entry and entry[2] in ("blocked", "poor_shunt"))


def swap_polarity(station: Station, block: bytes) -> bytes:
    """From the bits as the interlocking sends them to ours, or back again."""
    if not (mask := _turned_over(station)):
        return block
    return (int.from_bytes(block, "little") ^ mask).to_bytes(max(len(block), state_size(station)), "little")


@lru_cache(maxsize=8)
def _turned_over(station: Station) -> int:
    inverted = set(station.header.inverted)
    return sum(
        1 << index
        for index, entry in enumerate(station.header.code_table)
        if entry and (index in inverted) != (entry[2] in RESTRICTIVE_MEANINGS[entry[0]])
    )


def decode_state(station: Station, block: bytes) -> YardState:
    """Bit 0 of byte 0 is the table's first entry. Bits that contradict each other read as restrictive."""
    bits = int.from_bytes(block, "little")
    table = _code_bits(station)
    sections, turnouts = bits & table.masks["section"], bits & table.masks["turnout"]
    # A lamp that is not blue may be dark, so only a section is clear for not being shown occupied.
    clear, not_clear = table.read("section", "clear", sections)
    vacant, occupied = table.read("section", "occupied", sections)
    clear = (clear | (vacant - not_clear)) - occupied if vacant or occupied else clear
    return YardState(
        aspects=_aspects(station, bits & table.masks["signal"]),
        lies=_lies(station, turnouts),
        occupied=table.sections - clear,
        locked=table.read("section", "locked", sections).on,
        poor_shunt=table.read("section", "poor_shunt", sections).on,
        locked_turnouts=_turnouts(station, "locked", turnouts),
        blocked_turnouts=_turnouts(station, "blocked", turnouts),
        derailers_off=table.read("derailer", "off", bits).on - table.read("derailer", "on", bits).off,
    )


@lru_cache(maxsize=8)
def _code_bits(station: Station) -> CodeBits:
    return CodeBits(station)


@lru_cache(STATES_KEPT)
def _aspects(station: Station, bits: int) -> Mapping[str, Aspect]:
    read = _code_bits(station).read
    closed = read("signal", "blue", bits).off | read("signal", "red", bits).off
    lit = [
        (name, Aspect(each)) for each in MEANINGS["signal"] for name in read("signal", each, bits).on - closed
    ]
    count = Counter(name for name, _ in lit)
    aspects = {name: closed_aspect(signal) for name, signal in station.signals.items()}
    return aspects | {name: aspect for name, aspect in lit if count[name] == 1}


@lru_cache(STATES_KEPT)
def _lies(station: Station, bits: int) -> Mapping[str, Lie]:
    normal, reverse = _turnouts(station, "normal", bits), _turnouts(station, "reverse", bits)
    return dict.fromkeys(normal - reverse, Lie.NORMAL) | dict.fromkeys(reverse - normal, Lie.REVERSE)


def _turnouts(station: Station, meaning: str, bits: int) -> frozenset[str]:
    """The second of a coupled pair shows what the first does."""
    names = _code_bits(station).read("turnout", meaning, bits).on
    for first, second in station.header.coupled:
        names |= {second} if first in names else set()
    return names


def encode_state(station: Station, state: YardState) -> bytes:
    def is_on(kind: str, name: str, meaning: str) -> bool:
        match kind, meaning:
            case "signal", "blue" | "red":
                return state.aspects.get(name, meaning) != meaning
            case "signal", _:
                return state.aspects.get(name) == meaning
            case "turnout", "locked":
                return name in state.locked_turnouts
            case "turnout", "blocked":
                return name in state.blocked_turnouts
            case "turnout", _:
                pair = (name, *(second for first, second in station.header.coupled if first == name))
                return all(state.lies.get(each) == meaning for each in pair)
            case "derailer", _:
                return name in state.derailers_off
            case "section", "clear" | "occupied":
                return name not in state.occupied
        return name in (state.locked if meaning == "locked" else state.poor_shunt)

    bits = sum(1 << index for index, entry in enumerate(station.header.code_table) if entry and is_on(*entry))
    return bits.to_bytes(state_size(station), "little")


def state_on_the_wire(station: Station, state: YardState) -> bytes:
    return swap_polarity(station, encode_state(station, state))
