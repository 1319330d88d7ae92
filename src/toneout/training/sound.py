"""Crews and callers, in the center's voice made lower or higher and sent down a narrow channel."""

import zlib
from collections.abc import Iterator

import numpy as np

from toneout.center.model import Center
from toneout.radio.audio import RATE, Samples, resample, silence
from toneout.radio.render import Renderer
from toneout.radio.voice import LOUDNESS, Voice
from toneout.training.floor import Cue

PITCHES = {"radio": (0.68, 0.73, 0.78), "phone": (1.14, 1.2)}  # times the dispatcher's; a speaker keeps one
BAND = (280, 3200)  # hertz


class _Disguised:
    def __init__(self, voice: Voice, pitch: float, drive: float) -> None:
        self._voice, self._pitch, self._drive = voice, pitch, drive

    def speak(self, phrase: str, speed: float = 1.0) -> Samples:
        """Played slower to lower it, so spoken that much faster first."""
        plain = self._voice.speak(phrase, speed / self._pitch)
        return _narrowed(np.tanh(resample(plain, round(RATE * self._pitch)) * self._drive), LOUDNESS * 0.8)


def _narrowed(samples: Samples, loudness: float) -> Samples:
    if not samples.any():
        return samples
    spectrum, hertz = np.fft.rfft(samples), np.fft.rfftfreq(len(samples), 1 / RATE)
    gain = np.clip(hertz / BAND[0], 0, 1) ** 3 * np.clip((BAND[1] + 300 - hertz) / 300, 0, 1)
    passed = np.fft.irfft(spectrum * gain, len(samples))
    level: Samples = np.clip(passed * loudness / np.sqrt(np.mean(passed**2)), -1, 1).astype(np.float32)
    return level


def _squelch(seconds: float) -> Samples:
    return _narrowed(np.random.default_rng(0).normal(size=round(seconds * RATE)).astype(np.float32), LOUDNESS / 3)


def sound_of(cue: Cue, center: Center, voice: Voice) -> Iterator[Samples]:
    """A phrase at a time. Raises VoiceError."""
    pitches, radio = PITCHES[cue.by], cue.by == "radio"
    pitch = pitches[zlib.crc32(cue.who.encode()) % len(pitches)]
    renderer = Renderer(center, _Disguised(voice, pitch, 3 if radio else 1))
    yield _squelch(0.06) if radio else silence(0.06)
    yield from renderer.voiced(renderer.speech(cue.text))
    if radio:
        yield _squelch(0.14)
