"""The things that a move must stop before or slow down for."""

from enum import StrEnum
from typing import NamedTuple

from msgspec import Struct

from app.supervision.ladder import Level


class Kind(StrEnum):
    SIGNAL = "signal"
    STOP_SIGN = "stop_sign"
    STATION_LIMIT = "station_limit"
    DEAD_END = "dead_end"
    CATENARY_END = "catenary_end"
    TURNOUT_AGAINST = "turnout_against"
    TURNOUT_UNKNOWN = "turnout_unknown"
    HAND_POINTS = "hand_points"  # wagons beyond them may or may not be on our road
    OTHER_ROAD = "other_road"  # what would be met if a confirmed lie were wrong
    FOUL_WAGONS = "foul_wagons"
    CONSIST = "consist"  # another locomotive's, on our way
    FOUL_CONSIST = "foul_consist"
    UNHEARD_CONSIST = "unheard_consist"  # wherever it could have reached
    RELEASED = "released"  # a section that is no longer locked for a move that has turned back
    DERAILER = "derailer"
    LEVEL_CROSSING = "level_crossing"
    WORK_POINT = "work_point"  # 作业防护点, or an end of the stretch that is being worked
    PROTECTION = "protection"  # set by the duty officer
    FOLLOWING_LIMIT = "following_limit"  # the end of 跟踪出站
    MAP_EDGE = "map_edge"
    HORIZON = "horizon"  # as far as we look: a weak consist must be able to stop within it
    FALL = "fall"  # too steep for the braking that is relied on
    TURNOUT_SPEED = "turnout_speed"
    FIXED_LIMIT = "fixed_limit"
    TEMPORARY_LIMIT = "temporary_limit"
    WAGONS = "wagons"
    LAMP = "lamp"
    SHUNTING = "shunting"  # hauling, propelling or a special load
    LOOSE_WAGONS = "loose_wagons"  # kicked or parted, and perhaps just ahead
    HOOK_NOTE = "hook_note"
    UNLOCKED = "unlocked"
    ON_SIGHT = "on_sight"
    CREST = "crest"  # for the locomotive itself
    HUMP = "hump"  # its limit, and its signal once passed


OF_CONSISTS = (Kind.CONSIST, Kind.FOUL_CONSIST, Kind.UNHEARD_CONSIST)
RAIL_ENDS = (Kind.DEAD_END, Kind.MAP_EDGE, Kind.HORIZON)


class Stop(Struct, frozen=True):
    """Something that the leading end must not pass, `at_m` along the way ahead."""

    at_m: float
    kind: Kind
    name: str
    safety_m: float  # from the stop point to the protected point (VSTR 8.6)
    short_m: float = 0.0  # from the protected point to the thing itself (VSTR 7.3.3)


class Zone(Struct, frozen=True):
    """A stretch of the way with a speed limit."""

    from_m: float
    to_m: float
    kind: Kind
    name: str
    speed_mps: float


class Descent(NamedTuple):
    """An uneven way to a target, as one even gradient and the height that the consist loses beyond that."""

    mildest: float  # ‰; a rise counts as level
    drop_m: float


class Restriction(Struct, frozen=True, kw_only=True):
    """A target as seen from the furthest that the leading end can be."""

    kind: Kind
    name: str = ""
    speed_mps: float  # zero for a stop
    distance_m: float = 0.0  # to the stop point or the start of the limit; not positive once it is in force
    safety_m: float = 0.0
    object_m: float = 0.0  # to the thing itself
    gradient: float = 0.0  # the worst between the tail and the target, in ‰
    hardest: Level = Level.EMERGENCY
    descent: Descent | None = None
