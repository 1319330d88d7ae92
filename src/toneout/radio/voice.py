"""The Piper voice. The same words always give the same sound, on every node."""

import json
from pathlib import Path
from typing import Protocol

import numpy as np

from toneout.errors import ToneoutError
from toneout.radio.audio import RATE, Samples, joined, resample
from toneout.radio.install import config_path, is_installed

LOUDNESS = 0.16  # RMS of a phrase: every phrase drives the transmitter equally
PEAK = 0.9
MARGIN = round(0.04 * RATE)  # kept around the speech, for soft first and last consonants


class VoiceError(ToneoutError):
    """The voice is missing or cannot speak. A person must read the script."""


class Voice(Protocol):
    def speak(self, phrase: str, speed: float = 1.0) -> Samples:
        """Say text that has been expanded for speech. Safe from any thread. Raises VoiceError."""


def require(model: Path) -> None:
    if not is_installed(model):
        raise VoiceError(f"the voice {model.stem} is not installed: run `toneout voice install`")


class PiperVoice:
    def __init__(self, model: Path) -> None:
        require(model)
        try:
            import onnxruntime
            import piper

            options = onnxruntime.SessionOptions()
            # One thread is several times faster than speech, and leaves the other cores to commands.
            options.intra_op_num_threads = options.inter_op_num_threads = 1
            options.enable_cpu_mem_arena = False  # or the longest phrase ever said would set the memory held
            self._piper = piper.PiperVoice(
                config=piper.PiperConfig.from_dict(json.loads(config_path(model).read_bytes())),
                session=onnxruntime.InferenceSession(str(model), options, providers=["CPUExecutionProvider"]),
            )
        except Exception as error:  # onnxruntime's errors share no narrower base
            raise VoiceError(
                f"the voice {model} cannot be loaded ({type(error).__name__}): install it again"
            ) from error

    def speak(self, phrase: str, speed: float = 1.0) -> Samples:
        import piper

        config = piper.SynthesisConfig(noise_scale=0, noise_w_scale=0, length_scale=1 / speed, normalize_audio=False)
        plain = phrase.replace("[", " ").replace("]", " ")  # Piper would take [[...]] as phonemes
        try:
            chunks = [chunk.audio_float_array for chunk in self._piper.synthesize(plain, config)]
        except Exception as error:
            raise VoiceError(f"the voice failed ({type(error).__name__})") from error
        return _leveled(resample(joined(chunks), self._piper.config.sample_rate))


def _leveled(samples: Samples) -> Samples:
    """Without the silence around it, and at a standard loudness."""
    peak = float(np.abs(samples).max(initial=0))
    if peak < 1e-4:
        return samples[:0]
    loud = np.flatnonzero(np.abs(samples) > peak / 60)
    speech = samples[max(0, loud[0] - MARGIN) : loud[-1] + MARGIN]
    gain = LOUDNESS / float(np.sqrt(np.mean(speech**2)))
    limited: Samples = (PEAK * np.tanh(speech * gain / PEAK)).astype(np.float32)
    return limited
