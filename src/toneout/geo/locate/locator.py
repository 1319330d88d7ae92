"""Weighs every reading of a typed location, and is sure only when one place stands clear of the rest."""

from collections.abc import Sequence

from msgspec.structs import replace

from toneout.center.model import Place, Point
from toneout.core.atlas import Closure, Location, Match
from toneout.geo.locate import locations
from toneout.geo.locate.coordinates import on_the_globe, read_point
from toneout.geo.locate.forms import key_of
from toneout.geo.locate.gazetteer import Gazetteer
from toneout.geo.locate.hits import DOUBT, SLIGHT, TIE, Hit
from toneout.geo.locate.indexing import build_gazetteer
from toneout.geo.locate.premises import Premises, hazards
from toneout.geo.locate.query import Query, readings, tidy
from toneout.geo.locate.search import search, unknowns
from toneout.geo.locate.stretches import stretch
from toneout.geo.locate.suggestions import Suggestions
from toneout.geo.model import MapData

LONGEST_TEXT = 200
MOST_CANDIDATES = 8
SAME_SPOT = 60  # meters
IN_REACH = 50_000  # meters from the map within which coordinates are believed

Found = tuple[Hit, Query]


class Locator:
    """Safe to share between threads."""

    def __init__(self, map_data: MapData | Gazetteer, places: Sequence[Place] = (), area: str = "") -> None:
        self._gazetteer = map_data if isinstance(map_data, Gazetteer) else build_gazetteer(map_data)
        initials = "".join(word[0] for word in area.split()) if " " in area.strip() else ""
        self._towns = {key_of(area): "", key_of(initials): ""} | {key_of(town): town for town in self._gazetteer.towns}
        self._towns.pop("", None)
        self._premises = Premises(self._gazetteer, places, self._towns)
        self._suggestions = Suggestions(self._gazetteer, self._premises.places)

    def locate(self, text: str) -> Match:
        """Never raises, whatever the text."""
        text = tidy(text)
        if len(text) > LONGEST_TEXT or not text:
            return Match(as_typed=Location(kind="unverified", label=text, spoken=text))
        if point := read_point(text):
            return self._at(point, text)
        queries = readings(text, self._towns)
        found = self._rank(text, queries)
        tied = [hit for hit, _ in found if hit.cost < found[0][0].cost + TIE]
        sure = len(tied) == 1 and tied[0].cost < DOUBT
        several_towns = len({hit.town for hit, _ in found if hit.town}) > 1
        candidates = tuple(
            locations.of_hit(self._gazetteer, self._premises, hit, query, several_towns)
            for hit, query in found[:MOST_CANDIDATES]
        )
        candidates = locations.told_apart(candidates)
        return Match(as_typed=self._as_typed(text, queries), candidates=candidates, sure=sure, ambiguous=len(tied) > 1)

    def describe(self, point: Point) -> Location:
        return locations.of_point(self._gazetteer, self._premises, point)

    def suggest(self, prefix: str, limit: int = 8) -> list[str]:
        """Whole locations that begin like this."""
        return self._suggestions.suggest(prefix[:LONGEST_TEXT], limit)

    def stretch(self, text: str) -> Closure:
        """The road meant by a block, an address, `A from B to C`, a street or `lat,lon`; else RefusedError."""
        text = tidy(text)[:LONGEST_TEXT]
        queries = readings(text, self._towns) if text and not read_point(text) else []
        return stretch(self._gazetteer, text, self._rank(text, queries) if queries else [])

    def _at(self, point: Point, text: str) -> Match:
        """Coordinates far from the map are a slip more often than a call: swapped, or missing the minus sign."""
        as_typed = Location(kind="unverified", label=text, spoken=text)
        slips = [point, Point(point.lat, -point.lon), Point(point.lon, point.lat)]
        near = [slip for slip in slips if on_the_globe(slip) and self._gazetteer.reaches(slip, IN_REACH)]
        offered = near[:1] or ([point] if on_the_globe(point) else [])
        return Match(as_typed=as_typed, candidates=tuple(map(self.describe, offered)), sure=point in near)

    def _as_typed(self, text: str, queries: list[Query]) -> Location:
        named = [place for place, cost in self._premises.named(text, False) if cost < SLIGHT]
        if len(named) == 1 and named[0].address:
            filed = locations.as_typed(self._premises, self._premises.address_of(named[0]))
            return replace(filed, landmark=named[0].name, hazards=filed.hazards or hazards(named))
        typed, first = locations.as_typed(self._premises, queries[0]), queries[0]
        # "Behind the barn" keeps its own words, and is not turned into "Barn, Rear".
        if first.kind == "name" and (whole := [query for query in queries if len(query.within) < len(first.within)]):
            typed = replace(locations.as_typed(self._premises, whole[0]), hazards=typed.hazards)
        return replace(typed, hazards=typed.hazards + hazards(named))

    def _rank(self, text: str, queries: list[Query]) -> list[Found]:
        found = self._gather(text, queries, widely=False)
        if not found or found[0][0].cost >= DOUBT:
            found = self._gather(text, queries, widely=True)
        if not found:
            return []
        best, query = found[0]
        if best.cost < DOUBT and query.kind in ("address", "block", "name") and not best.place:
            found += [(hit, query) for hit in unknowns(self._gazetteer, query, best.cost)]
        distinct: list[Found] = []
        for hit, query in sorted(found, key=lambda pair: pair[0].cost):
            if hit.cost >= best.cost + DOUBT or len(distinct) > MOST_CANDIDATES:
                break
            if not any(_one_place(hit, other) for other, _ in distinct):
                distinct.append((hit, query))
        return distinct

    def _gather(self, text: str, queries: list[Query], widely: bool) -> list[Found]:
        found = self._by_name(text, Query(kind="name", streets=(text,)), widely)
        for query in queries:
            if query.kind == "name" and query.streets[0] != text:
                found += self._by_name(query.streets[0], query, widely)
            # Once a text reads as an address or a corner, it is not also tried as one long street name.
            if query.kind != "name" or not any(hit.cost < DOUBT and not hit.place for hit, _ in found):
                found += [self._with_after(hit, query) for hit in search(self._gazetteer, query, widely)]
        # Two doubts, such as a like name and a number that is not on it, make a hit not worth showing.
        return sorted((pair for pair in found if pair[0].cost < 2 * DOUBT), key=lambda pair: pair[0].cost)

    def _by_name(self, name: str, typed: Query, widely: bool) -> list[Found]:
        return [
            (
                replace(
                    hit, cost=cost + (DOUBT if typed.after or typed.town not in ("", hit.town or typed.town) else 0)
                ),
                replace(query, within=typed.within or query.within, after=typed.after),
            )
            for place, cost in self._premises.named(name, widely)
            for hit, query in self._premises.sites(place)
        ]

    def _with_after(self, hit: Hit, query: Query) -> Found:
        """Words after an address bear it out if they name a place there or a street near by. Others raise doubt."""
        if not query.after:
            return hit, query
        here = self._premises.at(hit, query)
        for place, cost in self._premises.named(query.after, False):
            if cost < DOUBT and place in here:
                return replace(hit, place=place), replace(query, after="")
        for name in self._gazetteer.names.exactly(query.after):
            near = self._gazetteer.nearest(self._gazetteer.segments_named[name], hit.point)
            if near and near[1].off < 400:
                return hit, replace(query, after="")
        return replace(hit, cost=hit.cost + DOUBT), query


def _one_place(a: Hit, b: Hit) -> bool:
    if a.place and b.place and key_of(a.place.name) == key_of(b.place.name):
        return a.point.meters_to(b.point) <= 250
    reach = 150 if a.kind == b.kind == "intersection" else SAME_SPOT
    related = a.kind != "address" or b.kind != "address" or not {*a.streets}.isdisjoint(b.streets)
    return a.point == b.point or (related and a.point.meters_to(b.point) <= reach)
