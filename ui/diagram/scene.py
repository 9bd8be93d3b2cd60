"""What the diagram draws: the fixed yard, worked out once, and the state that is laid over it."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from msgspec import Struct
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainterPath, QPolygonF

from app.onboard.cycle.cab_view import Outline
from app.plans.place_names import is_id, place_name
from app.protocols.neighbours import Neighbour
from app.protocols.orders import ProtectionStop, TemporaryLimit
from app.station.clearances import Clearances
from app.station.features import (
    ROW,
    CatenaryEnd,
    Crest,
    Derailer,
    LevelCrossing,
    Lie,
    Lineside,
    Marker,
    Point,
    Signal,
    SpeedLimit,
    SpottingMark,
    StandingWagons,
    StationLimit,
    StopSign,
    leg_towards,
)
from app.station.geometry import Polyline
from app.station.position import Direction, Leg, Position, Span
from app.station.schematic import Drawing, geographic, schematic
from app.station.station import Lies, Station
from app.station.yard_state import YardState, closed_aspect
from ui import theme

TRACK_SPACING_M = 4.5

Pose = tuple[float, float, float, float]  # an anchor in plain numbers, which are quicker than Qt's points


class Overlay(Struct, frozen=True, kw_only=True):
    yard: YardState | None = None  # None is drawn at its most restrictive, never as the last state
    standing: Sequence[StandingWagons] = ()
    consists: Sequence[Outline] = ()
    selected: str | None = None  # a signal
    limits: Sequence[TemporaryLimit] = ()
    stops: Sequence[ProtectionStop] = ()
    marked: Sequence[Span] = ()  # a place that is being entered
    neighbours: Sequence[Neighbour] = ()  # other consists, as a cab knows them
    named: frozenset[str] = frozenset()  # signals that keep their names however far out the view is
    in_cab: bool = False  # with no yard, a cab's indications disappear (AUX 5.3.2.3a)


class Anchor(NamedTuple):
    """A point of the drawing, with y downwards as on a screen, and a direction there."""

    point: QPointF
    heading: QPointF

    @property
    def left(self) -> QPointF:
        return QPointF(self.heading.y(), -self.heading.x())

    @property
    def pose(self) -> Pose:
        return self.point.x(), self.point.y(), self.heading.x(), self.heading.y()


class Symbols(NamedTuple):
    """What a yard has by the hundred, ready to be drawn."""

    signals: list[tuple[Signal, Pose]]
    turnouts: list[tuple[str, Pose]]
    heels: dict[str, list[tuple[Lie, float, float]]]  # the heading of each
    joints: list[tuple[None, Pose]]
    buffer_stops: list[tuple[None, Pose]]


class Scene:
    def __init__(self, station: Station, as_surveyed: bool = False, before: "Scene | None" = None) -> None:
        """An editor names the scene `before` its edit, so that only the tracks which changed are worked out again."""
        self.station, self.as_surveyed = station, as_surveyed
        self.drawing = drawing = geographic(station) if as_surveyed else _schematic(station, before)
        old = before.drawing.lines if before else {}
        self.row = TRACK_SPACING_M if as_surveyed else ROW  # how far apart parallel tracks are drawn
        self.lines: dict[str, QPolygonF] = {
            track: before.lines[track] if before and old.get(track) is line else _polygon(line.points)
            for track, line in drawing.lines.items()
        }
        xs, ys = zip(*(point for line in drawing.lines.values() for point in line.points), strict=True)
        self.bounds = _polygon([(min(xs), min(ys)), (max(xs), max(ys))]).boundingRect().adjusted(-1, -1, 1, 1)
        self._names: dict[str, str] = {}
        self._colours: tuple[YardState | None, dict[str, list[str]]] | None = None
        self._paths: dict[str, QPainterPath] = {}
        self._parted_paths: dict[str, tuple[QPainterPath, QPainterPath]] = {}
        self._parts: dict[str, tuple[QPainterPath, QPainterPath]] = {
            track: parts
            for track, parts in (before._parts.items() if before else ())
            if drawing.lines.get(track) is old[track]
        }
        kept = before._anchors.items() if before else ()
        self._anchors: dict[Position, Anchor] = {
            at: anchor
            for at, anchor in kept
            if before
            and drawing.lines.get(at.track) is old[at.track]
            and station.lines[at.track] is before.station.lines[at.track]
        }
        self.signals = [(signal, self._fixed(signal.position)) for signal in station.all(Signal)]
        boards: list[Lineside] = [
            *station.all(StopSign),
            *station.all(StationLimit),
            *station.all(CatenaryEnd),
            *station.all(Marker),
            *station.all(Crest),
            *station.all(SpottingMark),
        ]
        self.boards = [(board, self._fixed(board.position)) for board in boards]
        self.limits = [
            (limit, self.line(Span(limit.track, limit.from_m, limit.to_m)))
            for limit in station.all(SpeedLimit)
        ]
        self.derailers = [(derailer, self._fixed(derailer.position)) for derailer in station.all(Derailer)]
        self.crossings = [
            (each, self._fixed(Position(each.track, (each.from_m + each.to_m) / 2, Direction.ALONG)))
            for each in station.all(LevelCrossing)
        ]
        self._clearances = Clearances(station)
        self._fouling_points: dict[str, Anchor] = {}
        self.buffer_stops = [self._fixed(station.end_position(leg)) for leg in station.buffer_stops]
        # Each heel of each turnout, seen from the blades outwards.
        self.heels: dict[str, list[tuple[Lie, Leg, Anchor]]] = defaultdict(list)
        for name, turnout in station.turnouts.items():
            for lie, ends in ((Lie.NORMAL, turnout.normal), (Lie.REVERSE, turnout.reverse)):
                legs = [leg_towards(end).reversed() for end in ends]
                self.heels[name] += [(lie, leg, self._fixed(station.position_on(leg, 0.0))) for leg in legs]
        self.lamps = [anchor.point for _, anchor in self.signals]
        self.roads = [
            (section.label, self.middle_of(max(section.tracks, key=station.length_m)))
            for section in station.sections.values()
            if section.label
        ]
        # With no section to carry a label, a siding goes by its track's name.
        sidings = {leg.track for leg in station.buffer_stops} - station.section_of.keys()
        self.roads += [
            (self.name_of(track), self.middle_of(track)) for track in station.hand_area_of if track in sidings
        ]

    @cached_property
    def symbols(self) -> Symbols:
        return Symbols(
            [(signal, anchor.pose) for signal, anchor in self.signals],
            [(name, heels[0][2].pose) for name, heels in self.heels.items()],
            {name: [(lie, *at.pose[2:]) for lie, _, at in heels] for name, heels in self.heels.items()},
            [(None, anchor.pose) for anchor in self.joints],
            [(None, anchor.pose) for anchor in self.buffer_stops],
        )

    @cached_property
    def without_indication(self) -> YardState:
        """What is shown while the feed is lost: every signal at stop, and no turnout's lie (VSTR 7.5.1)."""
        return YardState({name: closed_aspect(signal) for name, signal in self.station.signals.items()}, {})

    def name_of(self, name: str) -> str:
        """As it is written on the diagram."""
        if name not in self._names:
            self._names[name] = place_name(self.station, name) if is_id(name) else name
        return self._names[name]

    def fouling_point(self, turnout: str) -> Anchor:
        """Between the two roads. Few are ever in view, so each is worked out when it first is."""
        if turnout not in self._fouling_points:
            one, other = map(self.anchor, self._clearances.fouling_points(turnout))
            self._fouling_points[turnout] = Anchor((one.point + other.point) * 0.5, one.heading)
        return self._fouling_points[turnout]

    def anchor(self, position: Position) -> Anchor:
        (x, y), (dx, dy) = self.drawing.point_of(position), self.drawing.heading_of(position)
        return Anchor(QPointF(x, -y), QPointF(dx, -dy))

    def _fixed(self, position: Position) -> Anchor:
        if position not in self._anchors:
            self._anchors[position] = self.anchor(position)
        return self._anchors[position]

    def middle_of(self, track: str) -> QPointF:
        return self.anchor(Position(track, self.station.length_m(track) / 2, Direction.ALONG)).point

    def line(self, span: Span) -> QPolygonF:
        return _polygon(self.drawing.points_of(span))

    def places(self) -> dict[str, QPointF]:
        """Everything that can be searched for, by name. Of two with one name, the later kind wins."""
        sections = self.station.sections.values()
        return (
            {name: self.middle_of(track) for track in self.lines for name in (track, self.name_of(track))}
            | {s.name: self.middle_of(max(s.tracks, key=self.station.length_m)) for s in sections}
            | {board.name: anchor.point for board, anchor in (*self.boards, *self.derailers)}
            | {crossing.name: anchor.point for crossing, anchor in self.crossings}
            | dict(self.roads)
            | {self.name_of(name): heels[0][2].point for name, heels in self.heels.items()}
            | {signal.name: anchor.point for signal, anchor in self.signals}
        )

    def tracks_by_colour(self, yard: YardState | None) -> dict[str, QPainterPath]:
        coloured = self._kept_colours(yard)
        for colour in (colour for colour in coloured if colour not in self._paths):
            self._paths[colour] = path = QPainterPath()
            for track in coloured[colour]:
                path.addPolygon(self.lines[track])
        return self._paths

    def level_and_slanted(self, yard: YardState | None) -> dict[str, tuple[QPainterPath, QPainterPath]]:
        """The same tracks, with the level stretches of each colour apart from the rest."""
        coloured = self._kept_colours(yard)
        for colour in (colour for colour in coloured if colour not in self._parted_paths):
            self._parted_paths[colour] = level, slanted = QPainterPath(), QPainterPath()
            for track in coloured[colour]:
                its_level, its_slanted = self._parted(track)
                level.addPath(its_level)
                slanted.addPath(its_slanted)
        return self._parted_paths

    def _parted(self, track: str) -> tuple[QPainterPath, QPainterPath]:
        if track not in self._parts:
            self._parts[track] = parts = QPainterPath(), QPainterPath()
            for (x, y), (next_x, next_y) in pairwise(self.drawing.lines[track].points):
                parts[y != next_y].moveTo(x, -y)
                parts[y != next_y].lineTo(next_x, -next_y)
        return self._parts[track]

    def _kept_colours(self, yard: YardState | None) -> dict[str, list[str]]:
        """Kept until the yard changes, since most pictures differ only in where the consist is."""
        if self._colours is None or self._colours[0] is not yard:
            self._colours, self._paths, self._parted_paths = (yard, self._coloured(yard)), {}, {}
        return self._colours[1]

    def _coloured(self, yard: YardState | None) -> dict[str, list[str]]:
        colours = theme.NO_DATA, theme.HAND_AREA, theme.FREE, theme.LOCKED, theme.OCCUPIED
        tracks: dict[str, list[str]] = {colour: [] for colour in colours}
        busy = yard.occupied | yard.locked if yard else frozenset()
        idle = self._idle_tracks(yard.lies, busy) if yard else set()
        for track in self.lines:
            section = self.station.section_of.get(track)
            if section is None and track in self.station.hand_area_of:
                tracks[theme.HAND_AREA].append(track)
            elif yard is None or section not in busy or track in idle:
                tracks[theme.FREE if yard else theme.NO_DATA].append(track)
            else:
                tracks[theme.OCCUPIED if section in yard.occupied else theme.LOCKED].append(track)
        return tracks

    def _idle_tracks(self, lies: Lies, sections: frozenset[str]) -> set[str]:
        """Tracks that the blades cut off from the rest of their section. A route does not light them."""
        station, idle = self.station, set[str]()
        walks = [leg for name, lie in lies.items() for side, leg, _ in self.heels[name] if side is not lie]
        while walks:
            leg = walks.pop()
            if leg.track not in idle and station.section_of.get(leg.track) in sections:
                idle.add(leg.track)
                section = station.section_of.get(leg.track)
                walks += [
                    onto
                    for onto, _ in station.passages(leg)
                    if station.section_of.get(onto.track) == section
                    and len(station.passages(onto.reversed())) == 1
                ]
        return idle

    @cached_property
    def joints(self) -> list[Anchor]:
        """Only a close view draws them."""
        station = self.station
        return [self._fixed(station.end_position(leg)) for leg in station.legs() if self._is_insulated(leg)]

    def _is_insulated(self, leg: Leg) -> bool:
        section_of = self.station.section_of
        for onto, _ in self.station.passages(leg):
            if section_of.get(leg.track) != section_of.get(onto.track) and leg < onto.reversed():
                return True
        return False


def _schematic(station: Station, before: Scene | None) -> Drawing:
    if before is None or not all(track.schematic for track in station.tracks.values()):
        return schematic(station)
    old, lines = before.station.tracks, before.drawing.lines
    return Drawing(
        station,
        {
            name: lines[name]
            if name in old and old[name].schematic == track.schematic
            else Polyline(track.schematic)
            for name, track in station.tracks.items()
        },
    )


def _polygon(points: Sequence[Point]) -> QPolygonF:
    return QPolygonF([QPointF(x, -y) for x, y in points])
