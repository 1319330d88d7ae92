"""A running center on one node: decide, write durably, and only then tell anybody."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path

from toneout.core.world import World
from toneout.desk.clock import Clock
from toneout.desk.desk import LiveDesk
from toneout.store import open_store

__all__ = ["open_desk"]


@asynccontextmanager
async def open_desk(data: str | Path, world: World, clock: Clock | None = None) -> AsyncIterator[LiveDesk]:
    """Serve the journal in `data`. Stop the radio before leaving: leaving hands it to another node at once."""
    async with AsyncExitStack() as stack:
        store = await asyncio.to_thread(stack.enter_context, open_store(data, serving=True))
        desk = await asyncio.to_thread(LiveDesk, store, world, clock or Clock())
        async with desk.running():
            yield desk
