"""EIDOs as another CAD might write them."""

import itertools
from datetime import UTC, datetime, timedelta

CALL = "urn:emergency:uid:incidentid:7f3a91c20b:cad.example"
_ticks = itertools.count()


def pidf(point=None, radius=None, **civic):
    fields = "".join(f"<ca:{name}>{text}</ca:{name}>" for name, text in civic.items())
    circle = f"<gml:Circle><gml:pos>{point}</gml:pos><gml:radius>{radius or 10}</gml:radius></gml:Circle>"
    return (
        '<presence xmlns:ca="urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr" xmlns:gml="http://www.opengis.net/gml">'
        f"<ca:civicAddress>{fields}</ca:civicAddress>{circle if point else ''}</presence>"
    )


COSTCO = {"HNO": "101", "RD": "Town Center", "STS": "Pkwy"}


def eido(
    units=(), notes=(), nature="CHESPAIN", place=None, status="Active", call=CALL, where="CurrentIncident", **more
):
    """`units` maps a name to its secondary statuses. Each document is a second newer than the one before."""
    stamp = (datetime(2025, 6, 1, tzinfo=UTC) + timedelta(seconds=next(_ticks))).isoformat()

    def part(name, **fields):
        return {"$id": name, "lastUpdateTimeStamp": stamp, "updatedByAgencyReference": {"$ref": "cad.example"}} | fields

    def unit(name, statuses):
        return part(
            f"unit-{name}",
            emergencyResourceName=name,
            emergencyResourceTypeCommonRegistryText="StructureFireEngineType1",
            primaryUnitStatusRegistryText="NotAvailable",
            secondaryUnitStatusRegistryText=statuses.split(),
            resourceAttributeRegistryText=[],
            agentReference=[],
        )

    return part(
        call,
        eidoVersion="1.0",
        issuingElementIdentification="cad.example",
        agencyComponent=[part("cad.example", agencyRoleDescriptionRegistryText=["Dispatching"], agencyType=["psap"])],
        incidentComponent=part("i", incidentTypeCommonRegistryText=nature, incidentStatusCommonRegistryText=[status]),
        locationComponent=[
            part("l", locationTypeDescriptionRegistryText=where, locationByValue=place or pidf(**COSTCO))
        ],
        emergencyResourceComponent=[unit(*each) for each in dict(units).items()],
        notesComponent=[part(f"note{place}", notesActionComments=text) for place, text in enumerate(notes)],
        **more,
    )
