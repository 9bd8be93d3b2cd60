"""Sentences that are made below the windows. The command line prints them in English; a window translates them."""

from msgspec import Struct


class Phrase(Struct, frozen=True, array_like=True):
    text: str
    blanks: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.text.format(*self.blanks)


def phrase(text: str, *blanks: object) -> Phrase:
    """`make translations` collects `text`, so it must be written out in the call."""
    return Phrase(text, tuple(map(str, blanks)))
