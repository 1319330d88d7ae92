"""The OsmAnd protocol, which phone apps such as Traccar Client speak: a query string, or JSON."""

import math
from datetime import UTC, datetime
from urllib.parse import parse_qsl

import msgspec

from toneout.avl.report import KNOT, Report, position

_MILLISECONDS = 10**11  # as seconds, a larger number would be three thousand years away


class _Coordinates(msgspec.Struct):
    latitude: float
    longitude: float
    speed: float | None = None
    heading: float | None = None


class _Location(msgspec.Struct):
    coords: _Coordinates | None = None
    timestamp: str | float = ""


class _Message(msgspec.Struct):
    device_id: str | int = ""
    location: _Location | None = None


def parse_query(query: str) -> Report:
    """Speed is in knots here."""
    fields = dict(parse_qsl(query))
    device = fields.get("id") or fields.get("deviceid") or ""
    lat, _, lon = fields.get("location", "").partition(",")
    lat, lon = fields.get("lat", lat), fields.get("lon", lon)
    try:
        at = _time(fields.get("timestamp", ""))
        if not (lat and lon) or fields.get("valid", "").lower() in ("false", "0"):
            return Report(device=device, at=at, fault="no fix")
        speed, heading = _optional(fields.get("speed")), _optional(fields.get("bearing") or fields.get("heading"))
        return position(device, float(lat), float(lon), at, speed and speed * KNOT, heading)
    except (ValueError, OverflowError):
        return Report(device=device, fault="malformed")


def parse_json(body: bytes) -> Report:
    """Speed is in meters a second here."""
    device = ""
    try:
        message = msgspec.json.decode(body, type=_Message)
        device = str(message.device_id)
        if message.location is None or (found := message.location.coords) is None:
            return Report(device=device, fault="no fix")
        at = _time(str(message.location.timestamp))
    except (msgspec.DecodeError, ValueError, OverflowError, RecursionError):
        return Report(device=device, fault="malformed")
    return position(device, found.latitude, found.longitude, at, found.speed, found.heading)


def _optional(text: str | None) -> float | None:
    try:
        return float(text or "")
    except ValueError:
        return None


def _time(text: str) -> float | None:
    """Seconds or milliseconds since 1970, or a date and time, in UTC unless it says otherwise."""
    if not text:
        return None
    if (number := _optional(text)) is not None:
        if not math.isfinite(number):
            raise ValueError(text)
        return number / 1000 if number > _MILLISECONDS else number
    moment = datetime.fromisoformat(text)
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()
