"""Chores off the command path: snapshots, last known positions, and warnings about the disk and the clock."""

import asyncio
import shutil
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import msgspec

from toneout.center.model import Center
from toneout.core.inputs import Alert, AlertOver
from toneout.core.world import Fix
from toneout.desk.clock import Clock
from toneout.desk.ledger import Ledger
from toneout.desk.tasks import repeating
from toneout.errors import StoreUnavailableError
from toneout.ports import Desk, Shelf
from toneout.store import Store

SNAPSHOT_EVERY = 5000  # entries
LOW_DISK = 100_000_000  # bytes
CLOCK_OFF = 30.0  # seconds
_POSITIONS = ("desk", "positions")


def stored_positions(shelf: Shelf, center: Center) -> dict[str, Fix]:
    try:
        stored = msgspec.json.decode(shelf.get(*_POSITIONS) or b"{}", type=dict[str, Fix])
    except msgspec.DecodeError:
        return {}
    return {unit: fix for unit, fix in stored.items() if unit in center.units}


class Upkeep:
    def __init__(self, desk: Desk, store: Store, ledger: Ledger, clock: Clock) -> None:
        self._desk = desk
        self._store = store
        self._ledger = ledger
        self._clock = clock
        self._snapshot = store.journal.last_snapshot()
        self._positions = dict(desk.world.positions)
        self._warned: set[str] = set()

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        try:
            async with repeating(self._each_second, self._now_and_then):
                yield
        finally:
            if not self._ledger.trouble:
                with suppress(StoreUnavailableError):
                    await self._save_positions()

    async def _each_second(self) -> None:
        await asyncio.sleep(1)
        if self._ledger.trouble:
            return
        if (lost := self._ledger.lost_from) is not None:
            text = "The database has lost recent entries. Check the board, and enter again what is missing."
            await self._desk.signal(Alert(kind="journal-lost", subject=str(lost), text=text))
            self._ledger.lost_from, self._snapshot = None, 0
        if not self._desk.leading:
            return
        state = self._ledger.state
        if state.head.seq - self._snapshot >= SNAPSHOT_EVERY:
            await asyncio.to_thread(self._store.journal.save_snapshot, state)
            self._snapshot = state.head.seq
        await self._warn("clock", self._clock_warning())

    async def _now_and_then(self) -> None:
        await asyncio.sleep(10)
        if self._desk.leading and not self._ledger.trouble:
            await self._save_positions()
            free = (await asyncio.to_thread(shutil.disk_usage, self._desk.folder)).free
            warning = f"The server's disk has {free // 1_000_000} MB left. Call whoever looks after it."
            await self._warn("disk-low", warning if free < LOW_DISK else None)

    async def _save_positions(self) -> None:
        positions = dict(self._desk.world.positions)
        if positions != self._positions:
            await asyncio.to_thread(self._store.shelf.put, *_POSITIONS, msgspec.json.encode(positions))
            self._positions = positions

    def _clock_warning(self) -> str | None:
        off_by = self._clock.off_by
        if abs(off_by) < CLOCK_OFF:
            return None
        return (
            f"The server's clock is {abs(off_by):,.0f} s {'behind' if off_by > 0 else 'ahead of'} the journal's time. "
            "Calls keep their order and timers their length. Have the clock checked."
        )

    async def _warn(self, kind: str, text: str | None) -> None:
        """Once for each spell, so that a dismissed warning stays dismissed."""
        if text and kind not in self._warned:
            await self._desk.signal(Alert(kind=kind, subject="", text=text))
            self._warned.add(kind)
        elif not text:
            self._warned.discard(kind)
            if any(prompt.kind == kind for prompt in self._desk.board.prompts.values()):
                await self._desk.signal(AlertOver(kind=kind, subject=""))
