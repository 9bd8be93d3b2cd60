"""Reads XML that has already been decoded."""

import re
from xml.etree import ElementTree

from app.errors import InputError

ROOT_WITHIN = 20_000  # characters
_BEFORE_THE_ROOT = re.compile(r"(?:\s|<\?.*?\?>|<!--.*?-->|<![^>]*>)*+<(?:[\w.-]+:)?([\w.-]+)", re.DOTALL)


def root_of(text: str) -> str:
    """The name of the outermost element, or nothing for other text."""
    root = _BEFORE_THE_ROOT.match(text, 0, ROOT_WITHIN)
    return root[1][:60] if root else ""


def without_declaration(text: str) -> str:
    """It names the encoding that the file had."""
    return text.partition("?>")[2] if text.lstrip().startswith("<?xml") else text


def parse_xml(text: str, source: str) -> ElementTree.Element:
    if "<!DOCTYPE" in text:
        raise InputError(f"{source}: has a DOCTYPE, which neither KML nor GPX uses")
    try:
        return ElementTree.fromstring(without_declaration(text))
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"{source}: cannot be read: {error}") from error
