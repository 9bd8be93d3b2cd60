"""Edits keep a map whole."""

import math
from contextlib import suppress
from random import Random

import pytest
from msgspec.structs import replace
from pytest import approx

from app.engineering.editing import objects, properties, reshaping, sketching, tracks
from app.engineering.editing.fixes import fixes_for
from app.engineering.editing.rebuild import EditError, Key, find, key_of, rebuilt, replaced
from app.engineering.editing.renaming import renamed
from app.station import checks, map_file
from app.station.features import Crest, Joint, Lineside, Section, StandingWagons, Stretch
from app.station.findings import Flaw
from app.station.map_file import load_map
from app.station.position import Direction, Position
from station_maps import HUMP_YARD, PORT_YARD, TRAINING_YARD

MAPS = [map_file.load_map(path) for path in (TRAINING_YARD, PORT_YARD, HUMP_YARD)]


def on_the_ground(station):
    """Where each object beside the line stands and faces, and the length of each stretch and section."""
    found = {
        key_of(f): (*station.point_of(f.position), *station.heading_of(f.position))
        for f in station.all(Lineside)
    }
    found |= {key_of(f): (sum(map(station.length_m, f.tracks)),) for f in station.all(Section)}
    found[Key("stretches", "")] = (sum(f.to_m - f.from_m for f in station.all(Stretch)),)
    rises = (
        abs(rise) * (to_m - from_m)
        for leg in station.legs()
        for from_m, to_m, rise in station.gradient_profile(leg)
    )
    return {
        key: approx(value, abs=0.2) for key, value in (found | {Key("rise", ""): (sum(rises) / 100,)}).items()
    }


def plain(values):
    return {key: value.expected for key, value in values.items()}


@pytest.mark.parametrize("station", MAPS, ids=["training", "port", "hump"])
def test_splitting_every_track_and_joining_it_again_keeps_what_lay_on_it(station):
    before, cut = on_the_ground(station), station
    for track in station.tracks:
        cut = tracks.split(cut, track, station.length_m(track) * 0.4)
    assert (plain(on_the_ground(cut)), checks.errors(cut)) == (before, [])
    assert sum(w.wagons for w in cut.all(StandingWagons)) == sum(
        w.wagons for w in station.all(StandingWagons)
    )
    for number, name in enumerate(
        [joint.name for joint in cut.all(Joint) if not find(station, key_of(joint))]
    ):
        joint = find(cut, Key("joint", name))
        cut = tracks.joined(cut, joint)
        assert len(cut.tracks) == 2 * len(station.tracks) - number - 1
    assert (plain(on_the_ground(cut)), checks.errors(cut)) == (before, [])


def test_two_tracks_that_run_opposite_ways_are_joined(yard):
    end = complex(*yard.lines["D26G"].points[-1])
    far = end + 200 * complex(*yard.lines["D26G"].tangent_at(1e6))
    station = objects.grouped(
        tracks.drawn(yard, [(far.real, far.imag), (end.real, end.imag)], "new"),
        Section,
        yard.section_of["D26G"],
        ["new"],
    )
    station = objects.added(
        objects.added(station, "signal", Position("new", 50, Direction.ALONG))[0],
        "buffer_stop",
        Position("new", 0, 1),
    )[0]
    station = reshaping.with_gradients(station, "new", [(0, 3), (80, -1)])
    whole = tracks.joined(station, next(joint for joint in station.all(Joint) if "new:end" in joint.ends))
    assert plain(on_the_ground(whole)) == on_the_ground(station)


@pytest.mark.parametrize("station", MAPS, ids=["training", "port", "hump"])
def test_a_rename_follows_every_reference(station):
    named = station
    for feature in station.features:
        named = renamed(named, key_of(feature), f"{feature.name}′")
    assert checks.broken_references(named.header, named.features) + checks.errors(named) == []
    assert [entry[1] for entry in named.header.code_table] == [
        f"{entry[1]}′" for entry in station.header.code_table
    ]
    assert (len(named.features), len(named.all(Crest))) == (len(station.features), len(station.all(Crest)))


def test_deleting_a_road_takes_its_signals_and_bits_and_leaves_joints_for_its_turnouts(yard):
    way = ["2G", *(yard.turnouts[name].reverse[0].partition(":")[0] for name in ("5", "6"))]
    gone = objects.removed(yard, [Key("track", track) for track in way])
    assert (yard.turnouts.keys() - gone.turnouts.keys(), yard.signals.keys() - gone.signals.keys()) == (
        {"5", "6"},
        {"S2", "X2"},
    )
    assert len(gone.header.code_table) == len(yard.header.code_table)
    assert {finding.flaw for finding in checks.error_findings(gone)} <= {Flaw.SECTION_LENGTH}


@pytest.mark.parametrize("kind", [kind for kind, made in objects.KINDS.items() if made in objects.NEW])
def test_every_kind_is_added_shown_as_text_and_deleted(kind):
    hump = MAPS[2]
    track = max((leg.track for leg in hump.buffer_stops), key=hump.length_m)
    station, key = objects.added(hump, kind, Position(track, 100, Direction.ALONG))
    feature = find(station, key)
    for each in properties.properties_of(kind)[1:]:
        station = properties.with_property(
            station, [key], each.name, properties.text_of(station, feature, each.name)
        )
    assert (find(station, key), find(objects.removed(station, [key]), key)) == (feature, None)


@pytest.mark.parametrize(
    ("key", "name", "text", "message"),
    [
        (Key("signal", "D1"), "track", "9G", "no track 9G"),
        (Key("signal", "D1"), "offset_m", "-3", "cannot have that value"),
        (Key("turnout", "1"), "frog", "9.5", "cannot have that value"),
        (Key("turnout", "1"), "toe", "IAG", "cannot have that value"),
        (Key("signal", "D1"), "offset_m", "nan", "not a number"),
    ],
)
def test_a_wrong_value_is_refused(yard, key, name, text, message):
    with pytest.raises(EditError, match=message):
        properties.with_property(yard, [key], name, text)


def test_moving_a_junction_takes_its_tracks_along_and_leaves_the_signals_where_they_stand(yard):
    track, _, side = yard.turnouts["9"].toe[0].partition(":")
    x, y = yard.point_of_end(yard.turnouts["9"].toe[0])
    moved = reshaping.with_point_moved(
        yard, track, 0 if side == "start" else len(yard.lines[track].points) - 1, (x - 2, y - 0.7)
    )
    assert Flaw.GAP not in {finding.flaw for finding in checks.error_findings(moved)}
    assert all(
        math.dist(moved.point_of(moved.signals[n].position), yard.point_of(s.position)) < 0.1
        for n, s in yard.signals.items()
    )


def broken(yard):
    signal, turnout, section = yard.signals["D15"], yard.turnouts["9"], yard.sections["5G"]
    (x, y), *rest = yard.lines["5G"].points
    stop = next(iter(yard.buffer_stops.values()))
    return {
        Flaw.GAP: reshaping.reshaped(
            yard, {"5G": tuple(reshaping.in_degrees(yard, p) for p in [(x, y + 0.8), *rest])}
        ),
        Flaw.BEYOND_ITS_TRACK: replaced(yard, signal, replace(signal, offset_m=5000)),
        Flaw.SECTION_LENGTH: replaced(yard, section, replace(section, length_m=5)),
        Flaw.IN_TWO_SECTIONS: rebuilt(yard, [*yard.features, Section(name="again", tracks=("5G",))]),
        Flaw.LOOSE_END: replaced(yard, stop),
        Flaw.NEAR_MISS: objects.removed(
            yard, [key_of(next(j for j in yard.all(Joint) if "5G:start" in j.ends))]
        ),
        Flaw.TWO_WAYS: replaced(
            yard,
            turnout,
            *(Joint(name=end, ends=(turnout.toe[0], end)) for end in turnout.normal + turnout.reverse),
        ),
        Flaw.END_GOES_ON: rebuilt(yard, [*yard.features, replace(stop, name="odd", end="5G:start")]),
    }


def test_the_first_fix_of_each_error_mends_it(yard):
    for flaw, station in broken(yard).items():
        finding = next(each for each in checks.error_findings(station) if each.flaw is flaw)
        assert checks.errors(fixes_for(station, finding)[0].apply()) == [], flaw


@pytest.mark.parametrize("seed", range(8))
def test_any_edits_leave_a_map_that_can_be_saved_and_every_fix_can_be_tried(seed):
    random, station = Random(seed), MAPS[seed % 3]
    for _ in range(40):
        track, feature = random.choice(list(station.tracks)), random.choice(station.features)
        at = Position(track, random.uniform(0, station.length_m(track)), random.choice(list(Direction)))
        (x, y), findings = (
            station.point_of(at),
            checks.error_findings(station) + checks.warning_findings(station),
        )
        fixes = fixes_for(station, random.choice(findings)) if findings else []
        edits = [
            (tracks.split, station, track, at.offset_m),
            (objects.removed, station, [key_of(feature)]),
            (objects.moved, station, feature, at),
            (tracks.drawn, station, [(x, y), (x + random.uniform(-90, 90), y + random.uniform(-40, 40))]),
            (reshaping.with_point_moved, station, track, 0, (x + 1, y + 1)),
            (sketching.with_row_moved, station, track, 0, random.uniform(-200, 200)),
            (tracks.joined, station, random.choice(station.all(Joint))),
            *((fix.apply,) for fix in fixes),
        ]
        edit, *arguments = random.choice(edits)
        with suppress(EditError):
            station = edit(*arguments)
    assert map_file.build_station(station.header, station.features, "edited").features == station.features


def test_a_signal_that_a_crest_needs_is_not_deleted_alone():
    station = load_map(HUMP_YARD)
    crest = station.all(Crest)[0]
    with pytest.raises(EditError, match=f"needs signal {crest.approach}"):
        objects.removed(station, [Key("signal", crest.approach)])
    assert (
        crest
        not in objects.removed(station, [Key("signal", crest.approach), Key("crest", crest.name)]).features
    )
