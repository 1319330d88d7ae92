"""Hearing how the voice says a name, and correcting it. Nothing here goes on the air."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import msgspec
from fastapi import APIRouter, HTTPException
from fastapi.responses import Response
from pydantic import BaseModel, Field

from toneout.center.findings import Findings
from toneout.center.model import Center
from toneout.errors import ToneoutError
from toneout.radio.audio import joined, wav_bytes
from toneout.radio.hard_names import HardName, hard_names, names_in
from toneout.radio.pronunciation import LONGEST, Pronunciations, check_entry, key_of
from toneout.radio.service import Radio
from toneout.server.access import Dispatcher, Supervisor
from toneout.server.features.radio import SOUND, WAV
from toneout.server.node import Node, ThisNode
from toneout.server.responses import Json, answers

log = logging.getLogger(__name__)
router = APIRouter(prefix="/api/pronunciations", tags=["radio"])
TOPIC = "pronunciation"


class Correction(BaseModel):
    word: str = Field(max_length=LONGEST)
    say: str = Field("", max_length=LONGEST, description="The respelling. Empty for none.")


class Audition(BaseModel):
    text: str = Field(min_length=1, max_length=300)
    trying: Correction | None = None


class Listing(msgspec.Struct):
    entries: dict[str, str]
    faults: list[str]


class LikelyNames:
    """Reading a county's map takes seconds, so it is done once for each version of the center."""

    def __init__(self) -> None:
        self._center: Center | None = None
        self._names: list[HardName] = []
        self._reading = asyncio.Lock()

    async def of(self, center: Center) -> list[HardName]:
        from toneout.geo.read import read_map

        async with self._reading:
            if center is not self._center:
                self._names = await asyncio.to_thread(lambda: hard_names(names_in(center, read_map(center)), (), 300))
                self._center = center
        return self._names


@asynccontextmanager
async def run(node: Node) -> AsyncIterator[None]:
    """Every node takes a correction into its own copy of the center, so that all of them say a name alike."""

    def take(payload: bytes) -> None:
        try:
            Pronunciations(node.center.folder).correct(*msgspec.json.decode(payload, type=tuple[str, str]))
        except ToneoutError as error:
            log.warning("%s", error)

    def heard(payload: bytes) -> None:
        asyncio.get_running_loop().run_in_executor(None, take, payload)

    node.provide(LikelyNames())
    unsubscribe = node.desk.on_message(TOPIC, heard)
    try:
        yield
    finally:
        unsubscribe()


@router.get("", responses=answers(Listing))
async def pronunciations(node: ThisNode, _: Dispatcher) -> Json:
    """The center's respellings, and any rows of its table that cannot be read."""
    findings = Findings()
    entries = await asyncio.to_thread(Pronunciations(node.center.folder).read, findings)
    return Json(Listing(entries, findings.errors))


@router.post("", responses=answers(Listing))
async def correct_pronunciation(node: ThisNode, caller: Supervisor, correction: Correction) -> Json:
    """Add, replace or remove a respelling. It applies from the next transmission."""
    await asyncio.to_thread(Pronunciations(node.center.folder).correct, correction.word, correction.say)
    node.desk.publish(TOPIC, msgspec.json.encode((correction.word, correction.say)))
    return await pronunciations(node, caller)


@router.get("/likely", responses=answers(list[HardName]))
async def likely_names(node: ThisNode, _: Dispatcher) -> Json:
    """The map's names that are most likely to need a respelling, the likeliest first."""
    return Json(await node.service(LikelyNames).of(node.center))


@router.post("/hear", **SOUND)
async def hear_pronunciation(node: ThisNode, _: Dispatcher, audition: Audition) -> Response:
    """Text as the voice would say it, with a respelling that has not been saved if one is given."""
    trying = {}
    if tried := audition.trying:
        check_entry(tried.word.strip(), tried.say.strip() or "as written")
        trying[key_of(tried.word)] = tried.say.strip()
    take = node.service(Radio).studio.audition(audition.text, trying)
    parts = [part async for part in take.stream()]
    if take.fault:
        raise HTTPException(409, f"Toneout cannot speak: {take.fault}.")
    return Response(wav_bytes(joined(parts)), media_type=WAV)
