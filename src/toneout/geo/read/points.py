"""Address points, hydrants, places and mileposts from the files that agencies publish."""

import re

from toneout.center.model import Place, Point
from toneout.geo.model import AddressPoint, Marker
from toneout.geo.read.fields import aliases_in, street_aliases, street_names
from toneout.geo.read.layer import Layer, ungrouped

_NUMBERED = re.compile(r"(0*[1-9][0-9]*[A-Za-z]?(?: [0-9]/[0-9])?) ([^,#]+)")


def read_addresses(layer: Layer) -> list[AddressPoint]:
    """Rows without a number, a street or a position are left out."""
    numbers, streets = _numbers_and_streets(layer)
    if not any(streets):
        raise layer.lacks("a street's name", "name")
    if not any(numbers):
        raise layer.lacks("a house number", "number")
    rows = zip(numbers, streets, layer.points(), layer.get("town"), street_aliases(layer), strict=True)
    return [
        AddressPoint(number, street, point, town, aliases)
        for number, street, point, town, aliases in rows
        if number and street and point
    ]


def _numbers_and_streets(layer: Layer) -> tuple[list[str], list[str]]:
    numbers = [
        "" if number == "0" else _with_suffix(ungrouped(number), suffix)
        for number, suffix in zip(layer.get("number"), layer.get("number_suffix"), strict=True)
    ]
    streets = street_names(layer)
    if "address" in layer.mapped or not (all(numbers) and all(streets)):
        for index, found in enumerate(map(_NUMBERED.match, layer.get("address"))):
            if found and ("address" in layer.mapped or not (numbers[index] and streets[index])):
                numbers[index], streets[index] = found[1], found[2].strip()
    return numbers, streets


def _with_suffix(number: str, suffix: str) -> str:
    if not (number and suffix):
        return number
    return number + suffix if suffix.isalpha() else f"{number} {suffix}"


def read_landmarks(layer: Layer) -> list[Place]:
    """The address points that have a name of their own."""
    names = layer.get("landmark")
    if not any(names):
        return []
    rows = zip(names, *_numbers_and_streets(layer), layer.points(), strict=True)
    found = {(name, street): (number, point) for name, number, street, point in rows if name and point}
    return [
        Place(name=name, address=f"{number} {street}" if number else "", point=point)
        for (name, street), (number, point) in found.items()
    ]


def read_hydrants(layer: Layer) -> list[tuple[str, Point]]:
    return [(label, point) for label, point in zip(layer.get("label"), layer.points(), strict=True) if point]


def read_places(layer: Layer) -> list[Place]:
    names = layer.get("name")
    if not any(names):
        raise layer.lacks("a place's name", "name")
    rows = zip(names, layer.get("address"), layer.get("kind"), layer.points(), strict=True)
    return [
        Place(name=name, address=address.split(",")[0], kind=kind.lower(), point=point)
        for name, address, kind, point in rows
        if name and point
    ]


def read_mileposts(layer: Layer) -> list[Marker]:
    numbers, roads = layer.get("number"), layer.get("road")
    if not any(numbers):
        raise layer.lacks("a mile number", "number")
    if not any(roads):
        raise layer.lacks("a road's name", "road")
    rows = zip(numbers, roads, layer.points(), strict=True)
    return [Marker("milepost", number, aliases_in(road), point) for number, road, point in rows if number and point]
