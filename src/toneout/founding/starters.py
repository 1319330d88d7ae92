"""Stations, units and run cards that let a new center dispatch before it has entered its own."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from toneout.center.editing import TableFile
from toneout.center.model import Place, Point, Station
from toneout.core.world import World
from toneout.geo.plane import length
from toneout.geo.roads import Roads
from toneout.opening import street_atlas

MARK = "STARTER: replace with your own"
FROM_MAP = "STARTER: from the map"
_STREET_PER_STATION = 150_000  # meters
_MOST_STATIONS = 8
# A type, its id's prefix, its radio name, its capabilities, its rank, and one for how many stations.
_APPARATUS = (
    ("engine", "E", "Engine", "", 2, 1),
    ("ambulance", "M", "Medic", "ALS", 1, 1),
    ("truck", "T", "Truck", "", 2, 3),
    ("brush", "BR", "Brush", "", 2, 4),
    ("chief", "B", "Battalion", "", 5, 6),
)
_RUN_CARDS = (
    ("MED", "Medical Aid", "medical", 3, {"engine": 1, "ambulance": 1}),
    ("CP", "Chest Pain", "medical", 3, {"engine": 1, "ambulance+ALS": 1}),
    ("CPR", "Cardiac Arrest", "medical", 3, {"engine": 1, "ambulance+ALS": 1, "chief": 1}),
    ("TC", "Traffic Collision", "traffic", 3, {"engine": 1, "ambulance": 1}),
    ("TCX", "Collision with Entrapment", "extrication", 3, {"engine": 1, "truck": 1, "ambulance": 1, "chief": 1}),
    ("SF", "Structure Fire", "structure", 3, {"engine": 3, "truck": 1, "ambulance": 1, "chief": 1}),
    ("VEG", "Vegetation Fire", "vegetation", 3, {"engine": 2, "brush": 1, "chief": 1}),
    ("CAR", "Vehicle Fire", "fire", 3, {"engine": 1}),
    ("OUT", "Outside Fire", "fire", 3, {"engine": 1}),
    ("ALM", "Fire Alarm", "alarm", 2, {"engine": 1}),
    ("GAS", "Gas Leak", "hazmat", 3, {"engine": 1, "truck": 1, "chief": 1}),
    ("RES", "Rescue", "rescue", 3, {"engine": 1, "truck": 1, "ambulance": 1, "chief": 1}),
    ("SVC", "Service Call", "other", 2, {"engine": 1}),
)


def _table(stem: str, header: str, rows: Iterable[Sequence[object]]) -> TableFile:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header.split())
    # The apostrophe keeps a spreadsheet from running a name out of a map file as a formula.
    writer.writerows(
        [f"'{c}" if isinstance(c, str) and c.startswith(tuple("=+-@")) else c for c in row] for row in rows
    )
    return TableFile(stem, f"{stem}.csv", text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig"))


def stations_table(stations: Sequence[Station], note: str = "") -> TableFile:
    rows = ((each.id, each.name, *(each.point or ("", "")), each.address, note) for each in stations)
    return _table("stations", "station name lat lon address note", rows)


def hospitals_table(hospitals: Sequence[Place]) -> TableFile:
    rows = ((each.name, each.address, "", each.kind, *(each.point or ("", ""))) for each in hospitals)
    return _table("places", "name address hazard kind lat lon", rows)


def roster_tables(stations: Sequence[Station]) -> list[TableFile]:
    """Units for these stations, and run cards that they can fill."""
    own_numbers = all(re.fullmatch("[0-9]{1,4}", station.id) for station in stations)
    units = []
    for index, station in enumerate(stations):
        number = station.id if own_numbers else index + 1
        units += [
            (f"{prefix}{number}", f"{name} {number}", kind, capabilities, station.id, "Starter", "no", rank, MARK)
            for kind, prefix, name, capabilities, rank, every in _APPARATUS
            if index % every == 0
        ]
    have = Counter(unit[2] for unit in units)

    def needs(wanted: dict[str, int]) -> str:
        counts = {need: min(count, have[need.partition("+")[0]]) for need, count in wanted.items()}
        return ", ".join(need if count == 1 else f"{count} {need}" for need, count in counts.items())

    cards = ((nature, name, kind, code, "", needs(wanted), MARK) for nature, name, kind, code, wanted in _RUN_CARDS)
    return [
        _table("units", "unit name type capabilities station agency mdc rank note", units),
        _table("natures", "nature name kind code level needs note", cards),
    ]


def mapped_stations(places: Iterable[Place]) -> list[Station]:
    """The map's fire stations, by the numbers in their names if those tell them apart."""
    found = sorted((place for place in places if place.kind == "fire_station"), key=lambda place: place.name)
    ids = [next(reversed(re.findall("[0-9]+", place.name)), "") for place in found]
    if not all(ids) or len(set(ids)) < len(ids):
        ids = [str(number + 1) for number in range(len(found))]
    return [
        Station(id=station, name=place.name, point=place.point, address=place.address)
        for station, place in zip(ids, found, strict=True)
    ]


def invented_stations(roads: Roads) -> list[Station]:
    """For a map that shows none: the streets are halved until each part is one station's, which goes in its middle."""
    network = roads.network
    usable = roads.graph.main & ~network.limited_access()
    usable = usable if usable.any() else network.drivable
    parts = [network.points[network.first[:-1][usable]]]
    while len(parts) < min(_MOST_STATIONS, network.meters[usable].sum() / _STREET_PER_STATION, usable.sum()):
        part = parts.pop(max(range(len(parts)), key=lambda index: len(parts[index])))
        parts += np.array_split(part[np.argsort(part[:, part.std(axis=0).argmax()], kind="stable")], 2)
    middles = np.array([part[length(part - np.median(part, axis=0)).argmin()] for part in parts])
    return [
        Station(id=str(number), name=f"Starter Station {number}", point=Point(*row))
        for number, row in enumerate(network.plane.degrees(middles).round(6).tolist(), 1)
    ]


def first_call(world: World) -> str:
    """A line to try, at an intersection that this map is sure of."""
    network = street_atlas(world).router.network
    streets = np.flatnonzero(network.drivable & ~network.limited_access())
    corners = network.points[network.first[streets]]
    for corner in corners[np.argsort(length(corners))[:200]]:
        here = world.atlas.describe(Point(*network.plane.degrees(corner).tolist()))
        crossing = f"{here.street} & {here.cross}"
        if here.street and here.cross and world.atlas.locate(crossing).sure:
            return f"new MED {crossing}"
    return f"new MED {network.plane.lat:.5f},{network.plane.lon:.5f}"
