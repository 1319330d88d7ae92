"""Warns the dispatcher when a dispatch has not reached an MDC or a station's screen in time."""

import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from typing import NamedTuple

import msgspec

from toneout.core.decision import Entry
from toneout.core.events import Entered, UnitAssigned
from toneout.core.inputs import Alert, AlertOver
from toneout.server.live.scope import Audience, audiences_of_unit
from toneout.server.node import Node
from toneout.server.tasks import background
from toneout.words import listed

KIND = "not-received"
TOPIC = "received"
WAIT_SECONDS = 5.0


class Awaited(NamedTuple):
    incident: int
    unit: str
    audience: Audience
    seq: int  # a screen that has this entry has the dispatch
    sent: float  # on the monotonic clock


class Receipts:
    """Every node keeps the count, so whichever leads can warn. An incident's one prompt names all that missed it."""

    def __init__(self, node: Node) -> None:
        self._node, self._desk = node, node.desk
        self._awaited: list[Awaited] = []
        self._received: dict[Audience, int] = {}
        self._warned: dict[int, set[Audience]] = {}
        self._on_paper = False
        self._seq = node.desk.seq
        self._started = time.monotonic()

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        for unit, state in self._desk.board.units.items():
            if state.status == "dispatched" and state.incident is not None:
                self._await(state.incident, unit, self._desk.seq)
        stops = [self._desk.on_entries(self._take), self._desk.on_message(TOPIC, self._hear)]
        try:
            async with background(self._review, pause=0.25):
                yield
        finally:
            for stop in stops:
                stop()

    def confirm(self, audience: Audience, seq: int) -> None:
        """A screen says that it has the board up to this entry."""
        if any(each.audience == audience for each in self._awaited):
            self._desk.publish(TOPIC, msgspec.json.encode((audience, min(seq, self._desk.seq))))

    def _hear(self, payload: bytes) -> None:
        audience, seq = msgspec.json.decode(payload, type=tuple[Audience, int])
        self._received[audience] = max(seq, self._received.get(audience, 0))

    def _take(self, entries: Sequence[Entry]) -> None:
        for entry in entries:
            if entry.seq <= self._seq:  # the database lost entries, and their numbers are being used again
                self._received.clear()
            self._seq = entry.seq
            event = entry.event
            if isinstance(event, Entered):
                self._on_paper = event.paper
            elif isinstance(event, UnitAssigned) and event.how == "dispatched" and not self._on_paper:
                self._await(event.incident, event.unit.id, entry.seq)

    def _await(self, incident: int, unit: str, seq: int) -> None:
        for audience in audiences_of_unit(self._desk.board, self._node.center, unit):
            self._awaited.append(Awaited(incident, unit, audience, seq, time.monotonic()))

    def _has_screen(self, audience: Audience) -> bool:
        """The roster's word counts for an MDC, since the policies then leave things unsaid on the air."""
        unit = self._node.center.units.get(audience.id) if audience.kind == "unit" else None
        if unit and unit.mdc and not self._node.practice:
            return True
        wanted = audience.id.casefold()
        return any(
            caller.role == audience.kind and (caller.unit or caller.station).casefold() == wanted
            for caller in self._node.keyring.callers()
        )

    def _still_awaited(self, each: Awaited) -> bool:
        state = self._desk.board.unit(each.unit)
        unanswered = state.status == "dispatched" and state.incident == each.incident
        return unanswered and self._received.get(each.audience, 0) < each.seq

    async def _review(self) -> None:
        self._awaited = [each for each in self._awaited if self._still_awaited(each)]
        overdue = time.monotonic() - WAIT_SECONDS
        self._awaited = [each for each in self._awaited if each.sent > overdue or self._has_screen(each.audience)]
        if not self._desk.leading or self._started > overdue:
            return
        missed: dict[int, set[Audience]] = {}
        for each in self._awaited:
            if each.sent <= overdue:
                missed.setdefault(each.incident, set()).add(each.audience)
        showing = {p.incident for p in self._desk.board.prompts.values() if p.kind == KIND}
        for incident in showing - missed.keys():
            await self._desk.signal(AlertOver(kind=KIND, subject="", incident=incident))
        for incident, audiences in missed.items():
            warned = self._warned.get(incident, set())
            if audiences - warned or (incident in showing and audiences != warned):  # a dismissed warning stays so
                await self._desk.signal(Alert(kind=KIND, subject="", incident=incident, text=self._warning(audiences)))
        self._warned = missed

    def _warning(self, audiences: set[Audience]) -> str:
        stations = self._node.center.stations
        units = sorted(a.id for a in audiences if a.kind == "unit")
        places = sorted(stations[a.id].name for a in audiences if a.kind == "station" and a.id in stations)
        parts = [f"the MDC{'s' * (len(units) > 1)} of {listed(units)}"] if units else []
        parts += [f"the screen{'s' * (len(places) > 1)} at {listed(places)}"] if places else []
        return f"The dispatch has not reached {', or '.join(parts)}. Confirm by voice."
