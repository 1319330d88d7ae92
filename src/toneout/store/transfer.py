"""Backup, restore and move: each copies one moment of a journal into an empty store, and verifies the copy."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from toneout.errors import ToneoutError
from toneout.store import Store, is_postgres, open_store
from toneout.store.database import Session
from toneout.store.rows import EVENT_COLUMNS, INDEX_COLUMNS, Head
from toneout.store.schema import MIGRATIONS, migrate, stored_format
from toneout.store.sqlite import FILE, Sqlite, create_private
from toneout.store.verify import Progress, Verified, pages, verify

_TABLES = {
    "events": EVENT_COLUMNS,
    "commands": "key, seq, answer",
    "incidents": INDEX_COLUMNS,
    "snapshots": "seq, hash, release, board",
}


def backup(data: str, file: Path, progress: Progress | None = None) -> Verified:
    """Write one SQLite file, from either store, while it serves. The file gets its name only once it is verified."""
    if file.exists():
        raise ToneoutError(f"{file} is already there. A backup never replaces a file: give a new name.")
    partial = file.with_name(f"{file.name}.{os.getpid()}.partial")
    try:
        with open_store(data, create=False) as source:
            create_private(partial)
            with closing(Sqlite(partial, name=str(file), mode="single")) as database:
                migrate(database)
                verified = _copy(source, Store(database), progress)
        partial.rename(file)
    except OSError as error:
        raise ToneoutError(f"cannot write {file}: {error.strerror}") from error
    finally:
        if partial.exists():
            partial.unlink()
    return verified


@contextmanager
def open_backup(file: Path) -> Iterator[Store]:
    """Read-only, so that it can stay on a read-only disk."""
    if not file.is_file():
        raise ToneoutError(f"{file} is not a file" if file.exists() else f"there is no file {file}")
    with closing(Sqlite(file, mode="read")) as database:
        if not (found := stored_format(database)):
            raise ToneoutError(f"{file} is not a Toneout backup")
        if found == max(MIGRATIONS):
            yield Store(database)
            return
    with tempfile.TemporaryDirectory() as scratch:  # an older format is brought up to date in a copy
        shutil.copyfile(file, Path(scratch, FILE))
        with open_store(scratch) as store:
            yield store


def restore(file: Path, data: str, progress: Progress | None = None) -> Verified:
    """The backup is verified first, so that a bad one leaves nothing behind."""
    with open_backup(file) as source:
        verify(source, progress=progress)
        with _open_empty(data) as target:
            return _copy(source, target, progress)


def move(data: str, to: str, progress: Progress | None = None) -> Verified:
    """Copy a stopped center. The old store stays, readable, but is not served again: that would fork the record."""
    if not (is_postgres(data) or is_postgres(to)) and Path(to).resolve().is_relative_to(Path(data).resolve()):
        raise ToneoutError(f"--to must be outside {data}")
    with _open_stopped(data, create=False) as source:
        verify(source, progress=progress)
        with _open_empty(to) as target:
            verified = _copy(source, target, progress)
            if source.history.head() != verified.head:
                raise ToneoutError(f"{source.database.name} took new entries during the move. Stop its servers.")
            source.database.write(
                "INSERT INTO meta VALUES ('moved', ?) ON CONFLICT (name) DO NOTHING", (target.database.name,)
            )
            _copy_files(source.database.folder(), target.database.folder())
    return verified


@contextmanager
def _open_stopped(data: str, *, create: bool) -> Iterator[Store]:
    with open_store(data, serving=True, create=create) as store:
        if is_postgres(data):
            from toneout.store.notices import served

            if served(store.database):
                raise ToneoutError(f"a Toneout server is using {store.database.name}. Stop it first.")
        yield store


@contextmanager
def _open_empty(data: str) -> Iterator[Store]:
    with _open_stopped(data, create=True) as store:
        with store.database.reading() as session:
            _require_empty(session, store)
        yield store


def _require_empty(session: Session, store: Store) -> None:
    if entries := session.run("SELECT seq FROM head")[0][0]:
        raise ToneoutError(
            f"{store.database.name} already holds a journal of {entries:,} entries, and nothing is ever written "
            "over one. Give a new folder or an empty database."
        )


def _copy(source: Store, target: Store, progress: Progress | None) -> Verified:
    identity = source.database.meta("id")
    with source.database.reading() as reading, target.database.writing() as writing:
        _require_empty(writing, target)
        head = Head(*reading.run("SELECT seq, hash FROM head")[0])
        for table, columns in _TABLES.items():
            writing.run(f"DELETE FROM {table}")
            for rows in pages(reading, table, columns):
                writing.insert(table, columns, rows)
                if progress and table == "events":
                    progress(rows[-1][0], head.seq)
            count = f"SELECT count(*) FROM {table}"
            if reading.run(count) != writing.run(count):
                raise ToneoutError(f"the copy of the table {table} is not complete")
        for row in reading.run("SELECT space, key, value FROM shelf"):
            writing.run("DELETE FROM shelf WHERE space = ? AND key = ?", row[:2])
            writing.run("INSERT INTO shelf VALUES (?, ?, ?)", row)
        writing.run("UPDATE head SET seq = ?, hash = ?", head)
        writing.run("UPDATE meta SET value = ? WHERE name = 'id'", (identity,))
    return verify(target, head.hash, progress)


def _copy_files(old: Path, new: Path) -> None:
    """The recordings, which are in folders beside the journal."""
    if old != new:
        for folder in filter(Path.is_dir, old.iterdir()):
            try:
                shutil.copytree(folder, new / folder.name, dirs_exist_ok=True)
            except OSError as error:
                raise ToneoutError(f"the journal was moved, but {folder} could not be copied to {new}") from error
