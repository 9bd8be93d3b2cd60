"""Finds room for the tag of a locomotive, which moves among names that stay put."""

from collections.abc import Iterable, Sequence
from itertools import product

from PySide6.QtCore import QMarginsF, QPointF, QRectF


class TagPlacer:
    def __init__(
        self, within: QRectF, unit: float, names: Sequence[QRectF], lamps: Iterable[QPointF]
    ) -> None:
        self._within, self._unit, self._names = within, unit, names
        self._lamps, self._locomotives = list(lamps), list[QPointF]()

    def keep_off(self, locomotives: Iterable[QPointF]) -> None:
        """A tag that lay on another locomotive would seem to be its number."""
        self._locomotives += locomotives

    def place(self, plate: QRectF, tags: Sequence[QRectF]) -> tuple[QRectF, list[QRectF]]:
        """`plate` lies on the rails. Returns the nearest free place for it, and any names that it must cover."""
        off, step, aside = 7 * self._unit + plate.height() / 2, plate.height(), plate.width() / 2
        shifts = product(
            (off, off + step, off + 2 * step), (0, aside, -aside, 2 * aside, -2 * aside), (-1, 1)
        )
        spots = [plate.translated(x, side * y) for y, x, side in shifts]
        near = plate + QMarginsF(*(3 * aside, off + 3 * step) * 2)
        names, tags = (list(filter(near.intersects, areas)) for areas in (self._names, tags))
        locomotives, lamps = (list(filter(near.contains, each)) for each in (self._locomotives, self._lamps))

        def covered(spot: QRectF) -> list[int]:
            """The worst first."""
            around = spot + QMarginsF(*[5 * self._unit] * 4)
            return [
                not self._within.contains(spot),
                sum(map(spot.intersects, tags)) + sum(map(around.contains, locomotives)),
                sum(map(around.contains, lamps)),
                sum(map(spot.intersects, names)),
            ]

        best = next((spot for spot in spots if not any(covered(spot))), None) or min(spots, key=covered)
        return best, list(filter(best.intersects, names))
