"""How far each sensor is trusted. docs/reference/configuration.md explains every value."""

from typing import Annotated, TypeAlias

from msgspec import Meta, Struct

Positive: TypeAlias = Annotated[float, Meta(gt=0, le=1000)]
Share: TypeAlias = Annotated[float, Meta(ge=0, le=0.5)]
Seconds: TypeAlias = Annotated[float, Meta(ge=0, le=5)]


class PositioningRules(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    # The most that a sound fix of each type is out by.
    rtk_fixed_error_m: Positive = 0.15
    rtk_float_error_m: Positive = 1.5
    differential_error_m: Positive = 3.0
    single_error_m: Positive = 10.0
    beacon_error_m: Positive = 0.5  # the second source, such as UWB
    longest_jump_s: Positive = 12.0  # fixes that stay away for longer than this have a lasting bias
    latency_s: Seconds = 0.1
    latency_error_s: Seconds = 0.03

    pulses_per_turn: Annotated[int, Meta(ge=1, le=10_000)] = 200
    unlearnt_wear: Share = 0.025
    learnt_wear: Share = 0.004
    creep: Share = 0.015  # wheels that pull or brake always slip a little
    slip_speed_mps: Positive = 1.5
    aided_slip_speed_mps: Positive = 0.4  # what is left of it while the satellites measure the speed

    placing_error_m: Positive = 5.0
    max_error_m: Positive = 20.0
    satellite_timeout_s: Positive = 2.0
