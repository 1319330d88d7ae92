"""Unit statuses. What a unit really did is always recorded, in or out of order."""

from toneout.center.model import Unit
from toneout.core import events as e
from toneout.core.assigning import call_of, set_status, stay_on
from toneout.core.draft import Draft
from toneout.core.incident import Status
from toneout.errors import RefusedError
from toneout.policy import cancellation

STATUSES: dict[str, Status] = {
    "responding": "responding",
    "staged": "staged",
    "onscene": "onscene",
    "transport": "transporting",
    "hospital": "hospital",
    "clear": "available",
    "in": "available",
    "out": "out",
}
_PROGRESS: tuple[Status, ...] = ("dispatched", "responding", "staged", "onscene", "transporting", "hospital")
_FOLLOWS: dict[Status, Status] = {
    "staged": "responding",
    "onscene": "responding",
    "transporting": "onscene",
    "hospital": "transporting",
}


def change_status(draft: Draft, unit: Unit, verb: str, where: str) -> int | None:
    state, status = draft.board.unit(unit.id), STATUSES[verb]
    if state.since is not None and draft.at < state.since and _overtaken(draft, unit, status):
        return _record_late(draft, unit, status, where)
    if status not in _PROGRESS:
        if verb == "clear" and state.status == "out":
            raise RefusedError(f"{unit.id} is out of service. To put it back: in {unit.id}")
        if state.status == "cancelled" and state.incident is not None:
            cancellation.acknowledged(draft, state.incident, unit)
    elif state.status == "cancelled" and status == "responding" and state.incident is not None:
        _missed_its_cancellation(draft, state.incident, unit)
        return state.incident
    else:
        _note_departure(draft, unit, status)
    if status != state.status or where:
        set_status(draft, unit, status, where)
    return state.incident


def _note_departure(draft: Draft, unit: Unit, status: Status) -> None:
    incident = call_of(draft, unit)
    stay, step_before = stay_on(incident, unit), _FOLLOWS.get(status)
    if stay.status == "cancelled":
        draft.departure(incident.number, "13.1.4", f"{unit.id} went on with the call after it was cancelled", unit.id)
    elif step_before and step_before not in stay.times and status not in stay.times and stay.how != "reported":
        draft.departure(incident.number, "", f"{unit.id} reported {status} without {step_before}", unit.id)


def _missed_its_cancellation(draft: Draft, number: int, unit: Unit) -> None:
    """It stays cancelled. It has only now come to the control channel, so it is told again there."""
    draft.emit(e.StatusChanged(incident=number, unit=unit.id, status="responding", mdc=draft.by_mdc, late=True))
    draft.departure(number, "13.1.4", f"{unit.id} responded after it was cancelled", unit.id)
    cancellation.cancel(draft, draft[number], [stay_on(draft[number], unit)], by=None, stood_down=False)


def _overtaken(draft: Draft, unit: Unit, status: Status) -> bool:
    """A press made before the unit's present status still counts if it takes the same stay further."""
    state = draft.board.unit(unit.id)
    incident = draft.board.incident(state.incident)
    stay = incident.assignment(unit.id) if incident else None
    if stay is None or draft.at < stay.times["dispatched"]:
        return True
    if state.status == "cancelled":
        return status in _PROGRESS
    return status not in _PROGRESS or _PROGRESS.index(status) <= _PROGRESS.index(state.status)


def _record_late(draft: Draft, unit: Unit, status: Status, where: str) -> int | None:
    """It goes to the call that the unit was on when the button was pressed."""
    incidents = (*draft.board.incidents.values(), *draft.board.closed.values())
    joined = {
        stay.times["dispatched"]: incident.number
        for incident in incidents
        if (stay := incident.assignment(unit.id))
        and stay.times["dispatched"] <= draft.at <= stay.times.get("available", draft.at)
    }
    number = joined[max(joined)] if joined else None
    draft.emit(e.StatusChanged(incident=number, unit=unit.id, status=status, mdc=draft.by_mdc, where=where, late=True))
    return number
