"""Where live sound comes from. Both sources block, give sound at `RATE`, and raise OSError."""

import socket
import time
from typing import Protocol

import numpy as np
import soxr

from toneout.center.settings.listen import Receiver
from toneout.radio.audio import RATE, Samples, joined, silence
from toneout.radio.device import port_audio
from toneout.radio.g711 import G711_RATE
from toneout.radio.rtp import unpack

_JITTER = 0.2  # seconds that packets may be late before the gap is taken for silence
_REORDER = 3  # packets held back, so that one that was overtaken still finds its place


class Source(Protocol):
    def read(self) -> Samples:
        """The next fraction of a second."""

    def close(self) -> None: ...


def open_source(receiver: Receiver) -> Source:
    return RtpSource(*receiver.address(), receiver.sender) if receiver.rtp else DeviceSource(receiver.device)


class RtpSource:
    """A gateway sends nothing while the squelch is closed, so time without packets is given as silence."""

    def __init__(self, host: str, port: int, sender: str = "") -> None:
        family, kind, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_DGRAM)[0]
        self._socket = socket.socket(family, kind)
        try:
            self._socket.bind(address)
        except OSError:
            self._socket.close()
            raise
        self.address = self._socket.getsockname()
        self._sender = sender
        self._resampler = soxr.ResampleStream(G711_RATE, RATE, 1, quality="LQ")
        self._waiting: dict[int, Samples] = {}  # by timestamp
        self._next: int | None = None  # the timestamp that is due

    def read(self) -> Samples:
        deadline = time.monotonic() + _JITTER
        while len(self._waiting) <= _REORDER:
            try:
                self._socket.settimeout(max(0.001, deadline - time.monotonic()))
                packet, origin = self._socket.recvfrom(4096)
            except TimeoutError:
                return self._gone_quiet()
            if self._sender in ("", origin[0]) and (unpacked := unpack(packet)):
                self._waiting[unpacked[0]] = unpacked[1]
            elif time.monotonic() > deadline:
                return self._gone_quiet()
        return self._earliest()

    def close(self) -> None:
        self._socket.close()

    def _gone_quiet(self) -> Samples:
        rest = [self._earliest() for _ in range(len(self._waiting))]
        self._next = None
        return joined([*rest, self._widened(np.zeros(round(_JITTER * G711_RATE), np.float32))])

    def _earliest(self) -> Samples:
        """A lost packet leaves its length of silence, and one that comes too late is dropped."""
        due = next(iter(self._waiting)) if self._next is None else self._next
        gap, stamp = min(((stamp - due + 2**31) % 2**32 - 2**31, stamp) for stamp in self._waiting)
        sound = self._waiting.pop(stamp)
        if self._next is None or abs(gap) > G711_RATE // 2:  # a new talker, with a clock of its own
            gap = 0
        if gap < 0:
            return silence(0)
        self._next = (stamp + len(sound)) % 2**32
        return self._widened(joined([np.zeros(gap, np.float32), sound]))

    def _widened(self, sound: Samples) -> Samples:
        return np.asarray(self._resampler.resample_chunk(sound), np.float32)


class DeviceSource:
    """A receiver's audio output, wired to a sound device."""

    def __init__(self, name: str) -> None:
        device = None if name == "default" else name
        with port_audio() as library:
            self._rate = library.query_devices(device, "input")["default_samplerate"]
            self._stream = library.InputStream(self._rate, device=device, channels=1, dtype="float32", latency=0.3)
            self._stream.start()
        self._resampler = soxr.ResampleStream(self._rate, RATE, 1, quality="LQ")

    def read(self) -> Samples:
        with port_audio():
            block, _ = self._stream.read(round(self._rate / 10))
        return np.asarray(self._resampler.resample_chunk(block[:, 0]), np.float32)

    def close(self) -> None:
        self._stream.close()
