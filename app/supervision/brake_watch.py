"""Each cycle, from the gauges and the motion to how far the brakes are relied on. See docs/reference/brakes.md."""

import math
from functools import cache

from app.positioning.motion import Motion
from app.positioning.odometry import is_pulling
from app.protocols.control_unit import Status
from app.protocols.driving import NOTCHES
from app.rolling_stock.braking import (
    EMERGENCY_CYLINDER_KPA,
    RELEASED_CYLINDER_KPA,
    SERVICE_COEFFICIENT,
    BrakedTrain,
)
from app.rolling_stock.consist import Consist
from app.rolling_stock.traction import effort_after_kn, steady_effort_kn
from app.rolling_stock.vehicles import Locomotive, Wagon
from app.supervision.brake_air import TURN_KPA, Air
from app.supervision.brake_reliance import HEAVY, Evidence, Proof, Reliance
from app.supervision.brake_slowing import SAMPLE_S, Phase, Sample, SlowingGauge
from app.supervision.brake_trial import Trial
from app.supervision.doubts import Shortfall
from app.supervision.ladder import Level
from app.supervision.notices import Notice
from app.supervision.rules import Braking
from app.supervision.situation import Verdict
from app.supervision.steep_falls import mean_gradient
from app.supervision.way import Way
from app.units import GRAVITY_MPS2

RUNNING_TRIAL_M = 30.0
NEWS_S = 6.0
SHORTEST_READING_S = 0.1
SLOWEST_MPS = 0.25
SPEED_ERROR_SHARE = 0.15  # a speed that is less sure, as the receiver's at a creep, measures nothing
SURE_ADHESION = 0.17  # more effort than this may be lost in slip
UNEVEN_LOAD = 0.25  # of the difference between the gradients under a consist
# A curve is lowered for want of air only while the driver has room, since on a fall one step lowers it much.
ROOM_S, ROOM_SHARE, ROOM_MPS = 14.0, 0.75, 0.3
WAGONS_CHANGED = frozenset({Notice.WAGONS_COUPLED, Notice.WAGONS_KICKED, Notice.CONSIST_PARTED})
UNPROVED = (Proof.NONE, Proof.UNCLEAR, Proof.FAILED)


class BrakeWatch:
    def __init__(self, locomotive: Locomotive, wagon: Wagon, rules: Braking) -> None:
        self._locomotive, self._wagon, self._rules = locomotive, wagon, rules
        self._air = Air()
        self._trial: Trial | None = None
        self._news: tuple[Notice, float] = (Notice.BRAKES_PROVED, -math.inf)
        self._pipe_kpa = 0
        self._read_s = self._sampled_s = -math.inf
        self._effort_kn = self._sure_kn = self._running_trial_m = 0.0
        self._service_air = 1.0
        self._verdict: Verdict | None = None
        self._disturbed = self._coupled = self._asked = self._powering = False
        self._weigh(Consist())
        self._cylinder_kpa = 0
        self.applied = 0.0  # the share of the service brake's relied-on force that surely acts
        self.evidence, self._measured_with = Evidence(), self._consist
        self.reliance = Reliance()
        self.notices: set[Notice] = set()

    @property
    def applying(self) -> bool:
        """Whether a trial wants the service brake."""
        return self._trial is not None and self._trial.applying

    @property
    def faults(self) -> tuple[Notice, ...]:
        return (Notice.BRAKES_WEAK,) if self.reliance.weak else ()

    @property
    def untried(self) -> bool:
        return bool(self._consist.hoses) and self.evidence.proof in UNPROVED and not self._asked

    @property
    def shortfall(self) -> Shortfall | None:
        return Shortfall(self.evidence.own, self._measured_with) if self.evidence.own_weak else None

    def resume(self, shortfall: Shortfall) -> None:
        self.evidence, self._measured_with = Evidence(shortfall.share), shortfall.consist

    def try_brakes(self, now_s: float) -> None:
        """Only at rest. With no hoses there is nothing to try. A touch of the handle may never become a trial."""
        if self._consist.hoses and (self._trial is None or self._trial.by_handle):
            self._trial, self._asked = Trial(now_s, self._consist.hoses, self._rules), True

    def enter(self, consist: Consist | None, at_rest: bool) -> None:
        """Hoses are joined and cocks turned at rest, so cuts that roll off a hump cost nothing until then."""
        before = self._consist
        if consist is not None and consist is not before:
            self._weigh(consist)
            self._disturbed |= _braked_part(consist) != _braked_part(before)
        if self._disturbed and (at_rest or self._consist.hoses > before.hoses):
            self._begin_new_evidence()
            self._trial = None
            self._disturbed = self._asked = False
            self._running_trial_m = RUNNING_TRIAL_M if self._consist.hoses else 0.0

    def forget(self) -> None:
        """A driver who enters the same figures again may have exchanged wagons."""
        self._disturbed = True

    def read(self, now_s: float, status: Status, motion: Motion | None, way: Way | None) -> None:
        """With each new status. `way` is None where the gradient or the consist is not sure."""
        elapsed_s, self._read_s = min(now_s - self._read_s, 1.0), now_s
        self._air.follow(elapsed_s, status.pipe_kpa, status.cylinder_kpa)
        speed_mps = abs(motion.speed_mps) if motion else 0.0
        self._follow_trial(now_s, status.pipe_kpa, motion is not None and not speed_mps)
        self._follow_effort(elapsed_s, status.notch, speed_mps)
        self._follow_cylinders(elapsed_s, status)
        coarse = motion is None or motion.speed_error_mps > SPEED_ERROR_SHARE * speed_mps
        phase = self._phase(status) if speed_mps >= SLOWEST_MPS and not coarse else None
        # Under power the speed is the slower wheel's, and otherwise the faster's, so it steps between the two.
        stepped, self._powering = self._powering != is_pulling(status), is_pulling(status)
        if motion is None or motion.slipping:
            self.evidence.discard()
            self._gauge.interrupt()
        elif phase is None or way is None or stepped:
            self._gauge.interrupt()
        elif now_s - self._sampled_s >= SAMPLE_S - 0.01:
            self._sampled_s = now_s
            self._gauge.measure(phase, self._sample(now_s, status, speed_mps, way), self.evidence)
        if not speed_mps or not (self._air.applied or status.cylinder_kpa > RELEASED_CYLINDER_KPA):
            self.evidence.settle()

    def review(self, now_s: float, motion: Motion | None, has_status: bool) -> None:
        """Each cycle, before supervision."""
        if motion is None or motion.speed_mps or not has_status:
            self._trial = None
        self.applied *= has_status
        if motion and self._running_trial_m:
            self._running_trial_m = max(self._running_trial_m - abs(motion.distance_m), 0.0)
        evidence, piped, gauged = self.evidence, bool(self._consist.hoses), self._read_s > -math.inf
        self._follow_service_air(abs(motion.speed_mps) if motion else 0.0)
        self.reliance = reliance = Reliance(
            wagons=evidence.wagons,
            own=evidence.own if gauged else self._own_if_loaded,
            unweighed=self._unweighed if gauged and not (evidence.load_shown or evidence.weak) else 1.0,
            service_air=self._service_air if evidence.wagons else 1.0,
            emergency_air=self._air.emergency_share if evidence.wagons else 1.0,
            proof=evidence.proof,
            weak=evidence.weak,
            running_trial_m=self._running_trial_m and round(self._running_trial_m, 1),
        )
        self.notices = notices = {self._news[0]} if now_s < self._news[1] else set()
        if self._trial and not self._trial.by_handle:
            self.notices = {Notice.BRAKE_TRIAL_RUNNING}
        elif piped and has_status and evidence.proof in UNPROVED:
            notices.add(Notice.BRAKE_TRIAL_NEEDED)
        elif reliance.service_air < 1:
            notices.add(Notice.AIR_RECHARGING)

    def hear(self, verdict: Verdict) -> None:
        """Each cycle, after supervision."""
        coupled = not WAGONS_CHANGED.isdisjoint(verdict.notices)
        self._disturbed |= coupled and not self._coupled
        self._verdict, self._coupled = verdict, coupled

    def _begin_new_evidence(self) -> None:
        """A shortfall stands, unless a changed entry may have put right the wagons that caused it."""
        short = self.shortfall
        if short and (not short.consist.wagons or _weight(short.consist) == _weight(self._consist)):
            self.resume(short)
        else:
            self.evidence, self._measured_with = Evidence(), self._consist

    def _weigh(self, consist: Consist) -> None:
        self._consist = consist
        self._train = BrakedTrain.of(self._locomotive, self._wagon, consist)
        self._gauge = SlowingGauge(self._train, consist)
        self._air.connect(consist.hoses)
        # A cab with no gauges can never measure the load, so it takes every wagon as loaded.
        engine_t, loaded_t = self._locomotive.mass_t, consist.wagons * self._wagon.loaded_mass_t
        self._own_if_loaded = min((engine_t + consist.mass_t) / (engine_t + loaded_t), 1.0)
        self._unweighed = HEAVY if self._own_if_loaded < HEAVY else 1.0

    def _follow_trial(self, now_s: float, pipe_kpa: int, at_rest: bool) -> None:
        """A driver's own application at rest is a trial too, if it begins from a charged pipe."""
        before_kpa, self._pipe_kpa, charged_kpa = self._pipe_kpa, pipe_kpa, self._air.charged_kpa
        begun = pipe_kpa < charged_kpa - TURN_KPA <= before_kpa
        if begun and at_rest and not self._trial and self._consist.hoses and self.evidence.proof in UNPROVED:
            self._trial = Trial(now_s, self._consist.hoses, self._rules, before_kpa)
        if self._trial and (outcome := self._trial.follow(now_s, pipe_kpa, charged_kpa)):
            self.evidence.tried(outcome)
            if outcome is not Proof.UNCLEAR or not self._trial.by_handle:
                notice = Notice.BRAKES_PROVED if outcome is Proof.PIPE else Notice.BRAKE_TRIAL_FAILED
                self._news = notice, now_s + NEWS_S
            self._trial, self._running_trial_m = None, 0.0 if outcome is Proof.FAILED else RUNNING_TRIAL_M

    def _follow_effort(self, elapsed_s: float, notch: int, speed_mps: float) -> None:
        """Engines differ in how soon their effort dies away, so the sure effort goes at once."""
        if notch and not (self._verdict and self._verdict.level >= Level.TRACTION_CUT):
            engine = self._locomotive
            wanted_kn = steady_effort_kn(engine, notch / NOTCHES, speed_mps)
            gripped_kn = min(wanted_kn, SURE_ADHESION * engine.mass_t * GRAVITY_MPS2)
            self._effort_kn = effort_after_kn(self._effort_kn, wanted_kn, elapsed_s)
            self._sure_kn = min(effort_after_kn(self._sure_kn, wanted_kn, elapsed_s), gripped_kn)
        elif self._effort_kn:
            self._effort_kn = effort_after_kn(self._effort_kn, 0.0, elapsed_s) if self._effort_kn > 1 else 0.0
            self._sure_kn = 0.0

    def _follow_cylinders(self, elapsed_s: float, status: Status) -> None:
        """A cylinder that is emptying goes on doing so until a new application has reached it."""
        fall_kpa, self._cylinder_kpa = max(self._cylinder_kpa - status.cylinder_kpa, 0), status.cylinder_kpa
        left_kpa = status.cylinder_kpa - fall_kpa * self._rules.reaction_s / max(
            elapsed_s, SHORTEST_READING_S
        )
        if left_kpa <= RELEASED_CYLINDER_KPA or status.notch:
            self.applied = 0.0
            return
        train, reliance = self._train, self.reliance
        own, wagons = (
            train.own_ratio * reliance.own,
            (train.braking_ratio - train.own_ratio) * reliance.wagons,
        )
        acting = own * min(left_kpa / EMERGENCY_CYLINDER_KPA, SERVICE_COEFFICIENT) + wagons * self._air.least
        self.applied = min(acting / SERVICE_COEFFICIENT / (own + wagons), 1.0)

    def _phase(self, status: Status) -> Phase | None:
        """None while forces act that cannot be told apart."""
        piped, own_on = bool(self._consist.hoses), status.cylinder_kpa > RELEASED_CYLINDER_KPA
        if piped and self._air.most:
            return Phase.TRAIN_BRAKE if self._air.applied and own_on else None
        if own_on:
            return Phase.LOCOMOTIVE_BRAKE
        return Phase.UNBRAKED if self._sure_kn and not self._air.most else None

    def _sample(self, now_s: float, status: Status, speed_mps: float, way: Way) -> Sample:
        gradient, spread = mean_gradient(way)
        piped = bool(self._consist.hoses)
        return Sample(
            at_s=now_s,
            speed_mps=speed_mps,
            gradient=gradient,
            gradient_doubt=UNEVEN_LOAD * spread,
            effort_kn=self._effort_kn,
            sure_effort_kn=self._sure_kn,
            own_fill=status.cylinder_kpa / EMERGENCY_CYLINDER_KPA,
            least_fill=self._air.least * piped,
            most_fill=self._air.most * piped,
        )

    def _follow_service_air(self, speed_mps: float) -> None:
        """The emergency curve always allows for the air. The service curves never close in on the driver."""
        share, verdict = self._air.service_share, self._verdict
        if share >= self._service_air:
            self._service_air = share
        elif verdict is None or _has_room(verdict, speed_mps):
            self._service_air = round(self._service_air - 0.1, 1)
        self._service_air = min(self._service_air, _as_service_air(self._air.emergency_share))


@cache
def _as_service_air(emergency_share: float) -> float:
    return round(emergency_share / SERVICE_COEFFICIENT, 1)


def _has_room(verdict: Verdict, speed_mps: float) -> bool:
    permitted_mps = verdict.ladder.permitted
    if speed_mps and permitted_mps < ROOM_MPS:
        return False
    if verdict.countdown_s is None:
        return True
    return verdict.countdown_s > ROOM_S and speed_mps < ROOM_SHARE * permitted_mps


def _weight(consist: Consist) -> tuple[float, ...]:
    return consist.wagons, consist.loaded, consist.mass_t


def _braked_part(consist: Consist) -> tuple[float, ...]:
    return *_weight(consist), consist.hoses, consist.wagons_at
