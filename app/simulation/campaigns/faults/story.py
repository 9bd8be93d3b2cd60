"""One run told in lines, for whoever must find out why it failed."""

import msgspec

from app.onboard.cycle.inputs_outputs import Inputs, Outputs
from app.simulation.campaigns.faults.run import Run
from app.units import to_kmh


class Story:
    """A line whenever a fault begins, or the mode, the ladder's level or a notice changes."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._told: object = None
        self._begun = 0
        trial = run.move.trial
        self.lines = [f"{trial.run_up_m:.0f} m to a {trial.kind} on {trial.way[-1].track}"]
        for part in ("locomotive", "start", "consist", "cab", "truth"):
            self.lines.append(f"{part}: {msgspec.json.encode(getattr(trial.scenario, part)).decode()}")

    def __call__(self, now_s: float, inputs: Inputs, outputs: Outputs) -> None:
        self.lines += [f"{w.began_s:6.1f} s  {w.fault} begins" for w in self._run.watches[self._begun :]]
        self.lines += [f"{now_s:6.1f} s  the crew gives {command}" for command in inputs.commands]
        self._begun = len(self._run.watches)
        verdict, estimate = outputs.verdict, outputs.estimate
        notices = " ".join(dict.fromkeys((*verdict.faults, *verdict.notices)))
        told = f"{estimate.state} {verdict.mode} {verdict.level.name.lower()}  {notices}"
        if told != self._told:
            self._told = told
            self.lines.append(f"{now_s:6.1f} s  {self._figures(outputs)}  {told}".rstrip())

    def _figures(self, outputs: Outputs) -> str:
        train, verdict, motion = (
            self._run.move.simulation.world.train,
            outputs.verdict,
            outputs.estimate.motion,
        )
        shown = f"{to_kmh(abs(motion.speed_mps)):4.1f}" if motion else "   –"
        stop = f", stop in {verdict.stop.distance_m:.0f} m" if verdict.stop else ""
        return (
            f"at {abs(train.middle_m):5.1f} m, {to_kmh(abs(train.speed_mps)):4.1f} km/h "
            f"(shown {shown}, permitted {to_kmh(verdict.ladder.permitted):4.1f}{stop})"
        )
