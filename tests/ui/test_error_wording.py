"""What a Chinese window says of a file that cannot be used."""

import json
import re

import pytest

from app.engineering.importers.sources import Options, import_map
from app.errors import InputError
from app.station.map_file import BrokenMapError, station_from
from station_maps import TRAINING_YARD
from ui.error_wording import error_text
from ui.language import set_language

SURVEY = "line,type,lat,lon\nA,point,35.1,119.1\n"


def refusal(path):
    with pytest.raises(InputError) as raised:
        import_map(path, Options())
    return raised.value


@pytest.mark.parametrize(
    ("name", "content", "chinese"),
    [
        ("gone.osm", None, "无法读取: 文件或文件夹不存在"),
        (
            "no latitude.csv",
            "线别,类型,经度\nA,测点,119.1\n",
            "前 30 行中没有一行含有表头 线别、类型、纬度、经度；或 线别、类型、北坐标、东坐标。"
            "第 1 行只有 线别、类型、经度",
        ),
        ("yard.shp", "a,b\n1,2\n", "已损坏，或不是 .shp 文件"),
        ("cut.dxf", "0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n0\n", "不完整，请重新复制"),
        ("cut.geojson", '{"features": [1, 2', "第 1 行第 19 列: 不是 JSON: 文件不完整"),
        ("comma.geojson", '{"a": 1，"b": 2}', "第 1 行第 8 列: 不是 JSON: 此处应有英文的 ','"),
        ("empty.osm", "", "内容为空"),
        ("plan.csv", "%PDF-1.4", "是 PDF 文件；请将其源文件另存为 xlsx，或粘贴其文字"),
        (
            "line 3: is empty.csv",
            SURVEY + "A,point,north,119.2\n",
            "第 3 行: 纬度: 'north' 不是 35.1203 或 35°07′13.08″ 这样的角度",
        ),
    ],
)
def test_the_place_and_the_cause_are_translated(tmp_path, name, content, chinese):
    if content is not None:
        (tmp_path / name).write_text(content, "utf-8")
    error = refusal(tmp_path / name)
    assert error_text(error) == str(error)
    set_language("zh")
    assert error_text(error) == f"{tmp_path / name}: {chinese}"


@pytest.mark.parametrize(
    ("change", "chinese"),
    [
        ({"track": "9G"}, "信号机 D1 所指的线路 9G 不存在"),
        ({"offset_m": 9000}, "校验和不符：站场图在封版后被改动过（见 `map seal`）；信号机 D1"),
    ],
)
def test_each_fault_of_a_broken_map_is_translated(change, chinese):
    document = json.loads(TRAINING_YARD.read_text("utf-8"))
    features = (feature["properties"] for feature in document["features"])
    next(one for one in features if (one["kind"], one["name"]) == ("signal", "D1")).update(change)
    with pytest.raises(BrokenMapError) as raised:
        station_from(document, "站.geojson")
    set_language("zh")
    assert (text := error_text(raised.value)).startswith(f"站.geojson: {chinese}")
    assert not re.search("[a-z]{3}", re.sub("geojson|`map seal`", "", text))


def test_a_cause_that_is_not_known_stays_as_it_is():
    set_language("zh")
    assert error_text("a.dxf: is not a DXF drawing that can be read: bad {tag}: 7") == (
        "a.dxf: 不是可读取的 DXF 图纸: bad {tag}: 7"
    )
    assert error_text("q: " * 600) == "q: " * 600


def test_a_window_that_cannot_open_says_why_in_the_language_that_was_asked_for(cli, tmp_path):
    result = cli("maintenance", tmp_path / "gone", "--lang", "zh", "--screenshot", tmp_path)
    assert (result.exit_code, "文件或文件夹不存在" in result.stderr) == (2, True)
    assert "No such file" in cli("maintenance", tmp_path / "gone", "--screenshot", tmp_path).stderr
