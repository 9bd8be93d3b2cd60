"""Tables 10, 12 and 13."""

from collections.abc import Iterable, Iterator

from app.mss.entries import Operation
from app.mss.parts import Part, State, as_given
from app.mss.peers import Ats, Meaning
from app.mss.readings.common import ALARMS, name_of
from app.phrases import Phrase, phrase
from app.protocols.mss.rows import Fields

BLOCKS = {
    "yard_state": phrase("The yard's state"),
    "yard_sync": phrase("Synchronising data"),
    "train_tracking": phrase("Train tracking"),
    "speed_restrictions": phrase("Temporary speed restrictions"),
    "traction_power": phrase("Traction power"),
}


def alarms(peer: Ats, listed: Iterable[Fields]) -> Iterator[Part]:
    for alarm in listed:
        says = _named(peer.alarms, alarm["type"])
        yield Part(ALARMS, name_of(peer.devices, alarm["device_id"]), State.FAULT, says, alarm["parameter"])


def yard(rows: Fields) -> Iterator[Part]:
    """What is in each block is the vendor's own."""
    yield from (
        Part(phrase("Traffic data"), name, value=len(rows[row]), unit="B") for row, name in BLOCKS.items()
    )


def operations(peer: Ats, rows: Fields, time_s: float) -> Iterator[Operation]:
    for record in rows["records"]:
        source, action = name_of(peer.devices, record["source_id"]), _named(peer.operations, record["type"])
        yield Operation(time_s, peer.name, source, action, record["parameters"])


def _named(meanings: Iterable[Meaning], code: int) -> Phrase:
    return next((as_given(one.name) for one in meanings if one.code == code), phrase("Type {}", code))
