"""How the radio, paging, crews and routes reach a running center, without knowing its store."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Protocol

from msgspec import Struct

from toneout.center.model import Point
from toneout.core.board import Board
from toneout.core.decision import Answer, Entry
from toneout.core.inputs import Command, Signal
from toneout.core.world import Fix, World


class Summary(Struct, frozen=True, kw_only=True):
    """A row of the incident index."""

    number: int
    opened: float
    closed: float | None
    nature: str
    nature_name: str
    address: str
    point: Point | None
    units: tuple[str, ...]
    disposition: str = ""


class Search(Struct, frozen=True, kw_only=True):
    """Every part that is given must match. Text is matched as it stands, in any letter case."""

    address: str = ""
    unit: str = ""
    text: str = ""  # in the address, nature, remarks or transmissions
    since: float | None = None
    until: float | None = None
    limit: int = 100
    offset: int = 0


class History(Protocol):
    """Reads of the journal. They block, may be called from any thread, and never hold up a command."""

    def last_seq(self) -> int: ...

    def read(self, after: int, limit: int = 1000) -> list[Entry]: ...

    def of_incident(self, number: int) -> list[Entry]: ...

    def between(self, since: float | None, until: float | None) -> Iterator[Entry]:
        """Entries recorded in this time, in order, read a batch at a time."""

    def search(self, search: Search) -> list[Summary]:
        """Newest first."""


class Shelf(Protocol):
    """Small durable values beside the journal, shared by all nodes: accounts, sessions, cursors. Calls block."""

    def get(self, space: str, key: str) -> bytes | None: ...

    def put(self, space: str, key: str, value: bytes) -> None: ...

    def delete(self, space: str, key: str) -> None: ...

    def items(self, space: str) -> dict[str, bytes]: ...


Unsubscribe = Callable[[], None]


class Desk(Protocol):
    """One node's view of a running center. Used from its event loop only; listeners must return at once."""

    @property
    def world(self) -> World: ...

    @property
    def board(self) -> Board: ...

    @property
    def seq(self) -> int:
        """The last entry that `board` includes."""

    @property
    def history(self) -> History: ...

    @property
    def shelf(self) -> Shelf: ...

    @property
    def folder(self) -> Path:
        """A writable folder of this node's own, for recordings."""

    @property
    def leading(self) -> bool:
        """Whether this node holds the radio and the timers at this instant. Cheap, and safe from any thread."""

    @property
    def trouble(self) -> str | None:
        """Why commands cannot be written now, in words for the console."""

    def now(self) -> float: ...

    async def submit(self, command: Command, key: str) -> Answer:
        """Answers once durable. A key seen before gets its first answer. Raises StoreUnavailableError."""

    async def signal(self, signal: Signal) -> Answer:
        """Like `submit`. `AirBegan` is refused on a node that does not lead. Raises StoreUnavailableError."""

    def report_position(self, unit: str, fix: Fix) -> None:
        """Keep a fix in `world.positions` on every node, unless a later one is there."""

    def replace_world(self, world: World) -> None:
        """Take an edited center and its map; positions are kept."""

    def on_entries(self, listener: Callable[[Sequence[Entry]], None]) -> Unsubscribe:
        """Called after `board` has taken in new entries, from this node or another."""

    def on_state(self, listener: Callable[[], None]) -> Unsubscribe:
        """Called when `leading`, `trouble` or `world` changes."""

    def publish(self, topic: str, payload: bytes) -> None:
        """Tell the listeners on every node, this one too, something of under 4 kB that need not survive a crash."""

    def on_message(self, topic: str, listener: Callable[[bytes], None]) -> Unsubscribe: ...
