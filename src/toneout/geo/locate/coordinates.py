"""Latitude and longitude as phones, alarm companies and people give them."""

import re

from toneout.center.model import Point

_NUMBER = r"[0-9]{1,3}(?:\.[0-9]+)?"
_ANGLE = rf"([-+−]?{_NUMBER})(?: ?°(?: ?({_NUMBER}) ?['′](?: ?({_NUMBER}) ?(?:\"|″|''))?)?)?"
_PAIRS = (
    re.compile(rf"{_ANGLE} ?([NS]?)(?: ?, ?| ){_ANGLE} ?([EW]?)"),
    re.compile(rf"([NS]) ?{_ANGLE}(?: ?, ?| )([EW]) ?{_ANGLE}"),
)


def read_point(text: str) -> Point | None:
    """Decimal degrees, or degrees, minutes and seconds. Two that are swapped may be off the globe."""
    text = text.upper().strip("()@ ")
    if "." not in text and "°" not in text and "," not in text:
        return None
    if found := _PAIRS[0].fullmatch(text):
        return Point(_degrees(*found.group(1, 2, 3, 4)), _degrees(*found.group(5, 6, 7, 8)))
    if found := _PAIRS[1].fullmatch(text):
        return Point(_degrees(*found.group(2, 3, 4, 1)), _degrees(*found.group(6, 7, 8, 5)))
    return None


def on_the_globe(point: Point) -> bool:
    return abs(point.lat) <= 90 and abs(point.lon) <= 180


def _degrees(whole: str, minutes: str | None, seconds: str | None, side: str) -> float:
    size = float(whole.lstrip("-+−")) + float(minutes or 0) / 60 + float(seconds or 0) / 3600
    return -size if whole[0] in "-−" or side in ("S", "W") else size
