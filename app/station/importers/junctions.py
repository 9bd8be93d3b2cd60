"""Turns "these rails join at this place" into joints and turnouts."""

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import count

from app.station.features import Joint, Point, Turnout, leg_towards
from app.station.geometry import Polyline
from app.station.position import Direction

SIGHT_M = 25.0  # rails that touch at a junction have visibly parted after this


def bearing_from(end: str, lines: Mapping[str, Polyline]) -> Point:
    """The unit vector from a track's end into the track."""
    leg = leg_towards(end)
    line = lines[leg.track]
    sight = min(SIGHT_M, line.length / 2)
    near, far = (line.length, line.length - sight) if leg.direction is Direction.ALONG else (0.0, sight)
    (x0, y0), (x1, y1) = line.point_at(near), line.point_at(far)
    length = math.hypot(x1 - x0, y1 - y0)
    return (x1 - x0) / length, (y1 - y0) / length


def straightness(a: str, b: str, lines: Mapping[str, Polyline]) -> float:
    """1 where two track ends continue each other in a straight line, −1 where they double back."""
    (ax, ay), (bx, by) = bearing_from(a, lines), bearing_from(b, lines)
    return -(ax * bx + ay * by)


def junctions(pairs: Iterable[tuple[str, str]], lines: Mapping[str, Polyline]) -> Iterator[Joint | Turnout]:
    """Features that allow exactly the given passages. The straightest way through a turnout is its normal."""
    joined: dict[str, set[str]] = {}
    for a, b in pairs:
        joined.setdefault(a, set()).add(b)
        joined.setdefault(b, set()).add(a)
    # Ends that face the same choice share one set of blades, as on either side of a double slip.
    toes_by_choice: dict[frozenset[str], list[str]] = {}
    joint_numbers, turnout_numbers = count(1), count(1)
    for end, others in sorted(joined.items()):
        if len(others) > 1:
            toes_by_choice.setdefault(frozenset(others), []).append(end)
        elif end < (other := min(others)) and len(joined[other]) == 1:
            yield Joint(name=f"J{next(joint_numbers)}", ends=(end, other))
    for choice, toes in toes_by_choice.items():
        heels = sorted(choice, key=lambda heel: (-straightness(toes[0], heel, lines), heel))
        for index, heel in enumerate(heels[:-1]):
            name = str(next(turnout_numbers))
            yield Turnout(name=name, toe=tuple(toes), normal=(heel,), reverse=tuple(heels[index + 1 :]))
