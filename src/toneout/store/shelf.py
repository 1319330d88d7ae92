"""Small durable values beside the journal."""

from urllib.parse import quote, unquote

from toneout.store.database import Database


class StoredShelf:
    """A `ports.Shelf`."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, space: str, key: str) -> bytes | None:
        rows = self._database.read("SELECT value FROM shelf WHERE space = ? AND key = ?", (space, _stored(key)))
        return rows[0][0] if rows else None

    def put(self, space: str, key: str, value: bytes) -> None:
        self._database.write(
            "INSERT INTO shelf VALUES (?, ?, ?) ON CONFLICT (space, key) DO UPDATE SET value = excluded.value",
            (space, _stored(key), value),
        )

    def delete(self, space: str, key: str) -> None:
        self._database.write("DELETE FROM shelf WHERE space = ? AND key = ?", (space, _stored(key)))

    def items(self, space: str) -> dict[str, bytes]:
        rows = self._database.read("SELECT key, value FROM shelf WHERE space = ?", (space,))
        return dict(sorted((unquote(key, errors="surrogatepass"), value) for key, value in rows))


def _stored(key: str) -> str:
    """A key may be a name that somebody typed, and PostgreSQL's text cannot hold every character."""
    return quote(key, safe="/:@ ", errors="surrogatepass")
