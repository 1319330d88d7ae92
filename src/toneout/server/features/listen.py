"""Listens to the channels named under [listen], and puts what is heard in the radio log."""

from collections.abc import AsyncIterator
from contextlib import aclosing, asynccontextmanager

from toneout.listen.service import Listener
from toneout.radio.service import Radio
from toneout.server.node import Node
from toneout.server.tasks import background


@asynccontextmanager
async def run(node: Node) -> AsyncIterator[None]:
    if node.practice:  # a practice center must not take the live center's ports and devices
        yield
        return

    def carrier(channel: str) -> None:
        if radio := node.services.get(Radio):
            radio.carrier(channel)

    async with (
        aclosing(Listener(node.desk, carrier)) as listener,
        background(listener.supervise, 0.5),
        background(listener.transcribe, 0),
    ):
        node.provide(listener)
        yield
