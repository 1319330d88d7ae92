"""G.711, the telephone codec that radio gateways speak."""

from typing import Literal

import numpy as np

from toneout.radio.audio import Samples

Codec = Literal["pcmu", "pcma"]
G711_RATE = 8000


def _mu_law(code: int) -> int:
    code ^= 0xFF
    size = ((((code & 0x0F) << 3) + 0x84) << (code >> 4 & 7)) - 0x84
    return -size if code & 0x80 else size


def _a_law(code: int) -> int:
    code ^= 0x55
    segment, step = code >> 4 & 7, (code & 0x0F) << 4
    size = (step + 0x108) << (segment - 1) if segment else step + 8
    return size if code & 0x80 else -size


_LEVELS = {
    codec: np.array([law(code) / 32768 for code in range(256)], np.float32)
    for codec, law in (("pcmu", _mu_law), ("pcma", _a_law))
}
_ASCENDING = {codec: np.argsort(levels, kind="stable").astype(np.uint8) for codec, levels in _LEVELS.items()}
_BOUNDS = {codec: np.convolve(np.sort(levels), (0.5, 0.5), "valid") for codec, levels in _LEVELS.items()}


def encode(samples: Samples, codec: Codec) -> bytes:
    """Each sample takes the code of the nearest level."""
    return bytes(_ASCENDING[codec][np.searchsorted(_BOUNDS[codec], samples, "right")].tobytes())


def decode(payload: bytes, codec: Codec) -> Samples:
    return _LEVELS[codec][np.frombuffer(payload, np.uint8)]
