"""The stations table, in Toneout's columns or as an agency's GIS exports it."""

import re

from toneout.center.coordinates import COORDINATES, point_of
from toneout.center.findings import Findings, quoted
from toneout.center.model import Station
from toneout.center.tables import Columns, Row, Table

_NUMBERS = (
    *(f"{station} {word}" for station in ("station", "sta", "stn") for word in ("id", "number", "no", "num", "nbr")),
    *("sta", "stn", "fire station", "number", "company", "label", "id"),
)
COLUMNS: Columns = {
    "station": _NUMBERS,
    "name": ("station name", "facility name label", "facility name", "facility", "site name"),
    "address": ("street address", "full address", "site address", "addr", "location"),
    **COORDINATES,
}


class Stations:
    """The stations, and the ways in which another table may refer to one."""

    def __init__(self) -> None:
        self.by_id: dict[str, Station] = {}
        self.rows: dict[str, Row] = {}  # also of the stations that have an error
        self._also_called: dict[str, str] = {}

    def add(self, station: str, row: Row) -> None:
        self.rows[station] = row
        for word in (row["name"], *(row.code(heading) for heading in _NUMBERS)):
            self._also_called.setdefault(_loosely(word), station)

    def find(self, word: str) -> str | None:
        """`05`, `5` and `Station 5` are one station unless the table tells them apart: spreadsheets drop zeros."""
        if word in self.rows:
            return word
        for form in (str.casefold, _loosely):
            if alike := [station for station in self.rows if form(station) == form(word)]:
                return alike[0] if len(alike) == 1 else None
        return self._also_called.get(_loosely(word)) if word else None


def read_stations(table: Table, findings: Findings) -> Stations:
    if not table.has("address"):
        table.require("lat", "lon")
    stations = Stations()
    seen: dict[str, Row] = {}
    for row, station in zip(table, _ids(table, findings), strict=True):
        with findings.noting():
            if not station:
                raise row.fault("station is empty")
            if (first := seen.setdefault(station.casefold(), row)) is not row:
                raise row.fault(f"station {quoted(station)} is also in row {first.number}")
            stations.add(station, row)
            point = point_of(row)
            if point is None and not row["address"]:
                raise row.fault(f"station {quoted(station)} needs lat and lon, or an address")
            name = row["name"] or (f"Station {station}" if station[0].isdigit() else station)
            stations.by_id[station] = Station(id=station, name=name, point=point, address=row["address"])
    return stations


def _ids(table: Table, findings: Findings) -> list[str]:
    """The `station` column; in an export, the first likely column that tells every row apart; else a count."""
    if not any(heading.casefold() == "station" for heading in table.header):
        for heading in (*_NUMBERS, "name"):
            values = [row.code(heading) for row in table]
            if all(values) and len({value.casefold() for value in values}) == len(values):
                return values
    if table.has("station"):
        return [row.code("station") for row in table]
    findings.warnings.append(f'{table.name}: no column "station", so the stations are numbered from 1 in file order')
    return [str(number + 1) for number in range(len(table.rows))]


def _loosely(word: str) -> str:
    return re.sub(r"^(?:(?:fire )?station|sta\.?)? ?#?0*(?=\d)", "", word.casefold())
