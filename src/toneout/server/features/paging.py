"""Pages and webhooks: runs them, lists the targets, and sends a test page."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from typing import Literal

from fastapi import APIRouter, HTTPException
from msgspec import Struct
from pydantic import BaseModel, Field

from toneout.paging.pager import Pager
from toneout.paging.sending import NotSentError
from toneout.server.access import Supervisor
from toneout.server.node import Node, ThisNode
from toneout.server.responses import Json, answers
from toneout.server.tasks import background

log = logging.getLogger(__name__)
router = APIRouter(prefix="/api/paging", tags=["paging"])


class PagingTarget(Struct):
    """Never its address, which may hold a password."""

    name: str
    kind: Literal["apprise", "webhook"]
    units: list[str]  # the units of the roster that it covers
    details: bool
    waiting: int
    fault: str  # what is wrong with its settings on this node


class TestPage(BaseModel):
    target: str = Field(max_length=200)


class Tested(Struct):
    delivered: bool
    reason: str = ""


@asynccontextmanager
async def run(node: Node) -> AsyncIterator[None]:
    async with AsyncExitStack() as stack:
        if not node.mark:
            node.provide(pager := Pager(node.desk))
            stack.enter_context(pager.listening())
            for step in (pager.step, *(courier.step for courier in pager.couriers.values())):
                await stack.enter_async_context(background(step, 0))
        yield


@router.get("/targets", responses=answers(list[PagingTarget]))
async def paging_targets(node: ThisNode, _: Supervisor) -> Json:
    """The targets under [paging] in center.toml. A practice or training center has none."""
    if node.mark:
        return Json([])
    pager, roster = node.service(Pager), node.center.units.values()
    return Json(
        [
            PagingTarget(
                name=name,
                kind="apprise" if courier.target.url else "webhook",
                units=[unit.id for unit in roster if courier.target.covers(unit.id, unit.station)],
                details=courier.target.details,
                waiting=len(await asyncio.to_thread(pager.outbox.waiting, name)),
                fault=await courier.fault(),
            )
            for name, courier in pager.couriers.items()
        ]
    )


@router.post("/test", responses=answers(Tested))
async def send_test_page(node: ThisNode, caller: Supervisor, body: TestPage) -> Json:
    """Send one page marked TEST from this node, with no retry, and say whether the target took it."""
    if node.mark:
        raise HTTPException(409, f"A {node.mark} center pages nobody.")
    if (courier := node.service(Pager).couriers.get(body.target)) is None:
        raise HTTPException(404, "There is no such target under [paging.targets] in center.toml.")
    log.info("%s is sending a test page to %s.", caller.name or caller.role, courier.name)
    try:
        await courier.test()
    except NotSentError as error:
        return Json(Tested(delivered=False, reason=str(error)))
    return Json(Tested(delivered=True))
