"""Reads of the journal."""

from collections.abc import Iterator

import msgspec

from toneout.core.decision import Entry
from toneout.ports import Search, Summary
from toneout.store.database import Database, Row
from toneout.store.index import folded
from toneout.store.rows import EVENT_COLUMNS, Head, to_entry

_LARGEST = 2**63 - 1


class StoredHistory:
    """A `ports.History`."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def head(self) -> Head:
        return Head(*self._database.read("SELECT seq, hash FROM head")[0])

    def last_seq(self) -> int:
        return self.head().seq

    def rows(self, after: int, limit: int = 1000) -> list[Row]:
        return self._database.read(
            f"SELECT {EVENT_COLUMNS} FROM events WHERE seq > ? ORDER BY seq LIMIT ?", (_bounded(after), _bounded(limit))
        )

    def read(self, after: int, limit: int = 1000) -> list[Entry]:
        return [to_entry(row) for row in self.rows(after, limit)]

    def of_incident(self, number: int) -> list[Entry]:
        sql = f"SELECT {EVENT_COLUMNS} FROM events WHERE incident = ? ORDER BY seq"
        return [to_entry(row) for row in self._database.read(sql, (_bounded(number),))]

    def between(self, since: float | None, until: float | None) -> Iterator[Entry]:
        """From `since` up to but not including `until`. Recorded times never fall, so this is one run of entries."""
        after = 0
        if since is not None:
            sql = "SELECT seq FROM events WHERE recorded >= ? ORDER BY recorded, seq LIMIT 1"
            if not (first := self._database.read(sql, (float(since),))):
                return
            after = first[0][0] - 1
        while entries := self.read(after):
            for entry in entries:
                if until is not None and entry.recorded >= until:
                    return
                yield entry
            after = entries[-1].seq

    def search(self, search: Search) -> list[Summary]:
        """`since` and `until` bound the time that an incident was opened."""
        unit = folded(search.unit)
        tests = {
            "address LIKE ? ESCAPE '!'": _containing(folded(search.address)),
            "units LIKE ? ESCAPE '!'": _containing(unit and f"\n{unit}\n"),
            "words LIKE ? ESCAPE '!'": _containing(folded(search.text)),
            "opened >= ?": search.since,
            "opened < ?": search.until,
        }
        given = {test: value for test, value in tests.items() if value is not None}
        rows = self._database.read(
            f"SELECT summary FROM incidents WHERE {' AND '.join(given) or 'TRUE'}"
            " ORDER BY opened DESC, number DESC LIMIT ? OFFSET ?",
            (*given.values(), _bounded(search.limit), _bounded(search.offset)),
        )
        return [msgspec.json.decode(summary, type=Summary) for (summary,) in rows]


def _bounded(number: int) -> int:
    return min(max(number, 0), _LARGEST)


def _containing(text: str) -> str | None:
    """A pattern for this text as it stands: a typed `%` or `_` is no wildcard."""
    plain = text[:2000].encode(errors="replace").decode()
    return "%" + plain.replace("!", "!!").replace("%", "!%").replace("_", "!_") + "%" if text else None
