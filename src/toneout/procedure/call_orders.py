"""Lines that open an incident and direct its response."""

import re
from collections.abc import Sequence
from typing import get_args

from msgspec.structs import replace

from toneout.center.model import Unit
from toneout.center.needs import parse_needs
from toneout.core import events as e
from toneout.core.assigning import assign, stay_on
from toneout.core.cards import LAST_ALARM
from toneout.core.draft import Draft
from toneout.core.grammar import Line
from toneout.core.incident import Agency, Choice, Incident, InfoKind
from toneout.core.recommend import available, busy_crews, recommend
from toneout.core.requests import add_needs, set_card
from toneout.core.sites import find_site, open_incident
from toneout.errors import RefusedError
from toneout.policy import cancellation, conditions, dispatch_format, self_dispatch, supplemental
from toneout.policy.naming import ids
from toneout.procedure.orders import Orders
from toneout.procedure.recommending import store_recommendation
from toneout.words import listed

ORDERS = Orders()


@ORDERS.on("new")
def _new(draft: Draft, line: Line) -> int:
    nature, site = line.word("The nature"), find_site(draft.world, line.rest("The location"))
    return open_incident(draft, nature, site, line.text())


@ORDERS.on("dispatch", "take")
def _dispatch(draft: Draft, line: Line) -> int:
    incident, taking = line.incident(), line.verb.name == "take"
    named = line.units() or (line.refuse("The unit is missing.") if taking else _recommended(draft, incident))
    units = [unit for unit in named if unit.id not in ids(incident.active)]
    if not units and incident.voiced:
        raise RefusedError(f"{listed(unit.id for unit in named)}: already on incident {incident.number}.")
    for unit in units:
        _check_free(draft, incident, unit, taking)
    for unit in units:
        assign(draft, incident.number, unit, "dispatched", incident.code)
    draft.shut(draft.prompts("unit-free", incident.number))
    dispatch_format.voice(draft, incident.number, [unit.id for unit in units])
    return incident.number


def _recommended(draft: Draft, incident: Incident) -> list[Unit]:
    """The units that the dispatcher was shown, unless one of them has gone elsewhere since."""
    number, shown = incident.number, incident.recommendation
    if incident.site.ambiguous:
        places = " or ".join(candidate.label for candidate in incident.site.candidates)
        raise RefusedError(f"Which place is it: {places}? Choose with `locate {number} #1`, or name the units to send.")
    free = {unit.id: unit for unit in available(draft.board, draft.world)}
    if shown.short or any(choice.unit not in free for choice in shown.choices):
        shown = recommend(draft.board, draft.world, incident, draft.now)
    if not shown.choices and (incident.voiced or not incident.active):
        why = f"no {listed(dict.fromkeys(shown.short))} is available" if shown.short else "its run card is filled"
        raise RefusedError(f"Nothing to send to incident {number}: {why}. Name the units: dispatch {number} U")
    return [free[choice.unit] for choice in shown.choices]


def _check_free(draft: Draft, incident: Incident, unit: Unit, taking: bool) -> None:
    state, mate = draft.board.unit(unit.id), busy_crews(draft.board, draft.world).get(unit.crew)
    if state.status == "out":
        raise RefusedError(f"{unit.id} is out of service. To put it back: in {unit.id}")
    if taking or state.status == "cancelled":
        return
    way = f"To send it all the same: take {incident.number} {unit.id}"
    if state.incident is not None:
        raise RefusedError(f"{unit.id} is on incident {state.incident}. {way}")
    if mate:
        raise RefusedError(f"{unit.id}'s crew is out with {mate.id}. {way}")


@ORDERS.on("swap")
def _swap(draft: Draft, line: Line) -> int:
    incident, unit, _, out = line.incident(), line.unit(), line.choice(["for"]), line.unit()
    old = incident.recommendation
    seat = next((choice for choice in old.choices if choice.unit == out.id), None)
    if seat is None or any(choice.unit == unit.id for choice in old.choices):
        raise RefusedError(f"{out.id} must be in incident {incident.number}'s recommendation, and {unit.id} not.")
    if unit not in available(draft.board, draft.world):
        raise RefusedError(f"{unit.id} is not available. To send it all the same: take {incident.number} {unit.id}")
    chosen = Choice(unit=unit.id, need=seat.need, seconds=None, reason="", fixed=True)
    swapped = replace(
        old,
        choices=tuple(chosen if choice is seat else choice for choice in old.choices),
        passed_over=(*(each for each in old.passed_over if each != unit.id), out.id),
    )
    store_recommendation(draft, replace(incident, recommendation=swapped))
    return incident.number


@ORDERS.on("with")
def _with(draft: Draft, line: Line) -> int:
    incident, name, text = line.incident(), line.rest("The agency"), line.text()
    if inline := re.fullmatch(r"(.+?),? (code ?[123])", name, re.IGNORECASE):
        name, text = inline[1], text or inline[2]
    code = re.fullmatch(r"(?:code ?)?([123])\.?", text, re.IGNORECASE)
    if text and not code:
        line.refuse(f"`{text[:40]}` is not a code.")
    dispatch_format.other_agency(draft, incident, Agency(name=name, code=int(code[1]) if code else None))
    return incident.number


@ORDERS.on("alarm")
def _alarm(draft: Draft, line: Line) -> int:
    incident = line.incident()
    alarm = line.number("alarm") if line.more else incident.nature.alarm + 1
    if not 1 <= alarm <= LAST_ALARM:
        line.refuse(f"Alarms run up to {LAST_ALARM}.")
    set_card(draft, incident, alarm=alarm)
    if alarm > incident.nature.alarm:
        conditions.offer_resources(draft, incident.number, f"Alarm {alarm} is called for", "")
    return incident.number


@ORDERS.on("request")
def _request(draft: Draft, line: Line) -> int:
    incident = line.incident()
    text = line.rest("What is needed") if line.more else line.text("What is needed")
    add_needs(draft, incident, parse_needs(text, {unit.type for unit in draft.center.units.values()}))
    draft.remark(incident.number, f"Requested: {text}")
    conditions.offer_resources(draft, incident.number, f"Requested: {text}", "")
    return incident.number


@ORDERS.on("info")
def _info(draft: Draft, line: Line) -> int:
    incident = line.incident()
    kinds: Sequence[InfoKind] = get_args(InfoKind)
    kind = line.choice(kinds)
    draft.remark(incident.number, line.text("The information"), kind)
    return incident.number


@ORDERS.on("release")
def _release(draft: Draft, line: Line) -> int:
    supplemental.release(draft, incident := line.incident())
    return incident.number


@ORDERS.on("resume")
def _resume(draft: Draft, line: Line) -> int:
    self_dispatch.resume(draft, incident := line.incident())
    return incident.number


@ORDERS.on("cancel")
def _cancel(draft: Draft, line: Line) -> int:
    incident = line.incident(closed_too=True)
    balance = line.takes("balance")
    units = [] if balance else line.units(until="by") or line.refuse("Say balance, or name the units.")
    by = line.unit() if line.takes("by") else None
    if balance:
        cancellation.cancel_balance(draft, incident, by)
    else:
        cancellation.cancel(draft, incident, [stay_on(incident, unit) for unit in units], by, stood_down=by is not None)
    return incident.number


@ORDERS.on("rollcall")
def _roll_call(draft: Draft, line: Line) -> int:
    incident, unit = line.incident(closed_too=True), line.unit()
    if stay_on(incident, unit).active:
        raise RefusedError(f"{unit.id} has not been cancelled.")
    cancellation.call(draft, incident.number, unit)
    return incident.number


@ORDERS.on("code")
def _code(draft: Draft, line: Line) -> int:
    incident, code = line.incident(), int(line.choice(["2", "3"]))
    named = [stay_on(incident, unit) for unit in line.units()]
    if cancelled := [stay for stay in named if not stay.active]:
        raise RefusedError(f"{listed(ids(cancelled))}: cancelled, so no code applies.")
    if not draft.by_mdc:
        cancellation.order_code(draft, incident, code, named)
    elif code == 2 and ids(named) == (draft.actor.unit,):
        cancellation.reduce_itself(draft, incident, named[0].unit)
    else:
        why = f"{draft.actor.unit} asks for Code {code} for {listed(ids(named)) or 'all units'}"
        cancellation.request_code(draft, incident, code, named, why, by=draft.actor.unit)
    return incident.number


@ORDERS.on("flag")
def _flag(draft: Draft, line: Line) -> int:
    draft.emit(e.Flagged(incident=(number := line.incident().number)))
    return number


@ORDERS.on("notified")
def _notified(draft: Draft, line: Line) -> int:
    conditions.notified(draft, number := line.incident().number, line.rest("The agency"))
    return number
