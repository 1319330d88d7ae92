"""What the store asks of a database. All SQL but the append is written once, with `?` for each value."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Protocol

from toneout.store.rows import Batch

Row = tuple[Any, ...]


class Session(Protocol):
    def run(self, sql: str, values: Sequence[object] = ()) -> list[Row]: ...

    def insert(self, table: str, columns: str, rows: Iterable[Row]) -> None:
        """Many rows at once."""


class Database(ABC):
    """Safe from any thread. Every failure of the disk or the connection is a StoreUnavailableError."""

    name: str  # for messages: never holds a password
    types: Mapping[str, str]  # the column types that the dialects spell differently
    shared: bool  # whether several nodes may serve it

    @abstractmethod
    def read(self, sql: str, values: Sequence[object] = ()) -> list[Row]: ...

    @abstractmethod
    def write(self, sql: str, values: Sequence[object] = ()) -> list[Row]:
        """One durable statement, which must be harmless to run twice."""

    @abstractmethod
    def append(self, batch: Batch) -> bool:
        """Write all of it durably; or, if the journal has moved on, its key is used or its term is over, none."""

    @abstractmethod
    def reading(self) -> AbstractContextManager[Session]:
        """Long reads that all see the same moment, and hold nobody up."""

    @abstractmethod
    def writing(self) -> AbstractContextManager[Session]:
        """One transaction at a time, for migrations and restores."""

    @abstractmethod
    def has_tables(self) -> bool: ...

    @abstractmethod
    def folder(self) -> Path:
        """Where this node keeps its files."""

    @abstractmethod
    def close(self) -> None: ...

    def check_files(self) -> None:  # noqa: B027
        """Raise if the database's own structure is damaged, where that is Toneout's to check."""

    def meta(self, name: str) -> str:
        rows = self.read("SELECT value FROM meta WHERE name = ?", (name,))
        return str(rows[0][0]) if rows else ""
