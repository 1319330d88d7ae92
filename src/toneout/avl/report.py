"""What a device says, whatever its protocol."""

from functools import reduce
from operator import xor

from msgspec import Struct

from toneout.center.model import Point

KNOT = 1852 / 3600  # in meters a second
DAY = 86_400


class Report(Struct, frozen=True, kw_only=True):
    device: str = ""  # empty where the message names none
    point: Point | None = None
    at: float | None = None  # None where the message has no time: it is then taken to be current
    speed: float | None = None  # meters a second
    heading: float | None = None
    fault: str = ""  # why there is no point


def position(
    device: str, lat: float, lon: float, at: float | None, speed: float | None, heading: float | None
) -> Report:
    """Receivers without a fix often send zeros, and apps send -1 for a speed or heading that they do not know."""
    if not (abs(lat) <= 90 and abs(lon) <= 180) or lat == lon == 0:
        return Report(device=device, at=at, fault="no fix")
    return Report(
        device=device,
        point=Point(lat, lon),
        at=at,
        speed=speed if speed is not None and 0 <= speed < 200 else None,
        heading=heading % 360 if heading is not None and 0 <= heading <= 360 else None,
    )


def nearest_day(seconds: float, now: float) -> float:
    """A time of day with no date is the one closest to now, so that midnight is crossed in either direction."""
    return seconds + DAY * round((now - seconds) / DAY)


def checksum(text: str) -> str:
    return f"{reduce(xor, map(ord, text), 0):02X}"
