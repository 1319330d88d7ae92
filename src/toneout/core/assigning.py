"""Putting units on calls and taking them off. A unit is on one call at a time."""

from typing import Literal

from toneout.center.model import Unit
from toneout.core import events as e
from toneout.core.draft import Draft
from toneout.core.incident import Assignment, Incident, Status
from toneout.errors import RefusedError


def call_of(draft: Draft, unit: Unit) -> Incident:
    """The open incident that a unit is on."""
    incident = draft.board.incidents.get(draft.board.unit(unit.id).incident or 0)
    if incident is None:
        raise RefusedError(f"{unit.id} is not on an open call. To put it on one: attach {unit.id} N")
    return incident


def stay_on(incident: Incident, unit: Unit) -> Assignment:
    stay = incident.assignment(unit.id)
    if stay is None or stay.status == "available":
        raise RefusedError(f"{unit.id} is not on incident {incident.number}.")
    return stay


def set_status(draft: Draft, unit: Unit, status: Status, where: str = "") -> None:
    number = draft.board.unit(unit.id).incident
    own_mdc = draft.actor.unit == unit.id
    draft.emit(e.StatusChanged(incident=number, unit=unit.id, status=status, mdc=own_mdc, where=where))


def assign(
    draft: Draft, number: int, unit: Unit, how: Literal["dispatched", "attached", "reported"], code: int
) -> None:
    """A unit that was on another call leaves it, and both calls say so."""
    state = draft.board.unit(unit.id)
    if state.incident is not None:
        set_status(draft, unit, "available")
        if state.incident != number:
            draft.remark(state.incident, f"{unit.id} taken for incident {number}")
            draft.remark(number, f"{unit.id} taken from incident {state.incident}")
    elif state.status == "out":
        draft.departure(number, "", f"{unit.id} joined the call while out of service", unit.id)
    draft.emit(e.UnitAssigned(incident=number, unit=unit, how=how, code=code))


def senior(incident: Incident, stays: list[Assignment]) -> Assignment | None:
    """The highest in rank; among equals the one in command, then the first assigned."""
    return max(stays, key=lambda stay: (stay.unit.rank, stay.unit.id == incident.commander), default=None)
