"""Starting a node, and stopping it cleanly."""

import asyncio
import gc
import logging
import signal
import sys
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from typing import Any

from toneout.core.inputs import Alert, AlertOver
from toneout.core.world import World
from toneout.desk import open_desk
from toneout.errors import StoreUnavailableError, ToneoutError
from toneout.server.app import make_app
from toneout.server.connections import allow_many
from toneout.server.features import discover
from toneout.server.guard import Guard
from toneout.server.keyring import Keyring
from toneout.server.listening import Listen, answering, bind, tls_context, url_of
from toneout.server.live.feed import Feed
from toneout.server.live.presence import Presence
from toneout.server.live.receipts import Receipts
from toneout.server.logs import start_logging
from toneout.server.metrics import Metrics
from toneout.server.node import Mark, Node
from toneout.server.origins import Origins, is_loopback, origin_of
from toneout.server.sign_in import Doorkeeper

__all__ = ["Listen", "running", "serve"]

log = logging.getLogger(__name__)

NOT_STARTED = "not-started"


@asynccontextmanager
async def running(
    world: World,
    data: str,
    listen: Listen,
    *,
    mark: Mark = "",
    hint: str = "",
    features: Sequence[object] | None = None,
    extras: Sequence[object] = (),
) -> AsyncIterator[Node]:
    """A node that is answering. `features` are by default those discovered; `extras` are more of the same shape."""
    if mark and not is_loopback(listen.host):
        raise ToneoutError(f"a {mark} center signs in whoever opens it, so it listens only on loopback")
    parts = [*(discover() if features is None else features), *extras]
    urls, tls = tuple(dict.fromkeys(map(origin_of, listen.urls))), tls_context(listen)
    async with AsyncExitStack() as stack:
        bound = stack.enter_context(bind(listen))
        desk = await stack.enter_async_context(open_desk(data, world))
        node = Node(desk=desk, keyring=Keyring(desk), url=url_of(bound, bool(tls)), urls=urls, mark=mark, hint=hint)
        await _start_services(node, stack)
        limits = {path: size for part in parts for path, size in getattr(part, "BODY_LIMITS", {}).items()}
        app = Guard(make_app(node, parts), node, Origins(listen.host, urls), limits)
        # Features start before the first request and stop before the last, so that screens hear the radio finish.
        async with AsyncExitStack() as started:
            for part in parts:
                await _start_feature(part, node, started)
            await stack.enter_async_context(answering(app, bound, tls))
            try:
                yield node
            finally:
                node.stopping = True


async def _start_services(node: Node, stack: AsyncExitStack) -> None:
    await stack.enter_async_context(node.keyring.following())
    presence, receipts = Presence(node.desk), Receipts(node)
    feed = Feed(node.shown, presence)
    for service in (feed, presence, receipts):
        await stack.enter_async_context(service.running())
        node.provide(service)
    node.provide(Metrics(node.desk, feed))
    node.provide(Doorkeeper(node.keyring.accounts))


async def _start_feature(feature: object, node: Node, stack: AsyncExitStack) -> None:
    """Dispatching goes on without a feature that cannot start, and every console is told."""
    if not (run := getattr(feature, "run", None)):
        return
    name = getattr(feature, "__name__", type(feature).__name__).rpartition(".")[2]
    news: Alert | AlertOver | None = None
    try:
        await stack.enter_async_context(run(node))
    except Exception as error:
        reason = str(error) if isinstance(error, ToneoutError) else "see the server's log"
        log.error("%s did not start: %s", name, reason, exc_info=not isinstance(error, ToneoutError))
        news = Alert(kind=NOT_STARTED, subject=name, text=f"Toneout is running without {name}: {reason}")
    else:
        if any((each.kind, each.subject) == (NOT_STARTED, name) for each in node.desk.board.prompts.values()):
            news = AlertOver(kind=NOT_STARTED, subject=name)
    if news:
        with suppress(StoreUnavailableError):
            await node.desk.signal(news)


def serve(world: World, data: str, listen: Listen, *, on_ready: Callable[[Node], None], **options: Any) -> None:
    """Run a node, with the options of `running`, until SIGINT or SIGTERM. A second signal ends it at once."""

    async def run() -> None:
        stop, loop = asyncio.Event(), asyncio.get_running_loop()

        def stop_soon(number: int, _: object) -> None:
            signal.signal(number, signal.SIG_DFL)
            loop.call_soon_threadsafe(stop.set)

        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, stop_soon)
        async with running(world, data, listen, **options) as node:
            gc.freeze()  # a full collection would otherwise walk the whole map in the middle of a command
            on_ready(node)
            await stop.wait()
            log.info("Stopping")

    allow_many()
    sys.setswitchinterval(0.001)  # a report in another thread would otherwise cost a command 5 ms at every step
    start_logging(practice=bool(options.get("mark")))
    if sys.platform == "win32":
        asyncio.run(run())
    else:
        import uvloop

        uvloop.run(run())
