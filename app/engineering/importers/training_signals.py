"""Invents sections, shunting signals and names by the usual rules, so that any yard can be driven in training.

A joint stands clear of each turnout on every road long enough to hold a locomotive, with a signal facing the
turnout. A section holds at most three turnouts. Numbers are odd in the left half and even in the right, and
rise from the ends of the yard inwards.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence, Set
from itertools import count
from statistics import median

from msgspec.structs import replace

from app.engineering.importers.cutting import Cutter
from app.engineering.importers.partition import Partition
from app.engineering.schematic.diagram import with_diagram
from app.station.features import AnyFeature, Section, Signal, Turnout, leg_towards
from app.station.position import Direction, Leg, Position
from app.station.schematic import Drawing, schematic
from app.station.station import Station

CLEARANCE_M = 48.0  # the fouling point of a No. 9 turnout, and a little
SHORTEST_ROAD_M = 25.0
NAMED_ROAD_M = 200.0
SHORTEST_PIECE_M = 2.0
TURNOUTS_A_SECTION = 3


def with_training_signals(
    station: Station, numbered: Set[str] = frozenset(), roads: Mapping[str, str] = {}
) -> list[AnyFeature]:
    """`station` has no signals or sections. `numbered` turnouts keep their names, and `roads` their numbers."""
    cuts_m: dict[str, list[float]] = defaultdict(list)
    joints: list[tuple[Position, bool]] = []  # each faces its turnout, and may have a signal
    throats, sizes = Partition[Leg](), Counter[Leg]()
    junction_of = _junctions(station)
    for run in sorted(_plain_runs(station), key=lambda run: _length_m(station, run)):
        sides = [
            (legs, junction_of.get(legs[0].reversed()))
            for legs in (run, [leg.reversed() for leg in run[::-1]])
        ]
        junctions = [(legs, throats.leader(junction)) for legs, junction in sides if junction]
        length_m, leaders = _length_m(station, run), {junction for _, junction in junctions}
        if length_m >= CLEARANCE_M * len(junctions) + SHORTEST_ROAD_M:
            joints += [(_position_in(station, legs, CLEARANCE_M).reversed(), True) for legs, _ in junctions]
        elif len(leaders) == 2 and sum(sizes[leader] or 1 for leader in leaders) > TURNOUTS_A_SECTION:
            joints.append((_position_in(station, run, length_m / 2), False))
        elif len(leaders) == 2:
            (_, a), (_, b) = junctions
            throats.join(a, b)
            sizes[a] = (sizes[a] or 1) + (sizes[b] or 1)
    for (track, offset_m, _), _ in joints:
        if 0 < offset_m < station.length_m(track):
            cuts_m[track].append(offset_m)
    cutter = Cutter(station, cuts_m)
    cut = Station(station.header, list(cutter.features()))
    exits = {
        Leg(cutter.piece_at(track, offset_m - direction * 0.01)[0], direction): signalled
        for (track, offset_m, direction), signalled in (_on_the_approach(station, *joint) for joint in joints)
    }
    if not all(track.schematic for track in cut.tracks.values()):
        cut = Station(cut.header, with_diagram(cut))
    real_roads = {piece: number for track, number in roads.items() for piece in cutter.pieces_of(track)}
    return list(_named(cut, exits, numbered, real_roads))


def _junctions(station: Station) -> dict[Leg, Leg]:
    """For each leg that ends at blades, one leg that stands for all that end at that place."""
    places = Partition[Leg]()
    legs = [leg for leg in station.legs() if any(passage.needs for passage in station.passages(leg))]
    for leg in legs:
        for onto, _ in station.passages(leg):
            places.join(leg, onto.reversed())
    return {leg: places.leader(leg) for leg in legs}


def _plain_runs(station: Station) -> Iterator[list[Leg]]:
    """Each stretch from one set of blades or end of track to the next, once."""

    def onward(leg: Leg) -> Leg | None:
        return next((passage.onto for passage in station.passages(leg) if not passage.needs), None)

    seen: set[str] = set()
    for first in station.legs():
        if first.track not in seen and onward(first.reversed()) is None:
            run = [first]
            while leg := onward(run[-1]):
                run.append(leg)
            seen.update(leg.track for leg in run)
            yield run


def _length_m(station: Station, run: Sequence[Leg]) -> float:
    return sum(station.length_m(leg.track) for leg in run)


def _position_in(station: Station, run: Sequence[Leg], run_m: float) -> Position:
    """So far along a run, or at a joint that is already there and close enough."""
    for leg in run:
        length_m = station.length_m(leg.track)
        if run_m < length_m + SHORTEST_PIECE_M:
            at_its_end = run_m > length_m - SHORTEST_PIECE_M and leg != run[-1]
            return station.position_on(leg, length_m if at_its_end else run_m)
        run_m -= length_m
    raise AssertionError("the run is shorter than the distance")


def _on_the_approach(station: Station, position: Position, signalled: bool) -> tuple[Position, bool]:
    """A place at the very start of a leg is also the end of the leg before, and that is where a signal belongs."""
    if station.run_m(position) == 0:
        position = station.end_position(station.passages(position.leg.reversed())[0].onto.reversed())
    return position, signalled


def _named(
    station: Station, exits: dict[Leg, bool], numbered: Set[str], roads: Mapping[str, str]
) -> Iterator[AnyFeature]:
    """`exits` are the legs that end at an insulated joint, and whether a signal stands there."""
    drawing = schematic(station)

    def x_of(leg: Leg) -> float:
        return drawing.point_of(station.end_position(leg))[0]

    toes = {name: leg_towards(turnout.toe[0]) for name, turnout in station.turnouts.items()}
    middle = median([x_of(toe) for toe in toes.values()] or [0.0])

    def numbers(legs: dict[str, Leg], taken: Set[str] = frozenset()) -> dict[str, str]:
        odd, even = (_free(count(first, 2), taken) for first in (1, 2))
        inwards = sorted(legs, key=lambda name: -abs(x_of(legs[name]) - middle))
        return {name: next(odd if x_of(legs[name]) <= middle else even) for name in inwards}

    number_of = numbers({name: toe for name, toe in toes.items() if name not in numbered}, numbered)
    for feature in station.features:
        is_new = isinstance(feature, Turnout) and feature.name in number_of
        yield replace(feature, name=number_of[feature.name], invented=True) if is_new else feature
    signalled = {str(leg): leg for leg, has_signal in exits.items() if has_signal}
    for key, number in numbers(signalled).items():
        leg, along = signalled[key], signalled[key].direction is Direction.ALONG
        offset_m = round(station.length_m(leg.track), 2) if along else 0.0
        yield Signal(
            name=f"D{number}",
            track=leg.track,
            offset_m=offset_m,
            direction="along" if along else "against",
            invented=True,
        )
    toe_tracks = {number_of.get(name, name): toe.track for name, toe in toes.items()}
    yield from _sections(station, drawing, exits, toe_tracks, roads)


def _free(numbers: Iterator[int], taken: Container[str]) -> Iterator[str]:
    return (text for text in map(str, numbers) if text not in taken)


def _sections(
    station: Station,
    drawing: Drawing,
    exits: Container[Leg],
    toe_tracks: dict[str, str],
    real_roads: Mapping[str, str],
) -> Iterator[Section]:
    """Named after their turnouts, or if they have none numbered from the bottom of the diagram up."""

    def height_of(tracks: list[str]) -> float:
        line = drawing.lines[max(tracks, key=station.length_m)]
        return line.point_at(line.length / 2)[1]

    circuits = Partition[str]()
    for leg in station.legs():
        for onto, _ in station.passages(leg):
            if leg not in exits and onto.reversed() not in exits:
                circuits.join(leg.track, onto.track)
    held = defaultdict(list)
    for number, track in toe_tracks.items():
        held[circuits.leader(track)].append(number)
    groups = circuits.groups(station.tracks)
    # A numbered road may run through several sections, and the longest without a turnout is called after it.
    plain = {track for tracks in groups if not held[circuits.leader(tracks[0])] for track in tracks}
    longest = {
        real_roads[t]: t for t in sorted(plain & real_roads.keys(), key=lambda t: (station.length_m(t), t))
    }
    real = {circuits.leader(track): number for number, track in longest.items()}
    roads = _free(count(1), longest)
    others = _free(count(1), {number[:-1] for number in longest if number.endswith("W")})
    for tracks in sorted(groups, key=height_of):
        length_m, label, leader = sum(map(station.length_m, tracks)), None, circuits.leader(tracks[0])
        if inside := sorted(held[leader], key=lambda number: (len(number), number)):
            name = f"{inside[0]}DG" if len(inside) == 1 else f"{inside[0]}-{inside[-1]}DG"
        elif leader in real or length_m >= NAMED_ROAD_M:
            name, label = f"{(number := real.get(leader) or next(roads))}G", f"{number}道"
        else:
            name = f"{next(others)}WG"
        yield Section(
            name=name, tracks=tuple(tracks), length_m=round(length_m, 1), label=label, invented=True
        )
