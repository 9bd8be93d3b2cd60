"""Gathers what comes between two cycles, and says when the next one is due.

The control unit's status sets the beat, so that the wheels' reading is never old. News does not wait for it.
"""

import math
from collections.abc import Mapping

from app.onboard.cycle.commands import Command
from app.onboard.cycle.inputs_outputs import CYCLE_S, Inputs
from app.protocols import control_unit, lamp, nmea
from app.protocols.control_unit import Order
from app.supervision.notices import Notice

WIRES = ("gnss", "beacons", "control_unit", "lamp", "tax", "radio")
MOST_BYTES = 16_384  # of one wire in one cycle: more than any baud rate brings
SHORTEST_BEAT_S, LONGEST_BEAT_S = 0.05, 0.13


class InputBuffer:
    def __init__(self) -> None:
        self._status_reader, self._lamp_reader = control_unit.status_reader(), lamp.reader()
        self._gnss_reader = nmea.Reader()
        self._taken_s = -math.inf
        self._lamp: tuple[int, int] | None = None
        self._bytes: dict[str, bytes] = {}
        self._reports: list[bytes] = []
        self._commands: list[Command] = []
        self._status_s = self._beat_s = -math.inf
        self.gnss_heard_s = 0.0
        self.due_s = 0.0

    def add_bytes(self, now_s: float, serial: Mapping[str, bytes]) -> None:
        for wire in serial.keys() & WIRES:
            self._bytes[wire] = (self._bytes.get(wire, b"") + serial[wire])[-MOST_BYTES:]
        if "gnss" in serial:
            self.gnss_heard_s = now_s
            self._gnss_reader.feed(serial["gnss"], now_s)
        for frame in self._lamp_reader.feed(serial.get("lamp", b"")):
            if (frame.code, frame.changes) != self._lamp:
                self._lamp, self.due_s = (frame.code, frame.changes), now_s
        if self._status_reader.feed(serial.get("control_unit", b"")):
            self._status_s = now_s
            if now_s - self._beat_s >= SHORTEST_BEAT_S:
                self._beat_s = self.due_s = now_s

    def add_report(self, now_s: float, report: bytes, is_news: bool) -> None:
        self._reports.append(report)
        if is_news:
            self.due_s = now_s

    def add_commands(self, now_s: float, commands: list[Command]) -> None:
        if commands:
            self._commands += commands
            self.due_s = now_s

    def begin_with(self, commands: list[Command]) -> None:
        self._commands = commands

    def take(
        self,
        now_s: float,
        faults: tuple[Notice, ...],
        brake_test: Order | None,
        map_unconfirmed: bool = False,
    ) -> Inputs:
        wires = {wire: self._bytes.get(wire, b"") for wire in WIRES}
        # A fix is dated by its first sentence: a long epoch's last may come 0.2 s after it.
        began_s = self._gnss_reader.epoch_began_s
        gnss_s, self._taken_s = began_s if began_s > self._taken_s else self.gnss_heard_s, now_s
        inputs = Inputs(
            **wires,
            gnss_age_s=round(now_s - gnss_s, 3) if wires["gnss"] else 0.0,
            ground=tuple(self._reports),
            commands=tuple(self._commands),
            faults=faults,
            brake_test=brake_test,
            map_unconfirmed=map_unconfirmed,
        )
        self._bytes, self._reports, self._commands = {}, [], []
        self.due_s = now_s + (LONGEST_BEAT_S if now_s - self._status_s < LONGEST_BEAT_S else CYCLE_S)
        return inputs
