"""Makes a map from the shapes of a drawing or a GIS file."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, pairwise
from math import dist
from typing import Any

from msgspec.structs import replace

from app.engineering.gradients import gradients_of
from app.engineering.importers import osm
from app.engineering.importers.coordinates import Coordinates, coordinates_for
from app.engineering.importers.imported import Box, Imported
from app.engineering.importers.noding import Vertex, noded
from app.engineering.importers.railways import Node
from app.engineering.importers.shapes import Shape, Shapes
from app.engineering.importers.survey import BESIDE_THE_LINE_M, LINESIDE, ROLES
from app.engineering.importers.survey_rows import DIRECTIONS, HEADINGS, MAX_NAME, Type, type_in
from app.engineering.importers.tagged_lines import DERAILERS, Source
from app.engineering.importers.tags import other_kind, railway_kind, tags_in
from app.errors import InputError
from app.files.tables import heading_key, tidy
from app.station.checks import NEAR_MISS_M, WIDEST_DEGREES
from app.station.features import AnyFeature, Header, OpenEnd, Track, leg_towards
from app.station.geometry import LocalPlane
from app.station.station import Station

OF_RAILS = re.compile(r"rail|track|cent(re|er).?line|轨道|铁路|股道|线路|中心?线|^T\d\d?$", re.IGNORECASE)
ON_THE_LINE_M = 0.5
SPELLINGS = {
    "name": ("name", "ref", *HEADINGS["name"], "股道", "线别", "label", "id"),
    "type": ("type", *HEADINGS["type"], "railway", "block"),
    "direction": ("direction", *HEADINGS["direction"]),
    "speed": ("speed", *HEADINGS["speed"]),
}


def import_shapes(
    shapes: Shapes, given: Coordinates | None, box: Box | None, layers: Sequence[str]
) -> Imported:
    coordinates, notes = coordinates_for(shapes.crs, given, shapes.source), list[str]()
    lines = [_in_degrees(shape, shapes, coordinates) for shape in _rails(shapes, layers, notes)]
    typed = [(shape, _type_of(shape)) for shape in shapes.found if len(shape.points) == 1]
    points = [(_in_degrees(shape, shapes, coordinates), kind) for shape, kind in typed if kind]
    source = _source(shapes, lines, [(shape, kind) for shape, kind in points if kind in ROLES], box)
    for shape in (shape for shape, kind in typed if not kind):
        _take_other_point(source, shape, shapes, coordinates)
    imported = osm.import_railways(source, box, shapes.accuracy_m)
    imported.notes[:0] = notes
    station = Station(Header(name="yard", data_version="1", accuracy_m=1), imported.features)
    imported.features = [
        _graded(f, station, shapes.source) if isinstance(f, Track) else f
        for f in station.features
        if not _is_a_gap(f, station)
    ]
    if any(isinstance(feature, Track) and feature.gradients for feature in imported.features):
        imported.notes.remove(osm.LEVEL)
        imported.notes.append("gradients are from the lines' heights; turnouts are taken as No. 9")
    imported.features += _lineside(
        [pair for pair in points if pair[1] in LINESIDE], station, imported, shapes.source
    )
    return imported


def _take_other_point(source: Source, shape: Shape, shapes: Shapes, coordinates: Coordinates) -> None:
    if {_attribute(shape, "type").lower(), shape.layer.lower()} & {*DERAILERS, "脱轨器"}:
        point = tuple(_in_degrees(shape, shapes, coordinates).points[0])
        source.mark(
            point, point, {"railway": "derail", "ref": _attribute(shape, "name")}, shape.place[-MAX_NAME:]
        )
    else:
        source.passed_over.leave("points of no known type", shape.place)
        with suppress(InputError):  # a title or a legend may lie anywhere
            source.places[shape.place] = tuple(_in_degrees(shape, shapes, coordinates).points[0])


def _rails(shapes: Shapes, layers: Sequence[str], notes: list[str]) -> list[Shape]:
    """The layers that are named, or else those whose names speak of rails, or else all."""
    lines = [shape for shape in shapes.found if len({tuple(point[:2]) for point in shape.points}) > 1]
    tagged, rails = any(railway_kind(shape.attributes) for shape in lines), []
    for shape in lines:
        if railway_kind(shape.attributes) == "rail" or not (tagged or other_kind(shape.attributes)):
            rails.append(shape)
        else:
            shapes.passed_over.leave("lines that are not tagged railway=rail", shape.place)
    lines = rails
    known = Counter(shape.layer for shape in lines)
    if missing := [layer for layer in layers if layer not in known]:
        raise InputError(
            f"{shapes.source}: has no lines on the layer {missing[0]}; it has {', '.join(known)}"
        )
    chosen = set(layers) or {layer for layer in known if not layer or OF_RAILS.search(layer)} or set(known)
    if not chosen:
        raise InputError(f"{shapes.source}: holds no line")
    if len(known) > 1:
        names = ", ".join(sorted(filter(None, chosen))) or "no layer"
        notes.append(f"the rails are the lines on {names}; --layer chooses others")
    shapes.passed_over.update(
        {f"lines on the layer {layer}": n for layer, n in known.items() if layer not in chosen}
    )
    return [shape for shape in lines if shape.layer in chosen]


def _in_degrees(shape: Shape, shapes: Shapes, coordinates: Coordinates) -> Shape:
    """A drawing with no heights gives 0 for each."""
    has_heights = shapes.has_heights and any(any(point[2:3]) for point in shape.points)
    try:
        points = [
            (*coordinates.to_degrees(p[0], p[1]), *(p[2:3] if has_heights else ())) for p in shape.points
        ]
    except ValueError as error:
        raise InputError(f"{shapes.source}: {shape.place}: {error}") from error
    return shape._replace(points=points)


def _attribute(shape: Shape, meaning: str) -> str:
    values = {
        heading_key(str(key)): value for key, value in shape.attributes.items() if value not in (None, "")
    }
    value = next((values[key] for key in map(heading_key, SPELLINGS[meaning]) if key in values), "")
    return tidy(str(int(value) if isinstance(value, float) and value.is_integer() else value))


def _tags_of_a_line(shape: Shape) -> dict[str, Any]:
    """Its attributes but for its name, with a speed under the one spelling."""
    names, speeds = ([heading_key(each) for each in SPELLINGS[meaning]] for meaning in ("name", "speed"))
    return {
        "speed" if heading_key(key) in speeds else key: value
        for key, value in tags_in(shape.attributes).items()
        if heading_key(key) not in names or tidy(str(value)) != _attribute(shape, "name")
    }


def _type_of(shape: Shape) -> Type | None:
    kinds = (type_in(text)[0] for text in (_attribute(shape, "type"), shape.layer))
    return next((kind for kind in kinds if kind not in (None, Type.POINT)), None)


def _source(shapes: Shapes, lines: list[Shape], marks: list[tuple[Shape, Type]], box: Box | None) -> Source:
    source, first = Source(shapes.source, passed_over=shapes.passed_over, credit=""), lines[0].points[0]
    plane, used = LocalPlane(first[0], first[1]), Counter[str]()

    def in_metres(shape: Shape) -> list[Vertex]:
        if any(abs(point[0] - first[0]) > WIDEST_DEGREES for point in shape.points):
            raise InputError(f"{shapes.source}: {shape.place}: is over {WIDEST_DEGREES}° from the rest")
        return [(*plane.to_plane(point[0], point[1]), *point[2:]) for point in shape.points]

    def node(point: Vertex) -> Node:
        degrees = tuple(round(angle, 9) for angle in plane.to_degrees(point[0], point[1]))
        return Node(degrees, (*degrees, *point[2:]))

    joined, places = noded([in_metres(line) for line in lines], [in_metres(shape)[0] for shape, _ in marks])
    for number, (shape, points) in enumerate(zip(lines, joined, strict=True), 1):
        used[name := _attribute(shape, "name")[:MAX_NAME] or f"L{number}"] += 1
        unique = name if used[name] == 1 else f"{name}+{used[name]}"
        source.add(unique, list(map(node, points)), _tags_of_a_line(shape), box)
    for number, ((shape, kind), place) in enumerate(zip(marks, places, strict=True), 1):
        if place is None:
            source.passed_over.leave(
                f"× {kind.value[0]} more than {ON_THE_LINE_M} m from any line", shape.place
            )
            source.places[shape.place] = tuple(shape.points[0])
        else:
            at = node(place)
            source.marked[at.key] = at._replace(
                role=ROLES[kind], name=f"{_attribute(shape, 'name')}#P{number}"
            )
    return source


def _is_a_gap(feature: AnyFeature, station: Station) -> bool:
    """A line that ends just short of another is no open end. Without one, the map's check names the gap."""
    if not isinstance(feature, OpenEnd):
        return False
    leg = leg_towards(feature.end)
    own = {leg.track, *(way.onto.track for way in station.passages(leg.reversed()))}
    near = station.index.near(station.point_of_end(feature.end), NEAR_MISS_M)
    return any(each.track not in own for each in near)


def _graded(track: Track, station: Station, source: str) -> Track:
    places = [station.plane.to_plane(*point[:2]) for point in track.points]
    offsets_m = [0.0, *accumulate(dist(a, b) for a, b in pairwise(places))]
    profile = [(at_m, point[2]) for at_m, point in zip(offsets_m, track.points, strict=True) if point[2:]]
    try:
        return replace(track, gradients=gradients_of(profile, offsets_m[-1]))
    except ValueError as error:
        raise InputError(f"{source}: line {track.name}: {error}") from error


def _lineside(
    points: list[tuple[Shape, Type]], station: Station, imported: Imported, source: str
) -> Iterator[AnyFeature]:
    """Unless the file says otherwise, each stands on the left of the moves that it applies to."""
    used, guessed = Counter[tuple[type, str]](), 0
    for shape, kind in points:
        (made, extra), name = LINESIDE[kind], _attribute(shape, "name")[:MAX_NAME] or shape.place[-MAX_NAME:]
        near = station.index.near(station.plane.to_plane(*shape.points[0][:2]), BESIDE_THE_LINE_M)
        if not near:
            why = f"is over {BESIDE_THE_LINE_M:g} m from any track"
            imported.leave_out(f"{kind.value[0]} {name}", why, tuple(shape.points[0]))
            continue
        (track, offset_m, left_m), said = near[0], heading_key(_attribute(shape, "direction"))
        along = next((along for along, words in DIRECTIONS.items() if said in words), None)
        if said and along is None:
            raise InputError(
                f"{source}: {shape.place}: the direction {said[:20]!r} is neither 顺向 (along) nor 逆向 (against)"
            )
        guessed += along is None
        used[made, name] += 1
        yield made(
            name=name if used[made, name] == 1 else f"{name}({used[made, name]})",
            track=track,
            offset_m=round(offset_m, 2),
            direction="along" if (left_m >= 0 if along is None else along) else "against",
            **extra,
        )
    if guessed:
        imported.notes.append(
            f"{guessed} signals and boards have no direction: each is put on the nearest track, "
            "for the moves that have it on their left. Check every one"
        )
