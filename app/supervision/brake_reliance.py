"""How much of the entered braking the curves may rely on, and what has earned it. See docs/reference/brakes.md."""

import math
from enum import StrEnum, auto
from typing import NamedTuple

from msgspec import Struct

STEPS = 20  # shares are rounded down to twentieths, since each has curves of its own
PIPE_SHARE = 0.5  # the pipe shows that air reaches the wagons, but not how hard they brake
SOUND = 0.9  # brakes that give this much of the entry are relied on in full
WEAK = 0.75
# An engine's effort is less sure than a brake's force. A consist is heavy if it surely gains speed less than the
# first share of what it should, or likely less than the second while it is surely not sound.
HEAVY, LIKELY_HEAVY = 0.7, 0.5
LEAST_OWN = 0.05


class Proof(StrEnum):
    NONE = auto()
    UNCLEAR = auto()  # a trial was made, but the pipe told nothing
    FAILED = auto()
    PIPE = auto()
    SLOWING = auto()


class Reliance(Struct, frozen=True, kw_only=True):
    wagons: float = 1.0  # the share of the piped wagons' entered force
    own: float = 1.0  # and of the locomotive's, for each tonne that was entered
    service_air: float = 1.0  # what the wagons' reservoirs would now give of a service application
    emergency_air: float = 1.0
    proof: Proof = Proof.SLOWING
    weak: bool = False
    running_trial_m: float = 0.0  # how far it may still creep down a fall, to show its brakes
    unweighed: float = 1.0  # what is kept of `own` while wagons that were entered as empty may be loaded

    @property
    def shares(self) -> tuple[float, ...]:
        """All that the curves depend on."""
        return self.wagons, self.own, self.service_air, self.emergency_air, self.unweighed

    @property
    def shown(self) -> tuple[float, float, Proof, bool]:
        """What the brakes have shown, apart from the air that comes and goes."""
        return self.wagons, self.own, self.proof, self.weak


IN_FULL = Reliance()


class Bounds(NamedTuple):
    """A measured force, as a share of what the entry promises."""

    least: float
    likely: float
    most: float


class Evidence:
    """What the brakes have shown since the hoses last changed.

    A shortfall counts at once. A gain waits for `settle`, so that no limit rises while the brake is on.
    """

    def __init__(self, own: float = 1.0) -> None:
        """`own` is what an earlier shortfall has left of the locomotive's brake."""
        self.proof = Proof.NONE
        self.wagons, self.own, self.own_weak = 0.0, own, own < 1
        self._wagons_weak = self._own_seen = self._weighed = False
        self._wagons_shown = self._own_shown = 0.0
        self._pulled_freely = False

    @property
    def load_shown(self) -> bool:
        """Whether a pull or a slowing has borne out the entered mass."""
        return self._pulled_freely or self._own_seen or self.proof is Proof.SLOWING

    @property
    def weak(self) -> bool:
        return self._wagons_weak or self.own_weak

    def tried(self, outcome: Proof) -> None:
        """A slowing overrides a trial, but for one that fails: a cock may have been closed since."""
        if outcome is Proof.FAILED:
            self.proof, self.wagons = outcome, 0.0
        elif outcome is Proof.PIPE and not (self._wagons_weak and self.proof is Proof.SLOWING):
            self.wagons = max(self.wagons, _stepped(PIPE_SHARE * self.own))
            self.proof = self.proof if self.proof is Proof.SLOWING else outcome
        elif self.proof is Proof.NONE:
            self.proof = outcome

    def slowed_by_train(self, wagons: Bounds) -> None:
        self._wagons_shown = max(self._wagons_shown, wagons.least)
        if wagons.most < WEAK:
            self.proof, self._wagons_weak = Proof.SLOWING, True
        if wagons.most < WEAK * self.wagons:
            self.wagons, self._wagons_shown = _stepped(wagons.likely), 0.0

    def slowed_by_locomotive(self, own: Bounds) -> None:
        self._own_shown = max(self._own_shown, own.least)
        if own.most < WEAK * self.own:
            self._weighed = False
            self._lower_all(own.likely)

    def pulled(self, answer: Bounds) -> None:
        """A consist that is slow to gain speed is heavier than entered, unless its slowing has said otherwise."""
        if self._own_seen:
            return
        self._pulled_freely |= answer.least >= HEAVY
        ceiling = SOUND if answer.likely < LIKELY_HEAVY * self.own else HEAVY
        if answer.most < ceiling * self.own:
            self._lower_all(answer.likely)
            self._weighed = True
        elif self._weighed:  # a longer pull corrects the first
            self.own = max(self.own, min(_stepped(answer.least), HEAVY))

    def settle(self) -> None:
        if not (self._wagons_shown or self._own_shown):
            return
        wagons, own = _stepped(self._wagons_shown / SOUND), _stepped(self._own_shown / SOUND)
        if wagons > self.wagons:
            self.wagons = wagons
            self.proof = Proof.SLOWING if wagons >= PIPE_SHARE else self.proof
        self.own = max(self.own, own)
        self._own_seen |= self._own_shown >= HEAVY
        self._wagons_weak &= self._wagons_shown < WEAK
        self.own_weak &= self._own_shown < WEAK
        self.discard()

    def discard(self) -> None:
        """What has not been settled was measured by a speed that is now in doubt."""
        self._wagons_shown = self._own_shown = 0.0

    def _lower_all(self, own: float) -> None:
        """The cause may be the mass, which the wagons' brakes have to stop too."""
        own = max(_stepped(own), LEAST_OWN)
        self.wagons, self.own = _stepped(self.wagons * own / self.own), own
        self.own_weak, self._own_shown = True, 0.0


def _stepped(share: float) -> float:
    return math.floor(min(max(share, 0.0), 1.0) * STEPS + 1e-9) / STEPS
