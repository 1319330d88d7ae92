"""The places on the map that fit one reading of a typed location."""

from collections.abc import Iterator
from itertools import product

from msgspec.structs import replace

from toneout.geo.locate import crossings, highways, numbers, shapes
from toneout.geo.locate.gazetteer import Gazetteer, split_number
from toneout.geo.locate.hits import DOUBT, SLIGHT, TIE, Hit
from toneout.geo.locate.query import Query

MOST_STREETS = 24


def search(gazetteer: Gazetteer, query: Query, widely: bool = False) -> list[Hit]:
    """Hits that have all that was typed or, `widely`, also like names and numbers near by."""
    if query.kind in ("exit", "milepost"):
        return highways.markers(gazetteer, query.kind, query.number, query.streets[0], widely)
    choices = [_streets(gazetteer, text, widely) for text in query.streets]
    hits: list[Hit] = []
    for choice in product(*choices):
        names, costs = [name for name, _ in choice], [cost for _, cost in choice]
        # Two streets that do meet bear each other out, so their slips do not add up.
        cost = max(costs) + (sum(costs) - max(costs)) / 2
        if cost < DOUBT or widely:
            hits += [
                replace(hit, cost=hit.cost + cost + _town_cost(query.town, hit.town))
                for hit in _on_streets(gazetteer, query, names, widely)
            ]
    return hits


def unknowns(gazetteer: Gazetteer, query: Query, cost: float) -> list[Hit]:
    """Streets that fit the name as well as a hit of this cost, and might have the number for all the map knows."""
    return [
        replace(hit, cost=cost, vagueness=0)
        for name, own in _streets(gazetteer, query.streets[0], False)
        if own < cost + TIE and (query.kind == "name" or not _decided(gazetteer, query, name))
        for hit in crossings.whole_street(gazetteer, name)
        if _town_cost(query.town, hit.town) < DOUBT
    ]


def _decided(gazetteer: Gazetteer, query: Query, street: int) -> bool:
    return numbers.is_numbered(gazetteer, street) or any(_on_streets(gazetteer, query, [street], False))


def _streets(gazetteer: Gazetteer, text: str, widely: bool) -> list[tuple[int, float]]:
    return sorted(gazetteer.names.find(text, widely).items(), key=lambda item: (item[1], item[0]))[:MOST_STREETS]


def _town_cost(typed: str, town: str) -> float:
    return 0 if not typed or typed == town else DOUBT if town else SLIGHT


def _on_streets(gazetteer: Gazetteer, query: Query, names: list[int], widely: bool) -> Iterator[Hit]:
    if query.kind == "name":
        yield from crossings.whole_street(gazetteer, names[0])
    elif query.kind == "intersection":
        yield from crossings.intersections(gazetteer, *names)
    elif query.kind == "between":
        yield from _between(gazetteer, names)
    else:
        yield from _numbered(gazetteer, query, names[0], widely)


def _numbered(gazetteer: Gazetteer, query: Query, street: int, widely: bool) -> list[Hit]:
    number, suffix = split_number(query.number)
    if query.kind == "block":
        hits = numbers.blocks(gazetteer, street, number)
    else:
        hits = numbers.addresses(gazetteer, street, number, suffix)
    if hits or not widely:
        return hits
    return numbers.near_misses(gazetteer, street, number + 50 * (query.kind == "block")) or [
        replace(hit, cost=DOUBT + 1, vagueness=0) for hit in crossings.whole_street(gazetteer, street)
    ]


def _between(gazetteer: Gazetteer, names: list[int]) -> Iterator[Hit]:
    segments = crossings.segments_between(gazetteer, *names)
    if segments:
        ends = gazetteer.line(segments[0])[0], gazetteer.line(segments[-1])[-1]
        segment = segments[len(segments) // 2]
        line = gazetteer.line(segment)
        vagueness = 0 if ends[0].meters_to(ends[1]) <= 1700 else DOUBT
        yield Hit(
            kind="block",
            point=shapes.along(line, shapes.length(line) / 2),
            cost=vagueness,
            vagueness=vagueness,
            streets=tuple(names),
            segment=segment,
            town=gazetteer.towns[gazetteer.town[segment]],
        )
