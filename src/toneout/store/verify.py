"""Checking a journal from its first entry to its last."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import msgspec

from toneout.core.apply import apply
from toneout.core.board import Board
from toneout.core.events import IncidentOpened
from toneout.errors import ToneoutError
from toneout.store import Store
from toneout.store.database import Row, Session
from toneout.store.journal import chained
from toneout.store.rows import EMPTY, EVENT_COLUMNS, Head

Progress = Callable[[int, int], None]  # entries done, of how many


class Verified(NamedTuple):
    head: Head
    incidents: int

    def __str__(self) -> str:
        return f"{self.head.seq:,} entries, {self.incidents:,} incidents. Last hash: {self.head.hash.hex()}"


def pages(session: Session, table: str, columns: str) -> Iterator[list[Row]]:
    """A table's rows in the order of its first column, which must be unique."""
    order = columns.partition(",")[0]
    rows = session.run(f"SELECT {columns} FROM {table} ORDER BY {order} LIMIT 2000")
    while rows:
        yield rows
        rows = session.run(f"SELECT {columns} FROM {table} WHERE {order} > ? ORDER BY {order} LIMIT 2000", rows[-1][:1])


def verify(store: Store, known_hash: bytes | None = None, progress: Progress | None = None) -> Verified:
    """Every entry follows from the one before and can be replayed, and the snapshot and the index agree with them."""
    store.database.check_files()
    snapshot = store.journal.snapshot()
    board, head, opened = Board(), EMPTY, set()
    found = known_hash in (None, EMPTY.hash)
    with store.database.reading() as session:
        last = Head(*session.run("SELECT seq, hash FROM head")[0])
        for rows in pages(session, "events", EVENT_COLUMNS):
            for entry, head in chained(rows, head):  # noqa: B020
                apply(board, entry.event, entry.at)
                found = found or head.hash == known_hash
                if isinstance(entry.event, IncidentOpened):
                    opened.add(entry.event.incident)
                if snapshot and head == snapshot.head and not _same(board, snapshot.board):
                    raise ToneoutError(f"the snapshot at entry {head.seq} is not what the entries add up to")
            if progress:
                progress(head.seq, last.seq)
        indexed = {number for (number,) in session.run("SELECT number FROM incidents")}
    if head != last:
        raise ToneoutError(f"the journal should end at entry {last.seq}, but its entries end at {head.seq} or differ")
    if opened != indexed:
        raise ToneoutError(f"the incident index and the entries disagree about incident {min(opened ^ indexed)}")
    if not found:
        raise ToneoutError("no entry has that hash: this is another journal, or it was cut short or rewritten")
    return Verified(head, len(opened))


def _same(replayed: Board, stored: Board) -> bool:
    """As stored, where a list and a tuple are alike."""
    return replayed == stored or msgspec.json.decode(msgspec.json.encode(replayed), type=Board) == stored
