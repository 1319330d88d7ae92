"""Follows the journal on the leading node, and hands its pages to the couriers."""

import asyncio
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from toneout.core.decision import Entry
from toneout.core.inputs import Alert, AlertOver
from toneout.paging.courier import GIVEN_UP, KIND, Courier
from toneout.paging.outbox import Outbox
from toneout.ports import Desk


class Pager:
    def __init__(self, desk: Desk) -> None:
        targets = desk.world.center.settings.paging.targets
        self.outbox = Outbox(desk.shelf, desk.history, targets)
        self.couriers = {name: Courier(desk, self.outbox, name, target) for name, target in targets.items()}
        self._desk = desk
        self._due = asyncio.Event()
        self._changed = True
        self._past = desk.seq  # what came before this node led is history to a target that the shelf does not know

    @contextmanager
    def listening(self) -> Iterator[None]:
        stops = (self._desk.on_entries(self._on_entries), self._desk.on_state(self._on_state))
        self._due.set()
        try:
            yield
        finally:
            for stop in stops:
                stop()

    def _on_entries(self, _: Sequence[Entry]) -> None:
        if not self._desk.leading:
            self._past = self._desk.seq
        elif self.couriers:
            self._due.set()

    def _on_state(self) -> None:
        self._changed = True
        self._due.set()

    async def step(self) -> None:
        await self._due.wait()
        self._due.clear()
        try:
            if self._desk.leading and self._changed:
                self._changed = False
                await self._take_up()
            if self._desk.leading and self.couriers:
                await self._feed()
        except Exception:
            self._on_state()
            raise

    async def _take_up(self) -> None:
        posted = {unit: state.posted for unit, state in self._desk.board.units.items() if state.posted}
        lost = await asyncio.to_thread(self.outbox.take_up, self._past, posted)
        for courier in self.couriers.values():
            courier.take_up()
        for prompt in list(self._desk.board.prompts.values()):
            if prompt.kind == KIND and prompt.subject.removesuffix(GIVEN_UP) not in self.couriers:
                await self._desk.signal(AlertOver(kind=KIND, subject=prompt.subject))
        for name in lost:
            text = f"NEVER PAGED to {name}: it had pages waiting, and is not in this server's center.toml."
            await self._desk.signal(Alert(kind=KIND, subject=name + GIVEN_UP, text=text))

    async def _feed(self) -> None:
        fed, last = await asyncio.to_thread(self.outbox.fill)
        for name in fed:
            self.couriers[name].wake()
        if last < self._desk.seq:
            self._due.set()
