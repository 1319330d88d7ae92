"""Reading the board and the journal."""

import asyncio
from typing import Annotated

from fastapi import APIRouter, HTTPException, Path, Query
from msgspec import Struct

from toneout.center.model import Point
from toneout.core.view import board_view
from toneout.ports import History, Search, Summary
from toneout.server.access import Anyone, Crew, Dispatcher
from toneout.server.live import lines
from toneout.server.live.presence import Presence, Present
from toneout.server.live.scope import audience_of, scoped
from toneout.server.live.unprompted import without_prompts
from toneout.server.node import ThisNode
from toneout.server.responses import Json, answers
from toneout.server.shapes import BoardShape

router = APIRouter(prefix="/api", tags=["Board"])

LARGEST = 2**31 - 1
WINDOW, WINDOWS = 1000, 20  # the radio log is sought backwards through this many entries, this many times


class Call(Struct):
    number: int
    nature: str
    address: str
    point: Point | None
    units: list[str]


@router.get("/board", summary="Units, open incidents and prompts", responses=answers(BoardShape))
async def board(node: ThisNode, caller: Anyone) -> Json:
    """A unit or a station gets only its own part."""
    part = scoped(node.shown.board, node.center, audience_of(caller))
    view = board_view(part, node.center)
    if not caller.dispatching:
        view["units"] = {unit: row for unit, row in view["units"].items() if unit in part.units}
    return Json(view | {"seq": node.desk.seq, "trouble": node.desk.trouble})


@router.get("/calls", summary="Calls that a unit could attach to", responses=answers(list[Call]))
async def calls(node: ThisNode, _: Crew) -> Json:
    """Those already dispatched, newest first, with no more than the radio has said of them."""
    return Json(
        [
            Call(
                each.number,
                each.nature.name,
                each.location.label,
                each.location.point,
                [a.unit.id for a in each.active],
            )
            for each in reversed(node.desk.board.incidents.values())
            if each.voiced
        ]
    )


@router.get(
    "/incidents/{number}/timeline", summary="An incident's timeline", responses=answers(list[lines.TimelineLine])
)
async def timeline(number: Annotated[int, Path(ge=1, le=LARGEST)], node: ThisNode, _: Dispatcher) -> Json:
    entries = await asyncio.to_thread(node.desk.history.of_incident, number)
    if not entries:
        raise HTTPException(404, f"There is no incident {number}.")
    return Json(lines.timeline(without_prompts(entries) if node.mark == "training" else entries))


@router.get("/incidents/{number}/earlier", summary="Earlier calls at its address", responses=answers(list[Summary]))
async def earlier(number: Annotated[int, Path(ge=1, le=LARGEST)], node: ThisNode, _: Dispatcher) -> Json:
    """The latest ten, for an incident that is open or lately closed."""
    if (incident := node.desk.board.incident(number)) is None:
        raise HTTPException(404, f"Incident {number} is not on the board.")
    address = incident.location.label
    found = await asyncio.to_thread(node.desk.history.search, Search(address=address, until=incident.opened, limit=200))
    # The search matches part of an address, so it finds 1101 Main St for 101 Main St.
    return Json(
        [each for each in found if each.address.casefold() == address.casefold() and each.number != number][:10]
    )


@router.get("/radio-log", summary="What was said and heard", responses=answers(list[lines.RadioLine]))
async def radio_log(
    node: ThisNode,
    _: Dispatcher,
    before: Annotated[int, Query(ge=1, le=2**53, description="For older rows: the last row's `seq`.")] = 2**53,
    limit: Annotated[int, Query(ge=1, le=500)] = 100,
) -> Json:
    """Newest first."""
    return Json(await asyncio.to_thread(_latest_radio, node.desk.history, min(before - 1, node.desk.seq), limit))


def _latest_radio(history: History, last: int, limit: int) -> list[lines.RadioLine]:
    found: list[lines.RadioLine] = []
    for end in range(last, max(0, last - WINDOW * WINDOWS), -WINDOW):
        found += reversed(lines.radio_log(history.read(max(0, end - WINDOW), min(end, WINDOW))))
        if len(found) >= limit:
            break
    return found[:limit]


@router.get("/presence", summary="Connected MDCs and station screens", responses=answers(Present))
async def presence(node: ThisNode, _: Dispatcher) -> Json:
    return Json(node.service(Presence).everyone())
