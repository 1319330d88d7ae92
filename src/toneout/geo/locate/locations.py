"""A hit, a bare point or unknown words as a Location: worded, with cross street, landmark and hazards."""

import numpy as np
from msgspec.structs import replace

from toneout.center.model import Point
from toneout.core.atlas import Location
from toneout.geo.locate import wording
from toneout.geo.locate.crossings import cross_street
from toneout.geo.locate.gazetteer import NONE, Gazetteer
from toneout.geo.locate.hits import DOUBT, Hit
from toneout.geo.locate.names import street_label, street_spoken
from toneout.geo.locate.numbers import number_at
from toneout.geo.locate.premises import AT_THE_PLACE, Premises, hazards
from toneout.geo.locate.query import Query
from toneout.geo.locate.shapes import gaps, offset

BESIDE_A_STREET = 400  # meters: farther out, the coordinates are what a crew needs


def of_hit(gazetteer: Gazetteer, premises: Premises, hit: Hit, query: Query, say_town: bool) -> Location:
    places = premises.at(hit, query)
    landmark = hit.place.name if hit.place else street_label(query.before) or premises.landmark(places)
    if hit.kind == "place" and hit.place:
        return replace(_of_place(gazetteer, premises, hit, query), landmark=landmark, hazards=hazards(places))
    streets = _street_names(gazetteer, hit, query)
    crossed = query.kind in ("intersection", "between", "exit") or not hit.streets
    crossed = crossed or (hit.kind == "street" and hit.cost >= DOUBT)  # nobody knows where along it
    ending = [hit.town] if say_town and hit.town else []
    ending += [street_label(query.after)] if query.after else []
    return Location(
        kind="place" if hit.place else "block" if query.kind == "block" and hit.kind != "street" else hit.kind,
        label=", ".join([wording.label(query, streets), *ending]),
        spoken=", ".join([wording.spoken(query, streets), *map(street_spoken, ending)]),
        street=street_spoken(streets[0]),
        number=query.number if query.kind == "address" else "",
        point=Point(round(hit.point.lat, 7), round(hit.point.lon, 7)),
        cross=street_spoken(hit.title) if crossed else _cross(gazetteer, hit.streets[0], hit.point, hit.segment),
        landmark=landmark,
        town=hit.town,
        hazards=hazards(places),
    )


def told_apart(candidates: tuple[Location, ...]) -> tuple[Location, ...]:
    """Two streets that meet twice would give two choices that read alike."""
    return tuple(_with_end(each, candidates) for each in candidates)


def _with_end(location: Location, candidates: tuple[Location, ...]) -> Location:
    twins = [each.point for each in candidates if each is not location and each.label == location.label]
    if location.kind != "intersection" or len(twins) != 1 or not (twins[0] and location.point):
        return location
    east, north = offset(twins[0], location.point)
    side = ("south", "north")[bool(north > 0)] if abs(north) > abs(east) else ("west", "east")[bool(east > 0)]
    return replace(location, label=f"{location.label}, {side} end", spoken=f"{location.spoken}, {side} end")


def _street_names(gazetteer: Gazetteer, hit: Hit, query: Query) -> list[str]:
    names = [gazetteer.labels[name] for name in hit.streets[: len(query.streets)]] or [""]
    return [
        wording.with_direction(name, typed) if _is_highway(gazetteer, hit, place) else name
        for place, (name, typed) in enumerate(zip(names, query.streets, strict=False))
    ]


def _is_highway(gazetteer: Gazetteer, hit: Hit, place: int) -> bool:
    if hit.kind in ("exit", "milepost"):
        return True
    return hit.kind != "address" and bool(gazetteer.freeway[gazetteer.segments_named[hit.streets[place]]].any())


def _cross(gazetteer: Gazetteer, street: int, point: Point, segment: int | None) -> str:
    name = cross_street(gazetteer, street, point, segment)
    return "" if name == NONE else street_spoken(gazetteer.labels[name])


def _of_place(gazetteer: Gazetteer, premises: Premises, hit: Hit, query: Query) -> Location:
    """A place known by its position. Its address, if it has one, is said as filed."""
    near = replace(of_point(gazetteer, premises, hit.point), kind="place")
    if not hit.place or not hit.place.address:
        return replace(
            near, label=near.label + wording.within_label(query), spoken=near.spoken + wording.within_spoken(query)
        )
    return replace(as_typed(premises, query), kind="place", point=hit.point, cross=near.cross, town=near.town)


def of_point(gazetteer: Gazetteer, premises: Premises, point: Point) -> Location:
    """Said as "near" an address, since the number is the map's estimate and not the caller's word."""
    street, number, segment, town = _nearest_address(gazetteer, point)
    nearby = range(number - 200, number + 201) if number is not None else ()
    places = premises.around(point, nearby)
    bare = Location(
        kind="point",
        label=wording.point_label(point),
        spoken=wording.point_spoken(point),
        point=point,
        landmark=premises.landmark(places),
        hazards=hazards(places),
    )
    if street == NONE:
        return bare
    name = gazetteer.labels[street]
    query = Query(kind="name" if number is None else "address", streets=(name,), number=str(number))
    return replace(
        bare,
        label=f"Near {wording.label(query, [name])}",
        spoken=f"near {wording.spoken(query, [name])}",
        street=street_spoken(name),
        cross=_cross(gazetteer, street, point, segment),
        town=gazetteer.towns[town],
    )


def _nearest_address(gazetteer: Gazetteer, point: Point) -> tuple[int, int | None, int | None, int]:
    """Its street, number, segment and town."""
    found = gazetteer.nearest_street(point, BESIDE_A_STREET)
    on_freeway = found and found[1].off < 15 and gazetteer.freeway[found[0]]
    houses = gazetteer.houses.near(point, AT_THE_PLACE if found else BESIDE_A_STREET)
    if len(houses) and not on_freeway:
        house = houses[np.argmin(gaps(gazetteer.houses.boxes[houses], point))]
        return int(gazetteer.house_name[house]), int(gazetteer.house_number[house]), None, gazetteer.house_town[house]
    if not found:
        return NONE, None, None, NONE
    segment, where = found
    return int(gazetteer.name[segment]), number_at(gazetteer, segment, where), segment, gazetteer.town[segment]


def as_typed(premises: Premises, query: Query) -> Location:
    """What goes on the air when the map cannot help. A hazard on file under this address still goes with it."""
    places = list(premises.typed(query))
    ending = [street_label(words) for words in (query.after, query.town) if words]
    return Location(
        kind="unverified",
        label=", ".join([wording.label(query, query.streets), *ending]),
        spoken=", ".join([wording.spoken(query, query.streets), *map(street_spoken, ending)]),
        street=street_spoken(query.streets[0]),
        number=query.number if query.kind == "address" else "",
        landmark=street_label(query.before) or premises.landmark(places),
        town=query.town,
        hazards=hazards(places),
    )
