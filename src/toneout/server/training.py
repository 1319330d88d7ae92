"""A node that runs one scenario. It is no discovered feature, so a real center has none of these routes."""

import asyncio
import uuid
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, suppress
from typing import Any, Literal

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import StreamingResponse
from msgspec import Struct

from toneout.radio.audio import open_wav_header, pcm_bytes
from toneout.radio.service import Radio
from toneout.radio.voice import VoiceError
from toneout.server.access import Dispatcher
from toneout.server.features import map as map_feature
from toneout.server.features import radio as radio_feature
from toneout.server.features import records as records_feature
from toneout.server.node import Node, ThisNode
from toneout.server.responses import Json, answers
from toneout.server.tasks import background
from toneout.training.debrief import Debrief, debrief_of
from toneout.training.floor import Cue
from toneout.training.run import Run
from toneout.training.sound import sound_of

# Named one by one: a feature that pages, submits, listens or edits the center's folder is never started.
HARMLESS = (map_feature, radio_feature, records_feature)
TICK, AVL_EVERY = 0.1, 2  # seconds

router = APIRouter(prefix="/api", tags=["Training"])


class Progress(Struct, kw_only=True):
    title: str
    about: str
    stage: Literal["ready", "going", "over"]
    began: float | None
    voice: bool
    cues: list[Cue]
    debrief: Debrief | None


class Training:
    router = router

    def __init__(self, run: Run, on_debrief: Callable[[Debrief], None]) -> None:
        self.playing, self._on_debrief = run, on_debrief
        self.debrief: Debrief | None = None
        self._reported = 0.0

    def options(self) -> dict[str, Any]:
        """For `serving.running`, which must be given the sealed world and a store of its own."""
        return {"mark": "training", "features": [*HARMLESS, self]}

    @asynccontextmanager
    async def run(self, node: Node) -> AsyncIterator[None]:
        async def tick() -> None:
            await self._tick(node)

        node.provide(self)
        unsubscribe = node.desk.on_entries(self.playing.notice)
        try:
            async with background(tick, TICK):
                yield
        finally:
            self.end(node)
            unsubscribe()

    async def _tick(self, node: Node) -> None:
        desk, run, now = node.desk, self.playing, node.desk.now()
        if not run.going:
            return
        if now - self._reported >= AVL_EVERY:
            self._reported = now
            for unit, fix in await asyncio.to_thread(list, run.crews.positions(desk.board, now)):
                desk.report_position(unit, fix)
        for command in run.step(desk.board, desk.now()):
            await desk.submit(command, uuid.uuid4().hex)
        if now < run.floor.until and (radio := node.services.get(Radio)):
            for channel in radio.channels:  # all of them, since the trainee has one speaker
                radio.carrier(channel)
        if run.ended is not None:
            self.end(node)

    def end(self, node: Node) -> None:
        self.playing.end(node.desk.board, node.desk.now())
        if self.playing.ended is not None and self.debrief is None:
            self.debrief = debrief_of(self.playing)
            self._on_debrief(self.debrief)


def _progress(node: Node) -> Json:
    training, radio = node.service(Training), node.services.get(Radio)
    run = training.playing
    return Json(
        Progress(
            title=run.scenario.title,
            about=run.scenario.about,
            stage="over" if training.debrief else "ready" if run.began is None else "going",
            began=run.began,
            voice=bool(radio and not radio.studio.voice.fault),
            cues=run.floor.cues,
            debrief=training.debrief,
        )
    )


@router.get("/training", summary="The run so far, and its debrief", responses=answers(Progress))
async def progress(node: ThisNode, _: Dispatcher) -> Json:
    return _progress(node)


@router.post("/training/start", summary="Start the scenario", responses=answers(Progress))
async def start(node: ThisNode, _: Dispatcher) -> Json:
    run = node.service(Training).playing
    if run.began is None and node.desk.board.incidents:
        raise HTTPException(409, "A scenario starts from an empty board. Clear the units and close the calls first.")
    run.begin(node.desk.now())
    return _progress(node)


@router.post("/training/end", summary="End it early", responses=answers(Progress))
async def end(node: ThisNode, _: Dispatcher) -> Json:
    node.service(Training).end(node)
    return _progress(node)


@router.get("/training/cues/{number}", summary="What a crew or caller said", **radio_feature.SOUND)
async def cue_sound(node: ThisNode, _: Dispatcher, number: int) -> Response:
    cues, voice = node.service(Training).playing.floor.cues, node.service(Radio).studio.voice
    if not 1 <= number <= len(cues):
        raise HTTPException(404, "Nobody has said that yet.")
    if voice.fault:
        raise HTTPException(503, f"Toneout cannot speak: {voice.fault}.")

    def stream() -> Iterator[bytes]:
        yield open_wav_header()
        with suppress(VoiceError):  # the caption has the words
            yield from map(pcm_bytes, sound_of(cues[number - 1], node.center, voice))

    return StreamingResponse(stream(), media_type=radio_feature.WAV)


@router.api_route("/setup/{_rest:path}", methods=["GET", "POST"], include_in_schema=False)
@router.api_route("/pronunciations{_rest:path}", methods=["GET", "POST"], include_in_schema=False)
async def no_editing(_: Dispatcher) -> None:
    raise HTTPException(403, "This is training, which changes nothing in the center's folder.")
