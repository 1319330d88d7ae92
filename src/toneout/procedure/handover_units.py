"""The units of a call that was handed over."""

from collections.abc import Mapping

from toneout.core.incident import Assignment, Status
from toneout.core.inputs import HandedUnit
from toneout.core.traffic import Action
from toneout.procedure.handover_steps import Steps
from toneout.words import listed

_VERBS: dict[Status, str] = {
    "dispatched": "",
    "responding": "responding",
    "staged": "staged",
    "onscene": "onscene",
    "transporting": "transport",
    "hospital": "hospital",
}
_PROGRESS = list(_VERBS)


def working(status: str) -> bool:
    return status in _VERBS


def follow_units(steps: Steps, before: Mapping[str, str]) -> None:
    """`before` is each unit's status in the sender's last message."""
    changed = [each for each in steps.call.units if each.status != before.get(each.name)]
    _note_others(steps, [each for each in changed if not each.unit], before)
    ours = [each for each in changed if each.unit]
    _send(steps, [each.unit for each in ours if _is_new(steps, each, before.get(each.name))])
    # A crew that is only now told must still answer, whatever the sender believes.
    told = call_off(steps, [each.unit for each in ours if each.called_off])
    for each in (each for each in ours if each.unit not in told):
        stay = steps.incident.assignment(each.unit)
        if stay is None:
            with steps.step() as draft:
                draft.remark(steps.number, f"{steps.call.sender} has {each.unit} as {each.status}")
        elif (line := _status_line(each, stay, before.get(each.name))) and (refusal := steps.give(line)):
            steps.tell(f"unit {each.unit}", f"{steps.call.sender} has {each.unit} as {each.status}. {refusal}")


def _note_others(steps: Steps, others: list[HandedUnit], before: Mapping[str, str]) -> None:
    sender = steps.call.sender
    with steps.step() as draft:
        for each in others:
            draft.remark(steps.number, f"{sender} has {each.name} (not on the roster) as {each.status}")
    if any(working(each.status) and not working(before.get(each.name, "")) for each in others):
        names = listed(each.name for each in steps.call.units if not each.unit and working(each.status))
        send = Action(label="Send units", line=f"dispatch {steps.number} ", edit=True)
        steps.prompt("units", f"{sender} lists {names}: not on the roster, so not toned out from here.", send)


def _is_new(steps: Steps, sent: HandedUnit, was: str | None) -> bool:
    """A unit that was cleared or cancelled here is not sent again because the sender lags."""
    stay = steps.incident.assignment(sent.unit)
    again = stay is not None and not stay.active and was is not None and not working(was)
    return working(sent.status) and (stay is None or again)


def _send(steps: Steps, units: list[str]) -> None:
    """In one dispatch if they all can go. A unit is never taken from another call on the sender's word."""
    number, sender, units = steps.number, steps.call.sender, list(dict.fromkeys(units))
    if not units or steps.call.ending or not steps.give(f"dispatch {number} {' '.join(units)}"):
        return
    for unit in units:
        if refusal := steps.give(f"dispatch {number} {unit}"):
            take = Action(label=f"Take {unit}", line=f"take {number} {unit}")
            other = Action(label="Send others", line=f"dispatch {number} ", edit=True)
            reopen = Action(label="Reopen", line=f"reopen {number}")
            actions = (take, other) if steps.incident.closed is None else (reopen,)
            steps.tell(f"unit {unit}", f"{sender} sent {unit}, which was NOT toned out. {refusal}", *actions)


def call_off(steps: Steps, units: list[str]) -> list[str]:
    """By the cancellation procedure. Gives those that were still on the call."""
    going = [stay.unit.id for stay in steps.incident.active if stay.unit.id in units]
    if going and (refusal := steps.give(f"cancel {steps.number} {' '.join(going)}")):
        steps.tell("cancel", f"{steps.call.sender} cancelled {listed(going)}. {refusal}")
    return going


def _status_line(sent: HandedUnit, stay: Assignment, was: str | None) -> str:
    """Empty for a unit that has left this call, and for a status that its own MDC has overtaken."""
    if sent.status in (stay.status, "cancelled", "dispatched") or stay.status == "available":
        return ""
    if not working(sent.status):
        return f"clear {sent.unit}" if was is not None or stay.arrived else ""
    if stay.active and stay.status != was and _PROGRESS.index(sent.status) < _PROGRESS.index(stay.status):
        return ""
    where = f"; {sent.destination}" if sent.destination and sent.status == "transporting" else ""
    return f"{_VERBS[sent.status]} {sent.unit}{where}"
