"""The rails and the marked points of a source, with an account of all else that it holds."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from app.engineering.importers.imported import MAX_POINTS, Box
from app.engineering.importers.railways import Line, Node, Role
from app.engineering.importers.tags import (
    KINDS,
    Tags,
    lowest_kmh,
    other_kind,
    point_kind,
    railway_kind,
    speed_tags,
)
from app.errors import InputError
from app.files.tally import Tally

CREDIT = "© OpenStreetMap contributors, ODbL"
ROLES = {"switch": Role.SWITCH, "buffer_stop": Role.BUFFER_STOP, "railway_crossing": Role.DIAMOND}
DERAILERS = ("derail", "derailer")
DIRECTION_TAGS = ("railway:derail:direction", "railway:signal:direction", "direction")
SHUNTING_KMH = 40  # a higher line speed can never bind
LONGEST_NUMBER = 20
TAGS_NOT_READ = "tags that were not read"


class MarkedDerailer(NamedTuple):
    name: str
    point: tuple[float, ...]
    is_along: bool


def middle_of(points: Sequence[tuple[float, ...]]) -> tuple[float, ...]:
    """Between two of its points, since a point may be shared with another line."""
    before, after = points[max(len(points) // 2 - 1, 0)], points[len(points) // 2]
    return (before[0] + after[0]) / 2, (before[1] + after[1]) / 2


@dataclass
class Source:
    """What a file holds, whatever its format."""

    name: str
    lines: list[Line] = field(default_factory=list)
    marked: dict[Hashable, Node] = field(default_factory=dict)
    speeds_kmh: dict[str, int] = field(default_factory=dict)
    passed_over: Tally = field(default_factory=Tally)
    credit: str = CREDIT
    points: int = 0
    roads: dict[str, str] = field(default_factory=dict)
    derailers: list[MarkedDerailer] = field(default_factory=list)
    diverging_kmh: dict[Hashable, int] = field(default_factory=dict)  # by the key of the switch
    places: dict[str, tuple[float, ...]] = field(default_factory=dict)  # a point of each thing, by its own id

    def __post_init__(self) -> None:
        if not isinstance(self.passed_over, Tally):  # release 0.1 took a Counter
            self.passed_over = Tally(self.passed_over)

    def mark(self, key: Hashable, point: tuple[float, ...], tags: Tags, own_id: str) -> None:
        kind, number = point_kind(tags), str(tags.get("ref") or "")
        self.places[own_id] = point
        if kind == "switch":
            self._take_speeds(key, tags, own_id)
        else:
            self._leave_speeds(tags, own_id)
        if role := ROLES.get(kind):
            single = role is Role.SWITCH and tags.get("railway:switch") == "single_slip"
            self.marked[key] = Node(key, point, Role.SINGLE_SLIP if single else role, f"{number}#{own_id}")
            self._leave_tags(tags, ["ref", "railway:switch", *speed_tags(tags)], own_id)
        elif kind in DERAILERS:
            is_along = all(tags.get(tag) != "backward" for tag in DIRECTION_TAGS)
            name = number if 0 < len(number) <= LONGEST_NUMBER else own_id
            self.derailers.append(MarkedDerailer(name, point, is_along))
            self._leave_tags(tags, ["ref", *DIRECTION_TAGS, *speed_tags(tags)], own_id)
        elif kind == "signal":
            self.passed_over.leave("signals, which no interlocking here can work", own_id)
        elif kind == "level_crossing":
            self.passed_over.leave("level crossings, whose width and rule the source does not give", own_id)
        else:
            self.passed_over.leave(
                f"points tagged railway={kind}" if kind else "points of no known type", own_id
            )

    def pass_by(self, tags: Tags, own_id: str, point: tuple[float, ...]) -> None:
        """A point of a rail that is nothing of the railway's, such as a gate."""
        self.places[own_id] = point
        self._leave_speeds(tags, own_id)
        self._leave_tags(tags, speed_tags(tags), own_id)

    def wants(self, tags: Tags, own_id: str = "", must_be_tagged: bool = False) -> bool:
        """A line that says nothing of itself is a rail, unless it `must_be_tagged`."""
        if kind := railway_kind(tags):
            why = "" if kind == "rail" else f"ways tagged railway={kind}"
        elif other := other_kind(tags):
            why = f"ways tagged {other}"
        else:
            why = "ways with no railway tag" * must_be_tagged
        self.passed_over.leave(why, own_id, bool(why))
        return not why

    def add(self, name: str, nodes: Sequence[Node], tags: Tags, box: Box | None) -> None:
        """What lies outside the box is cut away, which may leave several pieces."""
        inside = (
            list(run) for held, run in groupby(nodes, lambda n: not box or box.holds(*n.point[:2])) if held
        )
        runs = [run for run in inside if len(run) > 1]
        if nodes:
            self.places[name] = middle_of([node.point for node in (runs[0] if runs else nodes)])
        if not runs:
            self.passed_over.leave("ways outside the box" if len(nodes) > 1 else "ways of one point", name)
            return
        kmh = self._lowest_kmh(tags, speeds := speed_tags(tags), name)
        for number, run in enumerate(runs):
            self.lines.append(Line(f"{name}-{number + 1}" if number else name, run))
            if kmh:
                self.speeds_kmh[self.lines[-1].name] = kmh
            if 0 < len(number_on_the_ground := str(tags.get("railway:track_ref") or "")) <= LONGEST_NUMBER:
                self.roads[self.lines[-1].name] = number_on_the_ground
            self.points += len(run)
        self._leave_tags(tags, ["railway:track_ref", *speeds], name)
        if self.points > MAX_POINTS:
            raise InputError(
                f"{self.name}: has more than {MAX_POINTS:,} points of track; choose a yard with --bbox"
            )

    def _take_speeds(self, key: Hashable, tags: Tags, own_id: str) -> None:
        """Of a switch. A map has no speed for the straight way through a turnout."""
        speeds = speed_tags(tags)
        if kmh := self._lowest_kmh(tags, speeds, own_id):
            self.diverging_kmh[key] = kmh
        if self._lowest_kmh(tags, [tag for tag in speeds if "diverging" not in tag], own_id):
            what = f"switches whose speed under {SHUNTING_KMH} km/h was taken for the diverging way alone"
            self.passed_over.leave(what, own_id)

    def _lowest_kmh(self, tags: Tags, speeds: Iterable[str], own_id: str) -> int | None:
        """Only where it is low enough to bind."""
        found = []
        for tag in speeds:
            try:
                kmh = lowest_kmh(tags[tag], tag)
            except ValueError as error:
                raise InputError(
                    f"{self.name}: {own_id}: {tag} is {str(tags[tag])[:40]!r}, and not a speed like 15 or 10 mph"
                ) from error
            if kmh is None:
                self.passed_over.leave_named("tags that give no fixed speed", [f"{tag}={tags[tag]}"], own_id)
            elif kmh < SHUNTING_KMH:
                found.append(kmh)
        return min(found, default=None)

    def _leave_speeds(self, tags: Tags, own_id: str) -> None:
        speeds = (f"{tag}={tags[tag]}" for tag in speed_tags(tags))
        self.passed_over.leave_named("speeds at a point, which made no limit", speeds, own_id)

    def _leave_tags(self, tags: Tags, used: Sequence[str], own_id: str) -> None:
        self.passed_over.leave_named(
            TAGS_NOT_READ, (t for t in tags if t not in used and t not in KINDS), own_id
        )
