"""Lines about a unit."""

import re
from typing import Literal

from msgspec.structs import replace

from toneout.center.model import Unit
from toneout.center.settings.wording import fill
from toneout.core import air
from toneout.core import events as e
from toneout.core.assigning import assign, call_of, set_status
from toneout.core.atlas import Location
from toneout.core.draft import Draft
from toneout.core.grammar import Line, unknown
from toneout.core.incident import FieldReport, Nature
from toneout.core.position import station_of, whereabouts
from toneout.core.sites import find_site, read_point, site_at
from toneout.core.traffic import Urgency
from toneout.core.world import Fix
from toneout.errors import RefusedError
from toneout.policy import cancellation, conditions, self_dispatch, supplemental
from toneout.procedure.orders import Orders
from toneout.procedure.statuses import STATUSES, change_status

ORDERS = Orders()
_EMERGENCY = Nature(code="EMERGENCY", name="Emergency Traffic", kind="other", needs=())
_REPORT_WORD = re.compile(r"solo|more(?: resources)?|(?:no )?tone(?:[ -]?out)?|priority(?: traffic)?|code ?[23]")


@ORDERS.on(*STATUSES)
def _status(draft: Draft, line: Line) -> int | None:
    unit, verb = line.unit(), line.verb.name
    return change_status(draft, unit, verb, line.text() if verb in ("transport", "out") else "")


@ORDERS.on("at")
def _at(draft: Draft, line: Line) -> None:
    unit, text = line.unit(), line.rest("The location")
    point = read_point(text) or find_site(draft.world, text).location.point
    if point is None:
        raise RefusedError(f"{text[:60]} is not one sure place on the map, so {unit.id} has not been moved.")
    draft.emit(e.Positioned(unit=unit.id, fix=Fix(point=point, at=draft.at)))


@ORDERS.on("quarters")
def _quarters(draft: Draft, line: Line) -> None:
    station = station_of(draft.board, draft.world, unit := line.unit())
    if station is None or station.point is None:
        raise RefusedError(f"{unit.id} has no station on the map.")
    draft.emit(e.Positioned(unit=unit.id, fix=Fix(point=station.point, at=draft.at)))


@ORDERS.on("moveup")
def _move_up(draft: Draft, line: Line) -> None:
    unit, name, stations = line.unit(), line.rest("The station"), draft.center.stations
    station = next((s for s in stations.values() if name.casefold() in (s.id.casefold(), s.name.casefold())), None)
    if station is None and name.lower() != "home":
        raise unknown(name, "a station of this center", stations)
    if draft.board.unit(unit.id).status != "available":
        raise RefusedError(f"{unit.id} is not available.")
    away = station if station and station.id != unit.station else None
    draft.emit(e.Posted(unit=unit.id, station=away.id if away else ""))
    text = fill(draft.wording.move_up if away else draft.wording.move_home, unit=unit.name, station=away and away.name)
    air.transmit(draft, None, text, "", "other", tones="attention", urgency=Urgency.LOW_DISPATCH, units=[unit.id])
    draft.to_mdcs(None, [unit], text, "")


@ORDERS.on("attach")
def _attach(draft: Draft, line: Line) -> int:
    unit, incident = line.unit(), line.incident()
    mode: Unit | Literal["extra"] | None = None
    if line.more:
        mode = line.unit() if line.choice(["for", "extra"]) == "for" else "extra"
    self_dispatch.attach(draft, incident, unit, mode)
    return incident.number


@ORDERS.on("answer")
def _answer(draft: Draft, line: Line) -> int:
    unit, yes = line.unit(), line.choice(["yes", "no"]) == "yes"
    prompts = draft.board.prompts.values()
    asked = [each for each in prompts if each.subject == unit.id and each.kind in ("officer-decision", "cancel-tone")]
    if not asked or (incident := draft.board.incident(asked[-1].incident)) is None:
        raise RefusedError(f"No question has been put to {unit.id}.")
    if asked[-1].kind == "cancel-tone":
        cancellation.answer_tone(draft, asked[-1], incident, yes)
    else:
        self_dispatch.officer_answers(draft, asked[-1], incident, unit, yes)
    return incident.number


@ORDERS.on("field")
def _field(draft: Draft, line: Line) -> int:
    unit = line.unit()
    status: Literal["responding", "onscene"] = line.choice(["responding", "onscene"])
    nature, site = line.word("The nature"), find_site(draft.world, line.rest("The location"))
    return self_dispatch.report_event(draft, unit, status, nature, site, *_field_report(unit, line.text()))


@ORDERS.on("report")
def _report(draft: Draft, line: Line) -> int:
    incident = call_of(draft, unit := line.unit())
    report, other_words = _field_report(unit, line.text("What the unit said"))
    if other_words:
        line.refuse(f"`{other_words[:40]}` is not part of a report.")
    if incident.field_report is None:
        raise RefusedError(f"Incident {incident.number} was not reported by a unit.")
    self_dispatch.complete_report(draft, incident, unit, report)
    return incident.number


def _field_report(unit: Unit, text: str) -> tuple[FieldReport, str]:
    """The parts of 10.5.1 in any order. Anything else is the call's remark."""
    report, remarks = FieldReport(unit=unit.id), []
    for part in filter(None, map(str.strip, text.split(";"))):
        if _REPORT_WORD.sub("", part.lower()).strip(" ,."):
            remarks.append(part)
            continue
        for word in _REPORT_WORD.findall(part.lower()):
            if word.startswith("code"):
                report = replace(report, code=int(word[-1]))
            elif "tone" in word:
                report = replace(report, tone=not word.startswith("no"))
            else:
                report = replace(report, priority=True) if "priority" in word else replace(report, more=word != "solo")
    return report, "; ".join(remarks)


@ORDERS.on("emergency")
def _emergency(draft: Draft, line: Line) -> int:
    """Never refused for its form. A unit with no call gets one, where it is."""
    unit = line.unit()
    text = "; ".join(filter(None, (line.rest("") if line.more else "", line.text()))) or "emergency, no details given"
    incident = draft.board.incidents.get(draft.board.unit(unit.id).incident or 0)
    if incident:
        self_dispatch.declare_emergency(draft, incident, unit, text)
        return incident.number
    where, number = whereabouts(draft.board, draft.world, unit, draft.now), draft.board.last_incident + 1
    unknown_place = Location(kind="unverified", label=f"{unit.id}'s position", spoken=f"{unit.name}'s position")
    seen = where.point if where.fix else None  # its station would be a guess
    site = site_at(draft.world, draft.world.atlas.describe(seen) if seen else unknown_place)
    draft.emit(e.IncidentOpened(incident=number, nature=_EMERGENCY, site=site, code=3, remark=text))
    assign(draft, number, unit, "reported", code=3)
    set_status(draft, unit, "onscene")
    self_dispatch.declare_emergency(draft, draft[number], unit, text, also_on=draft.settings.channels.dispatch)
    return number


@ORDERS.on("run")
def _run(draft: Draft, line: Line) -> int:
    """For the call that the ambulance is on, or else the latest open one that still lacks its number."""
    unit, run = line.unit(), line.word("The run number")
    if unit.type != "ambulance":
        raise RefusedError(f"{unit.id} is not an ambulance, so it has no run number.")
    stays = [(stay, each.number) for each in draft.board.incidents.values() if (stay := each.assignment(unit.id))]
    if not stays:
        raise RefusedError(f"{unit.id} has not been on any open call.")
    _, number = max(
        stays, key=lambda pair: (not pair[0].run, pair[0].status != "available", pair[0].times["dispatched"])
    )
    supplemental.give_run_number(draft, number, unit, run)
    return number


@ORDERS.on("reduce")
def _reduce(draft: Draft, line: Line) -> int:
    incident = call_of(draft, unit := line.unit())
    cancellation.reduce_itself(draft, incident, unit)
    return incident.number


@ORDERS.on("command")
def _command(draft: Draft, line: Line) -> int:
    incident = call_of(draft, unit := line.unit())
    conditions.establish_command(draft, incident, unit, line.text())
    return incident.number


@ORDERS.on("sizeup")
def _size_up(draft: Draft, line: Line) -> int:
    incident = call_of(draft, unit := line.unit())
    conditions.report(draft, incident, unit, line.text("The report"))
    return incident.number
