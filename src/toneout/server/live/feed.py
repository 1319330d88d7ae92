"""Sends each audience the changes to its part of the board, encoded once however many screens it has."""

import asyncio
import secrets
from collections import defaultdict, deque
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from typing import Any

from toneout.core.board import Board
from toneout.core.decision import Entry
from toneout.core.events import MdcSent
from toneout.core.world import Fix
from toneout.ports import Desk
from toneout.server.live import lines
from toneout.server.live.changes import changes, concerned, whole
from toneout.server.live.presence import Presence
from toneout.server.live.scope import CONSOLES, Audience, scoped
from toneout.server.live.screen import Screen
from toneout.server.responses import encode
from toneout.server.tasks import background

GATHER_SECONDS = 0.002  # lets the command's own answer leave first
PULSE_SECONDS = 1.0
PULSE_SLICE = 20  # screens pulsed at a stretch, so that a command never waits behind all of them
RESUMABLE = 256  # boards kept to resume from; they share nearly all their records
MESSAGES_KEPT = 20
MESSAGES_SOUGHT = 3000  # entries read at start-up for the units' latest messages


class Feed:
    def __init__(self, desk: Desk, presence: Presence) -> None:
        self.screens: dict[Audience, set[Screen]] = {}
        self._desk, self._presence = desk, presence
        self._board, self._seq, self._world = desk.board, desk.seq, desk.world
        self._epoch = secrets.token_hex(6)  # numbers resume only within one run of one node on one center
        self._boards = {desk.seq: desk.board}
        self._unsent: list[Entry] = []
        self._messages: defaultdict[str, deque[lines.MdcMessage]] = defaultdict(lambda: deque(maxlen=MESSAGES_KEPT))
        self._positions: dict[str, Fix] = {}
        self._present = presence.everyone()

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        stops = [self._desk.on_entries(self._take), self._desk.on_state(self._restate)]
        last, after = self._seq, max(0, self._seq - MESSAGES_SOUGHT)
        earlier = await asyncio.to_thread(self._desk.history.read, after, MESSAGES_SOUGHT)
        self._keep_messages([entry for entry in earlier if entry.seq <= last])
        try:
            async with background(self._pulse, pause=PULSE_SECONDS / 2):
                yield
        finally:
            for stop in stops:
                stop()

    def join(self, screen: Screen, after: int | None = None, epoch: str = "") -> None:
        self._flush()
        screen.post(self._greeting(screen.audience, self._boards.get(after or -1) if epoch == self._epoch else None))
        self.screens.setdefault(screen.audience, set()).add(screen)
        self._presence.set_here(self.screens)

    def leave(self, screen: Screen) -> None:
        self.screens[screen.audience].discard(screen)
        if not self.screens[screen.audience]:
            del self.screens[screen.audience]
            self._presence.set_here(self.screens)

    def _part(self, board: Board, audience: Audience) -> Board:
        return scoped(board, self._world.center, audience)

    def _encoded(self, kind: str, **fields: Any) -> str:
        return encode({"type": kind, "now": self._desk.now(), **fields}).decode()

    def _post(self, audience: Audience, message: str) -> None:
        for screen in self.screens.get(audience, ()):
            screen.post(message)

    def _greeting(self, audience: Audience, known: Board | None) -> str:
        """All that a screen needs to be in step: the changes since the board that it knows, or the whole."""
        part = self._part(self._board, audience)
        fields: dict[str, Any] = {"seq": self._seq, "epoch": self._epoch, "trouble": self._desk.trouble}
        fields["positions"] = self._positions_for(audience, dict(self._desk.world.positions))
        if audience == CONSOLES:
            fields["presence"] = self._presence.everyone()
        elif audience.kind == "unit":
            fields["messages"] = list(self._messages[audience.id])
        if known is not None:
            return self._encoded("change", board=changes(self._part(known, audience), part), **fields)
        return self._encoded(
            "board", board=whole(part, self._world.center.units if audience == CONSOLES else {}), **fields
        )

    def _take(self, entries: Sequence[Entry]) -> None:
        if not self._unsent:
            asyncio.get_running_loop().call_later(GATHER_SECONDS, self._flush)
        self._unsent += entries

    def _flush(self) -> None:
        if self._desk.board is self._board and not self._unsent:
            return
        old, entries, self._unsent = self._board, self._unsent, []
        self._board, self._seq = self._desk.board, self._desk.seq
        self._boards[self._seq] = self._board
        if len(self._boards) > RESUMABLE:
            del self._boards[next(iter(self._boards))]
        messaged = self._keep_messages(entries)
        if not self.screens:
            return
        found = changes(old, self._board)
        if CONSOLES in self.screens:
            rows = {"lines": lines.timeline(entries), "radio": lines.radio_log(entries)}
            self._post(CONSOLES, self._encoded("change", seq=self._seq, board=found, **rows))
        others = concerned(found, old, self._board, self._world.center)
        for audience in (self.screens.keys() if others is None else self.screens.keys() & (others | messaged)) - {
            CONSOLES
        }:
            own = changes(self._part(old, audience), self._part(self._board, audience))
            more = {"messages": list(self._messages[audience.id])} if audience in messaged else {}
            if own or more:
                self._post(audience, self._encoded("change", seq=self._seq, board=own, **more))

    def _keep_messages(self, entries: Sequence[Entry]) -> set[Audience]:
        sent = [(entry, entry.event) for entry in entries if isinstance(entry.event, MdcSent)]
        for entry, event in sent:
            self._messages[event.unit].append(
                lines.MdcMessage(entry.seq, entry.at, event.incident, event.text, event.rule)
            )
        return {Audience("unit", event.unit) for _, event in sent}

    def _restate(self) -> None:
        """The store's trouble, or an edited center, changes what every screen shows."""
        rebuilt = self._desk.board is not self._board and not self._unsent  # from a database that lost entries
        self._flush()
        edited = rebuilt or self._desk.world.center is not self._world.center
        if edited:
            self._world, self._epoch = self._desk.world, secrets.token_hex(6)
            self._boards = {self._seq: self._board}
        for audience in self.screens:
            self._post(audience, self._greeting(audience, None if edited else self._board))

    def _positions_for(self, audience: Audience, positions: dict[str, Fix]) -> dict[str, Fix]:
        if audience == CONSOLES:
            return positions
        if audience.kind == "station":
            return {}
        incident = self._board.incident(self._board.unit(audience.id).incident)
        units = [audience.id, *(stay.unit.id for stay in (incident.active if incident else ()))]
        return {unit: positions[unit] for unit in units if unit in positions}

    async def _pulse(self) -> None:
        """Positions and presence, in one message about each second. A screen that hears none has lost the server."""
        self._flush()
        before, self._positions = self._positions, dict(self._desk.world.positions)
        moved = {unit: fix for unit, fix in self._positions.items() if before.get(unit) is not fix}
        was_present, self._present = self._present, self._presence.everyone()
        messages: dict[Audience, str] = {}
        screens = [screen for group in self.screens.values() for screen in group]
        slices = [screens[start : start + PULSE_SLICE] for start in range(0, len(screens), PULSE_SLICE)] or [[]]
        for some in slices:
            for screen in some:
                if (audience := screen.audience) not in messages:
                    more: dict[str, Any] = (
                        {"presence": self._present} if audience == CONSOLES and self._present != was_present else {}
                    )
                    if positions := self._positions_for(audience, moved):
                        more["positions"] = positions
                    messages[audience] = self._encoded("pulse", **more)
                screen.post(messages[audience])
            await asyncio.sleep(PULSE_SECONDS / 2 / len(slices))
