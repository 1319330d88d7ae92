"""Which MDCs and station screens are connected, on any node."""

import asyncio
import time
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager

import msgspec

from toneout.ports import Desk
from toneout.server.live.scope import CONSOLES, Audience
from toneout.server.tasks import background

TOPIC = "presence"
TELL_SECONDS = 1.0
FORGET_SECONDS = 3.5  # a node that dies says no goodbye
BATCH = 40  # audiences in one message, which must stay under 4 kB


class Present(msgspec.Struct, frozen=True):
    units: list[str]
    stations: list[str]


class Presence:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._here: set[Audience] = set()
        self._told: dict[Audience, float] = {}

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        stop = self._desk.on_message(TOPIC, self._hear)
        try:
            async with background(self._tell, pause=TELL_SECONDS):
                yield
        finally:
            stop()

    def set_here(self, audiences: Iterable[Audience]) -> None:
        here = set(audiences) - {CONSOLES}
        for gone in self._here - here:
            self._told.pop(gone, None)
        self._here = here

    def connected(self) -> set[Audience]:
        since = time.monotonic() - FORGET_SECONDS
        return self._here | {audience for audience, at in self._told.items() if at > since}

    def everyone(self) -> Present:
        found = sorted(self.connected())
        return Present([a.id for a in found if a.kind == "unit"], [a.id for a in found if a.kind == "station"])

    async def _tell(self) -> None:
        here = list(self._here)
        for start in range(0, len(here), BATCH):
            self._desk.publish(TOPIC, msgspec.json.encode(here[start : start + BATCH]))
            await asyncio.sleep(0)

    def _hear(self, payload: bytes) -> None:
        self._told |= dict.fromkeys(msgspec.json.decode(payload, type=list[Audience]), time.monotonic())
