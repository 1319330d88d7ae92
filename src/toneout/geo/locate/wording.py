"""A location as it is shown and as it is said: the house number digit by digit, abbreviations written out (D-4)."""

import re
from collections.abc import Callable, Sequence

from toneout.center.model import Point
from toneout.geo.locate.forms import words_of
from toneout.geo.locate.names import street_label, street_spoken
from toneout.geo.locate.query import Query
from toneout.words import channel_words, digit_by_digit

_SHORT = {"Apartment": "Apt", "Building": "Bldg"}


def number_spoken(number: str) -> str:
    """`22 1/2` is "two two and a half"."""
    whole = number.removesuffix(" 1/2")
    return " dash ".join(map(digit_by_digit, whole.split("-"))) + (" and a half" if whole != number else "")


def label(query: Query, streets: Sequence[str]) -> str:
    """`streets` are the map's names for the query's."""
    return _phrase(query, [street_label(street) for street in streets], str, "&") + within_label(query)


def spoken(query: Query, streets: Sequence[str]) -> str:
    return _phrase(query, [street_spoken(street) for street in streets], number_spoken, "and") + within_spoken(query)


def within_label(query: Query) -> str:
    return "".join(f", {_SHORT.get(word, word)} {which}".rstrip() for word, which in query.within)


def within_spoken(query: Query) -> str:
    return "".join(f", {word} {_subaddress_spoken(which)}".rstrip() for word, which in query.within)


def _subaddress_spoken(which: str) -> str:
    """Apartment 12 is twelve, but 304 goes digit by digit like a house number, and a letter by its word."""
    return channel_words(which) if re.fullmatch("[0-9]{1,2}[A-Z]?", which) else digit_by_digit(which)


def _phrase(query: Query, streets: list[str], number: Callable[[str], str], joint: str) -> str:
    if query.kind == "address":
        return f"{number(query.number)} {streets[0]}"
    if query.kind == "block":
        return f"{number(query.number)} block of {streets[0]}"
    if query.kind == "between":
        return f"{streets[0]} between {streets[1]} and {streets[2]}"
    if query.kind in ("exit", "milepost"):
        which = query.number if number is str else channel_words(query.number)
        marker = f"{'Exit' if query.kind == 'exit' else 'Mile Marker'} {which}"
        return f"{streets[0]} at {marker}" if streets[0] else marker
    return f" {joint} ".join(streets)


def with_direction(road: str, typed: str) -> str:
    """The side of a divided highway is kept as typed: crews cannot cross the median."""
    directions = {"NORTH": "NB", "SOUTH": "SB", "EAST": "EB", "WEST": "WB"}
    if any(word in directions for word in words_of(road)):
        return road
    return " ".join([road, *(directions[word] for word in words_of(typed) if word in directions)]).strip()


def point_label(point: Point) -> str:
    return f"{point.lat:.5f}, {point.lon:.5f}"


def point_spoken(point: Point) -> str:
    north = f"{abs(point.lat):.4f} {'north' if point.lat >= 0 else 'south'}"
    return f"coordinates {north}, {abs(point.lon):.4f} {'east' if point.lon >= 0 else 'west'}"
