"""The UDP and TCP ports that modems report to. Nothing is ever sent back."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from typing import Any

from toneout.avl.stream import Stream, parse_datagram
from toneout.avl.tracker import Tracker

MOST_BYTES = 4096  # read at a time; a longer datagram is dropped
MOST_CONNECTIONS = 2000
MOST_UNKNOWN = 200  # of those, yet to name a registered device
UNKNOWN_SECONDS = 60
IDLE_SECONDS = 900

Clock = Callable[[], float]


class _Datagrams(asyncio.DatagramProtocol):
    def __init__(self, tracker: Tracker, now: Clock) -> None:
        self._tracker = tracker
        self._now = now

    def datagram_received(self, data: bytes, addr: tuple[Any, ...]) -> None:
        for report in parse_datagram(data, self._now()) if len(data) <= MOST_BYTES else ():
            self._tracker.take(report, "modem", _address(addr))


@asynccontextmanager
async def listen_udp(tracker: Tracker, now: Clock, host: str, port: int) -> AsyncIterator[None]:
    loop = asyncio.get_running_loop()
    transport, _ = await loop.create_datagram_endpoint(lambda: _Datagrams(tracker, now), local_addr=(host, port))
    try:
        yield
    finally:
        transport.close()


class _Connections:
    def __init__(self, tracker: Tracker, now: Clock) -> None:
        self._tracker = tracker
        self._now = now
        self.open: set[asyncio.StreamWriter] = set()
        self._unknown: dict[asyncio.StreamWriter, None] = {}  # oldest first

    async def serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        # The oldest stranger makes room, so idle connections cannot keep a truck's modem out.
        if len(self._unknown) >= MOST_UNKNOWN:
            oldest = next(iter(self._unknown))
            del self._unknown[oldest]
            oldest.close()
        self.open.add(writer)
        self._unknown[writer] = None
        try:
            with suppress(OSError):  # which includes running out of time
                if len(self.open) <= MOST_CONNECTIONS:
                    await self._read(reader, writer)
        finally:
            self.open.discard(writer)
            self._unknown.pop(writer, None)
            writer.close()

    async def _read(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        stream, address = Stream(), _address(writer.get_extra_info("peername") or ("",))
        async with asyncio.timeout(UNKNOWN_SECONDS) as limit:
            while data := await reader.read(MOST_BYTES):
                for report in stream.feed(data, self._now()):
                    if self._tracker.take(report, "modem", address):
                        self._unknown.pop(writer, None)
                        limit.reschedule(asyncio.get_running_loop().time() + IDLE_SECONDS)
                await asyncio.sleep(0)  # a read from a full buffer does not yield, and commands share this loop


@asynccontextmanager
async def listen_tcp(tracker: Tracker, now: Clock, host: str, port: int) -> AsyncIterator[None]:
    connections = _Connections(tracker, now)
    server = await asyncio.start_server(connections.serve, host, port)
    try:
        yield
    finally:
        server.close()
        for writer in list(connections.open):
            writer.close()


def _address(peer: tuple[Any, ...]) -> str:
    """An IPv4 sender as center.toml has it, also on an IPv6 socket."""
    return str(peer[0]).removeprefix("::ffff:")
