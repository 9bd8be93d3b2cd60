import csv
import json
import os
import subprocess
import sys
import wave

import pytest
from PySide6.QtGui import QImage

from app.protocols.nmea import sentence
from station_maps import STATION_MAPS, TRAINING_YARD
from tests.support import ROOT, real_data


def program(*arguments, cwd, **environment):
    plain = {
        k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    command = [sys.executable, ROOT / "main.py", *arguments]
    return subprocess.run(
        command, cwd=cwd, env=plain | environment, capture_output=True, encoding="utf-8", timeout=300
    )


def test_curve(cli):
    arguments = ["curve", "--speed", 30, "--wagons", 20, "--wagon-mass", 80, "--json", "--braking-ratio"]
    assert json.loads(cli(*arguments, 0.18, "--gradient", -2.5).stdout)["distance_m"] == pytest.approx(
        99.8, abs=0.1
    )
    assert json.loads(cli(*arguments, 0.02, "--gradient", -20).stdout) == {"distance_m": None}


def test_simulate_records_a_run_that_verifies_and_overruns_without_protection(cli, tmp_path):
    result = json.loads(cli("simulate", "blue-signal", "--record", tmp_path, "--json").stdout)
    assert (result["overruns"], result["overspeeds"], result["interventions"]) == (0, 0, 1)
    assert min(result["simulated_s"], result["wall_s"]) > 0
    verified = program("records", "verify", tmp_path, cwd=tmp_path, PYTHONHASHSEED="7")
    assert (verified.returncode, "identical" in verified.stdout) == (0, True)
    assert json.loads(cli("simulate", "blue-signal", "--no-protection", "--json").stdout)["overruns"] > 0


def test_a_campaign_gives_the_same_result_in_any_number_of_processes(cli):
    one, two = (
        json.loads(cli("campaign", "protection", "--runs", 2, "--jobs", n, "--json").stdout) for n in (1, 2)
    )
    assert one == two
    assert {"runs", "overruns", "overspeeds", "needless_interventions", "median_stop_margin_m"} <= one.keys()


def test_an_edited_map_fails_its_check_until_it_is_sealed(cli, tmp_path):
    path = tmp_path / "站场.geojson"
    path.write_text(
        TRAINING_YARD.read_text(encoding="utf-8").replace('"speed_kmh": 15.0', '"speed_kmh": 10'), "utf-8"
    )
    result = cli("map", "check", path, "--json")
    assert (result.exit_code, "checksum" in json.loads(result.stdout)["errors"][0]) == (1, True)
    assert cli("map", "seal", path, "--data-version", "1").exit_code == 2
    assert cli("map", "seal", path, "--data-version", "2").exit_code == 0
    report = json.loads(cli("map", "check", path, "--json").stdout)
    assert (report["errors"], report["turnouts"], report["buffer_stops"], report["data_version"]) == (
        [],
        19,
        5,
        "2",
    )


def test_a_survey_is_imported_and_drawn(cli, tmp_path, qapp):
    assert cli("map", "import", STATION_MAPS / "survey_example.csv", "-o", tmp_path / "map").exit_code == 0
    for name in ("yard.png", "yard.svg"):
        assert cli("map", "render", tmp_path / "map", "-o", tmp_path / name).exit_code == 0
    assert QImage(str(tmp_path / "yard.png")).width() >= 1600
    assert ">D4<" in (tmp_path / "yard.svg").read_text(encoding="utf-8")


def test_decode(cli, tmp_path):
    lamp = bytes.fromhex("FF 10 02 01 00 00 00 00 01 00 81 4A F1 10 03")
    frame = bytes.fromhex("7D 04 11 65 BF 8A 03 00 00 B7 10 28 81 7E")
    (tmp_path / "wire").write_bytes(lamp + frame + sentence("GBGGA,010203,3507.2,N,11919.2,E,4,,,,M,,M,,"))
    decoded = {
        kind: json.loads(cli("decode", kind, tmp_path / "wire").stdout)
        for kind in ("lamp", "interlocking", "nmea")
    }
    assert (decoded["lamp"]["code"], decoded["lamp"]["name"]) == (0x81, "停车")
    assert decoded["interlocking"]["changes"] == [[0xB7, 0x10]]
    assert decoded["nmea"] == {"time": "01:02:03.000Z", "lat": 35.12, "lon": 119.32, "quality": 4}


def test_a_real_run_is_located_and_played_on_the_dmi(cli, tmp_path):
    log, network = real_data("train-runs/run_28876.csv"), real_data("train-runs/network_airport.geojson")
    assert cli("map", "import", network, "-o", tmp_path / "map").exit_code == 0
    rows = list(csv.DictReader(cli("locate", log, "--map", tmp_path / "map").stdout.splitlines()))
    assert (len(rows), list(rows[0])) == (1132, ["time", "state", "track", "offset_m", "error_m"])
    assert list(rows[9].values())[:3] == ["2022-02-25T09:32:58", "located", "88_L_3842"]
    cli(
        "cab",
        "--map",
        tmp_path / "map",
        "--gnss-log",
        log,
        "--screenshot",
        tmp_path,
        "--at",
        5,
        "--record",
        tmp_path,
    )
    assert QImage(str(tmp_path / "dmi.png")).size().toTuple() == (1024, 768)
    assert cli("records", "verify", tmp_path).exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["map", "check", "absent.geojson"], "absent.geojson: cannot be read"),
        (["map", "check", ROOT], "cannot be read"),
        (["map", "render", TRAINING_YARD, "-o", "yard.doc"], "must end in .png or .svg"),
        (["map", "render", TRAINING_YARD, "-o", "absent/yard.png"], "cannot be written"),
        (["map", "import", TRAINING_YARD, "-o", "map"], "is a station map already"),
        (["map", "import", ROOT / "Makefile", "-o", "map", "--bbox", "1,2"], "--bbox 1,2: must be west"),
        (
            ["map", "import", ROOT / "Makefile", "-o", "map", "--crs", "EPSG:0"],
            "not a known coordinate system",
        ),
        (["locate", ROOT / "Makefile", "--map", TRAINING_YARD], "Makefile: no line among"),
        (["simulate", "nothing"], "neither a file nor one of blue-signal"),
        (["train", "--scenario", "nothing", "--screenshot", "."], "neither a file nor one of"),
        (["records", "verify", "."], "holds no record"),
        (["decode", "nmea", "absent"], "absent: cannot be read"),
        (["curve", "--speed", "nan", "--braking-ratio", 1], "nan is not a number"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(cli, qapp, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    result = cli(*arguments)
    assert (result.exit_code, result.stdout, message in result.stderr) == (2, "", True)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_it_says_so_and_saves_the_demonstration(tmp_path):
    result = program(cwd=tmp_path)
    assert (result.returncode, "There is no display" in result.stderr) == (0, True)
    pictures = {path.name for path in (tmp_path / "screenshots").iterdir()}
    assert pictures == {
        f"{name}.png" for name in ("dmi-warned", "dmi-braked", "dmi", "training", "operator", "lessons")
    }
    assert "0 km/h" in result.stdout.splitlines()[2]
    assert "short of signal D7" in result.stdout.splitlines()[2]


def test_only_the_window_commands_load_qts_widgets(tmp_path):
    result = program("--help", cwd=tmp_path, PYTHONPROFILEIMPORTTIME="1")
    assert ("app.onboard.cycle.host" in result.stderr, "PySide6" in result.stderr) == (True, False)
    result = program(
        "map", "render", TRAINING_YARD, "-o", "yard.png", cwd=tmp_path, PYTHONPROFILEIMPORTTIME="1"
    )
    assert (result.returncode, "PySide6.QtGui" in result.stderr, "QtWidgets" in result.stderr) == (
        0,
        True,
        False,
    )


def test_a_voice_clip_is_saved_as_sound_and_an_unknown_one_is_refused(cli, tmp_path):
    assert cli("voice", "sound_test", "--lang", "en", "--save", tmp_path).exit_code == 0
    with wave.open(str(tmp_path / "sound_test.wav")) as sound:
        assert (sound.getnframes() > 12_000, any(sound.readframes(24_000))) == (True, True)
    assert cli("voice", "../nothing").exit_code == 2
