"""Makes a map from a surveyor's table: each line is its rows in order, and lines meet at points of one name."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from msgspec.structs import replace
from pyproj import Geod

from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.imported import Imported
from app.engineering.importers.partition import Partition
from app.engineering.importers.railways import Line, Node, Railways, Role
from app.engineering.importers.survey_rows import ON_THE_RAILS, Surveyed, Type, read_survey
from app.station import features as kinds
from app.station.checks import MAX_GAP_M, far_faults
from app.station.features import AnyFeature, OpenEnd, Section, SpeedLimit, Track, Turnout, leg_towards
from app.station.map_file import BrokenMapError
from app.station.station import plane_around

ACCURACY_M = 0.1  # VSTR 8.4.1
LONGEST_STEP_M = 5000.0
BESIDE_THE_LINE_M = 10.0
AT_THE_JOINT_M = 1.0
GRADIENT_OVER_M = 20.0  # over less, the error of a height outweighs the slope
STEEPEST = 60.0

ROLES = {
    Type.TURNOUT: Role.SWITCH,
    Type.DIAMOND: Role.DIAMOND,
    Type.BUFFER_STOP: Role.BUFFER_STOP,
    Type.JOINT: Role.JOINT,
    Type.OPEN_END: Role.JOINT,
}
LINESIDE: dict[Type, tuple[Any, dict[str, str]]] = {
    Type.SIGNAL: (kinds.Signal, {}),
    Type.STARTER: (kinds.Signal, {"type": "starter"}),
    Type.HOME: (kinds.Signal, {"type": "home"}),
    Type.STATION_LIMIT: (kinds.StationLimit, {}),
    Type.STOP_SIGN: (kinds.StopSign, {}),
    Type.CATENARY_END: (kinds.CatenaryEnd, {}),
    Type.MARKER: (kinds.Marker, {}),
}
_GEOD = Geod(ellps="GRS80")


def import_survey(path: Path, coordinates: Coordinates) -> Imported:
    rows = read_survey(path, coordinates)
    survey = _Survey(rows)
    if faults := far_faults(survey.railways.tracks):
        raise BrokenMapError(str(path), faults)
    features = [survey.detailed(feature) for feature in survey.railways.features(close_every_end=False)]
    features += [*survey.open_ends(), *survey.sections(), *survey.speed_limits(), *survey.lineside(rows)]
    imported = Imported(features, ACCURACY_M, notes=[f"{len(rows)} rows on {len(survey.lines)} lines"])
    imported.numbered = {feature.name for feature in features if isinstance(feature, Turnout)}
    imported.left_out += [
        f"the column {heading}, which is not a known heading" for heading in rows[0].row.unread
    ]
    for key, row in survey.first_at.items():
        outcome = survey.railways.outcomes.get(key, "")
        if row.type is Type.TURNOUT and "turnout" not in outcome and outcome != "slip":
            raise row.row.error(
                "name", f"turnout {row.name} has no branch: it must be on two lines that part there"
            )
        imported.switches += Counter([outcome] * (row.type is Type.TURNOUT))
        imported.buffer_stops += Counter(["buffer stop"] * (row.type is Type.BUFFER_STOP))
    if bare := sum(len(row.point) < 3 for row in rows if row.type in ON_THE_RAILS):
        imported.notes.append(
            f"{bare} points on the rails have no height: gradients there are taken from their neighbours"
        )
    return imported


def _apart_m(a: Surveyed, b: Surveyed) -> float:
    return float(_GEOD.inv(a.point[0], a.point[1], b.point[0], b.point[1])[2])


class _Survey:
    def __init__(self, rows: Sequence[Surveyed]) -> None:
        self.first_at: dict[Hashable, Surveyed] = {}
        self.lines: dict[str, list[tuple[Node, Surveyed]]] = defaultdict(list)
        for row in rows:
            if row.type in ON_THE_RAILS:
                self._extend(self.lines[row.line], row)
        for row in rows:
            if len({node.point[:2] for node, _ in self.lines[row.line]}) < 2:
                raise row.row.error("line", f"{row.line} needs at least two points on the rails")
        self.railways = Railways(
            [Line(name, [node for node, _ in line]) for name, line in self.lines.items()]
        )
        self._rows = {(row.line, node.key): row for line in self.lines.values() for node, row in line}
        self._plane = plane_around(self.railways.tracks)

    def detailed(self, feature: AnyFeature) -> AnyFeature:
        if isinstance(feature, Track):
            gradients = tuple(self._gradients(feature.name))
            return replace(feature, gradients=gradients, kilometres=self._kilometres(feature.name))
        if isinstance(feature, Turnout):
            name = feature.name if (Type.TURNOUT, feature.name) in self.first_at else feature.name[:-1]
            frogs = (
                row.optional("frog", 3, 65)
                for (_, key), row in self._rows.items()
                if key == (Type.TURNOUT, name)
            )
            return replace(feature, frog=round(next(filter(None, frogs), feature.frog)))
        return feature

    def open_ends(self) -> Iterator[OpenEnd]:
        for key, row in self.first_at.items():
            if row.type is Type.OPEN_END:
                end = self.railways.ends_at[key][0]
                yield OpenEnd(name=row.name or end, end=end)

    def sections(self) -> Iterator[Section]:
        """A section is all the track between insulated joints. It is named on any one of its rows."""
        groups = Partition[str]()
        for key, ends in self.railways.ends_at.items():
            if self.first_at[key].type is not Type.JOINT:
                for a, b in pairwise(ends):
                    groups.join(leg_towards(a).track, leg_towards(b).track)
        seen: dict[str, Surveyed] = {}
        for tracks in groups.groups(self.railways.geometry):
            rows = [row for track in tracks for _, row in self._along(track)[:-1] if row.row.text("section")]
            for row in rows:
                name, first = row.row.text("section"), rows[0]
                if name != first.row.text("section"):
                    cause = f"no insulated joint parts {name} from {first.row.text('section')} of line {first.row.line}"
                    raise row.row.error("section", cause)
                if seen.setdefault(name, first) is not first:
                    raise row.row.error(
                        "section", f"a joint parts this {name} from that of line {seen[name].row.line}"
                    )
            if rows:
                length_m = next(filter(None, (row.optional("section_length", 1, 1e5) for row in rows)), None)
                name = rows[0].row.text("section")
                yield Section(
                    name=name,
                    tracks=tuple(tracks),
                    length_m=length_m,
                    label=None if name.endswith("DG") else name,
                )

    def speed_limits(self) -> Iterator[SpeedLimit]:
        """A row's limit holds from it to the next point on the rails."""
        for track in self.railways.geometry:
            for number, ((from_m, row), (to_m, _)) in enumerate(pairwise(self._along(track)), 1):
                if (kmh := row.optional("speed", 1, 400)) and to_m - from_m > 0.01:
                    name, from_m, to_m = f"{track}/{number}", round(from_m, 2), round(to_m, 2)
                    yield SpeedLimit(name=name, track=track, from_m=from_m, to_m=to_m, speed_kmh=kmh)

    def lineside(self, rows: Sequence[Surveyed]) -> Iterator[AnyFeature]:
        """These are surveyed where they stand, beside the rails."""
        geometry, tracks_of = self.railways.geometry, defaultdict(list)
        for track, line in self.railways.line_of.items():
            tracks_of[line].append(track)
        named: dict[tuple[Any, str], Surveyed] = {}
        for row in (row for row in rows if row.type in LINESIDE):
            kind, extra = LINESIDE[row.type]
            if (first := named.setdefault((kind, row.name), row)) is not row:
                raise row.row.error("name", f"{row.name} is already on line {first.row.line}")
            point, tracks = self._plane.to_plane(*row.point[:2]), tracks_of[row.line]
            index = min(range(len(tracks)), key=lambda n: abs(geometry[tracks[n]].project(point)[1]))
            offset_m, beside_m = geometry[tracks[index]].project(point)
            if abs(beside_m) > BESIDE_THE_LINE_M:
                raise row.row.error("line", f"{row.name} stands {abs(beside_m):.0f} m from line {row.line}")
            # One that stands at a joint belongs to the track that a move is still on.
            if row.along and offset_m < AT_THE_JOINT_M and index > 0:
                index, offset_m = index - 1, geometry[tracks[index - 1]].length
            elif (
                not row.along
                and geometry[tracks[index]].length - offset_m < AT_THE_JOINT_M
                and index + 1 < len(tracks)
            ):
                index, offset_m = index + 1, 0.0
            direction = "along" if row.along else "against"
            yield kind(
                name=row.name, track=tracks[index], offset_m=round(offset_m, 2), direction=direction, **extra
            )

    def _extend(self, line: list[tuple[Node, Surveyed]], row: Surveyed) -> None:
        key = (row.type, row.name) if row.name and row.type is not Type.POINT else row.row.line
        first = self.first_at.setdefault(key, row)
        if (apart_m := _apart_m(first, row)) > MAX_GAP_M:
            raise row.row.error(
                "name", f"{row.name} is {apart_m:.1f} m from where line {first.row.line} has it"
            )
        if line and (step_m := _apart_m(line[-1][1], row)) > LONGEST_STEP_M:
            cause = f"is {step_m / 1000:.0f} km from line {line[-1][1].row.line}; is one of them swapped or mistyped?"
            raise row.row.error("position", cause)
        line.append((Node(key, first.point, ROLES.get(row.type), row.name), row))

    def _along(self, track: str) -> list[tuple[float, Surveyed]]:
        nodes, line = self.railways.nodes_of[track], self.railways.line_of[track]
        points = [self._plane.to_plane(*node.point[:2]) for node in nodes]
        offsets = np.cumsum([0.0, *(math.dist(a, b) for a, b in pairwise(points))])
        return [(float(at_m), self._rows[line, node.key]) for at_m, node in zip(offsets, nodes, strict=True)]

    def _whole_line(self, track: str) -> list[tuple[float, Surveyed]]:
        """The rows of a track's line, by their distance from the start of that track."""
        rows, at_m, start_m = [], 0.0, 0.0
        for name, line in self.railways.line_of.items():
            if line == self.railways.line_of[track]:
                rows += [(at_m + offset_m, row) for offset_m, row in self._along(name)]
                start_m = at_m if name == track else start_m
                at_m += self.railways.geometry[name].length
        return [(offset_m - start_m, row) for offset_m, row in rows]

    def _gradients(self, track: str) -> Iterator[tuple[float, float]]:
        levels: list[tuple[float, Surveyed]] = []
        for at_m, row in self._whole_line(track):
            if len(row.point) > 2 and (not levels or at_m - levels[-1][0] >= GRADIENT_OVER_M):
                levels.append((at_m, row))
        before = 0.0
        for number, ((from_m, low), (to_m, high)) in enumerate(pairwise(levels), 2):
            rise = round((high.point[2] - low.point[2]) / (to_m - from_m) * 1000, 1) + 0.0
            if abs(rise) > STEEPEST:
                raise high.row.error("height", f"makes a gradient of {rise:g}‰ from line {low.row.line}")
            reaches = (to_m > 0.1 or number == len(levels)) and from_m < self.railways.geometry[
                track
            ].length - 0.1
            if reaches and rise != before:
                yield round(max(from_m, 0.0), 2), rise
                before = rise

    def _kilometres(self, track: str) -> tuple[float, float] | None:
        """Two posts anywhere on a line fix them for all of it."""
        posts = [(at_m, row.kilometre) for at_m, row in self._whole_line(track) if row.kilometre is not None]
        if not posts or posts[-1][0] - posts[0][0] < 1:
            return None
        (first_m, first_km), (last_m, last_km) = posts[0], posts[-1]
        per_m = (last_km - first_km) / (last_m - first_m)
        start_km = first_km - first_m * per_m
        return round(start_km, 4), round(start_km + self.railways.geometry[track].length * per_m, 4)
