"""A locomotive under automatic control, and the people around it."""

from functools import cache

from app.control.picture import ControlState
from app.onboard.cycle.commands import Authorise, SelectDriving
from app.protocols.driving import DrivingMode
from app.simulation.events import GiveLamp, ShowHump
from app.station.map_file import load_map
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from station_maps import HUMP_YARD
from tests.support import Drive

CUTS = ("1道-2", "3道-1", "5道-2")


@cache
def hump_yard():
    return load_map(HUMP_YARD)


class Automatic(Drive):
    @classmethod
    def remote(cls, track="D3G", offset_m=760, **more):
        """Five wagons, with a route into track 5."""
        usual = {"wagons": 5, "loaded": 2, "hoses": 5, "routes": [("D3", "D15")], "plan": ("5道+6",)}
        return cls.at(track, offset_m, **usual | more).engage(DrivingMode.REMOTE)

    @classmethod
    def humping(cls, track="P1G", offset_m=215, **more):
        """Five wagons, just behind the end of the first push track."""
        usual = {"wagons": 5, "loaded": 2, "routes": [("D3", "T1")], "plan": CUTS, "station": hump_yard()}
        return cls.at(track, offset_m, **usual | more).engage(DrivingMode.HUMP)

    def engage(self, mode):
        self.press(SelectDriving(mode), Authorise())
        return self.until(lambda: Notice.BRAKE_TRIAL_RUNNING not in self.verdict.notices)

    @property
    def driving(self):
        return self.outputs.driving

    @property
    def run_m(self):
        return self.world.train.middle_m

    @property
    def intervened(self):
        return max(self.levels, default=Level.NONE) >= Level.TRACTION_CUT

    @property
    def present_step(self):
        return self.outputs.hump.steps[self.driving.step].kind

    def give(self, code):
        return self.happen(GiveLamp(code=code), then_s=0.3)

    def show(self, aspect, speed_kmh=0, signal="T1"):
        return self.happen(ShowHump(signal=signal, aspect=aspect, speed_kmh=speed_kmh), then_s=0.9)

    def running(self, kmh=6):
        return self.until(lambda: self.kmh >= kmh, within_s=90)

    def parked(self):
        return self.wait(1).until(lambda: self.driving.state is ControlState.PARKED and not self.kmh)

    def stands_for(self, seconds):
        before_m = self.run_m
        return self.wait(seconds).run_m == before_m
