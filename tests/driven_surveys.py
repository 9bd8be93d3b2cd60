"""Passes over every road of a yard, as a receiver would log them, with false fixes like real ones."""

import math
from datetime import date
from random import Random

from app.protocols import nmea
from app.protocols.fix import Fix, Quality
from app.station.position import Leg

PERIOD_S, SPEED_MPS, SIGMA_M = 0.2, 4.0, 0.02


def roads(station):
    """Ways from one end of the rails to another, until every track is on one."""
    left, found = set(station.tracks), []

    def onward(leg):
        legs = []
        while (ways := station.passages(leg)) and len(legs) < 40:
            leg = min((way.onto for way in ways), key=lambda onto: (onto.track not in left, onto))
            legs.append(leg)
        return legs

    while left:
        leg = Leg(max(sorted(left), key=station.length_m), next(iter(station.legs())).direction)
        found.append([*(each.reversed() for each in onward(leg.reversed())[::-1]), leg, *onward(leg)])
        left -= {each.track for each in found[-1]}
    return found


def trail(station, legs):
    """The place, the heading and the height, at each fix."""
    height_m, carried_m = 10.0, 0.0
    for leg in legs:
        profile, run_m = station.gradient_profile(leg), carried_m
        while run_m < station.length_m(leg.track):
            at = station.position_on(leg, run_m)
            rise_m = sum(
                (min(to_m, run_m) - from_m) * rise / 1000 for from_m, to_m, rise in profile if from_m < run_m
            )
            yield complex(*station.point_of(at)), complex(*station.heading_of(at)), height_m + rise_m
            run_m += SPEED_MPS * PERIOD_S
        carried_m = run_m - station.length_m(leg.track)
        height_m += sum((to_m - from_m) * rise / 1000 for from_m, to_m, rise in profile)


def log_of(station, legs, random, left_m=0.0, shift=0j, false_every_s=120, stop_at=None):
    """There and back, with the same end at the front. `stop_at` is the fix at which it stands for 20 s."""
    there = list(trail(station, legs))
    stood = [] if stop_at is None else [there[stop_at]] * 100
    data, wander, false_until, false, drift = bytearray(), 0j, 0, 0j, 0j
    for number, (point, heading, height_m) in enumerate(
        [*there[:stop_at], *stood, *there[stop_at or len(there) :], *there[::-1]]
    ):
        wander = wander * 0.98 + complex(random.gauss(0, SIGMA_M), random.gauss(0, SIGMA_M)) * 0.2
        if number > false_until + 50 and random.random() < PERIOD_S / false_every_s:
            is_long = random.random() < 0.3
            false_until = number + round(
                (random.uniform(10, 40) if is_long else random.uniform(0.4, 10)) / PERIOD_S
            )
            false = (random.uniform(5, 100) if is_long else random.uniform(0.5, 10)) * math.e ** (
                1j * random.uniform(0, 7)
            )
            drift = is_long * 0.02 * math.e ** (1j * random.uniform(0, 7))
        false += drift
        point += 1j * heading * left_m + wander + shift + (false if number < false_until else 0)
        lon, lat = station.plane.to_degrees(point.real, point.imag)
        fix = Fix(
            day=date(2026, 3, 1), second=3600 + number * PERIOD_S, lat=lat, lon=lon, quality=Quality.RTK_FIXED
        )
        data += nmea.encode(fix, height_m + 4 + random.gauss(0, SIGMA_M))
    return data


def write_logs(station, folder, seed, **options):
    random, paths = Random(seed), []
    for number, legs in enumerate(roads(station)):
        paths.append(folder / f"road-{number}.nmea")
        paths[-1].write_bytes(log_of(station, legs, random, **options))
    return paths


def furthest_from_the_rails_m(surveyed, truth):
    """Of points 5 m apart on the surveyed map."""
    points = (line.point_at(m) for line in surveyed.lines.values() for m in range(0, int(line.length), 5))
    places = (truth.plane.to_plane(*surveyed.plane.to_degrees(*point)) for point in points)
    return max(abs(near[0].left_m) if (near := truth.index.near(place, 5)) else math.inf for place in places)
