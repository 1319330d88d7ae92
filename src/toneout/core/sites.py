"""From a typed location to an incident's site, and opening the incident there."""

import re

from msgspec.structs import replace

from toneout.center.model import Point, Zone
from toneout.core import events as e
from toneout.core.atlas import Location
from toneout.core.cards import nature_of, run_card
from toneout.core.draft import Draft
from toneout.core.incident import Site
from toneout.core.world import World
from toneout.errors import RefusedError

LONGEST_LOCATION = 300
_CANDIDATES = 5
_NEAR = 400  # meters within which a point bears out the words
_DEGREES = r"([-+]?[0-9]{1,3}(?:\.[0-9]+)?)"
_POINT = re.compile(rf"{_DEGREES} ?, ?{_DEGREES}")


def read_point(text: str) -> Point | None:
    found = _POINT.fullmatch(text.strip())
    if found and (abs(float(found[1])) > 90 or abs(float(found[2])) > 180):
        raise RefusedError(f"{found[0][:60]} is not a latitude and a longitude, in that order.")
    return Point(float(found[1]), float(found[2])) if found else None


def find_site(world: World, text: str) -> Site:
    """Anything short of sure stays as typed, unverified, with its candidates on offer."""
    if len(text) > LONGEST_LOCATION:
        raise RefusedError(f"A location has at most {LONGEST_LOCATION} characters. Put the remark after a semicolon.")
    words, at, tail = text.rpartition("@")
    if at and (point := read_point(tail)):
        if not words.strip():
            return site_at(world, world.atlas.describe(point))
        match = world.atlas.locate(words.strip())
        near = [each for each in match.candidates if each.point and each.point.meters_to(point) < _NEAR]
        if near and (match.sure or match.ambiguous):
            return site_at(world, replace(near[0], point=point))
        return pinned(world, match.as_typed, point)
    match = world.atlas.locate(text)
    if match.sure:
        return site_at(world, match.candidates[0])
    return replace(site_at(world, match.as_typed), candidates=match.candidates[:_CANDIDATES], ambiguous=match.ambiguous)


def pinned(world: World, location: Location, point: Point) -> Site:
    """The caller's words stay; the pin gives the cross street and the zone."""
    there = world.atlas.describe(point)
    if location.label == (location.point and world.atlas.describe(location.point).label):
        return site_at(world, there)  # it never had words of its own
    return site_at(
        world,
        replace(
            location,
            kind="point" if location.kind == "unverified" else location.kind,
            point=point,
            cross="" if location.kind == "intersection" else there.cross,
            hazards=tuple(dict.fromkeys((*location.hazards, *there.hazards))),
        ),
    )


def site_at(world: World, location: Location) -> Site:
    settings = world.center.settings
    zone = (world.atlas.zone_at(location.point) if location.point else None) or Zone()
    filled = replace(
        zone,
        area=zone.area or ("" if zone.aid_to else settings.area),
        control=zone.control or settings.channels.control or settings.channels.dispatch,
        tactical=zone.tactical or settings.channels.tactical,
    )
    return Site(location=location, zone=filled)


def file_new_hazards(draft: Draft) -> None:
    """After the center is edited. A hazard taken off file stays on its calls until the dispatcher strikes it."""
    for incident in list(draft.board.incidents.values()):
        location = incident.location
        if new := tuple(each for each in _hazards_on_file(draft.world, location) if each not in location.hazards):
            draft.emit(e.HazardsFiled(incident=incident.number, hazards=new))


def _hazards_on_file(world: World, location: Location) -> list[str]:
    """Those of its words and its landmark, and for a pin or a place those at the point."""
    point, found, texts = location.point, [], [location.label, location.landmark]
    if point and location.kind in ("point", "place"):
        found.append(there := world.atlas.describe(point))
        texts = [text for text in texts if text != there.label]
    for match in map(world.atlas.locate, filter(None, texts)):
        fits = match.candidates if point and (match.sure or match.ambiguous) else ()
        near = [each for each in fits if point and each.point and each.point.meters_to(point) < _NEAR]
        found += near[:1] if fits else [match.as_typed]
    return list(dict.fromkeys(hazard for each in found for hazard in each.hazards))


def open_incident(draft: Draft, nature: str, site: Site, remark: str = "", code: int | None = None) -> int:
    number, level = draft.board.last_incident + 1, draft.board.level
    draft.emit(
        e.IncidentOpened(
            incident=number,
            nature=nature_of(draft.center, nature, level, site.zone),
            site=site,
            code=code or run_card(draft.center, nature, level, site.zone).code,
            remark=remark,
        )
    )
    if remark:
        draft.remark(number, remark, "call")
    return number
