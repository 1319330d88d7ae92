"""Lines about an incident."""

import re
from collections.abc import Sequence
from typing import get_args

from msgspec.structs import replace

from toneout.center.model import Unit
from toneout.center.needs import parse_needs
from toneout.core import events as e
from toneout.core.assigning import assign, set_status, stay_on
from toneout.core.cards import LAST_ALARM, run_card
from toneout.core.draft import Draft
from toneout.core.grammar import Line
from toneout.core.incident import Agency, Choice, Incident, InfoKind, Site
from toneout.core.recommend import available, busy_crews, recommend
from toneout.core.requests import add_needs, refresh_card, set_card
from toneout.core.sites import find_site, open_incident, pinned, read_point, site_at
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


@ORDERS.on("locate")
def _locate(draft: Draft, line: Line) -> int:
    incident, text = line.incident(), line.rest("The location")
    if not re.fullmatch("#[0-9]{1,3}", text):
        return _relocate(draft, incident, find_site(draft.world, text))
    if not 1 <= int(text[1:]) <= len(incident.site.candidates):
        raise RefusedError(f"Incident {incident.number} has no candidate {text}.")
    return _relocate(draft, incident, site_at(draft.world, incident.site.candidates[int(text[1:]) - 1]))


@ORDERS.on("pin")
def _pin(draft: Draft, line: Line) -> int:
    incident, text = line.incident(), line.rest("The point")
    point = read_point(text) or line.refuse(f"{text[:40]} is not a point.")
    return _relocate(draft, incident, pinned(draft.world, incident.location, point))


def _relocate(draft: Draft, incident: Incident, site: Site) -> int:
    if site.location.label != incident.location.label:
        draft.remark(incident.number, f"Location was {incident.location.label}")
    draft.emit(e.Relocated(incident=incident.number, site=site))
    refresh_card(draft, draft[incident.number])
    return incident.number


@ORDERS.on("nature")
def _nature(draft: Draft, line: Line) -> int:
    incident, nature = line.incident(), line.word("The nature")
    number, card = incident.number, run_card(draft.center, nature, draft.board.level, incident.site.zone)
    if card.nature == incident.nature.code:
        raise RefusedError(f"Incident {number} is already {card.name}.")
    draft.remark(number, f"Nature was {incident.nature.name}")
    set_card(draft, incident, nature, alarm=1)
    if incident.field_report and incident.field_report.more is False:  # the new run card applies in full
        draft.emit(e.FieldReported(incident=number, report=replace(incident.field_report, more=True, code=None)))
    if card.code != incident.code:
        draft.emit(e.CodeChanged(incident=number, code=card.code, units=(), whole=True))
    if any(stay.code != card.code and not stay.arrived for stay in incident.active):
        cancellation.request_code(draft, incident, card.code, (), f"{card.name} is a Code {card.code} call")
    return number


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


@ORDERS.on("note")
def _note(draft: Draft, line: Line) -> int:
    draft.remark(number := line.incident(closed_too=True).number, line.text("The remark"), "note")
    return number


@ORDERS.on("strike")
def _strike(draft: Draft, line: Line) -> int:
    incident, number = line.incident(closed_too=True), line.number("remark")
    remark = next((each for each in incident.remarks if each.number == number and not each.struck), None)
    if remark is None:
        raise RefusedError(f"Incident {incident.number} has no standing remark {number}.")
    if remark.kind == "run":
        raise RefusedError("A run number is corrected by giving the right one: run U NUMBER")
    supplemental.strike(draft, incident, remark)
    return incident.number


@ORDERS.on("merge")
def _merge(draft: Draft, line: Line) -> int:
    twin, _, kept = line.incident(), line.choice(["into"]), line.incident()
    if twin.number == kept.number or twin.emergency:
        raise RefusedError(f"Incident {twin.number} cannot be merged into itself, or during its emergency traffic.")
    draft.remark(kept.number, f"Merged from incident {twin.number}: {twin.nature.name} at {twin.location.label}")
    known = {remark.text for remark in kept.remarks}
    for remark in twin.remarks:
        if not remark.struck and remark.kind not in ("system", "run") and remark.text not in known:
            draft.remark(kept.number, remark.text, "other" if remark.kind == "call" else remark.kind)
    for agency in twin.agencies:
        dispatch_format.other_agency(draft, draft[kept.number], agency)
    for stay in twin.active:
        assign(draft, kept.number, stay.unit, "dispatched", stay.code)
        if stay.status != "dispatched":
            set_status(draft, stay.unit, stay.status, stay.destination)
        if stay.run:
            supplemental.give_run_number(draft, kept.number, stay.unit, stay.run)
    if twin.active:
        dispatch_format.tell_merged(draft, twin, draft[kept.number])
    draft.emit(e.IncidentClosed(incident=twin.number, disposition="duplicate", merged_into=kept.number))
    return kept.number


@ORDERS.on("close")
def _close(draft: Draft, line: Line) -> int:
    incident = line.incident()
    number, lacking = incident.number, supplemental.without_run_numbers(draft, incident)
    obstacles = [
        lacking and f"no run number for {listed(lacking)} (11.5)",
        incident.emergency and f"emergency traffic from {incident.emergency} has not ended",
        incident.active and f"still on it: {listed(ids(incident.active))}",
    ]
    if any(obstacles):
        raise RefusedError(f"Incident {number} cannot close: {'; '.join(str(each) for each in obstacles if each)}.")
    if incident.assignments and not incident.voiced:
        draft.departure(number, "D-4.once", "The call was never voiced")
    draft.emit(e.IncidentClosed(incident=number, disposition=line.text()))
    return number


@ORDERS.on("reopen")
def _reopen(draft: Draft, line: Line) -> int:
    incident = line.incident(closed_too=True)
    if incident.closed is None:
        raise RefusedError(f"Incident {incident.number} is open.")
    draft.emit(e.IncidentReopened(incident=incident.number))
    return incident.number
