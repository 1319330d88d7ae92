"""The grants in memory: a request waits for no store, and the board stays readable when the store is lost."""

import asyncio
import time
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress

from toneout.errors import StoreUnavailableError
from toneout.ports import Desk
from toneout.server.accounts import Accounts, Caller, Grant
from toneout.server.tasks import background

POLL_SECONDS = 0.25  # `toneout user` and `toneout token` run in another process, which only the shelf reaches
TOPIC = "access"


class Keyring:
    def __init__(self, desk: Desk) -> None:
        self.accounts = Accounts(desk.shelf)
        self.grants: dict[str, Grant] = {}
        self._desk = desk
        self._version: bytes | None = None
        self._watchers: dict[Callable[[], None], str] = {}
        self._reading = asyncio.Lock()
        self._wake = asyncio.Event()

    async def find(self, key: str) -> Grant | None:
        """The live grant stored under this digest. Raises StoreUnavailableError where that cannot be known."""
        if key not in self.grants or not self.grants[key].live(time.time()):
            if self._desk.trouble and key not in self.grants:
                raise StoreUnavailableError(self._desk.trouble)
            await self.refresh()
        grant = self.grants.get(key)
        return grant if grant and grant.live(time.time()) else None

    def callers(self) -> list[Caller]:
        return [grant.caller for grant in self.grants.values()]

    async def refresh(self) -> None:
        async with self._reading:
            version = await asyncio.to_thread(self.accounts.version)
            if version == self._version:
                return
            self.grants, self._version = await asyncio.to_thread(self.accounts.grants), version
        for end, key in list(self._watchers.items()):
            if key not in self.grants:
                del self._watchers[end]
                end()

    async def changed(self) -> None:
        """Call after changing `accounts`: this node acts on it before returning, and the others are told."""
        await self.refresh()
        self._desk.publish(TOPIC, b"")

    @contextmanager
    def watch(self, key: str, end: Callable[[], None]) -> Iterator[None]:
        """Calls `end` if the grant is revoked meanwhile."""
        if key in self.grants:
            self._watchers[end] = key
        else:
            end()
        try:
            yield
        finally:
            self._watchers.pop(end, None)

    @asynccontextmanager
    async def following(self) -> AsyncIterator[None]:
        await self.refresh()
        unsubscribe = self._desk.on_message(TOPIC, lambda _: self._wake.set())
        try:
            async with background(self._follow, pause=0):
                yield
        finally:
            unsubscribe()

    async def _follow(self) -> None:
        with suppress(TimeoutError):
            await asyncio.wait_for(self._wake.wait(), POLL_SECONDS)
        self._wake.clear()
        await self.refresh()
