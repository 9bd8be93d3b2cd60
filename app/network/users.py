"""Users' roles, and the rules for their names and passwords. The ground and the centre share them."""

from enum import StrEnum, auto

from app.files.tables import tidy

TRAINEE = "学员"  # the user of an exercise's office


class Role(StrEnum):
    OPERATOR = auto()
    MAINTAINER = auto()
    ADMINISTRATOR = auto()


PASSWORD_LENGTHS, LONGEST_NAME = (8, 128), 32


def key_of(name: str) -> str:
    return tidy(name).casefold()
