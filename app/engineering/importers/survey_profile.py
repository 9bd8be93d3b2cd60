"""The gradients and the kilometre posts of one surveyed line."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from app.engineering.importers.survey_rows import Surveyed

GRADIENT_OVER_M = 20.0  # over less, the error of a height outweighs the slope
STEEPEST = 60.0
POSTS_WITHIN_M, POSTS_WITHIN_SHARE = 10.0, 0.1  # a siding takes its posts from the main line beside it
AT_AN_END_M = 0.1


class Profile:
    def __init__(self, rows: Sequence[tuple[float, Surveyed]]) -> None:
        """Each row comes with its distance along the line, in order."""
        self._slopes = list(_slopes(rows))
        self._posts = _first_and_last_post(rows)

    def gradients(self, start_m: float, length_m: float) -> Iterator[tuple[float, float]]:
        """Of the track that begins so far along the line."""
        first, before = bisect_right(self._slopes, start_m + AT_AN_END_M, key=lambda slope: slope[0]), 0.0
        for index in range(max(first - 1, 0), len(self._slopes)):
            from_m, rise = self._slopes[index]
            if from_m - start_m >= length_m - AT_AN_END_M:
                return
            if rise != before:
                yield round(max(from_m - start_m, 0.0), 2), rise
                before = rise

    def kilometres(self, start_m: float, length_m: float) -> tuple[float, float] | None:
        """Two posts anywhere on a line fix them for all of it."""
        if self._posts is None:
            return None
        (first_m, first_km), (last_m, last_km) = self._posts
        per_m = (last_km - first_km) / (last_m - first_m)
        start_km = first_km + (start_m - first_m) * per_m
        return round(start_km, 4), round(start_km + length_m * per_m, 4)


def _slopes(rows: Sequence[tuple[float, Surveyed]]) -> Iterator[tuple[float, float]]:
    levels: list[tuple[float, Surveyed]] = []
    for at_m, row in rows:
        if len(row.point) > 2 and (not levels or at_m - levels[-1][0] >= GRADIENT_OVER_M):
            levels.append((at_m, row))
    for (from_m, low), (to_m, high) in pairwise(levels):
        rise = round((high.point[2] - low.point[2]) / (to_m - from_m) * 1000, 1) + 0.0
        if abs(rise) > STEEPEST:
            raise high.row.error("height", f"makes a gradient of {rise:g}‰ from line {low.row.line}")
        yield from_m, rise


def _first_and_last_post(rows: Sequence[tuple[float, Surveyed]]) -> list[tuple[float, float]] | None:
    posts = [(at_m, row.kilometre, row.row) for at_m, row in rows if row.kilometre is not None]
    if not posts or (apart_m := posts[-1][0] - posts[0][0]) < 1:
        return None
    rise = posts[-1][1] - posts[0][1]
    are_plain = all(
        row.text("kilometre")[0].isdecimal() and "+" not in row.text("kilometre") for *_, row in posts
    )
    unit_m = 1 if are_plain and _agrees(abs(rise), apart_m) and abs(rise) > apart_m / 2 else 1000
    for (from_m, first, before), (to_m, second, row) in pairwise(posts):
        if not _agrees(by_posts_m := (second - first) * unit_m * (1 if rise >= 0 else -1), to_m - from_m):
            raise row.error(
                "kilometre",
                f"{row.text('kilometre')} is {by_posts_m:,.0f} m on from the post of line {before.line}, "
                f"but the track between them is {to_m - from_m:,.0f} m long",
            )
    return [(at_m, post * unit_m / 1000) for at_m, post, _ in (posts[0], posts[-1])]


def _agrees(by_posts_m: float, along_m: float) -> bool:
    return abs(by_posts_m - along_m) <= POSTS_WITHIN_M + POSTS_WITHIN_SHARE * along_m
