"""REDCOM policy 10, Self Dispatch: attaching to a call, reporting a new event, and emergency traffic."""

from typing import Literal

from msgspec.structs import replace

from toneout.center.model import Point, Unit
from toneout.center.settings.wording import fill
from toneout.core import air
from toneout.core import events as e
from toneout.core.assigning import assign, set_status
from toneout.core.cards import run_card, seating
from toneout.core.draft import Draft
from toneout.core.incident import Assignment, FieldReport, Incident, Site
from toneout.core.position import Whereabouts, whereabouts
from toneout.core.sites import open_incident
from toneout.core.traffic import Action, Prompt, Urgency
from toneout.errors import RefusedError
from toneout.policy import cancellation, conditions, dispatch_format
from toneout.policy.naming import clause, place
from toneout.words import listed, minutes


def attach(draft: Draft, incident: Incident, unit: Unit, mode: Unit | Literal["extra"] | None) -> None:
    """10.1. Said again, it supplies the mode."""
    number, stay = incident.number, incident.assignment(unit.id)
    if isinstance(mode, Unit) and (mode.id == unit.id or incident.assignment(mode.id) is None):
        raise RefusedError(
            f"{unit.id} cannot be in place of {mode.id}, which is not another unit of incident {number}."
        )
    start = _starting_point(draft, unit, stay)
    joins = stay is None or not stay.active
    if joins:
        assign(draft, number, unit, "attached", incident.code)
    if draft.board.unit(unit.id).status == "dispatched":
        set_status(draft, unit, "responding")
    if mode is None:
        if joins:
            _ask_mode(draft, incident, unit)
        return
    draft.shut([*draft.prompts("attach-mode", number, unit.id), *draft.prompts("officer-decision", number, unit.id)])
    original = incident.assignment(mode.id) if isinstance(mode, Unit) else None
    draft.emit(e.PlaceTaken(incident=number, unit=unit.id, of=original.unit.id if original else ""))
    if original and original.active and draft.follows("10.2") and not _keeps_ambulance(draft, number, unit, original):
        _weigh(draft, draft[number], unit, start, original)


def _starting_point(draft: Draft, unit: Unit, stay: Assignment | None) -> Whereabouts:
    """A unit that attached from quarters a moment ago, and only now says for whom, is timed from there."""
    where = whereabouts(draft.board, draft.world, unit, draft.now)
    just_left = (
        stay and stay.how == "attached" and draft.now - stay.times["dispatched"] <= draft.settings.timers.position_fresh
    )
    return where._replace(source="station") if just_left and where.source == "unknown" and where.point else where


def _ask_mode(draft: Draft, incident: Incident, unit: Unit) -> None:
    line = f"attach {unit.id} {incident.number}"
    others = sorted((s for s in incident.active if not s.arrived), key=lambda stay: stay.unit.type != unit.type)
    draft.prompt(
        "attach-mode",
        incident.number,
        f"{unit.name} attached without saying in place of or in addition.",
        "10.1",
        subject=unit.id,
        say=f"{unit.name}, are you in place of another unit, or in addition?",
        actions=[
            Action(label="In addition", line=f"{line} extra"),
            *(Action(label=f"In place of {stay.unit.id}", line=f"{line} for {stay.unit.id}") for stay in others[:4]),
        ],
    )


def _keeps_ambulance(draft: Draft, number: int, unit: Unit, original: Assignment) -> bool:
    """10.2.als: a unit that cannot transport never displaces the ambulance of an ALS call."""
    options = (option for need in draft[number].nature.needs for option in need.options)
    als_call = any(option.type == "ambulance" and "ALS" in option.capabilities for option in options)
    als_ambulance = original.unit.type == "ambulance" and "ALS" in original.unit.capabilities
    if not (als_call and als_ambulance and unit.type != "ambulance"):
        return False
    draft.emit(e.PlaceTaken(incident=number, unit=unit.id, of=""))
    text = fill(draft.wording.ambulance_continues, unit=unit.name, original=original.unit.name)
    air.transmit(draft, number, text, "10.2.als", "change", units=[unit.id])
    draft.to_mdcs(number, [unit], text, "10.2.als")
    return True


def _weigh(draft: Draft, incident: Incident, unit: Unit, start: Whereabouts, original: Assignment) -> None:
    """10.2 where AVL concurs; otherwise 10.4, and the officer decides."""
    number, other = incident.number, original.unit
    theirs = whereabouts(draft.board, draft.world, other, draft.now)
    for each, where in ((unit, start), (other, theirs)):
        if where.fix and where.fix != draft.board.unit(each.id).fix:
            draft.emit(e.Positioned(incident=number, unit=each.id, fix=where.fix))
    unseen = [each.name for each, where in ((unit, start), (other, theirs)) if where.source in ("stale", "unknown")]
    ours, others = (None, None) if unseen else _travel(draft, incident, start.point, theirs.point)
    if ours is not None and others is not None:
        draft.remark(number, f"AVL: {unit.id} is {minutes(ours)} from the scene, {other.id} {minutes(others)}")
        if round(ours) < round(others) and draft.settings.policy.in_place_of == "closer":
            cancellation.cancel(draft, incident, [original], by=None, stood_down=False)
            return
        finding = "shows you closer" if round(ours) < round(others) else f"shows {other.name} as close as you"
    else:
        finding = f"has no fresh position for {listed(unseen)}" if unseen else "cannot tell who is closer"
    farther = ours is not None and others is not None and round(ours) > round(others)
    template = draft.wording.avl_disagrees if farther else draft.wording.avl_unclear
    question = fill(template, unit=unit.name, original=other.name, finding=finding)
    air.transmit(draft, number, question, "10.4", "question", units=[unit.id])
    draft.to_mdcs(number, [unit], question, "10.4")
    draft.prompt(
        "officer-decision",
        number,
        f"{unit.name}'s officer decides whether to take the call from {other.name}.",
        "10.4",
        subject=unit.id,
        say=question,
        actions=[
            Action(label=f"Yes: cancel {other.id}", line=f"answer {unit.id} yes"),
            Action(label=f"No: release {unit.id}", line=f"answer {unit.id} no"),
        ],
    )


def _travel(draft: Draft, incident: Incident, ours: Point | None, theirs: Point | None) -> list[float | None]:
    scene = incident.location.point
    if not (scene and ours and theirs):
        return [None, None]
    return draft.world.atlas.travel_seconds([ours, theirs], scene, tuple(draft.board.closures.values()))


def officer_answers(draft: Draft, prompt: Prompt, incident: Incident, unit: Unit, yes: bool) -> None:
    draft.shut([prompt])
    stay = incident.assignment(unit.id)
    original = incident.assignment(stay.in_place_of) if stay else None
    if not yes:
        set_status(draft, unit, "available")
        draft.to_mdcs(incident.number, [unit], f"Released from incident {incident.number}.", "10.4")
    elif original and not _keeps_ambulance(draft, incident.number, unit, original):
        cancellation.cancel(draft, incident, [original], by=None, stood_down=False)


def report_event(
    draft: Draft,
    unit: Unit,
    status: Literal["responding", "onscene"],
    nature: str,
    site: Site,
    report: FieldReport,
    remark: str,
) -> int:
    """10.5.1: the incident opens at once. The same event reported again completes the first report."""
    current = draft.board.incidents.get(draft.board.unit(unit.id).incident or 0)
    again = current and current.field_report and current.field_report.unit == unit.id
    if current and again and (current.nature.code, current.location.label) == (nature.upper(), site.location.label):
        number = current.number
        if remark:
            draft.remark(number, remark, "call")
    else:
        number = open_incident(draft, nature, site, remark, code=2)
        assign(draft, number, unit, "reported", code=2)
    if draft.board.unit(unit.id).status != status:
        set_status(draft, unit, status)
    complete_report(draft, draft[number], unit, report)
    return number


def complete_report(draft: Draft, incident: Incident, unit: Unit, said: FieldReport) -> None:
    """10.5.2, 10.5.3 and 10.5.5."""
    number, old = incident.number, incident.field_report or FieldReport(unit=unit.id)
    more = said.more if said.more is not None else said.priority or old.more
    report = replace(
        old,
        more=more,
        code=said.code or (old.code if more == old.more or old.more is None else None),
        tone=old.tone if said.tone is None else said.tone,
        priority=old.priority or said.priority,
    )
    draft.emit(e.FieldReported(incident=number, report=report))
    usual = run_card(draft.center, incident.nature.code, draft.board.level, incident.site.zone).code
    code = report.code or (usual if more else 2)
    if code != incident.code:
        draft.emit(e.CodeChanged(incident=number, code=code, units=() if old.more else (unit.id,), whole=True))
    if more and not old.more:
        if seating(draft[number]).full:  # it fills the run card by itself, and still wants help
            draft.emit(e.ResourcesRequested(incident=number, requested=incident.nature.needs[:1]))
        conditions.offer_resources(draft, number, f"{unit.name} needs more resources", "10.5.3")
    if more is False:
        draft.shut(draft.prompts("resources", number), "moot")
        if not incident.voiced:
            dispatch_format.voice(draft, number, [unit.id])
    _ask_what_is_missing(draft, number, unit, report)


def _ask_what_is_missing(draft: Draft, number: int, unit: Unit, report: FieldReport) -> None:
    questions = [
        (report.more is None, "solo or more resources", ("solo", "more code 3", "more code 2")),
        (bool(report.more and not report.code), "Code 2 or Code 3 for them", ("more code 3", "more code 2")),
        (report.tone is None, "a tone-out or none", ("tone", "no tone")),
    ]
    unanswered = [(question, answers) for missing, question, answers in questions if missing]
    if not unanswered:
        draft.shut(draft.prompts("field-report", number))
        return
    asked = listed(question for question, _ in unanswered)
    draft.prompt(
        "field-report",
        number,
        f"{unit.name} has not said: {asked}.",
        "10.5.1",
        subject=unit.id,
        say=f"{unit.name}, advise {asked}.",
        actions=[Action(label=answer.capitalize(), line=f"report {unit.id}; {answer}") for answer in unanswered[0][1]],
    )


def declare_emergency(draft: Draft, incident: Incident, unit: Unit, text: str, also_on: str = "") -> None:
    """10.5.4."""
    number = incident.number
    draft.emit(e.EmergencyDeclared(incident=number, unit=unit.id, text=text))
    draft.remark(number, f"Emergency traffic from {unit.id}: {text}", "report")
    words = fill(draft.wording.emergency, unit=unit.name, text=clause(text))
    for channel in dict.fromkeys(filter(None, (incident.control, also_on))):
        air.transmit(
            draft,
            number,
            words,
            "10.5.4",
            "emergency",
            channel=channel,
            tones="emergency",
            urgency=Urgency.EMERGENCY,
            units=[unit.id],
        )
    draft.to_mdcs(number, (stay.unit for stay in incident.active), words, "10.5.4")
    draft.shut(draft.prompts("emergency", number, unit.id), "moot")  # said again, it alarms again
    draft.prompt(
        "emergency",
        number,
        f"{unit.name} at {incident.location.label}: {text}",
        "10.5.4",
        subject=unit.id,
        say=words,
        actions=[Action(label="Emergency over", line=f"resume {number}")],
    )


def resume(draft: Draft, incident: Incident) -> None:
    if not incident.emergency:
        raise RefusedError(f"Incident {incident.number} has no emergency traffic.")
    draft.emit(e.EmergencyEnded(incident=incident.number))
    draft.shut(draft.prompts("emergency", incident.number))
    if not air.under_emergency(draft, incident.control):
        words = fill(draft.wording.resume, place=place(incident.location))
        air.transmit(draft, incident.number, words, "10.5.4", "other", urgency=Urgency.PRIORITY)


def review(draft: Draft, before: Incident | None, incident: Incident) -> None:
    """A question is withdrawn once events have answered it."""
    number, active = incident.number, {stay.unit.id: stay for stay in incident.active}
    draft.shut((p for p in draft.prompts("attach-mode", number) if p.subject not in active), "moot")
    for prompt in draft.prompts("officer-decision", number):
        if prompt.subject not in active or active[prompt.subject].in_place_of not in active:
            draft.shut([prompt], "moot")
    sent_for = before and not before.voiced and incident.voiced and any(s.how == "dispatched" for s in active.values())
    draft.shut((p for p in draft.prompts("field-report", number) if sent_for or p.subject not in active), "moot")
