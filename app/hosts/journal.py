"""Turns the cab's cycles into a record: every cycle whole, and rows that a person can query (AUX 9.5.5)."""

import math
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path

import msgspec

from app import __version__
from app.hosts.cycle import Inputs, Outputs
from app.hosts.settings import Settings
from app.protocols import lamp
from app.protocols.driving import DrivingMode
from app.recording.schema import Event, Sample
from app.recording.writer import Entry, Writer
from app.station.map_file import map_text
from app.station.schematic import schematic
from app.station.station import Station
from app.station.yard_state import YardState, decode_state
from app.supervision.modes import Mode
from app.units import to_kmh

SAMPLE_S = 1.0


class Journal:
    """Notices what has changed from one cycle to the next. It is pure, so a re-run writes the same rows."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._drawing = schematic(station)
        self._last: Outputs | None = None
        self._sampled_s = -math.inf

    def entry(self, now_s: float, inputs: Inputs, outputs: Outputs) -> Entry:
        changes = list(self._changes(inputs, outputs))
        self._last = outputs
        due = now_s - self._sampled_s >= SAMPLE_S - 1e-6
        cycle = msgspec.msgpack.encode((now_s, inputs, outputs))
        if not (changes or due):
            return Entry(now_s, cycle, (), None)
        sample = self._sample(now_s, outputs)
        events = [
            Event(now_s, *change, sample.track, sample.offset_m, sample.speed_kmh) for change in changes
        ]
        if due:
            self._sampled_s = now_s
        return Entry(now_s, cycle, events, sample if due else None)

    def _changes(self, inputs: Inputs, outputs: Outputs) -> Iterator[tuple[str, str, str]]:
        last, verdict = self._last, outputs.verdict
        for command in inputs.commands:
            yield "action", str(command.__struct_config__.tag), _json(command)
        if not last or outputs.handle != last.handle:
            yield "action", "handle", _json(outputs.handle)
        if not last or verdict.mode is not last.verdict.mode:
            yield "mode", verdict.mode.value, ""
        if verdict.level != (last.verdict.level if last else 0):
            yield "intervention", verdict.level.name.lower(), _json(verdict.governing)
        for notice in verdict.notices:
            if not last or notice not in last.verdict.notices:
                yield "alarm" if notice in verdict.faults else "notice", notice.value, ""
        if outputs.lamp_code is not None and (not last or outputs.lamp_code != last.lamp_code):
            yield "lamp", lamp.LampFrame(outputs.lamp_code).name, f"{outputs.lamp_code:#04x}"
        yield from _hooks_ticked(last, outputs)
        yield from _driving_changes(last, outputs)
        if outputs.yard is not None and last and last.yard is not None and outputs.yard != last.yard:
            before, after = (_indications(decode_state(self._station, b)) for b in (last.yard, outputs.yard))
            for name in sorted(before | after):
                if before.get(name) != after.get(name):
                    yield (
                        "yard",
                        name,
                        after.get(name, "free" if name.startswith("section") else "no indication"),
                    )

    def _sample(self, now_s: float, outputs: Outputs) -> Sample:
        estimate, verdict = outputs.estimate, outputs.verdict
        fix, stop = estimate.fix, verdict.stop
        position, error_m = (None, None) if verdict.mode is Mode.DEGRADED else estimate.intervals[0]
        x, y = self._drawing.point_of(position) if position else (None, None)
        return Sample(
            at_s=now_s,
            lat=fix.lat if fix else None,
            lon=fix.lon if fix else None,
            quality=int(fix.quality) if fix else None,
            reckoned=not estimate.matched,
            state=estimate.state.value,
            track=position.track if position else None,
            offset_m=_rounded(position.offset_m if position else None),
            error_m=_rounded(error_m),
            diagram_x=_rounded(x),
            diagram_y=_rounded(y),
            leading_end=verdict.leading.name.lower(),
            speed_kmh=_rounded(to_kmh(abs(estimate.motion.speed_mps)) if estimate.motion else None),
            permitted_kmh=round(to_kmh(verdict.ladder.permitted), 2),
            target_kind=stop.kind.value if stop else None,
            target_name=stop.name if stop else None,
            target_m=_rounded(stop.object_m if stop else None),
        )


class Recorder:
    """Keeps the map and the settings with the cycles, so that a record can be re-run alone."""

    def __init__(
        self, folder: Path, station: Station, settings: Settings, role: str, patient: bool = False
    ) -> None:
        meta = {"program": __version__, "role": role, "map": map_text(station), "settings": _json(settings)}
        self._journal = Journal(station)
        self.writer = Writer(folder, datetime.now(UTC), meta, patient)

    def record(self, now_s: float, inputs: Inputs, outputs: Outputs) -> None:
        self.writer.write(self._journal.entry(now_s, inputs, outputs))


def _hooks_ticked(last: Outputs | None, outputs: Outputs) -> Iterator[tuple[str, str, str]]:
    before, after = (
        o.duty.plan.assignment if o and o.duty and o.duty.plan else None for o in (last, outputs)
    )
    if before and after and before.serial == after.serial:
        for tick in after.progress.ticks[len(before.progress.ticks) :]:
            yield "hook", str(tick.hook), tick.by


def _driving_changes(last: Outputs | None, outputs: Outputs) -> Iterator[tuple[str, str, str]]:
    if not (outputs.driving or outputs.hump or (last and (last.driving or last.hump))):
        return
    before, after = (
        (o.driving.mode, o.driving.lacking) if o and o.driving else (DrivingMode.MANUAL, ())
        for o in (last, outputs)
    )
    if before != after:
        yield "driving", after[0].value, _json({"lacking": after[1]})
    was, order = (o.hump.order if o and o.hump else None for o in (last, outputs))
    if order != was:
        yield "hump", order.aspect.value if order else "none", _json(order)


def _indications(yard: YardState) -> dict[str, str]:
    return (
        {f"signal {name}": aspect.value for name, aspect in yard.aspects.items()}
        | {f"turnout {name}": lie.value for name, lie in yard.lies.items()}
        | {f"section {name}": "locked" for name in yard.locked}
        | {f"section {name}": "occupied" for name in yard.occupied}
    )


def _json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 2)
