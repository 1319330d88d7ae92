"""Completing a location as it is typed."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from toneout.center.model import Place
from toneout.geo.locate.gazetteer import NONE, Gazetteer
from toneout.geo.locate.hits import T
from toneout.geo.locate.numbers import has_numbers
from toneout.geo.locate.prefixes import Prefixes, plain

_NUMBERED = re.compile(r"([0-9]{1,7})((?: 1/2|-?[A-Z])?)( (?:BLOCK|BLK)(?: OF)?)? (.*)", re.IGNORECASE)
_CORNER = re.compile(r"(.+?)(?: ?[&/] ?| AND )(.*)", re.IGNORECASE)
MOST_TRIED = 60


class Suggestions:
    def __init__(self, gazetteer: Gazetteer, places: Sequence[Place]) -> None:
        self._gazetteer = gazetteer
        self._place_names = list(dict.fromkeys(place.name for place in places))
        self._places = Prefixes.of((name,) for name in self._place_names)

    def suggest(self, prefix: str, limit: int) -> list[str]:
        text = re.sub(r"\s+", " ", prefix).lstrip()
        return list(islice(_once(self._all(text)), max(0, limit))) if plain(text) else []

    def _all(self, text: str) -> Iterator[str]:
        if (found := _NUMBERED.fullmatch(text)) and plain(found[4]):
            yield from self._addresses(found)
        elif found := _CORNER.fullmatch(text):
            yield from self._corners(found[1], found[2])
        labels = self._gazetteer.labels
        streets = (labels[name] for name in self._gazetteer.prefixes.find(text).tolist())
        places = (self._place_names[place] for place in self._places.find(text).tolist())
        yield from islice(places, 3)
        yield from streets
        yield from places

    def _addresses(self, typed: re.Match[str]) -> Iterator[str]:
        """Streets that have the number come first; then the rest, since the map may lack it."""
        gazetteer, first = self._gazetteer, int(typed[1])
        last = first // 100 * 100 + 99 if typed[3] else first
        head = f"{typed[1]} block of" if typed[3] else typed[1] + typed[2].upper()
        names = gazetteer.prefixes.find(typed[4])
        spans = gazetteer.spans[names]
        for name in islice(_once(names[(spans[:, 0] <= last) & (spans[:, 1] >= first)].tolist()), MOST_TRIED):
            if has_numbers(gazetteer, name, first, last):
                yield f"{head} {gazetteer.labels[name]}"
        yield from (f"{head} {gazetteer.labels[name]}" for name in names.tolist())

    def _corners(self, first: str, begun: str) -> Iterator[str]:
        """Only streets that meet the first."""
        gazetteer = self._gazetteer
        wanted = gazetteer.prefixes.find(begun) if plain(begun) else None
        costs = gazetteer.names.exactly(first)
        for street in sorted(costs, key=costs.__getitem__)[:4]:
            corners = gazetteer.ends[gazetteer.segments_named[street]].ravel()
            names = np.unique(gazetteer.name[gazetteer.segments_at.of_all(corners)])
            names = names[(names != NONE) & (names != street)]
            for other in sorted(
                gazetteer.labels[n] for n in (names if wanted is None else np.intersect1d(names, wanted))
            ):
                yield f"{gazetteer.labels[street]} & {other}"


def _once(items: Iterable[T]) -> Iterator[T]:
    seen = set()
    for item in items:
        if item not in seen:
            seen.add(item)
            yield item
