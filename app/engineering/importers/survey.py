"""Makes a map from a surveyor's table: each line is its rows in order, and lines meet at points of one name."""

import math
import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise, starmap
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.structs import replace
from pyproj import Geod
from shapely import Point, STRtree, linestrings

from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.imported import Imported
from app.engineering.importers.partition import Partition
from app.engineering.importers.railways import Line, Node, Railways, Role
from app.engineering.importers.survey_profile import Profile
from app.engineering.importers.survey_rows import (
    HEADINGS,
    LIMIT_MB,
    ON_THE_RAILS,
    REQUIRED,
    Surveyed,
    Type,
    surveyed_in,
)
from app.errors import InputError
from app.files.tables import Table
from app.station import features as kinds
from app.station.checks import MAX_GAP_M, far_faults
from app.station.features import AnyFeature, OpenEnd, Section, SpeedLimit, Track, Turnout, leg_towards
from app.station.map_file import BrokenMapError
from app.station.station import plane_around

ACCURACY_M = 0.1  # VSTR 8.4.1
LONGEST_STEP_M = 5000.0
BESIDE_THE_LINE_M = 10.0
AT_THE_JOINT_M = 1.0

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
    table = Table(path, LIMIT_MB, HEADINGS, REQUIRED)
    rows = surveyed_in(table, path, coordinates)
    survey = _Survey(rows)
    if faults := far_faults(survey.railways.tracks):
        raise BrokenMapError(str(path), faults)
    features = [survey.detailed(feature) for feature in survey.railways.features(close_every_end=False)]
    features += [*survey.open_ends(), *survey.sections(), *survey.speed_limits(), *survey.lineside()]
    imported = Imported(features, ACCURACY_M, notes=[f"{len(rows)} rows on {len(survey.lines)} lines"])
    imported.numbered = {feature.name for feature in features if isinstance(feature, Turnout)}
    for row in (row for row in rows if row.row.is_left("speed") and row.given("speed")):
        raise row.row.error(
            "speed", "a limit runs from its row to the next point on the rails, and none follows"
        )
    for line, text in (each for each in table.unused() if re.search(r"限速\s*\d|\d\s*km/h", each[1])):
        raise InputError(
            f"{path}: line {line}: {text[:40]} is in a cell that is not read; give a limit under 限速"
        )
    imported.left_out += map(str, table.report())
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


class _Beside(NamedTuple):
    """Where a thing that stands beside the rails is, on its line."""

    row: Surveyed
    track_index: int
    offset_m: float


class _Survey:
    def __init__(self, rows: Sequence[Surveyed]) -> None:
        self.first_at: dict[Hashable, Surveyed] = {}
        self.lines: dict[str, list[tuple[Node, Surveyed]]] = defaultdict(list)
        for row in rows:
            if row.type in ON_THE_RAILS:
                self._extend(self.lines[row.line], row)
        for row in {row.line: row for row in reversed(rows)}.values():
            if len({node.point[:2] for node, _ in self.lines[row.line]}) < 2:
                raise row.row.error("line", f"{row.line} needs at least two points on the rails")
        self.railways = Railways(
            [Line(name, [node for node, _ in line]) for name, line in self.lines.items()]
        )
        self._rows = {(row.line, node.key): row for line in self.lines.values() for node, row in line}
        self._plane = plane_around(self.railways.tracks)
        self._tracks_of: dict[str, list[str]] = defaultdict(list)
        for track, line in self.railways.line_of.items():
            self._tracks_of[line].append(track)
        self._lineside_rows = [row for row in rows if row.type in LINESIDE]
        self._frogs: dict[str, float] = {}
        for row in (row for row in rows if row.type is Type.TURNOUT):
            if (frog := row.optional("frog", 3, 65)) and frog != (
                first := self._frogs.setdefault(row.name, frog)
            ):
                raise row.row.error("frog", f"turnout {row.name} is No. {first:g} on another row")

    def detailed(self, feature: AnyFeature) -> AnyFeature:
        if isinstance(feature, Track):
            profile, start_m = self._profiles[feature.name]
            stretch = start_m, self.railways.geometry[feature.name].length
            return replace(
                feature, gradients=tuple(profile.gradients(*stretch)), kilometres=profile.kilometres(*stretch)
            )
        if isinstance(feature, Turnout):
            name = feature.name if (Type.TURNOUT, feature.name) in self.first_at else feature.name[:-1]
            return replace(feature, frog=round(self._frogs.get(name, feature.frog)))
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
            rows = [row for track in tracks for _, row in self._along[track][:-1] if row.given("section")]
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
        for track, rows in self._along.items():
            on_the_rails = [at_m for at_m, row in rows if row.type in ON_THE_RAILS]
            for number, (from_m, row) in enumerate(rows[:-1], 1):
                if (after := bisect_right(on_the_rails, from_m + 0.01)) < len(on_the_rails) and (
                    kmh := row.optional("speed", 1, 400)
                ):
                    name, from_m, to_m = f"{track}/{number}", round(from_m, 2), round(on_the_rails[after], 2)
                    yield SpeedLimit(name=name, track=track, from_m=from_m, to_m=to_m, speed_kmh=kmh)
        for *_, (_, before), (_, last) in self.lines.values():  # a last row may repeat what holds up to it
            for column in ("speed", "section"):
                if last.row.cells.get(column) == before.row.cells.get(column):
                    last.row.text(column)

    def lineside(self) -> Iterator[AnyFeature]:
        named: dict[tuple[Any, str], Surveyed] = {}
        for row, index, offset_m in self._beside:
            kind, extra = LINESIDE[row.type]
            if (first := named.setdefault((kind, row.name), row)) is not row:
                raise row.row.error("name", f"{row.name} is already on line {first.row.line}")
            # One that stands at a joint belongs to the track that a move is still on.
            track, offset_m = self._by_the_joint(row.line, index, offset_m, later=not row.along)
            direction = "along" if row.along else "against"
            yield kind(name=row.name, track=track, offset_m=round(offset_m, 2), direction=direction, **extra)

    def _by_the_joint(self, line: str, index: int, offset_m: float, later: bool) -> tuple[str, float]:
        """A place at a joint is put on the `later` track, or else on the earlier."""
        tracks, geometry = self._tracks_of[line], self.railways.geometry
        if not later and offset_m < AT_THE_JOINT_M and index > 0:
            return tracks[index - 1], geometry[tracks[index - 1]].length
        if later and geometry[tracks[index]].length - offset_m < AT_THE_JOINT_M and index + 1 < len(tracks):
            return tracks[index + 1], 0.0
        return tracks[index], offset_m

    @cached_property
    def _beside(self) -> list[_Beside]:
        """These are surveyed where they stand."""
        found, pieces_of = [], {}
        for row in self._lineside_rows:
            if row.line not in pieces_of:
                pieces_of[row.line] = self._pieces(row.line)
            (tree, starts), point = pieces_of[row.line], Point(self._plane.to_plane(*row.point[:2]))
            nearest = min(tree.query_nearest(point))
            piece, (index, start_m) = tree.geometries[nearest], starts[nearest]
            if (beside_m := piece.distance(point)) > BESIDE_THE_LINE_M:
                raise row.row.error("line", f"{row.name} stands {beside_m:.0f} m from line {row.line}")
            found.append(_Beside(row, index, start_m + piece.project(point)))
        return found

    def _pieces(self, line: str) -> tuple[STRtree, list[tuple[int, float]]]:
        """From each point of a line to the next, each with its track's index and its start on that track."""
        pieces, starts = [], []
        for index, track in enumerate(self._tracks_of[line]):
            own = list(pairwise(self.railways.geometry[track].points))
            pieces += own
            starts += [(index, at_m) for at_m in accumulate(starmap(math.dist, own[:-1]), initial=0.0)]
        return STRtree(linestrings(pieces)), starts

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

    @cached_property
    def _along(self) -> dict[str, list[tuple[float, Surveyed]]]:
        """Each track's rows by their offsets, with those that stand beside it. The last is that of its end."""
        beside = defaultdict(list)
        for row, index, offset_m in self._beside:
            track, offset_m = self._by_the_joint(row.line, index, offset_m, later=True)
            beside[track].append((offset_m, row))
        found = {}
        for track, line in self.railways.line_of.items():
            nodes = self.railways.nodes_of[track]
            points = [self._plane.to_plane(*node.point[:2]) for node in nodes]
            offsets = accumulate(starmap(math.dist, pairwise(points)), initial=0.0)
            *rows, end = zip(offsets, (self._rows[line, node.key] for node in nodes), strict=True)
            found[track] = [*sorted(rows + beside[track], key=lambda each: each[0]), end]
        return found

    @cached_property
    def _profiles(self) -> dict[str, tuple[Profile, float]]:
        """Of each track's line, with the track's start on it."""
        found: dict[str, tuple[Profile, float]] = {}
        for tracks in self._tracks_of.values():
            starts_m = accumulate((self.railways.geometry[track].length for track in tracks), initial=0.0)
            starts = list(zip(tracks, starts_m, strict=False))
            profile = Profile(
                [(start_m + at_m, row) for track, start_m in starts for at_m, row in self._along[track]]
            )
            found |= {track: (profile, start_m) for track, start_m in starts}
        return found
