"""Cuts a stream of sound into transmissions. Whisper invents words from hiss and tones, so it gets only speech."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from toneout.listen.detector import FRAME, Detector, is_tone
from toneout.radio.audio import RATE, Samples, joined, silence

PAUSE = 0.8  # seconds without speech that end a transmission
LONGEST = 28.0  # an open microphone is cut into pieces that fit Whisper's window
_SHORTEST, _LEAD, _TAIL = 0.22, 0.4, 0.3
_BEGINS, _GOES_ON = 0.5, 0.3  # probabilities of speech


class Burst(NamedTuple):
    """One transmission's sound."""

    samples: Samples
    start: float  # seconds into the stream
    whole: bool = True  # False for a piece of a longer one, whose sense may lie in another piece

    @property
    def seconds(self) -> float:
        return len(self.samples) / RATE


def _frames(seconds: float) -> int:
    return round(seconds * RATE / FRAME)


class Cutter:
    """Feed it sound in blocks of any size."""

    def __init__(self) -> None:
        self.talking = False  # at the last frame
        self._detector = Detector()
        self._lead: deque[Samples] = deque(maxlen=_frames(_LEAD))
        self._held: list[Samples] = []
        self._position = self._spoken = self._quiet = 0  # in frames
        self._continued = False

    def feed(self, block: Samples) -> Iterator[Burst]:
        """The transmissions that end within this block."""
        for frame, chance in self._detector.frames(block):
            yield from self._take(frame, chance)

    def finish(self) -> Iterator[Burst]:
        """The transmission that the stream ends in."""
        return self.feed(silence(PAUSE + 0.5))

    def _take(self, frame: Samples, chance: float) -> Iterator[Burst]:
        self._position += 1
        self.talking = chance >= (_GOES_ON if self._held or self._continued else _BEGINS)
        if not (self._held or self.talking or self._continued):
            self._lead.append(frame)
            return
        self._held += [*self._lead, frame]
        self._lead.clear()
        self._spoken += self.talking and not is_tone(frame)
        self._quiet = 0 if self.talking else self._quiet + 1
        ended = self._quiet >= _frames(PAUSE)
        if ended or len(self._held) >= _frames(LONGEST):
            kept = self._held[: _frames(_TAIL) - self._quiet] if ended else self._held
            if self._spoken >= _frames(_SHORTEST):
                start = (self._position - len(self._held)) * FRAME / RATE
                yield Burst(joined(kept), start, whole=ended and not self._continued)
            if ended:
                self._lead.extend(self._held[len(kept) :])
            self._held, self._spoken, self._quiet, self._continued = [], 0, 0, not ended
