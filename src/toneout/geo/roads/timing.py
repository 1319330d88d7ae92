"""How long driving takes.

Routes are chosen by road time: each street at its posted speed, with a pause at each intersection. A Timing turns road
time into the time that a real run takes, by its defaults or as `toneout calibrate` fitted it to a center's own log.
"""

from pathlib import Path
from typing import Annotated, Literal

import msgspec
import numpy as np
from msgspec import Meta, Struct

from toneout.center.text import MEGABYTE, read_text
from toneout.errors import ToneoutError
from toneout.geo.model import RoadClass
from toneout.geo.plane import METERS_PER_MILE, Floats, Plane
from toneout.geo.roads.network import CLASSES, Network

FILE = "travel_times.json"
# Miles an hour taken as posted where the map does not say.
_POSTED: dict[RoadClass, float] = {
    "freeway": 60,
    "ramp": 35,
    "major": 40,
    "minor": 33,
    "local": 25,
    "service": 12,
    "path": 5,
}
_FASTEST = 65.0  # miles an hour, for apparatus
_INTERSECTION = 2.0  # seconds to clear one, freeways aside
_ROLLING = 8.0  # seconds of driving over which the delay of starting and stopping builds up
_DRIVEWAY = 50.0  # meters from the street that cost nothing
_OFF_ROAD = 5.0  # meters a second beyond that
_AT_STATION = 100.0  # meters

Seconds = Annotated[float, Meta(ge=0, le=1800)]


class StationStart(Struct, frozen=True, forbid_unknown_fields=True):
    """Held by position, so that it applies to whichever unit leaves from there, and lapses if the station moves."""

    station: str
    lat: float
    lon: float
    seconds: Annotated[float, Meta(ge=-600, le=600)]  # added to start_seconds


class Timing(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    format: Literal[1] = 1
    note: str = ""
    turnout_seconds: Seconds = 60.0
    start_seconds: Seconds = 45.0  # getting up to speed, slowing down and finding the door
    pace: Annotated[float, Meta(ge=0.1, le=10)] = 1.0  # the minutes that the first minute of road time takes
    exponent: Annotated[float, Meta(ge=0.3, le=1.5)] = 1.0  # below 1, short runs are slower mile for mile
    longest_seconds: Annotated[float, Meta(ge=1)] = 600.0  # of road time: the exponent was not fitted beyond it
    stations: tuple[StationStart, ...] = ()

    def run_seconds(self, road: Floats, extra_start: Floats, off: Floats) -> Floats:
        """Whole runs, from their road time and the meters that lie off the streets. More of either is never quicker."""
        curved = np.minimum(road, self.longest_seconds)
        driving = 60 * (curved / 60) ** self.exponent
        driving += (road - curved) * (self.longest_seconds / 60) ** (self.exponent - 1)
        starting = np.maximum(self.start_seconds + extra_start, 0) * -np.expm1(-road / _ROLLING)
        return np.asarray(self.pace * driving + starting + off / _OFF_ROAD)

    def extra_start(self, plane: Plane, degrees: Floats) -> Floats:
        """For runs that begin at these points."""
        if not self.stations:
            return np.zeros(len(degrees))
        lat, lon, seconds = np.array([(each.lat, each.lon, each.seconds) for each in self.stations]).T
        squared = ((degrees[:, :1] - lat) * plane.scale[0]) ** 2 + ((degrees[:, 1:] - lon) * plane.scale[1]) ** 2
        return np.where(squared.min(axis=1) <= _AT_STATION**2, seconds[squared.argmin(axis=1)], 0)


def road_seconds(network: Network) -> Floats:
    """For each segment."""
    posted = np.array([_POSTED[name] for name in CLASSES])[network.road_class]
    speed = np.minimum(np.where(network.posted > 0, network.posted, posted), _FASTEST) * METERS_PER_MILE / 3600
    streets = network.drivable & (network.road_class != CLASSES.index("service"))
    meeting = np.bincount(np.append(network.start[streets], network.end[streets]), minlength=network.junctions)
    halves = 0.5 * (meeting > 2)  # each segment bears half of the intersection at either end
    pauses = _INTERSECTION * (halves[network.start] + halves[network.end]) * ~network.limited_access()
    return np.asarray(np.maximum(network.meters / speed + pauses, 0.001))


def off_road(meters: Floats) -> Floats:
    return np.maximum(meters - _DRIVEWAY, 0)


def read_timing(folder: Path) -> Timing:
    if not (folder / FILE).exists():
        return Timing()
    try:
        return msgspec.json.decode(read_text(folder / FILE, MEGABYTE), type=Timing)
    except msgspec.DecodeError as error:
        raise ToneoutError(f"{FILE}: {error}. Run `toneout calibrate` again, or delete the file.") from error
