"""A node among others on PostgreSQL: it follows their entries, shares messages, and contends for the radio."""

import asyncio
import logging
import uuid
from collections.abc import AsyncIterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, suppress
from itertools import count
from typing import cast

import msgspec

from toneout.core.world import Fix
from toneout.desk.clock import Clock, steady
from toneout.desk.ledger import Ledger
from toneout.desk.peers import OnMessage, OnPosition, Peers
from toneout.desk.tasks import repeating, wait_for
from toneout.errors import StoreUnavailableError
from toneout.store import Store
from toneout.store.lease import BEAT, Lease
from toneout.store.notices import LIMIT, Listener, notify
from toneout.store.postgres import Postgres
from toneout.store.rows import to_json

log = logging.getLogger(__name__)

GATHER = 0.05  # seconds between sendings, so that 500 units' positions are not 500 transactions
FIXES_A_NOTICE = 20


class Notice(msgspec.Struct, frozen=True, omit_defaults=True):
    sender: str
    number: int  # PostgreSQL drops a notice that is the same as another in its transaction
    topic: str | None = None
    payload: bytes = b""
    positions: dict[str, Fix] = msgspec.field(default_factory=dict)


class Cluster(Peers):
    def __init__(self, store: Store, ledger: Ledger, clock: Clock, on_message: OnMessage, on_position: OnPosition):
        super().__init__(clock)
        self._database = cast(Postgres, store.database)
        self._ledger = ledger
        self._on_message = on_message
        self._on_position = on_position
        self._lease = Lease(self._database, steady)
        self._threads = ThreadPoolExecutor(2, "toneout-cluster")  # so that a beat never queues behind other work
        self._name = uuid.uuid4().hex[:12]
        self._numbers = count()
        self._messages: list[str] = []
        self._positions: dict[str, Fix] = {}
        self._to_send = asyncio.Event()
        self._moved = asyncio.Event()
        self._latest = ledger.state.head.seq
        self._offset = self._database.read("SELECT extract(epoch FROM clock_timestamp())::float8")[0][0] - steady()

    @property
    def term(self) -> int | None:
        return self._lease.term

    def wall(self) -> float:
        """The database's clock, so that nodes agree even where their own clocks do not."""
        return float(steady() + self._offset)

    def send_message(self, topic: str, payload: bytes) -> None:
        self._queue(Notice(self._name, next(self._numbers), topic, payload))
        self._to_send.set()

    def send_position(self, unit: str, fix: Fix) -> None:
        self._positions[unit] = fix
        self._to_send.set()

    @asynccontextmanager
    async def joined(self) -> AsyncIterator[None]:
        loop = asyncio.get_running_loop()

        def heard(notice: str) -> None:
            with suppress(RuntimeError):  # the loop has closed
                loop.call_soon_threadsafe(self._hear, notice)

        listener = Listener(self._database, heard)
        listener.start()
        try:
            await loop.run_in_executor(self._threads, listener.listening.wait, 3)
            await self._beat()
            async with repeating(self._keep_beating, self._follow, self._send):
                yield
        finally:
            await asyncio.to_thread(self._leave, listener)

    def _leave(self, listener: Listener) -> None:
        self._threads.shutdown()  # a beat still on its way would take the lock back
        with suppress(StoreUnavailableError):
            self._lease.release()
        listener.stop()

    async def _keep_beating(self) -> None:
        """Driven from the event loop, so that a node whose loop is stuck gives up the radio too."""
        await asyncio.sleep(BEAT)
        await self._beat()

    async def _beat(self) -> None:
        began, known = steady(), self._ledger.state.head.seq
        try:
            pulse = await asyncio.get_running_loop().run_in_executor(self._threads, self._lease.beat)
        except StoreUnavailableError as error:
            self._ledger.set_trouble(self._ledger.trouble or str(error))
            return
        if steady() - began < BEAT:  # a slow answer tells an old time
            self._offset = pulse.time - steady()
        if not known <= pulse.seq <= self._ledger.state.head.seq:
            self._seen_at(pulse.seq)

    def _seen_at(self, seq: int) -> None:
        self._latest = seq
        self._moved.set()

    async def _follow(self) -> None:
        await wait_for(self._moved)
        await self._ledger.catch_up(self._latest)

    def _hear(self, text: str) -> None:
        if text.isdecimal():
            if int(text) > self._ledger.state.head.seq:
                self._seen_at(int(text))
            return
        try:
            notice = msgspec.json.decode(text, type=Notice)
        except msgspec.DecodeError:
            log.warning("A notice from another node could not be read")
            return
        if notice.sender != self._name:
            for unit, fix in notice.positions.items():
                self._on_position(unit, fix)
            if notice.topic is not None:
                self._on_message(notice.topic, notice.payload)

    def _queue(self, notice: Notice) -> None:
        text = to_json(notice)
        if len(text.encode()) > LIMIT:
            log.warning("A message on %s is too long for the other nodes", notice.topic or "positions")
        else:
            self._messages.append(text)

    async def _send(self) -> None:
        await wait_for(self._to_send)
        fixes, self._positions = list(self._positions.items()), {}
        for start in range(0, len(fixes), FIXES_A_NOTICE):
            self._queue(Notice(self._name, next(self._numbers), positions=dict(fixes[start : start + FIXES_A_NOTICE])))
        notices, self._messages = self._messages, []
        await asyncio.get_running_loop().run_in_executor(self._threads, notify, self._database, notices)
        await asyncio.sleep(GATHER)
