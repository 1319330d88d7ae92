"""Exits and mile markers."""

import math
import re

from msgspec.structs import replace

from toneout.center.model import Point
from toneout.geo.locate import shapes
from toneout.geo.locate.forms import words_of
from toneout.geo.locate.gazetteer import NONE, Gazetteer
from toneout.geo.locate.hits import DOUBT, OMITTED, Hit, central, groups

ONE_INTERCHANGE = 2500  # meters between the two directions' ramps
_HEADINGS = {"NORTH": (0, 1), "SOUTH": (0, -1), "EAST": (1, 0), "WEST": (-1, 0)}


def markers(gazetteer: Gazetteer, kind: str, number: str, road: str, widely: bool) -> list[Hit]:
    """The exit or mile marker with this number, on this road or, with none given, on any."""
    words = words_of(road)
    bound = next((word for word in words if word in _HEADINGS), "")
    roads = gazetteer.names.find(road, widely) if words and words != [bound] else None
    on_road: list[tuple[str, Hit]] = []
    for marker, names in gazetteer.markers:
        fits = [(roads[name], name) for name in names if name in roads] if roads is not None else []
        if marker.kind == kind and (fits or roads is None):
            cost, name = min(fits, default=(0.0, names[0] if names else NONE))
            streets = () if name == NONE else (name,)
            hit = Hit(kind=marker.kind, point=marker.point, cost=cost, streets=streets, title=marker.name)
            on_road.append((marker.number.upper().replace(" ", ""), hit))
    hits = _exits(on_road, number) if kind == "exit" else _miles(gazetteer, on_road, float(number))
    places = groups(hits, lambda a, b: a.point.meters_to(b.point) <= ONE_INTERCHANGE)
    return [_one_side(gazetteer, _cheapest(group), bound) for group in places]


def _cheapest(hits: list[Hit]) -> list[Hit]:
    return [hit for hit in hits if hit.cost == min(other.cost for other in hits)]


def _exits(on_road: list[tuple[str, Hit]], number: str) -> list[Hit]:
    """Exit 44 may be signed 44A and 44B, or 44A-B."""
    hits = []
    for signed, hit in on_road:
        digits = re.sub(r"\D.*", "", signed)
        if number == signed or number in (
            part if part[:1].isdigit() else digits + part for part in re.split("[;,/-]", signed)
        ):
            hits.append(hit)
        elif digits == re.sub(r"\D.*", "", number):
            hits.append(replace(hit, cost=hit.cost + (OMITTED if number.isdigit() or signed.isdigit() else DOUBT)))
    return hits


def _miles(gazetteer: Gazetteer, on_road: list[tuple[str, Hit]], mile: float) -> list[Hit]:
    """At the marker or, on each road, between the markers before and after."""
    posts = [(float(signed), hit) for signed, hit in on_road if re.fullmatch(r"[0-9]+(\.[0-9]+)?", signed)]
    hits = [hit for at, hit in posts if at == mile]
    for road in sorted({hit.streets for _, hit in posts} - {hit.streets for hit in hits}):
        before = [post for post in posts if post[1].streets == road and post[0] < mile]
        after = [post for post in posts if post[1].streets == road and post[0] > mile]
        if before and after:
            (low, start), (high, end) = max(before, key=lambda post: post[0]), min(after, key=lambda post: post[0])
            point = shapes.between(start.point, end.point, (mile - low) / (high - low))
            found = gazetteer.nearest(gazetteer.segments_named[road[0]], point) if road else None
            cost = start.cost + (DOUBT if high - low > 2 else 0)
            hits.append(replace(start, point=found[1].point if found else point, cost=cost, title=""))
    return hits


def _one_side(gazetteer: Gazetteer, hits: list[Hit], bound: str) -> Hit:
    if not bound:
        return central(hits)
    return max(hits, key=lambda hit: _heads(gazetteer, hit.point, _HEADINGS[bound]))


def _heads(gazetteer: Gazetteer, point: Point, heading: tuple[int, int]) -> float:
    """How nearly the traffic at this point runs that way, from -1 to 1."""
    near = gazetteer.boxes.near(point, 50)
    found = gazetteer.nearest(near[gazetteer.oneway[near] != 0], point)
    if not found:
        return 0
    line = gazetteer.line(found[0])
    east, north = shapes.offset(line[0], line[-1])
    return int(gazetteer.oneway[found[0]]) * (east * heading[0] + north * heading[1]) / (math.hypot(east, north) or 1)
