"""Speaks the DMI's notices (VSTR 7.2.7)."""

import time
from collections.abc import Sequence

from app.supervision.notices import Notice
from ui.language import current_language
from ui.voice.prompter import Prompter
from ui.voice.speaker import Speaker, clip_path


class Voice:
    def __init__(self, speaker: Speaker | None = None) -> None:
        self.speaker = speaker or Speaker()
        self._prompter = Prompter()
        self._testing = False

    def start(self) -> None:
        """Opens with a sound test, so that nobody works a shift without knowing that it is silent."""
        self.speaker.open()
        self.test()

    def test(self) -> None:
        self._testing = True

    def follow(self, notices: Sequence[Notice]) -> None:
        showing = [*notices, Notice.SOUND_TEST] if self._testing else notices
        if prompt := self._prompter.next(time.monotonic(), showing, self.speaker.speaking):
            self._testing &= prompt.notice is not Notice.SOUND_TEST
            tones = [clip_path(prompt.tone, "tones")] if prompt.tone else []
            self.speaker.play([*tones, clip_path(prompt.notice, current_language())])
