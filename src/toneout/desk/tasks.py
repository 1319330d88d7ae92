"""Background work that outlives its own failures."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress

from toneout.errors import StoreUnavailableError

log = logging.getLogger(__name__)
Step = Callable[[], Awaitable[None]]


@asynccontextmanager
async def repeating(*steps: Step) -> AsyncIterator[None]:
    """Run each step again and again, side by side. A step does its own waiting."""
    tasks = [asyncio.create_task(_repeat(step)) for step in steps]
    try:
        yield
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)


async def _repeat(step: Step) -> None:
    while True:
        try:
            await step()
        except StoreUnavailableError:
            await asyncio.sleep(0.2)  # the consoles have been told
        except Exception:
            log.exception("%s failed", step.__qualname__)
            await asyncio.sleep(1)


async def wait_for(event: asyncio.Event, seconds: float | None = None) -> None:
    """Until the event is set or the time is up. Leaves it clear."""
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()
    event.clear()
