"""Sound as the radio handles it: mono floats between -1 and 1, at one rate."""

import io
import wave

import numpy as np
import soxr
from numpy.typing import NDArray

Samples = NDArray[np.float32]

RATE = 16_000  # twice what a radio gateway takes, and what speech recognition wants


def silence(seconds: float) -> Samples:
    return np.zeros(round(seconds * RATE), np.float32)


def joined(parts: list[Samples]) -> Samples:
    return np.concatenate([silence(0), *parts])


def resample(samples: Samples, rate: int, to: int = RATE) -> Samples:
    return samples if rate == to else np.asarray(soxr.resample(samples, rate, to), np.float32)


def pcm_bytes(samples: Samples) -> bytes:
    """16-bit little-endian PCM."""
    return bytes(np.rint(np.clip(samples, -1, 1) * 32767).astype("<i2").tobytes())


def from_pcm(pcm: bytes) -> Samples:
    return np.frombuffer(pcm, "<i2").astype(np.float32) / np.float32(32767)


def wav_bytes(samples: Samples, rate: int = RATE) -> bytes:
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes(pcm_bytes(samples))
    return buffer.getvalue()


def open_wav_header() -> bytes:
    """For a stream whose length is not yet known."""
    header, unknown = wav_bytes(silence(0)), b"\xff" * 4
    return header[:4] + unknown + header[8:-4] + unknown


def read_wav(data: bytes) -> Samples:
    """The samples of a mono 16-bit WAV file, such as `wav_bytes` makes, at `RATE`."""
    with wave.open(io.BytesIO(data)) as file:
        return resample(from_pcm(file.readframes(file.getnframes())), file.getframerate())
