"""Measures a schematic against what a signalling diagram should be."""

import math
from itertools import pairwise

import shapely


def shares(lines):
    """Of the drawn length: level; and level, upright or at 45°."""
    steps = [(b[0] - a[0], b[1] - a[1]) for line in lines.values() for a, b in pairwise(line)]
    total = sum(math.hypot(*step) for step in steps)

    def share(*degrees):
        angles = ((math.degrees(math.atan2(abs(dy), abs(dx))), math.hypot(dx, dy)) for dx, dy in steps)
        return sum(length for angle, length in angles if any(abs(angle - d) < 0.5 for d in degrees)) / total

    return share(0), share(0, 45, 90)


def false_crossings(station, lines):
    """Pairs of tracks that meet in the drawing, but are more than a metre apart on the ground, or that overlap."""
    names = list(lines)
    drawn = [shapely.LineString(lines[name]) for name in names]
    found = []
    for one, other in shapely.STRtree(drawn).query(drawn, predicate="dwithin", distance=0.01).T:
        if one < other:
            a, b = (shapely.LineString(station.lines[names[index]].points) for index in (one, other))
            if a.distance(b) > 1 or drawn[one].intersection(drawn[other].buffer(0.01)).length > 0.5:
                found.append((names[one], names[other]))
    return found
