"""An alarm begins when a part is reported wrong, and recovers only when it is reported otherwise."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

from msgspec.structs import replace

from app.mss.entries import Alarm
from app.mss.parts import Part, State
from app.phrases import Phrase

Key: TypeAlias = tuple[Phrase, Phrase, Phrase | None, float | None]


def key_of(part: Part) -> Key:
    return part.group, part.name, part.says, part.onset_s


class AlarmTracker:
    """Of one peer."""

    def __init__(self, peer: str, standing: Iterable[Alarm], write: Callable[[Alarm], None]) -> None:
        self._peer, self._write = peer, write
        self._standing: dict[str, dict[Key, Alarm]] = {}
        self._recovered: dict[str, set[Key]] = {}
        for alarm in standing:
            self._standing.setdefault(alarm.source, {})[key_of(alarm.part)] = alarm

    def standing(self, source: str) -> list[Part]:
        return [alarm.part for alarm in self._standing.get(source, {}).values()]

    def review(self, time_s: float, source: str, parts: Sequence[Part], is_whole: bool = True) -> None:
        standing = self._standing.setdefault(source, {})
        wrong = {key_of(part): part for part in parts if part.state >= State.WARNING}
        self._note_recoveries(source, [part for part in parts if part.recovery_s is not None])
        if is_whole and standing:
            unknown = {(part.group, part.name) for part in parts if part.state is State.UNKNOWN}
            for key in [key for key in standing if key not in wrong and key[:2] not in unknown]:
                self._write(replace(standing.pop(key), recovery_s=time_s))
        for key, part in wrong.items():
            if key not in standing:
                standing[key] = Alarm(self._peer, source, part, part.onset_s or time_s)
                self._write(standing[key])

    def _note_recoveries(self, source: str, parts: Sequence[Part]) -> None:
        """Where the peer gives the times itself, even an alarm that came and went between two lists is kept."""
        for part in parts:
            if key_of(part) not in self._recovered.get(source, ()) and part.recovery_s:
                brief = Alarm(
                    self._peer, source, replace(part, state=State.FAULT), part.onset_s or part.recovery_s
                )
                alarm = self._standing[source].pop(key_of(part), brief)
                self._write(replace(alarm, recovery_s=part.recovery_s))
        self._recovered[source] = set(map(key_of, parts))
