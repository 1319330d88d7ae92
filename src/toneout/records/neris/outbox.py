"""Closed incidents on their way to NERIS. All that it knows is on the shelf, so any node can carry on. Calls block."""

import hashlib
from collections.abc import Callable
from contextlib import ExitStack, closing
from functools import cache
from typing import TYPE_CHECKING

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from toneout.center.settings import Settings
from toneout.core.events import IncidentClosed
from toneout.errors import ToneoutError
from toneout.ports import History, Shelf
from toneout.records.folding import fold

if TYPE_CHECKING:
    from toneout.records.neris.sender import Sender

DUE, TRIED, SENT, CURSOR = "neris-due", "neris-tried", "neris-sent", ("neris", "cursor")
FIRST_RETRY, LAST_RETRY = 120, 3600  # seconds. The first outlasts an attempt, in case another node takes over.


class Due(Struct, frozen=True, kw_only=True):
    incident: int
    next: float  # not before this
    tries: int = 0
    error: str = ""


class Sent(Struct, frozen=True, kw_only=True):
    neris_id: str
    digest: str


class Outbox:
    def __init__(self, history: History, shelf: Shelf) -> None:
        self._history, self._shelf = history, shelf

    def waiting(self) -> list[Due]:
        due = (msgspec.json.decode(value, type=Due) for value in self._shelf.items(DUE).values())
        return sorted(due, key=lambda each: each.incident)

    def _due(self, number: int) -> Due:
        stored = self._shelf.get(DUE, str(number))
        return msgspec.json.decode(stored, type=Due) if stored else Due(incident=number, next=0)

    def _keep(self, due: Due) -> None:
        self._shelf.put(DUE, str(due.incident), msgspec.json.encode(due))

    def collect(self, hold: float, go_on: Callable[[], bool]) -> None:
        """Note the incidents closed since the last look."""
        cursor = int(self._shelf.get(*CURSOR) or 0)
        while go_on() and (entries := self._history.read(cursor)):
            for entry in entries:
                if isinstance(entry.event, IncidentClosed) and not entry.event.merged_into:
                    due = self._due(entry.event.incident)
                    self._keep(replace(due, next=max(due.next, entry.recorded + hold)))
            cursor = entries[-1].seq
            self._shelf.put(*CURSOR, str(cursor).encode())

    def send(self, settings: Settings, now: Callable[[], float], go_on: Callable[[], bool]) -> list[int]:
        """Try those that are due. Gives the incidents that have changed since NERIS took them."""
        ready = [each for each in self.waiting() if each.next <= now()]
        if not ready:
            return []
        from toneout.records.neris.sender import AwayError, Sender  # slow, and most centers never need it

        changed: list[int] = []
        with ExitStack() as stack:
            connect = cache(lambda: stack.enter_context(closing(Sender(settings.neris))))
            for due in sorted(ready, key=lambda each: each.tries):
                if not go_on():
                    break
                pause = min(FIRST_RETRY * 2 ** min(due.tries, 10), LAST_RETRY)
                self._keep(replace(due, tries=due.tries + 1, next=now() + pause))
                try:
                    changed += self._submit(due.incident, settings, connect)
                except ToneoutError as error:
                    self._keep(replace(self._due(due.incident), error=str(error)))
                    if isinstance(error, AwayError):
                        break
                else:
                    self._shelf.delete(DUE, str(due.incident))
        return changed

    def _submit(self, number: int, settings: Settings, connect: Callable[[], "Sender"]) -> list[int]:
        from toneout.records.neris.payload import NO_DEPARTMENT, check_settings, report_of

        entries = self._history.of_incident(number)
        incident = fold(entries)
        if incident is None or incident.closed is None or incident.merged_into:  # reopened: it will close again
            return []
        check_settings(settings.neris)
        report = report_of(incident, entries, settings)
        digest = hashlib.sha256(msgspec.json.encode(report.payload)).hexdigest()
        if sent := self._shelf.get(SENT, str(number)):
            return [number] if msgspec.json.decode(sent, type=Sent).digest != digest else []
        if report.department == NO_DEPARTMENT:
            raise ToneoutError("[neris] department is not set")
        # Asking first covers an answer that was lost, a crash, a restored backup and an upload by hand alike.
        neris_id, tried = f"{report.department}|{number}|{int(incident.opened)}", self._shelf.get(TRIED, str(number))
        found = next(filter(connect().has, {neris_id, tried.decode() if tried else neris_id}), "")
        if not found:
            self._shelf.put(TRIED, str(number), neris_id.encode())  # its department may be another next time
            found = connect().create(report.department, report.payload)
        self._shelf.put(SENT, str(number), msgspec.json.encode(Sent(neris_id=found, digest=digest)))
        self._shelf.delete(TRIED, str(number))
        return []
