"""The brake pipe's pressure at the locomotive. Every wagon on the pipe adds air to let out and to put back."""

from app.simulation.world import STEP_S

TIMED_KPA = 110
# Each is the seconds for a light engine, and the seconds that a wagon adds.
SERVICE_FALL_S = (1.5, 0.25)  # by TIMED_KPA, at a steady rate
VENTING_S = (0.8, 0.02)  # from charged to empty
RECOVERY_S = (0.8, 0.2)  # of all but 1/e of what is missing
CHARGED_WITHIN_KPA = 0.5


class BrakePipe:
    def __init__(self, charged_kpa: int, volume: float) -> None:
        """`volume` is that of these wagons' pipes, as a share of the usual."""
        self.charged_kpa = charged_kpa
        self.kpa = float(charged_kpa)
        self._volume = volume
        self.connect(0)

    def connect(self, wagons: int) -> None:
        self._fall_s, self._venting_s, self._recovery_s = (
            alone_s + each_s * wagons * self._volume
            for alone_s, each_s in (SERVICE_FALL_S, VENTING_S, RECOVERY_S)
        )

    def step(self, wanted_kpa: float) -> None:
        missing_kpa = wanted_kpa - self.kpa
        if missing_kpa > CHARGED_WITHIN_KPA:
            self.kpa += missing_kpa * STEP_S / self._recovery_s
        elif missing_kpa:
            rate_kpa_s = TIMED_KPA / self._fall_s if wanted_kpa else self.charged_kpa / self._venting_s
            self.kpa = max(self.kpa - rate_kpa_s * STEP_S, wanted_kpa)
