"""REDCOM policy 11, Supplemental Information.

What is due is worked out afresh after every change, from who is listening and what each has heard, so the order in
which things happen does not matter.
"""

from collections.abc import Iterable, Sequence

from toneout.center.model import Unit
from toneout.center.settings.wording import fill
from toneout.core import air
from toneout.core import events as e
from toneout.core.draft import Draft
from toneout.core.incident import Assignment, Incident, Remark
from toneout.core.traffic import Action, Timer, Urgency
from toneout.policy.naming import clause, ids, place, stays_of

FIRST_ALARMS = ("structure", "vegetation", "hazmat", "rescue", "mci", "extrication")
_PREMISE = "Premise hazard: "


def review(draft: Draft, before: Incident | None, incident: Incident) -> None:
    number = incident.number
    if incident.closed is None:
        _file_hazards(draft, before, incident)
        _issue_run_numbers(draft, incident)
        _to_mdcs(draft, before, draft[number])
        _voice(draft, draft[number], *_due(draft, before, draft[number]))
        _watch_held(draft, before, draft[number])
    _keep_true(draft, draft[number])


def _items(incident: Incident) -> list[Remark]:
    return [remark for remark in incident.remarks if remark.supplemental]


def _listening(incident: Incident) -> list[Assignment]:
    """Units move to the control channel when they respond."""
    return [stay for stay in incident.active if stay.went_en_route]


def _file_hazards(draft: Draft, before: Incident | None, incident: Incident) -> None:
    """11.2.1.safety: a premise hazard on file is safety information."""
    old, new = before.location.hazards if before else (), incident.location.hazards
    for remark in _items(incident):
        if any(remark.text == _PREMISE + hazard for hazard in old if hazard not in new):
            strike(draft, incident, remark)
    for hazard in new:
        if hazard not in old:
            draft.remark(incident.number, _PREMISE + hazard, "safety")


def _to_mdcs(draft: Draft, before: Incident | None, incident: Incident) -> None:
    """11.4."""
    had, known = (ids(before.active), len(before.remarks)) if before else ((), 0)
    for stay in incident.active:
        for item in _items(incident):
            if item.number > known or stay.unit.id not in had:
                draft.to_mdcs(incident.number, [stay.unit], f"{item.kind.upper()}: {item.text}", "11.4")


def _waits_for_chief(incident: Incident) -> bool:
    chief_responded = any(stay.unit.type == "chief" and stay.went_en_route for stay in incident.assignments)
    return incident.nature.kind in FIRST_ALARMS and not (chief_responded or incident.released)


def _due(draft: Draft, before: Incident | None, incident: Incident) -> tuple[list[Remark], list[Assignment]]:
    """The information to voice now, and the ambulances to be given their run numbers."""
    listening, policy, held = _listening(incident), draft.settings.policy, _waits_for_chief(incident)
    by_voice = [stay for stay in listening if not stay.unit.mdc]
    ambulances = [stay for stay in by_voice if stay.unit.type == "ambulance"]
    if incident.nature.kind in FIRST_ALARMS:  # 11.1
        audiences = [[stay] for stay in by_voice if stay.unit.type == "chief"]
    else:  # 11.2.1; with no such unit, 11.2.2
        audiences = [ambulances, [stay for stay in by_voice if stay not in ambulances]]
        if policy.late_information == "held" and before:
            audiences = [each for each in audiences if not set(ids(each)) & set(ids(_listening(before)))]

    def due(item: Remark) -> bool:
        if item.kind == "safety":
            unheard = any(item.number not in stay.heard for stay in listening)
            return unheard and not (held and policy.safety_waits_for_chief)
        if held or not listening or not draft.follows("11"):
            return False
        if incident.nature.kind in FIRST_ALARMS and not item.voiced:
            return True
        return any(each and all(item.number not in stay.heard for stay in each) for each in audiences)

    runs = [stay for stay in ambulances if stay.run and not stay.run_voiced and not held and draft.follows("11.5")]
    return [item for item in _items(incident) if due(item)], runs


def _voice(draft: Draft, incident: Incident, items: Sequence[Remark], runs: Sequence[Assignment]) -> None:
    """11.3. During emergency traffic safety information goes ahead alone, and the rest waits."""
    if not (items or runs):
        return
    listening, numbers = ids(_listening(incident)), tuple(item.number for item in items)
    draft.emit(e.InfoVoiced(incident=incident.number, remarks=numbers, units=listening, runs=ids(runs)))
    safety = [item for item in items if item.kind == "safety"]
    if safety and air.under_emergency(draft, incident.control):
        _announce(draft, incident, safety, [])
        items = [item for item in items if item not in safety]
    if items or runs:
        _announce(draft, incident, items, runs)


def _announce(draft: Draft, incident: Incident, items: Sequence[Remark], runs: Sequence[Assignment]) -> None:
    safety, numbers = any(item.kind == "safety" for item in items), [item.number for item in items]
    rule = "11.2.1.safety" if safety else "11.1" if incident.nature.kind in FIRST_ALARMS else "11.2.1"
    rule, listening = rule if items else "11.5", ids(_listening(incident))
    for queued in air.waiting(draft, incident.number, "supplemental"):
        if queued.rule == rule and queued.state in ("queued", "deferred"):
            merged = tuple(sorted({*queued.remarks, *numbers}))
            air.reword(
                draft, queued, remarks=merged, runs=tuple(dict.fromkeys((*queued.runs, *ids(runs)))), units=listening
            )
            return
    air.transmit(
        draft,
        incident.number,
        _words(draft, incident, numbers, ids(runs)),
        rule if draft.follows(rule) else "",
        "supplemental",
        tones="attention" if items else None,
        urgency=Urgency.SAFETY if safety else Urgency.ROUTINE,
        units=listening,
        remarks=numbers,
        runs=ids(runs),
    )


def _words(draft: Draft, incident: Incident, remarks: Sequence[int], runs: Iterable[str]) -> str:
    items = sorted((item for item in _items(incident) if item.number in remarks), key=lambda i: i.kind != "safety")
    information = "; ".join(clause(item.text) for item in items)
    parts = [fill(draft.wording.supplemental, place=place(incident.location), information=information)] if items else []
    ambulances = (stay for stay in stays_of(incident, runs) if stay.active)
    return " ".join([*parts, *(fill(draft.wording.run_number, unit=s.unit.name, run=s.run) for s in ambulances)])


def _keep_true(draft: Draft, incident: Incident) -> None:
    for queued in air.waiting(draft, incident.number, "supplemental"):
        if incident.active and (text := _words(draft, incident, queued.remarks, queued.runs)):
            air.reword(draft, queued, text=text, channel=incident.control)
        else:
            air.move(draft, queued, "dropped", "struck through" if incident.active else "no unit is on the call")


def _held(draft: Draft, incident: Incident) -> list[Remark]:
    """What the chief's response would let go."""
    if not (_waits_for_chief(incident) and incident.active):
        return []
    safety_too = draft.settings.policy.safety_waits_for_chief
    return [item for item in _items(incident) if not item.voiced and (safety_too or item.kind != "safety")]


def _watch_held(draft: Draft, before: Incident | None, incident: Incident) -> None:
    number, held = incident.number, _held(draft, incident)
    timers, prompts = draft.timers("supplemental-held", number), draft.prompts("supplemental-held", number)
    if not held:
        draft.stop_timers(timers)
        draft.shut(prompts)
    elif prompts:
        _offer_release(draft, incident)
    elif not timers and (before is None or held != _held(draft, before)):  # once dismissed, it waits for more
        draft.start_timer("supplemental-held", number, draft.now + draft.settings.timers.supplemental_held)


def held_too_long(draft: Draft, timer: Timer) -> None:
    _offer_release(draft, draft[timer.incident])


def _offer_release(draft: Draft, incident: Incident) -> None:
    draft.prompt(
        "supplemental-held",
        incident.number,
        "Supplemental information is still waiting for a chief to respond.",
        "11.1",
        say=_words(draft, incident, [item.number for item in _held(draft, incident)], ()),
        actions=[Action(label="Release it", line=f"release {incident.number}")],
    )


def release(draft: Draft, incident: Incident) -> None:
    """Voice whatever has not been voiced. A first alarm stops waiting for its chief."""
    if _waits_for_chief(incident):
        draft.emit(e.InfoReleased(incident=incident.number))
    due, runs = _due(draft, None, draft[incident.number])
    if incident.active:
        _voice(draft, incident, [item for item in _items(incident) if item in due or not item.voiced], runs)


def strike(draft: Draft, incident: Incident, remark: Remark) -> None:
    """Whoever was given wrong information is told to disregard it."""
    number = incident.number
    draft.emit(e.RemarkStruck(incident=number, number=remark.number))
    if not (remark.supplemental and incident.active):
        return
    draft.to_mdcs(number, (stay.unit for stay in incident.active), f"DISREGARD: {remark.text}", "11.4")
    queued = any(remark.number in each.remarks for each in air.waiting(draft, number, "supplemental"))
    aired = any(each.incident == number and remark.number in each.remarks for each in draft.board.finished.values())
    if remark.voiced and (aired or not queued):
        text = fill(draft.wording.disregard, place=place(incident.location), information=clause(remark.text))
        air.transmit(draft, number, text, "11.1", "other", tones="attention", units=ids(_listening(incident)))


def _issue_run_numbers(draft: Draft, incident: Incident) -> None:
    policy = draft.settings.policy
    for stay in incident.active:
        if stay.unit.type == "ambulance" and not stay.run and policy.run_numbers == "issued" and draft.follows("11.5"):
            run = max(draft.board.last_run + 1, policy.first_run_number)
            give_run_number(draft, incident.number, stay.unit, str(run), issued=True)


def give_run_number(draft: Draft, number: int, unit: Unit, run: str, issued: bool = False) -> None:
    """11.5: the number goes into the remarks, and strikes through one that it replaces."""
    lead = f"{unit.id} run number "
    for remark in draft[number].remarks:
        if remark.kind == "run" and remark.text.startswith(lead) and not remark.struck:
            draft.emit(e.RemarkStruck(incident=number, number=remark.number))
    draft.emit(e.RunNumbered(incident=number, unit=unit.id, run=run, issued=issued))
    draft.remark(number, lead + run, "run")
    draft.to_mdcs(number, [unit], f"Run number {run}", "11.5")


def without_run_numbers(draft: Draft, incident: Incident) -> list[str]:
    """The ambulances that keep a call from closing (11.5)."""
    every = draft.settings.policy.run_numbers_for == "assigned"
    stays = stays_of(incident, dict.fromkeys(ids(incident.assignments))) if draft.follows("11.5") else []
    return [s.unit.id for s in stays if s.unit.type == "ambulance" and not s.run and (every or s.went_en_route)]
