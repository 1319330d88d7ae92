"""What crews find when they get there. Everything here is invented."""

from typing import NamedTuple

from toneout.center.model import Kind
from toneout.core.incident import Incident
from toneout.practice.crew import Crew


class Story(NamedTuple):
    size_up: str = ""  # with the command's {name}, and the {building} that fits the place
    working: bool = True  # otherwise the first unit can handle it, and cancels the balance
    patients: int = 0  # who need an ambulance
    seconds: float = 35  # on scene
    advice: str = ""  # for those still coming: the words after `info N`
    ending: str = ""


_MEDICAL = Story(patients=1)
# The first of each kind is the real thing, and the last is the slightest.
STORIES: dict[Kind, tuple[Story, ...]] = {
    "medical": (
        _MEDICAL,
        _MEDICAL,
        Story(patients=1, advice="access; use the side door, the gurney will not fit through the front"),
        Story(working=False, seconds=25, ending="Patient assessed and declines transport"),
    ),
    "traffic": (
        Story(
            "two vehicles, one patient, minor, gasoline leaking, no additional resources, establishing {name} command",
            patients=1,
            seconds=40,
        ),
        Story(
            "two vehicles on the shoulder, no injuries, no hazards, investigating, we can handle",
            working=False,
            ending="Roadway is open",
        ),
    ),
    "structure": (
        Story(
            "two story {building}, wood frame, smoke showing from the second floor, laying our own supply line, "
            "wires down on the Bravo side, no additional resources, establishing {name} command",
            seconds=90,
            advice="access; hose is across the street, come in from the other end",
            ending="Fire is out, searches are clear, overhaul is complete",
        ),
        Story(
            "one story {building}, solar panels, fire showing from the roof, going defensive, "
            "propane tank at the rear, request a second alarm, establishing {name} command",
            seconds=130,
            advice="safety; the roof is sagging, stay out of the collapse zone",
            ending="Fire is out and held to the building of origin",
        ),
        Story(
            "one story {building}, wood frame, nothing showing, no hazards, investigating, primary search under way, "
            "we can handle",
            working=False,
            ending="Burnt food on the stove, no extension",
        ),
    ),
    "vegetation": (
        Story(
            "two acres in grass and brush, running uphill, moderate rate of spread, two homes threatened, power lines "
            "down, need one more engine and a water tender, establishing {name} command",
            seconds=120,
            advice="access; the gate is open, engines stay on the pavement",
            ending="Forward progress stopped at three acres, mop-up is complete",
        ),
        Story(
            "a quarter acre in grass, flat ground, slow rate of spread, no structures threatened, no hazards, "
            "quick attack, we can handle",
            working=False,
            seconds=45,
            ending="Fire is out and cold",
        ),
    ),
    "extrication": (
        Story(
            "two vehicles, driver pinned, need the jaws, two patients, one immediate and one minor, gasoline leaking, "
            "need one more ambulance, establishing {name} command",
            patients=2,
            seconds=70,
            ending="Extrication is complete, the scene is turned over to the police",
        ),
        Story(
            "one vehicle in the ditch, nobody trapped, no extrication needed, no injuries, no hazards, "
            "investigating, we can handle",
            working=False,
            ending="Driver is waiting for a tow",
        ),
    ),
    "rescue": (
        Story(
            "low angle rescue at the river bank, one patient, delayed, nobody trapped, no hazards, "
            "no additional resources, establishing {name} command",
            patients=1,
            seconds=70,
            ending="Patient is up, all rescuers are accounted for",
        ),
        Story(
            "low angle rescue, everyone is out, no injuries, no hazards, investigating, we can handle",
            working=False,
            ending="No rescue needed",
        ),
    ),
    "mci": (
        Story(
            "six patients, one immediate, two delayed, three minor, nobody trapped, no hazards, "
            "need one more ambulance, establishing {name} command",
            patients=6,
            seconds=90,
            ending="All patients are transported or released",
        ),
    ),
    "hazmat": (
        Story(
            "natural gas leak from a broken line, there is a threat to public health, no threat to the environment, "
            "need police for traffic control, notify county health and the hospital, establishing {name} command",
            seconds=90,
            advice="safety; approach from upwind, no ignition sources",
            ending="The leak is stopped and readings are zero",
        ),
        Story(
            "small diesel spill, no threat to public health, no threat to the environment, "
            "no law enforcement needed, notify county health, investigating, we can handle",
            working=False,
            ending="Absorbent is down",
        ),
    ),
    "alarm": (
        Story(
            "two story {building}, nothing showing, no hazards, investigating, we can handle",
            working=False,
            ending="Dust in a detector, the alarm is reset",
        ),
    ),
    "fire": (Story(seconds=40, ending="A small fire, now out, no exposures"),),
    "other": (Story(seconds=25, ending="Assistance given"),),
}
_FLAGGED = "on scene, no hazards, investigating"


def story_of(crew: Crew, incident: Incident) -> Story:
    """The same for every crew. A first call, and one that the dispatcher has made bigger, is the real thing."""
    stories = STORIES[incident.nature.kind]
    story = crew.dice(incident, "story").choice(stories)
    arrest = incident.nature.kind == "medical" and incident.nature.priority == 1
    if incident.number == 1 or (not story.working and (arrest or incident.nature.alarm > 1 or incident.field_report)):
        story = stories[0]
    if incident.field_report and incident.field_report.more is False:
        story = stories[-1]
    size_up = story.size_up or (_FLAGGED if incident.flagged else "")
    building = "commercial building" if incident.location.landmark else "house"
    return story._replace(size_up=size_up.format(name=command_name(incident), building=building))


def command_name(incident: Incident) -> str:
    """The street's name without its direction and type: West Main Street gives Main."""
    words = incident.location.street.split(" and ")[0].split()
    words = words[:-1] or words
    if len(words) > 1 and words[0] in ("North", "South", "East", "West"):
        words = words[1:]
    return " ".join(words) or "incident"
