"""Test stops against the braking that the figures in force promise, and against the proposed figures."""

from pathlib import Path
from typing import Any

import numpy as np
from msgspec.structs import replace

from app.engineering.calibration.proposal import Proposal
from app.engineering.calibration.stops import Stop
from app.rolling_stock.braking import BrakedTrain
from app.units import to_kmh
from ui import theme
from ui.application import save_screenshot, start
from ui.language import later
from ui.maintenance.plots import Plots

STEPS = 30
SIZE = 1100, 600


class StopPlot(Plots):
    def __init__(self) -> None:
        super().__init__()
        self.plot = self.add_plot("km/h · m", timed=False)
        self._measured = self.add_curve(self.plot, later("Measured"), theme.ACCENT)
        self._in_force = self.add_curve(self.plot, later("By the figures in force"), theme.GREY, dashed=True)
        self._proposed = self.add_curve(self.plot, later("By the proposed figures"), theme.GOOD, dashed=True)

    def show_stops(self, proposal: Proposal) -> None:
        stops = proposal.stops
        _draw(self._measured, [(stop.distances_m, stop.speeds_mps) for stop in stops])
        _draw(self._in_force, [_curve(stop.entered, stop) for stop in stops])
        _draw(
            self._proposed,
            [_curve(_as_proposed(stop, proposal), stop) for stop in stops if proposal.block_force_kn],
        )


def save_stop_plot(proposal: Proposal, path: Path) -> None:
    start(None, offscreen=True)
    plot = StopPlot()
    plot.show_stops(proposal)
    plot.resize(*SIZE)
    save_screenshot(plot, path)


def _as_proposed(stop: Stop, proposal: Proposal) -> BrakedTrain:
    locomotive, wagon = stop.run.locomotive, stop.run.wagon
    return BrakedTrain.of(
        replace(locomotive, block_force_kn=proposal.block_force_kn, idle_s=proposal.idle_s),
        replace(
            wagon,
            loaded_block_force_kn=proposal.loaded_block_force_kn or wagon.loaded_block_force_kn,
            empty_block_force_kn=proposal.empty_block_force_kn or wagon.empty_block_force_kn,
        ),
        stop.consist,
    )


def _curve(train: BrakedTrain, stop: Stop) -> tuple[list[float], list[float]]:
    """It runs on for the idle time, and then slows."""
    first_mps, idle_s = stop.speeds_mps[0], train.idle_time_s(stop.brake, stop.gradient)
    speeds_mps = [first_mps * step / STEPS for step in range(STEPS, -1, -1)]
    left_m = [train.stopping_distance_m(speed_mps, stop.brake, stop.gradient) for speed_mps in speeds_mps]
    if (whole_m := left_m[0]) is None:
        return [], []
    distances_m = [
        whole_m - (metres or 0.0) + speed_mps * idle_s
        for metres, speed_mps in zip(left_m, speeds_mps, strict=True)
    ]
    return [0.0, *distances_m], [first_mps, *speeds_mps]


def _draw(curve: Any, lines: list[tuple[list[float], list[float]]]) -> None:
    across = [at_m for distances_m, _ in lines for at_m in (*distances_m, np.nan)]
    up = [kmh for _, speeds_mps in lines for kmh in (*map(to_kmh, speeds_mps), np.nan)]
    curve.setData(np.array(across), np.array(up))
