"""Whether a frame of sound is speech, by the Silero detector."""

from functools import cache
from typing import Any

import numpy as np

from toneout.radio.audio import Samples, joined

FRAME, _CONTEXT = 512, 64  # samples, as Silero takes them
_TURN = 8  # frames from one fresh start to the next; with 16, short calls in heavy noise begin to be missed
_FRESH = [np.zeros((1, 1, 128), np.float32)] * 2
_TAPER = np.hanning(FRAME)
_PURE = 0.85  # of a frame's power, at one pitch


@cache
def _session() -> Any:
    from faster_whisper.vad import get_vad_model

    return get_vad_model().session


def is_tone(frame: Samples) -> bool:
    """Whether a frame is one pitch and little else. Silero can take a pager's tones for speech."""
    power = np.abs(np.fft.rfft(frame * _TAPER)) ** 2
    peak = int(power.argmax())
    return bool(power[max(0, peak - 2) : peak + 3].sum() > _PURE * power.sum())


class Detector:
    """Silero's memory drifts on a quiet channel until it hears nobody, and a fresh one is slow to be sure.

    So two run side by side and are replaced in turn, and speech is what either hears.
    """

    def __init__(self) -> None:
        self._session = _session()
        self._memories = [_FRESH]
        self._left = _TURN
        self._rest = np.zeros(_CONTEXT, np.float32)

    def frames(self, block: Samples) -> list[tuple[Samples, float]]:
        """Each frame that this block completes, with its probability of speech."""
        sound = joined([self._rest, block])
        count = (len(sound) - _CONTEXT) // FRAME
        self._rest = sound[count * FRAME :]
        windows = [sound[at * FRAME : (at + 1) * FRAME + _CONTEXT] for at in range(count)]
        chances: list[float] = []
        while part := windows[len(chances) : len(chances) + self._left]:
            chances += self._judge(np.stack(part))
        return [(window[_CONTEXT:], chance) for window, chance in zip(windows, chances, strict=True)]

    def _judge(self, windows: Samples) -> list[float]:
        answers = [self._session.run(None, {"input": windows, "h": h, "c": c}) for h, c in self._memories]
        self._memories = [answer[1:] for answer in answers]
        self._left -= len(windows)
        if not self._left:
            self._memories, self._left = [self._memories[-1], _FRESH], _TURN
        return [float(each) for each in np.max([answer[0].ravel() for answer in answers], axis=0)]
