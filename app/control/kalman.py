"""A Kalman filter for a speed, and the unknown gains of the forces that change it.

It is plain Python, so that a record re-runs to the same bits on any machine.
"""

from collections.abc import Sequence


class SpeedFilter:
    def __init__(self, gains: Sequence[float]) -> None:
        self.speed_mps = 0.0
        self.gains = list(gains)
        self._covariance = [[0.0] * (len(gains) + 1) for _ in range(len(gains) + 1)]  # the speed comes first

    def doubt(self, sigmas: Sequence[float]) -> None:
        """Adds one unknown cause, which moves each gain by so much."""
        for row, sigma in zip(self._covariance[1:], sigmas, strict=True):
            if sigma:
                row[1:] = [value + sigma * other for value, other in zip(row[1:], sigmas, strict=True)]

    def restart(self, speed_mps: float, sigma_mps: float) -> None:
        """Takes a speed as it is, and learns nothing from how it came about."""
        self.speed_mps = speed_mps
        for row in self._covariance:
            row[0] = 0.0
        self._covariance[0] = [sigma_mps * sigma_mps] + [0.0] * len(self.gains)

    def predict(self, known_mps: float, pushes_mps: Sequence[float], sigma_mps: float) -> None:
        """The speed changes by `known_mps`, and by each push times its gain."""
        self.speed_mps += known_mps + sum(map(float.__mul__, self.gains, pushes_mps))
        slopes = (1.0, *pushes_mps)
        first = [sum(map(float.__mul__, row, slopes)) for row in self._covariance]
        first[0] = sum(map(float.__mul__, first, slopes)) + sigma_mps * sigma_mps
        for row, value in zip(self._covariance, first, strict=True):
            row[0] = value
        self._covariance[0] = first

    def correct(self, speed_mps: float, sigma_mps: float, most_sigmas: float) -> bool:
        """Returns False, and changes nothing, for a reading that no force explains."""
        first, surprise_mps = self._covariance[0], speed_mps - self.speed_mps
        variance = first[0] + sigma_mps * sigma_mps
        if surprise_mps * surprise_mps > most_sigmas * most_sigmas * variance:
            return False
        weights = [value / variance for value in first]
        self.speed_mps += weights[0] * surprise_mps
        self.gains = [
            gain + weight * surprise_mps for gain, weight in zip(self.gains, weights[1:], strict=True)
        ]
        self._covariance = [
            [value - weight * other for value, other in zip(row, first, strict=True)]
            for row, weight in zip(self._covariance, weights, strict=True)
        ]
        return True
