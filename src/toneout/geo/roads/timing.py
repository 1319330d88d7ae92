"""How long driving takes: the defaults, or what `toneout calibrate` fitted to a center's own log."""

from pathlib import Path
from typing import Annotated, Literal

import msgspec
import numpy as np
from msgspec import Meta, Struct, field

from toneout.center.text import MEGABYTE, read_text
from toneout.errors import ToneoutError
from toneout.geo.model import RoadClass
from toneout.geo.plane import METERS_PER_MILE, Floats, Plane, length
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
_ROLLING = 15.0  # seconds of driving over which the delay of starting and stopping builds up
_DRIVEWAY = 50.0  # meters from the street that cost nothing
_OFF_ROAD = 5.0  # meters a second beyond that

Seconds = Annotated[float, Meta(ge=0, le=1800)]
Factor = Annotated[float, Meta(ge=0.05, le=20)]


class Patch(Struct, frozen=True, array_like=True):
    """An effect that is strongest at one point and fades with distance."""

    lat: float
    lon: float
    meters: Annotated[float, Meta(gt=0)]
    effect: Annotated[float, Meta(ge=-5, le=5)]  # the logarithm of a factor


class Timing(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    format: Literal[1] = 1
    note: str = ""
    turnout_seconds: Seconds = 60.0
    start_seconds: Seconds = 35.0  # getting up to speed, slowing down and finding the door
    junction_seconds: Seconds = 2.0  # clearing each intersection, freeways aside
    pace: dict[RoadClass, Factor] = field(default_factory=dict)  # time taken, over time at the posted speed
    exponent: Annotated[float, Meta(ge=0.3, le=1.5)] = 1.0  # below 1, short runs are slower mile for mile
    longest_seconds: Seconds = 600.0  # the exponent is not trusted beyond the runs that it was fitted to
    areas: tuple[Patch, ...] = ()  # where traffic is slower or faster
    starts: tuple[Patch, ...] = ()  # stations from which getting under way is slower or faster

    def segment_seconds(self, network: Network) -> Floats:
        posted = np.array([_POSTED[name] for name in CLASSES])[network.road_class]
        speed = np.minimum(np.where(network.posted > 0, network.posted, posted), _FASTEST) * METERS_PER_MILE / 3600
        pace = np.array([self.pace.get(name, 1.0) for name in CLASSES])[network.road_class]
        seconds = network.meters / speed * pace + self.junction_seconds * crossings(network)
        if self.areas:
            seconds *= factor_at(network.plane, self.areas, network.middles())
        return np.maximum(seconds, 0.001)

    def run_seconds(self, road: Floats, start_factor: Floats, off: Floats) -> Floats:
        """A whole run, from its time on the streets and the meters that lie off them."""
        fitted = np.minimum(road, self.longest_seconds)
        driving = 60 * (fitted / 60) ** self.exponent
        driving += (road - fitted) * (max(self.longest_seconds, 60) / 60) ** (self.exponent - 1)
        starting = self.start_seconds * start_factor * -np.expm1(-road / _ROLLING)
        return np.asarray(driving + starting + off / _OFF_ROAD)


def off_road(meters: Floats) -> Floats:
    return np.maximum(meters - _DRIVEWAY, 0)


def crossings(network: Network) -> Floats:
    """The intersections that each segment accounts for: half of the one at each end."""
    streets = network.drivable & (network.road_class != CLASSES.index("service"))
    meeting = sum(np.bincount(ends[streets], minlength=network.junctions) for ends in (network.start, network.end))
    halves = 0.5 * (np.asarray(meeting) > 2)
    return np.asarray((halves[network.start] + halves[network.end]) * ~network.limited_access())


def nearness(plane: Plane, patches: tuple[Patch, ...], meters: Floats) -> Floats:
    """How much of each patch (columns) is felt at each point (rows)."""
    centers = plane.meters(np.array([(patch.lat, patch.lon) for patch in patches]).reshape(-1, 2))
    apart = length((meters[:, None] - centers).reshape(-1, 2)).reshape(len(meters), len(patches))
    return np.asarray(np.exp(-0.5 * np.minimum(apart / [patch.meters for patch in patches], 20) ** 2))


def factor_at(plane: Plane, patches: tuple[Patch, ...], meters: Floats) -> Floats:
    effects = np.array([patch.effect for patch in patches])
    batches = np.array_split(meters, len(meters) // 10_000 + 1)
    return np.exp(np.concatenate([nearness(plane, patches, batch) @ effects for batch in batches]))


def read_timing(folder: Path) -> Timing:
    if not (folder / FILE).exists():
        return Timing()
    try:
        return msgspec.json.decode(read_text(folder / FILE, MEGABYTE), type=Timing)
    except msgspec.DecodeError as error:
        raise ToneoutError(f"{FILE}: {error}. Run `toneout calibrate` again, or delete the file.") from error
