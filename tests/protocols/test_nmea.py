import json
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.protocols import nmea
from app.protocols.fix import Fix, Quality
from app.protocols.nmea import sentence
from tests.support import real_data

LOGS = [
    "beidou-bd",
    "beidou-gb",
    "nmea-rtk",
    "skytraq-dgps",
    "st-teseo-liv4f",
    "ublox-zed-f9r",
    "unicore-um621",
]


def read(*chunks):
    reader = nmea.Reader()
    return [fix for chunk in chunks for fix in reader.feed(chunk)] + reader.finish()


def gga(clock, lat="3507.2", quality=4):
    return sentence(f"GBGGA,{clock},{lat},N,11919.2,E,{quality},20,0.7,5.0,M,,M,,")


def rmc(clock, day):
    return sentence(f"GNRMC,{clock},A,3507.2,N,11919.2,E,1.0,,{day},,,R")


@pytest.mark.parametrize("name", LOGS)
def test_positions_are_gpsds(name):
    lines = map(json.loads, real_data(f"nmea/{name}.expected.jsonl").read_text().splitlines())
    expected = [line for line in lines if "lat" in line]
    fixes = read(real_data(f"nmea/{name}.log").read_bytes())
    by_time = {fix.time_text: fix for fix in fixes}
    # gpsd gives the first epoch of a log no time, or passes over it.
    assert by_time.keys() - {line.get("time") for line in expected} <= {fixes[0].time_text}
    for line in expected:
        fix = by_time[line["time"]] if "time" in line else fixes[0]
        assert (fix.lat, fix.lon) == pytest.approx((line["lat"], line["lon"]), abs=1e-7)
    assert len(by_time) == len(fixes)


@pytest.mark.parametrize("name", [*LOGS, "um981"])
@settings(max_examples=4)
@given(size=st.integers(1, 700))
def test_how_the_bytes_are_cut_into_reads_changes_nothing(name, size):
    data = real_data(f"nmea/{name}.log").read_bytes()[:25_000]
    assert read(*(data[at : at + size] for at in range(0, len(data), size))) == read(data)


def test_a_longitude_that_is_both_negative_and_west_is_west():
    (fix,) = read(sentence("GNGLL,5327.0,N,-0214.4,W,130058.00,A,A"))
    assert fix.lon == pytest.approx(-2.24)


def test_a_bad_checksum_or_an_invalid_fix_gives_nothing():
    assert (
        read(gga("010203").replace(b"3507", b"3508"), gga("010204", quality=0), gga("010205", lat="9107.0"))
        == []
    )


def test_the_day_turns_at_utc_midnight_without_waiting_for_a_date():
    fixes = read(rmc("235959.80", "311226"), gga("235959.80"), gga("000000.00"), gga("000000.20"))
    assert [fix.time_text for fix in fixes] == [
        "2026-12-31T23:59:59.800Z",
        "2027-01-01T00:00:00.000Z",
        "2027-01-01T00:00:00.200Z",
    ]


def test_an_epoch_is_given_as_soon_as_its_usual_sentences_have_come():
    reader = nmea.Reader()
    reader.feed(gga("010203") + rmc("010203", "010326") + gga("010204"))
    assert [fix.second for fix in reader.feed(rmc("010204", "010326"))] == [3724]


@given(st.floats(-89, 89), st.floats(-179, 179), st.integers(0, 863_999), st.sampled_from(list(Quality)[1:]))
def test_what_is_encoded_is_read_back(lat, lon, tenths, quality):
    fix = Fix(day=date(2026, 3, 1), second=tenths / 10, lat=lat, lon=lon, quality=quality, sigma_m=0.02)
    (back,) = read(nmea.encode(fix))
    assert (back.lat, back.lon, back.second, back.quality) == pytest.approx(
        (lat, lon, tenths / 10, quality), abs=1e-9
    )


@given(st.lists(st.binary(max_size=400) | st.just(b"$GNGGA," + b"1" * 300), max_size=6))
def test_noise_hides_no_sentence_and_the_buffer_stays_small(noise):
    reader = nmea.Reader()
    for chunk in noise:
        reader.feed(chunk)
        assert reader.held <= nmea.MAX_SENTENCE
    assert len(reader.feed(gga("010203")) + reader.finish()) == 1


FIELDS = st.sampled_from(
    ["", "A", "N", "E", "4", "-1", "nan", "1e400", "120000", "3507.2", "999999", "9999", "310226"]
)


@given(st.sampled_from(["GGA", "RMC", "GNS", "GLL", "GST", "ZDA"]), st.lists(FIELDS, max_size=14))
def test_nonsense_under_a_good_checksum_gives_no_impossible_fix(kind, fields):
    for fix in read(sentence(",".join([f"GN{kind}", "120000", *fields])), gga("120000")):
        assert abs(fix.lat) <= 90
        assert fix.time_text.endswith("12:00:00.000Z")


def long_epoch(second):
    """As a u-blox receiver sends it: the place first, and GST after 1,700 bytes about the satellites."""
    fix = Fix(day=None, second=second, lat=35, lon=119, quality=Quality.RTK_FIXED, speed_mps=3, sigma_m=0.5)
    place, speed, errors = nmea.encode(fix).splitlines(keepends=True)
    return speed + place, sentence("GPGSV,3,1,12,02,40,100,45,05,40,100,45,07,40,100,45,1") * 30 + errors


def test_a_fix_does_not_wait_for_a_late_gst_and_takes_the_last_one():
    reader = nmea.Reader()
    for second in range(4):
        reader.feed(b"".join(long_epoch(second)))
    head, rest = long_epoch(4)
    assert [(fix.second, fix.sigma_m) for fix in reader.feed(head)] == [(4, 0.5)]
    assert reader.feed(rest) + reader.finish() == []


def test_a_gst_that_comes_less_often_than_the_fixes_holds_for_10_s():
    fixes = [
        Fix(
            day=None, second=second, lat=35, lon=119, quality=Quality.RTK_FLOAT, sigma_m=None if second else 2
        )
        for second in range(13)
    ]
    assert [fix.sigma_m for fix in read(*map(nmea.encode, fixes))] == [2] * 11 + [None] * 2


def test_a_fix_is_dated_by_its_first_sentence():
    reader = nmea.Reader()
    for second in range(3):
        speed, place = long_epoch(second)[0].splitlines(keepends=True)
        fixes = reader.feed(speed, second + 0.1) + reader.feed(place, second + 0.3)
    assert (len(fixes), reader.fix_began_s) == (1, 2.1)
