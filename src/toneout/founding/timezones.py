"""A first guess at a new center's time zone, which `init` prints for checking."""

import os
from datetime import UTC, datetime
from pathlib import Path
from zoneinfo import ZoneInfo, available_timezones

from toneout.center.findings import quoted, suggestion
from toneout.center.model import Point
from toneout.errors import ToneoutError

# South, north, west and east. The first that holds the point counts; the true borders are ragged.
_US = (
    ("Pacific/Honolulu", 18, 23, -161, -154),
    ("America/Anchorage", 51, 72, -180, -129),
    ("America/Puerto_Rico", 17, 19, -68, -64),
    ("America/Phoenix", 31.3, 37, -114.6, -109.05),
    ("America/Boise", 42, 45.5, -117.2, -111),
    ("America/Los_Angeles", 24, 50, -125, -114.3),
    ("America/Chicago", 31.9, 37, -103.05, -101),
    ("America/Denver", 24, 50, -114.3, -101.5),
    ("America/Chicago", 24, 37, -101.5, -85.4),
    ("America/Chicago", 37, 50, -101.5, -86.9),
    ("America/New_York", 24, 50, -86.9, -66),
)


def checked_timezone(name: str) -> str:
    if name not in (known := available_timezones()):
        raise ToneoutError(
            f"{quoted(name)} is no time zone{suggestion(name, known) or '; write one as America/Chicago'}"
        )
    return name


def guess_timezone(point: Point) -> str:
    """This computer's own if it suits the map, else by where the map is."""
    own = os.environ.get("TZ") or Path("/etc/localtime").resolve().as_posix().partition("zoneinfo/")[2]
    if "/" in own and not own.startswith("Etc/") and own in available_timezones():
        now = datetime.now(UTC).astimezone(ZoneInfo(own))
        offset, summer = now.utcoffset(), now.dst()
        if offset is not None and summer is not None and abs((offset - summer).total_seconds() / 240 - point.lon) < 15:
            return own
    zones = (
        zone for zone, south, north, west, east in _US if south <= point.lat <= north and west <= point.lon <= east
    )
    return next(zones, f"Etc/GMT{-round(point.lon / 15):+}")
