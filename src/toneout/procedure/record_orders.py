"""Lines that correct or end an incident's record."""

import re

from msgspec.structs import replace

from toneout.core import events as e
from toneout.core.assigning import assign, set_status
from toneout.core.cards import run_card
from toneout.core.draft import Draft
from toneout.core.grammar import Line
from toneout.core.incident import Incident, Site
from toneout.core.requests import refresh_card, set_card
from toneout.core.sites import find_site, pinned, read_point, site_at
from toneout.errors import RefusedError
from toneout.policy import cancellation, dispatch_format, supplemental
from toneout.policy.naming import ids
from toneout.procedure.orders import Orders
from toneout.words import listed

ORDERS = Orders()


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
