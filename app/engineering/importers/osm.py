"""Imports OpenStreetMap railways, from XML, PBF or GeoJSON. Plain GeoJSON lines are read the same way."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Any

import osmium

from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.geojson import features_of
from app.engineering.importers.imported import MAX_POINTS, Box, Imported
from app.engineering.importers.railways import Line, Node, Railways, Role
from app.errors import InputError
from app.station.checks import far_faults
from app.station.features import SpeedLimit, Turnout
from app.station.map_file import BrokenMapError

ACCURACY_M = 2.0
CREDIT = "© OpenStreetMap contributors, ODbL"
ROLES = {"switch": Role.SWITCH, "buffer_stop": Role.BUFFER_STOP, "railway_crossing": Role.DIAMOND}
SHUNTING_KMH = 40  # a higher line speed can never bind
LONGEST_NUMBER = 20
LARGEST_FILTERED_ID = 1 << 35
LEVEL = "the source has no gradients or frog numbers: the yard is taken as level, its turnouts as No. 9"
CUT_OFF = {"end of track": "one rail only", "plain track": "two rails only"}

Tags = Mapping[str, Any]


@dataclass
class Source:
    """What a file holds, whatever its format."""

    name: str
    lines: list[Line] = field(default_factory=list)
    marked: dict[Hashable, Node] = field(default_factory=dict)
    speeds_kmh: dict[str, int] = field(default_factory=dict)
    passed_over: Counter[str] = field(default_factory=Counter)
    credit: str = CREDIT
    points: int = 0
    roads: dict[str, str] = field(default_factory=dict)

    def mark(self, key: Hashable, point: tuple[float, ...], tags: Tags, own_id: str) -> None:
        if role := ROLES.get(str(tags.get("railway"))):
            single = role is Role.SWITCH and tags.get("railway:switch") == "single_slip"
            self.marked[key] = Node(
                key, point, Role.SINGLE_SLIP if single else role, f"{tags.get('ref') or ''}#{own_id}"
            )
        elif tags.get("railway") == "signal":
            self.passed_over["signals, which no interlocking here can work"] += 1

    def wants(self, tags: Tags) -> bool:
        if (kind := tags.get("railway", "rail")) != "rail":
            self.passed_over[f"ways tagged railway={kind}"] += 1
        return bool(kind == "rail")

    def add(self, name: str, nodes: Sequence[Node], tags: Tags, box: Box | None) -> None:
        """What lies outside the box is cut away, which may leave several pieces."""
        runs = [
            list(run)
            for inside, run in groupby(nodes, lambda n: not box or box.holds(*n.point[:2]))
            if inside
        ]
        for number, run in enumerate(run for run in runs if len(run) > 1):
            self.lines.append(Line(f"{name}-{number + 1}" if number else name, run))
            if re.fullmatch(r"[1-9]\d?", speed := str(tags.get("maxspeed"))) and int(speed) < SHUNTING_KMH:
                self.speeds_kmh[self.lines[-1].name] = int(speed)
            if 0 < len(number_on_the_ground := str(tags.get("railway:track_ref") or "")) <= LONGEST_NUMBER:
                self.roads[self.lines[-1].name] = number_on_the_ground
            self.points += len(run)
        if self.points > MAX_POINTS:
            raise InputError(
                f"{self.name}: has more than {MAX_POINTS:,} points of track; choose a yard with --bbox"
            )


def read_osm(path: Path, data: bytes, file_format: str, box: Box | None) -> Source:
    source = Source(str(path))
    reader = osmium.FileProcessor(osmium.io.FileBuffer(data, file_format), osmium.osm.NODE | osmium.osm.WAY)
    ways = []
    try:
        # Two passes, since Overpass writes the ways before their nodes.
        for item in reader.with_filter(osmium.filter.KeyFilter("railway")):
            if isinstance(item, osmium.osm.Node) and item.location.valid():
                source.mark(item.id, (item.lon, item.lat), dict(item.tags), f"n{item.id}")
            elif isinstance(item, osmium.osm.Way) and source.wants(tags := dict(item.tags)):
                ways.append((f"w{item.id}", [node.ref for node in item.nodes], tags))
        wanted = {key for _, keys, _ in ways for key in keys}
        nodes = osmium.FileProcessor(osmium.io.FileBuffer(data, file_format), osmium.osm.NODE)
        # Editors give new nodes negative ids, which the filter cannot hold, and it grows with the largest.
        if all(0 < key < LARGEST_FILTERED_ID for key in wanted):
            nodes = nodes.with_filter(osmium.filter.IdFilter(wanted))
        places = {
            n.id: (n.lon, n.lat) for n in nodes if isinstance(n, osmium.osm.Node) and n.location.valid()
        }
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise InputError(f"{path}: is not OpenStreetMap data that can be read: {error}") from error
    for name, keys, tags in ways:
        runs = [list(run) for known, run in groupby(keys, places.__contains__) if known]
        source.passed_over["nodes that a way names but the file lacks"] += len(keys) - sum(map(len, runs))
        for number, run in enumerate(runs):
            source.add(name + "+" * number, [Node(key, places[key]) for key in run], tags, box)
    return source


def read_geojson(document: Any, name: str, coordinates: Coordinates, box: Box | None) -> Source:
    """Lines join where they share a point."""
    source = Source(
        name, credit=CREDIT if "openstreetmap" in str(document.get("copyright", "")).lower() else ""
    )
    used: Counter[str] = Counter()
    for feature in features_of(document, name, coordinates):
        tags = (
            feature.properties.get("tags")
            if isinstance(feature.properties.get("tags"), dict)
            else feature.properties
        )
        own_id = re.sub(r"^(w|n)(?:ay|ode)/", r"\1", feature.id)
        if feature.point:
            source.mark(feature.point[:2], feature.point, tags or {}, own_id)
        elif not feature.lines:
            source.passed_over["features that are neither lines nor points"] += 1
        elif source.wants(tags or {}):
            for points in feature.lines:
                used[own_id] += 1
                unique = own_id if used[own_id] == 1 else f"{own_id}+{used[own_id]}"
                source.add(unique, [Node(point[:2], point) for point in points], tags or {}, box)
    return source


def import_railways(source: Source, box: Box | None, accuracy_m: float = ACCURACY_M) -> Imported:
    marked = dict(_with_short_names(source.marked))
    railways = Railways(
        [
            Line(name, [marked.get(node.key, node)._replace(point=node.point) for node in nodes])
            for name, nodes in source.lines
        ]
    )
    if not railways.tracks:
        raise InputError(f"{source.name}: holds no railway=rail line{' inside the box' if box else ''}")
    if faults := far_faults(railways.tracks):
        raise BrokenMapError(source.name, faults)
    source.passed_over["stubs of rail drawn beyond a buffer stop"] += railways.drop_stubs()
    imported = Imported(railways.features(), accuracy_m, source.credit)
    imported.roads = {t: source.roads[line] for t, line in railways.line_of.items() if line in source.roads}
    numbers = {
        node.name for key, node in marked.items() if not source.marked[key].name.endswith(f"#{node.name}")
    }
    turnouts = (feature.name for feature in imported.features if isinstance(feature, Turnout))
    imported.numbered = {name for name in turnouts if name in numbers or name.rstrip("abc") in numbers}
    for track, line in railways.geometry.items():
        if (kmh := source.speeds_kmh.get(railways.line_of[track])) and line.length > 0.1:
            limit = SpeedLimit(name=track, track=track, from_m=0, to_m=round(line.length, 2), speed_kmh=kmh)
            imported.features.append(limit)
    for key, node in marked.items():
        outside = "outside the box" if box and not box.holds(*node.point[:2]) else "not on an imported track"
        outcome = railways.outcomes.get(key)
        if node.role is Role.BUFFER_STOP:
            made = outcome == "end of track"
            imported.buffer_stops["buffer stop" if made else "at a junction" if outcome else outside] += 1
            if outcome and not made:
                imported.left_out.append(f"buffer stop {node.name}: stands at a junction")
        elif node.role not in (Role.DIAMOND, Role.JOINT):
            imported.switches[CUT_OFF.get(outcome, outcome) if outcome else outside] += 1
            if outcome in CUT_OFF:
                imported.left_out.append(f"switch {node.name}: has {CUT_OFF[outcome]} that a wheel can take")
    unmarked = Counter(outcome for key, outcome in railways.outcomes.items() if key not in marked)
    imported.notes += [
        f"{n} × {outcome} found from shared points alone"
        for outcome, n in unmarked.items()
        if outcome not in CUT_OFF
    ]
    if singles := sum(
        node.role is Role.SINGLE_SLIP and key in railways.outcomes for key, node in marked.items()
    ):
        imported.notes.append(
            f"{singles} single slips are taken as double: the source does not say which side curves"
        )
    imported.notes.append(LEVEL)
    source.passed_over["pieces of line drawn twice"] += railways.doubled
    imported.left_out += [f"{count} {what}" for what, count in sorted(source.passed_over.items()) if count]
    return imported


def _with_short_names(marked: Mapping[Hashable, Node]) -> Iterator[tuple[Hashable, Node]]:
    """A node is called by its number on the ground, or else by its id. Two interlockings may use one number."""
    seen: Counter[tuple[bool, str]] = Counter()
    for key, node in marked.items():
        number, _, own_id = node.name.rpartition("#")
        seen[kind := (node.role is Role.BUFFER_STOP, number)] += 1
        name = number if seen[kind] == 1 else f"{number}({seen[kind]})"
        yield key, node._replace(name=name if 0 < len(number) <= LONGEST_NUMBER else own_id)
