"""One channel's equipment. A part that fails is noted and left out, and the rest go on."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Protocol

import numpy as np

from toneout.center.settings.radio import Outputs
from toneout.radio.audio import Samples, silence
from toneout.radio.device import DeviceOutput
from toneout.radio.keying import SerialLines
from toneout.radio.rtp import RtpOutput
from toneout.radio.tones import sweep


class Output(Protocol):
    """Every method may raise OSError."""

    def start(self) -> None: ...

    def write(self, block: Samples) -> None: ...

    def stop(self, drain: bool) -> None: ...

    def close(self) -> None: ...


class Rig:
    """Used from one thread at a time. Its calls may block."""

    def __init__(self, settings: Outputs) -> None:
        self.settings = settings
        self.lines: SerialLines | None = None
        self.faults: dict[str, str] = {}
        self._outputs: dict[str, Output] = {}
        self._port = f"serial port {settings.port}"
        self._openers: dict[str, Callable[[], Output]] = {}
        if settings.rtp:
            self._openers[f"gateway {settings.rtp}"] = lambda: RtpOutput(*settings.gateway(), settings.codec)
        if settings.device:
            self._openers[f"sound device {settings.device}"] = lambda: DeviceOutput(settings.device)

    @property
    def trouble(self) -> str:
        return "; ".join(f"{part}: {fault}" for part, fault in self.faults.items())

    def open(self) -> None:
        """Open whatever is not open."""
        self.faults = {}
        for name in self._openers.keys() - self._outputs.keys():
            with self._part(name):
                self._outputs[name] = self._openers[name]()
        if self.settings.port and not self.lines:
            with self._part(self._port):
                self.lines = SerialLines(self.settings)

    def close(self) -> None:
        for name in (self._port, *self._outputs):
            self._drop(name)

    def busy(self) -> bool:
        with self._part(self._port):
            return bool(self.lines and self.lines.busy)
        return False

    def lead_in(self) -> Samples:
        """Time for the transmitter and repeater to come up: silence when keyed by wire, a tone to trip a VOX."""
        seconds = 0 if self.settings.ptt == "none" else self.settings.lead_seconds
        return sweep((self.settings.vox_hz, seconds)) if self.settings.ptt == "vox" and seconds else silence(seconds)

    def tail(self) -> Samples:
        return silence(self.settings.tail_seconds if self.settings.wired else 0)

    def key(self) -> None:
        self._each(lambda output: output.start())
        if self.lines and self._outputs:
            with self._part(self._port):
                self.lines.key()

    def write(self, block: Samples) -> None:
        self._each(lambda output: output.write(block * np.float32(self.settings.gain)))

    def unkey(self, drain: bool) -> None:
        try:
            self._each(lambda output: output.stop(drain))
        finally:
            if self.lines:
                with self._part(self._port):
                    self.lines.unkey()

    def _each(self, act: Callable[[Output], None]) -> None:
        for name, output in list(self._outputs.items()):
            with self._part(name):
                act(output)

    @contextmanager
    def _part(self, name: str) -> Iterator[None]:
        try:
            yield
        except (OSError, UnicodeError) as error:  # a malformed host name is a UnicodeError
            self.faults = self.faults | {name: getattr(error, "strerror", None) or str(error)}
            self._drop(name)

    def _drop(self, name: str) -> None:
        part = self.lines if name == self._port else self._outputs.pop(name, None)
        if name == self._port:
            self.lines = None
        if part:
            with suppress(OSError):
                part.close()
