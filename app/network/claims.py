"""What the ground hosts, and those who hear them, say about which is master (VSTR 8.1.1.4)."""

from msgspec import Struct


class Claim(Struct, frozen=True, array_like=True):
    master: bool = False
    term: int = 0  # a standby gives the highest that it knows
    fit: bool = False  # it has the yard's state


class Witness(Struct, frozen=True, array_like=True):
    """What a locomotive or a terminal sees, which settles things when the hosts cannot hear each other."""

    term: int = 0
    served: bool = False  # the master of that term is being heard
