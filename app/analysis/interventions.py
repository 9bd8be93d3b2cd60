"""An intervention from its first rung to its release, and the reason for it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import msgspec

from app.analysis.history import Found
from app.analysis.replay import Replay
from app.network.intervention_reason import InterventionReason
from app.onboard.cycle.intervention_reason import reason_of
from app.recording.schema import Event, EventKind
from app.supervision.ladder import Level


class Episode(NamedTuple):
    first: Found[Event]
    hardest: Found[Event]

    @property
    def level(self) -> Level:
        return level_of(self.hardest.row)


def level_of(event: Event) -> Level:
    return Level.__members__.get(event.name.upper(), Level.NONE)


def episodes(events: Iterable[Found[Event]]) -> Iterator[Episode]:
    """Traction cuts and brakings of a move. Holding a locomotive at rest, as after every start, is not one."""
    levels: dict[tuple[object, ...], Level] = {}
    under_way: dict[tuple[object, ...], Episode] = {}
    for found in (found for found in events if found.row.kind == EventKind.INTERVENTION):
        whose, level = (found.locomotive, found.path), level_of(found.row)
        rose, levels[whose] = level > levels.get(whose, Level.NONE), level
        if level < Level.TRACTION_CUT:
            if whose in under_way:
                yield under_way.pop(whose)
        elif rose and found.row.speed_kmh:
            episode = under_way.get(whose, Episode(found, found))
            under_way[whose] = episode._replace(hardest=found) if level > episode.level else episode
    yield from under_way.values()


def recorded_reason(event: Event) -> InterventionReason | None:
    try:
        return msgspec.json.decode(event.facts, type=InterventionReason) if event.facts else None
    except msgspec.DecodeError:
        return None


def reason_for(found: Found[Event], replay: Replay) -> InterventionReason | None:
    """A warning, and anything of version 1, has none written down, so they are read from that cycle's outputs."""
    if reason := recorded_reason(found.row):
        return reason
    moment = replay.cab_at(found.time_s)
    if not (moment and moment.view and moment.view.outputs.verdict.level):
        return None
    outputs = moment.view.outputs
    return outputs.grounds or reason_of(
        moment.settings, outputs.verdict, outputs.estimate, outputs.longer_consist
    )
