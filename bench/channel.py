"""A simulated radio channel: 300 to 3000 Hz, with noise 15 dB below the speech."""

import numpy as np
from scipy.signal import butter, sosfilt

from toneout.radio.audio import RATE, Samples


def through_radio(samples: Samples, rate: int = RATE, snr_db: float = 15, seed: int = 0) -> Samples:
    """Both the signal and the noise are measured inside the band, which is harsher than measuring white noise."""
    band = butter(4, (300, 3000), "bandpass", fs=rate, output="sos")
    signal = sosfilt(band, samples)
    noise = sosfilt(band, np.random.default_rng(seed).standard_normal(len(samples)))
    heard = signal + noise * np.sqrt(np.mean(signal**2) / np.mean(noise**2) / 10 ** (snr_db / 10))
    return (heard / max(1.0, np.abs(heard).max())).astype(np.float32)
