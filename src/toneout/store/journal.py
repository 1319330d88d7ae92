"""Writing decisions to the journal, and making the board from it again."""

import logging
import zlib
from collections.abc import Iterator, Sequence

import msgspec

from toneout import __version__
from toneout.core.apply import apply
from toneout.core.board import Board
from toneout.core.decision import Answer, Decision, Entry
from toneout.errors import ToneoutError
from toneout.store.database import Database
from toneout.store.history import StoredHistory
from toneout.store.index import index_rows
from toneout.store.rows import EMPTY, Batch, EventRow, Head, link, to_entry, to_json, to_rows

log = logging.getLogger(__name__)


class BrokenChainError(ToneoutError):
    """The stored entries do not follow from the ones already known."""


class State(msgspec.Struct, frozen=True):
    """The board as of an entry."""

    board: Board
    head: Head = EMPTY
    recorded: float = 0.0


def prepare(
    state: State, decision: Decision, now: float, key: str, term: int | None = None
) -> tuple[Batch, list[Entry]]:
    """Number and encode a decision made on this state."""
    entries = [
        Entry(seq=seq, at=decision.at, recorded=now, actor=decision.actor, event=event)
        for seq, event in enumerate(decision.events, state.head.seq + 1)
    ]
    rows = to_rows(entries, state.head)
    head = Head(rows[-1].seq, rows[-1].hash) if rows else state.head
    index = index_rows(state.board, decision.board, decision.events)
    return Batch(state.head, head, rows, index, key, to_json(decision.answer), term), entries


def chained(rows: Sequence[Sequence[object]], head: Head) -> Iterator[tuple[Entry, Head]]:
    """The entries in these rows, each checked to follow from the one before."""
    for row in map(EventRow._make, rows):
        if row.seq != head.seq + 1:
            raise BrokenChainError(f"entry {head.seq + 1} is missing from the journal")
        if link(head.hash, row) != row.hash:
            raise BrokenChainError(f"entry {row.seq} of the journal is not as it was written")
        head = Head(row.seq, row.hash)
        yield to_entry(row), head


class Journal:
    PAGE = 1000

    def __init__(self, database: Database, history: StoredHistory) -> None:
        self._database = database
        self._history = history

    def append(self, batch: Batch) -> bool:
        return self._database.append(batch)

    def answer(self, key: str) -> Answer | None:
        """The first answer to a key.

        PostgreSQL is asked by a write, which waits for the synchronous standby: the first may not have reached it.
        """
        if self._database.shared:
            rows = self._database.write("UPDATE commands SET seq = seq WHERE key = ? RETURNING answer", (key,))
        else:
            rows = self._database.read("SELECT answer FROM commands WHERE key = ?", (key,))
        return msgspec.json.decode(rows[0][0], type=Answer) if rows else None

    def follow(self, state: State) -> tuple[State, list[Entry]]:
        """A page of the entries after this state, if there are any, and the state after them."""
        rows = self._history.rows(state.head.seq - 1, self.PAGE + bool(state.head.seq))
        # The last known entry is read again: it is gone if a standby that lagged was promoted.
        if state.head.seq and (not rows or rows.pop(0)[-1] != state.head.hash):
            raise BrokenChainError(f"entry {state.head.seq} is missing from the journal")
        if not rows:
            return state, []
        board, head, entries = state.board.fork(), state.head, []
        for entry, head in chained(rows, state.head):  # noqa: B007
            apply(board, entry.event, entry.at)
            entries.append(entry)
        return State(board, head, entries[-1].recorded), entries

    def load(self) -> State:
        """The board as of the last entry: the newest snapshot, and what came after it."""
        start = state = self.snapshot() or State(Board())
        last = self._history.last_seq()
        while state.head.seq < last:
            state, entries = self.follow(state)
            if not entries:
                raise BrokenChainError(f"entry {state.head.seq + 1} is missing from the journal")
        log.info("The journal is at entry %d, %d past its snapshot", state.head.seq, state.head.seq - start.head.seq)
        return state

    def snapshot(self) -> State | None:
        """A snapshot is only a shortcut: one that is damaged, or from another release, is passed over."""
        rows = self._database.read(
            "SELECT s.seq, s.hash, s.board, e.recorded FROM snapshots s JOIN events e"
            " ON e.seq = s.seq AND e.hash = s.hash WHERE s.release = ? ORDER BY s.seq DESC",
            (__version__,),
        )
        for seq, chain, packed, recorded in rows:
            try:
                return State(msgspec.json.decode(zlib.decompress(packed), type=Board), Head(seq, chain), recorded)
            except (zlib.error, msgspec.DecodeError):
                log.warning("The snapshot at entry %d cannot be read and is passed over", seq)
        return None

    def last_snapshot(self) -> int:
        rows = self._database.read("SELECT max(seq) FROM snapshots WHERE release = ?", (__version__,))
        return int(rows[0][0] or 0)

    def save_snapshot(self, state: State) -> None:
        """Keeps the one before it too, to fall back on."""
        packed = zlib.compress(msgspec.json.encode(state.board), 1)
        self._database.write(
            "INSERT INTO snapshots VALUES (?, ?, ?, ?) ON CONFLICT (seq)"
            " DO UPDATE SET hash = excluded.hash, release = excluded.release, board = excluded.board",
            (*state.head, __version__, packed),
        )
        self._database.write(
            "DELETE FROM snapshots WHERE seq NOT IN (SELECT seq FROM snapshots ORDER BY seq DESC LIMIT 2)"
        )

    def probe(self) -> None:
        """Raises unless something larger than a command can be written: a full disk may still take a few bytes."""
        padding = "" if self._database.shared else "-" * 256_000
        upsert = "INSERT INTO meta VALUES ('probe', ?) ON CONFLICT (name) DO UPDATE SET value = excluded.value"
        self._database.write(upsert, (padding,))
        self._database.write("DELETE FROM meta WHERE name = 'probe'")
