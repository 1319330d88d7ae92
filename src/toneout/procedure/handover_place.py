"""Where a call that was handed over is."""

import re

from toneout.core.handover import HandedPlace
from toneout.core.sites import LONGEST_LOCATION, find_site
from toneout.core.traffic import Action
from toneout.core.world import World
from toneout.procedure.handover_steps import Steps

UNKNOWN = "Location unknown"
_ROOM = LONGEST_LOCATION - 30  # the rest is for a point


def as_typed(world: World, place: HandedPlace | None) -> str:
    """The place as a location of the command language, with nothing in it that the language would act on."""
    if place is None:
        return UNKNOWN
    words, town = _plain(place.words), _plain(place.town)
    pin = f" @ {place.point.lat:.7f},{place.point.lon:.7f}" if place.point else ""
    if words and town and not _goes_without_saying(world, words, town, pin):
        words = f"{words}, {town}"
    return ((words or ("" if pin else town))[:_ROOM] + pin).strip() or UNKNOWN


def _plain(text: str) -> str:
    return re.sub(r"^[#, ]+", "", text.replace(";", ",").replace("@", " at ")).strip()[:_ROOM]


def _goes_without_saying(world: World, words: str, town: str, pin: str) -> bool:
    """Another town's Main Street must never be taken for ours."""
    if pin:
        return find_site(world, words + pin).location.kind != "point"
    settings = world.center.settings
    ours = {name.casefold() for name in (settings.name, settings.area, *settings.eido.towns)}
    return town.casefold() in ours and not world.atlas.locate(f"{words}, {town}").sure


def tell_doubts(steps: Steps, place: HandedPlace) -> None:
    """An address with no point at all has the usual `unverified` prompt."""
    location, sender, number = steps.incident.location, steps.call.sender, steps.number
    doubts = [place.doubt] if place.doubt else []
    if place.words and place.point and location.kind == "point":
        doubts.append(f"The map does not have {location.label} at the coordinates sent. The pin is at the coordinates.")
    if len(place.words) > _ROOM:
        doubts.append(f"The location was cut short. In full: {place.words}")
    if doubts:
        correct = Action(label="Correct it", line=f"locate {number} ", edit=True)
        steps.tell("location", f"From {sender}: {' '.join(doubts)}", correct)


def follow_place(steps: Steps, place: HandedPlace, ask_first: bool) -> None:
    typed, here = as_typed(steps.world, place), steps.incident.location
    line = f"locate {steps.number} {typed}"
    there = find_site(steps.world, typed).location
    if (there.spoken, there.landmark, there.point) == (here.spoken, here.landmark, here.point):
        return
    if ask_first or steps.give(line):
        text = f"{steps.call.sender} gives the location as {there.label}."
        steps.tell("location", text, Action(label="Take it", line=line))
    else:
        tell_doubts(steps, place)
