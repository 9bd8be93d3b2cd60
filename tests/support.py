"""What the tests share: the yard, the real data, and a way to drive."""

import sqlite3
from contextlib import closing
from functools import cache
from itertools import count
from pathlib import Path

import pytest

from app.ground.office.requests import Asked, Confirm
from app.onboard.cycle.settings import Engine, Settings
from app.simulation.events import SetRoute
from app.simulation.scenario import Crew, Scenario, Start, Wagons
from app.simulation.scenario_files import load_scenario
from app.simulation.simulation import Simulation
from app.simulation.world.desk import PARKED, Desk
from app.simulation.world.truth import Truth
from app.station.map_file import load_map
from app.supervision.brake_reliance import Bounds
from app.supervision.rules import Rules
from app.units import to_kmh
from station_maps import TRAINING_YARD

ROOT = Path(__file__).parent.parent
DATA = ROOT.parent / "shared" / "data"

clause = pytest.mark.clause


def real_data(name):
    if not (DATA / name).exists():
        pytest.skip(f"the real data is not beside the checkout, at ../shared/data/{name}")
    return DATA / name


@cache
def training_yard():
    return load_map(TRAINING_YARD)


class Drive:
    """The whole system, from a train at rest with its DMI prepared and its routes set."""

    def __init__(self, scenario, rules=None, protection=True, station=None, office=False, proved=False):
        """With `proved`, the wagons' brakes have already been seen to give all that was entered."""
        settings = Settings(supervision=rules or Rules())
        self.simulation = Simulation(station or training_yard(), scenario, 1, protection, settings)
        self.world, self.judge = self.simulation.world, self.simulation.world.judge
        self.simulation.hand_over(None)
        self.office, self._numbers = self.simulation.open_office(0, "值班员") if office else None, count(1)
        self.levels, self.notices, self.top_kmh = [], set(), 0.0
        self.wait(4.0)
        if proved:
            self.prove_brakes()
        self.wait(0.5)
        self.levels, self.notices = [], set()

    @classmethod
    def at(cls, track, offset_m, facing="along", *, routes=(), reverse=(), engine="DF7C", **more):
        """The locomotive's middle is at that place. Other keywords are the consist's, or the scenario's."""
        consist = {key: more.pop(key) for key in Wagons.__struct_fields__ if key in more}
        names = ("rules", "protection", "station", "office", "proved")
        options = {key: more.pop(key) for key in names if key in more}
        scenario = Scenario(
            start=Start(track=track, offset_m=offset_m, facing=facing, reverse=reverse),
            locomotive=Engine(type=engine),
            consist=Wagons(**consist),
            events=tuple(SetRoute(start=start, end=end) for start, end in routes),
            **({"standing": (), "truth": Truth(), "crew": Crew()} | more),
        )
        drive = cls(scenario, **options)
        assert not drive.simulation.refusals
        return drive

    @classmethod
    def scenario(cls, name, **options):
        return cls(load_scenario(name, training_yard())[0], **options)

    @property
    def verdict(self):
        return self.outputs.verdict

    @property
    def kmh(self):
        return to_kmh(abs(self.world.train.speed_mps))

    @property
    def permitted_kmh(self):
        return to_kmh(self.verdict.ladder.permitted)

    @property
    def hazard(self):
        """What truly lies ahead, as the judge sees it."""
        interlocking = self.world.interlocking
        return self.judge.next_hazard(self.verdict.leading, interlocking.state, interlocking.blades)

    @property
    def offences(self):
        return [*self.judge.overruns, *self.judge.overspeeds]

    @property
    def truth(self):
        """Where the antenna really is."""
        train = self.world.train
        return train.footprint.position_at(
            train.middle_m + self.simulation.settings.locomotive.antenna_offset_m
        )

    def prove_brakes(self):
        evidence = self.simulation.onboard.brakes.evidence
        evidence.slowed_by_train(Bounds(1.0, 1.0, 1.0))
        evidence.settle()
        return self

    def by(self, driver):
        self.simulation.hand_over(driver)
        return self

    def desk(self, **controls):
        self.simulation.hand_over(None)
        self.world.desk = Desk(**controls)
        return self

    def park(self):
        self.desk(handle=self.world.desk.handle, independent=PARKED.independent, reduction_kpa=110)
        return self.until(lambda: not self.kmh).wait(0.5)

    def up_to(self, kmh, handle=1, notch=2):
        """Reaches about that speed, and coasts."""
        self.desk(handle=handle, notch=notch)
        return self.until(lambda: self.kmh >= kmh).desk(handle=handle)

    def press(self, *commands):
        self.simulation.command(commands)
        return self.wait(0.2)

    def order(self, *requests):
        """As the duty officer, who confirms whatever he is asked."""
        for request in requests:
            self.office.serve(Asked("test", next(self._numbers), request))
            if self.office.view().answer.outcome == "question":
                self.office.serve(Asked("test", next(self._numbers), Confirm()))
            answer = self.office.view().answer
            assert answer.outcome == "done", [str(said) for said in answer.said]
        return self.wait(0.8)

    @property
    def alarms(self):
        return [str(alarm.text) for alarm in self.office.view().alarms]

    def happen(self, *events, then_s=0.6):
        for event in events:
            self.simulation.happen(event)
        return self.wait(then_s)

    def step(self):
        self.outputs = self.simulation.step()
        if not self.levels or self.levels[-1] != self.verdict.level:
            self.levels.append(self.verdict.level)
        self.notices.update(self.verdict.notices)
        self.top_kmh = max(self.top_kmh, self.kmh)

    def wait(self, seconds):
        for _ in range(round(seconds * 10)):
            self.step()
        return self

    def until(self, condition, within_s=400):
        for _ in range(within_s * 10):
            if condition():
                return self
            self.step()
        pytest.fail(f"it had not happened after {within_s} s: {self.verdict}")

    def to_a_stand(self):
        """Moves off, and comes to rest."""
        return self.until(lambda: self.kmh > 0.5).until(lambda: not self.kmh).wait(0.5)

    def to_the_stop_point(self):
        self.by("careful").wait(2)
        return self.until(lambda: self.verdict.stop.distance_m < 1 and not self.kmh).wait(0.5)


def query(path, sql, *values):
    """With the standard library's SQLite, as any outside tool would."""
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(sql, values).fetchall()
