from statistics import median

import numpy as np
from pynmeagps import NMEAReader

from app.onboard.cycle.host import OnboardHost
from app.protocols import nmea
from app.simulation.campaigns.protection import ProtectionCampaign
from app.simulation.run import run
from station_maps import TRAINING_YARD
from tests.benchmarks.figure import Figure, seconds

RUNS = 16


def recorded_runs(map_path):
    campaign, runs = ProtectionCampaign(map_path, 1, True, None), []
    for number in range(RUNS):
        _, simulation = campaign.set_up(number)
        cycles = []
        run(
            simulation,
            lambda now_s, inputs, _, cycles=cycles: cycles.append((now_s, inputs)),
            lambda cycles=cycles: len(cycles) >= 1500,
        )
        runs.append((simulation.world.station, simulation.settings, cycles))
    return runs


def cycle_times_ms(station, settings, cycles):
    """The on-board host alone, from wire bytes to outputs."""
    host = OnboardHost(station, settings)
    return [1000 * seconds(lambda cycle=cycle: host.step(*cycle)) for cycle in cycles]


def cycle():
    times_ms = np.concatenate([cycle_times_ms(*recorded) for recorded in recorded_runs(TRAINING_YARD)])
    yield Figure("Cycle, 99th percentile", np.percentile(times_ms, 99), "ms", at_most=0.5)
    yield Figure("Cycle, mean", times_ms.mean(), "ms")


def simulation():
    campaign, results = ProtectionCampaign(TRAINING_YARD, 1, True, None), []
    wall_s = seconds(lambda: results.extend(map(campaign.run_one, range(RUNS))))
    yield Figure(
        "Simulation against real time",
        sum(r.outcome.simulated_s for r in results) / wall_s,
        "×",
        at_least=100,
    )


def nmea_parsing():
    sentences = [
        nmea.sentence(text.format(f"0102{tenth / 10:05.2f}"))
        for tenth in range(500)
        for text in (
            "GNGGA,{},3507.21234567,N,11919.21234567,E,4,20,0.7,5.0,M,0.0,M,1.0,0001",
            "GNRMC,{},A,3507.21234567,N,11919.21234567,E,1.0,72.0,010326,,,R",
            "GNGST,{},0.1,0.02,0.02,0.0,0.02,0.02,0.04",
        )
    ]
    ours, peer = (
        median(seconds(lambda make=make: list(map(make(), sentences))) for _ in range(5)) / 500 * 1e6
        for make in (lambda: nmea.Reader().feed, lambda: NMEAReader.parse)
    )
    yield Figure("Reading one NMEA epoch", ours, "µs", peer=f"pynmeagps {peer:,.0f} µs")
