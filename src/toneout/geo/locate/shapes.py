"""Lines on the ground, and a small index of where they are."""

import math
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from toneout.center.model import Point

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Line = list[Point]
METERS_A_DEGREE = 111_195.0
_BUNDLE = 128


class Foot(NamedTuple):
    """The point of a line that is nearest to another."""

    off: float  # meters from the line
    along: float  # meters from its start
    point: Point
    left: bool


def offset(origin: Point, point: Point) -> tuple[float, float]:
    """Meters east and north."""
    narrowing = math.cos(math.radians(origin.lat))
    return (point.lon - origin.lon) * narrowing * METERS_A_DEGREE, (point.lat - origin.lat) * METERS_A_DEGREE


def between(a: Point, b: Point, share: float) -> Point:
    return Point(a.lat + (b.lat - a.lat) * share, a.lon + (b.lon - a.lon) * share)


def length(line: Line) -> float:
    return sum(math.hypot(*offset(a, b)) for a, b in pairwise(line))


def along(line: Line, meters: float, to_left: float = 0) -> Point:
    """The point this far from the line's start, and this far to one side."""
    for a, b in pairwise(line):
        east, north = offset(a, b)
        step = math.hypot(east, north)
        if step and meters <= step:
            on = between(a, b, meters / step)
            aside = to_left / step / METERS_A_DEGREE
            return Point(on.lat + east * aside, on.lon - north * aside / math.cos(math.radians(on.lat)))
        meters -= step
    return line[-1]


def foot(line: Line, point: Point) -> Foot:
    best, passed = Foot(math.hypot(*offset(line[0], point)), 0, line[0], False), 0.0
    for a, b in pairwise(line):
        (east, north), (x, y) = offset(a, b), offset(a, point)
        step = math.hypot(east, north)
        share = min(1.0, max(0.0, (x * east + y * north) / step**2)) if step else 0.0
        off = math.hypot(x - east * share, y - north * share)
        if off < best.off:
            best = Foot(off, passed + step * share, between(a, b, share), east * y > north * x)
        passed += step
    return best


def gaps(boxes: Floats, point: Point) -> Floats:
    """Meters from a point to each box (south, west, north, east) or point."""
    north = np.maximum(0, np.maximum(boxes[:, 0] - point.lat, point.lat - boxes[:, -2]))
    east = np.maximum(0, np.maximum(boxes[:, 1] - point.lon, point.lon - boxes[:, -1]))
    meters: Floats = np.hypot(north, east * math.cos(math.radians(point.lat))) * METERS_A_DEGREE
    return meters


class Boxes(Struct, frozen=True):
    """Boxes or points, packed into bundles of neighbors. Unlike an R-tree it loads with no rebuilding."""

    boxes: Floats
    order: Ints
    bundles: Floats

    @classmethod
    def of(cls, boxes: Floats) -> Self:
        strip = _BUNDLE * max(1, math.isqrt(len(boxes) // _BUNDLE))
        strips = np.argsort(np.argsort(boxes[:, 1], kind="stable")) // strip
        order = np.lexsort((boxes[:, 0], strips)).astype(np.int32)
        return cls(boxes, order, bounds(boxes[order], np.arange(0, len(boxes), _BUNDLE, dtype=np.int32)))

    def near(self, point: Point, meters: float) -> Ints:
        bundles = np.flatnonzero(gaps(self.bundles, point) <= meters)
        members = np.concatenate([self.order[:0], *(self.order[b * _BUNDLE : (b + 1) * _BUNDLE] for b in bundles)])
        found: Ints = members[gaps(self.boxes[members], point) <= meters]
        return found


def bounds(rows: Floats, starts: Ints) -> Floats:
    """The box around each run of points or boxes."""
    if not len(starts):
        return np.empty((0, 4))
    return np.hstack([np.minimum.reduceat(rows[:, :2], starts), np.maximum.reduceat(rows[:, -2:], starts)])
