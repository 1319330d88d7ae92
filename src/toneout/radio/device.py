"""A sound device, wired to a transmitter or to station speakers."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import soxr

from toneout.radio.audio import RATE, Samples, silence


@contextmanager
def port_audio() -> Iterator[Any]:
    """The library, with its failures as OSError like those of every other output."""
    try:
        import sounddevice
    except OSError as error:
        raise OSError("PortAudio is not installed (on Debian and Ubuntu: apt install libportaudio2)") from error
    try:
        yield sounddevice
    except (sounddevice.PortAudioError, ValueError) as error:
        raise OSError(" ".join(str(error.args[0]).split())) from error


def device_names() -> list[str]:
    with port_audio() as library:
        return [device["name"] for device in library.query_devices() if device["max_output_channels"]]


class DeviceOutput:
    def __init__(self, name: str) -> None:
        device = None if name == "default" else name
        with port_audio() as library:
            rate = library.query_devices(device, "output")["default_samplerate"]
            self._stream = library.OutputStream(rate, device=device, channels=1, dtype="float32", latency=0.06)
        self._resampler = soxr.ResampleStream(RATE, rate, 1, quality="LQ")  # LQ passes all of a voice, with no delay

    def start(self) -> None:
        self._resampler.clear()
        with port_audio():
            self._stream.start()

    def write(self, block: Samples) -> None:
        with port_audio():
            self._stream.write(self._resampler.resample_chunk(block))

    def stop(self, drain: bool) -> None:
        with port_audio():
            if drain:
                self._stream.write(self._resampler.resample_chunk(silence(0), last=True))
                self._stream.stop()
            else:
                self._stream.abort()

    def close(self) -> None:
        self._stream.close()


def play_aloud(samples: Samples) -> None:
    """On the default device, for a person at this machine."""
    with closing(DeviceOutput("default")) as output:
        output.start()
        output.write(samples)
        output.stop(drain=True)
