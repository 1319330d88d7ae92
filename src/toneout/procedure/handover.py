"""A call from an allied center or another CAD. What cannot be followed is kept, and the dispatcher is told."""

import hashlib
from collections import Counter

import msgspec
from msgspec.structs import replace

from toneout.core import events as e
from toneout.core.board import Board
from toneout.core.decision import Decision
from toneout.core.handover import HandedNature, Origin
from toneout.core.incident import Incident, Nature, RemarkKind
from toneout.core.inputs import HandedCall, Handover
from toneout.core.sites import find_site, open_incident
from toneout.core.traffic import Action
from toneout.core.world import World
from toneout.procedure.handover_place import as_typed, follow_place, tell_doubts
from toneout.procedure.handover_steps import Obey, Steps
from toneout.procedure.handover_units import call_off, follow_units, working

_REMEMBERED = 20  # messages
_CLOCK_SLACK = 3600  # seconds. A time further ahead would make every later update look old.
_NO_NATURE = HandedNature(theirs="no nature")


def take_over(board: Board, handover: Handover, now: float, world: World, obey: Obey) -> Decision:
    steps, call, earlier = Steps(board, handover, now, world, obey), handover.call, handover.earlier
    at_hand = (*board.incidents.values(), *board.closed.values())
    known = next((each for each in at_hand if each.origin and each.origin.id == call.id), None)
    known = known or (earlier and (board.incident(earlier.number) or earlier))
    last = (known and known.origin) or Origin(id=call.id, sender=call.sender)
    digest = hashlib.sha256(msgspec.json.encode(call)).hexdigest()[:16]
    stale = call.at is not None and last.at is not None and call.at < last.at
    steps.number = known.number if known else board.last_incident + 1
    if digest in last.seen:
        return steps.decision()
    if known and not board.incident(known.number):
        _too_late(steps, known, last, stale)
    elif stale:
        _add_notes(steps, announce=True)
    else:
        home, ended = steps.number, _update(steps, last) if known else _open(steps)
        with steps.step() as draft:
            draft.emit(e.HandedOver(incident=home, origin=_remembered(call, last, digest, ended, now)))
    return steps.decision()


def _remembered(call: HandedCall, last: Origin, digest: str, ended: bool, now: float) -> Origin:
    return replace(
        last,
        at=call.at if call.at is not None and call.at <= now + _CLOCK_SLACK else last.at,
        seen=(*last.seen, digest)[-_REMEMBERED:],
        nature=call.nature.theirs if call.nature else last.nature,
        code=call.code or last.code,
        place=call.place if _moved(call, last) else last.place,
        units=last.units | {each.name: each.status for each in call.units},
        ended=ended,
    )


def _moved(call: HandedCall, last: Origin) -> bool:
    """Where a phone is never replaces where the incident is."""
    if call.place is None or call.place == last.place:
        return False
    return not (call.place.doubt and last.place and not last.place.doubt)


def _open(steps: Steps) -> bool:
    call, number, nature = steps.call, steps.number, steps.call.nature or _NO_NATURE
    site = find_site(steps.world, as_typed(steps.world, call.place))
    remark = next((text for kind, text in call.notes if kind == "call"), "")
    with steps.step() as draft:
        if nature.ours:
            open_incident(draft, nature.ours, site, remark, call.code)
        else:  # with no run card, and Code 3 unless the sender says otherwise
            card = Nature(code="UNKNOWN", name=nature.name or "Unknown Emergency", kind=nature.kind, needs=())
            draft.emit(e.IncidentOpened(incident=number, nature=card, site=site, code=call.code or 3, remark=remark))
            if remark:
                draft.remark(number, remark, "call")
        draft.remark(number, f"Handed over by {call.sender}, as {nature.theirs}")
    if not nature.ours:
        _tell_nature(steps, nature)
    if call.place:
        tell_doubts(steps, call.place)
    _add_notes(steps, announce=False)
    follow_units(steps, {})
    if not steps.incident.voiced:
        text = f"New call from {call.sender}. No unit has been toned out."
        steps.prompt("waiting", text, Action(label="Dispatch", line=f"dispatch {number}"))
    return _end(steps)


def _update(steps: Steps, last: Origin) -> bool:
    """Gives whether it now stands closed on the sender's word."""
    call, home = steps.call, steps.incident
    if last.ended and not call.ending and home.closed is not None and not home.merged_into:
        steps.give(f"reopen {steps.number}")
        steps.prompt("reopened", f"{call.sender} reopened this call.")
    while (kept := steps.incident.merged_into) and steps.board.incident(kept):
        steps.number = kept
    # For a call that began here, or was merged here, the sender's nature and location are only offered.
    ask_first = steps.number != home.number or home.origin is None
    if call.place and _moved(call, last):
        follow_place(steps, call.place, ask_first)
    if call.nature and call.nature.theirs != last.nature:
        _follow_nature(steps, call.nature, ask_first)
    if call.code and call.code not in (last.code, steps.incident.code) and not ask_first:
        steps.give(f"code {steps.number} {call.code}")
    _add_notes(steps, announce=True)
    follow_units(steps, last.units)
    if call.ending and not last.ended and steps.number != home.number:
        steps.tell("closing", f"{call.sender} has {call.ending} its call, which was merged into this one.")
        return True
    return bool(call.ending) and (last.ended or _end(steps))


def _follow_nature(steps: Steps, nature: HandedNature, ask_first: bool) -> None:
    line = f"nature {steps.number} {nature.ours}"
    if not nature.ours:
        _tell_nature(steps, nature)
    elif nature.ours != steps.incident.nature.code and (ask_first or steps.give(line)):
        text = f"{steps.call.sender} gives the nature as {nature.theirs}."
        steps.tell("nature", text, Action(label="Take it", line=line))


def _tell_nature(steps: Steps, nature: HandedNature) -> None:
    text = f"{steps.call.sender} sent {nature.theirs}, which matches no run card here."
    steps.tell("nature", text, Action(label="Choose the nature", line=f"nature {steps.number} ", edit=True))


def _new_notes(call: HandedCall, incident: Incident) -> list[tuple[RemarkKind, str]]:
    """By their words, since a sender may renumber them. One that was struck here does not come back."""
    had = Counter(remark.text for remark in incident.remarks)
    new: list[tuple[RemarkKind, str]] = []
    for kind, text in call.notes:
        had[text] -= 1
        if had[text] < 0:
            new.append(("other" if kind == "call" else kind, text))
    return new


def _add_notes(steps: Steps, announce: bool) -> None:
    new = _new_notes(steps.call, steps.incident)
    with steps.step() as draft:
        for kind, text in new:
            draft.remark(steps.number, text, kind)
    unsaid = [text for kind, text in new if kind == "note"]
    if unsaid and announce and not steps.call.ending:
        voice = Action(label="Voice it", line=f"info {steps.number} other; {unsaid[-1][:300]}", edit=True)
        steps.prompt("notes", f"Note from {steps.call.sender}: {' / '.join(unsaid)}", voice)


def _end(steps: Steps) -> bool:
    """A center that closes its own side has not called our crews off. Only a cancellation does that."""
    call, number = steps.call, steps.number
    if not call.ending or steps.incident.closed is not None:
        return bool(call.ending)
    if call.ending == "cancelled":
        call_off(steps, [stay.unit.id for stay in steps.incident.active if not stay.arrived])
    if refusal := steps.give(f"close {number}; {call.disposition or f'{call.ending} by {call.sender}'}"):
        close = Action(label="Close", line=f"close {number}; {call.disposition}", edit=True)
        steps.prompt("closing", f"{call.sender} has {call.ending} this call. {refusal}", close)
    elif not steps.incident.assignments:
        text = f"{call.sender} {call.ending} it, and no unit went from here to {steps.incident.location.label}."
        steps.prompt("closing", text, Action(label="Reopen", line=f"reopen {number}"))
    return not refusal


def _too_late(steps: Steps, incident: Incident, last: Origin, stale: bool) -> None:
    """The incident has left the board and cannot be reopened, so a prompt holds the news."""
    call = steps.call
    news = [text for _, text in _new_notes(call, incident)]
    if not stale and not call.ending:
        sent = (each for each in call.units if working(each.status) and each.status != last.units.get(each.name))
        news[:0] = [f"{each.name} is {each.status}, and was NOT toned out" for each in sent]
        news[:0] = [f"it is now at {as_typed(steps.world, call.place)}"] if _moved(call, last) else []
        news[:0] = ["it is active again"] if last.ended else []
    if news:
        line = f"new {incident.nature.code} {as_typed(steps.world, call.place or last.place)}"
        text = f"{call.sender} sent more about {incident.location.label}: {' / '.join(news)}"
        steps.prompt("late", text, Action(label="Open a new call", line=line, edit=True))
