"""Tables 27, 30 and 31. Table 29 needs the yard's state as well, and is read in `voltages`."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from app.mss.entries import Insulation, Throw
from app.mss.parts import Part, State, Subject, as_given
from app.mss.peers import Monitor, Placed
from app.mss.readings.common import ALARMS
from app.mss.throws import verdict_on
from app.phrases import Phrase, phrase
from app.protocols.mss.monitor import BAD_BELOW_MOHM, GOOD_FROM_MOHM, VOLTAGE_ALARM
from app.protocols.mss.rows import Fields


def item(peer: Monitor, listed: Sequence[Placed], number: int) -> Placed:
    """One that the settings lack is still shown and kept, under its number."""
    return listed[number - 1] if 0 < number <= len(listed) else Placed(name=f"{peer.name} #{number}")


def alarms(peer: Monitor, listed: Iterable[Fields]) -> Iterator[Part]:
    for alarm in listed:
        of_voltage, stands = alarm["type"] == VOLTAGE_ALARM, alarm["status"] != "normal"
        device = item(peer, peer.voltages if of_voltage else (), alarm["device"])
        yield Part(
            ALARMS,
            as_given(device.title),
            State.FAULT if stands else State.NORMAL,
            phrase("Track voltage out of limits") if of_voltage else phrase("Type {}", alarm["type"]),
            thing=device.thing,
            subject=Subject("trends", device.title) if of_voltage else None,
            onset_s=_seconds(alarm["onset"]),
            recovery_s=None if stands else _seconds(alarm["recovery"]),
        )


def throw(peer: Monitor, rows: Fields, time_s: float) -> tuple[Part, Throw]:
    machine = item(peer, peer.points, rows["item_no"])
    began_s = _seconds(rows["start_time"]) or time_s
    thrown = Throw(began_s, machine.title, str(rows["direction"]), rows["switch_count"], rows["curves_a"])
    part = Part(
        phrase("Point machines"),
        as_given(machine.title),
        *verdict_on(thrown),
        value=round(thrown.duration_s, 2),
        unit="s",
        thing=machine.thing,
        subject=Subject("points", machine.title),
    )
    return part, thrown


def insulation(peer: Monitor, rows: Fields, time_s: float) -> tuple[Part, Insulation]:
    cable, mohm = item(peer, peer.cables, rows["item_no"]), rows["insulation_mohm"]
    part = Part(
        phrase("Cable insulation"),
        as_given(cable.title),
        *insulation_band(mohm),
        value=mohm,
        unit="MΩ",
        expected=f"≥ {GOOD_FROM_MOHM:g}",
        thing=cable.thing,
        subject=Subject("cables", cable.title),
    )
    return part, Insulation(time_s, cable.title, mohm)


def insulation_band(mohm: float) -> tuple[State, Phrase]:
    if mohm < BAD_BELOW_MOHM:
        return State.FAULT, phrase("Bad insulation")
    return (
        (State.WARNING, phrase("Weak insulation"))
        if mohm < GOOD_FROM_MOHM
        else (State.NORMAL, phrase("Good"))
    )


def _seconds(time: datetime | None) -> float | None:
    return time.timestamp() if time else None
