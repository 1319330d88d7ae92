"""What the setup page is told about a table."""

from msgspec import Struct

from toneout.center.editing import table_file, why_read_only
from toneout.center.findings import Findings
from toneout.center.load import COLUMNS, Reading
from toneout.center.natures import KINDS, LEVELS
from toneout.center.tables import Row
from toneout.core.world import World
from toneout.founding.check_map import place_warning, unknown_zones, zone_names
from toneout.founding.check_roster import check_run_cards
from toneout.opening import street_atlas

_PLACES_CHECKED = 500  # locating more on every visit would slow commands; `toneout check` does them all


class RowView(Struct):
    row: int
    values: dict[str, str]
    problems: list[str]


class TableView(Struct):
    file: str
    version: str
    read_only: str  # why; empty where it can be edited
    rows: list[RowView]
    choices: dict[str, list[str]]  # what a field may be, or usually is


class Saved(Struct):
    ok: bool = True
    warnings: list[str] = []


def table_view(world: World, stem: str) -> TableView:
    folder = world.center.folder
    file = table_file(folder, stem)
    table = file.table()
    reading = Reading(folder, {stem: table})
    problems: dict[str, list[str]] = {}
    found = findings_of(reading, world, table.rows[-_PLACES_CHECKED:])
    for problem in (*found.errors, *found.warnings):
        where, _, cause = problem.partition(": ")
        problems.setdefault(where, []).append(cause)
    return TableView(
        file=file.name,
        version=file.version,
        read_only=why_read_only(folder, file.name),
        rows=[
            RowView(row.number, {field: row[field] for field in COLUMNS[stem]}, problems.get(row.where, []))
            for row in table
        ],
        choices=_choices(world, stem),
    )


def findings_of(reading: Reading, world: World, places: list[Row]) -> Findings:
    """What `toneout check` would say of the tables; of places, only of these rows."""
    found = reading.findings
    check_run_cards(reading, found)
    atlas, wanted = street_atlas(world), set(places)
    found.errors += unknown_zones(reading, atlas)
    found.warnings += filter(None, (place_warning(*each, atlas) for each in reading.places if each[1] in wanted))
    return found


def _choices(world: World, stem: str) -> dict[str, list[str]]:
    if stem == "places":
        return {"kind": ["hospital"]}
    if stem == "natures":
        return {"kind": list(KINDS), "level": list(LEVELS), "zone": zone_names(street_atlas(world))}
    units = world.center.units.values()
    return {
        "station": list(world.center.stations),
        "type": sorted({"engine", "ambulance", "qrv", "chief", *(unit.type for unit in units)}),
        "agency": sorted({unit.agency for unit in units} - {""}),
    }
