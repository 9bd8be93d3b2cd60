"""Make the clips in resources/voice: each phrase of phrases.toml, spoken by Kokoro-82M, and two tones.

Set up once, from the top of the checkout:

    python3.11 -m venv build/assets
    build/assets/bin/pip install -r packaging/asset-requirements.txt
    cd build/assets
    bin/hf download onnx-community/Kokoro-82M-v1.0-ONNX onnx/model.onnx --local-dir .
    npm pack kokoro-js@1.2.1
    tar -xf kokoro-js-1.2.1.tgz --strip-components=1 package/voices
    cd ../..

The voices are in the package of Kokoro's maker, and the model is the export that this package uses.
Then make every clip, or add keys such as `ten_cars alarm` to make only those:

    build/assets/bin/python packaging/make_voice.py build/assets/onnx/model.onnx build/assets/voices

Each phrase is printed with its reading. Check that of a new one, and mend it in PINYIN or ENGLISH_WORDS.
"""

import argparse
import logging
import re
import tomllib
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import jieba
import miniaudio
import numpy as np
import onnx
import onnxruntime
import soundfile
from kokoro_onnx.config import DEFAULT_VOCAB
from misaki.espeak import EspeakFallback
from misaki.zh import ZHG2P
from numpy.typing import NDArray
from pypinyin import Style, lazy_pinyin

Samples = NDArray[np.float64]

CLIPS = Path(__file__).resolve().parent.parent / "resources" / "voice"
RATE_HZ = 24_000
VOICES = {"zh": "zf_xiaoxiao", "en": "af_heart"}
# Inside a sentence the Mandarin voice hurries.
SPEEDS = {"zh": 0.85, "en": 1.05}
# A call such as 十车 has no context to help the ear, so its tones get more time.
CALL_SYLLABLES = 2
CALL_SPEED = 0.72

LOUDNESS_DBFS = -16.0
CHIME_LOUDNESS_DBFS = -22.0
PEAK_DBFS = -2.0  # Vorbis overshoots a little
SILENCE_DB = -42.0  # relative to the loudest moment
PLAUSIBLE_S = (0.25, 4.0)

# The model gives each phoneme a whole number of frames, in this tensor.
FRAME_SAMPLES = 600
FRAMES_TENSOR = "/encoder/Clip_output_0"
STYLE_WIDTH = 256

# The model gives the first and last syllables of an utterance the wrong tones: 五车 comes out as wú chè.
# So Mandarin is spoken in the middle of a sentence, and cut out at two pauses that are forced on it.
CARRIER = ("请司机注意。", "，请立即确认。")
# The model fills a pause much longer than these with a stray vowel.
PAUSE_FRAMES = (8, 5)
CLAUSE_GAP_S = 0.08

# Words with a character that has several readings. Each also stays one word when the text is split.
PINYIN = {
    "一车": "yi4 che1",
    "一度": "yi2 du4",
    "一致": "yi2 zhi4",
    "不具备": "bu2 ju4 bei4",
    "不在": "bu2 zai4",
    "不对": "bu2 dui4",
    "停留车": "ting2 liu2 che1",
    "传感器": "chuan2 gan3 qi4",
    "制动力": "zhi4 dong4 li4",
    "塞门": "sai1 men2",
    "尽头线": "jin4 tou2 xian4",
    "溜逸": "liu1 yi4",
    "瞭望": "liao4 wang4",
    "空闲": "kong4 xian2",
    "警冲标": "jing3 chong1 biao1",
    "调车": "diao4 che1",
    "重新": "chong2 xin1",
}
ENGLISH_WORDS = {
    "consist": "kˈɑnsɪst",  # the noun, where eSpeak says the verb
}


def pinyin(word: str) -> list[str]:
    if word in PINYIN:
        return PINYIN[word].split()
    syllables: list[str] = lazy_pinyin(word, style=Style.TONE3, neutral_tone_with_five=True)
    # A third tone rises before another: 解锁 is jié suǒ.
    return [
        this[:-1] + "2" if this.endswith("3") and following.endswith("3") else this
        for this, following in pairwise([*syllables, ""])
    ]


def mandarin_phonemes(text: str) -> tuple[str, str]:
    """The phonemes for the model, and the pinyin for a person to check."""
    phonemes, reading = "", []
    for word in jieba.lcut(text):
        if re.fullmatch(r"[\u4e00-\u9fff]+", word):
            syllables = pinyin(word)
            reading.append("".join(syllables))
            # The model has no token for the mark on a glide.
            phonemes += " " + "".join(map(ZHG2P.py2ipa, syllables)).replace("\u032f", "")
        elif word in "，。":
            phonemes += ZHG2P.map_punctuation(word)
        else:
            raise ValueError(f"write {word!r} in Chinese characters")
    return phonemes.strip(), " ".join(reading)


def english_phonemes(text: str) -> str:
    espeak = EspeakFallback(british=False)

    def read(words: str) -> str:
        return str(espeak(SimpleNamespace(text=words))[0])

    phonemes = read(text)
    for word, right in ENGLISH_WORDS.items():
        phonemes = phonemes.replace(read(word), right)
    return phonemes


def with_timing(model: Path) -> bytes:
    """The model, changed to take a least length for each phoneme and to tell the lengths that it used."""
    network = onnx.load(model)
    graph = network.graph
    index = next((i for i, node in enumerate(graph.node) if FRAMES_TENSOR in node.output), None)
    if index is None:
        raise SystemExit(f"{model} is not the expected export of Kokoro-82M")
    graph.node[index].output[0] = "natural_frames"
    longer = onnx.helper.make_node("Max", ["natural_frames", "least_frames"], [FRAMES_TENSOR])
    graph.node.insert(index + 1, longer)
    graph.input.append(onnx.helper.make_tensor_value_info("least_frames", onnx.TensorProto.FLOAT, [1, None]))
    graph.output.append(onnx.ValueInfoProto(name=FRAMES_TENSOR))
    return bytes(network.SerializeToString())


class Speaker:
    def __init__(self, model: Path, voices: Path) -> None:
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        self._model = onnxruntime.InferenceSession(with_timing(model), options)
        self._tokens_input = self._model.get_inputs()[0].name  # exports name it differently
        self._styles = {
            language: np.fromfile(voices / f"{voice}.bin", np.float32).reshape(-1, 1, STYLE_WIDTH)
            for language, voice in VOICES.items()
        }
        jieba.setLogLevel(logging.WARNING)
        for word in PINYIN:
            jieba.add_word(word)

    def say(self, language: str, text: str) -> tuple[Samples, str]:
        """The sound and its reading."""
        if language != "zh":
            phonemes = english_phonemes(text)
            return trimmed(self._run(language, phonemes, SPEEDS[language], {})[0]), phonemes
        # Clause by clause, because the model may hum through a comma: 减速，减速 gains a syllable.
        clauses = re.findall(r"[^，。！？：；、]+", text)
        sounds = [self._in_carrier(clause) for clause in clauses]
        gap = sample_count(CLAUSE_GAP_S)
        joined = np.concatenate([np.pad(sound, (gap, 0)) for sound in sounds])[gap:]
        return joined, ", ".join(mandarin_phonemes(clause)[1] for clause in clauses)

    def _in_carrier(self, clause: str) -> Samples:
        before, phonemes, after = (mandarin_phonemes(text)[0] for text in (CARRIER[0], clause, CARRIER[1]))
        sentence = f"{before} {phonemes}{after}"
        pauses = (len(before) - 1, len(sentence) - len(after))
        speed = CALL_SPEED if len(clause) <= CALL_SYLLABLES else SPEEDS["zh"]
        sound, edges = self._run("zh", sentence, speed, dict(zip(pauses, PAUSE_FRAMES, strict=True)))
        start, end = (silent_point(sound, edges[pause], edges[pause + 1]) for pause in pauses)
        return trimmed(sound[start:end])

    def _run(
        self, language: str, phonemes: str, speed: float, least_frames: dict[int, int]
    ) -> tuple[Samples, list[int]]:
        """The sound, and the sample at which each phoneme starts."""
        if unknown := set(phonemes) - set(DEFAULT_VOCAB):
            raise ValueError(f"the model has no token for {sorted(unknown)}")
        tokens = [DEFAULT_VOCAB[phoneme] for phoneme in phonemes]
        least = [least_frames.get(index, 0) for index in range(len(tokens))]
        sound, frames = self._model.run(
            None,
            {
                self._tokens_input: np.array([[0, *tokens, 0]], np.int64),
                "least_frames": np.array([[0, *least, 0]], np.float32),
                # A voice holds one style for each length of utterance.
                "style": self._styles[language][len(tokens) - 1],
                "speed": np.array([speed], np.float32),
            },
        )
        return sound.ravel().astype(np.float64), [int(frame) * FRAME_SAMPLES for frame in np.cumsum(frames)]


def gain(decibels: float) -> float:
    return float(10 ** (decibels / 20))


def sample_count(duration_s: float) -> int:
    return round(duration_s * RATE_HZ)


def envelope(sound: Samples, window_s: float = 0.02) -> Samples:
    """The RMS level around each sample."""
    width = sample_count(window_s)
    power = np.convolve(sound**2, np.full(width, 1 / width), mode="same")
    return np.asarray(np.sqrt(power), np.float64)


def silent_point(sound: Samples, start: int, end: int) -> int:
    level = envelope(sound, window_s=0.03)
    quietest = start + int(level[start:end].argmin())
    if level[quietest] > level.max() * gain(SILENCE_DB):
        raise ValueError("the phrase runs into its carrier sentence")
    return quietest


def faded(sound: Samples, fade_s: float = 0.008) -> Samples:
    """A sound that starts or ends abruptly clicks."""
    rising = np.minimum(np.arange(len(sound)) / sample_count(fade_s), 1.0)
    return np.asarray(sound * rising * rising[::-1], np.float64)


def trimmed(sound: Samples) -> Samples:
    level = envelope(sound)
    audible = np.flatnonzero(level > level.max() * gain(SILENCE_DB))
    # The margins keep a weak first or last consonant.
    return faded(sound[max(0, audible[0] - sample_count(0.03)) : audible[-1] + sample_count(0.06)])


def limited(sound: Samples) -> Samples:
    """Turn down the few milliseconds around each high peak, where clipping would rasp."""
    reach = sample_count(0.005)
    peaks = np.lib.stride_tricks.sliding_window_view(np.pad(np.abs(sound), 2 * reach), 2 * reach + 1)
    allowed = gain(PEAK_DBFS) / np.maximum(peaks.max(axis=1), gain(PEAK_DBFS))
    window = np.hanning(2 * reach + 1)
    return np.asarray(sound * np.convolve(allowed, window / window.sum(), mode="valid"), np.float64)


def levelled(sound: Samples, loudness_dbfs: float = LOUDNESS_DBFS) -> Samples:
    # Pauses are left out, or a phrase with a comma would be louder than one without.
    level = envelope(sound)
    active = sound[level > level.max() * gain(-25)]
    return limited(sound * (gain(loudness_dbfs) / float(np.sqrt(np.mean(active**2)))))


def note(pitch_hz: float, duration_s: float, harmonics: dict[int, float]) -> Samples:
    phase = 2 * np.pi * pitch_hz * np.arange(sample_count(duration_s)) / RATE_HZ
    partials = [weight * np.sin(number * phase) for number, weight in harmonics.items()]
    return faded(np.sum(partials, axis=0))


def alarm() -> Samples:
    """High, low, high, low. The harmonics carry it over the rumble of an engine."""
    notes = [note(pitch_hz, 0.15, {1: 1.0, 2: 0.4, 3: 0.4}) for pitch_hz in (1175, 880) * 2]
    return levelled(np.concatenate(notes), LOUDNESS_DBFS + 3)


def chime() -> Samples:
    struck = note(784, 0.3, {1: 1.0, 2: 0.2})
    return levelled(struck * np.geomspace(1.0, 0.02, len(struck)), CHIME_LOUDNESS_DBFS)


TONES = {"alarm": alarm, "chime": chime}


def save(sound: Samples, name: str, reading: str = "") -> None:
    """Replace a clip, but only with one that the cab's own decoder finds usable."""
    target = CLIPS / f"{name}.ogg"
    target.parent.mkdir(exist_ok=True)
    draft = target.with_suffix(".draft")
    try:
        soundfile.write(draft, sound, RATE_HZ, format="OGG", subtype="VORBIS", compression_level=0.5)
        decoded = miniaudio.decode(draft.read_bytes(), miniaudio.SampleFormat.FLOAT32, 1, RATE_HZ)
        peak = float(np.abs(decoded.samples).max())
        if not gain(-20) < peak < 0.99:
            raise ValueError(f"a peak of {peak:.2f} is too quiet or clips")
        if not PLAUSIBLE_S[0] <= decoded.duration <= PLAUSIBLE_S[1]:
            raise ValueError(f"{decoded.duration:.2f} s is no length for a prompt")
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
    print(f"{name:28} {decoded.duration:.2f} s  {reading}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Make the cab's voice clips and tones.")
    parser.add_argument("model", type=Path, help="the Kokoro-82M ONNX file")
    parser.add_argument("voices", type=Path, help="the folder of Kokoro's voice files")
    parser.add_argument("keys", nargs="*", help="the phrases or tones to make (default: all)")
    arguments = parser.parse_args()

    phrases = tomllib.loads((CLIPS / "phrases.toml").read_text(encoding="utf-8"))["phrases"]
    keys = arguments.keys or [*phrases, *TONES]
    if unknown := [key for key in keys if key not in phrases and key not in TONES]:
        parser.error(f"no such phrase or tone: {', '.join(unknown)}")
    for path in (arguments.model, *(arguments.voices / f"{voice}.bin" for voice in VOICES.values())):
        if not path.is_file():
            parser.error(f"{path} is not a file")

    speaker = Speaker(arguments.model, arguments.voices)
    failures = []
    for key in keys:
        if key in TONES:
            save(TONES[key](), f"tones/{key}")
        for language, text in phrases.get(key, {}).items():
            try:
                sound, reading = speaker.say(language, text)
                save(levelled(sound), f"{language}/{key}", reading)
            except ValueError as error:
                failures.append(f"{language}/{key} was not made: {error}")
    if failures:
        raise SystemExit("\n".join(failures))


if __name__ == "__main__":
    main()
