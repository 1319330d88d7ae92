"""A crew's way through a call, from acknowledging it to clearing."""

import re

from toneout.core.incident import Assignment, Incident
from toneout.core.inputs import Command
from toneout.practice.crew import Crew, on_record
from toneout.practice.fleet import nearest_hospital
from toneout.practice.stories import Story, story_of

PATIENCE = 180  # seconds that a crew waits on scene for another, which a person may be working
SEARCH = 75  # seconds to find an address that is not on the map
NOT_ON_THE_MAP = "We do not find that address on the map. Can the caller give a cross street?"
SECURE = "Police report the scene is secure; moving in"
_VIOLENT = re.compile(r"\b(stage|weapon|gun\w*|knife|shot|shooting|stabb\w+|assault\w*|fight\w*|violent|armed)\b", re.I)


def next_status(crew: Crew, incident: Incident, stay: Assignment) -> Command | None:
    match crew.state.status:
        case "dispatched" if _has_turned_out(crew, incident):
            return crew.presses(f"responding {crew.id}")
        case "responding":
            return _on_the_way(crew, incident, stay)
        case "staged" if crew.waited >= crew.takes(incident, "staging", 15, 25):
            if _unsafe(incident):
                return crew.presses(f"note {incident.number}; {SECURE}")
            return crew.presses(f"onscene {crew.id}")
        case "onscene" if not incident.emergency:
            return _on_scene(crew, incident, stay)
        case "transporting" if _is_there(crew, 30):
            return crew.presses(f"hospital {crew.id}")
        case "hospital" if crew.waited >= crew.takes(incident, "handover", 15, 22):
            return crew.presses(f"clear {crew.id}")
        case "cancelled" if _has_heard_cancellation(crew, incident):
            return crew.presses(f"clear {crew.id}")
    return None


def _has_turned_out(crew: Crew, incident: Incident) -> bool:
    """With no MDC it must hear the dispatch first, though it does not wait forever for a script to be read."""
    unheard = any(each.topic == "dispatch" and crew.id in each.units for each in crew.board.air.values())
    if unheard and not crew.unit.mdc and crew.waited < 45:
        return False
    slow = 20 if crew.happens(incident, "slow turnout", 0.08) else 0
    slow += 8 if crew.unit.type == "chief" else 0  # so that an engine from the same station is first in
    return crew.waited >= slow + crew.takes(incident, "turnout", 8, 15)


def _is_there(crew: Crew, unmapped_seconds: float) -> bool:
    return crew.fleet.arrived(crew.id, crew.now) if crew.fleet.drive(crew.id) else crew.waited >= unmapped_seconds


def _unsafe(incident: Incident) -> bool:
    told = (each.text for each in incident.remarks if not each.struck and each.kind in ("call", "safety", "law"))
    return any(map(_VIOLENT.search, told)) and not on_record(incident, SECURE)


def _on_the_way(crew: Crew, incident: Incident, stay: Assignment) -> Command | None:
    if incident.location.point is None and crew.waited >= 15 and not on_record(incident, NOT_ON_THE_MAP):
        return crew.presses(f"note {incident.number}; {NOT_ON_THE_MAP}")
    drive = crew.fleet.drive(crew.id)
    if drive and drive.progress(crew.now) > 0.85 and "staged" not in stay.times and not stay.arrived:
        stands_by = crew.unit.type == "ambulance" and incident.nature.kind in ("structure", "hazmat")
        if stands_by or _unsafe(incident):
            return crew.presses(f"staged {crew.id}")
    return crew.presses(f"onscene {crew.id}") if _is_there(crew, SEARCH) else None


def _on_scene(crew: Crew, incident: Incident, stay: Assignment) -> Command | None:
    story = story_of(crew, incident)
    worked = crew.now - min(each.times.get("onscene", crew.now) for each in incident.assignments)
    if crew.waited < crew.takes(incident, "scene", 18, 28) or crew.asked("size-up", "follow-up"):
        return None
    waiting = story.patients - sum("transporting" in each.times for each in incident.assignments)
    if waiting > 0 and crew.unit.type == "ambulance":
        if worked < story.seconds / 2:
            return None
        return crew.presses(f"transport {crew.id}; {nearest_hospital(crew.world, incident.location.point)}")
    if worked < story.seconds or (crew.waited < PATIENCE and _is_needed(crew, incident, story, waiting)):
        return None
    if story.ending and not on_record(incident, story.ending):
        return crew.presses(f"note {incident.number}; {story.ending}")
    return crew.presses(f"clear {crew.id}")


def _is_needed(crew: Crew, incident: Incident, story: Story, patients: int) -> bool:
    """Nobody leaves a patient before the ambulance does, and command leaves last."""
    others = [s for s in incident.active if s.unit.id != crew.id and s.status not in ("transporting", "hospital")]
    if patients > 0 and any(each.unit.type == "ambulance" for each in others):
        return True
    help_unsent = story.working and incident.field_report and incident.recommendation.choices
    return bool(help_unsent or (incident.commander == crew.id and others))


def _has_heard_cancellation(crew: Crew, incident: Incident) -> bool:
    """One that missed it answers when it is called again, or at last notices by itself."""
    if not crew.happens(incident, "misses its cancellation", 0.2):
        return crew.waited >= crew.takes(incident, "acknowledgment", 7, 14)
    said = (*crew.board.air.values(), *crew.board.finished.values())
    calls = (each.queued for each in said if each.topic in ("cancel", "roll-call") and crew.id in each.units)
    again = any((crew.state.since or 0) + 15 < at <= crew.now - 5 for at in calls)
    return again or crew.waited >= crew.world.center.settings.timers.unacknowledged + 45


def run_number(crew: Crew) -> Command | None:
    """An ambulance enters one for each call, cancelled or not. One that forgets remembers a minute after clearing."""
    if crew.unit.type != "ambulance":
        return None
    for incident in crew.board.incidents.values():
        stay = incident.assignment(crew.id)
        if stay is None or stay.run or stay.status == "dispatched":
            continue
        if crew.happens(incident, "forgets its run number", 0.2):
            due = stay.times.get("available", stay.times.get("out", crew.now)) + 60
        else:
            due = stay.times["dispatched"] + crew.takes(incident, "run number", 18, 25)
        if crew.now >= due:
            return crew.presses(f"run {crew.id} {_unused_run(crew)}")
    return None


def _unused_run(crew: Crew) -> int:
    calls = (*crew.board.incidents.values(), *crew.board.closed.values())
    used = [int(stay.run) for call in calls for stay in call.assignments if re.fullmatch("[0-9]{1,12}", stay.run)]
    return max([crew.world.center.settings.policy.first_run_number - 1, *used]) + 1
