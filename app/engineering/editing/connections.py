"""Which rails join where tracks meet: joints and turnouts are remade as tracks come and go."""

from collections.abc import Iterable, Set

from msgspec.structs import replace

from app.engineering.editing.rebuild import EditError, free_name, rebuilt, replaced
from app.engineering.importers.junctions import junctions
from app.phrases import phrase
from app.station.bearings import MAX_KINK_DEGREES, turn_degrees
from app.station.checks import MAX_GAP_M, ends_named_by
from app.station.features import AnyFeature, BufferStop, Joint, OpenEnd, Point, Turnout, end_of, leg_towards
from app.station.station import Station

Pair = tuple[str, str]


def ends_at(station: Station, point: Point, within_m: float = MAX_GAP_M) -> list[str]:
    """Nearest first."""
    near = (
        (max(abs(x - point[0]), abs(y - point[1])), f"{track}:{side}")
        for track, line in station.lines.items()
        for side, (x, y) in (("start", line.points[0]), ("end", line.points[-1]))
    )
    return [end for _, end in sorted(pair for pair in near if pair[0] <= within_m)]


def joined_to(station: Station, end: str) -> set[str]:
    """Every end of that junction, the end itself among them."""
    found, waiting = {end}, [end]
    while waiting:
        others = {end_of(onto.reversed()) for onto, _ in station.passages(leg_towards(waiting.pop()))} - found
        found |= others
        waiting += others
    return found


def pairs_at(station: Station, ends: Iterable[str]) -> set[Pair]:
    pairs = ((end, end_of(onto.reversed())) for end in ends for onto, _ in station.passages(leg_towards(end)))
    return {(min(pair), max(pair)) for pair in pairs}


def is_passable(station: Station, end: str, other: str) -> bool:
    return abs(turn_degrees(end, other, station.lines)) <= MAX_KINK_DEGREES


def connected(station: Station, end: str) -> Station:
    """That end is joined to each at its place that a wheel could go on to."""
    others = [other for other in ends_at(station, station.point_of_end(end)) if other != end]
    onward = [other for other in others if is_passable(station, end, other)]
    if not onward:
        raise EditError(
            phrase("No wheel could run from {} onto the track there. Draw it at a flatter angle.", end)
        )
    ends = {each for one in (end, *onward) for each in joined_to(station, one)}
    pairs = pairs_at(station, ends) | {(min(end, other), max(end, other)) for other in onward}
    return rebuilt(station, with_junctions(station, ends, pairs))


def with_junctions(station: Station, ends: Set[str], pairs: Set[Pair]) -> list[AnyFeature]:
    """Those ends allow just those passages. A turnout that is still there keeps its name and its figures."""
    joined = {end for pair in pairs for end in pair}
    old, features = list[Joint | Turnout](), list[AnyFeature]()
    for feature in station.features:
        if isinstance(feature, Joint | Turnout) and not ends.isdisjoint(ends_named_by(feature)):
            old.append(feature)
        elif not (isinstance(feature, BufferStop | OpenEnd) and feature.end in joined):
            features.append(feature)
    for new in junctions(sorted(pairs), station.lines):
        if same := next((each for each in old if _is_the_same(each, new)), None):
            old.remove(same)
            features.append(_kept(same, new))
        else:
            stem = "J" if isinstance(new, Joint) else "T"
            features.append(replace(new, name=free_name([*features, *station.features], type(new), stem)))
    return features


def with_lies_swapped(station: Station, turnout: Turnout) -> Station:
    return replaced(station, turnout, replace(turnout, normal=turnout.reverse, reverse=turnout.normal))


def _is_the_same(old: Joint | Turnout, new: Joint | Turnout) -> bool:
    if isinstance(old, Turnout) and isinstance(new, Turnout):
        return not set(old.toe).isdisjoint(new.toe)
    return isinstance(old, Joint) and isinstance(new, Joint) and set(old.ends) == set(new.ends)


def _kept(old: Joint | Turnout, new: Joint | Turnout) -> Joint | Turnout:
    if not (isinstance(old, Turnout) and isinstance(new, Turnout)):
        return old
    if sorted(old.normal + old.reverse) == sorted(
        new.normal + new.reverse
    ):  # which road is normal may have been corrected
        return replace(old, toe=new.toe)
    return replace(old, toe=new.toe, normal=new.normal, reverse=new.reverse)
