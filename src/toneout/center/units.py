"""The units table."""

import re

from toneout.center.findings import Findings, quoted
from toneout.center.model import Unit
from toneout.center.stations import Stations
from toneout.center.tables import Columns, Row, Table

COLUMNS: Columns = {
    "unit": ("unit id", "unit number", "unit no", "unit code", "id", "apparatus", "apparatus id"),
    "name": ("unit name", "radio name", "spoken name", "call sign"),
    "type": ("unit type", "apparatus type"),
    "capabilities": ("capability",),
    "station": ("station id", "station number", "station no", "home station", "quarters"),
    "agency": ("department", "dept"),
    "mdc": ("has mdc", "mdt"),
    "rank": (),
    "crew": ("cross staffed", "cross staffing"),
}


def read_units(table: Table, stations: Stations | None, findings: Findings) -> dict[str, Unit]:
    """Without the stations, whose table could not be read, a unit's station is taken as written."""
    table.require("unit", "type")
    units: dict[str, Unit] = {}
    seen: dict[str, Row] = {}
    for row in table:
        with findings.noting():
            unit = one_word(row, "unit")
            if (first := seen.setdefault(unit.casefold(), row)) is not row:
                raise row.fault(f"unit {quoted(unit)} is also in row {first.number}")
            units[unit] = Unit(
                id=unit,
                name=row["name"] or unit,
                type=row.required("type").lower(),
                capabilities=_capabilities(row["capabilities"]),
                station=_station(row, stations, findings),
                agency=row["agency"],
                mdc=row.yes("mdc"),
                rank=row.whole("rank", 0, 999, default=0),
                crew=row.code("crew").upper(),
            )
    return units


def one_word(row: Row, field: str) -> str:
    """An id that a dispatcher types, so it must be one word of a command line."""
    word = row.code(field) or row.required(field)
    if len(word) > 32 or not word.isprintable() or re.search("[ ,;]", word):
        raise row.fault(
            f"{field} {quoted(word)} cannot be typed as one word of a command; "
            "use at most 32 characters with no space, comma or semicolon, and put the long form under name"
        )
    return word


def _capabilities(text: str) -> tuple[str, ...]:
    """Spaces separate capabilities only in a cell that has no other separator, so `ALS, swift water` is two."""
    words = re.split("[,;+|/]", text.upper()) if re.search("[,;+|/]", text) else text.upper().split()
    if " " in text and words == text.upper().split():
        words.append(text.upper())  # `swift water` may as well be one capability
    return tuple(dict.fromkeys(word.strip(" .") for word in words if word.strip(" .") not in ("", "-", "NONE")))


def _station(row: Row, stations: Stations | None, findings: Findings) -> str:
    if stations is None:
        return row["station"]
    if (station := stations.find(row.code("station"))) is not None:
        return station
    cause = f"station {quoted(row['station'])} is not in the stations table" if row["station"] else "it has no station"
    findings.warnings.append(f"{row.where}: {row['unit']} has no travel time until it reports a position: {cause}")
    return row["station"]
