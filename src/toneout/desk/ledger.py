"""The one way into the journal: decide on the latest board, write, and only then let the board change."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from toneout.core.board import Board
from toneout.core.decision import Answer, Decision, Entry
from toneout.desk.clock import Clock
from toneout.desk.listeners import Listeners
from toneout.errors import StoreUnavailableError, ToneoutError
from toneout.store.journal import BrokenChainError, Journal, State, prepare

log = logging.getLogger(__name__)
T = TypeVar("T")
Decide = Callable[[Board, float], Decision]

PATIENCE = 4.0  # a dispatcher hears within this time that a command was not confirmed
NO_ANSWER = "The journal is not answering."
NOT_LEADING = Answer(ok=False, error="Another node holds the radio.")


class Ledger:
    def __init__(self, journal: Journal, clock: Clock) -> None:
        self.state: State = journal.load()
        self.trouble: str | None = None
        self.lost_from: int | None = None  # set when the database turns out to have lost entries that it had
        self.on_entries: Listeners[[Sequence[Entry]]] = Listeners()
        self.on_state: Listeners[[]] = Listeners()
        self._journal = journal
        self._clock = clock
        self._turn = asyncio.Lock()
        self._thread = ThreadPoolExecutor(1, "toneout-journal")  # a stuck disk must not stop the screens
        self._working: set[asyncio.Task[object]] = set()

    async def record(self, decide: Decide, key: str, *, keep_refusal: bool, term: int | None = None) -> Answer:
        """Decide and write. A command's refusal is kept, since its key must give the same answer again."""
        return await self._in_turn(lambda: self._record(decide, key, keep_refusal, term))

    async def catch_up(self, seq: int) -> None:
        """Take in what other nodes have written, the journal having been seen at this entry."""

        async def if_behind() -> None:
            if seq != self.state.head.seq:
                await self._follow()

        await self._in_turn(if_behind)

    async def recover(self) -> None:
        """See whether the trouble is over, and learn the fate of any write that was left in doubt."""

        async def probe() -> None:
            await self._off_loop(self._journal.probe)
            await self._follow()
            self.set_trouble(None)

        await self._in_turn(probe)

    def set_trouble(self, trouble: str | None) -> None:
        if trouble != self.trouble:
            log.log(logging.ERROR if trouble else logging.WARNING, "%s", trouble or "The journal is back.")
            self.trouble = trouble
            self.on_state.tell()

    async def close(self) -> None:
        if self._working:
            await asyncio.wait(self._working, timeout=PATIENCE)
        self._thread.shutdown(wait=False, cancel_futures=True)

    async def _in_turn(self, work: Callable[[], Awaitable[T]]) -> T:
        """In a task of its own: a sender who hangs up must not part a write from the board's change."""
        task = asyncio.create_task(self._patiently(work))
        self._working.add(task)
        task.add_done_callback(self._done)
        return await asyncio.shield(task)

    def _done(self, task: asyncio.Task[object]) -> None:
        self._working.discard(task)
        if not task.cancelled():
            task.exception()  # its sender may be gone, and the trouble has been logged

    async def _patiently(self, work: Callable[[], Awaitable[T]]) -> T:
        try:
            async with asyncio.timeout(PATIENCE), self._turn:
                return await work()
        except TimeoutError:
            self.set_trouble(self.trouble or NO_ANSWER)
            raise StoreUnavailableError(self.trouble) from None
        except ToneoutError as error:
            self.set_trouble(str(error))
            raise StoreUnavailableError(str(error)) from error

    async def _record(self, decide: Decide, key: str, keep_refusal: bool, term: int | None) -> Answer:
        while True:
            state = self.state
            now = max(self._clock.now(), state.recorded)
            decision = decide(state.board, now)
            if not decision.events and not keep_refusal:
                if await self._follow():
                    continue
                return decision.answer
            batch, entries = prepare(state, decision, now, key, term)
            if await self._off_loop(lambda: self._journal.append(batch)):  # noqa: B023
                if entries:
                    self._take(State(decision.board, batch.head, now), entries)
                    self.set_trouble(None)
                return decision.answer
            # In this order, so that the board includes whatever the answer speaks of.
            first = await self._off_loop(lambda: self._journal.answer(key))
            moved = await self._follow()
            if first:
                return first
            if term is not None and not moved:
                return NOT_LEADING

    async def _follow(self) -> bool:
        """Whether there was anything new."""
        start = self.state
        try:
            while True:
                state, entries = await self._off_loop(lambda: self._journal.follow(self.state))
                if entries:
                    self._take(state, entries)
                if len(entries) < self._journal.PAGE:
                    return self.state is not start
        except BrokenChainError:
            self.state = await self._off_loop(self._journal.load)
            self.lost_from = start.head.seq
            log.error("The journal no longer holds entry %d. The board has been made again.", start.head.seq)
            self.on_state.tell()
            return True

    def _take(self, state: State, entries: Sequence[Entry]) -> None:
        self.state = state
        self._clock.not_before(state.recorded)
        self.on_entries.tell(entries)

    def _off_loop(self, work: Callable[[], T]) -> Awaitable[T]:
        return asyncio.get_running_loop().run_in_executor(self._thread, work)
