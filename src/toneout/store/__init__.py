"""The journal and what is kept beside it, on SQLite or PostgreSQL."""

import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from toneout.errors import ToneoutError
from toneout.store.database import Database
from toneout.store.history import StoredHistory
from toneout.store.journal import Journal
from toneout.store.schema import migrate
from toneout.store.shelf import StoredShelf
from toneout.store.sqlite import Sqlite

__all__ = ["Store", "is_postgres", "open_store"]


class Store:
    def __init__(self, database: Database) -> None:
        self.database = database
        self.history = StoredHistory(database)
        self.journal = Journal(database, self.history)
        self.shelf = StoredShelf(database)


def is_postgres(data: str) -> bool:
    """Whether `--data` names a PostgreSQL database. A URL of another kind is refused, not taken for a folder."""
    url = re.match(r"([A-Za-z][\w+.-]+)://", data)
    if url and url[1] not in ("postgresql", "postgres"):
        raise ToneoutError(f"--data takes a folder or a postgresql:// URL, not {url[0]}")
    if not data.strip():
        raise ToneoutError("--data is empty: give a folder or a postgresql:// URL")
    return url is not None


@contextmanager
def open_store(data: str | Path, serving: bool = False, *, create: bool = True) -> Iterator[Store]:
    """Open a store, also beside a running server. Only one process may be `serving` a folder."""
    database: Database
    if is_postgres(str(data)):
        from toneout.store.postgres import Postgres  # psycopg is slow to import

        database = Postgres(str(data))
    else:
        database = Sqlite.in_folder(Path(data), serving=serving, create=create)
    with closing(database):
        migrate(database, create=create)
        if serving and (moved := database.meta("moved")):
            raise ToneoutError(f"the journal in {database.name} was moved to {moved}: serve it from there")
        yield Store(database)
