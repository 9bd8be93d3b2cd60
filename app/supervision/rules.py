"""Every limit of supervision. The defaults are the standards' where they give one.

See docs/reference/configuration.md.
"""

from enum import StrEnum
from typing import Annotated, TypeAlias

from msgspec import Meta, Struct

from app.supervision import faults
from app.units import TOP_SPEED_MPS, from_kmh

Speed: TypeAlias = Annotated[float, Meta(gt=0, le=TOP_SPEED_MPS)]
Distance: TypeAlias = Annotated[float, Meta(ge=0, le=1000)]
Time: TypeAlias = Annotated[float, Meta(ge=0, le=60)]
Share: TypeAlias = Annotated[float, Meta(gt=0, le=1)]


class Profile(StrEnum):
    """Whose word holds where the two standards differ."""

    CONTROL = "control"  # VSTR
    AUXILIARY = "auxiliary"  # AUX


class Group(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    pass


class Speeds(Group, frozen=True, kw_only=True):
    hauling_mps: Speed = from_kmh(40)  # VSTR 7.3.1e
    propelling_mps: Speed = from_kmh(30)
    special_load_mps: Speed = from_kmh(15)  # VSTR 7.3.1i
    ten_cars_mps: Speed = from_kmh(18)  # VSTR 7.3.1h
    five_cars_mps: Speed = from_kmh(13)
    three_cars_mps: Speed = from_kmh(8)
    coupling_mps: Speed = from_kmh(6)
    dead_end_mps: Speed = from_kmh(5)  # VSTR 7.3.2d
    approach_mps: Speed = from_kmh(5)
    past_signal_mps: Speed = from_kmh(10)
    on_sight_mps: Speed = from_kmh(15)
    humping_mps: Speed = from_kmh(18)
    creep_mps: Speed = from_kmh(3)
    walking_mps: Speed = from_kmh(5)
    hand_points_mps: Speed = from_kmh(15)


class Distances(Group, frozen=True, kw_only=True):
    safety_m: Annotated[float, Meta(ge=20, le=1000)] = 20.0  # VSTR 8.6
    buffer_stop_m: Annotated[float, Meta(ge=10, le=1000)] = 10.0  # VSTR 7.3.3
    catenary_end_m: Distance = 10.0
    turnout_safety_m: Distance = 10.0
    short_dead_end_m: Distance = 50.0
    short_safety_m: Distance = 5.0
    unlocked_safety_m: Distance = 1.0
    past_crest_m: Distance = 15.0  # the locomotive's stop point while it pushes
    ten_cars_m: Distance = 110.0  # VSTR 7.3.1, note 2
    five_cars_m: Distance = 55.0
    three_cars_m: Distance = 33.0
    coupling_m: Distance = 11.0
    unbidden_warning_m: Distance = 1.0
    unbidden_brake_m: Distance = 3.0
    horn_m: Distance = 100.0  # before a level crossing
    length_tolerance_m: Distance = 10.0  # before occupancy is taken to contradict the entered length
    longest_consist_m: Annotated[float, Meta(ge=100, le=3000)] = 750.0  # that the site shunts
    wagon_length_error_m: Annotated[float, Meta(ge=0, le=5)] = 0.57  # 换长 is rounded; a coupler has slack
    length_error_share: Annotated[float, Meta(ge=0, le=0.5)] = 0.003


class Window(Group, frozen=True, kw_only=True):
    """When an unlock is offered (允许解锁)."""

    distance_m: Distance = 60.0
    speed_mps: Annotated[float, Meta(ge=0, le=TOP_SPEED_MPS)] = from_kmh(5)


class Windows(Group, frozen=True, kw_only=True):
    approach: Window = Window()
    pass_signal_m: Distance = 60.0  # only ever at rest (VSTR 7.3.2a)
    stop_sign: Window = Window()
    station_limit: Window = Window()
    dead_end: Window = Window()
    walking_pace_m: Distance = 60.0  # only ever at rest
    lie_m: Distance = 100.0  # from a facing turnout whose lie the crew may confirm


class Margins(Group, frozen=True, kw_only=True):
    """How far apart the rungs of the ladder are: in speed over a limit, and in time before the service brake."""

    warning_mps: Speed = from_kmh(0.2)
    traction_cut_mps: Speed = from_kmh(0.4)
    service_mps: Speed = from_kmh(0.6)
    emergency_mps: Speed = from_kmh(3)
    permitted_s: Time = 6.0
    warning_s: Time = 4.0
    traction_cut_s: Time = 1.0


class Braking(Group, frozen=True, kw_only=True):
    force_share: Share = 0.85  # of the entered braking that is relied on
    resistance_share: Share = 0.7
    reaction_s: Time = 0.5  # from a reading to the brake valve
    traction_lag_s: Time = 0.8  # from a cut to no effort
    first_bite_s: Time = 3.0  # until the brake outweighs a gradient
    pipe_fall_s: Annotated[float, Meta(ge=0.5, le=10)] = 1.5  # by 110 kPa, for a light engine
    pipe_fall_per_wagon_s: Annotated[float, Meta(ge=0.05, le=2)] = 0.25


class Times(Group, frozen=True, kw_only=True):
    acknowledge_s: Time = faults.ACKNOWLEDGE_S
    ground_link_s: Time = faults.GROUND_LINK.silence_s
    lamp_link_s: Time = faults.LAMP.silence_s
    lamp_reaction_s: Time = 3.0
    on_sight_reaction_s: Time = 10.0
    ambiguity_s: Time = 30.0  # how long the track may be in doubt before the mode degrades


class Rules(Group, frozen=True, kw_only=True):
    profile: Profile = Profile.CONTROL
    speeds: Speeds = Speeds()
    distances: Distances = Distances()
    unlocks: Windows = Windows()
    margins: Margins = Margins()
    braking: Braking = Braking()
    times: Times = Times()

    def __post_init__(self) -> None:
        m = self.margins
        if not (m.warning_mps <= m.traction_cut_mps <= m.service_mps <= m.emergency_mps):
            raise ValueError("the speed margins must rise from warning to emergency")
        if not (m.permitted_s >= m.warning_s >= m.traction_cut_s):
            raise ValueError("the time margins must fall from permitted to traction cut")

    def coupling_steps(self) -> tuple[tuple[float, float], ...]:
        """The distance from standing wagons at which each speed applies (VSTR 7.3.1h)."""
        return (
            (self.distances.ten_cars_m, self.speeds.ten_cars_mps),
            (self.distances.five_cars_m, self.speeds.five_cars_mps),
            (self.distances.three_cars_m, self.speeds.three_cars_mps),
            (self.distances.coupling_m, self.speeds.coupling_mps),
        )
