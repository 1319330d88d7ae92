"""Limits on a request that is still arriving. Uvicorn has none, and anybody can open a connection."""

import asyncio
import sys
from contextlib import suppress

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from toneout.server import limits


class Connection(HttpToolsProtocol):
    _cutoff: asyncio.TimerHandle | None = None
    _arriving = False
    _head = 0  # bytes of the request so far, less its body

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._start_cutoff()

    def data_received(self, data: bytes) -> None:
        self._arriving = True
        self._head += len(data)
        super().data_received(data)
        if self._head > limits.HEAD:
            self.transport.abort()
        elif self._arriving:
            self._start_cutoff()

    def on_message_begin(self) -> None:
        self._arriving = True
        super().on_message_begin()

    def on_body(self, body: bytes) -> None:
        self._head -= len(body)
        super().on_body(body)

    def on_message_complete(self) -> None:
        self._arriving, self._head = False, 0
        self._stop_cutoff()
        super().on_message_complete()

    def connection_lost(self, exc: Exception | None) -> None:
        self._stop_cutoff()
        super().connection_lost(exc)

    def _start_cutoff(self) -> None:
        self._cutoff = self._cutoff or self.loop.call_later(limits.ARRIVAL_SECONDS, self.transport.abort)

    def _stop_cutoff(self) -> None:
        if self._cutoff:
            self._cutoff.cancel()
            self._cutoff = None


def allow_many() -> None:
    """A shell's usual limit of 1,024 open files is less than a large center's screens and units."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < limits.OPEN_FILES:
            with suppress(OSError, ValueError):
                wanted = limits.OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, limits.OPEN_FILES)
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
