"""The three driving modes and who may change them (VSTR 7.4.1 to 7.4.4, 7.5.3, 7.5.5).

Stop beats go, and a person beats automation.
"""

import math
from collections.abc import Callable

from msgspec.structs import replace

from app.control import hump, jog
from app.control.conditions import Conditions
from app.control.distances import DistanceRun
from app.control.move import Move
from app.control.move_driver import MoveDriver, Outcome
from app.control.picture import Condition, ControlState, DrivingView, Picture
from app.control.remote import CREEP_MPS, Reaction, RemoteOrders, reaction_to
from app.control.road_ahead import RoadAhead
from app.control.rules import DrivingRules
from app.control.shunter_orders import ShunterOrders
from app.control.spotting import SpottingMarks
from app.control.steps import Work
from app.protocols.driving import HANDED_BACK, DeskReport, Drive, DrivingMode
from app.protocols.hump import SHUNTING
from app.protocols.lamp import LampCode
from app.rolling_stock.consist import Consist, End
from app.rolling_stock.vehicles import Locomotive, Wagon
from app.station.station import Station
from app.supervision.notices import Notice
from app.supervision.rules import Distances
from app.supervision.way import Body

HANDING_BACK_S, LONGEST_HORN_S = 1.0, 10.0
NOTICES = {Outcome.MISSED: Notice.SPOTTING_MISSED, Outcome.STALLED: Notice.STALLED}


class Autopilot:
    def __init__(
        self,
        station: Station,
        locomotive: Locomotive,
        wagon: Wagon,
        body: Body,
        rules: DrivingRules,
        distances: Distances,
        tell: Callable[[Notice], None],
    ) -> None:
        self._locomotive, self._wagon, self._rules, self._tell = locomotive, wagon, rules, tell
        self._conditions, self._road = Conditions(station, rules), RoadAhead(locomotive, rules, distances)
        self._remote, self._marks = RemoteOrders(rules, distances), SpottingMarks(station, body)
        self._shunter, self._trip = ShunterOrders(), DistanceRun()
        self._move_driver: MoveDriver | None = None  # while the host has the levers
        self._desk: DeskReport | None = None
        self._signals: list[int] = []
        self._authorised = self._held = self._handed_over = False
        self._handed_over_by: int | None = None  # the hump system's order, which does so only once
        self._handed_back_s = -math.inf
        self.mode = DrivingMode.MANUAL
        self.view: DrivingView | None = None

    @property
    def has_the_levers(self) -> bool:
        return self._move_driver is not None

    def select(
        self, mode: DrivingMode, desk: DeskReport | None, leading: End, at_rest: bool
    ) -> Notice | None:
        """Manual can be had at any time. The others begin at rest, with the desk left safe."""
        if mode is not DrivingMode.MANUAL:
            if not at_rest:
                return Notice.REFUSED_MOVING
            if desk is None:
                return Notice.REFUSED_UNIT
            if desk.notch or desk.emergency or not (desk.independent_percent or desk.reduction_kpa):
                return Notice.REFUSED_DESK
            if self._move_driver is None:
                self._move_driver = MoveDriver(self._locomotive, self._wagon, self._road, leading)
                self._desk = desk
        if mode is not self.mode:
            self._change_to(mode)
        return None

    def authorise(self, granted: bool) -> Notice | None:
        """VSTR 7.4.4a. A signal that was given before it starts nothing."""
        if self.mode is DrivingMode.MANUAL or self._held:
            return Notice.REFUSED_AUTHORITY
        self._authorised = granted
        return Notice.AUTOMATIC_ON if granted else None

    def acknowledge(self) -> None:
        """VSTR 7.5.3. The brakes stay on until the driver moves a lever."""
        if self._held:
            self._change_to(DrivingMode.MANUAL)

    def hear_lamp(self, code: int) -> None:
        """A new signal, never a repeat."""
        self._shunter.receive(code, by_hand=self.mode is DrivingMode.MANUAL)
        if self.mode is not DrivingMode.MANUAL:
            self._signals.append(code)

    def await_a_go(self) -> None:
        self._shunter.stopped = True

    def step(self, now_s: float, picture: Picture) -> Drive | None:
        """None leaves the locomotive to the driver."""
        driver = self._move_driver
        if driver and picture.desk and picture.desk != self._desk:  # VSTR 7.4.2.2
            self._move_driver, self._handed_back_s, self.view = None, now_s, None
            self._change_to(DrivingMode.MANUAL)
        if driver is None or self._move_driver is None:
            return self.idle(now_s)
        self._trip.follow(picture.estimate)
        driver.feel(now_s, picture)
        if self.mode is DrivingMode.MANUAL:
            driver.halt(hold_train=True)
            self.view = self._view(picture, driver, (Condition.AUTHORISED,), None)
        else:
            self._work(now_s, picture, driver)
        return driver.drive

    def idle(self, now_s: float) -> Drive | None:
        return HANDED_BACK if now_s - self._handed_back_s < HANDING_BACK_S else None

    @property
    def is_held(self) -> bool:
        return self._held

    @property
    def awaits_a_go(self) -> bool:
        return self.mode is DrivingMode.HUMP and self._shunter.stopped

    def _change_to(self, mode: DrivingMode) -> None:
        if mode is DrivingMode.MANUAL and self.mode is not mode:
            self._tell(Notice.AUTOMATIC_OFF)
        self.mode, self._signals, self._handed_over_by = mode, [], None
        self._authorised = self._held = self._handed_over = self._remote.vented = False
        self._remote.forget()

    def _work(self, now_s: float, picture: Picture, driver: MoveDriver) -> None:
        self._held |= self._authorised and self._conditions.is_faulty(picture)
        self._take_signals(now_s, picture, driver)
        move = self._move(picture, driver)
        facing = move is None or (move.leading is driver.handle is picture.verdict.leading)
        stop_m = self._road.stop_m(picture, move, self._trip.front_m) if move and facing else None
        self._road.survey(picture, self._trip.front_m, stop_m or 0.0)
        lacking = self._lacking(picture, driver, move, stop_m)
        # What lies ahead of one end says nothing of a move that the other leads.
        against = set(lacking) - (set() if facing else {Condition.ROUTE, Condition.SIGNAL, Condition.PLAN})
        if move is None or against:
            cuts_done = against == {Condition.PLAN} and picture.hump and picture.hump.work is not Work.CUT
            if driver.is_under_way and move is not None and not cuts_done:
                self._tell(Notice.CONDITION_LOST)
            if against - {Condition.COMMAND}:
                self._remote.forget()
            ordered = picture.lamp_stop and against <= {Condition.COMMAND} and self.mode is DrivingMode.REMOTE
            driver.halt(hold_train=self._held or self._remote.vented, smoothly=ordered)
            self._hand_over(picture, driver, against)
        elif stop_m is None:
            driver.turn(move.leading)
        elif (outcome := driver.carry_out(picture, move, stop_m)) is not Outcome.UNDER_WAY:
            self._remote.arrive()
            self._authorised &= outcome is not Outcome.STALLED
            if outcome in NOTICES:
                self._tell(NOTICES[outcome])
        self.view = self._view(picture, driver, lacking, stop_m)

    def _take_signals(self, now_s: float, picture: Picture, driver: MoveDriver) -> None:
        signals, self._signals = self._signals, []
        consist, trip_m = picture.consist or Consist(), self._trip.front_m
        for code in signals if self._authorised else ():
            if code in (LampCode.HORN, LampCode.HORN_OFF):
                driver.sound_horn(now_s + LONGEST_HORN_S * (code == LampCode.HORN))
            if code == LampCode.ENTER_AUTOMATIC and self._handed_over and driver.is_still:
                self.mode, self._handed_over = DrivingMode.HUMP, False
                self._tell(Notice.AUTOMATIC_ON)
            if self.mode is DrivingMode.REMOTE:
                spotting = reaction_to(code) is Reaction.SPOT
                mark = self._marks.move(picture, trip_m, CREEP_MPS) if spotting else None
                self._remote.receive(code, trip_m, consist.wagons_at, consist.wagons > 0, mark)
                if reaction_to(code) not in (Reaction.NOTHING, Reaction.SLOW):
                    driver.tries = 0

    def _move(self, picture: Picture, driver: MoveDriver) -> Move | None:
        trip_m, move = self._trip.front_m, self._remote.move
        if self.mode is DrivingMode.HUMP:
            obeyed = None if picture.lamp_stop else picture.hump
            return self._shunter.allowed(hump.move_for(obeyed, self._rules, trip_m)) if obeyed else None
        if move and move.exact and driver.may_jog and move.left_m(trip_m) <= -jog.CLOSE_ENOUGH_M:
            self._remote.move = move = replace(move, leading=move.leading.other)
        return move

    def _lacking(
        self, picture: Picture, driver: MoveDriver, move: Move | None, stop_m: float | None
    ) -> tuple[Condition, ...]:
        moving, humping = driver.is_under_way or not driver.is_still, self.mode is DrivingMode.HUMP
        met = {Condition.AUTHORISED: self._authorised, Condition.COMMAND: move is not None}
        met |= self._conditions.review(picture, self._road.room_m(picture), stop_m, moving, humping)
        # It may still back out, or be spotted where it stands (VSTR 7.4.4f).
        if not humping and not (move and move.exact):
            met[Condition.POSITION] &= picture.wrong_road_end is not (move.leading if move else driver.handle)
        met[Condition.SYSTEM] &= not self._held
        return tuple(condition for condition, holds in met.items() if not holds)

    def _hand_over(self, picture: Picture, driver: MoveDriver, lacking: set[Condition]) -> None:
        """VSTR 7.4.6.11 and 7.4.6.12: once the route is set and the hump signal shows for it."""
        at = picture.hump
        if not (self.mode is DrivingMode.HUMP and driver.is_still and at and at.order):
            return
        if at.aspect not in SHUNTING or at.order.serial == self._handed_over_by:
            return
        if driver.handle is not at.pushing_end:
            driver.turn(at.pushing_end)
        elif lacking == {Condition.COMMAND} and self._conditions.leads_off(picture, at):
            self.mode, self._handed_over, self._handed_over_by = DrivingMode.REMOTE, True, at.order.serial
            self._remote.forget()  # an order from an earlier hand-over is no go
            self._tell(Notice.HANDED_OVER)

    def _view(
        self, picture: Picture, driver: MoveDriver, lacking: tuple[Condition, ...], stop_m: float | None
    ) -> DrivingView:
        at, step = picture.hump, None
        if at and at.steps and (self.mode is DrivingMode.HUMP or self._handed_over):
            step = hump.present_step(at, not driver.is_still and driver.handle is at.pushing_end)
        target_m = stop_m if driver.is_under_way and stop_m != math.inf else None
        return DrivingView(
            mode=self.mode,
            state=ControlState.HELD if self._held else driver.state,
            lacking=lacking,
            target_mps=round(driver.target_mps, 2),
            target_m=target_m and round(target_m, 2),
            mass_t=round(driver.mass_t),
            tries=driver.tries,
            step=step,
        )
