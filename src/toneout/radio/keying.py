"""Keying a transmitter, and sensing a busy channel, by the control lines of a serial port."""

import threading
from contextlib import suppress

import serial

from toneout.center.settings.radio import Outputs


class SerialLines:
    """A line that is on means transmit, never the reverse: the system drops both lines when the process dies."""

    def __init__(self, outputs: Outputs) -> None:
        self._outputs = outputs
        self._watchdog: threading.Timer | None = None
        try:
            self.port = serial.serial_for_url(outputs.port, do_not_open=True, exclusive=True)
            self.port.rts = self.port.dtr = False  # or opening the port would key the transmitter
            self.port.open()
        except ValueError as error:
            raise OSError(str(error)) from error

    @property
    def busy(self) -> bool:
        line = self._outputs.busy
        return line != "none" and getattr(self.port, line) != self._outputs.invert_busy

    def key(self) -> None:
        """The watchdog has its own thread, so it unkeys even if a sound device has hung the one that plays."""
        self._watchdog = threading.Timer(self._outputs.timeout_seconds, self._time_out)
        self._watchdog.daemon = True
        self._watchdog.start()
        self._set(True)

    def unkey(self) -> None:
        self._set(False)
        if self._watchdog:
            self._watchdog.cancel()

    def close(self) -> None:
        with suppress(OSError):
            self.unkey()
        self.port.close()

    def _time_out(self) -> None:
        with suppress(OSError):
            self._set(False)

    def _set(self, on: bool) -> None:
        if self._outputs.ptt in ("rts", "dtr"):
            setattr(self.port, self._outputs.ptt, on)
