"""The difference between two boards, and whom it concerns."""

from collections.abc import Iterator, Mapping
from typing import Any

from toneout.center.model import Center
from toneout.core.board import IN_QUARTERS, Board
from toneout.server.live.scope import Audience, audiences_of_unit

TABLES = ("units", "incidents", "closed", "prompts", "air", "finished", "closures")
VALUES = ("level", "high_activity")

Changes = dict[str, Any]  # by the board's field; in a table, None takes a row away


def whole(board: Board, roster: Mapping[str, object]) -> Changes:
    """The board lists only units that have done something; those of `roster` that have not are in quarters."""
    fields = {name: getattr(board, name) for name in (*TABLES, *VALUES)}
    return fields | {"units": dict.fromkeys(roster, IN_QUARTERS) | board.units}


def changes(old: Board, new: Board) -> Changes:
    found = {name: getattr(new, name) for name in VALUES if getattr(new, name) != getattr(old, name)}
    for name in TABLES:
        before, after = getattr(old, name), getattr(new, name)
        rows = {key: row for key, row in after.items() if (was := before.get(key)) is not row and was != row}
        rows |= dict.fromkeys(before.keys() - after.keys())
        if rows:
            found[name] = rows
    return found


def concerned(found: Changes, old: Board, new: Board, center: Center) -> set[Audience] | None:
    """The units and stations whose part may have changed, so that the others cost nothing. None is everybody."""
    if any(name in found for name in (*VALUES, "closures")):
        return None
    return {
        audience
        for board in (old, new)
        for unit in set(_units_named(found, board))
        for audience in audiences_of_unit(board, center, unit)
    }


def _units_named(found: Changes, board: Board) -> Iterator[str]:
    units = found.get("units", ())
    yield from units
    for number in {*found.get("incidents", ()), *found.get("closed", ()), *(board.unit(u).incident for u in units)}:
        if incident := board.incident(number):
            yield from (stay.unit.id for stay in incident.assignments)
    yield from (board.prompts[number].subject for number in found.get("prompts", ()) if number in board.prompts)
    for number in (*found.get("air", ()), *found.get("finished", ())):
        if transmission := board.air.get(number) or board.finished.get(number):
            yield from transmission.units
