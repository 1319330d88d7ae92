"""Connections kept for reuse by whichever thread needs one."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Generic, Protocol, TypeVar

from toneout.errors import StoreUnavailableError

KEPT = 6


class Closable(Protocol):
    def close(self) -> None: ...


C = TypeVar("C", bound=Closable)


class Pool(Generic[C]):
    """Never makes a caller wait for another, so a long report cannot hold up a command."""

    def __init__(self, connect: Callable[[], C]) -> None:
        self._connect = connect
        self._idle: deque[C] = deque()
        self._closed = False

    @contextmanager
    def lend(self) -> Iterator[C]:
        """A connection on which anything went wrong is closed, since its state is unknown."""
        if self._closed:
            raise StoreUnavailableError("The journal has been closed.")
        try:
            connection = self._idle.pop()
        except IndexError:
            connection = self._connect()
        try:
            yield connection
        except BaseException:
            connection.close()
            raise
        self._idle.append(connection)
        self.drain(keep=0 if self._closed else KEPT)

    @property
    def idle(self) -> bool:
        return bool(self._idle)

    def drain(self, keep: int = 0) -> None:
        with suppress(IndexError):
            while len(self._idle) > keep:
                self._idle.popleft().close()

    def close(self) -> None:
        self._closed = True
        self.drain()
