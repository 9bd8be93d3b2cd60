"""What two ends must agree on before either believes the other (VSTR 8.2.3, 8.2.4)."""

from typing import Literal

from msgspec import Struct

from app import __version__
from app.station.station import Station

PROTOCOL = 1


def release_of(program: str) -> list[str]:
    """The first two numbers of a program's version, which change when its rules do."""
    return program.split(".")[:2]


class Versions(Struct, frozen=True, array_like=True):
    """Heads every document. Its layout never changes, so that any two releases can name their difference."""

    program: str
    protocol: int
    data_version: str
    map_checksum: str

    @classmethod
    def of(cls, station: Station) -> "Versions":
        return cls(__version__, PROTOCOL, station.header.data_version, station.checksum)

    def mismatch(self, other: "Versions") -> Literal["protocol", "program", "map"] | None:
        if self.protocol != other.protocol:
            return "protocol"
        if self.program != other.program:
            return "program"
        return (
            None
            if (self.data_version, self.map_checksum) == (other.data_version, other.map_checksum)
            else "map"
        )

    def __str__(self) -> str:
        seal = self.map_checksum.partition(":")[2][:8]
        return f"{self.program} / {self.protocol} / {self.data_version} ({seal})"
