"""Targets for station maps, and for the sources that they are imported from."""

import json

from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.sources import Options, import_map
from app.files.json_files import parse_json, read_json
from app.station import checks, map_file
from tests.fuzz.target import as_file
from tests.support import ROOT

GAUSS_KRUEGER = Coordinates("EPSG:4548")
PLACES = {1: (117.0, 39.0), 2: (117.002, 39.0), 3: (117.004, 39.0), 4: (117.004, 39.0002), 5: (117.006, 39.0)}
WAYS = {1: (1, 2, 3, 5), 2: (2, 4)}
MARKS = {2: "switch", 4: "buffer_stop"}


def survey_samples():
    plane = "line,type,name,x,y,section\n1,open end,A,4318000,500000,1G\n1,buffer stop,B,4318000,500300,\n"
    angles = "line;type;name;lat;lon\n1;open end;A;39°00′00″N;117 0 0\n;buffer stop;B;39,0;117°00.2′\n"
    return [(ROOT / "station_maps/survey_example.csv").read_bytes(), plane.encode(), angles.encode("utf-16")]


def osm_samples():
    lines = ['<?xml version="1.0"?>', '<osm version="0.6">']
    for key, (lon, lat) in PLACES.items():
        tags = f'<tag k="railway" v="{MARKS[key]}"/><tag k="ref" v="{key}"/>' if key in MARKS else ""
        lines.append(f'<node id="{key}" lat="{lat}" lon="{lon}">{tags}</node>')
    for number, keys in WAYS.items():
        lines += [f'<way id="{number}">', *(f'<nd ref="{key}"/>' for key in keys)]
        lines.append('<tag k="railway" v="rail"/><tag k="maxspeed" v="25"/></way>')
    elements = [{"type": "node", "id": key, "lon": lon, "lat": lat} for key, (lon, lat) in PLACES.items()]
    elements[0]["tags"] = {"railway": "derail"}
    tags = {"railway": "rail", "maxspeed:forward": "10 mph;15 @ (wet)"}
    elements += ({"type": "way", "id": number, "nodes": keys, "tags": tags} for number, keys in WAYS.items())
    return ["\n".join([*lines, "</osm>"]).encode(), json.dumps({"elements": elements}).encode()]


def geojson_samples():
    def feature(kind, coordinates, **properties):
        return json.dumps({"properties": properties, "geometry": {"type": kind, "coordinates": coordinates}})

    def line(keys, **properties):
        return feature("LineString", [PLACES[key] for key in keys], **properties)

    def relation(a, b, end_of_a, navigability):
        ends = {"netelementA": a, "netelementB": b, "positionOnA": end_of_a, "positionOnB": 0}
        return feature("Point", PLACES[2], type="netrelation", navigability=navigability, **ends)

    railways = [line(keys, id=f"way/{n}", railway="rail", maxspeed="25") for n, keys in WAYS.items()]
    railways += (feature("Point", PLACES[key], tags={"railway": mark}) for key, mark in MARKS.items())
    network = [line((1, 2), id="a"), line((2, 3), id="b"), line((2, 4), id="c")]
    network += (relation("a", "b", 1, "both"), relation("a", "c", 1, "AB"), relation("b", "c", 0, "none"))
    return [('{"features": [\n' + ",\n".join(features) + "\n]}").encode() for features in (railways, network)]


def check_import(data):
    options = Options(GAUSS_KRUEGER if b",x," in data else None, training_signals=data.startswith(b"<"))
    station, _ = import_map(as_file(data), options)
    return is_sound(station)


def map_samples():
    stored = [(ROOT / f"tests/formats/v{n}/map.geojson").read_bytes() for n in (1, 2, 3)]
    # Only a track's geometry is read.
    documents = [json.loads(data) for data in stored]
    for feature in (feature for document in documents for feature in document["features"]):
        del feature["type"]
        if feature["properties"]["kind"] != "track":
            del feature["geometry"]
    texts = (json.dumps(document, ensure_ascii=False, separators=(",", ":")) for document in documents)
    return [text.replace('{"properties"', '\n{"properties"').encode() for text in texts]


def check_map(data):
    """Whatever its checksum, as `map check` and `map seal` read it."""
    path = as_file(data)
    return is_sound(map_file.unchecked_station_from(read_json(path, map_file.LIMIT_MB), str(path)))


def is_sound(station):
    """A map with no errors is written, and read back as the same map."""
    checks.warnings(station)
    if checks.errors(station):
        return False
    document = parse_json(map_file.map_text(station).encode().decode(), "the copy")
    assert map_file.unchecked_station_from(document, "the copy").checksum == station.checksum
    return True
