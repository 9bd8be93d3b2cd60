"""What the standard leaves to be agreed with each peer's maker."""

from msgspec import Struct

from app.protocols.mss.crc import Variant


class Vendor(Struct, frozen=True, kw_only=True):
    """Where a count is None, the bytes that it would divide are left with the Private ones."""

    crc: Variant = "mpeg2"
    ci_info_bytes: int | None = None  # table 15
    ci_io_bytes: int = 0
    axle_sections: int | None = None  # table 18
    axle_sensors: int = 0
    axle_devices: tuple[int, ...] = ()  # of each type
    leu_devices: int | None = None  # table 24


USUAL = Vendor()
