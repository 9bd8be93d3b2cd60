"""Cuts tracks in two, and carries everything that stands on them over to the pieces."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, groupby, pairwise

from msgspec.structs import replace

from app.station.checks import tracks_named_by
from app.station.features import (
    AnyFeature,
    BufferStop,
    HandArea,
    Joint,
    Lineside,
    OpenEnd,
    Section,
    StandingWagons,
    Stretch,
    Track,
    Turnout,
)
from app.station.geometry import Polyline
from app.station.station import Station

SAME_PLACE_M = 0.01


class Cutter:
    """The first piece keeps the track's name; the others are `name~2` and so on."""

    def __init__(
        self, station: Station, cuts_m: Mapping[str, Sequence[float]], invented: bool = True
    ) -> None:
        self._station, self._invented = station, invented
        self._taken = {(type(feature), feature.name) for feature in station.features}
        self._bounds = {
            track: [0.0, *sorted(cuts), station.length_m(track)] for track, cuts in cuts_m.items()
        }
        self._names = {
            track: [track, *(self._another(station.tracks[track]) for _ in cuts)]
            for track, cuts in cuts_m.items()
        }

    def pieces_of(self, track: str) -> list[str]:
        return self._names.get(track, [track])

    def piece_at(self, track: str, offset_m: float) -> tuple[str, float]:
        bounds = self._bounds.get(track, [0.0, 0.0])
        index = min(max(bisect_right(bounds, offset_m) - 1, 0), len(bounds) - 2)
        return self.pieces_of(track)[index], offset_m - bounds[index]

    def features(self) -> Iterator[AnyFeature]:
        for feature in self._station.features:
            if isinstance(feature, Track) and feature.name in self._bounds:
                yield from self._pieces(feature)
            elif self._bounds.keys().isdisjoint(tracks_named_by(feature)):
                yield feature
            elif isinstance(feature, Turnout):
                toe, normal, reverse = (
                    tuple(map(self._end, ends)) for ends in (feature.toe, feature.normal, feature.reverse)
                )
                yield replace(feature, toe=toe, normal=normal, reverse=reverse)
            elif isinstance(feature, Joint):
                yield replace(feature, ends=tuple(map(self._end, feature.ends)))
            elif isinstance(feature, BufferStop | OpenEnd):
                yield replace(feature, end=self._end(feature.end))
            elif isinstance(feature, Section | HandArea):
                yield replace(
                    feature, tracks=tuple(piece for t in feature.tracks for piece in self.pieces_of(t))
                )
            elif isinstance(feature, Lineside):
                # One that stands at the cut belongs to the piece that a move is still on.
                before_m = SAME_PLACE_M * feature.position.direction
                track, offset_m = self.piece_at(feature.track, feature.offset_m - before_m)
                yield replace(feature, track=track, offset_m=max(round(offset_m + before_m, 2), 0.0))
            elif isinstance(feature, Stretch):
                yield from self._stretches(feature)

    def _another(self, feature: AnyFeature) -> str:
        stem = feature.name.partition("~")[0][:70]
        name = next(name for n in count(2) if (type(feature), name := f"{stem}~{n}") not in self._taken)
        self._taken.add((type(feature), name))
        return name

    def _end(self, end: str) -> str:
        track, _, side = end.rpartition(":")
        return f"{self.pieces_of(track)[-1]}:end" if side == "end" else end

    def _stretches(self, stretch: AnyFeature) -> Iterator[AnyFeature]:
        assert isinstance(stretch, Stretch)
        name, whole_m = stretch.name, stretch.to_m - stretch.from_m
        for track, (start_m, end_m) in zip(
            self._names[stretch.track], pairwise(self._bounds[stretch.track]), strict=True
        ):
            from_m, to_m = (min(max(m, start_m), end_m) for m in (stretch.from_m, stretch.to_m))
            if to_m - from_m < SAME_PLACE_M:
                continue
            part = replace(
                stretch, track=track, from_m=round(from_m - start_m, 2), to_m=round(to_m - start_m, 2)
            )
            if isinstance(part, StandingWagons):
                first, last = (round(part.wagons * (m - stretch.from_m) / whole_m) for m in (from_m, to_m))
                part = replace(part, wagons=max(last - first, 1))
            yield replace(part, name=name or self._another(stretch))
            name = ""

    def _pieces(self, track: Track) -> Iterator[AnyFeature]:
        line, names = self._station.lines[track.name], self._names[track.name]
        drawn = Polyline(track.schematic) if track.schematic else None
        for index, (from_m, to_m) in enumerate(pairwise(self._bounds[track.name])):
            at_start = [rise for at_m, rise in track.gradients if at_m <= from_m + 0.1][-1:]
            within = [
                (round(at_m - from_m, 2), rise)
                for at_m, rise in track.gradients
                if from_m + 0.1 < at_m < to_m
            ]
            shares, posts = (from_m / line.length, to_m / line.length), track.kilometres
            yield replace(
                track,
                name=names[index],
                points=points_between(track, line, from_m, to_m),
                schematic=tuple(drawn.between(*(share * drawn.length for share in shares))) if drawn else (),
                gradients=(*((0.0, rise) for rise in at_start), *within),
                kilometres=posts and tuple(posts[0] + (posts[1] - posts[0]) * share for share in shares),
            )
            if index:
                ends = (f"{names[index - 1]}:end", f"{names[index]}:start")
                joint = Joint(name=ends[1][-80:], ends=ends, invented=self._invented)
                yield (
                    replace(joint, name=self._another(joint)) if (Joint, joint.name) in self._taken else joint
                )


def points_between(track: Track, line: Polyline, from_m: float, to_m: float) -> tuple[tuple[float, ...], ...]:
    """The track's own, with their heights, and one more at each end."""
    points = [next(same) for _, same in groupby(track.points, lambda point: point[:2])]

    def at(offset_m: float) -> tuple[float, ...]:
        index = min(max(bisect_left(line.offsets, offset_m), 1), len(points) - 1)
        share = (offset_m - line.offsets[index - 1]) / (line.offsets[index] - line.offsets[index - 1])
        return tuple(
            round(a + (b - a) * share, 9) for a, b in zip(*points[index - 1 : index + 1], strict=False)
        )

    inner = (
        p
        for p, m in zip(points, line.offsets, strict=True)
        if from_m + SAME_PLACE_M < m < to_m - SAME_PLACE_M
    )
    return at(from_m), *inner, at(to_m)
