"""A made-up past for a simulated site, so that its trends have something to show on the first day."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from app.mss import schema
from app.mss.drift import DAY_S
from app.mss.entries import Channel, Insulation, Throw
from app.mss.peers import Monitor
from app.mss.program.config import MssConfig
from app.mss.store import Store
from app.mss.working_states import Working
from app.simulation.peers import electrics
from app.simulation.peers.electrics import Numbers
from app.simulation.world.interlocking import THROW_S

SAMPLE_S, SAMPLED_DAYS = 60, 31
FALL_V, FALL_DAYS = 5.0, 40  # of the one track that is going wrong
WET_BALLAST_V = 2.2
SPELLS_S = {
    Working.FREE: 1500,
    Working.OCCUPIED: 300,
    Working.NORMAL: 2400,
    Working.REVERSE: 1200,
    Working.NONE: 3,
}
TURNS = {
    "section": (Working.FREE, Working.OCCUPIED),
    "turnout": (Working.NORMAL, Working.NONE, Working.REVERSE, Working.NONE),
}


def made_up_states(kind: str, times_s: Numbers, random: np.random.Generator) -> NDArray[np.uint8]:
    turn = TURNS[kind]
    rounds = 2 * int((times_s[-1] - times_s[0]) / sum(SPELLS_S[state] for state in turn)) + 20
    states = np.tile(np.array(turn, np.uint8), rounds)
    ends_s = times_s[0] + np.cumsum(
        random.gamma(2.0, np.tile([SPELLS_S[state] / 2 for state in turn], rounds))
    )
    return states[np.searchsorted(ends_s, times_s)]


def made_up_samples(
    channel: Channel,
    times_s: Numbers,
    wet: Numbers,
    random: np.random.Generator,
    added_v: Numbers | float = 0.0,
) -> NDArray[np.void]:
    """`added_v` acts only while the track is free."""
    states = made_up_states(channel.thing.kind if channel.thing else "section", times_s, random)
    voltages_v = electrics.voltages_v(electrics.individuality(channel.name), times_s, states, random)
    samples = np.empty(len(times_s), schema.SAMPLE)
    samples["time_s"], samples["state"] = times_s, states
    samples["tenths"] = np.rint(
        (voltages_v + (states == Working.FREE) * (added_v - WET_BALLAST_V * wet)) * 10
    )
    return samples


def write_history(
    store: Store, config: MssConfig, until_s: float, days: int, advance: Callable[[], object] = lambda: None
) -> str | None:
    """Returns the name of the track whose voltage has been falling."""
    random, end_s = np.random.default_rng(1), until_s // schema.HOUR_S * schema.HOUR_S
    times_s = np.arange(end_s - days * DAY_S, end_s, float(SAMPLE_S))
    wet, is_recent = electrics.wetness(times_s, random), times_s >= end_s - SAMPLED_DAYS * DAY_S
    tracks = [channel.name for channel in config.channels if Working.FREE in channel.limits_v]
    failing = min(tracks, key=electrics.individuality, default=None)
    above_v = FALL_V * np.minimum((end_s - times_s) / (FALL_DAYS * DAY_S), 1.0)
    for channel in (channel for channel in config.channels if channel.limits_v):
        samples = made_up_samples(channel, times_s, wet, random, above_v * (channel.name == failing))
        with store.connection:
            store.add_hours(channel.name, schema.hour_rows(samples[~is_recent]))
            store.add_samples(channel.name, samples[is_recent])
        advance()
    for peer in config.peers:
        if isinstance(peer, Monitor):
            store.add(_tests_and_throws(peer, times_s, wet, random))
    return failing


def _tests_and_throws(
    peer: Monitor, times_s: Numbers, wet: Numbers, random: np.random.Generator
) -> Iterator[Insulation | Throw]:
    daily = slice(None, None, DAY_S // SAMPLE_S)
    for index, cable in enumerate(peer.cables):
        for time_s, damp in zip(times_s[daily].tolist(), wet[daily].tolist(), strict=True):
            mohm = electrics.insulation_mohm(cable.title, damp, random)
            yield Insulation(
                time_s, cable.title, mohm if index else round(mohm * 0.01**damp, 2)
            )  # its sheath leaks
    for machine in peer.points:
        for count, time_s in enumerate(np.sort(random.choice(times_s, 12, replace=False)).tolist(), 1):
            phases = electrics.currents_a(machine.title, THROW_S, random, float(random.normal(1.0, 0.03)))
            yield Throw(time_s, machine.title, ("reverse-normal", "normal-reverse")[count % 2], count, phases)
