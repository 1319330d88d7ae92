"""The live feed's socket."""

import asyncio
from contextlib import suppress

import msgspec
from fastapi import APIRouter, WebSocket, WebSocketDisconnect

from toneout.server.access import Anyone
from toneout.server.limits import Buckets
from toneout.server.live.feed import Feed
from toneout.server.live.receipts import Receipts
from toneout.server.live.scope import Audience, audience_of
from toneout.server.live.screen import Screen
from toneout.server.node import ThisNode

router = APIRouter()


class Receipt(msgspec.Struct):
    received: int


@router.websocket("/api/live")
async def live(socket: WebSocket, node: ThisNode, caller: Anyone, after: int | None = None, epoch: str = "") -> None:
    await socket.accept()
    feed, over = node.service(Feed), asyncio.Event()
    screen = Screen(audience_of(caller), drop=over.set)
    feed.join(screen, after, epoch)
    tasks = [
        asyncio.create_task(_write(socket, screen)),
        asyncio.create_task(_read(socket, screen.audience, node.service(Receipts))),
        asyncio.create_task(over.wait()),
    ]
    try:
        await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        feed.leave(screen)
        for task in tasks:
            task.cancel()


async def _write(socket: WebSocket, screen: Screen) -> None:
    with suppress(WebSocketDisconnect, RuntimeError):  # RuntimeError: the other end closed first
        await screen.deliver(socket.send_text)


async def _read(socket: WebSocket, audience: Audience, receipts: Receipts) -> None:
    """Anything but a receipt ends the socket. A flood of receipts is read slowly."""
    rate = Buckets(burst=200, per_second=50)
    while (message := await socket.receive())["type"] == "websocket.receive":
        try:
            receipt = msgspec.json.decode(message.get("text") or b"", type=Receipt)
        except msgspec.DecodeError:
            return await socket.close(1008, 'The only message is {"received": SEQ}.')
        receipts.confirm(audience, receipt.received)
        await asyncio.sleep(rate.take(None))
    return None
