"""An EIDO as a call for the core. Nothing that it refers to by URL is ever fetched."""

import html
import re
from collections.abc import Iterator
from datetime import datetime
from typing import get_args
from zoneinfo import ZoneInfo

from msgspec.structs import replace

from toneout.center.model import Center
from toneout.core.grammar import tidy
from toneout.core.handover import HandedPlace
from toneout.core.incident import InfoKind, RemarkKind
from toneout.core.inputs import HandedCall, HandedUnit
from toneout.records.eido import codes, pidf
from toneout.records.eido.shape import Document, LocationPart

Notes = list[tuple[RemarkKind, str]]
_NAME = 80  # characters of a name or a code
_SAID = 300  # characters of a note that is voiced
_VOICED: dict[str, RemarkKind] = {"call": "call", **{kind: kind for kind in get_args(InfoKind)}}
# Only these count as markup: many senders write plain text, with "BP <90" or "<unknown>" in it.
_BREAK = re.compile(r"</?(?:p|br|div|li|ul|ol|tr|td|th|table|tbody|h[1-6]|hr|pre|html|body)\b[^<>]*>", re.IGNORECASE)
_STYLE = re.compile(r"</?(?:b|i|u|em|strong|span|font|mark|a)(?:\s+[a-z-]+=[^<>]*)?>", re.IGNORECASE)
# The types of location that can stand for the incident's, best first, each with its doubt.
_PLACES = {
    "currentincident": "",
    "initialincident": "",
    "": "",
    "caller": "This is where the caller is, which may not be where the incident is.",
    "routinglocation": "This location only routed the call, and may be a cell tower. Confirm it.",
}


def call_of(document: Document, center: Center) -> HandedCall:
    incident = document.incident_component
    kind = (
        incident.incident_type_internal_code,
        incident.incident_type_internal_text,
        incident.incident_type_common_registry_text,
    )
    code, name, common = (tidy(each)[:_NAME] for each in kind)
    response = re.fullmatch(r"code ?([23])", tidy(incident.incident_priority_internal_text), re.IGNORECASE)
    statuses = set(map(codes.squeezed, incident.incident_status_common_registry_text))
    statuses = set() if statuses & {"active", "reopened"} else statuses
    place, about_places = _place(document)
    sender = tidy(document.updated_by_agency_reference.to) or tidy(document.issuing_element_identification)
    return HandedCall(
        id=tidy(document.id),
        sender=sender[:_NAME] or "another system",
        at=_moment(document.last_update_time_stamp, center.settings.timezone),
        nature=codes.nature_named(center, code, name, common) if code or name or common else None,
        code=int(response[1]) if response else None,
        place=place,
        units=tuple({unit.name: unit for unit in _units(document, center)}.values()),
        notes=(*_notes(document, center.settings.eido.say_first_note), *about_places),
        ending="cancelled" if statuses & {"cancelled", "canceled"} else "closed" if "closed" in statuses else "",
        disposition=tidy(" ".join(each.disposition_description_text for each in incident.disposition_component))[
            :_SAID
        ],
    )


def _moment(stamp: str, timezone: str) -> float | None:
    try:
        moment = datetime.fromisoformat(stamp.strip().upper())
        return moment.replace(tzinfo=moment.tzinfo or ZoneInfo(timezone)).timestamp()
    except (ValueError, OverflowError):
        return None


def _units(document: Document, center: Center) -> Iterator[HandedUnit]:
    places = {each.id: each for each in document.location_component if each.id}
    for each in document.emergency_resource_component:
        name = (tidy(each.emergency_resource_name) or tidy(each.id))[:_NAME] or "a unit with no name"
        status = codes.status_of(each.primary_unit_status_registry_text, each.secondary_unit_status_registry_text)
        elsewhere = tidy(each.active_on_incident_id) not in ("", tidy(document.id), document.incident_component.id)
        bound_for = places.get(each.unit_destination_reference.to)
        yield HandedUnit(
            name=name,
            unit=codes.unit_named(center, name),
            status="available" if elsewhere else status,
            called_off="assignmentcancelled" in map(codes.squeezed, each.secondary_unit_status_registry_text),
            destination=_read_place(bound_for, []).words[:_NAME] if bound_for else "",
        )


def _notes(document: Document, say_first: bool) -> Notes:
    """A note is voiced only where another Toneout says that it is for the air. A caution always is."""
    notes: Notes = []
    for each in document.notes_component:
        if text := tidy(html.unescape(_STYLE.sub("", _BREAK.sub(" ", each.notes_action_comments)))):
            _, marked, kind = each.id.rpartition("/toneout-")
            default: RemarkKind = "call" if say_first and not notes and not marked else "note"
            notes += _sayable(_VOICED.get(kind, default) if marked else default, text)
    for caution in document.caution_component:
        text = tidy(caution.caution_type_internal_text) or tidy(caution.caution_type_common_registry_text)
        notes += [each for each in _sayable("safety", text) if text and each not in notes]
    numbers = [tidy(uri) for each in document.callback_component for uri in each.call_back_information_uri]
    return [*notes, ("note", f"Call back: {', '.join(numbers)}")] if any(numbers) else notes


def _sayable(kind: RemarkKind, text: str) -> Notes:
    """The radio gets the beginning of a long text, and the record all of it."""
    if kind == "note" or len(text) <= _SAID:
        return [(kind, text)]
    return [(kind, text[:_SAID].rsplit(" ", 1)[0]), ("note", text)]


def _place(document: Document) -> tuple[HandedPlace | None, Notes]:
    """The best location that says anything, and notes for what else was said of the place."""
    named = {each.to for each in document.incident_component.location_reference}

    def kind(part: LocationPart) -> str:
        given = codes.squeezed(part.type)
        return "" if given == "other" and part.id in named else given

    usable = [part for part in document.location_component if kind(part) in _PLACES]
    notes: list[str] = []
    best = None
    for part in sorted(usable, key=lambda part: (list(_PLACES).index(kind(part)), part.id not in named)):
        place = _read_place(part, notes)
        if place.words or place.point or place.town:
            best = replace(place, doubt=f"{_PLACES[kind(part)]} {place.doubt}".strip())
            break
    return best, [("note", text) for text in dict.fromkeys(notes)]


def _read_place(part: LocationPart, notes: list[str]) -> HandedPlace:
    value, description = tidy(part.location_by_value), tidy(part.location_description_text)
    found = pidf.read(value)
    if found is None:
        if value.startswith("<"):
            notes.append(f"A location that could not be read: {value}")
        elif not value and part.location_by_reference_url:
            notes.append(f"A location was given only by reference: {tidy(part.location_by_reference_url)}")
        plain = "" if value.startswith("<") else value
        notes += [f"Location: {description}"] if plain and description not in ("", plain) else []
        return HandedPlace(words=plain or description)
    civic, words = found.civic, _words(found, part)
    extras = [civic.get("LOC", ""), description if words or found.point else ""]
    if not part.id.endswith("/toneout-location"):  # another Toneout's description is only the address again
        notes += [f"Location: {text}" for text in extras if text]
    town = civic.get("A3") or civic.get("PCN", "")
    if found.vague and found.number:  # the address is the better of the two
        return HandedPlace(words=words, town=town)
    doubt = f"The position is good only to {found.radius:,.0f} meters." if found.vague else ""
    return HandedPlace(words=words or ("" if found.point else description), town=town, point=found.point, doubt=doubt)


def _words(found: pidf.Pidf, part: LocationPart) -> str:
    others = (other.street if (other := pidf.read(each)) else tidy(each) for each in part.intersecting_street_by_value)
    cross = next((street for street in others if street and not street.startswith("<")), "")
    if found.street and found.number:
        parts = [f"{found.number} {found.street}", *found.within]
    elif found.street and cross:
        parts = [f"{found.street} & {cross}"]
    elif "label" in found.civic:
        parts = [found.civic["label"]]
    else:
        marker = f" mile marker {found.civic['MP']}" if "MP" in found.civic else ""
        parts = [f"{found.number} {found.street}{marker}".strip(), *found.within]
    return ", ".join(filter(None, (found.civic.get("LMK", ""), *parts)))
