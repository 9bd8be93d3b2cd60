import runpy
import tomllib
from string import Formatter

import miniaudio
import pytest
from PySide6.QtGui import QRawFont

from app.supervision.notices import Notice
from tests.support import ROOT, clause
from ui import theme
from ui.error_wording import CAUSES_FILE
from ui.language import set_language, tr
from ui.voice.prompter import Prompter
from ui.voice.speaker import VOICE, Speaker, clip_path

pytestmark = clause("VSTR 7.2.7")

TOOL = runpy.run_path(str(ROOT / "packaging" / "translations.py"))


def test_every_text_is_translated_with_the_same_blanks_and_compiled():
    translations = TOOL["translations"]()
    assert list(translations) == TOOL["marked_texts"](), "run `make translations`"
    assert CAUSES_FILE.read_text("utf-8").splitlines() == TOOL["causes"](), "run `make translations`"
    set_language("zh")
    for english, chinese in translations.items():
        assert chinese
        assert tr(english) == chinese, "run `make translations`"
        blanks = [
            sorted(part[1:] for part in Formatter().parse(text) if part[1] is not None)
            for text in (english, chinese)
        ]
        assert blanks[0] == blanks[1]


def test_the_shipped_font_has_every_character_that_is_shown():
    files = [
        *(ROOT / "ui").rglob("*.py"),
        *(ROOT / "resources").rglob("*.t[os]*"),
        *(ROOT / "station_maps").glob("*.geojson"),
    ]
    characters = {
        character for path in files for character in path.read_text(encoding="utf-8") if ord(character) > 127
    }
    font = QRawFont.fromFont(theme.font(20))
    assert font.familyName() == "Noto Sans SC"
    assert {character for character in characters if not font.supportsCharacter(ord(character))} == set()


@pytest.mark.parametrize("folder", ["zh", "en"])
def test_every_message_has_a_clip_with_sound_in_it(folder):
    assert tomllib.loads((VOICE / "phrases.toml").read_text(encoding="utf-8"))["phrases"].keys() == set(
        Notice
    )
    for notice in Notice:
        sound = miniaudio.decode(clip_path(notice, folder).read_bytes(), nchannels=1, sample_rate=24_000)
        assert (0.3 < sound.duration < 4, max(sound.samples) > 5000) == (True, True), notice


def test_a_more_urgent_prompt_cuts_in_and_a_lesser_one_waits():
    prompter = Prompter()
    assert prompter.next(0, [Notice.SIGNAL_AHEAD], speaking=False) == (Notice.SIGNAL_AHEAD, None)
    showing = [Notice.SLOW_DOWN, Notice.SIGNAL_AHEAD, Notice.UNLOCK_OFFERED]
    assert prompter.next(0.1, showing, speaking=True) == (Notice.SLOW_DOWN, "alarm")
    assert prompter.next(0.2, showing, speaking=True) is None
    assert prompter.next(2, showing, speaking=False) == (Notice.UNLOCK_OFFERED, "chime")


def test_an_alarm_repeats_and_news_does_not():
    for notice, said in ((Notice.ROLL_AWAY, 3), (Notice.TEN_CARS, 1)):
        prompter = Prompter()
        assert sum(bool(prompter.next(now_s, [notice], speaking=False)) for now_s in range(12)) == said


def test_a_clip_is_played_to_its_end_and_a_missing_one_is_reported(qtbot):
    speaker = Speaker([miniaudio.Backend.NULL])
    speaker.open()
    speaker.play([clip_path("chime", "tones")])
    assert speaker.speaking
    qtbot.waitUntil(lambda: not speaker.speaking, timeout=20_000)
    assert speaker.working
    speaker.play([clip_path("absent", "zh")])
    assert speaker.working is False
    speaker.close()


def test_no_sound_device_is_no_crash(qtbot):
    speaker = Speaker([miniaudio.Backend.WEBAUDIO])  # no desktop has it
    speaker.open()
    qtbot.waitUntil(lambda: speaker.working is False, timeout=20_000)
    speaker.play([clip_path("alarm", "tones")])
    assert not speaker.speaking
    speaker.close()


def test_the_three_priorities_are_named_as_one_series_in_chinese():
    set_language("zh")
    assert [tr(word) for word in ("High", "Medium", "Low")] == ["一级", "二级", "三级"]
