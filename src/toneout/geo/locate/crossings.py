"""Where streets meet, and what lies between."""

import heapq
import math
from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from toneout.center.model import Point
from toneout.geo.locate import shapes
from toneout.geo.locate.forms import forms_of, words_of
from toneout.geo.locate.gazetteer import NONE, Gazetteer
from toneout.geo.locate.hits import DOUBT, SLIGHT, Hit, one_for_each_place

ONE_JUNCTION = 150  # meters: divided roads and jogs meet more than once
ALMOST = 25  # meters by which the map may leave a street short of another
NEARBY = 150
FARTHEST_CROSS = 8000


def intersections(gazetteer: Gazetteer, first: int, second: int) -> list[Hit]:
    """Each place where two streets meet or, failing that, where one passes over or near the other."""
    hits = []
    for junction in junctions(gazetteer, first, second):
        town = gazetteer.towns[gazetteer.town[gazetteer.segments_at[junction][0]]]
        point = gazetteer.junction_point(junction)
        hits.append(Hit(kind="intersection", point=point, streets=(first, second), town=town))
    return one_for_each_place(hits or _passings(gazetteer, first, second), ONE_JUNCTION)


def junctions(gazetteer: Gazetteer, first: int, second: int) -> list[int]:
    a, b = _apart(gazetteer, first, second)
    return sorted(set(gazetteer.ends[a].ravel().tolist()) & set(gazetteer.ends[b].ravel().tolist()))


def _apart(gazetteer: Gazetteer, first: int, second: int) -> tuple[shapes.Ints, shapes.Ints]:
    """Each street's own segments. Where a route runs along a street, the two do not cross."""
    a, b = gazetteer.segments_named[first], gazetteer.segments_named[second]
    both = list(set(a.tolist()) & set(b.tolist()))
    return (a[~np.isin(a, both)], b[~np.isin(b, both)]) if both else (a, b)


def _passings(gazetteer: Gazetteer, first: int, second: int) -> list[Hit]:
    a, b = _apart(gazetteer, first, second)
    a = _beside(gazetteer, a, b)
    b = _beside(gazetteer, b, a)
    if not len(a) or not len(b):
        return []
    import shapely  # seldom needed, and slow to load

    origin = gazetteer.line(a[0])[0]
    scale = np.array([1, math.cos(math.radians(origin.lat))]) * shapes.METERS_A_DEGREE
    one, other = (shapely.MultiLineString([np.array(gazetteer.line(s)) * scale for s in side]) for side in (a, b))
    spots, cost = shapely.get_coordinates(one.intersection(other)), SLIGHT / 2
    if not len(spots):
        gap = shapely.shortest_line(one, other)
        if gap.length > NEARBY:
            return []
        spots, cost = shapely.get_coordinates(gap)[:1], SLIGHT if gap.length <= ALMOST else DOUBT
    town = gazetteer.towns[gazetteer.town[a[0]]]
    return [
        Hit(kind="intersection", point=Point(*spot), cost=cost, streets=(first, second), town=town)
        for spot in (spots / scale).tolist()
    ]


def _beside(gazetteer: Gazetteer, segments: shapes.Ints, others: shapes.Ints) -> shapes.Ints:
    """The segments that come near the box around the others."""
    if not len(others):
        return others
    boxes, around = gazetteer.boxes.boxes[segments], gazetteer.boxes.boxes[others]
    margin = 2 * NEARBY / shapes.METERS_A_DEGREE
    low, high = around[:, :2].min(axis=0) - margin, around[:, 2:].max(axis=0) + margin
    near: shapes.Ints = segments[((boxes[:, :2] <= high) & (boxes[:, 2:] >= low)).all(axis=1)]
    return near


def cross_street(gazetteer: Gazetteer, street: int, point: Point, segment: int | None = None) -> int:
    """The first other street that one comes to along this one. A ramp or a footpath is the last resort."""
    own = gazetteer.segments_named[street]
    found = gazetteer.nearest(own if segment is None else np.array([segment], np.int32), point)
    if not found or found[1].off > 1000:
        return _nearest_other(gazetteer, street, point)
    segment, where = found
    start, end = gazetteer.ends[segment].tolist()
    starts = [(where.along, start), (shapes.length(gazetteer.line(segment)) - where.along, end)]
    along_street, last_resort = set(own.tolist()), NONE
    for meters, junction in _walk(gazetteer, along_street, starts):
        if meters > FARTHEST_CROSS:
            break
        for other in gazetteer.segments_at[junction].tolist():
            name = int(gazetteer.name[other])
            if name == NONE or other in along_street or _continues(gazetteer, street, name):
                continue
            if not gazetteer.byway[other]:
                return name
            last_resort = name if last_resort == NONE else last_resort
    return last_resort if last_resort != NONE else _nearest_other(gazetteer, street, point)


def _nearest_other(gazetteer: Gazetteer, street: int, point: Point) -> int:
    found = gazetteer.nearest_street(point, 500, but=street)
    return int(gazetteer.name[found[0]]) if found else NONE


def _continues(gazetteer: Gazetteer, street: int, other: int) -> bool:
    """S Main St is no cross street of N Main St."""
    return not _undirected(gazetteer.labels[street]).isdisjoint(_undirected(gazetteer.labels[other]))


@lru_cache(maxsize=4096)
def _undirected(label: str) -> frozenset[tuple[str, str]]:
    return frozenset((form.base, form.type) for form in forms_of(words_of(label)))


def _walk(gazetteer: Gazetteer, segments: set[int], starts: Iterable[tuple[float, int]]) -> Iterator[tuple[float, int]]:
    """The junctions along these segments, nearest first, with the meters to each."""
    ahead, seen = sorted(starts), set()
    while ahead:
        meters, junction = heapq.heappop(ahead)
        if junction in seen:
            continue
        seen.add(junction)
        yield meters, junction
        for segment in segments.intersection(gazetteer.segments_at[junction].tolist()):
            step = shapes.length(gazetteer.line(segment))
            for end in gazetteer.ends[segment].tolist():
                heapq.heappush(ahead, (meters + step, end))


def segments_between(gazetteer: Gazetteer, street: int, one: int, other: int) -> list[int]:
    """The street from one cross street to another, in order; both sides where it is divided."""
    own = set(gazetteer.segments_named[street].tolist())
    from_one, from_other = (
        {at: meters for meters, at in _walk(gazetteer, own, ((0, j) for j in junctions(gazetteer, street, cross)))}
        for cross in (one, other)
    )
    through = {}
    for segment in own:
        a, b = gazetteer.ends[segment].tolist()
        if a in from_one and a in from_other:
            a, b = sorted((a, b), key=from_one.__getitem__)
            if from_one[b] > from_one[a] and from_other[b] < from_other[a]:
                through[segment] = from_one[a] + shapes.length(gazetteer.line(segment)) + from_other[b]
    longest = 1.25 * min(through.values(), default=0) + 20
    kept = [segment for segment, meters in through.items() if meters <= longest]
    return sorted(kept, key=lambda segment: (from_one[gazetteer.ends[segment, 0]], segment))


def whole_street(gazetteer: Gazetteer, street: int) -> list[Hit]:
    """The middle of the street in each town. Only a short street is a place in itself."""
    segments, houses = gazetteer.segments_named[street], gazetteer.addresses_named[street]
    members, towns, boxes = (
        (segments, gazetteer.town, gazetteer.boxes)
        if len(segments)
        else (houses, gazetteer.house_town, gazetteer.houses)
    )
    hits = []
    for town in np.unique(towns[members]).tolist():
        part = members[towns[members] == town]
        box = shapes.bounds(boxes.boxes[part], np.zeros(1, np.int32))[0].tolist()
        low, high = Point(*box[:2]), Point(*box[2:])
        middle = shapes.between(low, high, 0.5)
        found = gazetteer.nearest(part, middle) if len(segments) else None
        nearest_house = part[np.argmin(shapes.gaps(boxes.boxes[part], middle))]
        vagueness = 0 if low.meters_to(high) <= 400 else DOUBT
        hit = Hit(
            kind="street",
            point=found[1].point if found else gazetteer.house_point(nearest_house),
            cost=vagueness,
            vagueness=vagueness,
            streets=(street,),
            segment=found[0] if found else None,
            town=gazetteer.towns[town],
        )
        hits.append(hit)
    return hits
