"""NMEA 0183: the position sentences RMC and GGA, from any constellation."""

import re
from datetime import UTC, datetime

from toneout.avl.report import KNOT, Report, checksum, nearest_day, position

# Each field must have its exact form: a one-byte checksum lets one damaged sentence in 256 through.
_TIME = r"(?P<hours>[01]\d|2[0-3])(?P<minutes>[0-5]\d)(?P<seconds>[0-6]\d(?:\.\d{1,9})?)"
_MINUTES = r"[0-5]\d(?:\.\d{1,12})?"
_PLACE = rf"(?P<lat>\d\d{_MINUTES},[NS]),(?P<lon>\d\d\d{_MINUTES},[EW])"
_NUMBER = r"\d{1,4}(?:\.\d{0,9})?"
_RMC = re.compile(
    rf"{_TIME},A,{_PLACE},(?P<speed>{_NUMBER})?,(?P<heading>{_NUMBER})?,(?P<date>\d{{6}})(?:,.*)?", re.ASCII
)
_GGA = re.compile(rf"{_TIME},{_PLACE},[1-6],.*", re.ASCII)  # 0 is no fix, 7 entered by hand, 8 a simulator
_NOT_MEASURED = ("N", "M", "S")  # the same three, as RMC's mode


def parse_nmea(line: str, now: float) -> Report | None:
    """None for a sentence of another kind. NMEA has no id, but some modems put theirs in front of the `$`."""
    before, _, sentence = line.partition("$")
    device = before.strip(" ,;:")
    body, _, claimed = sentence.partition("*")
    kind, *fields = body.split(",")
    if kind[2:] not in ("RMC", "GGA") or kind.startswith("P"):
        return None
    if claimed.strip().upper() != checksum(body):
        return Report(device=device, fault="bad checksum")
    found = (_RMC if kind.endswith("RMC") else _GGA).fullmatch(",".join(fields))
    if found is None or (found.re is _RMC and "".join(fields[11:12]) in _NOT_MEASURED):
        return Report(device=device, fault="no fix")
    lat, lon = _degrees(found["lat"], 2), _degrees(found["lon"], 3)
    seconds = int(found["hours"]) * 3600 + int(found["minutes"]) * 60 + float(found["seconds"])
    if found.re is _GGA:
        return position(device, lat, lon, nearest_day(seconds, now), None, None)
    try:
        midnight = datetime.strptime(found["date"], "%d%m%y").replace(tzinfo=UTC).timestamp()
    except ValueError:
        return Report(device=device, fault="malformed")
    speed = float(found["speed"]) * KNOT if found["speed"] else None
    return position(device, lat, lon, midnight + seconds, speed, float(found["heading"]) if found["heading"] else None)


def _degrees(text: str, digits: int) -> float:
    size = int(text[:digits]) + float(text[digits:-2]) / 60
    return -size if text[-1] in "SW" else size
