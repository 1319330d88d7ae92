"""Another CAD's calls, kept beside the journal and never in it: Toneout did not witness them.

The shelf holds one value for each UTC day, and the list of days. Both are stored formats.
"""

import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import msgspec

from toneout.center.calllog import Run
from toneout.ports import Shelf
from toneout.records.calls import by_call, first_time

SPACE = "imported-calls"
DAYS = "days"
UNDATED = "undated"
DAY = 86_400

Calls = dict[str, list[Run]]  # by call number


class Imported(NamedTuple):
    calls: int
    replaced: int


def keep(shelf: Shelf, runs: Sequence[Run], afresh: bool = False) -> Imported:
    """A call that is already there is replaced, so importing twice, or after a failure, counts nothing twice."""
    days: dict[str, Calls] = {}
    for rows in by_call(runs):
        began = first_time(rows[0])
        days.setdefault(UNDATED if began is None else str(int(began // DAY)), {})[rows[0].call] = rows
    known, replaced = set(_days(shelf)), 0
    for day, calls in days.items():
        before = _read(shelf, day) if day in known and not afresh else {}
        replaced += len(before.keys() & calls.keys())
        shelf.put(SPACE, day, zlib.compress(msgspec.json.encode(before | calls)))
    shelf.put(SPACE, DAYS, msgspec.json.encode(sorted(days.keys() if afresh else days.keys() | known)))
    for day in known - days.keys() if afresh else ():
        shelf.delete(SPACE, day)
    return Imported(sum(map(len, days.values())), replaced)


def kept(shelf: Shelf, since: float | None, until: float | None) -> Iterator[list[Run]]:
    """The calls of every day that this time touches, and those that have no time at all."""
    for day in _days(shelf):
        if day == UNDATED or (
            (since is None or since // DAY <= int(day)) and (until is None or int(day) <= until // DAY)
        ):
            yield from _read(shelf, day).values()


def latest(shelf: Shelf) -> float | None:
    """When the last imported call came in."""
    day = max((int(day) for day in _days(shelf) if day != UNDATED), default=None)
    return None if day is None else max(first_time(rows[0]) or 0 for rows in _read(shelf, str(day)).values())


def _days(shelf: Shelf) -> list[str]:
    return msgspec.json.decode(shelf.get(SPACE, DAYS) or b"[]", type=list[str])


def _read(shelf: Shelf, day: str) -> Calls:
    stored = shelf.get(SPACE, day)
    return msgspec.json.decode(zlib.decompress(stored), type=Calls) if stored else {}
