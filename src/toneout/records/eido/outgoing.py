"""An incident as an EIDO."""

import html
import re
from collections.abc import Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from toneout.center.settings import Settings
from toneout.core.atlas import Location
from toneout.core.decision import Entry
from toneout.core.incident import Assignment, Incident
from toneout.records.civic import civic
from toneout.records.eido import codes, pidf

Component = dict[str, object]
_OWN_ID = re.compile(r"urn:emergency:uid:incidentid:[0-9a-f]+n([0-9]{1,9}):")


def agency_of(settings: Settings) -> str:
    """A center that has set no domain gets one that can be nobody else's."""
    return settings.eido.agency or f"{re.sub('[^a-z0-9]+', '-', settings.name.lower()).strip('-') or 'center'}.invalid"


def tracking_id(incident: Incident, settings: Settings) -> str:
    """A call keeps the id that it came with."""
    own = f"urn:emergency:uid:incidentid:{int(incident.opened * 1000):011x}n{incident.number}:{agency_of(settings)}"
    return incident.origin.id if incident.origin else own


def own_number(tracking: str) -> int | None:
    """The incident that an id would be, if this center had made it."""
    found = _OWN_ID.match(tracking)
    return int(found[1]) if found else None


def eido_of(incident: Incident, entries: Sequence[Entry], settings: Settings) -> Component:
    return _Writer(incident, max(entry.recorded for entry in entries), settings).document()


def _to(component: Component) -> Component:
    return {"$ref": component["$id"]}


class _Writer:
    def __init__(self, incident: Incident, updated: float, settings: Settings) -> None:
        self._incident, self._updated, self._zone = incident, updated, ZoneInfo(settings.timezone)
        self._id, self._agency = tracking_id(incident, settings), agency_of(settings)
        self._places = [self._scene(incident.location)]

    def _prologue(self, name: str, at: float | None = None) -> Component:
        stamp = datetime.fromtimestamp(at or self._updated, self._zone).isoformat(timespec="milliseconds")
        return {"$id": name, "lastUpdateTimeStamp": stamp, "updatedByAgencyReference": {"$ref": self._agency}}

    def _part(self, name: str, at: float | None = None, **fields: object) -> Component:
        return self._prologue(f"{self._id}#{self._agency}/{name}", at) | {k: v for k, v in fields.items() if v != ""}

    def document(self) -> Component:
        incident = self._incident
        units = [self._unit(stay) for stay in {stay.unit.id: stay for stay in incident.assignments}.values()]
        # The id of a note ends in its kind, so that another Toneout voices what this one would.
        notes = [
            self._part(f"note/{each.number}/toneout-{each.kind}", each.at, notesActionComments=html.escape(each.text))
            for each in incident.remarks
            if not each.struck and each.kind != "system"
        ]
        cautions = [
            self._part(
                f"caution/{each.number}",
                each.at,
                cautionTypeInternalText=each.text,
                cautionTypeCommonRegistryText="Other",
                cautionSeverity="high",
            )
            for each in incident.remarks
            if not each.struck and each.kind == "safety"
        ]
        agency = {
            **self._prologue(self._agency, incident.opened),
            "agencyRoleDescriptionRegistryText": ["Dispatching"],
            "agencyType": ["psap"],
            "incidentOwningAgencyIndicator": incident.origin is None,
        }
        dispatch = self._part(
            "dispatch", agencyReference=_to(agency), emergencyResourceReference=[_to(unit) for unit in units]
        )
        lists = {
            "locationComponent": self._places,
            "emergencyResourceComponent": units,
            "dispatchComponent": [dispatch] if units else [],
            "notesComponent": notes,
            "cautionComponent": cautions,
        }
        return {
            **self._prologue(self._id),
            "eidoVersion": "1.0",
            "issuingElementIdentification": f"toneout.{self._agency}",
            "agencyComponent": [agency],
            "incidentComponent": self._summary(notes),
            **{name: parts for name, parts in lists.items() if parts},
        }

    def _summary(self, notes: list[Component]) -> Component:
        incident, nature, active = self._incident, self._incident.nature, self._incident.active
        statuses = {
            "Active": incident.closed is None,
            "Closed": incident.closed is not None,
            "ResourcesAssigned": active,
            "ResourcesEnroute": any(stay.status == "responding" for stay in active),
            "ResourcesOnscene": any(stay.status == "onscene" for stay in active),
        }
        disposition = self._part(
            "disposition",
            dispositionCommonRegistryCode=self._outcome(),
            dispositionDescriptionText=incident.disposition,
        )
        return self._part(
            "incident",
            internalIncidentId=str(incident.number),
            incidentTypeInternalCode=nature.code,
            incidentTypeInternalText=nature.name,
            incidentTypeCommonRegistryText=codes.common_type(nature.kind, nature.name),
            incidentStatusCommonRegistryText=[status for status, holds in statuses.items() if holds],
            incidentPriorityInternalText=f"Code {incident.code}",
            beatOrDispatchGroupText=incident.site.zone.area,
            locationReference=[_to(self._places[0])],
            notesReference=[_to(note) for note in notes],
            dispositionComponent=[] if incident.closed is None else [disposition],
        )

    def _outcome(self) -> str:
        """Duplicate, transported, completed, or cancelled."""
        stays = self._incident.assignments
        if self._incident.merged_into:
            return "22"
        if any({"transporting", "hospital"} & stay.times.keys() for stay in stays):
            return "45"
        return "18" if any(stay.arrived for stay in stays) else "10"

    def _unit(self, stay: Assignment) -> Component:
        unit, gone = stay.unit, stay.status == "available"
        destination = self._part(
            f"destination/{unit.id}",
            locationTypeDescriptionRegistryText="Other",
            locationDescriptionText=stay.destination,
        )
        self._places += [destination] if stay.destination else []
        called_off = ["AssignmentCancelled"] if gone and "cancelled" in stay.times else []
        return self._part(
            f"unit/{unit.id}",
            max(stay.times.values()),
            emergencyResourceName=unit.id,
            emergencyResourceTypeCommonRegistryText=codes.resource_type(unit),
            emergencyResourceTypeInternalText=unit.type,
            resourceAttributeRegistryText=["Other"] if unit.capabilities else [],
            resourceAttributeInternalText=list(unit.capabilities),
            primaryUnitStatusRegistryText="Available" if gone else "NotAvailable",
            secondaryUnitStatusRegistryText=[*called_off, codes.SECONDARY[stay.status]],
            unitStatusInternal=[stay.status],
            agentReference=[],
            activeOnIncidentId="" if gone else self._id,
            unitDestinationReference=_to(destination) if stay.destination else "",
        )

    def _scene(self, location: Location) -> Component:
        parts, entity = civic(location), f"incident{self._incident.number}@{self._agency}"
        within, crossing = dict(parts.within), " & " in location.label and parts.cross is not None
        floor, building, room = (within.pop(word, "") for word in ("Floor", "Building", "Room"))
        fields = {
            "A3": location.town,
            **pidf.street_fields(parts.street),
            "HNO": "" if parts.number is None else str(parts.number),
            "HNS": parts.suffix,
            "LMK": location.landmark,
            "FLR": floor,
            "BLD": building,
            "UNIT": ", ".join(f"{word} {which}" for word, which in within.items()),
            "ROOM": room,
        }
        pin_only = location.kind == "point" and (location.label.startswith("Near ") or not location.street)
        label = "" if parts.number is not None or crossing or pin_only else location.label
        cross = [pidf.write(entity, pidf.street_fields(parts.cross))] if parts.cross else ""
        return self._part(
            "toneout-location",
            locationTypeDescriptionRegistryText="CurrentIncident",
            locationByValue=pidf.write(entity, {} if pin_only else fields, location.point, label),
            locationDescriptionText=location.label,
            intersectingStreetByValue=cross if crossing else "",
            crossStreetByValue="" if crossing else cross,
        )
