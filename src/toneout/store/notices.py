"""LISTEN and NOTIFY: how nodes hear of each other's entries and messages. Neither need arrive."""

import logging
import threading
from collections.abc import Callable, Sequence
from contextlib import closing, suppress

import psycopg

from toneout.errors import ToneoutError
from toneout.store.database import Database
from toneout.store.postgres import CHANNEL, Postgres

log = logging.getLogger(__name__)

LISTENER = "toneout node"
LIMIT = 7999  # PostgreSQL's, in bytes


def notify(database: Postgres, notices: Sequence[str]) -> None:
    database.write(f"SELECT pg_notify('{CHANNEL}', notice) FROM unnest(?::text[]) notice", (list(notices),))


def served(database: Database) -> bool:
    """Whether a node is running on this database."""
    sql = "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND application_name = ?"
    return bool(database.read(sql, (LISTENER,)))


class Listener(threading.Thread):
    """Hands each notice to `heard`, on this thread, and connects again for as long as it takes."""

    def __init__(self, database: Postgres, heard: Callable[[str], None]) -> None:
        super().__init__(name="toneout-notices", daemon=True)
        self._database = database
        self._heard = heard
        self._stopping = threading.Event()
        self.listening = threading.Event()

    def run(self) -> None:
        while not self._stopping.is_set():
            try:
                self._listen()
            except (psycopg.Error, ToneoutError) as error:
                log.debug("Not listening to the other nodes: %s", type(error).__name__)
                self._stopping.wait(0.2)

    def _listen(self) -> None:
        with closing(self._database.connect()) as connection:
            connection.run(f"SET application_name = '{LISTENER}'; LISTEN {CHANNEL}")
            self.listening.set()
            while not self._stopping.is_set():
                notices = list(connection.notifies(timeout=1, stop_after=1))
                for notice in notices:
                    self._heard(notice.payload)
                if not notices:
                    connection.run("SELECT 1")  # a dead server sends nothing, like a quiet one

    def stop(self) -> None:
        self._stopping.set()
        with suppress(ToneoutError):
            notify(self._database, ["0"])  # news of entry 0 wakes this thread and means nothing to the others
        self.join(1)
