"""What a works yard adds to a map."""

import json

import pytest
from msgspec.structs import replace

from app.station.clearances import Clearances
from app.station.features import Lie, StandingWagons
from app.station.map_file import load_map, map_text
from app.station.yard_state import Aspect, YardState, decode_state, encode_state, usual_code_table
from station_maps import PORT_YARD
from tests.support import clause

PORT = load_map(PORT_YARD)


@clause("VSTR 7.3.1f")
def test_a_fouling_point_is_surveyed_or_lies_where_the_tracks_are_four_metres_apart(yard):
    assert [Clearances(yard).fouling_m(name) for name in ("11", "5")] == [37, 49]  # No. 9 and No. 12
    assert Clearances(PORT).fouling_m("101") == 38
    assert [place.track for place in Clearances(PORT).fouling_points("101")] == ["衡1", "101-103"]


def test_wagons_are_foul_between_a_turnouts_centre_and_its_fouling_point_even_beyond_the_next_turnout():
    def fouled(track, from_m):
        cut = StandingWagons(name="cut", track=track, from_m=from_m, to_m=from_m + 14, wagons=1)
        return [each[:2] for each in Clearances(PORT).fouled_by([cut])]

    assert (fouled("码1", 30), fouled("码1", 40)) == ([("103", Lie.REVERSE)], [])
    assert (fouled("101-103", 20), fouled("联络线", 120), fouled("gone", 0)) == (
        [("101", Lie.REVERSE)],
        [],
        [],
    )


def test_a_map_is_saved_as_version_2_only_if_it_needs_to_be(yard):
    assert [json.loads(map_text(each))["shuntguard"]["format_version"] for each in (yard, PORT)] == [1, 2]
    assert PORT.hand_worked == {"101", "103", "105"}


@clause("VSTR 7.2.1")
@pytest.mark.parametrize(
    "aspect", [Aspect.YELLOW, Aspect.DOUBLE_YELLOW, Aspect.GREEN_YELLOW, Aspect.CALLING_ON]
)
def test_a_train_signals_aspects_cross_the_link_and_two_at_once_read_as_red(aspect):
    dark = YardState({}, {})
    one, other = (encode_state(PORT, replace(dark, aspects={"X": each})) for each in (aspect, Aspect.WHITE))
    both = bytes(a | b for a, b in zip(one, other, strict=True))
    assert [decode_state(PORT, block).aspects["X"] for block in (one, both)] == [aspect, Aspect.RED]


def test_the_further_bits_come_after_the_usual_ones():
    usual, full = (usual_code_table(PORT.features, in_full) for in_full in (False, True))
    assert (full[: len(usual)], full[-1]) == (usual, ("derailer", "T2", "off"))
