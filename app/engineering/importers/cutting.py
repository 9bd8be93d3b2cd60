"""Cuts tracks in two, and carries everything that stands on them over to the pieces."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from msgspec.structs import replace

from app.station.features import AnyFeature, BufferStop, Joint, Lineside, OpenEnd, Stretch, Track, Turnout
from app.station.geometry import Polyline
from app.station.station import Station


class Cutter:
    """The first piece keeps the track's name; the others are `name~2` and so on."""

    def __init__(self, station: Station, cuts_m: Mapping[str, Sequence[float]]) -> None:
        self._station = station
        self._bounds = {
            track: [0.0, *sorted(cuts), station.length_m(track)] for track, cuts in cuts_m.items()
        }

    def piece_at(self, track: str, offset_m: float) -> tuple[str, float]:
        bounds = self._bounds.get(track, [0.0, 0.0])
        index = min(max(bisect_right(bounds, offset_m) - 1, 0), len(bounds) - 2)
        return _piece(track, index), offset_m - bounds[index]

    def features(self) -> Iterator[AnyFeature]:
        for feature in self._station.features:
            if isinstance(feature, Track) and feature.name in self._bounds:
                yield from self._pieces(feature)
            elif isinstance(feature, Turnout):
                toe, normal, reverse = (
                    tuple(map(self._end, ends)) for ends in (feature.toe, feature.normal, feature.reverse)
                )
                yield replace(feature, toe=toe, normal=normal, reverse=reverse)
            elif isinstance(feature, Joint):
                yield replace(feature, ends=tuple(map(self._end, feature.ends)))
            elif isinstance(feature, BufferStop | OpenEnd):
                yield replace(feature, end=self._end(feature.end))
            elif isinstance(feature, Lineside):
                track, offset_m = self.piece_at(feature.track, feature.offset_m)
                yield replace(feature, track=track, offset_m=round(offset_m, 2))
            elif isinstance(feature, Stretch) and feature.track in self._bounds:
                for index, (start_m, end_m) in enumerate(pairwise(self._bounds[feature.track])):
                    from_m, to_m = (
                        round(min(max(m, start_m), end_m) - start_m, 2)
                        for m in (feature.from_m, feature.to_m)
                    )
                    if from_m < to_m:
                        name, track = _piece(feature.name, index), _piece(feature.track, index)
                        yield replace(feature, name=name, track=track, from_m=from_m, to_m=to_m)
            else:
                yield feature

    def _end(self, end: str) -> str:
        track, _, side = end.rpartition(":")
        return (
            f"{_piece(track, len(self._bounds[track]) - 2)}:end"
            if side == "end" and track in self._bounds
            else end
        )

    def _pieces(self, track: Track) -> Iterator[AnyFeature]:
        station, line = self._station, self._station.lines[track.name]
        for index, (from_m, to_m) in enumerate(pairwise(self._bounds[track.name])):
            points = tuple(
                tuple(round(a, 9) for a in station.plane.to_degrees(*p)) for p in line.between(from_m, to_m)
            )
            at_start = [rise for at_m, rise in track.gradients if at_m <= from_m + 0.1][-1:]
            within = [
                (round(at_m - from_m, 2), rise)
                for at_m, rise in track.gradients
                if from_m + 0.1 < at_m < to_m
            ]
            posts, shares = track.kilometres, (from_m / line.length, to_m / line.length)
            drawn = Polyline(track.schematic) if track.schematic else None
            yield Track(
                name=_piece(track.name, index),
                points=points,
                schematic=tuple(drawn.between(*(share * drawn.length for share in shares))) if drawn else (),
                gradients=(*((0.0, rise) for rise in at_start), *within),
                kilometres=posts
                and (
                    posts[0] + (posts[1] - posts[0]) * shares[0],
                    posts[0] + (posts[1] - posts[0]) * shares[1],
                ),
            )
            if index:
                ends = (f"{_piece(track.name, index - 1)}:end", f"{_piece(track.name, index)}:start")
                yield Joint(name=ends[1], ends=ends, invented=True)


def _piece(name: str, index: int) -> str:
    return f"{name}~{index + 1}" if index else name
