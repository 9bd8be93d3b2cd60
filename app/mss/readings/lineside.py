"""Tables 18 and 24: the axle counter and the LEUs."""

from collections.abc import Iterator

from msgspec.structs import replace

from app.mss.parts import DiagramObject, Part, as_given
from app.mss.peers import Axle, Leu
from app.mss.readings import common
from app.mss.readings.common import DEVICES, by_code, by_word
from app.phrases import phrase
from app.protocols.mss.rows import Fields


def axle_status(peer: Axle, rows: Fields) -> Iterator[Part]:
    for name, code in zip(peer.sections, rows["sections"], strict=True):
        part = by_code(phrase("Axle-counter sections"), as_given(name), code, peer.section_states)
        yield replace(part, thing=DiagramObject("section", name))
    for name, code in zip(peer.sensors, rows["sensors"], strict=True):
        yield by_code(phrase("Wheel sensors"), as_given(name), code, peer.states)
    for names, codes in zip(peer.devices, rows["types"], strict=True):
        yield from (
            by_code(DEVICES, as_given(n), code, peer.states) for n, code in zip(names, codes, strict=True)
        )


def leu_status(peer: Leu, rows: Fields) -> Iterator[Part]:
    for leu in rows["leus"]:
        group = as_given(f"LEU {leu['index']}")
        yield by_word(group, phrase("Host"), leu["status"])
        if leu["status"] == "unknown":  # its monitor does not hear it, so the rest is not its own word
            yield from (by_word(group, as_given(name), "unknown") for name in peer.devices)
            continue
        for name, code in zip(peer.devices, leu["devices"], strict=True):
            yield by_code(group, as_given(name), code, peer.states)
        yield from common.versions(dict(enumerate(leu["versions"], 1)), peer.software, group)
