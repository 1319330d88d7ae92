"""How calls and units are named on the air."""

from collections.abc import Iterable

from toneout.center.settings.wording import Wording, fill
from toneout.core.atlas import Location
from toneout.core.incident import Assignment, Incident, Nature
from toneout.words import listed

_ALARMS = {2: "Second", 3: "Third", 4: "Fourth", 5: "Fifth"}


def names(stays: Iterable[Assignment]) -> str:
    return listed(stay.unit.name for stay in stays)


def ids(stays: Iterable[Assignment]) -> tuple[str, ...]:
    return tuple(stay.unit.id for stay in stays)


def stays_of(incident: Incident, units: Iterable[str]) -> list[Assignment]:
    return [stay for unit in units if (stay := incident.assignment(unit))]


def landmark(location: Location) -> str:
    return "" if location.landmark.casefold() == location.spoken.casefold() else location.landmark


def place(location: Location) -> str:
    return f"{location.landmark} at {location.spoken}" if landmark(location) else location.spoken


def nature_words(wording: Wording, nature: Nature) -> str:
    """D-4.wildland: the level takes the place of the nature's name."""
    words = fill(wording.wildland, level=nature.level.capitalize()) if nature.level else nature.name
    return fill(wording.alarm, alarm=_ALARMS[nature.alarm], nature=words) if nature.alarm > 1 else words


def the_call(incident: Incident) -> str:
    """ "the structure fire on Occidental Road"."""
    location = incident.location
    nature = " ".join(word if word.isupper() else word.lower() for word in incident.nature.name.split())
    on_street = location.street and location.kind not in ("intersection", "exit", "milepost")
    return f"the {nature} on {location.street}" if on_street else f"the {nature} at {location.spoken}"


def clause(text: str) -> str:
    """Someone's words, ready to stand inside a sentence."""
    return text.rstrip(" .,;!")
