"""An incident as its journal entries leave it."""

from collections.abc import Iterable, Iterator

from toneout.core.apply import apply
from toneout.core.board import Board
from toneout.core.decision import Entry
from toneout.core.incident import Incident
from toneout.ports import History, Search

PAGE = 1000


def fold(entries: Iterable[Entry]) -> Incident | None:
    """`entries` are those of one incident, in order."""
    board = Board()
    for entry in entries:
        apply(board, entry.event, entry.at)
    return board.incident(board.last_incident)


def opened_between(history: History, since: float | None, until: float | None) -> Iterator[list[Entry]]:
    """All the entries of each incident opened in this time, however long it ran."""
    numbers: set[int] = set()
    offset = 0
    while page := history.search(Search(since=since, until=until, limit=PAGE, offset=offset)):
        numbers.update(summary.number for summary in page)
        offset += PAGE
    return (history.of_incident(number) for number in sorted(numbers))
