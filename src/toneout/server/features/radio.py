"""Puts the queue on the air, and serves its sound to screens."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Any

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response, StreamingResponse

from toneout.core.events import AirChanged
from toneout.core.traffic import Transmission
from toneout.ports import History
from toneout.radio.recordings import DAY, Recordings, made_at
from toneout.radio.service import Radio, on_the_air
from toneout.server.access import Anyone, Dispatcher
from toneout.server.live.scope import sees_transmission
from toneout.server.node import Node, ThisNode
from toneout.server.tasks import background

router = APIRouter(prefix="/api/radio", tags=["radio"])
WAV = "audio/wav"
SOUND: dict[str, Any] = {"response_class": Response, "responses": {200: {"content": {WAV: {}}}}}
_LONGEST = 660  # seconds: no transmission lasts this long


@asynccontextmanager
async def run(node: Node) -> AsyncIterator[None]:
    async def prune() -> None:
        await asyncio.to_thread(Recordings(node.desk.folder).prune, _kept_since(node))

    async with on_the_air(node.desk, practice=bool(node.mark)) as radio, background(prune, 600):
        node.provide(radio)
        yield


def _kept_since(node: Node) -> float:
    return node.desk.now() - node.center.settings.radio.keep_days * DAY


def _rendered(node: Node, transmission: Transmission) -> Response:
    """The voice is repeatable, so any node can serve what another is saying or has said."""
    take = node.service(Radio).studio.take(transmission, node.desk.board)
    return StreamingResponse(take.wav_stream(), media_type=WAV, headers={"Toneout-Audio": "rendered"})


@router.get("/transmissions/{number}", **SOUND)
async def transmission_audio(node: ThisNode, caller: Anyone, number: int, live: bool = False) -> Response:
    """The sound of a transmission on the board, streamed as it is rendered, tones first.

    With `live`, the answer is empty where its channel has no browser output.
    """
    board = node.desk.board
    transmission = board.air.get(number) or board.finished.get(number)
    if transmission is None or not sees_transmission(board, node.center, caller, transmission):
        raise HTTPException(404, f"Transmission {number} is not on the board.")
    if live and not node.center.settings.radio.outputs(transmission.channel).browser:
        return Response(status_code=204)
    return _rendered(node, transmission)


@router.get("/recordings/{name}", **SOUND)
async def recording(node: ThisNode, _: Dispatcher, name: str) -> Response:
    """What went out or was heard, by the name in its `audio`.

    A node that does not hold the file says the journal's words again, with the header `Toneout-Audio: rendered`.
    """
    if (made := made_at(name)) is None:
        raise HTTPException(404, "There is no such recording.")
    if made < _kept_since(node):
        raise HTTPException(410, f"Recordings are kept for {node.center.settings.radio.keep_days:g} days.")
    with suppress(OSError):
        sound = await asyncio.to_thread(Recordings(node.desk.folder).path(name).read_bytes)
        return Response(sound, media_type=WAV, headers={"Toneout-Audio": "recorded"})
    if (transmission := await asyncio.to_thread(_recorded_as, node.desk.history, name, made)) is None:
        raise HTTPException(404, "This server does not hold that recording.")
    return _rendered(node, transmission)


def _recorded_as(history: History, name: str, made: float) -> Transmission | None:
    events = (entry.event for entry in history.between(made, made + _LONGEST))
    return next((e.transmission for e in events if isinstance(e, AirChanged) and e.transmission.audio == name), None)
