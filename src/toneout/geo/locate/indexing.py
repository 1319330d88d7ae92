"""Building the gazetteer: the slow part, done once for each map."""

from collections.abc import Iterable
from itertools import chain

import numpy as np

from toneout.geo.locate.forms import words_of
from toneout.geo.locate.gazetteer import LARGEST_NUMBER, NONE, Gazetteer, Lists, split_number
from toneout.geo.locate.names import street_label, street_spoken
from toneout.geo.locate.prefixes import Prefixes
from toneout.geo.locate.shapes import Boxes, Ints, bounds
from toneout.geo.locate.streets import StreetNames
from toneout.geo.model import MapData, Numbers


class _Numbering:
    """Gives each name a number, the same for `Main St` and `MAIN STREET`."""

    def __init__(self) -> None:
        self.labels: list[str] = []
        self._written: dict[str, int] = {}
        self._standard: dict[str, int] = {"": NONE}

    def __call__(self, name: str) -> int:
        if name not in self._written:
            # E St and East St stay two streets.
            letter = name[:1] if name[1:2] == " " and name[0].isalpha() and len(name.split()) == 2 else ""
            number = self._standard.setdefault(letter + " ".join(words_of(name)), len(self.labels))
            if number == len(self.labels):
                self.labels.append(street_label(name))
            self._written[name] = number
        return self._written[name]

    def of_all(self, names: Iterable[str]) -> Ints:
        return np.fromiter(map(self, names), np.int32)

    def pairs(self, names: Iterable[tuple[str, ...]]) -> tuple[Ints, Ints]:
        """Each name's number, and the place in the list of what bears it."""
        pairs = ((number, place) for place, several in enumerate(names) for number in set(map(self, several)) - {NONE})
        columns = np.fromiter(chain.from_iterable(pairs), np.int32).reshape(-1, 2)
        return columns[:, 0], columns[:, 1]


def build_gazetteer(data: MapData) -> Gazetteer:
    names, towns = _Numbering(), _Numbering()
    segments = [segment for segment in data.segments if len(segment.line) > 1]
    houses = [address for address in data.addresses if split_number(address.number)[0] != NONE]
    on_segments = names.pairs((segment.name, *segment.aliases) for segment in segments)
    on_houses = names.pairs((house.street, *house.aliases) for house in houses)
    markers = [(marker, tuple(name for name in map(names, marker.roads) if name != NONE)) for marker in data.markers]
    segments_named, addresses_named = (Lists.of(*pairs, len(names.labels)) for pairs in (on_segments, on_houses))

    points = np.fromiter((x for s in segments for point in s.line for x in point), np.float64).reshape(-1, 2)
    starts = np.cumsum([0, *(len(segment.line) for segment in segments)]).astype(np.int32)
    ranges = np.fromiter((x for s in segments for x in (*_side(s.left), *_side(s.right))), np.int32).reshape(-1, 2, 2)
    junctions, ends = np.unique(np.fromiter((x for s in segments for x in (s.start, s.end)), int), return_inverse=True)
    numbers = [split_number(house.number) for house in houses]
    house_number = np.array([number for number, _ in numbers], np.int32)
    house_points = np.fromiter((x for house in houses for x in house.point), np.float64).reshape(-1, 2)
    spans = [_span(ranges[segments_named[n]], house_number[addresses_named[n]]) for n in range(len(names.labels))]
    return Gazetteer(
        labels=names.labels,
        names=StreetNames.of(names.labels),
        prefixes=Prefixes.of((label, street_spoken(label)) for label in names.labels),
        spans=np.array(spans, np.int32).reshape(-1, 2),
        segments_named=segments_named,
        addresses_named=addresses_named,
        points=points,
        starts=starts,
        boxes=Boxes.of(bounds(points, starts[:-1])),
        name=names.of_all(segment.name or next(iter(segment.aliases), "") for segment in segments),
        town=towns.of_all(segment.town for segment in segments),
        oneway=np.array([segment.oneway for segment in segments], np.int8),
        freeway=np.array([segment.road_class == "freeway" for segment in segments], np.bool_),
        byway=np.array([s.road_class in ("ramp", "path") or not s.drivable for s in segments], np.bool_),
        ranges=ranges,
        ends=ends.astype(np.int32).reshape(-1, 2),
        segments_at=Lists.of(ends.astype(np.int32), np.arange(len(ends), dtype=np.int32) // 2, len(junctions)),
        house_number=house_number,
        house_suffix={house: suffix for house, (_, suffix) in enumerate(numbers) if suffix},
        house_name=names.of_all(house.street for house in houses),
        house_town=towns.of_all(house.town for house in houses),
        houses=Boxes.of(house_points),
        towns=[*towns.labels, ""],
        markers=markers,
        places=data.places,
    )


def _side(numbers: Numbers | None) -> tuple[int, int]:
    if not numbers or not 0 < max(numbers.first, numbers.last) <= LARGEST_NUMBER:
        return NONE, NONE
    return max(0, numbers.first), max(0, numbers.last)


def _span(ranges: Ints, house_numbers: Ints) -> tuple[int, int]:
    numbers = np.concatenate([ranges[ranges != NONE], house_numbers])
    return numbers.min(initial=LARGEST_NUMBER), numbers.max(initial=NONE)
