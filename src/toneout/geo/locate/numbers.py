"""Where a house number or a block lies on one street."""

import numpy as np
from msgspec.structs import replace

from toneout.geo.locate import shapes
from toneout.geo.locate.gazetteer import NONE, Gazetteer
from toneout.geo.locate.hits import DOUBT, SLIGHT, Hit, central, groups, one_for_each_place

ONE_PREMISE = 200  # meters within which the same number twice is one place
SAME_HOUSE = 1000  # meters within which a range's estimate is taken to mean an address point
SETBACK = 5
CORNER = 12  # the first house stands about this far from the middle of the junction
NEAR_NUMBER = 200


def addresses(gazetteer: Gazetteer, street: int, number: int, suffix: str) -> list[Hit]:
    """Every place on the street with this number. Address points come before ranges."""
    houses = gazetteer.addresses_named[street]
    houses = houses[gazetteer.house_number[houses] == number].tolist()
    hits = []
    for group in groups(houses, lambda a, b: _one_premise(gazetteer, a, b)):
        exact = [house for house in group if gazetteer.house_suffix.get(house, "") == suffix]
        hits.append(central([_house(gazetteer, house, street) for house in exact or group]))
    ranged = [
        _on_range(gazetteer, street, segment, side, number)
        for segment, side in _sides(gazetteer, street, number, number)
    ]
    ranged = [hit for hit in ranged if all(hit.point.meters_to(known.point) > SAME_HOUSE for known in hits)]
    for near in groups(ranged, lambda a, b: a.point.meters_to(b.point) <= ONE_PREMISE):
        least = min(hit.cost for hit in near)
        hits.append(central([hit for hit in near if hit.cost == least]))
    return hits


def blocks(gazetteer: Gazetteer, street: int, first: int) -> list[Hit]:
    """The middle of each stretch of the street with numbers in this hundred."""
    last = first // 100 * 100 + 99
    hits = []
    for segment, side in _block_sides(gazetteer, street, first):
        low, high = sorted(gazetteer.ranges[segment, side].tolist())
        hits.append(_on_range(gazetteer, street, segment, side, (max(low, first) + min(high, last)) / 2, 0))
    houses = gazetteer.addresses_named[street]
    numbers = gazetteer.house_number[houses]
    if not hits:
        hits = [_house(gazetteer, house, street) for house in houses[(numbers >= first) & (numbers <= last)].tolist()]
    found = groups(hits, lambda a, b: a.town == b.town and a.point.meters_to(b.point) <= 600)
    return [replace(central(group), kind="block", cost=0) for group in found]


def block_segments(gazetteer: Gazetteer, street: int, first: int) -> list[int]:
    return sorted({segment for segment, _ in _block_sides(gazetteer, street, first)})


def _block_sides(gazetteer: Gazetteer, street: int, first: int) -> list[tuple[int, int]]:
    """A range that only ends on the hundred belongs to the block before."""
    last = first // 100 * 100 + 99
    return _sides(gazetteer, street, first + 1, last) or _sides(gazetteer, street, first, last)


def near_misses(gazetteer: Gazetteer, street: int, number: int) -> list[Hit]:
    """Where a number that the map lacks would be, going by its neighbors."""
    segments, houses = gazetteer.segments_named[street], gazetteer.addresses_named[street]
    ranges = gazetteer.ranges[segments]
    apart = np.where(ranges == NONE, NEAR_NUMBER + 1, np.abs(ranges - number))
    known = [
        (int(apart[row, side, end]), _on_range(gazetteer, street, int(segments[row]), side, ranges[row, side, end]))
        for row, side, end in np.argwhere(apart <= min(NEAR_NUMBER, apart.min(initial=NEAR_NUMBER) + 2)).tolist()
    ]
    apart = np.abs(gazetteer.house_number[houses] - number)
    for place in np.flatnonzero(apart <= min(NEAR_NUMBER, apart.min(initial=NEAR_NUMBER) + 2)):
        known.append((int(apart[place]), _house(gazetteer, int(houses[place]), street)))
    hits = [replace(hit, cost=DOUBT + gap / NEAR_NUMBER) for gap, hit in known]
    return one_for_each_place(hits, ONE_PREMISE)


def is_numbered(gazetteer: Gazetteer, street: int) -> bool:
    """Whether the map knows this street's numbers well enough to say that one is not on it."""
    segments = gazetteer.segments_named[street]
    return bool((gazetteer.ranges[segments] != NONE).any()) or len(gazetteer.addresses_named[street]) > len(segments)


def has_numbers(gazetteer: Gazetteer, street: int, first: int, last: int) -> bool:
    numbers = gazetteer.house_number[gazetteer.addresses_named[street]]
    return bool(_sides(gazetteer, street, first, last)) or bool(((numbers >= first) & (numbers <= last)).any())


def number_at(gazetteer: Gazetteer, segment: int, where: shapes.Foot) -> int | None:
    """The house number that the ranges give to a point beside a segment."""
    sides = gazetteer.ranges[segment].tolist()
    share = where.along / (shapes.length(gazetteer.line(segment)) or 1)
    for first, last in sides if where.left else reversed(sides):
        if first != NONE:
            return int(first + 2 * round((last - first) * share / 2))
    return None


def _sides(gazetteer: Gazetteer, street: int, first: int, last: int) -> list[tuple[int, int]]:
    segments = gazetteer.segments_named[street]
    starts, ends = gazetteer.ranges[segments, :, 0], gazetteer.ranges[segments, :, 1]
    rows, sides = np.nonzero((np.minimum(starts, ends) <= last) & (np.maximum(starts, ends) >= first))
    return list(zip(segments[rows].tolist(), sides.tolist(), strict=True))


def _on_range(
    gazetteer: Gazetteer, street: int, segment: int, side: int, number: float, setback: float = SETBACK
) -> Hit:
    first, last = gazetteer.ranges[segment, side].tolist()
    line = gazetteer.line(segment)
    meters = shapes.length(line)
    corner = min(CORNER, meters / 4)
    share = float((number - first) / (last - first)) if last != first else 0.5
    point = shapes.along(line, corner + share * (meters - 2 * corner), -setback if side else setback)
    other_side = first % 2 == last % 2 != number % 2
    return Hit(
        kind="address",
        point=point,
        cost=SLIGHT / 2 if other_side else 0,
        streets=(int(gazetteer.name[segment]), street),
        segment=segment,
        town=gazetteer.towns[gazetteer.town[segment]],
    )


def _house(gazetteer: Gazetteer, house: int, street: int) -> Hit:
    own = int(gazetteer.house_name[house])
    town = gazetteer.towns[gazetteer.house_town[house]]
    return Hit(
        kind="address", point=gazetteer.house_point(house), streets=(street if own == NONE else own, street), town=town
    )


def _one_premise(gazetteer: Gazetteer, a: int, b: int) -> bool:

    return gazetteer.house_point(a).meters_to(gazetteer.house_point(b)) <= ONE_PREMISE
