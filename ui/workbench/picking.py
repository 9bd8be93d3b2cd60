"""Where each object is drawn, and which one a click means."""

from collections.abc import Iterator

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPolygonF, QTransform

from app.engineering.editing.rebuild import Key, key_of
from app.station.checks import ends_named_by
from app.station.features import AnyFeature, HandArea, Lineside, Section, Stretch, Track, leg_towards
from app.station.position import Direction, Position, Span
from ui.diagram.scene import Scene

REACH_PX = 12


def spot_of(scene: Scene, feature: AnyFeature) -> QPointF:
    station = scene.station
    if isinstance(feature, Lineside):
        return scene.anchor(feature.position).point
    if isinstance(feature, Stretch):
        return scene.anchor(
            Position(feature.track, (feature.from_m + feature.to_m) / 2, Direction.ALONG)
        ).point
    if ends := ends_named_by(feature):
        return scene.anchor(station.end_position(leg_towards(ends[0]))).point
    return scene.middle_of(
        max(feature.tracks, key=station.length_m) if isinstance(feature, Section | HandArea) else feature.name
    )


def lines_of(scene: Scene, feature: AnyFeature) -> Iterator[QPolygonF]:
    if isinstance(feature, Stretch):
        yield scene.line(Span(feature.track, feature.from_m, feature.to_m))
    elif isinstance(feature, Section | HandArea | Track):
        yield from (
            scene.lines[track]
            for track in ((feature.name,) if isinstance(feature, Track) else feature.tracks)
        )


def place_at(scene: Scene, view: QTransform, at: QPointF) -> tuple[Position, float]:
    """The nearest on the screen, and how many pixels away. It has the click on its left, as a move has its signal."""
    x_scale, y_scale, best = view.m11(), view.m22(), (float("inf"), "", 0.0, 0.0)
    point = view.inverted()[0].map(at)
    for track, line in scene.drawing.lines.items():
        ends = [((x - point.x()) * x_scale, (y + point.y()) * y_scale) for x, y in line.points]
        for index in range(len(ends) - 1):
            (x0, y0), (x1, y1) = ends[index : index + 2]
            dx, dy = x1 - x0, y1 - y0
            share = min(max(-(x0 * dx + y0 * dy) / (dx * dx + dy * dy), 0.0), 1.0)
            if (apart := (x0 + share * dx) ** 2 + (y0 + share * dy) ** 2) < best[0]:
                along = line.offsets[index] + share * (line.offsets[index + 1] - line.offsets[index])
                best = apart, track, along / line.length, x0 * dy - y0 * dx
    apart, track, share, left = best
    direction = Direction.ALONG if left >= 0 else Direction.AGAINST
    return Position(track, share * scene.station.length_m(track), direction), apart**0.5


def objects_at(scene: Scene, view: QTransform, at: QPointF, lamps: dict[str, QPointF]) -> list[Key]:
    """The likeliest first, and then the track and what holds it. `lamps` are where signals have been drawn."""
    station, (place, apart_px) = scene.station, place_at(scene, view, at)
    near = [(QLineF(at, point).length(), Key("signal", name)) for name, point in lamps.items()]
    near += [
        (QLineF(at, view.map(spot_of(scene, feature))).length() + REACH_PX / 3, key_of(feature))
        for feature in station.features
        if isinstance(feature, Lineside) or ends_named_by(feature)
    ]
    keys = [key for px, key in sorted(near) if px <= 4 * REACH_PX / 3]
    if apart_px <= REACH_PX:
        over = (
            f
            for f in station.features
            if isinstance(f, Stretch) and f.track == place.track and f.from_m <= place.offset_m <= f.to_m
        )
        holders = (
            station.sections.get(station.section_of.get(place.track, "")),
            station.hand_area_of.get(place.track),
        )
        keys += [*map(key_of, over), Key("track", place.track), *(key_of(each) for each in holders if each)]
    return list(dict.fromkeys(keys))
