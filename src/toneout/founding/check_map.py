"""Whether the tables agree with the map, and the map with itself."""

from collections.abc import Iterator

from toneout.center.findings import Findings, quoted, suggestion
from toneout.center.load import Reading
from toneout.center.model import Place, Point, Station
from toneout.center.tables import Row
from toneout.geo.atlas import StreetAtlas
from toneout.words import listed

FAR = 250  # meters from a street: worth a look
OFF_THE_MAP = 1000
_ISLANDS_SHOWN = 8
_PLACES_SHOWN = 4


def check_map(reading: Reading, atlas: StreetAtlas, findings: Findings) -> None:
    if reading.stations is not None:
        found = {
            station.id: point
            for station in reading.stations.by_id.values()
            if (point := _check_station(station, reading.stations.rows[station.id], atlas, findings))
        }
        findings.warnings += _stranded(found, reading.stations.rows, atlas)
    findings.warnings += filter(None, (place_warning(place, row, atlas) for place, row in reading.places))
    findings.warnings += _islands(atlas)
    findings.warnings += without_numbers(atlas)
    findings.errors += unknown_zones(reading, atlas)
    findings.errors += _unknown_in_station_order(reading, atlas)


def _check_station(station: Station, row: Row, atlas: StreetAtlas, findings: Findings) -> Point | None:
    """Its position, if that is on the map."""
    name = station.name + (f" ({station.address})" if station.address else "")
    point = station.point
    if point is None:
        match = atlas.locate(station.address)
        if match.sure:
            return match.candidates[0].point
        findings.errors.append(f"{row.where}: {name} is not found on the map by its address; give its lat and lon")
        return None
    meters = atlas.meters_off(point)
    if meters is None or meters > OFF_THE_MAP:
        findings.errors.append(
            f"{row.where}: {name} is off the map at {point.lat:g}, {point.lon:g}{_slip(point, atlas)}"
        )
        return None
    if meters > FAR:
        findings.warnings.append(f"{row.where}: {name} is {meters:.0f} m from the nearest street")
    return point


def _slip(point: Point, atlas: StreetAtlas) -> str:
    """The usual slips, if one of them would put the point on the map."""
    for mended, cause in (
        (Point(point.lon, point.lat), "its lat and lon are swapped"),
        (Point(point.lat, -point.lon), "its lon has the wrong sign"),
        (Point(-point.lat, point.lon), "its lat has the wrong sign"),
        (Point(point.lon, -point.lat), "its lat and lon are swapped, and the minus sign is missing"),
    ):
        meters = atlas.meters_off(mended) if abs(mended.lat) <= 90 else None
        if meters is not None and meters <= OFF_THE_MAP:
            return f": {cause}"
    return ""


def _stranded(stations: dict[str, Point], rows: dict[str, Row], atlas: StreetAtlas) -> Iterator[str]:
    """Stations with no road to the one that most others can reach."""
    origins = list(stations.values())
    times = (atlas.travel_seconds(origins, to) for to in origins[:3])
    for station, seconds in zip(stations, min(times, key=lambda each: each.count(None), default=[]), strict=True):
        if seconds is None:
            yield f"{rows[station].where}: no road leads from station {station} to the other stations"


def place_warning(place: Place, row: Row, atlas: StreetAtlas) -> str | None:
    """A hazard that is not on the map would never be told to a crew."""
    name = quoted(place.name or place.address)
    if place.point is not None:
        meters = atlas.meters_off(place.point)
        if meters is not None and meters <= OFF_THE_MAP:
            return None
        return f"{row.where}: {name} is off the map{_slip(place.point, atlas)}"
    if not place.address or (match := atlas.locate(place.address)).sure:
        return None
    close = [candidate.label for candidate in match.candidates[:_PLACES_SHOWN]]
    cause = f"could be {' or '.join(close)}" if match.ambiguous else "is not on the map"
    loss = ", so its hazard may not reach a crew" if place.hazard else ""
    return f"{row.where}: the address {quoted(place.address)} {cause}{loss}; correct it, or give lat and lon"


def _islands(atlas: StreetAtlas) -> Iterator[str]:
    islands = atlas.cut_off()
    for island in islands[:_ISLANDS_SHOWN]:
        names = [*island.streets[:3], *([f"{len(island.streets) - 3} more"] if island.streets[3:] else [])]
        yield (
            f"streets: cut off from the network near {island.point.lat:.5f}, {island.point.lon:.5f}: "
            f"{listed(names) or 'unnamed roads'} ({island.meters:,.0f} m)"
        )
    if islands[_ISLANDS_SHOWN:]:
        yield f"streets: {len(islands) - _ISLANDS_SHOWN} smaller pieces are cut off too"


def without_numbers(atlas: StreetAtlas) -> Iterator[str]:
    """Range fields that were not recognized would otherwise show only at the first call."""
    if not (atlas.built.addresses or atlas.built.gazetteer.segments_with_ranges()):
        yield (
            "the map has no house numbers, so no address will be found. Add address points, or name the streets' "
            "left_from, left_to, right_from and right_to with --field or in center.toml"
        )


def zone_names(atlas: StreetAtlas) -> list[str]:
    """What a run card may have under `zone`."""
    return sorted({name for zone in atlas.zones.zones for name in (zone.id, zone.area, zone.run_map) if name})


def unknown_zones(reading: Reading, atlas: StreetAtlas) -> Iterator[str]:
    names = zone_names(atlas)
    known = {name.casefold() for name in (*names, reading.settings.area if reading.settings else "", "")}
    for card, row in reading.run_cards:
        if card.zone.casefold() not in known:
            yield f"{row.where}: no zone has the id, area or run map {quoted(card.zone)}{suggestion(card.zone, names)}"


def _unknown_in_station_order(reading: Reading, atlas: StreetAtlas) -> Iterator[str]:
    for zone in atlas.zones.zones:
        for station in zone.station_order:
            if reading.stations is not None and station not in reading.stations.rows:
                name = quoted(zone.id or zone.run_map or zone.area)
                yield f"zones: the station_order of {name} has {quoted(station)}, which is not in the stations table"
