"""One entry of a receiver's log, whatever its form."""

from typing import NamedTuple

from app.protocols.fix import Fix

IN_SATELLITE_DEGREES = "a log must be in CGCS2000 or WGS 84"


class LoggedFix(NamedTuple):
    at_s: float  # since the first fix; never goes back
    time: str  # as the log gives it
    fix: Fix
