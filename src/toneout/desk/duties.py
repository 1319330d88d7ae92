"""What the leading node does unasked: fire the timers, and flag whatever is on the air with nobody speaking it."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress

from toneout.core.decision import Answer
from toneout.core.inputs import AirBegan, AirCut, AirEnded, AirFailed, Signal, TimePassed
from toneout.desk.clock import Clock
from toneout.desk.ledger import NOT_LEADING, Ledger
from toneout.desk.peers import Peers
from toneout.desk.tasks import repeating, wait_for
from toneout.errors import StoreUnavailableError

log = logging.getLogger(__name__)
Record = Callable[[Signal, int | None], Awaitable[Answer]]
Ending = AirEnded | AirCut | AirFailed

TICK = 0.1
CUT_OFF = "the server that was sending it stopped"


class Duties:
    def __init__(self, ledger: Ledger, peers: Peers, clock: Clock, record: Record) -> None:
        self._ledger = ledger
        self._peers = peers
        self._clock = clock
        self._record = record
        self._term: int | None = None
        self._speaking: dict[int, int] = {}  # this node's transmissions, and the term in which each began
        self._owed: dict[int, Ending] = {}  # endings that the journal could not take
        self._changed = asyncio.Event()

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        self._ledger.on_entries.add(lambda _: self._changed.set())
        self._term = self._peers.term
        with suppress(StoreUnavailableError):
            await self._flag_the_unspoken()
        async with repeating(self._watch, self._work, self._recover):
            yield

    async def signal(self, signal: Signal) -> Answer:
        if isinstance(signal, Ending):
            return await self._end(signal)
        if not isinstance(signal, AirBegan | TimePassed):
            return await self._record(signal, None)
        if (term := self._peers.term) is None:
            return NOT_LEADING
        return await (self._begin(signal, term) if isinstance(signal, AirBegan) else self._record(signal, term))

    async def _begin(self, signal: AirBegan, term: int) -> Answer:
        """Unless the radio is told yes it will not speak, and a beginning that was written anyway gets flagged."""
        if self._speaking.get(signal.id) == term and signal.id in self._on_air():
            return await self._record(signal, term)
        self._speaking[signal.id] = term
        self._owed.pop(signal.id, None)
        answer = NOT_LEADING
        try:
            answer = await self._record(signal, term)
        finally:
            if not answer.ok:
                self._speaking.pop(signal.id, None)
        return answer

    async def _end(self, signal: Ending) -> Answer:
        if signal.id in self._on_air() and signal.id not in self._speaking and self._peers.term is None:
            return NOT_LEADING  # it may be the new holder who is saying it now
        try:
            return await self._record(signal, None)
        except StoreUnavailableError:
            self._owed[signal.id] = signal
            raise
        finally:
            self._speaking.pop(signal.id, None)

    def _on_air(self) -> list[int]:
        return [each.id for each in self._ledger.state.board.air.values() if each.state == "on-air"]

    async def _watch(self) -> None:
        """Never waits on the store, so that a lost lock is noticed while the store is away."""
        board = self._ledger.state.board
        self._clock.steer(self._peers.wall(), timing=bool(board.timers), busy=bool(board.incidents))
        if (term := self._peers.term) != self._term:
            log.warning("This node %s the radio and the timers.", "no longer holds" if term is None else "now holds")
            self._term = term
            self._changed.set()
            self._ledger.on_state.tell()
        await asyncio.sleep(TICK)

    async def _work(self) -> None:
        due = self._ledger.state.board.next_due
        wait = TICK if due is None or self._peers.term is None else due - self._clock.now()
        await wait_for(self._changed, min(max(wait, 0.01), TICK))
        if self._peers.term is None or self._ledger.trouble:
            return
        due = self._ledger.state.board.next_due
        if due is not None and due <= self._clock.now():
            await self.signal(TimePassed())
        await self._flag_the_unspoken()

    async def _flag_the_unspoken(self) -> None:
        for number in self._on_air():
            term = self._peers.term
            if term is not None and self._speaking.get(number) != term and number in self._on_air():
                await self._record(self._owed.get(number) or AirFailed(id=number, reason=CUT_OFF), term)
                self._speaking.pop(number, None)
                self._owed.pop(number, None)

    async def _recover(self) -> None:
        await asyncio.sleep(0.25)
        if self._ledger.trouble:
            await self._ledger.recover()
