"""Plays clips. A missing or dead sound device is reported and retried; it never stops the program."""

import ctypes
import threading
import time
from collections.abc import Generator, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import miniaudio
import numpy as np

from resources import RESOURCES

VOICE = RESOURCES / "voice"
SAMPLE_RATE = 24_000
DEAD_AFTER_S = 2.0
RETRY_S = 10.0
REAL_BACKENDS = [backend for backend in miniaudio.Backend if backend.name not in ("NULL", "CUSTOM")]


def clip_path(name: str, folder: str) -> Path:
    return VOICE / folder / f"{name}.ogg"


@lru_cache(maxsize=256)
def samples_of(path: Path) -> bytes:
    # Decoded from memory, because the decoder cannot open a Chinese path on every system.
    sound = miniaudio.decode(path.read_bytes(), nchannels=1, sample_rate=SAMPLE_RATE)
    return bytes(sound.samples)


@cache
def _quieten_alsa() -> object:
    """With no sound card, ALSA prints a page at every try. The cache keeps its handler alive."""
    handler = ctypes.CFUNCTYPE(None)(lambda: None)
    with suppress(OSError):
        alsa = ctypes.CDLL("libasound.so.2")
        alsa.snd_lib_error_set_handler(handler)
    return handler


class Speaker:
    def __init__(self, backends: Sequence[Any] = tuple(REAL_BACKENDS)) -> None:
        self._backends = list(backends)
        self._sound = memoryview(b"")
        self._lock = threading.Lock()
        self._pulled_s = time.monotonic()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._keep_open, name="speaker", daemon=True)
        self._failed = self._clip_missing = False
        self.volume = 0.8

    @property
    def working(self) -> bool | None:
        """None until it has been opened."""
        return not (self._failed or self._clip_missing) if self._thread.ident else None

    @property
    def speaking(self) -> bool:
        return bool(self._sound) and not self._failed

    def open(self) -> None:
        """On a thread of its own, because looking for a device can be slow."""
        self._thread.start()

    def close(self) -> None:
        self._closing.set()
        if self._thread.is_alive():
            self._thread.join(timeout=1.0)

    def play(self, clips: Sequence[Path]) -> None:
        """In place of whatever is playing."""
        parts, self._clip_missing = [], False
        for path in clips:
            try:
                parts.append(samples_of(path))
            except (OSError, miniaudio.MiniaudioError):
                self._clip_missing = True
        scaled = (np.frombuffer(b"".join(parts), np.int16) * self.volume).astype(np.int16)
        with self._lock:
            self._sound = memoryview(b"" if self._failed else scaled.tobytes())

    def _keep_open(self) -> None:
        _quieten_alsa()
        while not self._closing.is_set():
            try:
                with miniaudio.PlaybackDevice(
                    nchannels=1, sample_rate=SAMPLE_RATE, buffersize_msec=60, backends=self._backends
                ) as device:
                    stream = self._stream()
                    next(stream)
                    self._pulled_s = time.monotonic()
                    device.start(stream)
                    while not self._closing.wait(0.2) and time.monotonic() - self._pulled_s < DEAD_AFTER_S:
                        pass
            except miniaudio.MiniaudioError:
                pass
            self._failed = True
            self._closing.wait(RETRY_S)

    def _stream(self) -> Generator[bytes, int, None]:
        frames = yield b""
        while True:
            with self._lock:
                part, self._sound = self._sound[: 2 * frames], self._sound[2 * frames :]
            self._pulled_s, self._failed = time.monotonic(), False
            frames = yield bytes(part).ljust(2 * frames, b"\0")
