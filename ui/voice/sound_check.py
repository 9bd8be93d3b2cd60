"""The self-test's item for sound, which only the computer with the loudspeaker can test."""

import time

from app.network.self_test_report import Finding, failed, passed
from app.phrases import phrase
from app.supervision.notices import Notice
from ui.voice.speaker import Speaker, clip_path

WAIT_S = 3.0


def sound_finding(speaker: Speaker) -> Finding:
    item = phrase("Sound")
    if speaker.working:
        return passed(item, phrase("The device plays. Make sure that you heard it."))
    remedy = phrase("Connect a loudspeaker, and check the sound card and the voice clips.")
    return failed(item, phrase("Nothing could be played."), remedy)


def check_sound() -> Finding:
    speaker = Speaker()
    speaker.open()
    speaker.play([clip_path("chime", "tones"), clip_path(Notice.SOUND_TEST, "zh")])
    deadline_s = time.monotonic() + WAIT_S
    while speaker.speaking and time.monotonic() < deadline_s:
        time.sleep(0.05)
    finding = sound_finding(speaker)
    speaker.close()
    return finding
