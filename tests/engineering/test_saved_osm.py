"""OpenStreetMap and GeoJSON as editors, Overpass and GDAL save them."""

import bz2
import gzip
import json
import lzma

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Transformer

from app.engineering.importers.coordinates import Coordinates
from app.engineering.importers.sources import Options, import_map
from app.engineering.versions.importing import imported_into
from app.errors import InputError
from app.station import checks
from app.station.features import Derailer, OpenEnd, SpeedLimit
from app.station.geometry import LocalPlane
from station_maps import TRAINING_YARD

PLANE = LocalPlane(117.7, 39)
NODES = {1: (0, 0), 2: (100, 0), 3: (200, 0), 4: (400, 0), 5: (200, 11), 6: (400, 11)}
WAYS = {1: (1, 2, 3, 4), 2: (2, 5, 6)}
ENDS = {key: {"railway": "buffer_stop"} for key in (1, 4, 6)}


def degrees(point):
    return [round(angle, 7) for angle in PLANE.to_degrees(*point)]


def xml(nodes=NODES, ways=WAYS, node_tags=ENDS, way_tags=None, more="", nd='<nd ref="{key}"/>'):
    def tagged(tags):
        return "".join(f'<tag k="{k}" v="{v}"/>' for k, v in tags.items() if v is not None)

    def place(key):
        return 'lon="{}" lat="{}"'.format(*degrees(nodes[key]))

    shown = node_tags if "place" in nd else nodes
    lines = [f'<node id="{key}" {place(key)}>{tagged(node_tags.get(key, {}))}</node>' for key in shown]
    for number, keys in ways.items():
        tags = tagged({"railway": "rail"} | (way_tags or {}).get(number, {}))
        lines.append(
            f'<way id="{number}">{"".join(nd.format(key=k, place=place(k)) for k in keys)}{tags}</way>'
        )
    return "\n".join(['<?xml version="1.0"?><osm version="0.6">', *lines, more, "</osm>"])


def overpass_json(with_geometry):
    def place(key):
        return dict(zip(("lon", "lat"), degrees(NODES[key]), strict=True))

    elements = [
        {"type": "node", "id": key, **place(key), "tags": ENDS.get(key, {})}
        for key in (ENDS if with_geometry else NODES)
    ]
    for number, keys in WAYS.items():
        geometry = {"geometry": list(map(place, keys))} if with_geometry else {}
        elements.append({"type": "way", "id": number, "nodes": keys, "tags": {"railway": "rail"}} | geometry)
    return json.dumps({"version": 0.6, "elements": elements})


def geojson(properties=({}, {}), to=degrees, **members):
    lines = [[to(NODES[key]) for key in keys] for keys in (*WAYS.values(), (3, 5))]
    features = [
        {"type": "Feature", "properties": tags, "geometry": {"type": "LineString", "coordinates": line}}
        for tags, line in zip(properties, lines, strict=False)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features} | members)


def declaring(name, **more):
    return geojson(crs={"type": "name", "properties": {"name": f"urn:ogc:def:crs:{name}"}}, **more)


def on_the_grid(point):
    return Transformer.from_crs("EPSG:4490", "EPSG:4548", always_xy=True).transform(*degrees(point))


@pytest.fixture(scope="module")
def imported(tmp_path_factory):
    def imported(content, **options):
        path = tmp_path_factory.mktemp("source") / "yard"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        station, report = import_map(path, Options(**options))
        assert checks.errors(station) == []
        return station, report.left_out

    return imported


def of_kind(station, kind):
    return [feature for feature in station.features if isinstance(feature, kind)]


def outline(station):
    length_m = round(sum(map(station.length_m, station.tracks)))
    return len(station.turnouts), len(station.buffer_stops), len(of_kind(station, OpenEnd)), length_m


@pytest.mark.parametrize(
    "content",
    [
        xml(),
        gzip.compress(xml().encode()),
        bz2.compress(xml().encode()),
        lzma.compress(xml().encode()),
        xml(nd='<nd ref="{key}" {place}/>'),
        xml(nd="<nd {place}/>"),
        overpass_json(with_geometry=False),
        overpass_json(with_geometry=True),
    ],
    ids=range(8),
)
def test_every_form_of_one_yard_reads_alike(imported, content):
    station, left_out = imported(content)
    assert (outline(station), left_out) == ((1, 3, 0, 701), [])


@pytest.mark.parametrize(
    ("tags", "kmh"),
    [
        ({"maxspeed": "10 mph"}, 16),
        ({"maxspeed": "15 km/h"}, 15),
        ({"maxspeed": "１５公里/小时"}, 15),
        ({"maxspeed": "7,5"}, 7),
        ({"maxspeed": "25;10"}, 10),
        ({"maxspeed": "10/20 mph"}, 16),
        ({"maxspeed": "walk"}, 5),
        ({"maxspeed:forward": "10", "maxspeed:backward": "15"}, 10),
        ({"maxspeed": "60", "maxspeed:freight": "20", "maxspeed:source": "sign"}, 20),
        ({"maxspeed": "30", "maxspeed:conditional": "15 @ (Mo-Fr 06:00-08:00; Sa)"}, 15),
        ({"railway:maxspeed": "12"}, 12),
        ({"maxspeed": "80"}, None),
        ({"maxspeed": "signals"}, None),
    ],
)
def test_the_lowest_speed_of_any_spelling_and_direction_is_the_limit(imported, tags, kmh):
    station, _ = imported(xml(way_tags={2: tags}))
    assert [(each.track, each.speed_kmh) for each in of_kind(station, SpeedLimit)] == [("w2", kmh)] * bool(
        kmh
    )


@pytest.mark.parametrize(("tagged", "kmh"), [("25", 25), ("60", 30), ("35", 30)])
def test_a_switch_keeps_a_speed_below_its_frogs(imported, tagged, kmh):
    station, _ = imported(
        xml(node_tags=ENDS | {2: {"railway": "switch", "railway:maxspeed:diverging": tagged}})
    )
    assert [round(turnout.diverging_speed_mps * 3.6) for turnout in station.turnouts.values()] == [kmh]


@pytest.mark.parametrize("training_signals", [False, True])
def test_a_derailer_stands_where_its_node_is(imported, training_signals):
    tags = ENDS | {3: {"railway": "derail", "ref": "T1", "railway:derail:direction": "backward"}}
    station, left_out = imported(xml(node_tags=tags), training_signals=training_signals)
    (derailer,) = of_kind(station, Derailer)
    assert (derailer.name, derailer.direction, left_out) == ("T1", "against", [])
    assert station.point_of(derailer.position) == pytest.approx(
        station.plane.to_plane(*degrees(NODES[3])), abs=0.02
    )


@pytest.mark.parametrize("mark", ["action='delete' visible='true'", 'visible="false"'])
def test_a_deleted_way_is_left_out_and_named(imported, mark):
    station, left_out = imported(xml().replace('<way id="2"', f'<way id="2" {mark}'))
    assert (outline(station), left_out) == ((0, 2, 0, 400), ["1 objects that were deleted in an editor: w2"])


@pytest.mark.parametrize(
    ("nodes", "ways"),
    [
        ({7: (100, 0)}, {1: (1, 7, 2, 3, 4)}),
        ({7: (100, 0)}, {2: (7, 5, 6)}),
        ({7: (200.03, 0.08)}, {1: (1, 2, 3), 4: (7, 4)}),
        ({7: (200.03, 0.08)}, {1: (1, 2, 3), 3: (3, 7), 4: (7, 4)}),
        ({7: (199.9, 0.3), 8: (200.1, 0.5)}, {1: (1, 2, 3), 3: (3, 7, 8), 4: (8, 4)}),
    ],
)
def test_a_doubled_node_or_a_tiny_way_does_not_break_the_rails(imported, nodes, ways):
    switch = {7 if nodes[7] == NODES[2] else 2: {"railway": "switch"}}
    station, left_out = imported(xml(NODES | nodes, WAYS | ways, ENDS | switch))
    assert outline(station) == (1, 3, 0, 701)
    assert "1 nodes were joined to another within 1 m" in left_out[0]


def test_lines_that_cross_at_two_nodes_in_one_place_stay_apart(imported):
    nodes = NODES | {7: (100, -20), 8: NODES[3], 9: (300, 20)}
    station, _ = imported(xml(nodes, {1: WAYS[1], 2: (7, 8, 9)}, {}))
    assert list(station.tracks) == ["w1", "w2"]


def test_a_line_of_many_tiny_ways_keeps_its_length(imported):
    station, _ = imported(
        xml({n: (n * 0.4, 0) for n in range(1, 102)}, {n: (n, n + 1) for n in range(1, 101)}, {})
    )
    assert outline(station) == (0, 0, 2, pytest.approx(40, abs=1))


def test_all_else_is_named_with_its_id(imported):
    way_tags = {1: {"gauge": "1435"}, 2: {"gauge": "1435", "maxspeed": "none"}, 3: {"railway": "tram"}}
    way_tags[4] = {"railway": None, "highway": "service"}
    node_tags = ENDS | {3: {"railway": "level_crossing"}, 5: {"railway": "milestone"}}
    content = xml(
        ways=WAYS | {3: (3, 5), 4: (4, 6)}, node_tags=node_tags, way_tags=way_tags, more='<relation id="9"/>'
    )
    assert imported(content)[1] == [
        "1 level crossings, whose width and rule the source does not give: n3",
        "1 points tagged railway=milestone: n5",
        "1 relations: r9",
        "1 ways tagged highway: w4",
        "1 ways tagged railway=tram: w3",
        "tags that were not read: gauge (w1 and 1 more)",
        "tags that give no fixed speed: maxspeed=none (w2)",
    ]


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.from_regex(r"x[a-z_:]{1,8}q", fullmatch=True), st.sampled_from(["w1", "w2", "n1", "n4", "n6"]))
def test_a_stray_tag_on_anything_that_is_imported_is_named(imported, key, place):
    number, stray = int(place[1]), {key: "5"}
    tags = (
        {"way_tags": {number: stray}}
        if place[0] == "w"
        else {"node_tags": ENDS | {number: ENDS[number] | stray}}
    )
    assert any(f"{key} ({place})" in each for each in imported(xml(**tags))[1])


@pytest.mark.parametrize(
    "road", [{"highway": "service", "railway": None}, {"osm_id": "12"}, {"fclass": "tram"}, {"类型": "道路"}]
)
def test_a_road_among_the_lines_of_a_gis_is_no_track(imported, road):
    rails = {"railway": "rail", "highway": None}, {"railway": "rail", "other_tags": '"maxspeed"=>"15"'}
    station, left_out = imported(geojson((*rails, road)))
    assert (outline(station), [limit.speed_kmh for limit in of_kind(station, SpeedLimit)]) == (
        (1, 0, 3, 701),
        [15],
    )
    assert len(left_out) == 1 and left_out[0].endswith(": f3")


@pytest.mark.parametrize(
    ("content", "crs"),
    [
        (declaring("EPSG::4548", to=on_the_grid), None),
        (declaring("EPSG::4548", to=on_the_grid), "EPSG:4548"),
        (declaring("OGC:1.3:CRS84"), "EPSG:4490"),
    ],
    ids=range(3),
)
def test_a_declared_system_is_used(imported, content, crs):
    station, _ = imported(content, coordinates=crs and Coordinates(crs))
    assert station.tracks["f2"].points[0] == pytest.approx(degrees(NODES[2]), abs=1e-7)


@pytest.mark.parametrize(
    ("content", "crs", "message"),
    [
        (declaring("EPSG::4548", to=on_the_grid), "EPSG:4549", "declares .* EPSG:4548, .* --crs, EPSG:4549"),
        (declaring("EPSG::4610"), None, "declares EPSG:4610: Xian 1980 .* --shift"),
        (xml(way_tags={2: {"maxspeed": "1O"}}), None, "w2: maxspeed is '1O', and not a speed"),
        (xml(more="<remark> runtime error: Query timed out </remark>"), None, "is not whole.*timed out"),
        (xml(node_tags={}, nd='<nd ref="{key}"/><!-- place -->'), None, "ways without their nodes.*out geom"),
        (gzip.compress(xml().encode())[:-30], None, "cannot be unpacked"),
        ("<osmChange></osmChange>", None, "is XML of the kind <osmChange>"),
        ('{"type": "Topology"}', None, "is TopoJSON; save it as GeoJSON"),
        (declaring("GCJ-02"), "EPSG:4326", "is a web map's system"),
        ('{"type": "Feature"}\n{"type": "Feature"}', None, "is a GeoJSON sequence"),
        (b"%PDF-1.7 \xff\xff", None, "is a PDF file"),
    ],
    ids=range(11),
)
def test_what_would_change_a_limit_or_a_place_is_refused(imported, content, crs, message):
    with pytest.raises(InputError, match=message):
        imported(content, coordinates=crs and Coordinates(crs))


def test_an_invented_section_does_not_take_a_real_roads_name(imported):
    station, _ = imported(xml(way_tags={2: {"railway:track_ref": "1W"}}), training_signals=True)
    assert station.sections["1WG"].label == "1W道"


def test_a_line_drawn_over_another_gives_it_its_limit(imported):
    station, left_out = imported(
        xml(ways=WAYS | {3: (2, 3)}, way_tags={1: {"maxspeed": "30"}, 3: {"maxspeed": "5"}})
    )
    limits = {limit.track: limit.speed_kmh for limit in of_kind(station, SpeedLimit)}
    assert (limits, left_out) == ({"w1.1": 30, "w1.2": 5, "w1.3": 30}, ["1 pieces of line drawn twice: w3"])


def test_a_speed_or_a_gate_at_a_plain_node_is_named(imported):
    assert imported(xml(node_tags=ENDS | {3: {"maxspeed": "5", "barrier": "gate"}}))[1] == [
        "speeds at a point, which made no limit: maxspeed=5 (n3)",
        "tags that were not read: barrier (n3)",
    ]


@pytest.mark.parametrize(
    ("tags", "kmh"), [({"maxspeed_mph": 20}, 32), ({"限速(m/s)": 5}, 18), ({"限速(km/h)": 5.0}, 5)]
)
def test_a_unit_may_stand_in_a_propertys_name(imported, tags, kmh):
    assert [limit.speed_kmh for limit in of_kind(imported(geojson(({}, tags)))[0], SpeedLimit)] == [kmh]


def test_a_point_of_a_gis_may_be_typed_in_chinese(imported):
    document, point = json.loads(geojson()), {"type": "MultiPoint", "coordinates": [degrees(NODES[3])]}
    document["features"].append({"properties": {"类型": "脱轨器"}, "geometry": point})
    assert len(of_kind(imported(json.dumps(document))[0], Derailer)) == 1


@pytest.mark.parametrize("keeps_its_member", [True, False])
def test_a_station_map_in_another_system_is_named_and_never_taken_as_lines(tmp_path, keeps_its_member):
    document = json.loads(TRAINING_YARD.read_text(encoding="utf-8")) | {
        "crs": json.loads(declaring("EPSG::4610"))["crs"]
    }
    if not keeps_its_member:
        del document["shuntguard"]
    (path := tmp_path / "map.geojson").write_text(json.dumps(document))
    with pytest.raises(InputError, match=r"station map that was saved in .*4610; export it .* in EPSG:4326"):
        imported_into(None, None, path, Options())
