"""Reads KML and GPX. Both are always in WGS 84 degrees, and their heights are too rough for gradients."""

import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from app.engineering.importers.shapes import Shape, Shapes
from app.errors import InputError
from app.files.xml_files import parse_xml

ROOTS = ("kml", "gpx")


def read_kml_or_gpx(texts: Mapping[str, str], source: str) -> Shapes:
    """A KMZ may hold several files. `texts` are by the place to name in a message."""
    shapes = Shapes(source, "EPSG:4326", has_heights=False)
    for place, text in texts.items():
        root = parse_xml(text, place)
        try:
            for shape in _gpx(root) if root.tag.endswith("gpx") else _kml(root, "", shapes):
                shapes.add(shape)
        except (ValueError, RecursionError) as error:
            raise InputError(f"{place}: cannot be read: {error}") from error
    return shapes


def _kml(folder: Element, layer: str, shapes: Shapes) -> Iterator[Shape]:
    layer = _text(folder, "name") or layer
    for number, child in enumerate(folder, 1):
        if child.tag.endswith(("Document", "Folder")):
            yield from _kml(child, layer, shapes)
        elif child.tag.endswith("Placemark"):
            data = {each.get("name", ""): _text(each, "value") for each in child.iterfind(".//{*}Data")}
            data |= {each.get("name", ""): each.text or "" for each in child.iterfind(".//{*}SimpleData")}
            name = _text(child, "name")
            place = f"placemark {name or f'{layer}#{number}'}"
            parts = [*child.iterfind(".//{*}LineString"), *child.iterfind(".//{*}Point")]
            shapes.passed_over.leave("placemarks that are neither lines nor points", place, not parts)
            for part in parts:
                tuples = re.sub(r"\s*,\s*", ",", _text(part, "coordinates")).split()
                points = [_point(place, *each.split(",")[:2]) for each in tuples]
                yield Shape(place, layer, points, {"name": name} | data)


def _gpx(root: Element) -> Iterator[Shape]:
    for number, item in enumerate(root, 1):
        attributes = {"name": _text(item, "name"), "type": _text(item, "type") or _text(item, "sym")}
        place, segments = f"item {number} {attributes['name']}".strip(), item.findall("{*}trkseg") or [item]
        for segment in segments:
            points = (
                [item]
                if item.tag.endswith("wpt")
                else [*segment.iterfind("{*}trkpt"), *segment.iterfind("{*}rtept")]
            )
            yield Shape(
                place, "", [_point(place, p.get("lon", ""), p.get("lat", "")) for p in points], attributes
            )


def _text(element: Element, tag: str) -> str:
    return (element.findtext(f"{{*}}{tag}") or "").strip()


def _point(place: str, lon: str, lat: str = "") -> tuple[float, float]:
    try:
        return float(lon), float(lat)
    except ValueError:
        raise ValueError(f"{place}: {lon[:20]!r}, {lat[:20]!r} is not a longitude and a latitude") from None
