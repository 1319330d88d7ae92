"""The lock on the radio and the timers: a row that its holder keeps changing.

No node compares its clock with another's. The holder trusts the lock for HOLD seconds from when it *sent* a beat
that succeeded; another takes it only after *seeing* the same beat for WAIT seconds, which is longer. So the holder's
trust has run out before anybody else's begins, however long it was frozen. Each taking starts a new term, and the
journal refuses the radio's and the timers' writes from an old one.
"""

import time
import uuid
from collections.abc import Callable
from typing import NamedTuple

from toneout.store.database import Row
from toneout.store.postgres import Postgres

BEAT = 0.2
HOLD = 1.6
WAIT = 2.0  # the difference lets audio already handed to an output run out


class Pulse(NamedTuple):
    """What a beat learns of the database."""

    seq: int
    time: float


class _Held(NamedTuple):
    term: int
    until: float


class Lease:
    def __init__(self, database: Postgres, steady: Callable[[], float] = time.monotonic) -> None:
        self._database = database
        self._steady = steady
        self._name = uuid.uuid4().hex
        self._held = _Held(0, -1.0)
        self._seen: Row = ()
        self._seen_since = 0.0

    @property
    def term(self) -> int | None:
        """The term in which this node holds the lock at this instant."""
        held = self._held
        return held.term if self._steady() < held.until else None

    def beat(self) -> Pulse:
        """Keep the lock, or take it if it is free or its holder has stopped."""
        sent = self._steady()
        if (term := self.term) is not None:
            mine = "UPDATE lease SET beat = beat + 1 WHERE term = ? AND holder = ? RETURNING term"
            if not self._run(mine, term, self._name):
                self._held = _Held(term, -1.0)
            elif self.term is not None:  # once it has lapsed, even for an instant, only a new term brings it back
                self._held = _Held(term, sent + HOLD)
        ((*lease, seq, now),) = self._run(
            "SELECT term, beat, holder, head.seq, extract(epoch FROM clock_timestamp())::float8 FROM lease, head"
        )
        if self.term is None:
            self._contend(tuple(lease))
        return Pulse(seq, now)

    def _contend(self, lease: Row) -> None:
        now = self._steady()
        if lease != self._seen:
            self._seen, self._seen_since = lease, now
        if lease[2] in ("", self._name) or now - self._seen_since >= WAIT:
            taken = self._run(
                "UPDATE lease SET term = term + 1, holder = ? WHERE (term, beat, holder) = (?, ?, ?) RETURNING term",
                self._name,
                *lease,
            )
            if taken:
                self._held = _Held(taken[0][0], now + HOLD)

    def release(self) -> None:
        """Hand over at once. The radio must be silent by now."""
        self._held = _Held(0, -1.0)
        self._run("UPDATE lease SET holder = '' WHERE holder = ?", self._name)

    def _run(self, sql: str, *values: object) -> list[Row]:
        return self._database.run(sql, values, patience=WAIT)
