"""The tables, as numbered migrations. A released migration is never edited: add the next one."""

import uuid

from toneout.errors import ToneoutError
from toneout.store.database import Database, Session
from toneout.store.rows import EMPTY

MIGRATIONS = {
    1: """
        CREATE TABLE head (seq BIGINT NOT NULL, hash {bytes} NOT NULL);
        CREATE TABLE events (
            seq {id} PRIMARY KEY,
            at DOUBLE PRECISION NOT NULL,
            recorded DOUBLE PRECISION NOT NULL,
            incident BIGINT,
            version INTEGER NOT NULL,
            actor TEXT NOT NULL,
            body TEXT NOT NULL,
            hash {bytes} NOT NULL
        );
        CREATE INDEX events_by_incident ON events (incident, seq);
        CREATE INDEX events_by_time ON events (recorded, seq);
        CREATE TABLE commands (key TEXT PRIMARY KEY, seq BIGINT NOT NULL, answer TEXT NOT NULL);
        CREATE TABLE incidents (
            number {id} PRIMARY KEY,
            opened DOUBLE PRECISION NOT NULL,
            address TEXT NOT NULL,
            units TEXT NOT NULL,
            summary TEXT NOT NULL,
            words TEXT NOT NULL
        );
        CREATE INDEX incidents_by_time ON incidents (opened, number, address, units);
        CREATE TABLE snapshots (
            seq {id} PRIMARY KEY, hash {bytes} NOT NULL, release TEXT NOT NULL, board {bytes} NOT NULL
        );
        CREATE TABLE shelf (space TEXT NOT NULL, key TEXT NOT NULL, value {bytes} NOT NULL, PRIMARY KEY (space, key));
        CREATE TABLE lease (term BIGINT NOT NULL, beat BIGINT NOT NULL, holder TEXT NOT NULL);
        INSERT INTO lease VALUES (0, 0, '')
    """,
}


def stored_format(database: Database) -> int:
    """0 for a database with no journal yet. A format newer than this release's is refused."""
    return _known(database, int(database.meta("format") or 0) if database.has_tables() else 0)


def migrate(database: Database, *, create: bool = True) -> None:
    """Bring a journal up to this release's format in one transaction, so that a crash leaves it as it was."""
    found = stored_format(database)
    if not found and not create:
        raise ToneoutError(f"there is no journal in {database.name}")
    if found < max(MIGRATIONS):
        with database.writing() as session:
            _migrate(database, session)


def _migrate(database: Database, session: Session) -> None:
    session.run("CREATE TABLE IF NOT EXISTS meta (name TEXT PRIMARY KEY, value TEXT NOT NULL)")
    # Read again under the lock: another node may have started in the same instant.
    rows = session.run("SELECT value FROM meta WHERE name = 'format'")
    found = _known(database, int(rows[0][0]) if rows else 0)
    for number in range(found + 1, max(MIGRATIONS) + 1):
        for statement in MIGRATIONS[number].format_map(database.types).split(";"):
            session.run(statement)
    if not found:
        session.run("INSERT INTO head VALUES (?, ?)", EMPTY)
        session.run("INSERT INTO meta VALUES ('format', ''), ('id', ?)", (uuid.uuid4().hex,))
    session.run("UPDATE meta SET value = ? WHERE name = 'format'", (str(max(MIGRATIONS)),))


def _known(database: Database, found: int) -> int:
    if found > max(MIGRATIONS):
        raise ToneoutError(
            f"the journal in {database.name} has format {found}, written by a newer Toneout; "
            f"this release reads up to format {max(MIGRATIONS)}. Upgrade Toneout. Nothing was changed."
        )
    return found
