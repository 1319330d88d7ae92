"""RTP (RFC 3550) carrying G.711 in packets of 20 ms, as radio gateways take it."""

import secrets
import socket
import struct
import time

import numpy as np

from toneout.radio import g711
from toneout.radio.audio import RATE, Samples
from toneout.radio.g711 import G711_RATE, Codec

PAYLOAD_TYPES: dict[Codec, int] = {"pcmu": 0, "pcma": 8}
_HEADER = struct.Struct("!BBHII")
_VERSION, _MARKER = 0x80, 0x80
_TAPS = np.sinc((np.arange(63) - 31) * 2 * 3600 / RATE) * np.blackman(63)  # passes what 8 kHz can carry


class RtpOutput:
    """Packets flow only during a transmission, so a gateway can key its radio on them."""

    def __init__(self, host: str, port: int, codec: Codec) -> None:
        family, kind, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_DGRAM)[0]
        self._socket = socket.socket(family, kind)
        try:
            self._socket.connect(address)  # so that a gateway that is not listening is an error
        except OSError:
            self._socket.close()
            raise
        self._codec = codec
        self._source, self._sequence, self._epoch = secrets.randbits(32), secrets.randbits(15), secrets.randbits(30)
        self._opened, self._clock = time.monotonic(), 0
        self._first = True
        self._recent = np.zeros(len(_TAPS) - 1)

    def start(self) -> None:
        """The timestamp runs on through silence, and the marker tells the gateway's jitter buffer to start afresh."""
        self._clock = max(self._clock, round((time.monotonic() - self._opened) * G711_RATE))
        self._first = True
        self._recent[:] = 0

    def write(self, block: Samples) -> None:
        padded = np.concatenate([self._recent, block])
        self._recent = padded[len(block) :]
        narrow = np.convolve(padded, _TAPS / _TAPS.sum(), "valid")[:: RATE // G711_RATE].astype(np.float32)
        kind = PAYLOAD_TYPES[self._codec] | _MARKER * self._first
        header = _HEADER.pack(_VERSION, kind, self._sequence % 2**16, (self._epoch + self._clock) % 2**32, self._source)
        self._first, self._sequence, self._clock = False, self._sequence + 1, self._clock + len(narrow)
        self._socket.send(header + g711.encode(narrow, self._codec))

    def stop(self, drain: bool) -> None:
        """Nothing is buffered."""

    def close(self) -> None:
        self._socket.close()


def unpack(packet: bytes) -> tuple[int, Samples] | None:
    """A packet's timestamp and its sound at 8 kHz, or None if it is not G.711 over RTP."""
    if len(packet) <= _HEADER.size or packet[0] >> 6 != 2:
        return None
    flags, kind, _, timestamp, _ = _HEADER.unpack_from(packet)
    codec = next((codec for codec, number in PAYLOAD_TYPES.items() if number == kind & 0x7F), None)
    start = _HEADER.size + 4 * (flags & 0x0F)
    if flags & 0x10:  # an extension, whose second half-word is its length in words
        start += 4 + 4 * int.from_bytes(packet[start + 2 : start + 4])
    payload = packet[start : max(0, len(packet) - (packet[-1] if flags & 0x20 else 0))]
    return (timestamp, g711.decode(payload, codec)) if codec and payload else None
