"""The store that several nodes share.

A running node never opens a transaction: each write is one statement, which the database finishes by itself. So a
node that freezes can hold no lock against the others.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import platformdirs
import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from toneout.errors import StoreUnavailableError, ToneoutError
from toneout.store.database import Database, Row, Session
from toneout.store.pool import Pool
from toneout.store.rows import EVENT_COLUMNS, INDEX_COLUMNS, ON_INDEXED, Batch, to_json

CHANNEL = "toneout"
WRITE_SECONDS = 3.0
READ_SECONDS = 10.0
_DEFAULTS = {
    "application_name": "toneout",
    "target_session_attrs": "read-write",  # of several hosts, the primary
    "connect_timeout": "2",
    "tcp_user_timeout": "3000",
    "keepalives_idle": "5",
}
_SESSION = """
    SET search_path = toneout;
    SET default_transaction_isolation = 'read committed';
    SET extra_float_digits = 3;
    SET lock_timeout = '3s'; -- or statements given up on would pile up behind a commit that waits for its standby
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') IN ('off', 'local')
"""
# The one row of `head` orders all commands: of two decided on the same board, the second finds that it has moved.
_APPEND = f"""
    WITH moved AS (
        UPDATE head SET seq = ?, hash = ? WHERE seq = ? AND hash = ?
            AND EXISTS (SELECT FROM lease WHERE term = coalesce(?::bigint, term))
        RETURNING seq
    ), keyed AS (
        INSERT INTO commands SELECT ?, seq, ? FROM moved
    ), written AS (
        INSERT INTO events ({EVENT_COLUMNS})
        SELECT (r->>0)::bigint, (r->>1)::float8, (r->>2)::float8, (r->>3)::bigint, (r->>4)::int, r->>5, r->>6,
            decode(r->>7, 'base64')
        FROM moved, jsonb_array_elements(?::jsonb) r
    ), indexed AS (
        INSERT INTO incidents ({INDEX_COLUMNS})
        SELECT (r->>0)::bigint, (r->>1)::float8, r->>2, r->>3, r->>4, r->>5
        FROM moved, jsonb_array_elements(?::jsonb) r {ON_INDEXED}
    )
    SELECT pg_notify('{CHANNEL}', seq::text) FROM moved
"""


class Connection(psycopg.Connection[Row]):
    patience: float | None = WRITE_SECONDS

    def wait(self, gen: Any, interval: float = 0.1, timeout: float | None = None) -> Any:
        """A frozen server still acknowledges packets, so only a limit on this side ends the wait for it."""
        return super().wait(gen, interval, self.patience if timeout is None else timeout)

    def run(self, sql: str, values: Sequence[object] = ()) -> list[Row]:
        cursor = self.execute(sql.replace("?", "%s").encode(), values or None)
        return cursor.fetchall() if cursor.rownumber is not None else []

    def insert(self, table: str, columns: str, rows: Iterable[Row]) -> None:
        with self.cursor().copy(f"COPY {table} ({columns}) FROM STDIN".encode()) as copy:
            for row in rows:
                copy.write_row(row)


class Postgres(Database):
    shared = True

    def __init__(self, url: str) -> None:
        try:
            given = conninfo_to_dict(url)
        except psycopg.Error:
            # The library's own message would repeat the password.
            raise ToneoutError("the URL is not of the form postgresql://USER:PASSWORD@HOST:PORT/DATABASE") from None
        if "@" in str(given.get("host", "")).removeprefix("@") or "@" in str(given.get("dbname", "")):
            raise ToneoutError("in a postgresql:// URL, write a password's @ as %40 and its / as %2F")
        self.name = f"the database {given.get('dbname', '')}".rstrip() + f" on {given.get('host', 'this machine')}"
        self.types = {"id": "BIGINT", "bytes": "BYTEA"}
        self._conninfo = make_conninfo("", **(_DEFAULTS | given | {"client_encoding": "UTF8"}))
        self._pool = Pool(self.connect)

    def connect(self) -> Connection:
        connection = Connection.connect(self._conninfo, autocommit=True, prepare_threshold=1)
        try:
            connection.run(_SESSION)
            if connection.info.parameter_status("server_encoding") not in ("UTF8", "SQL_ASCII"):
                raise ToneoutError(f"{self.name} cannot hold every character: create it with ENCODING 'UTF8'")
        except BaseException:
            connection.close()
            raise
        return connection

    @contextmanager
    def _lend(self, patience: float | None) -> Iterator[Connection]:
        try:
            with self._pool.lend() as connection:
                connection.patience = patience
                yield connection
        except (psycopg.IntegrityError, psycopg.DataError):
            raise
        except psycopg.Error as error:
            self._pool.drain()  # the others were made to the same server
            raise StoreUnavailableError(self._explain(error)) from error

    def _explain(self, error: Exception) -> str:
        if isinstance(error, psycopg.errors.DiskFull):
            return f"The journal's disk is full ({self.name})."
        cause = str(error).partition("\n")[0].rpartition("failed: ")[2].removeprefix("FATAL:").strip()
        silent = isinstance(error, psycopg.errors._WaitTimeout) or not cause
        return f"The journal cannot be reached in {self.name}: {'no answer' if silent else cause.rstrip('.')}."

    def run(self, sql: str, values: Sequence[object], patience: float) -> list[Row]:
        """A kept connection may have died with a restart of the database, so its failure earns a second try."""
        kept = self._pool.idle
        try:
            with self._lend(patience) as connection:
                return connection.run(sql, values)
        except StoreUnavailableError as error:
            if not kept or isinstance(error.__cause__, psycopg.errors._WaitTimeout):
                raise
        with self._lend(patience) as connection:
            return connection.run(sql, values)

    def read(self, sql: str, values: Sequence[object] = ()) -> list[Row]:
        return self.run(sql, values, READ_SECONDS)

    def write(self, sql: str, values: Sequence[object] = ()) -> list[Row]:
        return self.run(sql, values, WRITE_SECONDS)

    def append(self, batch: Batch) -> bool:
        """A second try finds the key used, and the caller then looks up the first answer."""
        rows = (to_json(batch.events), to_json(batch.incidents))
        try:
            return bool(self.write(_APPEND, (*batch.head, *batch.after, batch.term, batch.key, batch.answer, *rows)))
        except psycopg.errors.UniqueViolation:
            return False

    @contextmanager
    def reading(self) -> Iterator[Session]:
        with self._lend(None) as connection:
            connection.run("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield connection
            connection.run("COMMIT")

    @contextmanager
    def writing(self) -> Iterator[Session]:
        with self._lend(None) as connection:
            connection.run("BEGIN; SET LOCAL lock_timeout = 0")
            connection.run("SELECT pg_advisory_xact_lock(hashtext('toneout'))")
            if not connection.run("SELECT 1 FROM pg_namespace WHERE nspname = 'toneout'"):
                connection.run("CREATE SCHEMA toneout")
            yield connection
            connection.run("COMMIT")

    def has_tables(self) -> bool:
        return bool(self.read("SELECT 1 FROM pg_tables WHERE schemaname = 'toneout' AND tablename = 'meta'"))

    def folder(self) -> Path:
        folder = platformdirs.user_data_path("toneout", appauthor=False) / "journals" / self.meta("id")
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise ToneoutError(f"cannot keep recordings in {folder}: {error.strerror}. Set XDG_DATA_HOME.") from error
        return folder

    def close(self) -> None:
        self._pool.close()
