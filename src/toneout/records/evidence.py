"""One incident's entries, arranged for asking whether a clause was met."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from msgspec import Struct

from toneout.center.settings import Settings
from toneout.core.decision import Entry
from toneout.core.events import BaseEvent
from toneout.core.incident import Incident
from toneout.records import clauses

E = TypeVar("E", bound=BaseEvent)
PATIENCE = 120  # seconds before something still undone, for which the policy sets no time, counts as missed


class Check(Struct, frozen=True, kw_only=True):
    """One occasion on which a clause applied. `seq` and `at` are the entry to look at."""

    rule: str
    title: str
    met: bool
    incident: int
    seq: int
    at: float
    unit: str = ""
    seconds: float | None = None  # how long it took
    text: str


class Evidence:
    def __init__(self, entries: Sequence[Entry], incident: Incident, settings: Settings, now: float) -> None:
        self.entries, self.incident, self.settings, self.now = entries, incident, settings, now
        self._by_type: dict[type, list[Entry]] = {}
        for entry in entries:
            self._by_type.setdefault(type(entry.event), []).append(entry)

    def of(self, kind: type[E], after: Entry | None = None) -> Iterator[tuple[Entry, E]]:
        for entry in self._by_type.get(kind, ()):
            if isinstance(entry.event, kind) and (after is None or entry.seq > after.seq):
                yield entry, entry.event

    def overdue(self, since: float, seconds: float = PATIENCE) -> bool:
        """Whether what has not been done by now counts against the call."""
        return self.incident.closed is not None or self.now - since > seconds

    def check(
        self,
        rule: str,
        met: bool,
        entry: Entry,
        text: str,
        unit: str = "",
        seconds: float | None = None,
        title: str = "",
    ) -> Check:
        return Check(
            rule=rule,
            title=title or clauses.DONE.get(rule, clauses.ANY_DONE),
            met=met,
            incident=self.incident.number,
            seq=entry.seq,
            at=entry.at,
            unit=unit,
            seconds=seconds,
            text=text,
        )
