"""TOML as it is typed on Windows with a Chinese keyboard."""

from pathlib import Path

import msgspec
import pytest

from app.errors import InputError
from app.files.toml_files import TomlFile
from app.simulation.scenario_files import load_scenario


class Typed(msgspec.Struct):
    name: str = ""
    folder: Path | None = None
    speed: int = 0


def typed(tmp_path, text):
    (path := tmp_path / "typed.toml").write_text(text, encoding="utf-8")
    return TomlFile(path, 1).convert(Typed)


def test_wide_spaces_are_spaces_except_between_quotes(tmp_path):
    text = '\u3000speed\u00a0= 35\u3000# “牵引”\nname = "一\u3000号 # \\"甲\\"\\n"\u3000\n'
    assert typed(tmp_path, text) == Typed('一\u3000号 # "甲"\n', speed=35)


@pytest.mark.parametrize("written", [r"'backup\new'", r'"backup\\new"', '"backup/new"'])
def test_a_path_may_have_backslashes_that_are_no_escapes(tmp_path, written):
    assert typed(tmp_path, f"folder = {written}").folder == tmp_path / "backup" / "new"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (r'folder = "D:\backup\test"', "backslash"),
        (r'folder = "C:\Users\me"', "backslash"),
        (r'folder = "D:\maps"', "backslash"),
        ('folder = "D:\\"', "backslash"),
        ("name = “DF7C”", "Chinese quotation mark “"),
        ('name = "DF7C”', "Chinese quotation mark ”"),
        ("speed ＝ 35", "full-width ＝; type a plain ="),
        ("speed = ３５", "full-width ３"),
        ("【speeds】", "full-width 【"),
        ("name = 东风", "must stand between quotes"),
        pytest.param("a." * 400_000 + "a = 1", "nested too deeply", id="deep key"),
    ],
)
def test_a_usual_slip_is_named_with_its_line(tmp_path, line, message):
    with pytest.raises(InputError, match=f"line 2: .*{message}"):
        typed(tmp_path, f"# “说明”\n{line}\n")


@pytest.mark.parametrize("written", [r"D:\backup\test.geojson", r"maps\new.geojson"])
def test_a_scenarios_map_is_not_looked_for_under_a_garbled_name(tmp_path, written):
    (path := tmp_path / "run.toml").write_text(f'map = "{written}"\n[start]\ntrack = "D3G"\noffset_m = 800')
    with pytest.raises(InputError, match=r"line 1: map: .*backslash.*with /, or between single quotes"):
        load_scenario(str(path))
