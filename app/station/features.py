"""What a map holds. Each class is one `kind` of GeoJSON feature, and its fields are the properties."""

from enum import StrEnum
from functools import lru_cache
from typing import Annotated, Literal, TypeAlias

from msgspec import Meta, Struct

from app.station.position import Direction, Leg, Position
from app.units import from_kmh

Name: TypeAlias = Annotated[str, Meta(min_length=1, max_length=80)]
Metres: TypeAlias = Annotated[float, Meta(ge=0, le=1e6)]
SpeedKmh: TypeAlias = Annotated[float, Meta(gt=0, le=400)]
Permille: TypeAlias = Annotated[float, Meta(ge=-100, le=100)]
TrackEnd: TypeAlias = Annotated[str, Meta(pattern=r"^.+:(start|end)$")]
TrackEnds: TypeAlias = Annotated[tuple[TrackEnd, ...], Meta(min_length=1, max_length=8)]
Point: TypeAlias = tuple[float, float]

ROW = 45.0  # how far apart a schematic draws parallel tracks
DIVERGING_SPEED_KMH = {9: 30.0, 12: 45.0}
SHARP_TURNOUT_SPEED_KMH = 15.0
BLADES_M_PER_FROG = 11 / 9  # the blades of a No. 9 turnout begin about 11 m before its centre


@lru_cache(maxsize=1 << 16)
def leg_towards(end: str) -> Leg:
    """The leg that runs out of its track through `end`, which is written `track:start` or `track:end`."""
    track, _, side = end.rpartition(":")
    return Leg(track, Direction.ALONG if side == "end" else Direction.AGAINST)


def end_of(leg: Leg) -> str:
    return f"{leg.track}:{'end' if leg.direction is Direction.ALONG else 'start'}"


class Lie(StrEnum):
    NORMAL = "normal"  # 定位
    REVERSE = "reverse"  # 反位


class Feature(Struct, frozen=True, kw_only=True, tag_field="kind", omit_defaults=True):
    name: Name
    invented: bool = False  # made up for training: it does not stand in the real yard


class Track(Feature, frozen=True, kw_only=True, tag="track"):
    """One unbranched piece of line, from a joint, turnout or end to the next."""

    points: tuple[tuple[float, ...], ...]  # longitude, latitude and perhaps height
    schematic: tuple[Point, ...] = ()
    gradients: tuple[tuple[Metres, Permille], ...] = ()  # from this offset on; uphill along the track is +
    kilometres: tuple[float, float] | None = None  # the line's kilometre posts at its start and its end


class Joint(Feature, frozen=True, kw_only=True, tag="joint"):
    """Two track ends that always connect. A diamond crossing is two joints at one place."""

    ends: tuple[TrackEnd, TrackEnd]


class Turnout(Feature, frozen=True, kw_only=True, tag="turnout"):
    """One set of blades. A slip or a three-way is two turnouts that name the same track ends."""

    toe: TrackEnds
    normal: TrackEnds
    reverse: TrackEnds
    frog: Annotated[int, Meta(ge=3, le=65)] = 9
    length_m: Annotated[float, Meta(gt=0, le=300)] = 28.0
    speed_kmh: SpeedKmh | None = None
    hand: bool = False  # it is worked by hand, and has no indication
    blades_m: Annotated[float, Meta(ge=0, le=100)] | None = None  # from their tips to where the tracks meet
    fouling_m: Annotated[float, Meta(gt=0, le=120)] | None = None  # from there to the fouling point

    @property
    def to_the_blades_m(self) -> float:
        return BLADES_M_PER_FROG * self.frog if self.blades_m is None else self.blades_m

    @property
    def diverging_speed_mps(self) -> float:
        """The stated speed, or that of the nearest sharper frog in the table."""
        by_frog = [speed for frog, speed in DIVERGING_SPEED_KMH.items() if frog <= self.frog]
        return from_kmh(self.speed_kmh or max(by_frog, default=SHARP_TURNOUT_SPEED_KMH))


class Section(Feature, frozen=True, kw_only=True, tag="section"):
    """A track circuit."""

    tracks: Annotated[tuple[Name, ...], Meta(min_length=1)]
    length_m: Metres | None = None
    label: Name | None = None  # what staff call it, such as 5道


class HandArea(Feature, frozen=True, kw_only=True, tag="hand_area"):
    """非集中区: tracks outside the interlocking. A turnout whose toe is on one of them is worked by hand."""

    tracks: Annotated[tuple[Name, ...], Meta(min_length=1)]
    speed_kmh: SpeedKmh | None = None


class BufferStop(Feature, frozen=True, kw_only=True, tag="buffer_stop"):
    end: TrackEnd


class OpenEnd(Feature, frozen=True, kw_only=True, tag="open_end"):
    """The map ends here on purpose. It is protected as a buffer stop is, but cannot be unlocked."""

    end: TrackEnd


class Lineside(Feature, frozen=True, kw_only=True):
    """Something at one point that applies to moves in one direction."""

    track: Name
    offset_m: Metres
    direction: Literal["along", "against"]

    @property
    def position(self) -> Position:
        return Position(self.track, self.offset_m, Direction[self.direction.upper()])


class Signal(Lineside, frozen=True, kw_only=True, tag="signal"):
    """A starter also shows 月白 for shunting; a home signal never does. A hump signal is green for a push."""

    type: Literal["shunting", "starter", "home", "hump"] = "shunting"


class StopSign(Lineside, frozen=True, kw_only=True, tag="stop_sign"):
    """一度停车."""


class StationLimit(Lineside, frozen=True, kw_only=True, tag="station_limit"):
    """站界, facing moves that leave the station."""


class CatenaryEnd(Lineside, frozen=True, kw_only=True, tag="catenary_end"):
    """接触网终点, facing moves that leave the wire."""


class Derailer(Lineside, frozen=True, kw_only=True, tag="derailer"):
    """脱轨器, or a stop block that folds away. It faces the moves that it is there to stop, and bars both ways."""

    type: Literal["derailer", "stop_block"] = "derailer"


class Marker(Lineside, frozen=True, kw_only=True, tag="marker"):
    """A surveyed point that is drawn but not protected, such as 分界点 or 分区点."""


class Crest(Lineside, frozen=True, kw_only=True, tag="crest"):
    """峰顶, facing the way that wagons are pushed."""

    signal: Name  # the hump signal
    approach: Name  # the signal at the end of the push track, behind which a set-back ends
    pre_push_m: Annotated[float, Meta(ge=0, le=1000)] = 40.0  # how far short of the crest a pre-push stops


class SpottingMark(Lineside, frozen=True, kw_only=True, tag="spotting_mark"):
    """对位标, for the end of the locomotive that faces as it does."""


class Stretch(Feature, frozen=True, kw_only=True):
    track: Name
    from_m: Metres
    to_m: Metres


class SpeedLimit(Stretch, frozen=True, kw_only=True, tag="speed_limit"):
    speed_kmh: SpeedKmh
    place: Literal["weighbridge", "tippler", "shed_door"] | None = None  # what the limit is for

    @property
    def speed_mps(self) -> float:
        return from_kmh(self.speed_kmh)


class LevelCrossing(Stretch, frozen=True, kw_only=True, tag="level_crossing"):
    """道口. From either side, a move stops before it or sounds the horn."""

    rule: Literal["stop", "horn"] = "stop"

    @property
    def edges(self) -> tuple[Position, Position]:
        """Where a move in each direction reaches it."""
        return Position(self.track, self.from_m, Direction.ALONG), Position(
            self.track, self.to_m, Direction.AGAINST
        )


class StandingWagons(Stretch, frozen=True, kw_only=True, tag="standing_wagons"):
    """停留车."""

    wagons: Annotated[int, Meta(ge=1, le=200)]
    loaded: bool = False
    doubt_m: Annotated[int, Meta(ge=0, le=2000)] = 0  # they may stand this far off, as after a kick


AnyFeature: TypeAlias = (
    Track
    | Joint
    | Turnout
    | Section
    | BufferStop
    | OpenEnd
    | Signal
    | StopSign
    | StationLimit
    | CatenaryEnd
    | Marker
    | Crest
    | SpottingMark
    | SpeedLimit
    | StandingWagons
    | HandArea
    | Derailer
    | LevelCrossing
)

CodeBit: TypeAlias = tuple[Literal["signal", "turnout", "section", "derailer"], Name, Name]


class Header(Struct, frozen=True, kw_only=True, omit_defaults=True):
    name: Name
    data_version: Name
    accuracy_m: Annotated[float, Meta(gt=0, le=20)]  # how far the drawn track may lie from the real one
    credit: str = ""
    code_table: tuple[CodeBit | None, ...] = ()  # 码位表: what each bit from the interlocking means
    inverted: tuple[Annotated[int, Meta(ge=0)], ...] = ()  # the bits that are 0 while their meaning holds
    coupled: tuple[
        tuple[Name, Name], ...
    ] = ()  # 双动道岔: the second turnout of each pair shows by the first's bits
    addresses: tuple[str, ...] = ()  # of each bit on a field bus. In a frame, its place is its address.
