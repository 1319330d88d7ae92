"""A row's position, as agencies' files write it."""

import math
import re

from toneout.center.findings import quoted
from toneout.center.model import Point
from toneout.center.tables.table import Columns, Row, to_number

COORDINATES: Columns = {
    "lat": ("latitude", "lat dd", "y", "point y", "y coord", "y coordinate"),
    "lon": ("longitude", "long", "lng", "lon dd", "long dd", "x", "point x", "x coord", "x coordinate"),
}
_EARTH = 6_378_137
_DEGREES = re.compile(
    r"(?P<before>[NSEW])? ?(?P<degrees>[-−+]?[\d.,]+) ?[°º]?"
    r"(?: ?(?P<minutes>[\d.]+) ?['′’](?: ?(?P<seconds>[\d.]+) ?(?:[\"″”]|''))?)? ?(?P<after>[NSEW])?"
)


def point_of(row: Row) -> Point | None:
    """None where both cells are empty or zero, which is how exports mark a row that has no position."""
    lat, lon = _degrees(row, "lat"), _degrees(row, "lon")
    if not lat and not lon:
        return None
    if lat is None or lon is None:
        raise row.fault(f"{'lat' if lat is None else 'lon'} is empty; give both lat and lon, or neither")
    if abs(lat) <= 90 and abs(lon) <= 180:
        return Point(lat, lon)
    if abs(lon) <= 90 and abs(lat) <= 180:
        raise row.fault(f"lat {row['lat']} and lon {row['lon']} are swapped: a latitude lies between -90 and 90")
    # No state plane or UTM easting is this far below zero, so these can only be Web Mercator meters.
    if -math.pi * _EARTH < lon < -7_000_000 and 1_000_000 < lat < 12_000_000:
        return Point(math.degrees(math.atan(math.sinh(lat / _EARTH))), math.degrees(lon / _EARTH))
    raise row.fault(f"lat {row['lat']} and lon {row['lon']} are not degrees; export them in WGS 84 (EPSG:4326)")


def _degrees(row: Row, field: str) -> float | None:
    text = row[field]
    if text.casefold() in ("", "null", "<null>", "n/a", "na", "-"):
        return None
    if (plain := to_number(text)) is not None:
        return plain
    found = _DEGREES.fullmatch(text.upper())
    parts = [to_number(found[part] or "0") for part in ("degrees", "minutes", "seconds")] if found else [None]
    if found is None or None in parts:
        raise row.fault(
            f"{field} is {quoted(text)}; write degrees, such as {'38.4092' if field == 'lat' else '-122.9'}"
        )
    side = found["before"] or found["after"] or ""
    if side not in ("NS" if field == "lat" else "EW"):
        raise row.fault(f"{field} is {quoted(text)}; are lat and lon swapped?")
    size = sum(abs(part or 0) / 60**place for place, part in enumerate(parts))
    return -size if side in ("S", "W") or found["degrees"][0] in "-−" else size
