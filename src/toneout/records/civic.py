"""A location taken apart into the fields of a civic address, as NERIS and NG9-1-1 both ask."""

import re

from msgspec import Struct

from toneout.core.atlas import Location
from toneout.geo.locate.names import street_spoken
from toneout.geo.locate.vocabulary import BOUND, COMPASS, STREET_TYPES, SUBADDRESSES


class Street(Struct, frozen=True, kw_only=True):
    before: str = ""  # "North"
    name: str = ""
    type: str = ""  # "Avenue"
    after: str = ""  # "Northwest"
    bound: str = ""  # "Southbound"


class Civic(Struct, frozen=True, kw_only=True):
    number: int | None
    suffix: str  # "1/2", "B"
    street: Street
    cross: Street | None  # the other street of an intersection, or else the nearest
    within: dict[str, str]  # "Apartment": "4"


def split_street(written_out: str) -> Street:
    """A word is a direction or a type only while a name is left: North Street is named North."""
    words = written_out.split()

    def take(place: int, table: dict[str, str]) -> str:
        return words.pop(place) if len(words) > 1 and words[place] in table.values() else ""

    bound = take(-1, BOUND)
    after = take(-1, COMPASS) if words[:-1] != ["Avenue"] else ""
    kind = take(-1, STREET_TYPES)
    before = take(0, COMPASS)
    return Street(before=before, name=" ".join(words), type=kind, after=after, bound=bound)


def civic(location: Location) -> Civic:
    first, *rest = location.label.split(", ")
    cross = street_spoken(first.partition(" & ")[2]) or location.cross
    number = re.fullmatch(r"([0-9]{1,6})(?![0-9]) ?(.*)", location.number)
    parts = (part.partition(" ") for part in rest)
    return Civic(
        number=int(number[1]) if number else None,
        suffix=number[2] if number else "",
        street=split_street(location.street),
        cross=split_street(cross) if cross else None,
        within={
            SUBADDRESSES[word.upper()]: which for word, _, which in parts if which and word.upper() in SUBADDRESSES
        },
    )
