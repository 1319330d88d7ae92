"""The board as JSON, for drills, routes and screens."""

from typing import Any

from msgspec import to_builtins

from toneout.center.model import Center, Unit
from toneout.core.board import Board
from toneout.core.decision import Answer
from toneout.core.incident import Incident

View = dict[str, Any]


def unit_view(board: Board, unit: Unit) -> View:
    return {**to_builtins(unit), **to_builtins(board.unit(unit.id))}


def incident_view(incident: Incident) -> View:
    """`remarks` is their text alone; `log` has each one's number, time, author and kind."""
    view: View = to_builtins(incident)
    remarks = [f"[struck] {remark.text}" if remark.struck else remark.text for remark in incident.remarks]
    return {**view, "open": incident.closed is None, "log": view["remarks"], "remarks": remarks}


def board_view(board: Board, center: Center) -> View:
    on_calls = {stay.unit.id: stay.unit for incident in board.incidents.values() for stay in incident.active}
    units = {**center.units, **{id: unit for id, unit in on_calls.items() if id not in center.units}}
    return {
        "units": {id: unit_view(board, unit) for id, unit in units.items()},
        "incidents": {str(number): incident_view(incident) for number, incident in board.incidents.items()},
        "prompts": to_builtins(sorted(board.prompts.values(), key=lambda prompt: (prompt.urgency, prompt.id))),
        "air": to_builtins(sorted(board.air.values(), key=lambda transmission: transmission.order)),
        "closures": {str(id): to_builtins(closure) for id, closure in board.closures.items()},
        "level": board.level,
        "high_activity": board.high_activity,
    }


def answer_view(answer: Answer) -> View:
    return {
        "ok": answer.ok,
        "error": answer.error,
        "incident": answer.incident,
        "transmissions": to_builtins(answer.transmissions),
        "mdc": [{"unit": each.unit, "text": each.text, "rule": each.rule} for each in answer.mdc],
    }
