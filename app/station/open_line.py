"""The line beyond the station limits (区间), and its kilometre posts."""

import re

from app.station.features import StationLimit
from app.station.position import Direction, Position
from app.station.station import Station


def post_text(km: float) -> str:
    kilometres, metres = divmod(round(km * 1000), 1000)
    return f"K{kilometres}+{metres:03}"


def post_from_text(text: str) -> float | None:
    """K12+345, or 12.345."""
    if post := re.fullmatch(r"[Kk]?(\d{1,5})\+(\d{1,3}(?:\.\d+)?)", text):
        return int(post[1]) + float(post[2]) / 1000
    return float(text) if re.fullmatch(r"\d{1,5}(\.\d+)?", text) else None


def post_at(station: Station, position: Position) -> float | None:
    posts = station.tracks[position.track].kilometres
    return posts and posts[0] + (posts[1] - posts[0]) * position.offset_m / station.length_m(position.track)


def places_at(station: Station, km: float) -> list[Position]:
    """On every track that has this post, facing the way that the posts rise."""
    places = []
    for name, track in station.tracks.items():
        if track.kilometres and min(track.kilometres) <= km <= max(track.kilometres) > min(track.kilometres):
            first, last = track.kilometres
            offset_m = station.length_m(name) * (km - first) / (last - first)
            places.append(Position(name, offset_m, Direction.ALONG if last > first else Direction.AGAINST))
    return places


class OpenLine:
    def __init__(self, station: Station) -> None:
        self._limits = {limit.track: limit.position for limit in station.all(StationLimit)}
        self._tracks: set[str] = set()
        walks = [onto for limit in self._limits.values() for onto, _ in station.passages(limit.leg)]
        while walks:
            leg = walks.pop()
            if leg.track not in self._tracks and leg.track not in self._limits:
                self._tracks.add(leg.track)
                walks += [onto for onto, _ in station.passages(leg)]

    def holds(self, position: Position) -> bool:
        if limit := self._limits.get(position.track):
            return (position.offset_m - limit.offset_m) * limit.direction > 0
        return position.track in self._tracks
