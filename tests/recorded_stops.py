"""A record of test stops, to and fro in the training yard."""

from app.onboard.cycle.commands import Acknowledge
from app.onboard.record import Recorder
from app.simulation.run import recording
from app.simulation.scenario import Scenario, Start, Wagons
from app.simulation.simulation import Simulation
from app.simulation.world.desk import Desk
from app.simulation.world.truth import Truth
from app.units import to_kmh
from tests.support import training_yard

STOPS = ((20, True), (24, True), (18, False), (22, False), (16, True))  # km/h, and whether in emergency
TRUE_IDLE_S = 0.4 + 3.6 / 2  # the call's delay, and half of the filling
WEAK = Truth(braking=0.8, brake_time=1.3, wheels=(0.98, 0.985))


class Tester:
    __test__ = False

    def __init__(self, folder, scenario, seed=1, protection=True):
        self.simulation = Simulation(training_yard(), scenario, seed, protection)
        self.simulation.hand_over(None)
        self.world = self.simulation.world
        self.recorder = Recorder(
            folder, training_yard(), self.simulation.settings, "simulation", patient=True
        )
        self._record = recording(self.simulation, self.recorder)
        self.wait(5)

    @property
    def kmh(self):
        return to_kmh(abs(self.world.train.speed_mps))

    def until(self, condition, within_s=150, **desk):
        self.world.desk = Desk(**desk) if desk else self.world.desk
        for _ in range(round(within_s * 10)):
            outputs = self.simulation.step()
            self._record(self.world.now_s, self.simulation.inputs, outputs)
            if outputs.verdict.awaits_acknowledgement:
                self.simulation.command([Acknowledge()])
            if condition():
                break
        return self

    def wait(self, seconds, **desk):
        return self.until(lambda: False, seconds, **desk)

    def stop_from(self, kmh, handle, emergency):
        self.until(lambda: self.kmh > kmh, handle=handle, notch=3).wait(4, handle=handle)
        self.until(
            lambda: not self.kmh, handle=handle, emergency=emergency, reduction_kpa=0 if emergency else 110
        )
        return self.wait(1).wait(40 if self.world.train.wagons else 8, handle=handle)


def recorded_stops(folder, truth=WEAK, stops=5, seed=1, wagons=0):
    """Returns the true block force of the locomotive, or of each wagon."""
    consist = Wagons(wagons=wagons, loaded=wagons, hoses=wagons)
    scenario = Scenario(start=Start(track="IG", offset_m=450), truth=truth, standing=(), consist=consist)
    tester = Tester(folder, scenario, seed, protection=not wagons)
    for number, (kmh, emergency) in enumerate(STOPS[:stops]):
        tester.stop_from(kmh, -1 if number % 2 else 1, emergency)
    tester.recorder.close()
    return tester.world.train.wagons[0].block_force_kn if wagons else tester.world.train.own_block_kn
