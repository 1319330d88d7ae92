"""The streets as arrays, which load from the cache in no time."""

from typing import get_args

import numpy as np
from msgspec import Struct

from toneout.geo.model import MapData, RoadClass
from toneout.geo.plane import Bools, Floats, Ints, Plane, length

CLASSES: tuple[RoadClass, ...] = get_args(RoadClass)


class Network(Struct, frozen=True, kw_only=True):
    plane: Plane
    # For each point of each segment's line, one segment after another:
    points: Floats  # meters north and east
    along: Floats  # meters from the start of its segment
    # For each segment:
    first: Ints  # its first point; one more entry closes the last segment
    meters: Floats
    start: Ints  # junctions, numbered from 0
    end: Ints
    forward: Bools  # may be driven from start to end
    backward: Bools
    road_class: Ints  # in CLASSES
    posted: Floats
    name: Ints  # in `names`
    names: list[str]
    junctions: int

    @property
    def drivable(self) -> Bools:
        return self.forward | self.backward

    def limited_access(self) -> Bools:
        return np.isin(self.road_class, (CLASSES.index("freeway"), CLASSES.index("ramp")))

    def line(self, segment: int) -> Floats:
        return self.points[self.first[segment] : self.first[segment + 1]]

    def part(self, segment: int, begin: float, end: float) -> Floats:
        """The line between two distances along a segment, in that order."""
        along = self.along[self.first[segment] : self.first[segment + 1]]
        between = along[(along > min(begin, end)) & (along < max(begin, end))]
        stops = [begin, *(between if begin < end else between[::-1]), end]
        return np.column_stack([np.interp(stops, along, axis) for axis in self.line(segment).T])


def build_network(data: MapData) -> tuple[Network, Ints]:
    """The network, and its banned turns as rows of (from segment, junction, to segment)."""
    segments = data.segments
    counts = np.array([len(segment.line) for segment in segments])
    first = np.append(0, np.cumsum(counts))
    flat = (value for segment in segments for point in segment.line for value in point)
    degrees = np.fromiter(flat, np.float64).reshape(-1, 2)
    plane = Plane.around(degrees)
    points = plane.meters(degrees)
    steps = np.append(0, length(np.diff(points, axis=0)))
    steps[first[:-1]] = 0
    reached = np.cumsum(steps)
    along = reached - np.repeat(reached[first[:-1]], counts)
    numbers, ends = np.unique([(segment.start, segment.end) for segment in segments], return_inverse=True)
    start, end = ends.reshape(-1, 2).T.astype(np.int32)
    labels = [segment.name or next(iter(segment.aliases), "") for segment in segments]
    names = {name: number for number, name in enumerate(dict.fromkeys(labels))}
    network = Network(
        plane=plane,
        points=points,
        along=along,
        first=first.astype(np.int32),
        meters=along[first[1:] - 1],
        start=start,
        end=end,
        forward=np.array([segment.drivable and segment.oneway >= 0 for segment in segments]),
        backward=np.array([segment.drivable and segment.oneway <= 0 for segment in segments]),
        road_class=np.array([CLASSES.index(segment.road_class) for segment in segments], np.int8),
        posted=np.array([segment.speed for segment in segments], np.float64),
        name=np.array([names[label] for label in labels], np.int32),
        names=list(names),
        junctions=len(numbers),
    )
    bans = np.array(data.banned_turns, np.int64).reshape(-1, 3)
    bans[:, 1] = np.searchsorted(numbers, bans[:, 1])
    return network, bans
