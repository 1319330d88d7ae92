"""Cut roads into the segments of a centerline file, and number the houses on them."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations, pairwise

import shapely
from shapely import LineString, Point
from shapely.ops import substring

from tools.town.plan import Road

_ONE_JUNCTION = 22  # crossings this close together are one
_STUB = 70  # a road's end that overshoots its last junction by less is trimmed


@dataclass
class Block:
    road: Road
    line: LineString
    numbers: tuple[int, int] | None  # of the even side, which is the right


def cut(roads: list[Road]) -> list[Block]:
    junctions: list[Point] = []
    stops: dict[int, dict[Point, float]] = defaultdict(dict)
    for (i, one), (j, other) in combinations(enumerate(roads), 2):
        for meeting in _meetings(one, other):
            near = [junction for junction in junctions if junction.distance(meeting) < _ONE_JUNCTION]
            junctions += [] if near else [meeting]
            junction = near[0] if near else meeting
            stops[i][junction], stops[j][junction] = one.line.project(junction), other.line.project(junction)
    return [block for index, road in enumerate(roads) for block in _blocks(road, stops[index])]


def _meetings(one: Road, other: Road) -> list[Point]:
    """The freeway passes over every road, and meets only the ends of its ramps."""
    classes = {one.road_class, other.road_class}
    if ("Freeway" in classes and "Ramp" not in classes) or one.line.distance(other.line) > 12:
        return []
    pairs = ((one.line, other.line), (other.line, one.line))
    ends = [end for line, met in pairs for end in line.boundary.geoms if met.distance(end) < 12]
    crossings = [] if "Ramp" in classes else shapely.get_parts(one.line.intersection(other.line))
    return [*(point for point in crossings if isinstance(point, Point)), *ends]


def _blocks(road: Road, stops: dict[Point, float]) -> list[Block]:
    ordered = sorted(stops.items(), key=lambda stop: stop[1])
    if ordered[0][1] > _STUB:
        ordered.insert(0, (Point(road.line.coords[0]), 0))
    if ordered[-1][1] < road.line.length - _STUB:
        ordered.append((Point(road.line.coords[-1]), road.line.length))
    blocks = []
    number = road.first_number
    for (start, begins), (end, ends) in pairwise(ordered):
        inner = substring(road.line, begins, ends).simplify(2).coords[1:-1]
        line = LineString([start.coords[0], *inner, end.coords[0]])
        count = 100 * max(1, round(line.length / 180)) if road.in_blocks else 2 * max(2, round(line.length / 3.2))
        blocks.append(Block(road, line, None if number is None else (number, number + count - 2)))
        number = None if number is None else number + count
    return blocks
