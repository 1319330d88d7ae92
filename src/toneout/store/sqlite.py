"""The embedded store: one SQLite file in write-ahead mode, synced at every commit."""

import os
import sqlite3
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Literal

from toneout.errors import StoreUnavailableError, ToneoutError
from toneout.store.database import Database, Row, Session
from toneout.store.pool import Pool
from toneout.store.rows import EVENT_COLUMNS, INDEX_COLUMNS, ON_INDEXED, Batch

FILE = "journal.db"
BUSY_SECONDS = 3.0


class _Connection(sqlite3.Connection):
    def run(self, sql: str, values: Sequence[object] = ()) -> list[Row]:
        return self.execute(sql, values).fetchall()

    def insert(self, table: str, columns: str, rows: Iterable[Row], then: str = "") -> None:
        """Many rows to a statement: each statement gives up the interpreter's lock and must wait to get it back."""
        waiting, marks = list(rows), f"({', '.join('?' * (columns.count(',') + 1))})"
        for start in range(0, len(waiting), 100):
            some = waiting[start : start + 100]
            values = ", ".join([marks] * len(some))
            self.execute(f"INSERT INTO {table} ({columns}) VALUES {values} {then}", tuple(chain.from_iterable(some)))


class Sqlite(Database):
    shared = False

    def __init__(self, file: Path, *, name: str = "", mode: Literal["live", "single", "read"] = "live") -> None:
        """A backup is written in the mode `single`, which leaves no second file beside it."""
        self.name = name or str(file)
        self.types = {"id": "INTEGER", "bytes": "BLOB"}
        self._file = file.absolute()
        self._mode = mode
        self._pool = Pool(self._connect)
        self._writers = Pool(self._connect)
        self._turn = threading.Lock()  # SQLite's own wait for a writer is a sleep
        self._server_lock: sqlite3.Connection | None = None
        self._opened = self._identity()

    @classmethod
    def in_folder(cls, folder: Path, *, serving: bool, create: bool) -> "Sqlite":
        file = folder / FILE
        try:
            if folder.exists() and not folder.is_dir():
                raise ToneoutError(f"{folder} is a file: --data takes a folder or a postgresql:// URL")
            if not file.exists():
                if not create:
                    raise ToneoutError(f"there is no journal in {folder}")
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                create_private(file)
        except OSError as error:
            raise ToneoutError(f"cannot keep a journal in {folder}: {error.strerror}") from error
        database = cls(file, name=str(folder))
        if serving:
            database._lock_out_other_servers()
        return database

    def _lock_out_other_servers(self) -> None:
        """By SQLite's own file lock, which works on every system and ends with the process."""
        with self._translated():
            lock = sqlite3.connect(self._file.with_name("server.lock"), timeout=0.5, check_same_thread=False)
            try:
                lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
            except sqlite3.OperationalError as error:
                lock.close()
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    raise
                raise ToneoutError(
                    f"another Toneout server is already using {self.name}. Stop it first; for several servers, "
                    "use PostgreSQL."
                ) from None
            self._server_lock = lock

    def _connect(self) -> _Connection:
        uri = f"{self._file.as_uri()}?mode={'ro' if self._mode == 'read' else 'rw'}"
        connection = sqlite3.connect(
            uri, BUSY_SECONDS, isolation_level=None, check_same_thread=False, factory=_Connection, uri=True
        )
        try:
            if self._mode == "live":
                _write_ahead(connection)
                connection.executescript(
                    "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA journal_size_limit = 16000000"
                )
        except BaseException:
            connection.close()
            raise
        return connection

    @contextmanager
    def _translated(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.IntegrityError, sqlite3.ProgrammingError):
            raise
        except sqlite3.DatabaseError as error:
            causes = {
                sqlite3.SQLITE_FULL: "The journal's disk is full",
                sqlite3.SQLITE_IOERR: "The journal's disk is full or failing",
                sqlite3.SQLITE_BUSY: "Another program has locked the journal",
                sqlite3.SQLITE_CORRUPT: "The journal's file is damaged",
                sqlite3.SQLITE_NOTADB: "The file is damaged, or is not a Toneout journal",
            }
            # An error with no code is Python's own, for bytes that are not text. Its message quotes the record.
            code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
            cause = causes.get(code, f"The journal cannot be used: {error}")
            raise StoreUnavailableError(f"{cause} ({self.name}).") from error

    def _identity(self) -> tuple[int, int] | None:
        try:
            found = self._file.stat()
        except OSError:
            return None
        return found.st_dev, found.st_ino

    @contextmanager
    def _writer(self) -> Iterator[_Connection]:
        """SQLite would go on writing to a file that has been deleted, and report each commit as durable."""
        if self._identity() != self._opened:
            raise StoreUnavailableError(f"The journal's file has been moved, deleted or replaced ({self.name}).")
        with self._turn, self._translated(), self._writers.lend() as connection:
            yield connection

    def read(self, sql: str, values: Sequence[object] = ()) -> list[Row]:
        with self._translated(), self._pool.lend() as connection:
            return connection.run(sql, values)

    def write(self, sql: str, values: Sequence[object] = ()) -> list[Row]:
        with self._writer() as connection:
            return connection.run(sql, values)

    def append(self, batch: Batch) -> bool:
        with self._transaction() as connection:
            moved = connection.execute(
                "UPDATE head SET seq = ?, hash = ? WHERE seq = ? AND hash = ?"
                " AND NOT EXISTS (SELECT 1 FROM commands WHERE key = ?)",
                (*batch.head, *batch.after, batch.key),
            )
            if not moved.rowcount:
                return False
            connection.execute("INSERT INTO commands VALUES (?, ?, ?)", (batch.key, batch.head.seq, batch.answer))
            connection.insert("events", EVENT_COLUMNS, batch.events)
            connection.insert("incidents", INDEX_COLUMNS, batch.incidents, ON_INDEXED)
        return True

    @contextmanager
    def _transaction(self) -> Iterator[_Connection]:
        with self._writer() as connection:
            connection.execute("BEGIN IMMEDIATE")
            yield connection
            connection.execute("COMMIT")

    @contextmanager
    def writing(self) -> Iterator[Session]:
        with self._transaction() as connection:
            yield connection

    @contextmanager
    def reading(self) -> Iterator[Session]:
        with self._translated(), self._pool.lend() as connection:
            connection.execute("BEGIN")
            yield connection
            connection.execute("COMMIT")

    def has_tables(self) -> bool:
        return bool(self.read("SELECT 1 FROM sqlite_master WHERE name = 'meta'"))

    def check_files(self) -> None:
        if (found := self.read("PRAGMA integrity_check(1)")[0][0]) != "ok":
            raise ToneoutError(f"the file in {self.name} is damaged: {found.splitlines()[-1]}")

    def folder(self) -> Path:
        return self._file.parent

    def close(self) -> None:
        self._pool.close()
        self._writers.close()
        if self._server_lock:
            self._server_lock.close()


def create_private(file: Path) -> None:
    """Records name patients, so only the owner may read them. SQLite gives its other files the same mode."""
    with suppress(FileExistsError):
        os.close(os.open(file, os.O_CREAT | os.O_EXCL, 0o600))


def _write_ahead(connection: sqlite3.Connection) -> None:
    """SQLite does not wait its turn for this change, which two programs may make to a new file at once."""
    deadline = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL").fetchall()
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.01)
