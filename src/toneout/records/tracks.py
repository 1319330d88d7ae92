"""Where units on calls have been. Too many for the journal, positions go on the shelf a minute at a time."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import msgspec

from toneout.core.board import Board
from toneout.core.world import Fix
from toneout.ports import Shelf

SPACE = "tracks"  # keyed by the minute since 1970; a stored format
STILL = 15  # meters: less than this is a parked truck's noise
LONGEST = 24 * 60  # minutes of one incident that are played back


class Crumb(NamedTuple):
    incident: int
    unit: str
    at: float
    lat: float
    lon: float


class Trail:
    """Crumbs that are not yet on the shelf."""

    def __init__(self) -> None:
        self.unsaved: list[Crumb] = []
        self._last: dict[str, tuple[int, Fix]] = {}

    def look(self, board: Board, positions: Mapping[str, Fix]) -> None:
        for incident in board.incidents.values():
            for stay in incident.active:
                fix = positions.get(stay.unit.id)
                number, last = self._last.get(stay.unit.id, (None, None))
                if (
                    fix
                    and fix.at >= stay.times["dispatched"]
                    and (number != incident.number or not last or last.point.meters_to(fix.point) >= STILL)
                ):
                    self._last[stay.unit.id] = (incident.number, fix)
                    self.unsaved.append(Crumb(incident.number, stay.unit.id, fix.at, *fix.point))


def save(shelf: Shelf, crumbs: Iterable[Crumb]) -> None:
    minutes: dict[int, list[Crumb]] = {}
    for crumb in crumbs:
        minutes.setdefault(int(crumb.at // 60), []).append(crumb)
    for minute, new in minutes.items():
        shelf.put(SPACE, str(minute), msgspec.json.encode(list(dict.fromkeys([*_read(shelf, minute), *new]))))


def saved(shelf: Shelf, incident: int, since: float, until: float) -> Iterator[Crumb]:
    first = int(since // 60)
    for minute in range(first, min(int(until // 60), first + LONGEST) + 1):
        yield from (crumb for crumb in _read(shelf, minute) if crumb.incident == incident)


def _read(shelf: Shelf, minute: int) -> list[Crumb]:
    return msgspec.json.decode(shelf.get(SPACE, str(minute)) or b"[]", type=list[Crumb])
