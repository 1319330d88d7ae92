"""The map arranged for finding things by name. It is mostly arrays, so a county comes out of the cache at once."""

import re
from typing import Self

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from toneout.center.model import Place, Point
from toneout.geo.locate.forms import fold
from toneout.geo.locate.prefixes import Prefixes
from toneout.geo.locate.shapes import Boxes, Floats, Foot, Ints, Line, foot, gaps
from toneout.geo.locate.streets import StreetNames
from toneout.geo.model import Marker

NONE = -1  # no name, or no house number
LARGEST_NUMBER = 9_999_999
_HOUSE_NUMBER = re.compile(r"\s*0*([0-9]{1,7})(?![0-9])(.*)", re.DOTALL)


def split_number(number: str) -> tuple[int, str]:
    """`14-b` is (14, "B"), and `22 1/2` is (22, "1/2")."""
    found = _HOUSE_NUMBER.fullmatch(fold(number.replace("½", " 1/2")))
    return (int(found[1]), re.sub(r"[\s-]", "", found[2])) if found else (NONE, "")


class Lists(Struct, frozen=True):
    """A list of numbers for each key, in two arrays."""

    values: Ints
    starts: Ints

    @classmethod
    def of(cls, keys: Ints, values: Ints, count: int) -> Self:
        order = np.argsort(keys, kind="stable")
        return cls(values[order], np.searchsorted(keys[order], np.arange(count + 1)).astype(np.int32))

    def __getitem__(self, key: int) -> Ints:
        return self.values[self.starts[key] : self.starts[key + 1]]

    def of_all(self, keys: Ints) -> Ints:
        starts, counts = self.starts[keys], self.starts[keys + 1] - self.starts[keys]
        found: Ints = self.values[np.repeat(starts - counts.cumsum() + counts, counts) + np.arange(counts.sum())]
        return found


class Gazetteer(Struct, frozen=True, kw_only=True):
    """Names, towns, segments, junctions and address points (houses) are each known by number."""

    # By name
    labels: list[str]
    names: StreetNames
    prefixes: Prefixes
    spans: Ints  # the lowest and highest house number
    segments_named: Lists  # aliases included
    addresses_named: Lists
    # By segment
    points: Floats
    starts: Ints  # where each line begins in `points`
    boxes: Boxes
    name: Ints
    town: Ints
    oneway: NDArray[np.int8]
    freeway: NDArray[np.bool_]
    byway: NDArray[np.bool_]  # a ramp or a footpath
    ranges: Ints  # left or right, then first or last
    ends: Ints
    # By junction
    segments_at: Lists
    # By house
    house_number: Ints
    house_suffix: dict[int, str]
    house_name: Ints
    house_town: Ints
    houses: Boxes

    towns: list[str]  # the last is empty, for NONE
    markers: list[tuple[Marker, tuple[int, ...]]]  # with their roads' names
    places: tuple[Place, ...]

    def segments_with_ranges(self) -> int:
        return int((self.ranges != NONE).any(axis=(1, 2)).sum())

    def line(self, segment: int) -> Line:
        return [Point(*row) for row in self.points[self.starts[segment] : self.starts[segment + 1]].tolist()]

    def house_point(self, house: int) -> Point:
        return Point(*self.houses.boxes[house, :2].tolist())

    def junction_point(self, junction: int) -> Point:
        segment = int(self.segments_at[junction][0])
        return self.line(segment)[0 if self.ends[segment, 0] == junction else -1]

    def nearest(self, segments: Ints, point: Point) -> tuple[int, Foot] | None:
        """Which of these segments is nearest, and where."""
        least = gaps(self.boxes.boxes[segments], point)
        best: tuple[int, Foot] | None = None
        for place in np.argsort(least, kind="stable"):
            if best and least[place] >= best[1].off:
                break
            found = foot(self.line(segments[place]), point)
            if not best or found.off < best[1].off:
                best = int(segments[place]), found
        return best

    def reaches(self, point: Point, meters: float) -> bool:
        """Whether any of the map is this near. An empty map cannot say otherwise."""
        extents = np.vstack([self.boxes.bundles, self.houses.bundles])
        return not len(extents) or bool(gaps(extents, point).min() <= meters)

    def nearest_street(self, point: Point, meters: float, but: int = NONE) -> tuple[int, Foot] | None:
        segments = self.boxes.near(point, meters)
        names = self.name[segments]
        best = self.nearest(segments[(names != NONE) & (names != but)], point)
        return best if best and best[1].off <= meters else None
