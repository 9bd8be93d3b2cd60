"""Reads OpenStreetMap's own forms: XML, PBF and the JSON of Overpass."""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence, Set
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
import osmium

from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.imported import Box
from app.engineering.importers.railways import Node
from app.engineering.importers.tagged_lines import Source
from app.engineering.importers.tags import Tags
from app.errors import InputError
from app.station.features import Point

LARGEST_FILTERED_ID = 1 << 35
WORTH_FILTERING = 3 << 20  # bytes. A filter of real ids takes seconds to build.
DELETED = "objects that were deleted in an editor"

_START_TAG = re.compile(rb"<(node|way)\s([^<>]*+)>")
_DELETE = re.compile(rb"""(?<!\S)action\s*=\s*["']delete""")
_ID = re.compile(rb"""(?<!\S)id\s*=\s*["'](-?\d+)""")
_REMARK = re.compile(rb"<remark>([^<]*)")


class _Way(NamedTuple):
    keys: Sequence[Hashable]  # a node that comes with no id is known by its place
    tags: Tags


class _Corner(msgspec.Struct):
    lat: float
    lon: float


class _Element(msgspec.Struct):
    type: str
    id: int
    lat: float | None = None
    lon: float | None = None
    nodes: list[int] = []
    geometry: list[_Corner | None] = []
    tags: dict[str, str] = {}


class _Answer(msgspec.Struct):
    elements: list[_Element]
    remark: str = ""


def read_osm(path: Path, data: bytes, file_format: str, box: Box | None) -> Source:
    source, deleted = Source(str(path)), _deleted_in(data) if file_format == "osm" else set()
    if file_format == "osm" and (remark := _REMARK.search(data)):
        _must_be_whole(remark[1].decode(errors="replace"), source)
    ways: dict[str, _Way] = {}
    places: dict[Hashable, Point] = {}
    others: dict[str, Hashable] = {}  # a node of each other way that the report lists
    try:
        # Two passes, since Overpass writes the ways before their nodes.
        of_railways = osmium.filter.KeyFilter("railway")
        of_railways.enable_for(osmium.osm.NODE)
        for item in osmium.FileProcessor(osmium.io.FileBuffer(data, file_format)).with_filter(of_railways):
            own_id = f"{item.type_str()}{item.id}"
            if own_id in deleted or (isinstance(item, osmium.osm.OSMObject) and item.deleted):
                source.passed_over.leave(DELETED, own_id)
            elif isinstance(item, osmium.osm.Node) and item.location.valid():
                _mark(source, item.id, (item.lon, item.lat), dict(item.tags), box)
            elif isinstance(item, osmium.osm.Way) and source.wants(tags := dict(item.tags), own_id, True):
                ways[own_id] = _Way(_keys_of(item, places), tags)
            elif isinstance(item, osmium.osm.Way) and source.passed_over.lists(own_id) and len(item.nodes):
                others[own_id] = _keys_of(item, places)[len(item.nodes) // 2]
            elif isinstance(item, osmium.osm.Relation):
                source.passed_over.leave("relations", own_id)
        of_rails = {key for way in ways.values() for key in way.keys}
        for node in _nodes_among({*of_rails, *others.values()}, data, file_format):
            if f"n{node.id}" not in deleted:
                places[node.id] = node.lon, node.lat
                if node.id in of_rails and node.tags and "railway" not in node.tags:
                    source.pass_by(dict(node.tags), f"n{node.id}", places[node.id])
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise InputError(f"{path}: is not OpenStreetMap data that can be read: {error}") from error
    source.places |= {own_id: places[key] for own_id, key in others.items() if key in places}
    return _with_ways(source, ways, places, box)


def _nodes_among(keys: Set[Hashable], data: bytes, file_format: str) -> Iterator[osmium.osm.Node]:
    """And perhaps all others: editors give new nodes negative ids, and the filter grows with the largest."""
    wanted = {key for key in keys if isinstance(key, int) and key}
    nodes = osmium.FileProcessor(osmium.io.FileBuffer(data, file_format), osmium.osm.NODE)
    if len(data) > WORTH_FILTERING and all(0 < key < LARGEST_FILTERED_ID for key in wanted):
        nodes = nodes.with_filter(osmium.filter.IdFilter(wanted))
    return (node for node in nodes if isinstance(node, osmium.osm.Node) and node.location.valid())


def read_overpass_json(document: Any, name: str, box: Box | None) -> Source:
    source, degrees = Source(name), Coordinates().to_degrees
    ways: dict[str, _Way] = {}
    places: dict[Hashable, Point] = {}
    others: dict[str, Hashable] = {}
    try:
        answer = msgspec.convert(document, _Answer)
        _must_be_whole(answer.remark, source)
        for item in answer.elements:
            own_id = f"{item.type[:1]}{item.id}"
            if item.type == "node" and item.lon is not None and item.lat is not None:
                places[item.id] = degrees(item.lon, item.lat)
                if "railway" in item.tags:
                    _mark(source, item.id, places[item.id], item.tags, box)
                else:
                    source.pass_by(item.tags, own_id, places[item.id])
            elif item.type != "way":
                source.passed_over.leave("relations and other elements", own_id)
            elif (is_rail := source.wants(item.tags, own_id, True)) or source.passed_over.lists(own_id):
                given = [degrees(corner.lon, corner.lat) if corner else None for corner in item.geometry]
                keys = _keys(item.nodes or [0] * len(given), given, places)
                if is_rail:
                    ways[own_id] = _Way(keys, item.tags)
                elif keys:
                    others[own_id] = keys[len(keys) // 2]
    except InputError:
        raise
    except (msgspec.ValidationError, ValueError) as error:
        raise InputError(f"{name}: is not Overpass JSON that can be read: {error}") from error
    source.places |= {own_id: places[key] for own_id, key in others.items() if key in places}
    return _with_ways(source, ways, places, box)


def _must_be_whole(remark: str, source: Source) -> None:
    """A query that runs out of time or memory still gives a file, with a part of the answer."""
    if "error" in remark:
        raise InputError(f"{source.name}: is not whole, and must be fetched again: {remark.strip()[:200]}")


def _deleted_in(xml: bytes) -> set[str]:
    """JOSM keeps them in its file until they are uploaded, under an attribute that osmium does not read."""
    return {
        (tag[1][:1] + number[1]).decode()
        for tag in (_START_TAG.finditer(xml) if b"delete" in xml else ())
        if _DELETE.search(tag[2]) and (number := _ID.search(tag[2]))
    }


def _mark(source: Source, key: int, point: Point, tags: Tags, box: Box | None) -> None:
    # Of a point outside the box, only its kind is of interest.
    tags = {"railway": tags["railway"]} if box and not box.holds(*point) else tags
    source.mark(key, point, tags, f"n{key}")


def _keys_of(way: osmium.osm.Way, places: dict[Hashable, Point]) -> list[Hashable]:
    given = [(node.lon, node.lat) if node.location.valid() else None for node in way.nodes]
    return _keys([node.ref for node in way.nodes], given, places)


def _keys(ids: Sequence[int], given: Sequence[Point | None], places: dict[Hashable, Point]) -> list[Hashable]:
    """After `out geom`, a way carries the places of its nodes."""
    keys: list[Hashable] = list(ids)
    for at, point in enumerate(given[: len(keys)]):
        if point:
            keys[at] = keys[at] or point
            places[keys[at]] = point
    return keys


def _with_ways(
    source: Source, ways: Mapping[str, _Way], places: Mapping[Hashable, Point], box: Box | None
) -> Source:
    if ways and not any(key in places for way in ways.values() for key in way.keys):
        raise InputError(
            f"{source.name}: has ways without their nodes; in Overpass, end the query with `out geom;`"
        )
    for key, node in list(source.marked.items()):
        if node.point in places:  # the ways name no nodes
            source.marked[node.point] = source.marked.pop(key)._replace(key=node.point)
    for name, (keys, tags) in ways.items():
        runs = [list(run) for known, run in groupby(keys, places.__contains__) if known]
        source.passed_over.leave(
            "nodes that these ways name are deleted or not in the file", name, len(keys) - sum(map(len, runs))
        )
        for number, run in enumerate(runs):
            source.add(name + "+" * number, [Node(key, places[key]) for key in run], tags, box)
    return source
