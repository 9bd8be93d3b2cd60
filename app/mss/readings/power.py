"""Tables 21 and 22."""

from collections.abc import Iterator, Sequence

from app.mss.parts import Part, as_given
from app.mss.peers import Module, Power
from app.mss.readings.common import ALARMS, by_flag, by_word, gauges, nth
from app.phrases import Phrase, phrase
from app.protocols.mss.rows import Fields


def panel(peer: Power, rows: Fields) -> Iterator[Part]:
    yield from gauges(phrase("Supply"), rows["inputs"], peer.inputs, phrase("Input {}"))
    yield from gauges(phrase("Outputs"), rows["outputs"], peer.outputs, phrase("Output {}"))
    for index, word in enumerate(rows["switches"]):
        yield by_word(phrase("Switches"), nth(peer.switches, index, phrase("Switch {}")), word)
    yield from _alarms(ALARMS, rows["alarms"], peer.alarms)
    known = {module.type: module for module in peer.modules}
    for kind in rows["module_types"]:
        for module in kind["modules"]:
            yield from _module(known.get(kind["type"]), kind["type"], module)


def ups(peer: Power, rows: Fields) -> Iterator[Part]:
    for unit in rows["units"]:
        group = as_given(f"UPS {unit['id']}")
        yield from gauges(group, unit["analogs"], peer.ups_values, phrase("Value {}"))
        yield from _alarms(group, unit["alarms"], peer.ups_alarms)


def _module(known: Module | None, code: int, rows: Fields) -> Iterator[Part]:
    group = as_given(f"{known.name} {rows['id']}") if known else phrase("Module {}", f"{code}-{rows['id']}")
    known = known or Module(type=code, name="")
    yield from gauges(group, rows["outputs"], known.outputs, phrase("Output {}"))
    for index, state in enumerate(rows["states"]):
        yield Part(group, nth(known.states, index, phrase("State {}")), value=state)
    yield from _alarms(group, rows["alarms"], known.alarms)


def _alarms(group: Phrase, bits: Sequence[bool], names: Sequence[str]) -> Iterator[Part]:
    yield from (by_flag(group, nth(names, index, phrase("Alarm {}")), bit) for index, bit in enumerate(bits))
