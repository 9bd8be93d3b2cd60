"""Makes a map from lines with the tags of OpenStreetMap. Plain GeoJSON lines are read the same way."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from typing import Any

from msgspec.structs import replace

from app.engineering.importers.close_nodes import SHORTEST_TRACK_M, with_close_nodes_joined
from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.geojson import features_of
from app.engineering.importers.imported import Box, Imported
from app.engineering.importers.railways import Line, Node, Railways, Role
from app.engineering.importers.tagged_lines import CREDIT, LONGEST_NUMBER, Source, middle_of
from app.engineering.importers.tags import tags_in
from app.errors import InputError
from app.station.checks import NEAR_MISS_M, far_faults
from app.station.features import AnyFeature, Derailer, Header, SpeedLimit, Turnout
from app.station.map_file import BrokenMapError
from app.station.station import Station
from app.units import from_kmh

ACCURACY_M = 2.0
LEVEL = "the source has no gradients or frog numbers: the yard is taken as level, its turnouts as No. 9"
CUT_OFF = {"end of track": "one rail only", "plain track": "two rails only"}
OSM_IDS = ("@id", "osm_id", "osm_way_id")


def read_geojson(document: Any, name: str, coordinates: Coordinates, box: Box | None) -> Source:
    """Lines join where they share a point."""
    source = Source(
        name, credit=CREDIT if "openstreetmap" in str(document.get("copyright", "")).lower() else ""
    )
    used: Counter[str] = Counter()
    for feature in features_of(document, name, coordinates):
        tags, own_id = tags_in(feature.properties), re.sub(r"^(w|n)(?:ay|ode)/", r"\1", feature.id)
        is_from_osm = own_id != feature.id or any(key in tags for key in OSM_IDS)
        tags = {key: value for key, value in tags.items() if key not in ("id", "@id")}
        if feature.point:
            source.mark(feature.point[:2], feature.point, tags, own_id)
        elif not feature.lines:
            source.passed_over.leave(
                "features that are neither lines nor points", f"feature {feature.number}"
            )
        elif source.wants(tags, own_id, must_be_tagged=is_from_osm):
            for points in feature.lines:
                used[own_id] += 1
                unique = own_id if used[own_id] == 1 else f"{own_id}+{used[own_id]}"
                source.add(unique, [Node(point[:2], point) for point in points], tags, box)
        elif feature.lines[0]:
            source.places[own_id] = middle_of(feature.lines[0])
    return source


def import_railways(source: Source, box: Box | None, accuracy_m: float = ACCURACY_M) -> Imported:
    marked = dict(_with_short_names(source.marked))
    lines, joined_on = with_close_nodes_joined(
        [
            Line(name, [marked.get(node.key, node)._replace(point=node.point) for node in nodes])
            for name, nodes in source.lines
        ]
    )
    for line, point in joined_on:
        source.passed_over.leave(f"nodes were joined to another within {SHORTEST_TRACK_M:g} m", line)
        source.places[line] = point
    railways = Railways(lines)
    if not railways.tracks:
        raise _no_rails(source, box)
    if faults := far_faults(railways.tracks):
        raise BrokenMapError(source.name, faults)
    source.passed_over["stubs of rail drawn beyond a buffer stop"] += railways.drop_stubs()
    for rail, doubles in railways.drawn_again.items():
        for line in doubles:
            source.passed_over.leave("pieces of line drawn twice", line)
            source.places[line] = middle_of([railways.points[key] for key in rail])
    imported = Imported(list(_with_speeds(railways.features(), railways, source)), accuracy_m, source.credit)
    imported.features += list(_derailers(imported.features, source))
    imported.roads = {t: source.roads[line] for t, line in railways.line_of.items() if line in source.roads}
    numbers = {
        node.name for key, node in marked.items() if not source.marked[key].name.endswith(f"#{node.name}")
    }
    turnouts = (feature.name for feature in imported.features if isinstance(feature, Turnout))
    imported.numbered = {name for name in turnouts if name in numbers or name.rstrip("abc") in numbers}
    _tell_outcomes(imported, marked, railways.outcomes, box)
    imported.notes.append(LEVEL)
    imported.left_out += source.passed_over.report()
    imported.points |= {name: at for name, at in source.places.items() if source.passed_over.lists(name)}
    return imported


def _no_rails(source: Source, box: Box | None) -> InputError:
    kinds = (each for each in source.passed_over.most_common() if each[0].startswith("ways tagged "))
    kind, count = next(kinds, ("", 0))
    if box:
        return InputError(f"{source.name}: holds no railway=rail line inside the box")
    if count:
        tag = kind.removeprefix("ways tagged ")
        return InputError(f"{source.name}: holds no railway=rail line, but {count} ways tagged {tag}")
    return InputError(f"{source.name}: holds no railway=rail line")


def _with_speeds(features: list[AnyFeature], railways: Railways, source: Source) -> Iterator[AnyFeature]:
    """The source's speed for a turnout counts only where it is below that of the frog."""
    at_end = {end: source.diverging_kmh.get(key) for key, ends in railways.ends_at.items() for end in ends}
    for feature in features:
        if isinstance(feature, Turnout) and (kmh := at_end[feature.toe[0]]):
            yield replace(feature, speed_kmh=kmh) if from_kmh(kmh) < feature.diverging_speed_mps else feature
        else:
            yield feature
    for track, line in railways.geometry.items():
        rail = frozenset(node.key for node in railways.nodes_of[track])
        speeds = map(source.speeds_kmh.get, (railways.line_of[track], *railways.drawn_again.get(rail, ())))
        if (kmh := min(filter(None, speeds), default=None)) and line.length > 0.1:
            yield SpeedLimit(name=track, track=track, from_m=0, to_m=round(line.length, 2), speed_kmh=kmh)


def _derailers(features: list[AnyFeature], source: Source) -> Iterator[Derailer]:
    if not source.derailers:
        return
    station, used = Station(Header(name="yard", data_version="1", accuracy_m=1), features), Counter[str]()
    for name, point, is_along in dict.fromkeys(source.derailers):
        if near := station.index.near(station.plane.to_plane(*point[:2]), NEAR_MISS_M):
            used[name] += 1
            yield Derailer(
                name=name if used[name] == 1 else f"{name}({used[name]})",
                track=near[0].track,
                offset_m=round(near[0].offset_m, 2),
                direction="along" if is_along else "against",
            )
        else:
            source.passed_over.leave("derailers that are not on an imported track", name)


def _tell_outcomes(
    imported: Imported, marked: Mapping[Hashable, Node], outcomes: Mapping[Hashable, str], box: Box | None
) -> None:
    """What became of each switch and buffer stop."""
    for key, node in marked.items():
        outside = "outside the box" if box and not box.holds(*node.point[:2]) else "not on an imported track"
        outcome = outcomes.get(key)
        if node.role is Role.BUFFER_STOP:
            made = outcome == "end of track"
            imported.buffer_stops["buffer stop" if made else "at a junction" if outcome else outside] += 1
            if outcome and not made:
                imported.leave_out(f"buffer stop {node.name}", "stands at a junction", node.point)
        elif node.role not in (Role.DIAMOND, Role.JOINT):
            imported.switches[CUT_OFF.get(outcome, outcome) if outcome else outside] += 1
            if outcome in CUT_OFF:
                imported.leave_out(
                    f"switch {node.name}", f"has {CUT_OFF[outcome]} that a wheel can take", node.point
                )
    unmarked = Counter(outcome for key, outcome in outcomes.items() if key not in marked)
    imported.notes += [
        f"{n} × {outcome} found from shared points alone"
        for outcome, n in unmarked.items()
        if outcome not in CUT_OFF
    ]
    if singles := sum(node.role is Role.SINGLE_SLIP and key in outcomes for key, node in marked.items()):
        imported.notes.append(
            f"{singles} single slips are taken as double: the source does not say which side curves"
        )


def _with_short_names(marked: Mapping[Hashable, Node]) -> Iterator[tuple[Hashable, Node]]:
    """A node is called by its number on the ground, or else by its id. Two interlockings may use one number."""
    seen: Counter[tuple[bool, str]] = Counter()
    for key, node in marked.items():
        number, _, own_id = node.name.rpartition("#")
        seen[kind := (node.role is Role.BUFFER_STOP, number)] += 1
        name = number if seen[kind] == 1 else f"{number}({seen[kind]})"
        yield key, node._replace(name=name if 0 < len(number) <= LONGEST_NUMBER else own_id)
