"""Trimble's TAIP: the position reports PV and LN."""

import re

from toneout.avl.report import DAY, Report, checksum, nearest_day, position

_MILE_AN_HOUR = 0.44704
_PV = re.compile(
    r"RPV(?P<time>\d{5})(?P<lat>[-+]\d{7})(?P<lon>[-+]\d{8})(?P<speed>\d{3})(?P<heading>\d{3})(?P<source>\d)(?P<age>\d)",
    re.ASCII,
)
_LN = re.compile(
    r"RLN(?P<time>\d{8})(?P<lat>[-+]\d{9})(?P<lon>[-+]\d{10})[-+]\d{8}(?P<speed>\d{4})[-+]\d{4}(?P<heading>\d{4})"
    r"[0-9A-F]*(?P<source>\d)(?P<age>\d)",
    re.ASCII,
)
_NO_SOURCE, _FRESH = "9", "2"


def parse_taip(message: str, now: float) -> Report | None:
    """None for a message of another kind. The checksum is optional in TAIP, but one that is there must be right."""
    if not message.startswith((">RPV", ">RLN")):
        return None
    body, *extras = message[1:].removesuffix("<").split(";")
    device = next((extra[3:] for extra in extras if extra.startswith("ID=")), "")
    if not message.endswith("<"):
        return Report(device=device, fault="cut short")
    summed, star, claimed = message[:-1].rpartition("*")
    if star and claimed.upper() != checksum(summed + star):
        return Report(device=device, fault="bad checksum")
    found = _PV.fullmatch(body) or _LN.fullmatch(body)
    if found is None:
        return Report(device=device, fault="malformed")
    if found["source"] == _NO_SOURCE or found["age"] != _FRESH:
        return Report(device=device, fault="no fix")
    second, degree, tenth = (1000, 10**7, 10) if found.re is _LN else (1, 10**5, 1)
    if int(found["time"]) / second > DAY:
        return Report(device=device, fault="malformed")
    return position(
        device,
        int(found["lat"]) / degree,
        int(found["lon"]) / degree,
        nearest_day(int(found["time"]) / second, now),
        int(found["speed"]) / tenth * _MILE_AN_HOUR,
        int(found["heading"]) / tenth,
    )
