"""What each audience may see of the board."""

from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple

from msgspec import structs

from toneout.center.model import Center
from toneout.core.board import Board
from toneout.core.incident import Incident, Recommendation
from toneout.core.traffic import Transmission
from toneout.server.accounts import Caller

# Prompts that are questions for a crew, or tell it what the dispatcher is waiting for.
CREW_PROMPTS = (
    "attach-mode",
    "officer-decision",
    "cancel-tone",
    "field-report",
    "size-up",
    "follow-up",
    "code-request",
)


class Audience(NamedTuple):
    """The screens that are sent the same messages."""

    kind: Literal["console", "unit", "station"]
    id: str = ""


CONSOLES = Audience("console")


def audience_of(caller: Caller) -> Audience:
    if caller.dispatching:
        return CONSOLES
    return Audience("unit", caller.unit) if caller.role == "unit" else Audience("station", caller.station)


def station_of(board: Board, center: Center, unit: str) -> str:
    return board.unit(unit).posted or (center.units[unit].station if unit in center.units else "")


def audiences_of_unit(board: Board, center: Center, unit: str) -> Iterator[Audience]:
    yield Audience("unit", unit)
    yield Audience("station", station_of(board, center, unit))


def own_units(board: Board, center: Center, audience: Audience) -> list[str]:
    if audience.kind == "unit":
        return [audience.id]
    return [unit for unit in center.units if station_of(board, center, unit) == audience.id]


def scoped(board: Board, center: Center, audience: Audience) -> Board:
    """A unit sees its call and who is on it; a station, its units' calls and what is said to them."""
    if audience == CONSOLES:
        return board
    own = own_units(board, center, audience)
    calls = [found for unit in own if (found := board.incident(board.unit(unit).incident))]
    shown = [_for_crew(call) if audience.kind == "unit" else _for_station(call) for call in calls]
    part = Board(
        units={unit: board.unit(unit) for unit in own},
        incidents={call.number: call for call in shown if call.closed is None},
        closed={call.number: call for call in shown if call.closed is not None},
        level=board.level,
        high_activity=board.high_activity,
    )
    if audience.kind == "station":
        part.air, part.finished = _said_to(own, board.air, center), _said_to(own, board.finished, center)
        return part
    part.units |= {stay.unit.id: board.unit(stay.unit.id) for call in calls for stay in call.active}
    part.prompts = {n: p for n, p in board.prompts.items() if p.subject == audience.id and p.kind in CREW_PROMPTS}
    part.closures = board.closures
    return part


def _for_crew(incident: Incident) -> Incident:
    return structs.replace(incident, recommendation=Recommendation())


def _for_station(incident: Incident) -> Incident:
    """A station's screen is on a wall that visitors pass: it gets what the dispatch says aloud, and the hazards."""
    safety = tuple(remark for remark in incident.remarks if remark.kind == "safety")
    return structs.replace(_for_crew(incident), remarks=safety, conditions={})


def _said_to(units: list[str], air: Mapping[int, Transmission], center: Center) -> dict[int, Transmission]:
    channel, own = center.settings.channels.dispatch, set(units)
    return {n: each for n, each in air.items() if each.channel == channel and not own.isdisjoint(each.units)}


def sees_incident(board: Board, center: Center, caller: Caller, number: int) -> bool:
    return caller.dispatching or scoped(board, center, audience_of(caller)).incident(number) is not None


def sees_transmission(board: Board, center: Center, caller: Caller, transmission: Transmission) -> bool:
    return caller.dispatching or not set(own_units(board, center, audience_of(caller))).isdisjoint(transmission.units)
