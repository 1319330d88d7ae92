"""What an officer does on scene: the size-up, command, advice, and cancelling what is not needed."""

from toneout.core.incident import Assignment, Incident
from toneout.core.inputs import Command
from toneout.practice.crew import Crew, on_record
from toneout.practice.stories import Story, command_name, story_of


def take_charge(crew: Crew, incident: Incident, stay: Assignment) -> Command | None:
    if stay.status != "onscene" or incident.emergency or crew.waited < crew.takes(incident, "look", 4, 7):
        return None
    story = story_of(crew, incident)
    first = min((s for s in incident.active if s.status == "onscene"), key=lambda each: each.times["onscene"])
    if crew.asked("size-up", "follow-up") or (first is stay and story.size_up and not _has_reported(incident)):
        return _size_up(crew, incident, story)
    if crew.unit.type == "chief" and story.working and incident.reported and _outranks_command(crew, incident):
        return crew.says(f"command {crew.id}; {incident.command_name or command_name(incident)}")
    if first is not stay:
        return None
    coming = [each for each in incident.active if not each.arrived]
    if story.advice and coming and not on_record(incident, story.advice.partition("; ")[2]):
        return crew.presses(f"info {incident.number} {story.advice}")
    return None if story.working else _stand_down(crew, incident, stay, coming)


def _has_reported(incident: Incident) -> bool:
    return incident.reported or any(remark.kind == "report" for remark in incident.remarks)


def _size_up(crew: Crew, incident: Incident, story: Story) -> Command | None:
    """Now and then it has to be asked for (17.1), or is typed first and must be said again (17.4)."""
    line, prompt = f"sizeup {crew.id}; {story.size_up}", crew.asked("size-up")
    if prompt and story.working and crew.happens(incident, "late size-up", 0.15):
        late = min(crew.world.center.settings.timers.size_up, 120) + 8
        return crew.says(line) if crew.now - prompt.opened >= late else None
    if prompt and crew.unit.mdc and crew.happens(incident, "typed size-up", 0.15):
        if not _has_reported(incident):
            return crew.presses(line)
        return crew.says(line) if crew.waited >= 20 else None
    return crew.says(line)


def _outranks_command(crew: Crew, incident: Incident) -> bool:
    """Only on arriving, so that a command which the dispatcher enters later stands."""
    if not incident.commander:
        return True
    holder = incident.assignment(incident.commander)
    return crew.waited < 12 and (holder is None or holder.unit.rank < crew.unit.rank)


def _stand_down(crew: Crew, incident: Incident, stay: Assignment, coming: list[Assignment]) -> Command | None:
    """Never a unit that was sent after the officer arrived: the dispatcher may know more."""
    if not coming or incident.enough or any(each.times["dispatched"] >= stay.times["onscene"] for each in coming):
        return None
    if crew.unit.mdc and crew.happens(incident, "slows the others", 0.25):
        asked = any(f"{crew.id} asks for Code 2" in remark.text for remark in incident.remarks)
        if not asked and any(each.code == 3 for each in coming):
            return crew.presses(f"code {incident.number} 2")
        if asked and crew.waited < 25:
            return None
    if all(each.status == "staged" for each in coming):
        return None
    return crew.says(f"cancel {incident.number} balance by {crew.id}")


def answer(crew: Crew) -> Command | None:
    """Whether it still wants the call (10.4), or wants a cancellation tone (13.1.3)."""
    prompt = crew.asked("officer-decision", "cancel-tone")
    incident = crew.board.incident(prompt.incident) if prompt else None
    if prompt is None or incident is None or crew.now - prompt.opened < crew.takes(incident, "answer", 12, 18):
        return None
    yes = crew.dice(incident, crew.id, prompt.kind).random() < (0.7 if prompt.kind == "cancel-tone" else 0.3)
    return crew.says(f"answer {crew.id} {'yes' if yes else 'no'}")
