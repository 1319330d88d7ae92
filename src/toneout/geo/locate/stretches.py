"""The segments that a road closure covers."""

import numpy as np

from toneout.core.atlas import Closure
from toneout.errors import RefusedError
from toneout.geo.locate import wording
from toneout.geo.locate.coordinates import on_the_globe, read_point
from toneout.geo.locate.crossings import ONE_JUNCTION, junctions, segments_between
from toneout.geo.locate.gazetteer import NONE, Gazetteer
from toneout.geo.locate.hits import DOUBT, TIE, Hit
from toneout.geo.locate.numbers import block_segments
from toneout.geo.locate.query import Query
from toneout.words import listed

ON_THE_ROAD = 100  # meters


def stretch(gazetteer: Gazetteer, text: str, found: list[tuple[Hit, Query]]) -> Closure:
    if point := read_point(text):
        near = gazetteer.nearest(gazetteer.boxes.near(point, ON_THE_ROAD), point) if on_the_globe(point) else None
        if not near or near[1].off > ON_THE_ROAD:
            raise RefusedError(f"There is no road within {ON_THE_ROAD} m of {text}.")
        name = gazetteer.name[near[0]]
        road = "Road" if name == NONE else gazetteer.labels[name]
        return _closure(gazetteer, f"{road} at {wording.point_label(point)}", [near[0]])
    hit, query = _the_one(gazetteer, text, found)
    segments = _segments(gazetteer, hit, query)
    if not segments:
        raise RefusedError(f'The map has no road at "{text}". Give a block, an address, or "A from B to C".')
    return _closure(gazetteer, _label(gazetteer, hit, query), segments)


def _closure(gazetteer: Gazetteer, label: str, segments: list[int]) -> Closure:
    return Closure(label=label, lines=tuple(tuple(gazetteer.line(segment)) for segment in segments))


def _label(gazetteer: Gazetteer, hit: Hit, query: Query) -> str:
    return wording.label(query, [gazetteer.labels[name] for name in hit.streets[: len(query.streets)]] or query.streets)


def _the_one(gazetteer: Gazetteer, text: str, found: list[tuple[Hit, Query]]) -> tuple[Hit, Query]:
    """A long stretch is too vague for a call, but not for a closure."""
    weighed = [(hit.cost - hit.vagueness, hit, query) for hit, query in found]
    least = min((cost for cost, _, _ in weighed), default=DOUBT)
    tied = [(hit, query) for cost, hit, query in weighed if cost < least + TIE]
    labels = [", ".join(filter(None, (_label(gazetteer, *pair), pair[0].town))) for pair in tied[:4]]
    if least >= DOUBT:
        raise RefusedError(f'The map has no road "{text}".' + (f" Is it {labels[0]}?" if labels else ""))
    if len(tied) > 1:
        raise RefusedError(f'"{text}" fits more than one road: {listed(labels)}. Say which, or give lat,lon.')
    return tied[0]


def _segments(gazetteer: Gazetteer, hit: Hit, query: Query) -> list[int]:
    if not hit.streets:
        return []
    own = gazetteer.segments_named[hit.streets[0]]
    if query.kind == "between":
        return segments_between(gazetteer, *hit.streets)
    if query.kind == "name":
        return [segment for segment in own.tolist() if gazetteer.towns[gazetteer.town[segment]] == hit.town]
    if query.kind == "intersection":
        corners = junctions(gazetteer, *hit.streets)
        here = [j for j in corners if gazetteer.junction_point(j).meters_to(hit.point) <= ONE_JUNCTION]
        return sorted({segment for junction in here for segment in gazetteer.segments_at[junction].tolist()})
    if query.kind == "block" and hit.segment is not None:
        block = block_segments(gazetteer, hit.streets[-1], int(query.number))
        return [segment for segment in block if gazetteer.towns[gazetteer.town[segment]] == hit.town]
    near = gazetteer.nearest(own if hit.segment is None else np.array([hit.segment], np.int32), hit.point)
    return [near[0]] if near and near[1].off <= 5 * ON_THE_ROAD else []
