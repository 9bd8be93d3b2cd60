import json

import pytest

from app.errors import InputError
from app.station import checks, features, map_file
from app.station.features import Lie
from app.station.position import Direction, Position
from app.station.yard_state import Aspect, YardState, decode_state, encode_state, state_size
from station_maps import TRAINING_YARD
from tests.support import clause


@pytest.fixture
def document():
    return json.loads(TRAINING_YARD.read_text(encoding="utf-8"))


def feature(document, kind, name):
    return next(
        f for f in document["features"] if (f["properties"]["kind"], f["properties"]["name"]) == (kind, name)
    )


def errors(document):
    try:
        return " ".join(checks.errors(map_file.unchecked_station_from(document, "map")))
    except InputError as error:
        return str(error)


def test_the_training_yard_has_everything_to_train_on(yard):
    assert len([section for section in yard.sections.values() if (section.label or "").endswith("道")]) >= 8
    assert len(yard.turnouts) >= 16
    assert {signal.type for signal in yard.signals.values()} == {"shunting", "starter", "home"}
    for kind in ("StationLimit", "StopSign", "SpeedLimit", "CatenaryEnd", "StandingWagons", "BufferStop"):
        assert yard.all(getattr(features, kind))
    assert any(track.gradients for track in yard.tracks.values())


def test_saving_a_map_gives_the_same_file(yard):
    assert map_file.map_text(yard) == TRAINING_YARD.read_text(encoding="utf-8")


@clause("VSTR 8.2.2")
@pytest.mark.parametrize(
    "alter",
    [
        lambda d: feature(d, "signal", "D3")["properties"].update(offset_m=880),
        lambda d: feature(d, "track", "5G")["geometry"]["coordinates"][1].__setitem__(1, 35.1191),
        lambda d: d["features"].remove(feature(d, "stop_sign", "道口东行")),
        lambda d: d["shuntguard"].update(data_version="2"),
        lambda d: d["shuntguard"]["code_table"].reverse(),
        lambda d: d["shuntguard"].pop("checksum"),
    ],
)
def test_an_altered_map_is_refused(document, alter):
    alter(document)
    with pytest.raises(InputError, match="checksum does not match"):
        map_file.station_from(document, "map")


@clause("VSTR 8.2.2")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030"])
def test_saving_it_another_way_is_no_alteration(document, yard, tmp_path, encoding):
    for item in document["features"]:  # as a GIS does
        item["properties"].setdefault("frog", None)
    path = tmp_path / "map.geojson"
    path.write_text(
        json.dumps(document, indent=1, sort_keys=True, ensure_ascii=False), encoding, newline="\r\n"
    )
    assert map_file.load_map(path).checksum == yard.checksum


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"features": [', "line 1, column 15: not JSON"),
        ("[]", "is not a station map"),
        ('{"shuntguard": {"format_version": 4}}', "has format version 4; this program reads 1 to 3"),
        ('{"shuntguard": {"format_version": 1}, "features": [NaN]}', "holds NaN"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=["cut short", "not a map", "newer", "NaN", "deep"],
)
def test_what_is_not_a_map_is_refused_with_the_cause(tmp_path, text, message):
    (tmp_path / "map").write_text(text)
    with pytest.raises(InputError, match=message):
        map_file.load_map(tmp_path / "map")


@pytest.mark.parametrize(
    ("kind", "name", "changes", "message"),
    [
        ("signal", "D3", {"track": "9G"}, "signal D3 names track 9G, which does not exist"),
        ("signal", "D3", {"offset_m": 950}, "signal D3: 950 m is beyond track D3G"),
        ("signal", "D3", {"offset_m": "far"}, "(D3): Expected `float`, got `str`"),
        ("signal", "D3", {"name": "D1"}, "signal D1 is defined 2 times"),
        ("signal", "D3", {"offset_m": 0, "direction": "against"}, "signal D3 faces nowhere"),
        ("turnout", "1", {"forg": 12}, "(1): has the unknown property `forg`"),
        (
            "turnout",
            "1",
            {"toe": ["1DG.2:start"], "normal": ["1DG.1:end"]},
            "turnout 1: no wheel can turn 174°",
        ),
        ("turnout", "1", {"reverse": ["3DG.1:start"]}, "turnout 1: there is a gap of 22.6 m"),
        ("buffer_stop", "牵1", {"end": "D3G:end"}, "D3G:start is a dead end with no buffer stop"),
        ("buffer_stop", "牵1", {"end": "D3G:end"}, "buffer stop 牵1 stands where the track goes on"),
        ("speed_limit", "港线曲线", {"to_m": 100}, "its offsets must rise"),
        ("section", "5G", {"tracks": ["5G", "6G"]}, "track 6G is in 2 sections"),
    ],
)
def test_a_broken_map_is_refused_with_the_object_and_the_cause(document, kind, name, changes, message):
    feature(document, kind, name)["properties"].update(changes)
    assert message in errors(document)


def test_a_missing_joint_is_a_gap(document):
    document["features"].remove(feature(document, "joint", "J1"))
    assert "does not join it: a gap" in errors(document)


@clause("VSTR 8.4.4")
def test_a_sections_stated_length_must_agree_with_its_geometry(document):
    feature(document, "section", "5G")["properties"]["length_m"] = 950
    assert errors(document) == "section 5G is stated as 950 m long but drawn 990.0 m"


@clause("VSTR 8.4.3")
def test_a_long_curve_needs_points_along_it(document):
    del feature(document, "track", "D4G")["geometry"]["coordinates"][2:-2]
    assert "track D4G: the curve from 200 to 398 m has no points along it" in errors(document)


def test_only_rails_that_join_can_be_followed(yard):
    toe = Position("1DG.1", 30, Direction.ALONG)
    assert [place.track for place in yard.advance(toe, 20, {"1": Lie.REVERSE})] == ["1DG.3"]
    assert {place.track for place in yard.advance(toe, 20, {})} == {"1DG.2", "1DG.3"}
    assert [place.track for place in yard.advance(Position("1DG.3", 5, Direction.ALONG), -10, {})] == [
        "1DG.1"
    ]


def test_a_state_goes_through_the_code_table_and_zeros_are_restrictive(yard):
    nothing = decode_state(yard, bytes(state_size(yard)))
    assert (set(nothing.aspects.values()), nothing.lies) == ({Aspect.BLUE, Aspect.RED}, {})
    assert nothing.occupied == yard.sections.keys()
    state = YardState(
        {**nothing.aspects, "D3": Aspect.WHITE},
        {"1": Lie.REVERSE},
        *map(frozenset, (["5G"], ["3DG"], ["6G"], ["1"], ["3"])),
    )
    assert decode_state(yard, encode_state(yard, state)) == state


def test_bits_that_contradict_each_other_are_restrictive(yard):
    everything = decode_state(yard, b"\xff" * state_size(yard))
    assert (Aspect.WHITE in everything.aspects.values(), everything.lies) == (False, {})
