"""The places table: landmarks, hospitals and premise hazards."""

from toneout.center.coordinates import COORDINATES, point_of
from toneout.center.findings import Findings, quoted
from toneout.center.model import Place
from toneout.center.tables import Columns, Row, Table

COLUMNS: Columns = {
    "name": ("place", "place name", "common name", "landmark", "business name", "facility name"),
    "address": ("street address", "full address", "site address", "addr", "location"),
    "hazard": ("hazards", "premise hazard", "caution"),
    "kind": ("type", "category"),
    **COORDINATES,
}


def read_places(table: Table, findings: Findings) -> list[tuple[Place, Row]]:
    """A hazard at a house needs no name, and a hospital out of the area needs no position."""
    if not table.has("address"):
        table.require("name")
    places = []
    for row in table:
        with findings.noting():
            place = Place(
                name=row["name"],
                address=row["address"],
                hazard=row["hazard"],
                point=point_of(row),
                kind=row["kind"].lower(),
            )
            if not (place.address or place.point):
                if not place.name:
                    raise row.fault("a place needs an address, or lat and lon")
                findings.warnings.append(f"{row.where}: {quoted(place.name)} has no address, and no lat and lon")
            places.append((place, row))
    return places
