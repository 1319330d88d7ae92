"""Submitting closed incidents to NERIS from the leading node, and saying so when that fails."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import APIRouter
from msgspec import Struct

from toneout.core.inputs import Alert, AlertOver
from toneout.records.neris.outbox import Due, Outbox
from toneout.server.access import Dispatcher
from toneout.server.node import Node, ThisNode
from toneout.server.responses import Json, answers
from toneout.server.tasks import background

log = logging.getLogger(__name__)
router = APIRouter(prefix="/api", tags=["Exchange"])
LOOK_EVERY = 30.0  # seconds


class Submissions(Struct):
    submitting: bool
    waiting: list[Due]


def _submitting(node: Node) -> bool:
    return bool(node.center.settings.neris.url) and not node.mark


@router.get("/neris", summary="Incidents that NERIS does not have yet, and why", responses=answers(Submissions))
async def submissions(node: ThisNode, _: Dispatcher) -> Json:
    waiting = await asyncio.to_thread(Outbox(node.desk.history, node.desk.shelf).waiting)
    return Json(Submissions(_submitting(node), waiting))


class _Service:
    def __init__(self, node: Node) -> None:
        self._node, self._desk = node, node.desk
        self._outbox = Outbox(node.desk.history, node.desk.shelf)
        self._told: set[str] = set()
        self.stopped = False

    def _go_on(self) -> bool:
        return self._desk.leading and not self.stopped and _submitting(self._node)

    async def step(self) -> None:
        if not self._go_on():
            return
        settings = self._node.center.settings
        await asyncio.to_thread(self._outbox.collect, settings.neris.hold, self._go_on)
        for number in await asyncio.to_thread(self._outbox.send, settings, self._desk.now, self._go_on):
            text = f"Incident {number} changed after it went to NERIS. It is not sent again: amend it there."
            await self._desk.signal(Alert(kind="neris", subject=str(number), text=text))
        await self._show([each for each in await asyncio.to_thread(self._outbox.waiting) if each.error])

    async def _show(self, failed: list[Due]) -> None:
        """One prompt. Once dismissed, it comes back only for a new reason."""
        prompts = self._desk.board.prompts.values()
        shown = any((prompt.kind, prompt.subject) == ("neris", "") for prompt in prompts)
        reasons = {each.error for each in failed}
        for reason in reasons - self._told:
            log.warning("Not submitted to NERIS: %s", reason)
        if failed and (shown or reasons - self._told):
            more = f" and {len(failed) - 1:,} more" if failed[1:] else ""
            text = f"Not in NERIS yet: incident {failed[-1].incident}{more}: {failed[-1].error}. Toneout keeps trying."
            await self._desk.signal(Alert(kind="neris", subject="", text=text))
        elif shown:
            await self._desk.signal(AlertOver(kind="neris", subject=""))
        self._told = reasons


@asynccontextmanager
async def run(node: Node) -> AsyncIterator[None]:
    service = _Service(node)
    async with background(service.step, LOOK_EVERY):
        try:
            yield
        finally:
            service.stopped = True  # its thread cannot be cancelled
