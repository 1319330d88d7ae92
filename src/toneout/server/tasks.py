"""Work that repeats for as long as the server runs."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager

from toneout.errors import StoreUnavailableError

log = logging.getLogger(__name__)


@asynccontextmanager
async def background(step: Callable[[], Awaitable[None]], pause: float) -> AsyncIterator[None]:
    """Repeat `step`, with a pause between. One step's failure does not end the work."""

    async def repeat() -> None:
        while True:
            try:
                await step()
            except StoreUnavailableError:
                await asyncio.sleep(0.5)  # every console already shows it
            except Exception:
                log.exception("%s failed", step.__qualname__)
                await asyncio.sleep(1)
            await asyncio.sleep(pause)

    task = asyncio.create_task(repeat())
    try:
        yield
    finally:
        task.cancel()
        await asyncio.wait([task])
