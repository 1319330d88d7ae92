"""A closed incident as a NERIS payload, checked by the official client's models. They take seconds to import."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from neris_api_client import models
from pydantic import ValidationError

from toneout.center.settings import Settings
from toneout.center.settings.records import NerisSettings
from toneout.core.atlas import Location
from toneout.core.decision import Entry
from toneout.core.grammar import unknown
from toneout.core.incident import Assignment, Incident
from toneout.errors import ToneoutError
from toneout.records.civic import Street, civic
from toneout.records.neris.times import Fields, Times

NO_DEPARTMENT = "FD00000000"
_LONGEST = 255  # characters, in most of NERIS's text fields
_STREET_TYPES = {each.value for each in models.TypeLocSnPrePostValue}


class UnfitError(ToneoutError):
    """This incident cannot be a payload."""


class Report(NamedTuple):
    department: str
    payload: Fields
    doubts: list[str]  # what was left out, and why


def check_settings(settings: NerisSettings) -> None:
    """What only the client's own lists can tell."""
    known = [each.value for each in models.TypeIncidentValue]
    for nature, kind in settings.types.items():
        if kind not in known:
            raise ToneoutError(f"center.toml: [neris.types] {nature}: {unknown(kind, 'a NERIS incident type', known)}")
        if kind.startswith("FIRE||STRUCTURE_FIRE"):
            raise ToneoutError(
                f"center.toml: [neris.types] {nature}: NERIS takes a structure fire only with its alarm and"
                " suppression modules, which dispatch does not know. Leave it out, for the officer's report to settle."
            )
    if settings.state and settings.state not in {each.value for each in models.StatesTerrs}:
        raise ToneoutError(f"center.toml: [neris] state: {settings.state} is not a state or territory")


def report_of(incident: Incident, entries: Sequence[Entry], settings: Settings) -> Report:
    """Raises UnfitError."""
    neris, times, location = settings.neris, Times(incident, entries, settings.timezone), incident.location
    if not (location.street or location.landmark or location.point):
        raise UnfitError(f"it has no street, place or point, only “{location.label}”")
    department, opened = _department(incident, neris), times.stamp(incident.opened)
    shared: Fields = {"incident_number": str(incident.number), "location": _location(location, neris.state)}
    if location.point:
        coordinates = [location.point.lon, location.point.lat]
        shared["point"] = {"crs": 4326, "geometry": {"type": "Point", "coordinates": coordinates}}
    responses = [_response(stay, times, neris) for stay in incident.assignments]
    tactics = times.tactics()
    merged = f"duplicate of incident {incident.merged_into}" if incident.merged_into else ""
    dispatch: Fields = {
        **shared,
        "incident_code": incident.nature.code[:_LONGEST],
        "automatic_alarm": incident.nature.kind == "alarm" or None,
        # Toneout has no telephone: the first that it knows of a call is its entry.
        **dict.fromkeys(("call_arrival", "call_answered", "call_create"), opened),
        "incident_clear": times.cleared(),
        "disposition": merged or incident.disposition[:_LONGEST],
        "tactic_timestamps": tactics,
        "comments": _comments(incident, times, neris),
    }
    kind = _setting(neris.types, incident.nature.code)
    payload = _given(
        {
            "base": {"department_neris_id": department, **shared},
            "incident_types": [{"type": kind, "primary": True} if kind else {"type": "UNDETERMINED"}],
            "special_modifiers": ["MCI"] if incident.nature.kind == "mci" else None,
            "dispatch": {**_given(dispatch), "unit_responses": responses},
            "tactic_timestamps": tactics,
        }
    )
    try:
        models.IncidentPayload.model_validate(payload)
    except ValidationError as error:
        first = error.errors()[0]
        raise UnfitError(f"{'.'.join(map(str, first['loc']))}: {first['msg']}") from error
    return Report(department, payload, times.doubts)


def _given(fields: Mapping[str, object]) -> Fields:
    """NERIS refuses an empty string."""
    return {name: value for name, value in fields.items() if value not in (None, "", [], {})}


def _setting(table: Mapping[str, str], key: str) -> str:
    return next((value for name, value in table.items() if name.casefold() == key.casefold()), "")


def _department(incident: Incident, settings: NerisSettings) -> str:
    """That of the first unit sent whose agency has one."""
    theirs = (_setting(settings.departments, stay.unit.agency) for stay in incident.assignments)
    return next(filter(None, theirs), settings.department or NO_DEPARTMENT)


def _response(stay: Assignment, times: Times, settings: NerisSettings) -> Fields:
    return _given(
        {
            "reported_unit_id": stay.unit.id[:_LONGEST],
            "unit_neris_id": _setting(settings.units, stay.unit.id),
            "response_mode": "EMERGENT" if stay.code == 3 else "NON_EMERGENT",
            **times.of_unit(stay),
        }
    )


def _comments(incident: Incident, times: Times, settings: NerisSettings) -> list[dict[str, str]]:
    standing = [remark for remark in incident.remarks if settings.remarks and not remark.struck and remark.text]
    return [
        *({"timestamp": times.stamp(remark.at), "comment": remark.text} for remark in standing),
        *({"comment": doubt} for doubt in times.doubts),
    ]


def _location(location: Location, state: str) -> Fields:
    parts = civic(location)
    within = dict(parts.within)
    floor, room, building = (within.pop(word, "") for word in ("Floor", "Room", "Building"))
    unit, which = next(iter(within.items()), ("", ""))
    nearness = "INCIDENT_IN_INTERSECTION" if location.kind == "intersection" else "CLOSEST"
    fields: Fields = {
        "number": parts.number,
        "number_suffix": parts.suffix,
        "complete_number": location.number,
        **_street(parts.street),
        "structure": building,
        "floor": floor,
        "room": room,
        "unit_prefix": unit,
        "unit_value": which,
        "site": location.landmark,
        "postal_community": location.town,
        "state": state,
        "country": "US",
        "cross_streets": parts.cross and [{**_street(parts.cross), "cross_street_modifier": nearness}],
        "additional_info": ("Unverified: " if location.kind == "unverified" else "") + location.label,
    }
    return _given({name: value[:_LONGEST] if isinstance(value, str) else value for name, value in fields.items()})


def _street(street: Street) -> Fields:
    listed = street.type.upper() in _STREET_TYPES
    return _given(
        {
            "street_prefix_direction": street.before.upper(),
            "street": (street.name if listed else f"{street.name} {street.type}".strip())[:_LONGEST],
            "street_postfix": street.type.upper() if listed else "",
            "street_postfix_direction": street.after.upper(),
            "direction_of_travel": street.bound.upper(),
        }
    )
