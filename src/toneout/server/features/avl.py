"""AVL: the modems' ports, the OsmAnd route, and what was last heard from each device."""

import logging
import os
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager

from fastapi import APIRouter, Depends, HTTPException, Request, Response

from toneout.avl.listeners import listen_tcp, listen_udp
from toneout.avl.osmand import parse_json, parse_query
from toneout.avl.tracker import Device, Tracker
from toneout.core.inputs import Alert, AlertOver
from toneout.server.access import Supervisor, own_credentials
from toneout.server.node import Node, ThisNode
from toneout.server.responses import Json, answers
from toneout.server.tasks import background

log = logging.getLogger(__name__)
router = APIRouter(tags=["AVL"])
BODY_LIMITS = {"/avl/osmand": 8192}
RETRY_SECONDS = 5


@router.get("/avl/osmand", dependencies=[Depends(own_credentials)], response_class=Response)
@router.post("/avl/osmand", dependencies=[Depends(own_credentials)], response_class=Response)
async def osmand_position(node: ThisNode, request: Request) -> Response:
    """A position in the OsmAnd protocol, as a query, a form or JSON. The registered id is the credential.

    A registered device gets 200 even for a position that is not used, since its app would otherwise send it forever.
    """
    body = (await request.body()).strip()
    query = request.scope["query_string"] + b"&" + body
    report = parse_json(body) if body.startswith(b"{") else parse_query(query.decode(errors="replace"))
    if not node.service(Tracker).take(report, "osmand"):
        raise HTTPException(403, "This device is not registered under [avl.osmand] in center.toml.")
    return Response()


@router.get("/api/avl/devices", responses=answers(list[Device]))
async def avl_devices(node: ThisNode, _: Supervisor) -> Json:
    """The registered devices, and the last few that are not, as this node has heard them."""
    return Json(node.service(Tracker).devices())


class _Ports:
    """A port that cannot be opened must not stop dispatching: the console is told, and it is tried again."""

    def __init__(self, node: Node, stack: AsyncExitStack) -> None:
        self._node = node
        self._stack = stack
        self._told: set[str] = set()
        self._settings = avl = node.center.settings.avl
        wanted = (("UDP", avl.udp_port, listen_udp), ("TCP", avl.tcp_port, listen_tcp))
        self._closed = {f"{name} port {port}": (port, listen) for name, port, listen in wanted if port}

    async def open(self) -> None:
        desk = self._node.desk
        for name, (port, listen) in list(self._closed.items()):
            subject = f"{name} of {self._node.url}"
            try:
                await self._stack.enter_async_context(
                    listen(self._node.service(Tracker), desk.now, self._settings.host, port)
                )
            except OSError as error:
                if name not in self._told:  # once, so that the dispatcher can dismiss it
                    cause = os.strerror(error.errno) if error.errno and error.errno > 0 else str(error)
                    text = f"AVL cannot listen on {name} ({cause}). Positions sent there are not received."
                    log.warning("%s", text)
                    await desk.signal(Alert(kind="avl", subject=subject, text=text))
                    self._told.add(name)
            else:
                del self._closed[name]
                if any((prompt.kind, prompt.subject) == ("avl", subject) for prompt in desk.board.prompts.values()):
                    await desk.signal(AlertOver(kind="avl", subject=subject))


@asynccontextmanager
async def run(node: Node) -> AsyncIterator[None]:
    node.provide(Tracker(node.desk))
    async with AsyncExitStack() as stack:
        if node.practice:  # it must not take the ports of the real center beside it
            yield
            return
        async with background(_Ports(node, stack).open, RETRY_SECONDS):
            yield
