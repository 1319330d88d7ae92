"""Whisper on this machine's processor."""

import math
import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from toneout.errors import ToneoutError
from toneout.listen.weights import model_folder
from toneout.radio.audio import RATE, Samples

WINDOW = 30  # seconds that Whisper takes at a time
_SHORTEST_WINDOW = 10
_BEAMS = 5
_FRAMES_A_SECOND = 100
_PROMPT_TOKENS = 200
_START = ("<|startoftranscript|>", "<|en|>", "<|transcribe|>", "<|notimestamps|>")


class Transcript(NamedTuple):
    text: str
    score: float = 0.0  # the log of its probability


class Whisper:
    """One thread at a time may use it."""

    def __init__(self, model: str, beside: Path = Path(), threads: int = 2) -> None:
        folder = model_folder(model, beside)
        import ctranslate2
        from faster_whisper.feature_extractor import FeatureExtractor
        from tokenizers import Tokenizer

        self._library = ctranslate2
        try:
            self._model = ctranslate2.models.Whisper(str(folder), compute_type="int8", intra_threads=threads)
            self._tokenizer = Tokenizer.from_file(str(folder / "tokenizer.json"))
        except Exception as error:  # the tokenizer raises plain Exception
            raise ToneoutError(f"the speech model in {folder} is damaged: delete the folder and try again") from error
        self._features = FeatureExtractor(feature_size=self._model.n_mels)
        start = _START if self._model.is_multilingual else (_START[0], _START[-1])
        self._start = [self._tokenizer.token_to_id(token) for token in start]

    def transcribe(self, samples: Samples, prompt: str = "") -> Transcript:
        """The likeliest words of up to 30 seconds of sound, as Whisper is usually run."""
        return self._decode(samples, WINDOW, prompt, beams=1)[0]

    def readings(self, samples: Samples, prompt: str) -> list[Transcript]:
        """The few likeliest transcripts of one transmission.

        The encoder's cost goes with its window, so a short call gets a short one, with silence enough to end on.
        """
        window = min(WINDOW, max(_SHORTEST_WINDOW, math.ceil(len(samples) / RATE) + 4))
        found = self._decode(samples, window, prompt, _BEAMS)
        if window < WINDOW and _stutters(found[0].text):
            found = self._decode(samples, WINDOW, prompt, _BEAMS)
        return [each for each in found if not _recited(each.text, prompt)]

    def _encode(self, samples: Samples, window: int) -> Any:
        peak = max(float(np.abs(samples).max(initial=0)), 1e-4)
        padded = np.zeros(window * RATE, np.float32)
        padded[: len(samples)] = samples[: len(padded)] * (0.9 / peak)
        features = np.ascontiguousarray(self._features(padded)[None, :, : window * _FRAMES_A_SECOND])
        return self._model.encode(self._library.StorageView.from_array(features))

    def _decode(self, samples: Samples, window: int, prompt: str, beams: int) -> list[Transcript]:
        tokens = list(self._start)
        if prompt:
            earlier = self._tokenizer.encode(" " + prompt, add_special_tokens=False).ids[-_PROMPT_TOKENS:]
            tokens = [self._tokenizer.token_to_id("<|startofprev|>"), *earlier, *tokens]
        most = min(220, 16 + round(7 * len(samples) / RATE))  # stops a model that has begun to repeat itself
        (result,) = self._model.generate(
            self._encode(samples, window),
            [tokens],
            beam_size=beams,
            num_hypotheses=beams,
            max_length=min(448, max(2 * most, len(tokens) + most)),
            return_scores=True,
        )
        return [
            Transcript(self._tokenizer.decode(ids).strip(), score * len(ids))
            for ids, score in zip(result.sequences_ids, result.scores, strict=True)
        ]


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", text.lower())


def _runs(words: list[str], length: int) -> list[tuple[str, ...]]:
    return [tuple(words[at : at + length]) for at in range(len(words) - length + 1)]


def _stutters(text: str) -> bool:
    """A short window now and then makes Whisper say the call over again."""
    runs = _runs(_words(text), 3)
    return len(set(runs)) < 0.7 * len(runs)


def _recited(text: str, prompt: str) -> bool:
    """Given sound that it cannot make out, Whisper may read the prompt back."""
    return not set(_runs(_words(text), 6)).isdisjoint(_runs(_words(prompt), 6))
