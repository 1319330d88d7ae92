"""Giving a command, and trying one out."""

import time
from typing import Annotated

from fastapi import APIRouter
from msgspec import Struct, structs
from pydantic import BaseModel, Field

from toneout.core.grammar import LONGEST_LINE
from toneout.core.incident import Incident
from toneout.core.inputs import Command
from toneout.core.traffic import Transmission
from toneout.core.view import answer_view
from toneout.errors import ForbiddenError, RefusedError
from toneout.procedure import decide
from toneout.server import limits
from toneout.server.access import Caller, Crew, Dispatcher
from toneout.server.accounts import DAY
from toneout.server.metrics import Metrics
from toneout.server.node import ThisNode
from toneout.server.responses import Json, answers
from toneout.server.shapes import AnswerShape

router = APIRouter(prefix="/api", tags=["Commands"])

CLOCK_SLACK = 60  # seconds by which a console's clock may be ahead
OLDEST = 30 * DAY


class Line(BaseModel):
    line: Annotated[str, Field(max_length=LONGEST_LINE, examples=["new MED 400 block of grove; fall"])]


class KeyedLine(Line):
    key: Annotated[
        str,
        Field(
            min_length=1,
            max_length=limits.KEY,
            pattern=r"^[^\x00-\x1f]+$",
            description="New for each command, and the same when it is sent again.",
        ),
    ]
    made: Annotated[
        float | None,
        Field(allow_inf_nan=False, strict=True, description="When it really happened, in seconds since 1970."),
    ] = None
    paper: Annotated[bool, Field(strict=True, description="Entered afterwards: nothing is aired or paged.")] = False


class Preview(Struct):
    ok: bool
    error: str | None
    record: Incident | None
    transmissions: tuple[Transmission, ...]


def _when(body: KeyedLine, caller: Caller, now: float) -> float | None:
    """A typed time that cannot be right is refused. A crew's press is not: it is recorded as of now."""
    if body.made is None:
        return None
    if now - OLDEST <= body.made <= now + CLOCK_SLACK:
        return min(body.made, now)
    if caller.dispatching:
        raise RefusedError(f"The time given is {'in the future' if body.made > now else 'over 30 days ago'}.")
    return None


@router.post("/commands", summary="Give a command", responses=answers(AnswerShape))
async def give(body: KeyedLine, node: ThisNode, caller: Crew) -> Json:
    """Answers once the command is durable. The same key again gets the same answer and does nothing."""
    began = time.perf_counter()
    if body.paper and not caller.dispatching:
        raise ForbiddenError("Only a dispatcher enters a call from paper.")
    command = Command(line=body.line, actor=caller.actor, made=_when(body, caller, node.desk.now()), paper=body.paper)
    answer = await node.desk.submit(command, body.key)
    if not caller.dispatching:
        own = tuple(each for each in answer.transmissions if caller.unit in each.units)
        answer = structs.replace(answer, transmissions=own, mdc=tuple(m for m in answer.mdc if m.unit == caller.unit))
    node.service(Metrics).count_command(answer.ok, time.perf_counter() - began)
    return Json(answer_view(answer), 200 if answer.ok else 403 if answer.forbidden else 409)


@router.post("/preview", summary="Try a line without doing it", responses=answers(Preview))
async def preview(body: Line, node: ThisNode, caller: Dispatcher) -> Json:
    """`record` is the incident as it would then stand. Nothing is written or aired."""
    desk = node.desk
    decision = decide(desk.board, Command(line=body.line, actor=caller.actor), desk.now(), desk.world)
    record = decision.board.incident(decision.incident)
    return Json(Preview(decision.error is None, decision.error, record, decision.transmissions))
