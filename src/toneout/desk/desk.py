"""One node's `ports.Desk`."""

import hashlib
import json
import uuid
from collections import defaultdict
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path

from msgspec.structs import replace

from toneout.core.board import Board
from toneout.core.decision import Answer, Entry
from toneout.core.inputs import Actor, Command, Signal
from toneout.core.world import Fix, World
from toneout.desk.clock import Clock
from toneout.desk.duties import Duties
from toneout.desk.ledger import Ledger
from toneout.desk.listeners import Listeners
from toneout.desk.peers import peers_of
from toneout.desk.upkeep import Upkeep, stored_positions
from toneout.errors import StoreUnavailableError
from toneout.ports import History, Shelf, Unsubscribe
from toneout.procedure import decide
from toneout.store import Store


def scoped(key: str, actor: Actor) -> str:
    """The stored form of a key. It includes its sender, so that nobody can fetch another's answer by guessing."""
    return hashlib.sha256(json.dumps([actor.role, actor.name, actor.unit, key]).encode()).hexdigest()[:32]


class LiveDesk:
    def __init__(self, store: Store, world: World, clock: Clock) -> None:
        """Blocks while it reads the journal."""
        self.history: History = store.history
        self.shelf: Shelf = store.shelf
        self.folder: Path = store.database.folder()
        self._clock = clock
        self._positions = stored_positions(store.shelf, world.center) | dict(world.positions)
        self._world = replace(world, positions=self._positions)
        self._topics: defaultdict[str, Listeners[[bytes]]] = defaultdict(Listeners)
        self._ledger = Ledger(store.journal, clock)
        self._peers = peers_of(store, self._ledger, clock, self._deliver, self._keep_position)
        self._duties = Duties(self._ledger, self._peers, clock, self._record)
        self._upkeep = Upkeep(self, store, self._ledger, clock)
        self._running = False
        clock.start_at(max(self._peers.wall(), self._ledger.state.recorded))

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        async with AsyncExitStack() as stack:
            stack.push_async_callback(self._ledger.close)
            await stack.enter_async_context(self._peers.joined())
            await stack.enter_async_context(self._upkeep.running())
            self._running = True
            stack.callback(setattr, self, "_running", False)
            await stack.enter_async_context(self._duties.running())
            yield

    @property
    def world(self) -> World:
        return self._world

    @property
    def board(self) -> Board:
        return self._ledger.state.board

    @property
    def seq(self) -> int:
        return self._ledger.state.head.seq

    @property
    def leading(self) -> bool:
        return self._running and self._peers.term is not None

    @property
    def trouble(self) -> str | None:
        return self._ledger.trouble

    def now(self) -> float:
        return self._clock.now()

    async def submit(self, command: Command, key: str) -> Answer:
        command = replace(command, line=command.line.encode(errors="replace").decode())  # half an emoji is not text
        return await self._record(command, key=key and scoped(key, command.actor))

    async def signal(self, signal: Signal) -> Answer:
        return await self._duties.signal(signal)

    async def _record(self, given: Command | Signal, term: int | None = None, key: str = "") -> Answer:
        if not self._running:
            raise StoreUnavailableError("This node is shutting down.")
        return await self._ledger.record(
            lambda board, now: decide(board, given, now, self._world),
            key or uuid.uuid4().hex,  # a signal has one too, by which a write left in doubt is found again
            keep_refusal=isinstance(given, Command),
            term=term,
        )

    def report_position(self, unit: str, fix: Fix) -> None:
        self._keep_position(unit, fix)
        if self._positions[unit] is fix:
            self._peers.send_position(unit, fix)

    def _keep_position(self, unit: str, fix: Fix) -> None:
        if unit not in self._positions or self._positions[unit].at <= fix.at:
            self._positions[unit] = fix

    def replace_world(self, world: World) -> None:
        self._world = replace(world, positions=self._positions)
        self._ledger.on_state.tell()

    def on_entries(self, listener: Callable[[Sequence[Entry]], None]) -> Unsubscribe:
        return self._ledger.on_entries.add(listener)

    def on_state(self, listener: Callable[[], None]) -> Unsubscribe:
        return self._ledger.on_state.add(listener)

    def publish(self, topic: str, payload: bytes) -> None:
        self._peers.send_message(topic, payload)
        self._deliver(topic, payload)

    def on_message(self, topic: str, listener: Callable[[bytes], None]) -> Unsubscribe:
        return self._topics[topic].add(listener)

    def _deliver(self, topic: str, payload: bytes) -> None:
        self._topics[topic].tell(payload)
