"""The parts of an EIDO that Toneout reads. All but the id may be missing or null."""

import json
from typing import Annotated, Any

import msgspec
from msgspec import Meta, Struct, field

from toneout.errors import ToneoutError

MOST_NOTES, MOST_UNITS, LONGEST_ID = 1000, 200, 300


class Part(Struct, frozen=True, kw_only=True, rename="camel"):
    id: str = field(name="$id", default="")


class Reference(Struct, frozen=True):
    to: str = field(name="$ref", default="")


class LocationPart(Part, frozen=True, kw_only=True):
    type: str = field(name="locationTypeDescriptionRegistryText", default="")
    location_by_value: str = ""
    location_by_reference_url: str = ""
    location_description_text: str = ""
    intersecting_street_by_value: tuple[str, ...] = ()


class Disposition(Part, frozen=True, kw_only=True):
    disposition_description_text: str = ""


class IncidentPart(Part, frozen=True, kw_only=True):
    incident_type_internal_code: str = ""
    incident_type_internal_text: str = ""
    incident_type_common_registry_text: str = ""
    incident_status_common_registry_text: tuple[str, ...] = ()
    incident_priority_internal_text: str = ""
    location_reference: tuple[Reference, ...] = ()
    disposition_component: tuple[Disposition, ...] = ()


class Resource(Part, frozen=True, kw_only=True):
    emergency_resource_name: str = ""
    primary_unit_status_registry_text: str = ""
    secondary_unit_status_registry_text: tuple[str, ...] = ()
    active_on_incident_id: str = ""
    unit_destination_reference: Reference = Reference()


class Note(Part, frozen=True, kw_only=True):
    notes_action_comments: str = ""


class Caution(Part, frozen=True, kw_only=True):
    caution_type_internal_text: str = ""
    caution_type_common_registry_text: str = ""


class Callback(Part, frozen=True, kw_only=True):
    call_back_information_uri: tuple[str, ...] = ()


class Document(Struct, frozen=True, kw_only=True, rename="camel"):
    id: Annotated[str, Meta(pattern=r"[!-~]", max_length=LONGEST_ID)] = field(name="$id")
    last_update_time_stamp: str = ""
    updated_by_agency_reference: Reference = Reference()
    issuing_element_identification: str = ""
    incident_component: IncidentPart = IncidentPart()
    location_component: Annotated[tuple[LocationPart, ...], Meta(max_length=MOST_NOTES)] = ()
    emergency_resource_component: Annotated[tuple[Resource, ...], Meta(max_length=MOST_UNITS)] = ()
    notes_component: Annotated[tuple[Note, ...], Meta(max_length=MOST_NOTES)] = ()
    caution_component: Annotated[tuple[Caution, ...], Meta(max_length=MOST_UNITS)] = ()
    callback_component: Annotated[tuple[Callback, ...], Meta(max_length=MOST_UNITS)] = ()


def _without_nulls(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    return {name: value for name, value in pairs if value is not None}


def read_document(body: bytes) -> Document:
    """In UTF-8 or UTF-16, with or without a byte-order mark, or else in Windows-1252."""
    try:
        try:
            plain = json.loads(body, object_pairs_hook=_without_nulls)
        except UnicodeDecodeError:
            plain = json.loads(body.decode("cp1252", errors="replace"), object_pairs_hook=_without_nulls)
        return msgspec.convert(plain, Document)
    except (ValueError, RecursionError, msgspec.ValidationError) as error:
        raise ToneoutError(f"This is not an EIDO: {error}") from error
