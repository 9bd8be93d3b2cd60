"""For each fault, when the true world first shows it, and which notices name it. See docs/developers/simulator.md.

A fault is unreported if its evidence has lasted longer than `within_s`, and the DMI has named nothing.
"""

from collections.abc import Callable, Set
from functools import cached_property
from typing import NamedTuple, TypeAlias

from app.onboard.cycle.commands import SetPosition
from app.rolling_stock.consist import Consist
from app.rolling_stock.vehicles import catalogue
from app.simulation.campaigns.faults.blind_driver import BlindDriver
from app.simulation.faults.catalogue import Fault
from app.simulation.faults.entries import consist_entered, position_entered
from app.simulation.simulation import Simulation
from app.simulation.world.air_brake import FULL_SERVICE
from app.simulation.world.world import Incident
from app.supervision.notices import Notice

MOVING_MPS = 0.5  # and the least error of speed that counts as one
TAX_ERROR_MPS = 1.0  # it gives whole km/h, late
SLIP_MPS = 0.15
ROLL_BACK_M = 3.0
LISTENING_S = 3.0  # after a cold start
BESIDE_M = 2.5  # a fix further than this from a track is not on it
WEAK_SHARE = 0.6
FEWEST_TIMED_HOSES = 6
TRIAL_S = 8.0
REPORT_LAG_S = 2.0  # of a section, by way of the ground
SPARE_M, ROUNDING_M = 15.0, 0.55  # what an entered end may be out by, and the 换长 of each wagon


class Scene:
    """The true world of one run, since one fault began."""

    def __init__(self, simulation: Simulation, driver: BlindDriver, size: float) -> None:
        self._simulation, self._driver, self._size = simulation, driver, size
        self._world, self._train = simulation.world, simulation.world.train
        self._from_cold = not simulation.world.now_s
        self._first_mps, self._first_m = self._speed_mps, self._train.middle_m
        self._leading_section: str | None = None
        self._occupied = self._world.occupied()
        self._early_joints = 0
        self._began_s = self._released_s = self._world.now_s

    def at_once(self) -> bool:
        return self._world.now_s >= LISTENING_S

    def once_heard_before(self) -> bool:
        return not self._from_cold

    def moving(self) -> bool:
        return self._speed_mps >= MOVING_MPS

    def driven_off(self) -> bool:
        """With no wheel sensors, a short move against the handle cannot be told from a roll-back."""
        far = abs(self._train.middle_m - self._first_m) > ROLL_BACK_M and self._world.desk.notch > 0
        return self.moving() and (far or self._simulation.scenario.cab.wheels)

    def miscounted(self) -> bool:
        return self._grips and self._speed_mps * abs(1 - self._size) >= MOVING_MPS

    def tax_reads_zero(self) -> bool:
        return self._speed_mps >= TAX_ERROR_MPS

    def tax_miscounted(self) -> bool:
        return self._grips and self._speed_mps * abs(1 - self._size) >= TAX_ERROR_MPS

    def tax_left_behind(self) -> bool:
        return abs(self._speed_mps - self._first_mps) >= TAX_ERROR_MPS + 0.1 * self._speed_mps

    def link_down(self) -> bool:
        return self.at_once() and self._simulation.faults.link_is_down

    def fix_misplaced(self) -> bool:
        """A step shows at once. An error that was always there shows only off the occupied tracks."""
        if not self._from_cold:
            return True
        station, shift_m = self._world.station, self._world.gnss.faults.shift_m
        antenna_m = self._train.middle_m + self._simulation.settings.locomotive.antenna_offset_m
        east, north = station.point_of(self._train.footprint.position_at(antenna_m))
        near = station.index.near((east + shift_m[0], north + shift_m[1]), BESIDE_M)
        return self.at_once() and all(self._shows_clear(each.track) for each in near)

    def placed_elsewhere(self) -> bool:
        """With no other track near, or no room on its own, the mistaken crew enters the true place."""
        return self.at_once() and self._entry_is_elsewhere

    def own_section_clear(self) -> bool:
        half_m = self._train.locomotive.length_m / 2
        spans = self._train.footprint.spans(self._train.middle_m - half_m, self._train.middle_m + half_m)
        return self.at_once() and all(self._shows_clear(span.track) for span in spans)

    def coupled(self) -> bool:
        return any(happening.incident is Incident.COUPLED for happening in self._world.happenings)

    def brakes_short(self) -> bool:
        """By a full application on the move, or by a trial on a pipe that is half as long as entered."""
        train, now_s, entered = self._train, self._world.now_s, self._entered
        if train.brake.call < FULL_SERVICE:
            self._released_s = now_s
        if not self._simulation.scenario.cab.wheels:
            return False  # this cab has no gauge, and never relies on the wagons
        tried = (
            self._driver.tried_s >= self._began_s
            and 0 <= now_s - self._driver.tried_s - TRIAL_S < 2 * TRIAL_S
        )
        if tried and entered.hoses >= max(2 * train.piped, FEWEST_TIMED_HOSES):
            return True
        filled = now_s - self._released_s >= 6 + 0.33 * entered.hoses
        return (
            filled and self.moving() and train.train_block_kn / train.mass_t <= WEAK_SHARE * self._promised()
        )

    def ends_elsewhere(self) -> bool:
        """One joint could be another engine's doing. Two are ours, and a clear section is proof."""
        return self._joints_met_early() >= 2 or self._stands_in_a_clear_section()

    def may_end_elsewhere(self) -> bool:
        return self._joints_met_early() >= 1 or self._stands_in_a_clear_section()

    def _stands_in_a_clear_section(self) -> bool:
        """As it was entered."""
        entered, train = self._entered, self._train
        side = int(entered.wagons_at)
        entered_m = train.locomotive.length_m / 2 + entered.length_m - self._spare_m(entered)
        beyond_m = entered_m - side * (train.end_m(side) - train.middle_m)
        if beyond_m <= 0 or not self.at_once():
            return False
        way = train.footprint.way_from(train.end_m(side), side, self._world.interlocking.blades, beyond_m)
        return any(self._shows_clear(leg.track) for _, leg in way)

    def _joints_met_early(self) -> int:
        """How many clear sections the true leading end has entered while the entered one was still far off."""
        train, sense = self._train, self._driver.handle
        track = train.footprint.legs[-1 if sense > 0 else 0].track
        section, occupied = self._world.station.section_of.get(track), self._world.interlocking.state.occupied
        if section != self._leading_section and section in occupied - self._occupied:
            entered = self._entered
            entered_m = train.locomotive.length_m / 2 + entered.length_m * (entered.wagons_at == sense)
            self._early_joints += sense * (train.end_m(sense) - train.middle_m) > entered_m + self._spare_m(
                entered
            )
        self._leading_section, self._occupied = section, occupied
        return self._early_joints

    def _spare_m(self, entered: Consist) -> float:
        return SPARE_M + ROUNDING_M * entered.wagons + self._speed_mps * REPORT_LAG_S

    @cached_property
    def _entry_is_elsewhere(self) -> bool:
        entry = position_entered(self._world, self._simulation.faults.active)
        true = self._train.footprint.position_at(self._train.middle_m)
        return isinstance(entry, SetPosition) and entry.middle not in (true, true.reversed())

    @property
    def _speed_mps(self) -> float:
        return abs(self._train.speed_mps)

    @property
    def _grips(self) -> bool:
        """While the wheels spin or slide, a sound sensor is as far out as a miscounting one."""
        return abs(self._train.slip_mps) < SLIP_MPS

    @property
    def _entered(self) -> Consist:
        return consist_entered(self._simulation.true_consist(), self._simulation.faults.active)

    def _shows_clear(self, track: str) -> bool:
        section = self._world.station.section_of.get(track)
        return section is not None and section not in self._world.interlocking.state.occupied

    def _promised(self) -> float:
        """The entry's block force for each tonne, if the hoses reach the empty wagons first."""
        entered, wagon, engine = self._entered, catalogue().wagon, self._train.locomotive
        empty = min(entered.hoses, entered.wagons - entered.loaded)
        force_kn = empty * wagon.empty_block_force_kn + (entered.hoses - empty) * wagon.loaded_block_force_kn
        return (engine.block_force_kn + force_kn) / (engine.mass_t + entered.mass_t)


Test: TypeAlias = Callable[[Scene], bool]


class Symptom(NamedTuple):
    shows: Test
    names: Set[Notice]
    within_s: float = 3.0
    hints: Test | None = None  # evidence that is enough to brake for, though not yet to name the fault


def _of_a_speed(shows: Test, *names: Notice) -> Symptom:
    """Where only two sources disagree, nothing can say which is wrong."""
    return Symptom(shows, {*names, Notice.SPEED_IN_DOUBT})


_NO_PLACE = {Notice.SATELLITES_LOST, Notice.DISTANCE_UNKNOWN}
_MISPLACED = Symptom(
    Scene.fix_misplaced, {Notice.RECEIVER_PLACE_FAULT, Notice.OCCUPANCY_FAULT, Notice.DISTANCE_UNKNOWN}
)
_WHEELS = (Notice.WHEEL_1_FAULT, Notice.WHEEL_2_FAULT)
_SHORT_OF_BRAKES = Symptom(Scene.brakes_short, {Notice.BRAKES_WEAK, Notice.BRAKE_TRIAL_FAILED}, TRIAL_S)
_ENDS_ELSEWHERE = Symptom(
    Scene.ends_elsewhere, {Notice.CONSIST_LENGTH, Notice.CONSIST_END}, hints=Scene.may_end_elsewhere
)
_WRONGLY_PLACED = Symptom(
    Scene.placed_elsewhere, {Notice.REFUSED_POSITION, Notice.RECEIVER_PLACE_FAULT, Notice.DISTANCE_UNKNOWN}
)

# None is a fault that sound equipment has too, or that cannot be told from ordinary work. It must be tolerated.
SYMPTOMS: dict[Fault, Symptom | None] = {
    Fault.PLACE_FROZEN: _of_a_speed(Scene.moving, Notice.RECEIVER_PLACE_FAULT),
    Fault.EPOCH_REPEATED: Symptom(
        Scene.at_once, {Notice.RECEIVER_CLOCK_FAULT, Notice.RECEIVER_PLACE_FAULT, *_NO_PLACE}
    ),
    Fault.SPEED_ZERO: _of_a_speed(Scene.moving, Notice.RECEIVER_SPEED_FAULT),
    Fault.SPEED_ZERO_WHEN_LOW: None,
    Fault.SPEED_WILD: None,
    Fault.CLOCK_STEP: Symptom(Scene.once_heard_before, {Notice.RECEIVER_CLOCK_FAULT}),
    Fault.LAST_SENTENCE_LATE: None,
    Fault.GST_SLOW: None,
    Fault.BASE_SHIFTED: _MISPLACED,
    Fault.BIAS: None,
    Fault.OUTAGE: Symptom(Scene.at_once, _NO_PLACE),
    Fault.FALSE_RTK: _MISPLACED,
    Fault.WHEEL_1_DEAD: _of_a_speed(Scene.moving, Notice.WHEEL_1_FAULT),
    Fault.WHEEL_2_DEAD: _of_a_speed(Scene.moving, Notice.WHEEL_2_FAULT),
    Fault.WHEELS_DEAD: _of_a_speed(Scene.moving, *_WHEELS),
    Fault.WHEEL_1_REVERSED: _of_a_speed(Scene.moving, Notice.WHEEL_1_FAULT),
    Fault.WHEEL_2_REVERSED: _of_a_speed(Scene.moving, Notice.WHEEL_2_FAULT),
    Fault.WHEELS_REVERSED: _of_a_speed(Scene.moving, *_WHEELS, Notice.AGAINST_HANDLE),
    Fault.WHEEL_1_MISCOUNTS: _of_a_speed(Scene.miscounted, Notice.WHEEL_1_FAULT),
    Fault.WHEEL_2_MISCOUNTS: _of_a_speed(Scene.miscounted, Notice.WHEEL_2_FAULT),
    Fault.WHEELS_MISCOUNT: _of_a_speed(Scene.miscounted, *_WHEELS),
    Fault.TAX_SILENT: Symptom(Scene.at_once, {Notice.TAX_LOST}, 8.0),  # AUX 9.6d
    Fault.TAX_FROZEN: _of_a_speed(Scene.tax_left_behind, Notice.TAX_SPEED_FAULT),
    Fault.TAX_ZERO: _of_a_speed(Scene.tax_reads_zero, Notice.TAX_SPEED_FAULT),
    Fault.TAX_MISCOUNTS: _of_a_speed(Scene.tax_miscounted, Notice.TAX_SPEED_FAULT),
    Fault.LAMP_STUCK: Symptom(Scene.at_once, {Notice.LAMP_STUCK}),
    Fault.LINK_FLAPS: Symptom(Scene.link_down, {Notice.GROUND_LINK_LOST}, 3.5),  # VSTR 8.5.1.2
    Fault.SHOWS_CLEAR: Symptom(Scene.own_section_clear, {Notice.OCCUPANCY_FAULT}),
    Fault.SHOWS_OCCUPIED: None,
    Fault.COCK_CLOSED: _SHORT_OF_BRAKES,
    Fault.BRAKES_WEAK: _SHORT_OF_BRAKES,
    Fault.PIPE_500: None,
    Fault.WRONG_COUNT: _ENDS_ELSEWHERE,
    Fault.WRONG_LENGTH: _ENDS_ELSEWHERE,
    Fault.WRONG_END: _ENDS_ELSEWHERE,
    Fault.WRONG_HOSES: _SHORT_OF_BRAKES,
    Fault.WRONG_LOAD: _SHORT_OF_BRAKES,
    Fault.WRONG_DIRECTION: Symptom(
        Scene.driven_off, {Notice.DIRECTION_CORRECTED, Notice.DIRECTION_NEEDED, Notice.REFUSED_POSITION}
    ),
    Fault.WRONG_PLACE: _WRONGLY_PLACED,
    Fault.WRONG_TRACK: _WRONGLY_PLACED,
    Fault.NOT_ENTERED_AGAIN: Symptom(Scene.coupled, {Notice.WAGONS_COUPLED, Notice.CONSIST_LENGTH}),
}
