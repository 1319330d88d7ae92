"""From a transmission to its sound."""

import re
from collections.abc import Iterator
from functools import cached_property, lru_cache

from toneout.center.model import Center
from toneout.core.traffic import Transmission
from toneout.radio.audio import Samples, joined, silence, wav_bytes
from toneout.radio.install import model_path
from toneout.radio.pronunciation import Pronunciations
from toneout.radio.speech import Speech
from toneout.radio.tones import opening
from toneout.radio.voice import PiperVoice, Voice

PAUSES = {",": 0.16, ";": 0.06}  # seconds; anything else ends a sentence
SENTENCE_PAUSE = 0.35
MOST_WORDS = 14  # in one piece, so that the first is ready before the tones end however long the remark
_PHRASE = re.compile(r"([^,;.?!]*\w[^,;.?!]*)([,;.?!]?)")


def phrases(speech: str) -> Iterator[tuple[str, float]]:
    """Expanded text in the pieces that are rendered one at a time, each with the pause after it."""
    for words, mark in ((found[1].split(), found[2] or ".") for found in _PHRASE.finditer(speech)):
        size = -(-len(words) // -(-len(words) // MOST_WORDS))
        while len(words) > size:
            yield " ".join(words[:size]) + ",", PAUSES[";"]
            words = words[size:]
        yield " ".join(words) + mark.replace(";", ","), PAUSES.get(mark, SENTENCE_PAUSE)


class Renderer:
    """One center's tones, pronunciations and voice. The voice is loaded when first needed, unless one is given."""

    def __init__(self, center: Center, voice: Voice | None = None) -> None:
        self.center = center
        self.pronunciations = Pronunciations(center.folder)
        self._given = voice
        self._say = lru_cache(256)(lambda phrase: self._voice.speak(phrase, center.settings.radio.speed))

    @cached_property
    def _voice(self) -> Voice:
        return self._given or PiperVoice(model_path(self.center.settings.radio.voice, self.center.folder))

    def speech(self, text: str, trying: dict[str, str] | None = None) -> str:
        """The words that reach the voice, with any respellings being tried laid over the center's."""
        names = (unit.name for unit in self.center.units.values())
        return Speech(self.pronunciations.current() | (trying or {}), names).expand(text)

    def voiced(self, speech: str) -> Iterator[Samples]:
        """Expanded text as sound, a phrase at a time. Raises VoiceError."""
        pause = 0.0
        for phrase, after in phrases(speech):
            yield joined([silence(pause), self._say(phrase)])
            pause = after

    def samples(self, transmission: Transmission) -> Samples:
        return joined([opening(transmission, self.center), *self.voiced(self.speech(transmission.text))])

    def wav(self, transmission: Transmission) -> bytes:
        """Tones and voice as a 16-bit PCM file. Raises VoiceError."""
        return wav_bytes(self.samples(transmission))
