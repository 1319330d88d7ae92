"""The other nodes of a center, and which of them holds the radio. On SQLite there are none."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from toneout.core.world import Fix
from toneout.desk.clock import Clock
from toneout.desk.ledger import Ledger
from toneout.store import Store

OnMessage = Callable[[str, bytes], None]
OnPosition = Callable[[str, Fix], None]


class Peers:
    """A node on its own. It always leads, because a second server on its folder is refused."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock

    @property
    def term(self) -> int | None:
        """The term in which this node holds the radio and the timers at this instant."""
        return 0

    def wall(self) -> float:
        """The time that all nodes steer by."""
        return self._clock.wall()

    def send_message(self, topic: str, payload: bytes) -> None:
        """To the other nodes only."""

    def send_position(self, unit: str, fix: Fix) -> None:
        """To the other nodes only."""

    @asynccontextmanager
    async def joined(self) -> AsyncIterator[None]:
        yield


def peers_of(store: Store, ledger: Ledger, clock: Clock, on_message: OnMessage, on_position: OnPosition) -> Peers:
    if not store.database.shared:
        return Peers(clock)
    from toneout.desk.cluster import Cluster  # psycopg is slow to import

    return Cluster(store, ledger, clock, on_message, on_position)
