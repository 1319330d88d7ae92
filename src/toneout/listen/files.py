"""Recordings in the formats that loggers, scanners and phones write."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from toneout.errors import ToneoutError
from toneout.radio.audio import RATE, Samples

if TYPE_CHECKING:
    from av import AudioFrame
    from av.container import InputContainer

LONGEST_HOURS = 4
# Containers of sound only. A playlist would make FFmpeg open whatever files and addresses it names.
_CONTAINERS = "wav,w64,mp3,aac,mov,flac,ogg,matroska,aiff,au,caf,amr,asf"
_FORMATS = "WAV, MP3, M4A, AAC, FLAC, Ogg, Opus, WebM, AIFF, AU, CAF or WMA"


def read_recording(path: Path) -> Iterator[Samples]:
    """The sound in blocks, mixed to one channel, so that a long recording is never whole in memory."""
    import av

    try:
        with path.open("rb") as file:
            if not file.peek(1):
                raise ToneoutError(f"{path} is empty")
            with av.open(file, "r", options={"format_whitelist": _CONTAINERS}, metadata_errors="ignore") as container:
                if not container.streams.audio:
                    raise ToneoutError(f"{path} has no sound in it, or was cut short")
                _within_limit(path, (container.duration or 0) / av.time_base)
                resampler, seconds = av.AudioResampler("fltp", rate=RATE, frame_size=RATE), 0.0
                for frame in chain(_frames(container), [None]):
                    for block in resampler.resample(frame):
                        seconds += block.samples / RATE
                        _within_limit(path, seconds)
                        yield _mixed(np.clip(np.nan_to_num(block.to_ndarray()), -4, 4).astype(np.float32))
    except (av.FFmpegError, ValueError) as error:
        raise ToneoutError(f"{path} is damaged, or is not a recording in {_FORMATS}") from error
    except OSError as error:
        raise ToneoutError(f"cannot read {path}: {error.strerror}") from error


def _frames(container: "InputContainer") -> "Iterator[AudioFrame]":
    """A few bad packets, such as the tag between two MP3 files that were joined, are passed over as a player would."""
    from av import InvalidDataError

    good = bad = 0
    for packet in container.demux(container.streams.audio[0]):
        try:
            yield from packet.decode()
            good += 1
        except InvalidDataError:
            bad += 1
            if bad > 10 + good / 100:
                raise


def _mixed(channels: Samples) -> Samples:
    """A balanced line wired to a stereo input is in opposite phase on the two sides, and would mix to silence."""
    mix: Samples = channels.mean(axis=0)
    return channels[0] if np.abs(mix).sum() < np.abs(channels[0]).sum() / (4 * len(channels)) else mix


def _within_limit(path: Path, seconds: float) -> None:
    if seconds > LONGEST_HOURS * 3600:
        raise ToneoutError(f"{path} is longer than {LONGEST_HOURS} hours: split it")
