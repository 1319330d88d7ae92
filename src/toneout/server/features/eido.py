"""Calls to and from an allied center or another CAD, as NENA EIDO."""

import asyncio
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Path, Request
from msgspec import Struct

from toneout.core.incident import Incident
from toneout.core.inputs import HandedCall, Handover
from toneout.core.traffic import Transmission
from toneout.errors import RefusedError
from toneout.ports import Desk
from toneout.records.eido.incoming import call_of
from toneout.records.eido.outgoing import eido_of, own_number, tracking_id
from toneout.records.eido.shape import read_document
from toneout.records.folding import fold
from toneout.server.access import Dispatcher
from toneout.server.node import ThisNode
from toneout.server.responses import Json, answers

router = APIRouter(prefix="/api/eido", tags=["Exchange"])
BODY_LIMITS = {"/api/eido": 256 * 1024}
NUMBERS = "eido"  # the shelf's space: the incident for each id, for when it has left the board
_SCHEMA = {"type": "object", "required": ["$id"], "properties": {"$id": {"type": "string"}}}
_BODY = {"requestBody": {"required": True, "content": {"application/json": {"schema": _SCHEMA}}}}


class Received(Struct):
    ok: bool
    incident: int | None
    transmissions: tuple[Transmission, ...]  # none for a repeat
    prompts: list[str]  # what the dispatcher is being asked about the call


@router.post("", summary="Hand over a call, or update it", responses=answers(Received), openapi_extra=_BODY)
async def receive(request: Request, node: ThisNode, caller: Dispatcher) -> Json:
    """Takes an EIDO of at most 256 KiB, and answers once it is durable. The same `$id` is the same call."""
    if node.mark == "training":
        raise RefusedError("This is a training center. A call sent here would reach nobody.")
    desk = node.desk
    call, earlier = await asyncio.to_thread(_read, desk, await request.body())
    answer = await desk.signal(Handover(call=call, actor=caller.actor, earlier=earlier))
    if earlier is None:
        await asyncio.to_thread(desk.shelf.put, NUMBERS, call.id, str(answer.incident).encode())
    prompts = [prompt.text for prompt in desk.board.prompts.values() if prompt.incident == answer.incident]
    return Json(Received(answer.ok, answer.incident, answer.transmissions, prompts))


def _read(desk: Desk, body: bytes) -> tuple[HandedCall, Incident | None]:
    """The call, and the incident that it is known to be: one received before, or one of ours coming back."""
    center = desk.world.center
    call = call_of(read_document(body), center)
    number = int(desk.shelf.get(NUMBERS, call.id) or own_number(call.id) or 0)
    earlier = fold(desk.history.of_incident(number)) if number else None
    return call, earlier if earlier and tracking_id(earlier, center.settings) == call.id else None


@router.get("/{number}", summary="An incident as an EIDO", responses=answers(dict[str, Any]))
async def send(number: Annotated[int, Path(ge=1, le=2**31 - 1)], node: ThisNode, _: Dispatcher) -> Json:
    if node.mark:
        raise RefusedError(f"This is a {node.mark} center. Its calls are not real, and go to no other system.")
    entries = await asyncio.to_thread(node.desk.history.of_incident, number)
    if (incident := fold(entries)) is None:
        raise HTTPException(404, f"There is no incident {number}.")
    return Json(eido_of(incident, entries, node.center.settings))
