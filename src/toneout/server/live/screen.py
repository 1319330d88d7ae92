"""One connected screen and the messages that wait for it."""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable

from toneout.server import limits
from toneout.server.live.scope import Audience


class Screen:
    """Posting never waits, so a slow screen holds up nobody. One that falls far behind is dropped, and resumes."""

    def __init__(self, audience: Audience, drop: Callable[[], object]) -> None:
        self.audience = audience
        self._drop = drop
        self._waiting: deque[str] = deque()
        self._backlog = 0
        self._posted = asyncio.Event()

    def post(self, message: str) -> None:
        if self._backlog > limits.BACKLOG:
            self._drop()
            return
        self._waiting.append(message)
        self._backlog += len(message)
        self._posted.set()

    async def deliver(self, send: Callable[[str], Awaitable[None]]) -> None:
        while True:
            await self._posted.wait()
            self._posted.clear()
            while self._waiting:
                message = self._waiting.popleft()
                self._backlog -= len(message)
                await send(message)
