"""Turns "these rails join at this place" into joints and turnouts."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import count

from app.station.bearings import turn_degrees
from app.station.features import Joint, Turnout
from app.station.geometry import Polyline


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
        heels = sorted(choice, key=lambda heel: (abs(turn_degrees(toes[0], heel, lines)), heel))
        for index, heel in enumerate(heels[:-1]):
            name = str(next(turnout_numbers))
            yield Turnout(name=name, toe=tuple(toes), normal=(heel,), reverse=tuple(heels[index + 1 :]))
