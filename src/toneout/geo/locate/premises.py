"""Named places: finding one by its name, and finding the landmark and hazards that go with an address."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import jellyfish
from msgspec.structs import replace
from rapidfuzz import process
from rapidfuzz.distance import OSA

from toneout.center.model import Place, Point
from toneout.geo.locate.forms import key_of, words_of
from toneout.geo.locate.gazetteer import Gazetteer, split_number
from toneout.geo.locate.hits import DOUBT, MISSPELLED, SLIGHT, TIE, Hit
from toneout.geo.locate.query import Query, readings, tidy
from toneout.geo.locate.search import search
from toneout.geo.locate.streets import is_slip

AT_THE_PLACE = 40  # meters from a bare point
SAME_ADDRESS = 400  # meters: farther than this, the same number is in the next town


class Premises:
    """The center's own places and the map's. An address is worked out only when it is needed."""

    def __init__(self, gazetteer: Gazetteer, own: Sequence[Place], towns: Mapping[str, str]) -> None:
        self._gazetteer, self._towns = gazetteer, towns
        self._own = frozenset(own)
        self.places = list(dict.fromkeys([*own, *gazetteer.places]))
        self._by_name: dict[str, list[Place]] = {}
        self._by_number: dict[int, list[Place]] = {}
        for place in self.places:
            self._by_name.setdefault(key_of(place.name), []).append(place)
            if place.address:
                self._by_number.setdefault(split_number(place.address)[0], []).append(place)
        self._by_name.pop("", None)
        self._keys = list(self._by_name)
        self._pinned = [place for place in own if place.point]
        self._sites: dict[Place, list[tuple[Hit, Query]]] = {}

    def named(self, text: str, widely: bool) -> list[tuple[Place, float]]:
        """Places by name. Part of a name is never enough to be sure: "school" may mean one that is not on file."""
        key = key_of(text)
        costs = {key: 0.0} if key in self._by_name else {}
        if not costs and len(key) > 3:
            for other, _, _ in process.extract(key, self._keys, scorer=OSA.distance, score_cutoff=2):
                alike = jellyfish.metaphone(key) == jellyfish.metaphone(other)
                costs[other] = MISSPELLED if is_slip(key, other, alike) else DOUBT + 1
        if widely and len(key) > 2:
            words = words_of(text)
            costs = {other: DOUBT for other in self._keys if all(word in other for word in words)} | costs
        return [
            (place, cost + (0 if place in self._own else SLIGHT / 2))
            for other, cost in costs.items()
            for place in self._by_name[other]
        ][:20]

    def address_of(self, place: Place) -> Query:
        return readings(tidy(place.address or place.name), self._towns)[0]

    def sites(self, place: Place) -> list[tuple[Hit, Query]]:
        """Where a place is. An address that fits two spots gives both."""
        if place not in self._sites:
            self._sites[place] = [(replace(hit, place=place), query) for hit, query in self._find(place)]
        return self._sites[place]

    def _find(self, place: Place) -> list[tuple[Hit, Query]]:
        queries = readings(tidy(place.address), self._towns) if place.address else []
        found = [(hit, query) for query in queries for hit in search(self._gazetteer, query) if hit.cost < DOUBT]
        least = min((hit.cost for hit, _ in found), default=0)
        found = [(replace(hit, cost=0), query) for hit, query in found if hit.cost < least + TIE]
        if not place.point:
            return found
        point = place.point
        near = [(replace(hit, point=point), query) for hit, query in found if hit.point.meters_to(point) < 1000]
        return near[:1] or [(Hit(kind="place", point=point), self.address_of(place))]

    def at(self, hit: Hit, query: Query) -> list[Place]:
        """The places that share a hit's address or corner, or lie right at it."""
        found = [hit.place] if hit.place else []
        if query.kind in ("address", "intersection", "exit", "milepost"):
            number = split_number(query.number)[0] if query.kind == "address" else None
            for place in self._by_number.get(number, ()) if number is not None else self._own:
                if self._shares(place, hit, query):
                    found.append(place)
        if hit.kind in ("address", "place"):
            found += [place for place in self.around(hit.point) if not place.address]
        return list(dict.fromkeys(found))

    def _shares(self, place: Place, hit: Hit, query: Query) -> bool:
        if query.kind != "address" and _starts_with_number(place.address):
            return False
        return any(
            own.kind == query.kind
            and split_number(own.number)[0] == split_number(query.number)[0]
            and site.point.meters_to(hit.point) <= (SAME_ADDRESS if query.kind == "address" else AT_THE_PLACE)
            and (query.kind != "address" or not {*site.streets}.isdisjoint(hit.streets) or _same_street(own, query))
            for site, own in self.sites(place)
        )

    def typed(self, query: Query) -> Iterator[Place]:
        """Places on file under an address, whether or not the map has it."""
        if query.kind == "address":
            for place in self._by_number.get(split_number(query.number)[0], ()):
                if place in self._own and _same_street(self.address_of(place), query):
                    yield place

    def around(self, point: Point, addressed: Iterable[int] = ()) -> list[Place]:
        """The center's places right at a point: those with coordinates, and those with these house numbers."""
        near = [place for place in self._pinned if place.point and place.point.meters_to(point) <= AT_THE_PLACE]
        for number in addressed:
            for place in self._by_number.get(number, ()):
                if place in self._own and any(s.point.meters_to(point) <= AT_THE_PLACE for s, _ in self.sites(place)):
                    near.append(place)
        return list(dict.fromkeys(near))

    def landmark(self, places: Sequence[Place]) -> str:
        """One name, the center's before the map's. With several tenants at an address none is singled out."""
        names = {place.name for place in places if place in self._own} or {place.name for place in places}
        return names.pop() if len(names) == 1 else ""


def hazards(places: Iterable[Place]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(place.hazard for place in places if place.hazard))


def _starts_with_number(address: str) -> bool:
    return address.partition(" ")[0].isdigit() and not any(joint in address for joint in "&/")


def _same_street(filed: Query, typed: Query) -> bool:
    """The type may have been left off what was typed."""
    words = words_of(filed.streets[0])
    return words_of(typed.streets[0]) in (words, words[:-1])
